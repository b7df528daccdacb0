// The design form: reads it, fills it and marks its faults.

import { byId } from "./dom.js";
import { elementControl, readElements, writeElements } from "./elements.js";
import { markFaults } from "./faults.js";
import { readStages, stageControl, writeStages } from "./feed.js";
import { controlName, stagesOf, toRequest, toValues, tuneRequest } from "./request.js";
import { menuOf, readText, writeText } from "./units.js";

export const form = byId("design");

// By selector, because the control with the id "length" hides `form.elements.length`.
const controls = [...form.querySelectorAll("[name]")];
export const named = new Map(controls.map((control) => [control.name, control]));
const listUnit = menuOf(named.get("frequency.list"));

// The list holds many quantities, to which request.js gives their unit one by one.
const isList = (control) => control.tagName === "TEXTAREA";

function valueOf(control) {
  if (control.type === "checkbox") return control.checked;
  return isList(control) ? control.value.trim() : readText(control);
}

export const readValues = () => ({
  ...Object.fromEntries(controls.map((one) => [one.name, valueOf(one)])),
  "frequency.unit": listUnit.value,
});

export const blank = readValues();

export const readRequest = () => toRequest(readValues(), readElements(), readStages());

/** Only the length has a resonance to find. */
export const readTuning = (goal) =>
  tuneRequest(readValues(), goal, goal === "resonance" ? ["length"] : null);

/** Whether only a design can give this request its sizes. */
export const isUnsized = ({ antenna, tune }) =>
  !(antenna.wires || antenna.length || (tune && antenna.spacing));

/** Equal for two states of the form exactly when they ask the same question. */
export const signature = () => JSON.stringify({ ...readRequest(), label: null });

/** The form fires "replaced" once it holds the request. */
export function writeRequest(request) {
  writeElements(request.antenna?.elements ?? []);
  writeStages(stagesOf(request));
  writeValues(valuesFor(request));
  form.dispatchEvent(new Event("replaced"));
}

export function useFeed(stages, reference) {
  writeStages(stages);
  writeValues({ "feed.auto": false, reference_impedance: String(reference) });
}

function valuesFor(request) {
  const values = toValues(request);
  const typed = (value) => (typeof value === "boolean" ? value : String(value).trim());
  return Object.fromEntries(controls.map(({ name }) => [name, typed(values[name] ?? blank[name])]));
}

export function writeValues(values) {
  for (const [name, value] of Object.entries(values)) {
    const control = named.get(name);
    if (control.type === "checkbox") control.checked = value;
    else if (isList(control)) control.value = value;
    else writeText(control, value);
  }
  form.dispatchEvent(new Event("input"));
}

export function showFaults(faults, { focus = false } = {}) {
  const values = readValues();
  const find = (fault) =>
    elementControl(fault.field) ??
    stageControl(fault.field) ??
    named.get(controlName(fault, values));
  markFaults(form, byId("form-fault"), faults, find, focus);
}
