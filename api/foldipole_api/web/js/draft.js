// The form exactly as it stands, half-typed text included, to be put back after a reload.

import { countRows, writeElements } from "./elements.js";
import { readStages, writeStages } from "./feed.js";
import { form } from "./form.js";
import { menuOf, showUnit } from "./units.js";

const controls = () => [...form.querySelectorAll("#preset, [name], [data-cell], [data-stage]")];
const keyOf = (control) => control.name || control.ariaLabel;

export function readDraft() {
  const stateOf = (control) => ({
    value: control.value,
    checked: control.checked,
    exact: control.dataset.exact,
    unit: control.dataset.units && menuOf(control).value,
  });
  return {
    rows: countRows(),
    stages: readStages().map(({ type }) => ({ type })),
    open: [...form.querySelectorAll(":scope > details[open]")].map(({ id }) => id),
    controls: Object.fromEntries(controls().map((control) => [keyOf(control), stateOf(control)])),
  };
}

export function writeDraft({ rows, stages, open, controls: states }) {
  writeElements(Array(rows).fill({}));
  writeStages(stages);
  for (const control of controls().filter((one) => keyOf(one) in states)) {
    const { value, checked, exact, unit } = states[keyOf(control)];
    Object.assign(control, { value, checked });
    if (exact) control.dataset.exact = exact;
    else delete control.dataset.exact;
    if (unit) menuOf(control).value = unit;
    showUnit(control);
  }
  for (const fold of form.querySelectorAll(":scope > details")) fold.open = open.includes(fold.id);
  form.dispatchEvent(new Event("input"));
  form.querySelector("#preset").value = states.Preset.value;
}
