// The Smith chart and the pattern.

import { seen } from "../companions.js";
import * as format from "../format.js";
import { AXIS, BLUE, GREEN, GRID, INK, ORANGE } from "./curves.js";
import { agree, captionOf, curvesOf, isComparison, plain, styled } from "./curves.js";

const PATTERN_RANGE_DB = 30;
const UNDER_GROUND_DBI = -100;

export function smithFigure(series) {
  const traces = curvesOf(series).map((curve) => {
    const { result, point: headline } = curve.answer;
    // A power wave's chart is centred on the reference's conjugate.
    const { reference_impedance_ohm: reference, reference_reactance_ohm: offset = 0 } = result;
    const points = curve.points.filter(seen);
    const unnamed = curve.kind === "spot" ? format.hertz(headline.frequency_hz) : result.method;
    return {
      ...styled(curve, { measured: GREEN, spot: ORANGE }[curve.kind] ?? BLUE),
      showlegend: true,
      type: "scattersmith",
      name: curve.name || unnamed,
      real: points.map((point) => seen(point).re / reference),
      imag: points.map((point) => (seen(point).im + offset) / reference),
      text: points.map(
        (point) => `${format.hertz(point.frequency_hz)}: ${format.impedance(seen(point))}`,
      ),
      hovertemplate: "%{text}<extra></extra>",
    };
  });
  const grid = () => ({ gridcolor: "#d9dfe5", linecolor: AXIS, tickfont: { size: 10 } });
  const smith = { realaxis: { ...grid(), tickangle: 0 }, imaginaryaxis: grid() };
  const caption = agree(series, ({ result }) => format.reference(result))
    ? `Normalised to ${format.reference(series[0].answer.result)}`
    : "Each is normalised to its own reference";
  return { traces, layout: { ...roundLayout(), smith }, caption };
}

export function patternFigure(all) {
  const series = all.filter(({ answer }) => answer.point.pattern);
  if (!series.length) return null;
  const cuts = series.flatMap(({ answer, name, colour }) =>
    cutsOf(answer).map((cut, index) => ({
      ...cut,
      name: name ? `${plain(name)}: ${cut.name}` : cut.name,
      line: { color: colour ?? [BLUE, ORANGE][index], dash: colour && index ? "dash" : "solid" },
    })),
  );
  const highest = Math.max(...cuts.flatMap(({ gains }) => gains.map((gain) => gain ?? -Infinity)));
  const top = 5 * Math.ceil(highest / 5);
  const floor = top - PATTERN_RANGE_DB;
  const traces = cuts.map(({ name, line, gains: open, step, start }) => {
    const gains = [...open, open[0]];
    return {
      type: "scatterpolar",
      mode: "lines",
      name,
      line: { ...line, width: 1.8 },
      r: gains.map((gain) => Math.max(gain ?? floor, floor)),
      theta: gains.map((_, index) => start + index * step),
      text: gains.map(format.gain),
      hovertemplate: "%{theta}: %{text}<extra></extra>",
    };
  });
  const ticks = { ticks: "", gridcolor: GRID, tickfont: { size: 10 } };
  const rings = { range: [floor, top], tick0: top, dtick: 10, angle: 105, tickangle: 105 };
  const polar = {
    radialaxis: { ...ticks, ...rings, showline: false },
    angularaxis: { ...ticks, dtick: 30, linecolor: AXIS },
    ...(cuts.every(({ isSky }) => isSky) && { sector: [0, 180] }),
  };
  const layout = { ...roundLayout(), polar };
  if (!isComparison(series))
    return { traces, layout, caption: patternCaption(series[0].answer, cuts) };
  const styles = (answer) => {
    const [solid, dashed] = cutsOf(answer);
    return `solid: ${solid.name}; dashed: ${dashed.name}`;
  };
  if (agree(series, styles)) return { traces, layout, caption: `dBi; ${styles(series[0].answer)}` };
  const key = series.map(({ answer, name, colour }) => ({
    colour,
    name: `${name} (${styles(answer)})`,
  }));
  return { traces, layout, caption: "dBi", key };
}

/** Over ground, one cut is upright, and the other a cone or else a plane through the lobe. */
function cutsOf({ point: { pattern }, result }) {
  const elevation = `${format.fixed(pattern.elevation_deg, 0)}° elevation`;
  return ["E", "H"].map((letter) => {
    const plane = `${letter.toLowerCase()}_plane`;
    const gains = pattern[`${plane}_dbi`];
    const cut = {
      gains,
      width: pattern[`${plane}_beamwidth_deg`],
      step: pattern.step_deg,
      start: 0,
    };
    if (!result.antenna.ground) return { ...cut, name: `${letter} plane`, short: letter };
    const isUnder = (gain) => gain === null || gain <= UNDER_GROUND_DBI;
    if (gains.slice(gains.length / 2 + 1).every(isUnder))
      return { ...cut, name: "elevation, front to back", short: "elevation", isSky: true };
    if (!pattern.tilted_cut) return { ...cut, name: `azimuth at ${elevation}`, short: "azimuth" };
    // It starts at the lobe, and is turned so that its horizon is level too.
    const name = `side to side, through the lobe at ${elevation}`;
    return { ...cut, name, short: "side to side", isSky: true, start: 90 };
  });
}

function patternCaption({ point: { pattern }, result }, cuts) {
  const widths = cuts.flatMap(({ short, width }) =>
    width === null ? [] : `${short} ${format.fixed(width, 0)}°`,
  );
  const bearing = `${format.fixed(pattern.azimuth_deg ?? 0, 0)}° from +x towards +y`;
  return captionOf(
    "dBi",
    pattern.tilted_cut ? "0° and 180° are the horizon" : "0° is forward",
    result.antenna.wires && `forward is ${bearing}`,
    widths.length && `beamwidth ${widths.join(", ")}`,
  );
}

const roundLayout = () => ({
  margin: { l: 34, r: 34, t: 24, b: 48 },
  legend: {
    orientation: "h",
    x: 0.5,
    xanchor: "center",
    y: -0.08,
    yanchor: "top",
    font: { color: INK },
  },
});
