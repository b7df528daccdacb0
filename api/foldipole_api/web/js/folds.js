// Arranges the form round what it holds: which parts show, what each fold says, and the button.

import { byId } from "./dom.js";
import { readElements } from "./elements.js";
import { readStages } from "./feed.js";
import { blank, form, isUnsized, readRequest, readValues } from "./form.js";
import { isBare } from "./units.js";

const typedIn = (id) => {
  const text = byId(id).value.trim();
  const unit = byId(id).parentElement.querySelector(".unit");
  return isBare(text) ? `${text} ${unit.selectedOptions?.[0].text ?? unit.textContent}` : text;
};

// What is folded away still changes the answer, so each fold says what it holds.
const BADGES = {
  sizes: (values) =>
    !byId("sizes").open && (values["antenna.length"] ? typedIn("length") : "Design chooses"),
  settings: (values) =>
    [values.band !== "auto" && "sweep", typedIn("reference"), values.method]
      .filter(Boolean)
      .join(" · "),
  feed: (values) => (values["feed.auto"] ? "auto" : readStages().length),
  elements: () => readElements().length,
  surroundings: (values) => values["antenna.ground.type"] && (typedIn("height") || "set"),
  advanced(values) {
    const controls = [...byId("advanced").querySelectorAll("[name]")];
    const isSet = (one) =>
      !one.closest("[data-when][hidden]") && values[one.name] !== blank[one.name];
    const count = controls.filter(isSet).length;
    return count && `${count} set`;
  },
};

export function startFolds() {
  form.addEventListener("input", arrange);
  form.addEventListener("replaced", openFolds);
  byId("sizes").ontoggle = arrange;
}

function openFolds() {
  const { antenna, feed } = readRequest();
  const isOpen = {
    sizes: antenna.length || antenna.spacing,
    settings: readValues().band !== "auto",
    feed: Array.isArray(feed),
    elements: antenna.elements,
    surroundings: antenna.ground,
  };
  for (const [id, open] of Object.entries(isOpen)) byId(id).open = Boolean(open);
}

/** A condition on a control is `name`, `!name` or `name=value`. */
function holds(condition, values) {
  if (condition.startsWith("!")) return !holds(condition.slice(1), values);
  const [name, wanted] = condition.split("=");
  return wanted ? values[name] === wanted : Boolean(values[name]);
}

function arrange() {
  const values = readValues();
  for (const part of form.querySelectorAll("[data-when]"))
    part.hidden = !holds(part.dataset.when, values);
  for (const [id, badge] of Object.entries(BADGES))
    byId(id).querySelector(".badge").textContent = badge(values) || "";
  const designs = isUnsized(readRequest());
  byId("go").textContent = designs ? "Design" : "Compute";
  byId("spacing").placeholder = designs ? "Design chooses" : "wire to wire";
  byId("reference").placeholder = designs || readRequest().feed ? "50" : "300";
}
