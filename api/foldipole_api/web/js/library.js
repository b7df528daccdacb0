// The lab's library: finds designs, and lets their owners edit and delete them.

import { get, isSilent, remove } from "./api.js";
import { button, byId, el } from "./dom.js";
import { searchForm } from "./filters.js";
import * as format from "./format.js";
import { savedLink } from "./links.js";
import { PAGE_SIZE } from "./listing.js";
import { editDesign } from "./saving.js";

const library = searchForm(byId("library"), byId("designs"), (query, signal) => {
  // The days are the user's own, and the service's are in UTC.
  const [since, until] = [moment(query.since, "00:00"), moment(query.until, "23:59:59.999")];
  const isFiltered = Object.values(query).some(Boolean);
  return {
    columns: COLUMNS,
    load: (cursor) => get("library", { ...query, since, until, limit: PAGE_SIZE, cursor }, signal),
    empty: isFiltered ? "No design matches." : "None yet. Press Save under an answer to add one.",
  };
});

export const openLibrary = library.open;

// A day that is not one goes as typed, for the service to refuse with its reason.
const moment = (day, time) => day && (new Date(`${day}T${time}`).toJSON() ?? day);

const title = (design) => [
  el("a", { href: savedLink(design), "data-key": design.id, title: "Open a copy" }, design.name),
  " ",
  design.distance !== null && el("span", { class: "badge" }, format.nearness(design.distance)),
  design.note && el("p", { class: "note" }, design.note),
];

function answer({ headline, lowest_frequency_hz: low, highest_frequency_hz: high, measurement }) {
  const parts = [
    low === high ? format.hertz(low) : format.hertzRange(low, high),
    headline &&
      `VSWR ${format.vswr(headline.vswr)} on ${format.ohms(headline.reference_impedance_ohm)}`,
    headline?.gain_dbi != null && format.gain(headline.gain_dbi),
    headline?.warnings.length && format.counted(headline.warnings.length, "warning"),
  ];
  return [
    parts.filter(Boolean).join(" · "),
    " ",
    measurement && el("span", { class: "badge", title: measurement.filename }, "measured"),
  ];
}

function actions(design) {
  const erase = async ({ target }) => {
    if (!confirm(`Delete “${design.name}” from the lab's library? This cannot be undone.`)) return;
    try {
      await remove(`library/${design.id}`, { revision: design.revision });
    } catch (error) {
      if (isSilent(error)) return;
      if (error.status !== 404)
        return target.replaceWith(el("span", { class: "fault" }, error.message));
    }
    library.refresh();
  };
  const edit = button("Edit", () => editDesign(design, library.refresh), {
    "data-key": `edit-${design.id}`,
  });
  return design.editable && el("span", { class: "buttons" }, edit, button("Delete", erase));
}

const COLUMNS = [
  ["Design", "text name", title],
  ["Answer", "", answer],
  ["Antenna", "muted", ({ antenna }) => (antenna ? format.antennaSummary(antenna) : "to be tuned")],
  ["Owner", "text", (design) => design.owner],
  ["Saved", "number", (design) => format.moment(design.created_at)],
  ["", "", actions],
];
