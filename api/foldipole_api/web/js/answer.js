// Shows an answer: the headline at once, then the band, the plots and the derivation.
//
// An answer is {request, result, job?, typed?}, where `typed` is the form's request for its antenna.
// It gains `spot`, the result that holds the headline's `point`, and `band`, the one that is plotted.

import { perform, progressOf } from "./activity.js";
import { get, isSilent } from "./api.js";
import { showSheet, showSuggestions } from "./building.js";
import {
  UNASKED_SECONDS,
  bandAround,
  middlePoint,
  spotWithin,
  viewOf,
  wantsGain,
} from "./companions.js";
import { showPins } from "./comparing.js";
import { offerCurrents } from "./currents.js";
import { button, byId, el, show } from "./dom.js";
import { offerExports } from "./exports.js";
import { duration } from "./format.js";
import { headline } from "./headline.js";
import { measuring, overlayOn } from "./measurement.js";
import { changePin, pinOf, pinning, seriesWith } from "./pins.js";
import { drawPlots, hidePlots } from "./plots.js";
import { lookUp, obtain } from "./solving.js";
import { comparisonTable, derivationTable, valueTable } from "./tables.js";
import { messagesOf } from "./wording.js";

let shown = null;
let overlaid = null;
let overlaying = new AbortController();
let plotting = new AbortController();

export const shownAnswer = () => shown;

/** `onShown` is called with the headline's frequency, as soon as that is on the page. */
export async function presentAnswer(answer, signal, onShown) {
  const { result } = answer;
  const isSweep = result.points.length > 1;
  shown = isSweep
    ? { ...answer, band: result, ...(await spotOf(answer, signal)) }
    : { ...answer, band: null, spot: result, point: result.points[0] };
  showHeadline(shown);
  onShown(shown.point.frequency_hz);
  await Promise.all([showDerivation(shown, signal), refreshSheet(signal)]);
  if (!isSweep) await addBand(shown, wantsGain(shown), UNASKED_SECONDS, signal);
  offerCurrents(shown);
  await showCurves(shown, signal);
}

export function clearAnswer() {
  overlaying.abort();
  shown = null;
  offerCurrents(null);
  for (const id of ["answer", "answer-details", "stale", "welcome"]) byId(id).hidden = true;
  hidePlots();
  overlaid = null;
  pinning.dispatchEvent(new Event("change"));
}

export function markStale(stale) {
  byId("output").classList.toggle("stale", stale && Boolean(shown));
  byId("stale").hidden = !(stale && shown);
}

/** Draw the plots again, after the measurement has changed. */
export async function redraw() {
  try {
    if (shown) await showCurves(shown);
  } catch (error) {
    if (!isSilent(error)) show(byId("band-report"), error.message);
  }
}

async function spotOf({ result, request }, signal) {
  try {
    const spot = await obtain(
      spotWithin(result, request),
      signal,
      progressOf("The design frequency"),
    );
    return { spot, point: spot.points[0] };
  } catch (error) {
    if (isSilent(error)) throw error;
    const remark = `This is the middle of the band, as the design frequency has no answer. ${error.message}`;
    return { spot: result, point: middlePoint(result), remark };
  }
}

/** What would take too long is offered instead: the gain first, and then the whole band. */
async function addBand(answer, withGain, affordableSeconds, signal) {
  show(byId("band-offer"));
  const solve = (gain) => async (later) => {
    await addBand(answer, gain, Infinity, later);
    await showCurves(answer, later);
  };
  try {
    for (const gain of new Set([withGain, false])) {
      const { request, seconds } = await bandAround(answer, gain, signal);
      const band = await (seconds <= affordableSeconds
        ? obtain(request, signal, progressOf("The band for the plots"))
        : lookUp(request, signal));
      if (band) return (answer.band = band);
      show(
        byId("band-offer"),
        `The ${gain ? "gain over a band takes" : "plots over a band take"} about ${duration(seconds)}. `,
        button(gain ? "Plot the gain" : "Plot the band", () => perform(solve(gain))),
      );
    }
  } catch (error) {
    if (isSilent(error)) throw error;
    show(byId("band-offer"), `The band could not be plotted. ${error.message}`);
  }
}

function showHeadline(answer) {
  overlaying.abort();
  plotting.abort();
  byId("welcome").hidden = true;
  byId("answer").hidden = byId("answer-details").hidden = false;
  overlaid = null;
  showPins(answer);
  show(byId("headline"), headline(answer));
  show(byId("comparison"), answer.spot.comparison && comparisonTable(answer.spot, answer.point));
  showSuggestions(answer.spot);
  if (answer.result.method === "textbook") byId("steps").open = true;
  for (const id of [
    "saved",
    "band-offer",
    "band-report",
    "measurement",
    "derivation",
    "build-sheet",
  ])
    show(byId(id));
  byId("values").hidden = true;
  hidePlots();
  offerCurrents(null);
  offerExports(answer);
}

async function showDerivation({ spot, point }, signal) {
  const query = { frequency: point.frequency_hz, ...viewOf(spot) };
  const { items } = await get(`results/${spot.id}/steps`, query, signal);
  show(byId("derivation"), derivationTable(items));
}

async function showCurves(answer, signal) {
  const { band, spot } = answer;
  overlaying.abort();
  overlaying = new AbortController();
  const current = AbortSignal.any([overlaying.signal, signal].filter(Boolean));
  overlaid = await overlayOn(band ?? spot, current);
  if (band) {
    const known = spot.warnings.map((warning) => warning.code);
    const further = band.warnings.filter((warning) => !known.includes(warning.code));
    show(
      byId("band-report"),
      messagesOf(further).map((message) => el("p", {}, el("b", {}, "Over the band: "), message)),
    );
  }
  byId("values").hidden = !band;
  showValues();
  offerExports(answer);
  // An answer may be pinned before its band has come.
  const pin = band && pinOf(answer);
  if (pin && (pin.answer === answer || !pin.answer?.band)) changePin(pin, { answer });
  await showComparison();
}

async function showComparison() {
  plotting.abort();
  plotting = new AbortController();
  showPins(shown);
  await drawPlots(seriesWith(shown, overlaid), plotting.signal);
}

function showValues() {
  show(byId("value-table"), byId("values").open && shown?.band && valueTable(shown.band));
}

let sheeting = new AbortController();

async function refreshSheet(signal) {
  sheeting.abort();
  sheeting = new AbortController();
  try {
    const either = AbortSignal.any([sheeting.signal, signal].filter(Boolean));
    if (shown) await showSheet(shown.spot, either);
  } catch (error) {
    if (!isSilent(error)) show(byId("build-sheet"), error.message);
  }
}

pinning.addEventListener("change", () =>
  showComparison().catch((error) => show(byId("failure"), error.message)),
);
measuring.addEventListener("removed", redraw);
byId("values").ontoggle = showValues;
byId("build").ontoggle = () => refreshSheet();
byId("units").onchange = () => Promise.all([refreshSheet(), redraw()]);
