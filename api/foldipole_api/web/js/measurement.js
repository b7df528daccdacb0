// A measured sweep. It stays over each new answer until it is removed.

import { isSilent, post } from "./api.js";
import { chosenUnits } from "./building.js";
import { ascending, viewOf } from "./companions.js";
import { bullets, button, byId, el, show } from "./dom.js";
import { fixed, hertz, hertzRange } from "./format.js";
import { memory } from "./memory.js";
import { inWords } from "./wording.js";

const kept = memory("sessionStorage", "measurement");

let measured = null;

/** Fires "removed" when the user takes the measurement away. */
export const measuring = new EventTarget();

export const currentMeasurement = () => measured;

/** `file` is {name, base64}, or null. */
export function setMeasurement(file) {
  measured = file;
  // A file that is too large to keep must not leave an earlier one in its place.
  kept.forget();
  if (file) kept.write(file);
}

export const resumeMeasurement = () => setMeasurement(kept.read());

export const toBase64 = (buffer) =>
  btoa(Array.from(new Uint8Array(buffer), (byte) => String.fromCharCode(byte)).join(""));

const bytesOf = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

/** Reports how the measurement compares with `result`, and gives its points within that band. */
export async function overlayOn(result, signal) {
  const file = measured;
  if (!file) return show(byId("measurement"));
  const report = (...parts) =>
    show(
      byId("measurement"),
      el("b", {}, file.name),
      " ",
      button("Remove", removeMeasurement),
      parts,
    );
  try {
    const query = { ...viewOf(result), ...chosenUnits() };
    const overlay = await post(`results/${result.id}/overlay`, {
      query,
      body: bytesOf(file.base64),
      signal,
    });
    const points = result.points.length > 1 ? within(result, overlay.points) : overlay.points;
    const span = hertzRange(overlay.points[0].frequency_hz, overlay.points.at(-1).frequency_hz);
    const outside = points.length < overlay.points.length;
    const cut = `The file covers ${span}; only what lies in the plotted band is drawn. Set Band to see more.`;
    const advice = overlay.trim?.message;
    const notes = overlay.notes.filter((note) => note !== advice);
    report(
      el(
        "p",
        { id: "trim" },
        el(overlay.length_change_m === null ? "span" : "b", {}, inWords(advice)),
      ),
      el("p", {}, shift(overlay)),
      bullets([...notes.map(inWords), ...(outside ? [cut] : [])]),
    );
    return { points };
  } catch (error) {
    if (isSilent(error)) throw error;
    return report(el("p", { class: "fault" }, error.message));
  }
}

function within(result, points) {
  const band = ascending(result.points);
  return points.filter(
    ({ frequency_hz: f }) => f >= band[0].frequency_hz && f <= band.at(-1).frequency_hz,
  );
}

function shift({ shift_hz, shift_percent, measured_resonance_hz, predicted_resonance_hz }) {
  if (shift_hz === null) return "";
  const size = `${hertz(Math.abs(shift_hz), 3)} (${fixed(Math.abs(shift_percent), 2)} %)`;
  const side = shift_hz < 0 ? "below" : "above";
  return `The measured resonance, ${hertz(measured_resonance_hz, 5)}, is ${size} ${side} the predicted ${hertz(predicted_resonance_hz, 5)}.`;
}

export function removeMeasurement() {
  if (!measured) return;
  setMeasurement(null);
  measuring.dispatchEvent(new Event("removed"));
}
