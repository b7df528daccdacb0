// The answer's tables.

import { ascending } from "./companions.js";
import { el, table } from "./dom.js";
import * as format from "./format.js";
import { inWords, messagesOf } from "./wording.js";

const LONGEST_TABLE = 1001;

export function comparisonTable(result, { frequency_hz }) {
  const at = (shown) => (compared) => {
    const point = compared.points.find((one) => one.frequency_hz === frequency_hz);
    return point && shown(point);
  };
  const remarks = ({ refusal, warnings }) =>
    (refusal ? [inWords(refusal)] : messagesOf(warnings)).map((text) =>
      el("p", { class: "muted" }, text),
    );
  const columns = [
    ["Method", "", (compared) => el("b", {}, compared.method)],
    ["Input impedance", "number", at((point) => format.impedance(point.z_in))],
    ["VSWR", "number", at((point) => format.vswr(point.vswr))],
    ["Estimated error", "number", at((point) => format.modelError(point.model_error))],
    ["Remarks", "text", remarks],
  ];
  return table(columns, result.comparison);
}

export function derivationTable(steps) {
  const columns = [
    ["Step", "", (step) => step.title],
    [
      "Formula",
      "formula",
      (step) => [step.formula, step.substitution && el("span", {}, `= ${step.substitution}`)],
    ],
    ["Value", "value", (step) => step.value],
  ];
  return table(columns, steps);
}

export function valueTable({ points }) {
  const columns = [
    ["Frequency", "number", (point) => format.hertz(point.frequency_hz)],
    ["Input impedance", "number", (point) => format.impedance(point.z_in)],
    ["VSWR", "number", (point) => format.vswr(point.vswr)],
    ["Estimated error", "number", (point) => format.modelError(point.model_error)],
  ];
  if ("z_feed" in points[0]) {
    columns.splice(
      2,
      0,
      ["At the radio", "number", (point) => format.impedance(point.z_feed)],
      ["Feed loss", "number", (point) => `${format.fixed(point.feed_loss_db, 2)} dB`],
    );
  }
  points[0].z_sources?.forEach((_, index) => {
    const cell = (point) => format.impedance(point.z_sources[index]);
    if (index) columns.push([`At source ${index + 1}`, "number", cell]);
  });
  if ("gain_dbi" in points[0])
    columns.push(["Forward gain", "number", (point) => format.gain(point.gain_dbi)]);
  const cut = `These are the first ${format.counted(LONGEST_TABLE, "point")}. The CSV has them all.`;
  return [
    points.length > LONGEST_TABLE && el("p", { class: "muted" }, cut),
    table(columns, ascending(points).slice(0, LONGEST_TABLE), "plain"),
  ];
}
