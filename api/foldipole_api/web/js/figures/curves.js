// What the figures share. A figure is {traces, layout, caption}, or null if there is nothing to draw.
//
// Each is made from `series`, a list of {answer, overlay?}. Answers that are compared also have a
// `name` and a `colour`.

import { ascending } from "../companions.js";

export const [BLUE, ORANGE, INK, GREEN] = ["#17639c", "#c8641b", "#1c2733", "#1d7a4c"];
export const [GRID, AXIS] = ["#e6eaee", "#aab5c0"];

const DASHES = ["dash", "dot", "dashdot"];
// With so few points, lines alone would suggest values that were never solved.
const FEW_POINTS = 15;

export const isComparison = (series) => series.length > 1 || Boolean(series[0].name);

/** Plotly reads markup in names. */
export const plain = (text) => text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** Whether `read` gives the same for every answer. */
export const agree = (series, read) => new Set(series.map(({ answer }) => read(answer))).size === 1;

/** What is drawn over frequency: each band, the other methods, a measurement and the headline. */
export const curvesOf = (series) =>
  series.flatMap(({ answer, overlay, name = "", colour }) => {
    const { band, point } = answer;
    const methods = name ? [] : (band?.comparison ?? []);
    const others = methods.filter((one) => one.method !== band.method && !one.refusal);
    const curves = [
      band && { kind: "band", name: plain(name), points: ascending(band.points) },
      ...others.map((one, index) => ({
        kind: "method",
        name: one.method,
        points: ascending(one.points),
        dash: DASHES[index],
      })),
      overlay?.points.length && { kind: "measured", name: "measured", points: overlay.points },
      { kind: "spot", name: plain(name), points: [point] },
    ];
    return curves.filter(Boolean).map((curve) => ({ ...curve, answer, colour }));
  });

/** `usual` is the colour of a curve that is not being compared. */
export function styled({ kind, points, dash, colour }, usual) {
  const color = colour ?? usual;
  if (kind === "spot") {
    const marker = { color, size: 8, line: { color: "#fff", width: 1 } };
    return { mode: "markers", showlegend: false, marker };
  }
  if (kind === "measured")
    return { mode: "markers", marker: { color, size: 4, symbol: "circle-open" } };
  return {
    mode: points.length < FEW_POINTS ? "lines+markers" : "lines",
    line: { color, dash, width: kind === "method" ? 1.2 : 2, simplify: false },
  };
}

export const captionOf = (...parts) => parts.filter(Boolean).join("; ");
