// The table of a Yagi's parasitic elements. Empty rows are passed over.

import { button, byId, el } from "./dom.js";
import { elementValues } from "./request.js";
import { readText, tableUnit, unitMenu, writeText } from "./units.js";

const body = byId("element-rows");
const menu = byId("element-unit").appendChild(unitMenu("length"));
const cell = (row, name) => row.querySelector(`[data-cell="${name}"]`);
const allRows = () => [...body.querySelectorAll("tr:not([data-fault])")];
const filledRows = () =>
  allRows().filter((row) => [...row.querySelectorAll("input")].some((input) => input.value.trim()));

export function readElements() {
  const names = ["position", "length", "measure", "thickness"];
  return filledRows().map((row) =>
    Object.fromEntries(names.map((name) => [name, readText(cell(row, name))])),
  );
}

/** The unit of the table's bare numbers. */
export const elementUnit = () => menu.value;

export const countRows = () => allRows().length;

export function writeElements(elements) {
  body.replaceChildren();
  menu.value = tableUnit(String(elements[0]?.length ?? ""));
  (elements.length ? elements : [{}]).forEach(addRow);
  announce();
}

/** The control for a field such as `antenna.elements[2].length`, if it is one of the table's. */
export function elementControl(field) {
  const [, index, name] = field.match(/^antenna\.elements\[(\d+)\]\.?(\w*)/) ?? [];
  const row = filledRows()[index];
  return row && (cell(row, name) ?? cell(row, "thickness"));
}

function addRow(element) {
  const values = elementValues(element);
  const input = (name) =>
    el("span", { class: "quantity" }, el("input", { "data-cell": name, "data-units": "length" }));
  const options = [
    el("option", { value: "diameter" }, "⌀"),
    el("option", { value: "radius" }, "r"),
    el("option", { value: "width", title: "The width of a flat strip" }, "w"),
  ];
  const measure = el("select", { "data-cell": "measure" }, options);
  measure.value = values.measure;
  const remove = button("×", () => removeRow(row), { "data-cell": "removal", title: "Remove" });
  const controls = [input("position"), input("length"), input("thickness"), measure, remove];
  const row = el(
    "tr",
    {},
    controls.map((control) => el("td", {}, control)),
  );
  body.append(row);
  for (const name of ["position", "length", "thickness"])
    writeText(cell(row, name), String(values[name] ?? "").trim(), { keepUnit: true });
  return row;
}

function removeRow(row) {
  row.remove();
  byId("add-element").focus();
  announce();
}

function announce() {
  allRows().forEach((row, index) => {
    for (const control of row.querySelectorAll("[data-cell]")) {
      control.setAttribute("aria-label", `Element ${index + 1} ${control.dataset.cell}`);
    }
  });
  body.dispatchEvent(new Event("input", { bubbles: true }));
}

byId("add-element").onclick = () => {
  const row = addRow({});
  announce();
  cell(row, "position").focus();
};
