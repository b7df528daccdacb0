// A form that searches by geometry, as both the results and the library have.

import { isSilent, post } from "./api.js";
import { el } from "./dom.js";
import { faultsOf, markFaults } from "./faults.js";
import { isUnsized, readRequest } from "./form.js";
import { capitalised } from "./format.js";
import { listing } from "./listing.js";
import { readText, showUnit, unitMenu, writeText } from "./units.js";

const AXES = { length: "length", spacing: "length", diameter: "thickness", frequency: "frequency" };

/**
 * `listFor(query, signal)` gives the options of the listing that is put into `section`.
 * Returns `open(signal)`, which searches, and `refresh()`, which loads the same page again.
 */
export function searchForm(form, section, listFor) {
  let [visit, refresh] = [null, null];
  const control = (name) => form.querySelector(`[name="${CSS.escape(name)}"]`);
  const find = ({ field }) => control(field.replace("radius", "diameter").replace("design_", ""));
  const showFaults = (faults) =>
    markFaults(form, form.querySelector("[role=alert]"), faults, find, true);

  function search() {
    const names = [...new FormData(form).keys()];
    const query = Object.fromEntries(names.map((name) => [name, readText(control(name))]));
    query.near = Boolean(query.near) && Object.keys(AXES).some((name) => query[name]);
    showFaults([]);
    const onError = (error) => showFaults(faultsOf(error));
    refresh = listing(section, { ...listFor(query, visit), onError });
    refresh();
  }

  async function searchNearDesign() {
    try {
      const texts = await designTexts(visit);
      form.reset();
      const inputs = [...form.querySelectorAll(".quantity input")];
      for (const input of inputs) writeText(input, "");
      for (const input of inputs)
        if (texts[input.name]) writeText(input, String(texts[input.name]));
      inputs.forEach(showUnit);
      form.querySelector("details")?.setAttribute("open", "");
      search();
    } catch (error) {
      if (!isSilent(error))
        showFaults([{ message: `The design has a fault. ${error.message}`, field: "" }]);
    }
  }

  form.querySelector(".geometry").prepend(...Object.entries(AXES).map(axisRow));
  form.querySelector("[data-near-design]").onclick = searchNearDesign;
  form.onsubmit = (event) => {
    event.preventDefault();
    search();
  };
  return {
    open(signal) {
      visit = signal;
      search();
    },
    refresh: () => refresh(),
  };
}

function axisRow([axis, units]) {
  const label = capitalised(axis);
  const input = (name, text, placeholder) =>
    el(
      "span",
      { class: "quantity" },
      el("input", { name, "aria-label": text, "data-units": units, placeholder }),
    );
  const menu = unitMenu(units);
  menu.ariaLabel = `Unit of ${axis}`;
  return el(
    "div",
    { class: "field axis quantities" },
    el("span", {}, label),
    input(axis, label, "any"),
    input(`${axis}_min`, `${label} from`, "from"),
    input(`${axis}_max`, `${label} to`, "to"),
    menu,
  );
}

/** The sizes in the design's form, in SI. */
async function designTexts(signal) {
  const typed = readRequest();
  const json = isUnsized(typed) ? await post("designs", { json: typed, signal }) : typed;
  const { antenna, lowest_frequency_hz, highest_frequency_hz } = await post("checks", {
    json,
    signal,
  });
  return {
    length: typed.antenna.length && antenna.length,
    spacing: antenna.spacing,
    diameter: 2 * antenna.radius,
    frequency: (lowest_frequency_hz + highest_frequency_hz) / 2,
    reference_impedance: typed.reference_impedance,
  };
}
