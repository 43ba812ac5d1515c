#version 330 core

in vec4 vColour; // with alpha premultiplied
in vec2 vMaskPoint;

uniform sampler2D mask;

out vec4 fragment;

void main() {
    fragment = vColour * texture(mask, vMaskPoint).r;
}
