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

#ifdef WIDENED // line.geom comes next, and has the outputs' own names
#define vEye endEye
#define vNormal endNormal
#define vSampleInside endSample
#define vFirstAndForm endFirstAndForm
out float endKept;
#endif

centroid out vec3 vEye;
centroid out vec3 vNormal;
centroid out vec4 vSampleInside;
flat out ivec2 vFirstAndForm;
#if defined(INKED) && defined(MULTISAMPLED)
out vec4 vSample;
#endif
#if defined(INKED) && !defined(UNCLIPPED)
out float vKept;
#endif

void main() {
    vEye = (modelView * vec4(position, 1.0)).xyz;
    vNormal = mat3(normalMatrix) * normal;
    vNormal /= max(max(abs(vNormal.x), abs(vNormal.y)), max(abs(vNormal.z), 1e-30)); // so that its square does not underflow
    vNormal *= inversesqrt(max(dot(vNormal, vNormal), 1e-30));
    vSampleInside = referenceAndValue;
    vFirstAndForm = firstAndForm;
    float kept = dot(clipPlane, vec4(position, 1.0));
#if defined(WIDENED)
    endKept = kept;
#elif !defined(UNCLIPPED)
    gl_ClipDistance[0] = kept;
#endif
#if defined(INKED) && defined(MULTISAMPLED)
    vSample = referenceAndValue;
#endif
#if defined(INKED) && !defined(UNCLIPPED)
    vKept = kept;
#endif
    gl_Position = transform * vec4(position, 1.0);
}
