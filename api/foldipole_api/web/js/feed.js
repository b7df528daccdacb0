// The feed's stages, each with the controls that its type takes.

import { button, byId, declared, el } from "./dom.js";
import { stageValues } from "./request.js";
import { addUnits, menuOf, readText, writeText } from "./units.js";

const { stages: FIELDS_OF, cables } = declared("feed-fields");
const TYPES = {
  coax_balun: "half-wave coax balun",
  transformer: "transformer",
  line: "line",
  series: "parts in series",
  shunt: "parts in shunt",
  stub: "hairpin: a shorted stub",
};
const CONTROLS = {
  ratio: ["Ratio", "4 for 4:1"],
  length: ["Length", "as cut, or 90 deg", { "data-units": "line" }],
  cable: ["Cable", "such as RG-58", { list: "cables" }],
  impedance: ["or impedance", "of a lossless line", { "data-sign": "Ω" }],
  velocity_factor: ["Velocity factor", "the cable's own"],
  resistance: ["Resistance", "none", { "data-sign": "Ω" }],
  inductance: ["Inductance", "none", { "data-units": "inductance" }],
  capacitance: ["Capacitance", "none", { "data-units": "capacitance" }],
};

const list = byId("feed-stages");
const control = (stage, name) => stage.querySelector(`[data-stage="${name}"]`);

export const readStages = () =>
  [...list.children].map((stage) => {
    const type = control(stage, "type").value;
    const values = FIELDS_OF[type].map((name) => [name, readText(control(stage, name))]);
    return { type, ...Object.fromEntries(values.filter(([, value]) => value)) };
  });

export function writeStages(stages) {
  list.replaceChildren();
  stages.map(stageValues).forEach(addStage);
  announce();
}

/** The control for a field such as `feed[1].length`, if it is one of a stage's. */
export function stageControl(field) {
  const [, index, name] = field.match(/^feed\[(\d+)\]\.?(\w*)/) ?? [];
  const stage = list.children[index];
  return stage && (control(stage, name) ?? control(stage, "type"));
}

function addStage(values) {
  const options = Object.keys(FIELDS_OF).map((type) => el("option", { value: type }, TYPES[type]));
  const type = el("select", { "data-stage": "type" }, options);
  type.value = values.type;
  const remove = button("Remove", () => removeStage(stage), { "data-stage": "removal" });
  const rows = Object.entries(CONTROLS).map(([name, [label, placeholder, more]]) => {
    const input = el("input", { "data-stage": name, "aria-label": label, placeholder, ...more });
    return el("label", { class: "field" }, label, input);
  });
  const stage = el("div", { class: "stage" }, el("div", { class: "field" }, type, remove), rows);
  addUnits(list.appendChild(stage));
  for (const name in CONTROLS) writeText(control(stage, name), values[name] ?? "");
  // A feeder is metres long, but a balun or a hairpin is cut to the millimetre.
  type.oninput = () => {
    const length = control(stage, "length");
    if (!length.value) menuOf(length).value = type.value === "line" ? "m" : "mm";
  };
  type.oninput();
  return stage;
}

function removeStage(stage) {
  stage.remove();
  byId("add-stage").focus();
  announce();
}

const announce = () => list.dispatchEvent(new Event("input", { bubbles: true }));

list.addEventListener("input", () => {
  [...list.children].forEach((stage, index) => {
    const type = control(stage, "type").value;
    for (const one of stage.querySelectorAll("[data-stage]")) {
      const name = one.dataset.stage;
      one.setAttribute("aria-label", `Stage ${index + 1} ${name.replace("_", " ")}`);
      if (name in CONTROLS) one.closest(".field").hidden = !FIELDS_OF[type].includes(name);
    }
    control(stage, "length").placeholder =
      type === "coax_balun" ? "half a wave" : CONTROLS.length[1];
  });
});

byId("cables").append(...cables.map((name) => el("option", {}, name)));
byId("add-stage").onclick = () => {
  const first = { type: "coax_balun", cable: "RG-58" };
  const stage = addStage(list.children.length ? { type: "line" } : first);
  announce();
  control(stage, "type").focus();
};
