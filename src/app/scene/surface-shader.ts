export const MOST_CONTOURS = 12;

export const VERTEX_SHADER = /* glsl */ `
  uniform vec4 toTexel;
  varying vec2 texel;
  varying float shade;

  const vec3 LIGHT = normalize(vec3(-0.5, 0.6, 0.62));

  void main() {
    texel = position.xy * toTexel.xy + toTexel.zw;
    // Only slopes are shaded, so level ground has exactly the colour bar's colour.
    vec3 tilt = normalize(normalMatrix * normal) - normalize(normalMatrix[2]);
    shade = 1.0 + 0.3 * dot(tilt, LIGHT);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }
`;

/** `levels` holds places on the colour bar from 0 to 1, or categories from 0; a hole is negative. */
export const FRAGMENT_SHADER = /* glsl */ `
  uniform highp sampler2D levels;
  uniform sampler2D palette;
  uniform bool categorical;
  uniform bool isFloor;
  uniform float contours[${MOST_CONTOURS}];
  uniform int contourCount;
  uniform float contourOpacity;
  uniform float pixelRatio;
  varying vec2 texel;
  varying float shade;

  float levelAt(vec2 place) {
    return texelFetch(levels, clamp(ivec2(place), ivec2(0), textureSize(levels, 0) - 1), 0).r;
  }

  // By hand, because holes must not blend in, and because tablets cannot filter float textures.
  float interpolatedLevel() {
    vec2 corner = floor(texel);
    vec2 far = texel - corner;
    vec2 near = 1.0 - far;
    vec4 values = vec4(
      levelAt(corner), levelAt(corner + vec2(1, 0)), levelAt(corner + vec2(0, 1)), levelAt(corner + 1.0));
    vec4 weights = vec4(near.x * near.y, far.x * near.y, near.x * far.y, far.x * far.y) * step(0.0, values);
    return dot(values, weights) / max(dot(weights, vec4(1.0)), 1e-6);
  }

  float contourCover(float level, float perPixel) {
    float nearest = 1.0;
    for (int index = 0; index < contourCount; index++) nearest = min(nearest, abs(level - contours[index]));
    return perPixel < 1e-6 ? 0.0 : clamp(0.4 + 0.5 * pixelRatio - nearest / perPixel, 0.0, 1.0);
  }

  vec4 hatching() {
    float stripe = step(mod((gl_FragCoord.x - gl_FragCoord.y) / pixelRatio, 7.0), 1.4);
    return vec4(vec3(0.52), 1.0) * mix(0.14, 0.7, stripe);
  }

  void main() {
    float nearest = levelAt(texel + 0.5);
    float level = categorical ? nearest : interpolatedLevel();
    float perPixel = length(vec2(dFdx(level), dFdy(level)));
    if (nearest < 0.0 != isFloor) discard;
    int colours = textureSize(palette, 0).x;
    int index = categorical ? int(level) % colours : int(level * float(colours - 1) + 0.5);
    vec3 colour = texelFetch(palette, ivec2(max(index, 0), 0), 0).rgb * shade;
    vec3 ink = dot(colour, vec3(0.3, 0.6, 0.1)) > 0.5 ? vec3(0.0) : vec3(1.0);
    float line = categorical ? 0.0 : contourOpacity * contourCover(level, perPixel);
    gl_FragColor = isFloor ? hatching() : vec4(mix(colour, ink, line), 1.0);
  }
`;
