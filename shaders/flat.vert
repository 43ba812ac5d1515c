#version 330 core

layout(location = 0) in vec4 position;
layout(location = 1) in vec4 colour;
layout(location = 2) in vec2 maskPoint;

uniform mat4 transform;

out vec4 vColour;
out vec2 vMaskPoint;

void main() {
    vColour = colour;
    vMaskPoint = maskPoint;
    gl_Position = transform * position;
}
