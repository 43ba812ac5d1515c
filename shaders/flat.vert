#version 330 core

layout(location = 0) in vec4 position;
layout(location = 1) in vec4 colour;
layout(location = 2) in vec2 maskPoint;

uniform mat4 transform;
uniform vec4 clipPlane; // positive on the side that is kept

#ifdef WIDENED // line.geom comes next
out vec4 endColour;
out float endKept;
#else
out vec4 vColour;
out vec2 vMaskPoint;
#endif

void main() {
#ifdef WIDENED
    endColour = colour;
    endKept = dot(clipPlane, position);
#else
    vColour = colour;
    vMaskPoint = maskPoint;
    gl_ClipDistance[0] = dot(clipPlane, position);
#endif
    gl_Position = transform * position;
}
