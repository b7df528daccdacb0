// A job request to the form's values and back. Values are keyed by the names of the controls.
// Quantities stay as a request gives them: units.js shows them, and only the service reads them.

import { FIELDS } from "./fields.js";
import { EXACT, hertz, metalName } from "./format.js";
import { withUnit } from "./units.js";

const asMetal = (value) =>
  typeof value === "number" ? (metalName(value) ?? `${value.toExponential()} S/m`) : value;
const asChoice = (value) => value.trim().toLowerCase().replace(/[- ]/g, "_");
const asListed = (value) =>
  typeof value === "number" ? hertz(value, EXACT) : withUnit(value.trim(), "Hz");

const BY_QUANTITY = { choice: asChoice, conductivity: asMetal, switch: Boolean };
const shownAs = ({ quantity }) => BY_QUANTITY[quantity] ?? String;
const fieldsOf = (quantity) => FIELDS.filter((field) => field.quantity === quantity);

// The controls whose name is their path in a request, and how each shows a value.
const PLAIN = {
  ...Object.fromEntries(FIELDS.map((field) => [field.name, shownAs(field)])),
  reference_impedance: String,
  lengthen_elements: Boolean,
  method: asChoice,
  "solver.segments": String,
  "solver.element_segments": String,
  "solver.sweep": asChoice,
  gain: Boolean,
  pattern: Boolean,
  currents: Boolean,
  compare: Boolean,
  label: (text) => text.replace(/[\r\n]+/g, " "),
};
const DEFAULTS = {
  ...Object.fromEntries(fieldsOf("choice").map((field) => [field.name, field.default])),
  "solver.sweep": "adaptive",
};
const COUNTS = [
  ...fieldsOf("count").map(({ name }) => name),
  "solver.segments",
  "solver.element_segments",
];

export function toRequest(values, elements, stages) {
  const request = { antenna: values.drawn ? JSON.parse(values.drawn) : {} };
  const put = (path, value) => value && value !== DEFAULTS[path] && setPath(request, path, value);
  for (const path of Object.keys(PLAIN)) {
    put(path, COUNTS.includes(path) ? whole(values[path]) : values[path]);
  }
  put(`antenna.${values["antenna.measure"]}`, values["antenna.thickness"]);
  put(`antenna.other_${values["antenna.other_measure"]}`, values["antenna.other_thickness"]);
  put("antenna.elements", elements.length && elements.map(elementRequest));
  put("antenna.ground", groundRequest(values));
  put("feed", values["feed.auto"] ? "auto" : stages.length && stages);
  put("frequency", frequencyRequest(values));
  put("design_frequency", values.band === "auto" ? values.design_frequency : values.frequency);
  put("tune", values["tune.goal"] && tuneRequest(values, values["tune.goal"]));
  return request;
}

/** Controls that the request says nothing of are left out, or are undefined. */
export function toValues(request) {
  const antenna = request.antenna ?? {};
  const values = {};
  for (const [path, shown] of Object.entries(PLAIN)) {
    const value = path.split(".").reduce((parent, name) => parent?.[name], request);
    if (typeof value === "number" && path.endsWith("radius")) {
      values[path.replace(/radius$/, "diameter")] = shown(2 * value);
    } else if (value != null) values[path] = shown(value);
  }
  return {
    ...values,
    // Wires as drawn are not edited, so one hidden control holds all of them but their ground.
    drawn: antenna.wires && JSON.stringify({ ...antenna, ground: undefined }),
    ...prefixed("antenna.", wireValues(antenna.diameter, antenna.radius, antenna.width)),
    ...prefixed("antenna.other_", wireValues(antenna.other_diameter, antenna.other_radius)),
    ...prefixed("antenna.ground.", groundValues(antenna.ground)),
    "feed.auto": typeof request.feed === "string",
    ...frequencyValues(request),
    ...prefixed("tune.", tuneValues(request.tune)),
  };
}

export const elementValues = ({ position, length, diameter, radius, width }) => ({
  position,
  length,
  ...(width ? { measure: "width", thickness: width } : wireValues(diameter, radius)),
});

export const stagesOf = ({ feed }) => (Array.isArray(feed) ? feed : []);

export function stageValues(stage) {
  const values = Object.entries(stage).filter(([, value]) => value != null);
  const texts = values.map(([name, value]) => [name, String(value).trim()]);
  return { ...Object.fromEntries(texts), type: asChoice(stage.type) };
}

/** The name of the control that holds a request's field. */
export function controlName({ field, message = "" }, values) {
  if (field === "antenna" && /diameter/.test(message)) return "antenna.thickness";
  if (field === "design_frequency" && values.band !== "auto") return "frequency";
  if (field === "frequency" && values.band === "range") return "frequency.start";
  if (/^frequency(\[|$)/.test(field) && values.band === "list") return "frequency.list";
  return field
    .replace(/^(antenna\.(other_)?)(diameter|radius)$/, "$1thickness")
    .replace(/^antenna\.ground$/, "antenna.ground.type")
    .replace(/^(tune\.bounds\.other)_(diameter|radius)/, "$1")
    .replace(/^tune\.bounds\.\w+$/, "$&.min")
    .replace(/^tune(\.vary|\.bounds)?$/, "tune.goal")
    .replace(/^feed$/, "feed.auto");
}

const elementRequest = ({ position, length, measure, thickness }) =>
  given({ position, length, [measure]: thickness });

function wireValues(diameter, radius, width) {
  // A result gives a strip with the radius of the tube that stands for it.
  if (width && typeof radius === "number") return {};
  if (typeof radius === "string") return { measure: "radius", thickness: radius };
  return { measure: "diameter", thickness: radius ? 2 * radius : diameter };
}

function groundRequest(values) {
  const field = (name) => values[`antenna.ground.${name}`];
  if (!field("type")) return null;
  const constants = { permittivity: field("permittivity"), conductivity: field("conductivity") };
  const soil = field("type") === "custom" ? constants : { type: field("type") };
  return given({ height: field("height"), ...soil, polarization: field("polarization") });
}

const groundValues = (ground) =>
  ground && {
    ...ground,
    type: asChoice(ground.type ?? "custom"),
    polarization: asChoice(ground.polarization ?? "horizontal"),
  };

function frequencyRequest(values) {
  if (values.band === "auto") return values.frequency;
  if (values.band === "list") {
    // A comma between digits may be a decimal one, so it is the service's to read.
    return values["frequency.list"]
      .split(/[\n\t;]|,(?!\d)|(?<!\d),/)
      .map((text) => text.trim())
      .filter(Boolean)
      .map((text) => withUnit(text, values["frequency.unit"]));
  }
  const points = whole(values["frequency.points"]);
  return given({ start: values["frequency.start"], stop: values["frequency.stop"], points });
}

function frequencyValues({ frequency, design_frequency: design }) {
  if (Array.isArray(frequency))
    return {
      band: "list",
      frequency: design,
      "frequency.list": frequency.map(asListed).join("\n"),
    };
  if (frequency?.start)
    return { band: "range", frequency: design, ...prefixed("frequency.", frequency) };
  return { band: "auto", frequency, design_frequency: design };
}

/** `rows` are the dimensions to vary, if not those that are ticked. */
export function tuneRequest(values, goal, rows) {
  const tune = { goal, vary: [] };
  const ticked = ["length", "spacing", "other"].filter((row) => values[`tune.vary.${row}`]);
  for (const row of rows ?? ticked) {
    const name = row === "other" ? `other_${values["tune.measure"]}` : row;
    const [min, max] = ["min", "max"].map((end) => values[`tune.bounds.${row}.${end}`]);
    tune.vary.push(name);
    if (min || max) setPath(tune, `bounds.${name}`, given({ min, max }));
  }
  return tune;
}

function tuneValues(tune) {
  if (!tune) return null;
  const rowOf = (name) => asChoice(name).split("_")[0];
  const values = { goal: asChoice(tune.goal ?? "resonance"), "vary.length": false };
  for (const name of tune.vary ?? ["length"]) values[`vary.${rowOf(name)}`] = true;
  for (const [name, { min, max }] of Object.entries(tune.bounds ?? {})) {
    Object.assign(values, prefixed(`bounds.${rowOf(name)}.`, { min, max }));
    if (name === "other_radius") values.measure = "radius";
  }
  return values;
}

// Anything else goes as typed, for the service to refuse with its reason.
const whole = (text) => (/^[1-9]\d{0,8}$/.test(text) ? Number(text) : text);

const given = (fields) => Object.fromEntries(Object.entries(fields).filter(([, value]) => value));

const prefixed = (prefix, fields) =>
  Object.fromEntries(Object.entries(fields ?? {}).map(([name, value]) => [prefix + name, value]));

function setPath(target, path, value) {
  const names = path.split(".");
  const last = names.pop();
  names.reduce((parent, name) => (parent[name] ??= {}), target)[last] = value;
}
