// Controls that hold a quantity. A bare number takes the unit that is shown beside it, and any
// other text goes to the service as it was typed.
//
// A value that the page writes is shown with a builder's digits. The control keeps all of it in
// `data-exact` until it is edited, so that the form still asks the question that was answered.

import { el } from "./dom.js";
import { EXACT, digits, frequencyUnit, sizeDigits } from "./format.js";

const METRES = { mm: 1e-3, cm: 1e-2, m: 1, in: 0.0254, ft: 0.3048 };
const SIZES = { ...METRES, GHz: 1e9, MHz: 1e6, kHz: 1e3, Hz: 1, nH: 1e-9, µH: 1e-6, H: 1 };
Object.assign(SIZES, { pF: 1e-12, nF: 1e-9, F: 1 });
const SYMBOLS = { wl: "λ", deg: "°" };
const FREQUENCY_DIGITS = 10;

const metric = (size) => (Math.abs(size) < 1 ? "mm" : "m");
const LENGTHS = [...Object.keys(METRES), "wl"];

// The first choice is the usual one. `suited` is the unit in which to show an SI number.
const KINDS = {
  length: { choices: LENGTHS, si: "m", suited: metric },
  thickness: { choices: [...LENGTHS, "AWG", "SWG", "mm²"], si: "m", suited: metric },
  line: { choices: ["m", "cm", "mm", "in", "ft", "wl", "deg"], si: "m", suited: metric },
  frequency: { choices: ["MHz", "GHz", "kHz", "Hz"], si: "Hz", suited: (f) => frequencyUnit(f)[1] },
  inductance: { choices: ["nH", "µH", "H"], si: "H", suited: (l) => (l < 1e-6 ? "nH" : "µH") },
  capacitance: { choices: ["pF", "nF", "F"], si: "F", suited: () => "pF" },
};

/** Whether the text has no unit, as `2,5`, `37½` and `1 3/8` have none. */
export const isBare = (text) => /^(?=.*\p{N})[\p{N}\s.,/⁄+−–-]+(e[+-]?\d+)?$/iu.test(text);

export const withUnit = (text, unit) => (isBare(text) ? `${text} ${unit}` : text);

export function unitMenu(kind, usual = KINDS[kind].choices[0]) {
  const option = (value) => el("option", { value }, SYMBOLS[value] ?? value);
  const menu = el("select", { class: "unit" }, KINDS[kind].choices.map(option));
  menu.querySelector(`[value="${usual}"]`).defaultSelected = true;
  return menu;
}

/** Puts a menu beside each control that has `data-units`, and a sign beside any `data-sign`. */
export function addUnits(parent) {
  for (const input of parent.querySelectorAll("[data-units], [data-sign]")) {
    if (input.closest(".quantities")) continue;
    const { units, usual, sign } = input.dataset;
    const box = el("span", { class: "quantities quantity" });
    input.replaceWith(box);
    box.append(input, sign ? el("span", { class: "unit" }, sign) : unitMenu(units, usual));
    if (units) menuOf(input).ariaLabel = `Unit of ${labelOf(input).toLowerCase()}`;
  }
}

export const labelOf = (control) => control.ariaLabel ?? control.labels[0].textContent.trim();

/** A table's cells share one menu. */
export const menuOf = (input) => input.closest(".quantities")?.querySelector("select.unit");

/** A control's text as a request gives it. */
export function readText(control) {
  const text = control.value.trim();
  return (
    control.dataset.exact ?? (control.dataset.units ? withUnit(text, menuOf(control).value) : text)
  );
}

/** `text` is as a request gives it, so a bare number is in SI. */
export function writeText(control, text, { keepUnit = false } = {}) {
  control.value = text;
  delete control.dataset.exact;
  if (control.dataset.units) {
    const menu = menuOf(control);
    if (text) showQuantity(control, text, keepUnit);
    else if (!keepUnit) menu.value = menu.querySelector("[selected]").value;
  }
  showUnit(control);
}

/** A length in metres as text in the unit that the control is using. */
export function inUnitOf(input, length) {
  const text = input.value.trim();
  const own = /ft|feet|foot|['′’]/i.test(text) ? "ft" : /in|["″”]/i.test(text) ? "in" : null;
  const used = own ?? (text && partsOf(withUnit(text, menuOf(input).value), KINDS.length)?.unit);
  const isImperial = ["in", "ft"].includes(menuOf(input).value) && !text;
  const unit = isImperial ? menuOf(input).value : used in METRES ? used : metric(length);
  return `${digits(length / METRES[unit], EXACT)} ${unit}`;
}

/** The unit for a table of lengths like this one. */
export function tableUnit(text) {
  const { number, unit } = partsOf(text, KINDS.length) ?? { unit: "mm" };
  return unit === "m" && number < 4 ? "mm" : unit;
}

/** Hides the unit beside text that has its own. */
export function showUnit(control) {
  const text = control.value.trim();
  const box = control.closest(".quantity");
  box?.classList.toggle("own-unit", Boolean(text) && !isBare(text) && control.tagName === "INPUT");
  const menu = menuOf(control);
  if (box && menu && !box.contains(menu)) box.dataset.shown = menu.selectedOptions[0].text;
}

function showQuantity(input, text, keepUnit) {
  const [kind, menu] = [KINDS[input.dataset.units], menuOf(input)];
  input.dataset.exact = text;
  let { number, unit } = partsOf(text, kind) ?? {};
  if (!unit) return;
  const value = Number(number);
  if (Number.isFinite(value) && unit in SIZES) {
    const si = value * SIZES[unit];
    if (keepUnit && menu.value === "mm" && ["m", "cm"].includes(unit)) unit = "mm";
    else if (isBare(text)) unit = kind.suited(si);
    const shown = si / SIZES[unit];
    number = digits(shown, kind.si === "Hz" ? FREQUENCY_DIGITS : sizeDigits(shown, si));
  } else if (Number.isFinite(value) && unit === "wl") number = digits(value, sizeDigits(value, 0));
  if (!keepUnit) menu.value = unit;
  input.value = menu.value === unit ? number : `${number} ${unit}`;
}

/** The bare number and the unit of text that is no more than those. */
function partsOf(text, { choices, si }) {
  if (isBare(text)) return { number: text, unit: si };
  for (const unit of choices) {
    const number = text.slice(0, -unit.length).trim();
    if (text.endsWith(unit) && isBare(number)) return { number, unit };
  }
  return null;
}

// In the capture phase, so that every other listener reads the edit.
addEventListener(
  "input",
  ({ target }) => {
    const isMenu = target.matches("select.unit");
    const edited = isMenu
      ? target.closest(".quantities").querySelectorAll("[data-units]")
      : [target];
    for (const control of edited) {
      delete control.dataset.exact;
      if (control.matches("[data-units], [data-sign]")) showUnit(control);
    }
  },
  true,
);
