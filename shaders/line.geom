#version 330 core

// This turns a line segment into a rectangle of some width in pixels. A core profile need not draw
// wide lines, and drivers differ in the pixels and the depths that they give to thin ones.
// It follows flat.vert, or with SURFACE surface.vert, either of them compiled with WIDENED.

layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

uniform vec2 halfViewport; // in pixels
uniform float width;       // in pixels
uniform float capLength;   // how far the rectangle reaches beyond each end, in pixels
uniform bool thinnest;     // one pixel in each row or column, whatever the width

in float endKept[]; // positive on the side of the cutting plane that is kept

#ifdef SURFACE
centroid in vec3 endEye[];
centroid in vec3 endNormal[];
centroid in vec4 endSample[];
flat in ivec2 endFirstAndForm[];

centroid out vec3 vEye;
centroid out vec3 vNormal;
centroid out vec4 vSampleInside;
flat out ivec2 vFirstAndForm;

// setOutputs gives the next vertex the values at a share of the way along the segment.
void setOutputs(float share) {
    vEye = mix(endEye[0], endEye[1], share);
    vNormal = mix(endNormal[0], endNormal[1], share);
    vSampleInside = mix(endSample[0], endSample[1], share);
    vFirstAndForm = endFirstAndForm[0];
}
#else
in vec4 endColour[];

out vec4 vColour;
out vec2 vMaskPoint;

void setOutputs(float share) {
    vColour = mix(endColour[0], endColour[1], share);
    vMaskPoint = vec2(0.0);
}
#endif

// shortened narrows a range of shares of the segment to where some linear functions are not negative.
// They are given by their values at its ends (Liang and Barsky, ACM TOG 3, 1984).
vec2 shortened(vec2 shares, vec3 atStart, vec3 atEnd) {
    vec3 crossing = atStart / (atStart - atEnd);
    vec3 first = mix(vec3(0.0), crossing, lessThan(atStart, vec3(0.0)));
    vec3 last = mix(vec3(1.0), crossing, lessThan(atEnd, vec3(0.0)));
    last = mix(last, vec3(-1.0), lessThan(max(atStart, atEnd), vec3(0.0)));
    return vec2(max(max(shares.x, first.x), max(first.y, first.z)), min(min(shares.y, last.x), min(last.y, last.z)));
}

// snapped moves a point by a trifle, so that no side of a level, upright or diagonal
// line runs through the centres of pixels, where rounding would decide which it covers.
vec2 snapped(vec2 pixel) { return floor(pixel * 32.0 + 0.5) / 32.0 + vec2(1.0 / 64.0, 1.0 / 128.0); }

void emit(vec2 pixel, vec4 end, float share) {
    setOutputs(share);
    gl_Position = vec4(pixel / halfViewport * end.w, end.zw);
    EmitVertex();
}

void main() {
    vec4 a = gl_in[0].gl_Position, b = gl_in[1].gl_Position;
    // What is left lies beyond the near plane, on the kept side, and not far outside the viewport.
    vec3 reach = vec3(1.0 + 2.0 * width / halfViewport, 1.0);
    vec2 shares = shortened(vec2(0.0, 1.0), reach * a.w + a.xyz, reach * b.w + b.xyz);
    shares = shortened(shares, vec3(reach.xy * a.w - a.xy, endKept[0]), vec3(reach.xy * b.w - b.xy, endKept[1]));
    if (!(shares.x <= shares.y)) {
        return;
    }
    vec4 start = mix(a, b, shares.x), end = mix(a, b, shares.y);
    vec2 from = start.xy / start.w * halfViewport, to = end.xy / end.w * halfViewport;

    float span = distance(from, to);
    vec2 along = span > 1e-3 ? (to - from) / span : vec2(1.0, 0.0);
    vec2 aside = 0.5 * vec2(-along.y, along.x) * (thinnest ? max(abs(along.x), abs(along.y)) : width);
    from = snapped(from) - capLength * along;
    to = snapped(to) + capLength * along;
    emit(from + aside, start, shares.x);
    emit(from - aside, start, shares.x);
    emit(to + aside, end, shares.y);
    emit(to - aside, end, shares.y);
}
