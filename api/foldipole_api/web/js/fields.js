// The antenna's fields, as the service declares them. Each that the page's markup does not place
// gets a control under Advanced: in the loop's group, or in one for its part.

import { byId, declared, el } from "./dom.js";
import { capitalised } from "./format.js";
import { addUnits } from "./units.js";

// These have controls that depend on one another, which request.js reads and fills itself.
const COMPOUND = /^antenna\.(ground\.|(other_)?(diameter|radius)$)/;

const UNITS = {
  length: { "data-units": "length" },
  diameter: { "data-units": "thickness" },
  radius: { "data-units": "thickness" },
  inductance: { "data-units": "inductance", "data-usual": "µH" },
  capacitance: { "data-units": "capacitance" },
  resistance: { "data-sign": "Ω" },
  angle: { "data-sign": "°" },
  count: { inputmode: "numeric" },
};

export const DECLARED = declared("antenna-fields").map((field) => ({
  ...field,
  name: ["antenna", ...field.path].join("."),
}));

export const FIELDS = DECLARED.filter(({ name }) => !COMPOUND.test(name));

for (const field of FIELDS) {
  if (!document.querySelector(`[name="${field.name}"]`)) groupFor(field).append(rowFor(field));
}
addUnits(byId("design"));

function groupFor({ path }) {
  if (path.length === 1) return byId("loop-fields");
  const [part] = path;
  if (!byId(`${part}-fields`)) {
    const legend = el("legend", {}, capitalised(part));
    const group = el("fieldset", { id: `${part}-fields`, "data-when": "!drawn" }, legend);
    byId("loop-fields").after(group);
  }
  return byId(`${part}-fields`);
}

function rowFor(field) {
  const id = field.path.join("-").replaceAll("_", "-");
  const isRadius = field.quantity === "radius";
  const label = isRadius ? field.label.replace(/(d)iameter/i, "radius") : field.label;
  const control = controlFor(field, {
    id,
    name: field.name,
    title: field.help.replaceAll("`", "").replaceAll("_", " "),
  });
  if (field.path.length > 1)
    control.ariaLabel = capitalised(`${field.path[0]} ${label.toLowerCase()}`);
  // People type diameters. A radius shows only when a file has given one.
  const shown = isRadius ? { "data-when": field.name } : {};
  return el("div", { class: "field", ...shown }, el("label", { for: id }, label), control);
}

function controlFor({ quantity, choices, default: usual, help }, attributes) {
  if (quantity === "switch") return el("input", { ...attributes, type: "checkbox" });
  if (quantity === "choice") {
    const option = (value) => el("option", { value }, value.replaceAll("_", " "));
    return el("select", attributes, (usual ? choices : ["", ...choices]).map(option));
  }
  const hint =
    help[0].toLowerCase() +
    help
      .slice(1)
      .split(/[,:;.]/)[0]
      .replaceAll("`", "");
  return el("input", { ...attributes, ...UNITS[quantity], placeholder: usual ?? hint });
}
