#version 330 core

in vec3 vEye;
in vec3 vNormal;
// The reference point and the interpolated value: at the pixel's centre, where
// derivatives are right, and at a place that is surely within the triangle.
in vec3 vSample;
centroid in vec3 vSampleInside;
flat in ivec2 vFirstAndForm;

uniform samplerBuffer coefficients;
uniform float magnitudeOffset;

uniform sampler2D palette;
uniform vec2 paletteMap; // the value at its start, and one over its length
uniform bool filled;

uniform vec2 levels; // the first, and the step
uniform int levelCount;
uniform float lineWidth;
uniform vec3 ink;

uniform int lightCount;
uniform vec3 lightDirections[3], lightDiffuse[3], lightSpecular[3];
uniform float ambient, shininess;

out vec4 fragment; // with alpha premultiplied

// The bits of tess.Vertex.Form.
const int orderMask = 255, triangleBit = 256, segmentBit = 512, rationalBit = 1024, componentsShift = 11;

const vec3 notANumber = vec3(1.0, 0.0, 1.0);

// bernstein evaluates one component of a patch by Horner's rule, row by row.
float bernstein(int at, int stride, int form, vec2 x) {
    int order = form & orderMask;
    bool triangle = (form & triangleBit) != 0;
    int lastRow = (form & segmentBit) != 0 ? 0 : order;
    vec2 rest = triangle ? vec2(1.0 - x.x - x.y, 1.0) : 1.0 - x;
    float sum = 0.0, rowFactor = 1.0;
    for (int j = 0; j <= lastRow; j++) {
        int last = triangle ? order - j : order;
        float row = 0.0, factor = 1.0;
        for (int i = 0; i <= last; i++, at += stride) {
            row = row * rest.x + factor * texelFetch(coefficients, at).r;
            factor *= x.x * float(last - i) / float(i + 1);
        }
        sum = sum * rest.y + rowFactor * row;
        rowFactor *= x.y * float(order - j) / float(j + 1);
    }
    return sum;
}

float valueAt(vec3 point) {
    int form = vFirstAndForm.y;
    if (form == 0) {
        return point.z;
    }
    int components = form >> componentsShift;
    int stride = components + int((form & rationalBit) != 0);
    float top = 0.0, weight = 1.0;
    for (int c = 0; c < stride; c++) {
        float x = bernstein(vFirstAndForm.x + c, stride, form, point.xy);
        if (c == components) {
            weight = x;
        } else {
            top += components > 1 ? x * x : x;
        }
    }
    return components > 1 ? sqrt(top) / abs(weight) + magnitudeOffset : top / weight;
}

vec3 lit(vec3 colour) {
    if (lightCount == 0) {
        return colour;
    }
    vec3 normal = normalize(gl_FrontFacing ? vNormal : -vNormal);
    vec3 sum = ambient * colour;
    for (int i = 0; i < lightCount; i++) {
        vec3 light = normalize(lightDirections[i]);
        // The way to the eye is not normalised, which gives GLVis's highlights.
        float highlight = pow(max(dot(normalize(light - vEye), normal), 1e-6), shininess);
        sum += lightDiffuse[i] * colour * max(dot(normal, light), 0.0) + lightSpecular[i] * highlight;
    }
    return min(sum, 1.0);
}

// levelCoverage returns the share of the pixel that a level line covers.
float levelCoverage(float value) {
    float steps = (value - levels.x) / levels.y;
    float perPixel = length(vec2(dFdx(steps), dFdy(steps)));
    float nearest = clamp(round(steps), 0.0, float(levelCount - 1));
    // A plateau that lies on a level, give or take rounding, is no line.
    return perPixel > 2e-5 ? clamp(0.5 + 0.5 * lineWidth - abs(steps - nearest) / perPixel, 0.0, 1.0) : 0.0;
}

void main() {
    float value = valueAt(levelCount > 0 ? vSample : vSampleInside);
    vec3 colour = textureLod(palette, vec2((value - paletteMap.x) * paletteMap.y, 0.5), 0.0).rgb;
    fragment = filled ? vec4(lit(isnan(value) || isinf(value) ? notANumber : colour), 1.0) : vec4(0.0);
    if (levelCount > 0) {
        fragment = mix(fragment, vec4(ink, 1.0), levelCoverage(value));
    }
}
