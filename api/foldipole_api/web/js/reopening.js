// The request that gives a stored result again.

import { referenceText } from "./format.js";
import { lookUp } from "./solving.js";

export async function requestFor(result, designFrequency, signal) {
  const { solver, points } = result;
  const request = {
    antenna: result.antenna,
    method: result.method,
    solver: {
      segments: solver.default_segments ? null : solver.segments,
      element_segments: solver.element_segments,
    },
    frequency: asFrequencyField(points.map((point) => point.frequency_hz)),
    design_frequency: points.length > 1 ? designFrequency : null,
    reference_impedance: referenceText(result),
    feed: result.feed,
    pattern: Boolean(points[0].pattern),
    gain: "gain_dbi" in points[0] && !points[0].pattern,
    currents: Boolean(result.currents),
    compare: Boolean(result.comparison),
  };
  const allSolved = points.length > 1 && !points.some((point) => point.interpolated);
  if (allSolved && !request.pattern && (await lookUp(request, signal))?.id !== result.id) {
    request.solver.sweep = "direct";
  }
  return request;
}

function asFrequencyField(frequencies) {
  const [start, stop, points] = [frequencies[0], frequencies.at(-1), frequencies.length];
  if (points === 1) return start;
  const step = (stop - start) / (points - 1);
  const even = frequencies.every(
    (value, index) => Math.abs(start + index * step - value) < 1e-12 * value,
  );
  return even ? { start, stop, points } : frequencies;
}
