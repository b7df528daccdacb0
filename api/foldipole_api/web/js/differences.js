// What is said of each answer when several stand side by side, as rows of [heading, texts].

import { seen } from "./companions.js";
import { DECLARED } from "./fields.js";
import * as format from "./format.js";
import { hasBack } from "./headline.js";

const NONE = "–";

const BY_QUANTITY = {
  radius: (radius) => format.metres(2 * radius),
  length: (length) => format.metres(length),
  conductivity: format.conductivity,
  resistance: format.ohms,
  inductance: format.henries,
  capacitance: format.farads,
  angle: (angle) => `${format.digits(angle, 4)}°`,
  ratio: (ratio) => format.digits(ratio, 4),
  switch: (isOn) => (isOn ? "yes" : "no"),
};

const READINGS = {
  "Input impedance": ({ point }) => format.impedance(point.z_in),
  "At the radio": ({ point, result }) => result.feed && format.impedance(seen(point)),
  VSWR: ({ point }) => format.vswr(point.vswr),
  "VSWR under 2": ({ band }) => band && matchedBand(band.sweep.bandwidth),
  Gain: ({ point }) => "gain_dbi" in point && format.gain(point.gain_dbi),
  "Front to back": ({ point, result }) =>
    "gain_dbi" in point &&
    hasBack(result.antenna) &&
    format.ratioInDecibels(point.front_to_back_db),
  Efficiency: ({ point }) =>
    point.efficiency > 0 && point.efficiency < 1 && `${format.fixed(100 * point.efficiency, 1)} %`,
  "Estimated error": ({ point }) => format.modelError(point.model_error),
  Warnings: ({ spot }) => spot.warnings.length,
};

export const readingRows = (answers) =>
  Object.entries(READINGS)
    .map(([heading, read]) => [heading, answers.map((answer) => read(answer) || NONE)])
    .filter(([, texts]) => texts.some((text) => text !== NONE));

/** The rows of the designs that differ, and those that are the same in all. */
export function designRows(answers) {
  const designs = answers.map(designOf);
  const headings = new Set(designs.flatMap(Object.keys));
  const rows = [...headings].map((heading) => [
    heading,
    designs.map((design) => design[heading] ?? USUAL[heading] ?? NONE),
  ]);
  const differs = ([, texts]) => new Set(texts).size > 1;
  return { different: rows.filter(differs), same: rows.filter((row) => !differs(row)) };
}

const headingOf = ({ path, label }) =>
  path.length > 1 ? format.capitalised(`${path[0]} ${label.toLowerCase()}`) : label;

const USUAL = Object.fromEntries(
  DECLARED.filter(({ path }) => path.length === 1).map((field) => [field.label, field.default]),
);

function designOf({ point, result }) {
  const { antenna, feed, method, solver } = result;
  const sizes = DECLARED.flatMap((field) => {
    const value = field.path.reduce((parent, name) => parent?.[name], antenna);
    if (value == null) return [];
    return [
      [
        headingOf(field),
        BY_QUANTITY[field.quantity]?.(value) ?? String(value).replaceAll("_", " "),
      ],
    ];
  });
  const elements = (antenna.elements ?? []).map((one, index) => [
    `Element ${index + 1}`,
    format.elementSummary(one),
  ]);
  return {
    Frequency: format.hertz(point.frequency_hz),
    ...(antenna.wires && {
      Wires: `${format.drawnCounts(antenna)} (${result.geometry_key.slice(0, 6)})`,
    }),
    ...Object.fromEntries([...sizes, ...elements]),
    ...(feed && { Feed: format.feedSummary(feed) }),
    Reference: format.reference(result),
    Method: method,
    ...(!solver.default_segments && !antenna.wires && { Segments: String(solver.segments) }),
    ...(solver.element_segments && { "Element segments": String(solver.element_segments) }),
  };
}

function matchedBand(bandwidth) {
  if (!bandwidth) return "nowhere";
  return `${bandwidth.clipped ? "at least " : ""}${format.hertzRange(bandwidth.low_hz, bandwidth.high_hz, 4)}`;
}
