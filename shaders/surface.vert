#version 330 core

// The attributes are the fields of tess.Vertex.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 referenceAndValue;
layout(location = 3) in ivec2 firstAndForm;

uniform mat4 modelView;
uniform mat4 normalMatrix;
uniform mat4 transform; // to clip space, as for the flat program, so that edges lie on their faces
uniform vec4 clipPlane; // positive on the side that is kept

out vec3 vEye;
out vec3 vNormal;
out float vKept;
out vec4 vSample;
centroid out vec4 vSampleInside;
flat out ivec2 vFirstAndForm;

void main() {
    vEye = (modelView * vec4(position, 1.0)).xyz;
    vNormal = mat3(normalMatrix) * normal;
    vNormal *= inversesqrt(max(dot(vNormal, vNormal), 1e-30));
    vSample = vSampleInside = referenceAndValue;
    vFirstAndForm = firstAndForm;
#ifndef UNCLIPPED
    gl_ClipDistance[0] = vKept = dot(clipPlane, vec4(position, 1.0));
#endif
    gl_Position = transform * vec4(position, 1.0);
}
