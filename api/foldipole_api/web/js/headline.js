// The top of an answer: the numbers at one frequency, what they are for, and why to doubt them.

import { el } from "./dom.js";
import * as format from "./format.js";
import { inWords, messagesOf } from "./wording.js";

// Smaller losses than these are left to the derivation, and keep the headline short.
const NOTABLE_EFFICIENCY = 0.98;
const NOTABLE_LOSS_DB = 0.005;

export function headline({ request, result, job, spot, point, remark }) {
  const missed = result.warnings.filter(({ code }) =>
    ["goal_not_reached", "outdated_result"].includes(code),
  );
  const warnings = new Set(messagesOf([...missed, ...spot.warnings]));
  const facts = [
    request.label,
    result.method,
    format.antennaSummary(result.antenna),
    result.feed && `feed: ${format.feedSummary(result.feed)}`,
    point.interpolated && "interpolated from a sweep",
  ];
  return [
    el("dl", { class: "readings" }, readings(spot, point)),
    point.z_sources?.length > 1 && sources(point),
    el(
      "p",
      { class: "muted" },
      el("span", { id: "origin", class: "badge" }, origin(job)),
      " ",
      facts.filter(Boolean).join(" · "),
    ),
    result.tuning && tuning(result),
    [remark, ...warnings].map((message) => message && el("p", { class: "notice warn" }, message)),
  ];
}

const reading = (id, name, value) => el("div", {}, el("dt", {}, name), el("dd", { id }, value));

function sources({ z_sources }) {
  const at = (z, index) =>
    reading(`z-source-${index + 1}`, `At source ${index + 1}`, format.impedance(z));
  return el("dl", { id: "sources", class: "readings" }, z_sources.map(at));
}

function readings(result, point) {
  const isLossy = point.efficiency !== null && point.efficiency < NOTABLE_EFFICIENCY;
  const hasGain = "gain_dbi" in point;
  return [
    reading(
      "z-in",
      `Input impedance at ${format.hertz(point.frequency_hz, 9)}`,
      format.impedance(point.z_in),
    ),
    result.feed && reading("z-feed", "At the radio", format.impedance(point.z_feed)),
    reading("vswr", `VSWR on ${format.reference(result)}`, format.vswr(point.vswr)),
    point.feed_loss_db >= NOTABLE_LOSS_DB &&
      reading("feed-loss", "Feed loss", `${format.fixed(point.feed_loss_db, 2)} dB`),
    reading("model-error", "Estimated error", format.modelError(point.model_error)),
    reading("return-loss", "Return loss", format.ratioInDecibels(point.return_loss_db)),
    hasGain && reading("gain", gainName(result, point), format.gain(point.gain_dbi)),
    hasGain &&
      hasBack(result.antenna) &&
      reading("front-to-back", "Front to back", format.ratioInDecibels(point.front_to_back_db)),
    isLossy && reading("efficiency", "Efficiency", `${format.fixed(100 * point.efficiency, 1)} %`),
  ];
}

/** Whether the antenna can radiate more one way than the other. */
export const hasBack = ({ elements, mast, wires }) => Boolean(elements || mast || wires);

function gainName({ antenna }, { pattern }) {
  if (!antenna.ground) return "Forward gain";
  if (!pattern) return "Gain of the main lobe";
  const elevation = format.fixed(pattern.elevation_deg, 0);
  return elevation === "90" ? "Gain straight up" : `Gain at ${elevation}° elevation`;
}

function origin(job) {
  if (!job) return "stored result";
  const { engine, nec_solves } = job.result.solver;
  const solves = format.counted(nec_solves, engine.includes("NEC") ? "NEC solve" : "solve");
  return job.cached ? "cached" : `computed: ${solves}`;
}

function tuning({ tuning: { reached, message }, build }) {
  // The message of a missed goal is among the warnings.
  const outcome = reached
    ? `Tuned. ${inWords(message)}`
    : "These sizes are the nearest that tuning came.";
  const cut = build?.cut_length_m
    ? `The loop takes ${format.metres(build.cut_length_m, 4)} of wire.`
    : "The build sheet says what to cut.";
  return el("p", { id: "tuned", class: "notice" }, `${outcome} ${cut}`);
}
