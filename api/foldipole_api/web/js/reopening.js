// The request that gives a stored result again.

import { lookUp } from "./solving.js";

export async function requestFor(result, designFrequency, signal) {
  const { solver, points } = result;
  const frequencies = points.map((point) => point.frequency_hz);
  const model = {
    antenna: result.antenna,
    method: result.method,
    solver: { element_segments: solver.element_segments },
  };
  const request = {
    ...model,
    frequency: asFrequencyField(frequencies),
    design_frequency: points.length > 1 ? designFrequency : null,
    reference_impedance: result.reference_impedance_ohm,
    pattern: Boolean(points[0].pattern),
    compare: Boolean(result.comparison),
  };
  if ((await lookUp(request, signal))?.id === result.id) return request;

  // A result does not say whether its mesh was the default one, but a stored twin can show it.
  const twin = await lookUp({ ...model, frequency: frequencies[0] }, signal);
  if (twin?.solver.segments !== solver.segments) request.solver.segments = solver.segments;
  if (points.length > 1 && !request.pattern && !points.some((point) => point.interpolated)) {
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
