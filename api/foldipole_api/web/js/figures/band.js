// The figures over frequency.

import { ascending, seen } from "../companions.js";
import * as format from "../format.js";
import { hasBack } from "../headline.js";
import { AXIS, BLUE, GREEN, GRID, INK, ORANGE } from "./curves.js";
import { agree, captionOf, curvesOf, isComparison, styled } from "./curves.js";

const HIGHEST_VSWR = 6;
const PARTS = [
  ["R", "re", BLUE],
  ["X", "im", ORANGE],
];

export function impedanceFigure(series) {
  const axis = frequencyAxis(series);
  if (!axis) return null;
  const compares = isComparison(series);
  const traces = curvesOf(series).flatMap((curve) =>
    PARTS.map(([symbol, part, colour]) => {
      // Answers differ in colour, so their parts differ in dash.
      const isSecond = compares && part === "im";
      const read = (point) => seen(point)?.[part] ?? null;
      return {
        ...traceOf(isSecond ? { ...curve, dash: "dash" } : curve, colour, axis, read),
        ...hover(curve, `${symbol} %{y:.2f} Ω`),
        name: `${symbol} ${curve.name}`.trim(),
      };
    }),
  );
  const hasFeed = series.some(({ answer }) => answer.result.feed);
  const caption = compares
    ? captionOf("R is solid and X dashed", hasFeed && "at the radio")
    : `${hasFeed ? "At the radio. At the antenna: " : ""}${nearestResonance(series[0].answer)}`;
  return { traces, layout: bandLayout(axis, { title: { text: "Ω" } }), caption };
}

export function vswrFigure(series) {
  const axis = frequencyAxis(series);
  if (!axis) return null;
  const traces = curvesOf(series).map((curve) => ({
    ...traceOf(curve, curve.kind === "measured" ? GREEN : BLUE, axis, (point) => point.vswr),
    name: curve.name || curve.answer.result.method,
    ...hover(curve, "%{y:.2f}"),
  }));
  const [{ answer }] = series;
  const isShared = agree(series, ({ result }) => format.reference(result));
  const layout = bandLayout(axis, {
    range: [1, Math.max(...series.map((one) => highestVswr(one.answer)))],
    title: { text: isShared ? `on ${format.reference(answer.result)}` : "VSWR" },
  });
  const line = { color: AXIS, width: 1, dash: "dash" };
  layout.shapes.push({ type: "line", xref: "paper", x0: 0, x1: 1, y0: 2, y1: 2, line });
  if (isComparison(series))
    return { traces, layout, caption: isShared ? "" : "Each is on its own reference" };
  const { bandwidth } = answer.band.sweep;
  if (bandwidth) {
    const [x0, x1] = [bandwidth.low_hz, bandwidth.high_hz].map((edge) => axis.place(edge, answer));
    const shading = { layer: "below", fillcolor: BLUE, opacity: 0.08, line: { width: 0 } };
    layout.shapes.push({ type: "rect", yref: "paper", x0, x1, y0: 0, y1: 1, ...shading });
  }
  return { traces, layout, caption: matchedBand(answer.band.sweep) };
}

export const gainFigure = (series) => decibelFigure(series, "dBi", (point) => point.gain_dbi);

export const frontToBackFigure = (series) =>
  decibelFigure(
    series.filter(({ answer }) => hasBack(answer.result.antenna)),
    "dB",
    ({ front_to_back_db: ratio }) => Math.min(ratio ?? Infinity, format.DEEPEST_DB),
    format.ratioInDecibels,
  );

function decibelFigure(all, unit, read, shown = (value) => `${format.fixed(value, 1)} ${unit}`) {
  const hasGain = (point) => point && "gain_dbi" in point;
  const series = all.filter(({ answer }) => hasGain(answer.point));
  const curves = curvesOf(series).filter(({ points }) => hasGain(points[0]));
  if (!curves.some(({ kind }) => kind === "band")) return null;
  const axis = frequencyAxis(series);
  const traces = curves.map((curve) => ({
    ...traceOf(curve, BLUE, axis, read),
    ...hover(curve, `%{y:.2f} ${unit}`),
  }));
  const layout = { ...bandLayout(axis, { title: { text: unit } }), showlegend: false };
  if (isComparison(series)) return { traces, layout, caption: "" };
  const best = curves[0].points.reduce((one, other) => (read(other) > read(one) ? other : one));
  const peak = shown(read(best) === format.DEEPEST_DB ? null : read(best));
  const caption = captionOf(
    `The best is ${peak} at ${format.hertz(best.frequency_hz, 4)}`,
    series[0].answer.result.antenna.ground && "at the main lobe's elevation",
  );
  return { traces, layout, caption };
}

function highestVswr({ band, point }) {
  if (!band) return Math.max(2.2, 1.1 * point.vswr);
  const highest = Math.max(...band.points.map((one) => one.vswr ?? Infinity));
  return Math.min(
    Math.max(2.2, 1.05 * highest),
    Math.max(HIGHEST_VSWR, 3 * band.sweep.best_vswr, 1.1 * point.vswr),
  );
}

function matchedBand({ bandwidth, best_vswr, best_vswr_frequency_hz }) {
  if (!bandwidth) {
    const best = `${format.vswr(best_vswr)} at ${format.hertz(best_vswr_frequency_hz, 5)}`;
    return `Never under 2; the best is ${best}`;
  }
  const { low_hz, high_hz, width_hz, clipped } = bandwidth;
  const share = format.percent((2 * width_hz) / (low_hz + high_hz));
  const width = `${clipped ? "at least " : ""}${format.hertz(width_hz, 3)}, ${share}`;
  return `Under 2: ${format.hertzRange(low_hz, high_hz, 4)} (${width})`;
}

function nearestResonance({ band, point }) {
  const offset = (one) => Math.abs(one.frequency_hz - point.frequency_hz);
  const [nearest, ...others] = band.sweep.resonances.toSorted((a, b) => offset(a) - offset(b));
  if (!nearest) return "No resonance in this band";
  const place = `${format.hertz(nearest.frequency_hz, 4)} (${format.ohms(nearest.resistance_ohm, 3)})`;
  return `X = 0 at ${place}${others.length ? ` and ${others.length} more` : ""}`;
}

const traceOf = (curve, colour, axis, read) => ({
  ...styled(curve, colour),
  name: curve.name,
  x: curve.points.map((point) => axis.place(point.frequency_hz, curve.answer)),
  y: curve.points.map(read),
});

// The headline's dot would be labelled beside its neighbours, as if it were at their frequency.
function hover({ kind, name }, text) {
  if (kind === "spot") return { hoverinfo: "skip" };
  return { meta: name, hovertemplate: `${text}${name && " %{meta}"}<extra></extra>` };
}

/** Bands that lie far apart are drawn over one another, each about its own headline. */
function frequencyAxis(series) {
  const answers = series.map(({ answer }) => answer);
  if (!answers.some(({ band }) => band)) return null;
  const spans = answers.map(({ band, point }) => {
    const points = ascending(band?.points ?? [point]);
    return [points[0].frequency_hz, points.at(-1).frequency_hz];
  });
  const [low, high] = [Math.min(...spans.flat()), Math.max(...spans.flat())];
  const areApart = high - low > 1.5 * spans.reduce((sum, [from, to]) => sum + to - from, 0);
  const [size, unit] = format.frequencyUnit(low);
  const place = (frequency, { point }) =>
    areApart ? 100 * (frequency / point.frequency_hz - 1) : frequency / size;
  const edges = spans.flatMap((span, index) => span.map((edge) => place(edge, answers[index])));
  return {
    place,
    title: areApart ? "% from each one's own frequency" : unit,
    range: [Math.min(...edges), Math.max(...edges)],
    marks: new Set(answers.map((answer) => place(answer.point.frequency_hz, answer))),
  };
}

function bandLayout({ title, range, marks }, yaxis) {
  const lines = () => ({ gridcolor: GRID, zerolinecolor: AXIS, linecolor: AXIS, automargin: true });
  const upright = (x) => ({ type: "line", yref: "paper", x0: x, x1: x, y0: 0, y1: 1 });
  return {
    margin: { l: 44, r: 12, t: 26, b: 34 },
    hovermode: "x",
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", font: { color: INK } },
    xaxis: { ...lines(), range, title: { text: title, standoff: 4 } },
    yaxis: { ...lines(), ...yaxis },
    shapes: [...marks].map((x) => ({
      ...upright(x),
      layer: "below",
      line: { color: AXIS, width: 1 },
    })),
  };
}
