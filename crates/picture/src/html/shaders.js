// The programs that the graphics card runs. Each is compiled with COMMON before it.

const COMMON = `#version 300 es
precision highp float;
uniform mat3 turn;      // space to the camera's axes: right, up, towards the eye
uniform vec3 target;
uniform vec2 lens;      // magnification across and up, at the target
uniform float range;    // from the eye to the target
uniform vec2 depth;     // the nearest and farthest distance drawn
uniform vec2 pixels;
uniform vec4 cut;       // what is in front of this plane is left out
vec3 seen(vec3 p) { return turn * (p - target) - vec3(0, 0, range); }
vec4 project(vec3 e) {
  return vec4(e.xy * lens * range, (-e.z * (depth.y + depth.x) - 2. * depth.x * depth.y) / (depth.y - depth.x), -e.z);
}
vec3 shade(vec3 colour, vec3 n) {
  float key = max(dot(n, vec3(-.42, .57, .706)), 0.), fill = max(dot(n, vec3(.78, -.1, .618)), 0.);
  float glint = max(dot(n, vec3(-.2274, .3086, .9236)), 1e-3), edge = 1. - abs(n.z);
  float gloss = .3 * pow(glint, 128.) + .06 * pow(glint, 16.) + .1 * edge * edge * edge * edge;
  return colour * (.24 + .1 * n.y + .2 * fill + .72 * key) + gloss;
}
`;

const SHEET_VERTEX = `
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
uniform float lift;
out vec3 place, direction;
void main() {
  place = position;
  direction = turn * normal;
  gl_Position = project(seen(position) * (1. - lift));
}`;

const SHEET_FRAGMENT = `
in vec3 place, direction;
uniform vec3 front, back, ink;
uniform float lift;
out vec4 result;
void main() {
  float beyond = dot(cut, vec4(place, 1)), step = fwidth(beyond);
  if (beyond > 0.) discard;
  vec3 n = normalize(direction + vec3(0, 0, 1e-6));
  vec3 lit = gl_FrontFacing ? shade(front, n) : shade(back, -n);
  lit = mix(ink, lit, smoothstep(1.5, 2.5, -beyond / (step + 1e-20)));
  result = lift > 0. ? vec4(sqrt(ink), 1) * .4 : vec4(sqrt(lit), 1);
}`;

const MARK_VERTEX = `
layout(location = 0) in vec3 start;
layout(location = 1) in vec3 end;
uniform float radius;
out vec3 place;
flat out vec4 ends;
void main() {
  vec3 a = seen(start), b = seen(end);
  float near = -1.01 * depth.x;
  bool last = gl_VertexID > 1;
  place = last ? end : start;
  ends = vec4(0);
  if (min(a.z, b.z) > near) { gl_Position = vec4(2, 2, 2, 1); return; }
  if (a.z > near) a = mix(a, b, (near - a.z) / (b.z - a.z));
  if (b.z > near) b = mix(b, a, (near - b.z) / (a.z - b.z));
  vec4 p = project(a), q = project(b);
  ends = (vec4(p.xy / p.w, q.xy / q.w) + 1.) * pixels.xyxy / 2.;
  vec2 along = ends.zw - ends.xy;
  along = length(along) > 1e-3 ? normalize(along) : vec2(1, 0);
  vec2 corner = (last ? along : -along) + vec2(-along.y, along.x) * (gl_VertexID % 2 == 0 ? 1. : -1.);
  // Brought towards the eye by a few radii, so that a mark on a sheet is not half buried.
  gl_Position = project((last ? b : a) * (1. - (4. * radius + 2.) / (pixels.y * lens.y * range)));
  gl_Position.xy += corner * (radius + 1.) * 2. / pixels * gl_Position.w;
}`;

const MARK_FRAGMENT = `
in vec3 place;
flat in vec4 ends;
uniform float radius, hole, opacity, solid;
uniform vec3 colour;
out vec4 result;
void main() {
  vec2 along = ends.zw - ends.xy, from = gl_FragCoord.xy - ends.xy;
  vec2 off = from - along * clamp(dot(from, along) / (dot(along, along) + 1e-9), 0., 1.);
  float cover = clamp(min(radius - length(off), length(off) - hole) + .5, 0., 1.);
  if (cover < .02 || dot(cut, vec4(place, 1)) > 1e-4) discard;
  off /= radius + .5;
  vec3 lit = mix(colour, shade(colour, vec3(off, sqrt(max(1. - dot(off, off), 0.)))), solid);
  result = vec4(sqrt(lit), 1) * cover * opacity;
}`;

// A capsule about each edge, as one strip that goes round each of its five bands in turn.
const TUBE_SIDES = 12, TUBE_CORNERS = 5 * 2 * (TUBE_SIDES + 1);
const TUBE_VERTEX = `
layout(location = 0) in vec3 start;
layout(location = 1) in vec3 end;
uniform float radius;
out vec3 place, direction;
void main() {
  int column = gl_VertexID / 2, ring = column / ${TUBE_SIDES + 1} + gl_VertexID % 2;
  float around = radians(360.) * float(column % ${TUBE_SIDES + 1} % ${TUBE_SIDES}) / ${TUBE_SIDES}.;
  float latitude = radians(45.) * float(ring - (ring < 3 ? 2 : 3));
  vec3 along = normalize(end - start + vec3(0, 0, 1e-12));
  vec3 across = normalize(cross(along, abs(along.x) < .6 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
  vec3 normal = sin(latitude) * along + cos(latitude) * (cos(around) * across + sin(around) * cross(along, across));
  place = ring < 3 ? start : end;
  direction = turn * normal;
  gl_Position = project(seen(place) + direction * radius * 2. / (pixels.y * lens.y));
}`;

const TUBE_FRAGMENT = `
in vec3 place, direction;
uniform vec3 colour;
out vec4 result;
void main() {
  if (dot(cut, vec4(place, 1)) > 1e-4) discard;
  result = vec4(sqrt(shade(colour, normalize(direction))), 1);
}`;

// A line with gaps. Its z is its length so far.
const DASH_FRAGMENT = `
#define main line
${MARK_FRAGMENT}
#undef main
uniform float period;
void main() {
  vec2 along = ends.zw - ends.xy;
  float size = length(along), past = dot(gl_FragCoord.xy - ends.xy, along) / (size + 1e-9);
  // The z is spread over a strip that reaches beyond each end. This finds it at the first, in pixels.
  float first = place.z * pixels.y * lens.y / 2. - size * (past + radius + 1.) / (size + 2. * radius + 2.);
  if (fract((first + past) / period) > .6) discard;
  line();
}`;

// The triangle from the middle of the box to each edge.
const FAN_VERTEX = `
layout(location = 0) in vec3 start;
layout(location = 1) in vec3 end;
void main() { gl_Position = project(seen(gl_VertexID == 0 ? vec3(0) : gl_VertexID == 1 ? start : end)); }`;

// A square in a plane, wider than the box.
const PLANE_VERTEX = `
uniform vec4 plane;
void main() {
  vec3 across = normalize(cross(plane.xyz, abs(plane.x) < .6 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
  vec2 corner = vec2(gl_VertexID % 2, gl_VertexID / 2) * 4. - 2.;
  gl_Position = project(seen(corner.x * across + corner.y * cross(plane.xyz, across) - plane.w * plane.xyz));
}`;

const PLANE_FRAGMENT = `
uniform vec4 plane;
uniform vec3 colour;
uniform float opacity, solid;
out vec4 result;
void main() { result = vec4(sqrt(mix(colour, shade(colour, turn * plane.xyz), solid)), 1) * opacity; }`;

/** The vertex shader and the fragment shader of each program. */
const PROGRAMS = {
  sheet: [SHEET_VERTEX, SHEET_FRAGMENT],
  mark: [MARK_VERTEX, MARK_FRAGMENT],
  dash: [MARK_VERTEX, DASH_FRAGMENT],
  tube: [TUBE_VERTEX, TUBE_FRAGMENT],
  fan: [FAN_VERTEX, PLANE_FRAGMENT],
  plane: [PLANE_VERTEX, PLANE_FRAGMENT],
};
