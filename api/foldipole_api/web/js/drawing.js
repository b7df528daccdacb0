// The form's picture of an SI antenna. A loop is schematic and dimensioned, a Yagi's plan is to
// scale, and wires as drawn are in 3D.

import { byId, el, show, svg } from "./dom.js";
import { SPEED_OF_LIGHT, antennaSummary, digits, loadSummary, metres } from "./format.js";
import { sceneOfWires } from "./view/scene.js";
import { Viewer } from "./view/viewer.js";

const WIDTH = 352;
const [LEFT, RIGHT, TOP, BOTTOM] = [22, 252, 44, 90];
const MIDDLE = (LEFT + RIGHT) / 2;
const FEED_GAP = 6;

const viewer = new Viewer();

const path = (style, d, more) => svg("path", { class: style, d, ...more });
const text = (x, y, content, anchor = "middle", style = "") =>
  svg("text", { x, y, "text-anchor": anchor, class: style }, content);
const picture = (height, label, parts) =>
  svg("svg", { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": label }, parts);

// An arrow's head at (x, y), pointing along (dx, dy).
const head = (x, y, dx, dy) =>
  `M${x - 6 * dx - 2.5 * dy} ${y - 6 * dy - 2.5 * dx}L${x} ${y}l${2.5 * dy - 6 * dx} ${2.5 * dx - 6 * dy}`;
const across = (from, to, y) =>
  path("dimension", `M${from} ${y}H${to}${head(from, y, -1, 0)}${head(to, y, 1, 0)}`);
const upright = (x, from, to) =>
  path("dimension", `M${x} ${from}V${to}${head(x, from, 0, -1)}${head(x, to, 0, 1)}`);

/** With a `frequency`, lengths are also given in wavelengths. */
export function draw(antenna, frequency, isUntuned = false) {
  if (antenna.wires) {
    viewer.show(sceneOfWires(antenna), `The antenna in 3D, ${antennaSummary(antenna)}`);
    return replaceDrawing(viewer.node);
  }
  replaceDrawing(
    loop(antenna, frequency),
    el("figcaption", {}, isUntuned && el("b", {}, "Before tuning. "), notes(antenna)),
    antenna.apex_angle && vee(antenna),
    antenna.elements && plan(antenna),
  );
}

/** Wires that are in metres already can be seen at once, and even if the service refuses them. */
export function drawUnchecked({ wires }) {
  const inMetres = ({ start, end }) => [start, end].flat().every(Number.isFinite);
  if (wires?.length && wires.every(inMetres)) draw({ wires, sources: [] });
  else drawNothing();
}

export const drawNothing = () => replaceDrawing();

function replaceDrawing(...parts) {
  // Putting the viewer back would take the focus from it, and end a drag.
  if (byId("drawing").firstChild !== parts[0]) show(byId("drawing"), parts);
  byId("drawing").classList.remove("stale");
}

export const fadeDrawing = () => byId("drawing").classList.add("stale");

function notes({ conductors, arrangement, apex_angle, end_radius, ground }) {
  const layout = arrangement === "flat" ? "a flat row with the middle one fed" : "a ring";
  const parts = [
    "Between wire centres, and not to scale.",
    conductors &&
      `${conductors} wires in ${layout}, each one spacing from the next; two are drawn.`,
    apex_angle && "The V is laid flat above: its length runs along the arms.",
    end_radius && `The end wires' diameter is ${metres(2 * end_radius, 4)}.`,
    ground && `The ${apex_angle ? "apex" : "centre"} is ${metres(ground.height)} over the ground.`,
  ];
  return parts.filter(Boolean).join(" ");
}

function loop(antenna, frequency) {
  const inWavelengths = (size) => `${digits((size * frequency) / SPEED_OF_LIGHT, 4)} λ`;
  const length = `length ${metres(antenna.length)}`;
  const spacing = metres(antenna.spacing, 4);
  const fedSize = antenna.width
    ? `strip ${metres(antenna.width, 4)} wide`
    : `diameter ${metres(2 * antenna.radius, 4)}`;
  const other = antenna.other_radius ?? antenna.radius;
  const radii = [antenna.radius, other, antenna.end_radius ?? Math.min(antenna.radius, other)];
  const [fed, unfed, ends] = radii.map((radius) => Math.max(3, (9 * radius) / Math.max(...radii)));
  return picture(128, `The loop: ${length}, spacing ${spacing}, ${fedSize}`, [
    wires(antenna, fed, unfed, ends),
    antenna.load && path("load", `M${MIDDLE - 13} ${TOP - 6}h26v12h-26z`),
    antenna.load && text(MIDDLE, TOP - 10, `load ${loadSummary(antenna.load)}`, "middle", "aside"),
    path("guide", `M${LEFT} 15V${TOP + 20}M${RIGHT} 15V${TOP + 20}`),
    across(LEFT, RIGHT, 20),
    text(MIDDLE, 14, frequency ? `${length} = ${inWavelengths(antenna.length)}` : length),
    path("guide", `M${RIGHT - 20} ${TOP}h42M${RIGHT - 20} ${BOTTOM}h42`),
    upright(RIGHT + 16, TOP, BOTTOM),
    text(RIGHT + 23, 57, "spacing", "start"),
    text(RIGHT + 23, 71, spacing, "start"),
    frequency && text(RIGHT + 23, 85, inWavelengths(antenna.spacing), "start", "aside"),
    calipers(LEFT + 36, BOTTOM, fed),
    text(4, BOTTOM + 31, fedSize, "start"),
    antenna.other_radius && calipers(MIDDLE - 34, TOP, unfed),
    antenna.other_radius && text(MIDDLE - 28, TOP + 21, `⌀ ${metres(2 * other, 4)}`, "start"),
    path("feed", `M${MIDDLE - FEED_GAP} ${BOTTOM}v18M${MIDDLE + FEED_GAP} ${BOTTOM}v18`),
    text(MIDDLE + FEED_GAP + 4, BOTTOM + 18, "feed", "start", "aside"),
    antenna.short_distance &&
      text(WIDTH, BOTTOM + 31, `straps ${metres(antenna.short_distance)} apart`, "end"),
  ]);
}

function wires(antenna, fed, unfed, ends) {
  const bend = antenna.ends === "round" ? (BOTTOM - TOP) / 2 : 0;
  const [left, right, thinner] = [LEFT + bend, RIGHT - bend, Math.min(fed, unfed)];
  const end = (x, sweep) => `M${x} ${TOP}A${bend} ${bend} 0 0 ${sweep} ${x} ${BOTTOM}`;
  const strap = (((RIGHT - LEFT) / 2) * antenna.short_distance) / antenna.length;
  const straps = [MIDDLE - strap, MIDDLE + strap].map((x) => `M${x} ${TOP}V${BOTTOM}`).join("");
  const runs = [
    [`M${left} ${TOP}H${right}`, unfed, "butt"],
    [
      `M${left} ${BOTTOM}H${MIDDLE - FEED_GAP}M${MIDDLE + FEED_GAP} ${BOTTOM}H${right}`,
      fed,
      "butt",
    ],
    [end(left, 0) + end(right, 1), ends, "square"],
    ...(antenna.short_distance ? [[straps, thinner / 2, "butt"]] : []),
  ];
  return [
    runs.map(([d, width, cap]) =>
      path("wire", d, { "stroke-width": width, "stroke-linecap": cap }),
    ),
    runs.map(([d]) => path("centre", d)),
  ];
}

function calipers(x, y, width) {
  const [above, below] = [y - width / 2, y + width / 2];
  const shafts = `M${x} ${above}v-12M${x} ${below}v12`;
  return path("dimension", shafts + head(x, above, 0, 1) + head(x, below, 0, -1));
}

function vee({ apex_angle, length }) {
  const half = (apex_angle * Math.PI) / 360;
  const arm = Math.min(110, 56 / Math.cos(half));
  const [reach, drop] = [arm * Math.sin(half), arm * Math.cos(half)];
  const label = `${digits(apex_angle, 4)}° between arms of ${metres(length / 2)}`;
  return picture(drop + 26, `The V from the front: ${label}`, [
    path("driver", `M${WIDTH / 2 - reach} ${6 + drop}l${reach} ${-drop}l${reach} ${drop}`),
    text(WIDTH / 2, drop + 22, label),
  ]);
}

function plan({ elements, length }) {
  const positions = [0, ...elements.map((element) => element.position)];
  const [back, front] = [Math.min(...positions), Math.max(...positions)];
  const longest = Math.max(length, ...elements.map((element) => element.length));
  const scale = Math.min(230 / (front - back), 84 / longest);
  const x = (position) => WIDTH / 2 + (position - (back + front) / 2) * scale;
  const rod = (style, position, size) =>
    path(style, `M${x(position)} ${50 - (size * scale) / 2}v${size * scale}`);
  const boom = `boom ${metres(front - back, 4)}`;
  return picture(118, `The elements from above, to scale: ${boom}`, [
    path("guide", `M${x(back)} 50H${x(front)}`),
    elements.map((element) => rod("element", element.position, element.length)),
    rod("driver", 0, length),
    text(x(front) + 6, 54, "forward →", "start", "aside"),
    across(x(back), x(front), 100),
    text(WIDTH / 2, 114, boom),
  ]);
}
