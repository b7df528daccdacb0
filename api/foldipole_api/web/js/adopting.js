// Writes what a design or a tune found into the form, so that it holds the antenna answered.

import { byId } from "./dom.js";
import { writeStages } from "./feed.js";
import { blank, form, isUnsized, named, readRequest, readValues, writeValues } from "./form.js";
import { EXACT, digits } from "./format.js";
import { inUnitOf } from "./units.js";

// A design starts from these. Once one changes, what it chose is no longer of use.
const STARTING_POINTS = /^(frequency|antenna\.(thickness|measure|width|twin_lead))$/;
const BAND = /^frequency\./;

const chosen = () => named.get("chosen").value.split(" ").filter(Boolean);
const markChosen = (names) => writeValues({ chosen: names.join(" ") });

export function startAdopting() {
  form.addEventListener("input", followEdit, true);
  byId("keep-sizes").onclick = () => markChosen([]);
}

/** The form must still hold the question that made `job`. */
export function adopt({ request, result }) {
  if (isUnsized(readRequest())) adoptDesign(request, result);
  if (result.tuning) adoptSizes(request, result);
}

function adoptDesign(request, result) {
  const [before, values] = [readRequest(), readValues()];
  const sizes = ["spacing", "ends"].filter(
    (name) => request.antenna[name] && !before.antenna[name],
  );
  if (!before.feed) writeStages(result.feed ?? []);
  writeValues({
    ...Object.fromEntries(sizes.map((name) => [`antenna.${name}`, request.antenna[name]])),
    method: request.method,
    reference_impedance: String(request.reference_impedance),
  });
  const names = ["length", ...sizes].map((name) => `antenna.${name}`);
  markChosen([...names, before.feed ? "" : "feed", values.band === "auto" ? "" : "band"]);
  byId("sizes").open = byId("build").open = true;
}

function adoptSizes(request, { antenna, build }) {
  const values = readValues();
  const varied = (request.tune.vary ?? ["length"]).map((name) => name.trim().toLowerCase());
  const variesWire = varied.some((name) => name.startsWith("other"));
  const isOutside = values["antenna.dimensions"] === "outside";
  const sizes = {};
  for (const name of ["length", "spacing"]) {
    // A thicker wire moves the outside, though the centres stay.
    if (varied.includes(name) || (isOutside && variesWire))
      sizes[`antenna.${name}`] = isOutside ? build[`outside_${name}_m`] : antenna[name];
  }
  if (variesWire) {
    const radius = antenna.other_radius ?? antenna.radius;
    sizes["antenna.other_thickness"] =
      values["antenna.other_measure"] === "radius" ? radius : 2 * radius;
  }
  // Without any frequency, the service takes wavelengths only, and each is a metre.
  const text = (name, size) =>
    request.frequency || request.design_frequency
      ? inUnitOf(named.get(name), size)
      : `${digits(size, EXACT)} wl`;
  const texts = Object.entries(sizes).map(([name, size]) => [name, text(name, size)]);
  writeValues({ ...Object.fromEntries(texts), "tune.goal": "" });
  byId("sizes").open = true;
}

function followEdit({ target }) {
  const names = chosen();
  if (!names.length || target === form) return;
  if (target.closest("#feed")) return markChosen(names.filter((name) => name !== "feed"));
  const { name = "" } = target.closest(".quantity")?.querySelector("[name]") ?? target;
  if (names.includes(name)) markChosen([]);
  else if (STARTING_POINTS.test(name) || (names.includes("band") && BAND.test(name)))
    release(names);
}

function release(names) {
  markChosen([]);
  if (names.includes("feed")) writeStages([]);
  const sizes = names.filter((name) => name.startsWith("antenna."));
  writeValues(Object.fromEntries(sizes.map((name) => [name, blank[name]])));
}
