// A design from the library, as a copy in the form. Its note and its measurement go when it does.

import { get } from "./api.js";
import { byId, el, show } from "./dom.js";
import { form, writeRequest } from "./form.js";
import { pathPart } from "./links.js";
import { currentMeasurement, removeMeasurement, setMeasurement } from "./measurement.js";
import { memory } from "./memory.js";

const kept = memory("sessionStorage", "copy");

let original = null;

/** The name, note and owner of the design that the form was copied from, or null. */
export const originalDesign = () => original;

export async function copyDesign(id, signal) {
  const { request, measurement, name, note, owner } = await get(
    `library/${pathPart(id)}`,
    {},
    signal,
  );
  writeRequest({ ...request, label: name });
  setMeasurement(
    measurement && { name: measurement.filename, base64: measurement.base64, isSaved: true },
  );
  setOriginal({ name, note, owner });
}

export function resumeCopy() {
  setOriginal(kept.read());
  form.addEventListener("replaced", () => {
    if (currentMeasurement()?.isSaved) removeMeasurement();
    setOriginal(null);
  });
}

function setOriginal(design) {
  kept.write((original = design));
  show(
    byId("original"),
    design && ["A copy of ", el("b", {}, design.name), `, by ${design.owner}.`],
    design?.note && el("p", { class: "note" }, design.note),
  );
}
