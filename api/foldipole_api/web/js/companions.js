// An answer has a headline at one frequency and plots over a band. A request gives one of the
// two; these are the requests for the other, and for the currents. Kept apart, they cannot delay
// the headline, or change its warnings or what tuning aims at.

import { post } from "./api.js";
import { referenceText } from "./format.js";

// A companion that would take longer than this is solved only when it is asked for.
export const UNASKED_SECONDS = 20;

const BAND_POINTS = 121;
const DIPOLE_HALF_WIDTH = 0.15;
const YAGI_HALF_WIDTH = 0.06;

/** Whether the plots are to have the gain. A lone loop's hardly changes in free space. */
export function wantsGain({ result, request }) {
  const { elements, ground, mast, wires } = result.antenna;
  return Boolean(
    request.gain || (result.points[0].pattern && (elements || ground || mast || wires)),
  );
}

/** The band around a one-frequency result, with its cost. */
export async function bandAround({ result, request }, gain, signal) {
  const centre = result.points[0].frequency_hz;
  const checked = async (half) => {
    const frequency = {
      start: centre * (1 - half),
      stop: centre * (1 + half),
      points: BAND_POINTS,
    };
    const band = { ...sameModel(result, request, "Band for the plots"), frequency, gain };
    const check = await post("checks", { json: band, signal });
    return { request: band, seconds: check.estimated_seconds };
  };
  const half = result.antenna.elements ? YAGI_HALF_WIDTH : DIPOLE_HALF_WIDTH;
  try {
    return await checked(half);
  } catch (error) {
    // Near a limit of the model, such as the least height, only a narrow band is allowed.
    if (error.status === 422) return checked(half / 5);
    throw error;
  }
}

/** A sweep's design frequency, alone. */
export const spotWithin = (result, request) => ({
  ...sameModel(result, request, "Design frequency of a sweep"),
  frequency:
    request.design_frequency ?? (result.tuning ? middle(result) : middlePoint(result).frequency_hz),
  pattern: Boolean(result.points[0].pattern),
  gain: "gain_dbi" in result.points[0],
});

/** An answer's headline again, with the currents on its wires. */
export const currentsAt = ({ result, request, point }) => ({
  ...sameModel(result, request, "Currents for the 3D view"),
  frequency: point.frequency_hz,
  compare: false,
  currents: true,
});

export function middlePoint(result) {
  const centre = middle(result);
  const offset = (point) => Math.abs(point.frequency_hz - centre);
  return result.points.reduce((best, point) => (offset(point) < offset(best) ? point : best));
}

/** The query that shows a stored result as this one is shown. */
export const viewOf = (result) => ({
  reference_impedance: referenceText(result),
  feed: result.feed && JSON.stringify(result.feed),
  design_frequency: result.build?.frequency_hz,
});

/** What the radio sees at a point. */
export const seen = (point) => ("z_feed" in point ? point.z_feed : point.z_in);

export const ascending = (points) => points.toSorted((a, b) => a.frequency_hz - b.frequency_hz);

function middle(result) {
  const points = ascending(result.points);
  return (points[0].frequency_hz + points.at(-1).frequency_hz) / 2;
}

const sameModel = (result, request, purpose) => ({
  antenna: result.antenna,
  method: result.method,
  solver: request.solver,
  reference_impedance: referenceText(result),
  feed: result.feed,
  compare: Boolean(result.comparison),
  label: purpose,
});
