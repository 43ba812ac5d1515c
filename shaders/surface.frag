#version 330 core

// The macros are optional, and make a variant: see render/variant.go.
#ifndef LIGHTS
#define LIGHTS lightCount
#endif
#ifndef FORM // that of all parts that have one, or -1 if they differ
#define FORM -1
#endif

// These are taken within the triangle, which with multisampling need not cover the pixel's centre.
centroid in vec3 vEye;
centroid in vec3 vNormal;
centroid in vec4 vSampleInside; // the reference point and the interpolated value
flat in ivec2 vFirstAndForm;
// These are taken at the centre, where derivatives are right.
#if defined(INKED) && defined(MULTISAMPLED)
in vec4 vSample;
#endif
#if defined(INKED) && !defined(UNCLIPPED)
in float vKept; // the distance from the cutting plane
#endif

#ifdef PAGED // there are more coefficients than a buffer texture holds
const int pageShift = 10, pageMask = (1 << pageShift) - 1;
uniform sampler2DArray coefficients;
float coefficient(int at) { return texelFetch(coefficients, ivec3(at & pageMask, (at >> pageShift) & pageMask, at >> (2 * pageShift)), 0).r; }
#else
uniform samplerBuffer coefficients;
float coefficient(int at) { return texelFetch(coefficients, at).r; }
#endif
uniform float magnitudeOffset; // where 0 lies among the values

uniform sampler2D palette;
uniform vec2 paletteMap; // the value at its start, and one over its length
uniform bool filled;
uniform float hatchPitch; // in pixels
// With ANGULAR, two components stand for their direction. With LOGARITHMIC, paletteMap is for the values' logarithms.
uniform float perRadian;
uniform bool logarithmicLevels;

// INKED is defined if there is anything to ink on the faces, and SOLID if they lie within solids.
uniform vec2 levels;     // one of the evenly spaced levels, and their step
uniform vec2 levelSteps; // the lowest and the highest, in steps from that one
uniform int contourCount;
uniform float contours[32];
// A plateau on a level, give or take noise, is no line. These are the least changes from pixel to pixel that are not noise.
uniform float leastSlope;
uniform float leastContourSlopes[32];
uniform bool inkRim;
uniform float lineWidth;
uniform vec3 ink;

uniform int lightCount;
uniform vec3 lightDirections[3], lightDiffuse[3], lightSpecular[3];
uniform float ambient, shininess;
uniform bool firstLightIsNear;
uniform bool faceEye; // for lines, which have no front

out vec4 fragment; // with alpha premultiplied

// The parts of tess.Vertex.Form.
const int orderMask = 31, dimShift = 5, jointShift = 7, pyramidBit = 512, rationalBit = 1024, componentsShift = 11;

// layer evaluates the control points of a segment, triangle or square by Horner's rule, row by row.
float layer(inout int at, int stride, int order, int lastRow, bool triangle, vec2 x, vec2 rest) {
    float sum = 0.0, rowFactor = 1.0;
    for (int j = 0; j <= lastRow; j++) {
        int last = triangle ? order - j : order;
        float row = 0.0, factor = 1.0;
        for (int i = 0; i <= last; i++, at += stride) {
            row = row * rest.x + factor * coefficient(at);
            factor *= x.x * float(last - i) / float(i + 1);
        }
        sum = sum * rest.y + rowFactor * row;
        rowFactor *= x.y * float(order - j) / float(j + 1);
    }
    return sum;
}

// bernstein evaluates one component of a part's values.
float bernstein(int at, int stride, int form, vec3 x) {
    int order = form & orderMask, joint = (form >> jointShift) & 3;
#ifdef SOLID
    if ((form & pyramidBit) != 0) {
        x.xy /= max(1.0 - x.z, 1e-6);
    }
    vec3 rest = joint == 3 ? vec3(1.0 - x.x - x.y - x.z, 1.0, 1.0) : joint == 2 ? vec3(1.0 - x.x - x.y, 1.0, 1.0 - x.z) : 1.0 - x;
    float sum = 0.0, factor = 1.0;
    for (int k = 0; k <= order; k++) {
        int left = joint == 3 ? order - k : order;
        sum = sum * rest.z + factor * layer(at, stride, left, left, joint > 1, x.xy, rest.xy);
        factor *= x.z * float(order - k) / float(k + 1);
    }
    return sum;
#else
    vec2 rest = joint == 2 ? vec2(1.0 - x.x - x.y, 1.0) : 1.0 - x.xy;
    return layer(at, stride, order, ((form >> dimShift) & 3) == 1 ? 0 : order, joint == 2, x.xy, rest);
#endif
}

// hypot is length for a vector whose square would overflow or underflow.
float hypot(vec2 v) {
    float longer = max(max(abs(v.x), abs(v.y)), 1e-37);
    return longer * length(v / longer);
}

float valueAt(vec4 point) {
    if (FORM == 0 || vFirstAndForm.y == 0) {
        return point.w;
    }
    int form = FORM > 0 ? FORM : vFirstAndForm.y;
    int components = form >> componentsShift;
    int stride = components + int((form & rationalBit) != 0);
    float top = 0.0, weight = 1.0;
#ifdef ANGULAR
    vec2 v = vec2(bernstein(vFirstAndForm.x, stride, form, point.xyz), bernstein(vFirstAndForm.x + 1, stride, form, point.xyz));
    return (v == vec2(0.0) ? 0.0 : atan(v.y, v.x)) * perRadian + magnitudeOffset;
#endif
    for (int c = 0; c < stride; c++) {
        float x = bernstein(vFirstAndForm.x + c, stride, form, point.xyz);
        if (c == components) {
            weight = x;
        } else {
            top = c == 0 ? x : hypot(vec2(top, x));
        }
    }
    return components > 1 ? top / abs(weight) + magnitudeOffset : top / weight;
}

// hatching is for values that are not finite, since any one colour may be in a palette.
vec4 hatching() { return vec4(vec3(fract((gl_FragCoord.x - gl_FragCoord.y + 0.5) / hatchPitch) < 0.375 ? 0.3 : 0.8), 1.0); }

// logarithm returns that of a value, less a constant. Where the values' origin is not 0,
// it is that of their ratio to the origin, by the Mercator series if the ratio is near 1.
float logarithm(float value) {
    if (magnitudeOffset == 0.0) {
        return log(max(value, 1e-37));
    }
    float x = value / -magnitudeOffset;
    return abs(x) < 0.03 ? x * (1.0 - x * (1.0 / 2.0 - x * (1.0 / 3.0 - x / 4.0))) : log(max(1.0 + x, 1e-37));
}

// scaled returns what the palette is spaced evenly by.
float scaled(float value) {
#ifdef LOGARITHMIC
    return logarithm(value);
#else
    return value;
#endif
}

vec4 lit(vec4 colour) {
    if (LIGHTS == 0) {
        return colour;
    }
    bool front = faceEye ? dot(vNormal, vEye) < 0.0 : gl_FrontFacing;
    vec3 normal = normalize(front ? vNormal : -vNormal);
    vec3 sum = ambient * colour.rgb;
    for (int i = 0; i < LIGHTS; i++) {
        vec3 light = normalize(i == 0 && firstLightIsNear ? lightDirections[i] - vEye : lightDirections[i]);
        // The way to the eye is not normalised, which gives GLVis's highlights.
        float highlight = pow(max(dot(normalize(light - vEye), normal), 1e-6), shininess);
        sum += lightDiffuse[i] * colour.rgb * max(dot(normal, light), 0.0) + lightSpecular[i] * highlight * colour.a;
    }
    return vec4(min(sum, colour.a), colour.a);
}

#ifdef INKED
float slope(float x) { return hypot(vec2(dFdx(x), dFdy(x))); }

// cover returns the share of the pixel that a line covers, which is some way off in a value that has a slope.
float cover(float off, float value, float perPixel, float least) {
    return perPixel > max(least, 1e-6 * abs(value)) ? 0.5 + 0.5 * lineWidth - abs(off) / perPixel : 0.0;
}

// inkCoverage returns the share of the pixel that a level line, a contour or the rim of a cut covers.
float inkCoverage(float value) {
    float coverage = 0.0, onScale = scaled(value), perPixel = slope(onScale);
    float levelled = onScale, levelledPerPixel = perPixel;
#ifdef LOGARITHMIC
    float unscaledPerPixel = slope(value);
    levelled = logarithmicLevels ? onScale : value;
    levelledPerPixel = logarithmicLevels ? perPixel : unscaledPerPixel;
#endif
    if (levelSteps.x <= levelSteps.y) {
        float steps = clamp(round((levelled - levels.x) / levels.y), levelSteps.x, levelSteps.y);
        coverage = cover(levelled - levels.x - levels.y * steps, levelled, levelledPerPixel, leastSlope);
    }
    for (int i = 0; i < contourCount; i++) {
        coverage = max(coverage, cover(onScale - scaled(contours[i]), onScale, perPixel, leastContourSlopes[i]));
    }
#ifndef UNCLIPPED
    float toRim = vKept / slope(vKept);
    coverage = inkRim ? max(coverage, 0.5 + 1.5 * lineWidth - toRim) : coverage;
#endif
    return clamp(coverage, 0.0, 1.0);
}
#endif

void main() {
    float value = valueAt(vSampleInside);
    vec4 colour = textureLod(palette, vec2(clamp((scaled(value) - paletteMap.x) * paletteMap.y, 0.0, 1.0), 0.5), 0.0);
    fragment = !filled ? vec4(0.0) : isnan(value) || isinf(value) ? hatching() : lit(colour);
#if defined(INKED) && defined(MULTISAMPLED)
    fragment = mix(fragment, vec4(ink, 1.0), inkCoverage(valueAt(vSample)));
#elif defined(INKED)
    fragment = mix(fragment, vec4(ink, 1.0), inkCoverage(value));
#endif
}
