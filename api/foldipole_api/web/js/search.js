// Searches the results that the whole lab shares. Each antenna is shown once, over its results.

import { get, isSilent } from "./api.js";
import { button, byId, el, rowsOf, table } from "./dom.js";
import { searchForm } from "./filters.js";
import * as format from "./format.js";
import { resultLink } from "./links.js";
import { addUnits } from "./units.js";

const [ANTENNAS_ON_A_PAGE, RESULTS_UNDER_EACH, MOST_RESULTS] = [15, 4, 200];

addUnits(byId("search"));

export const { open: openSearch } = searchForm(byId("search"), byId("found"), (query, signal) => ({
  load: (cursor) =>
    get(
      "antennas",
      { ...query, results: RESULTS_UNDER_EACH, limit: ANTENNAS_ON_A_PAGE, cursor },
      signal,
    ),
  render: (antennas) => grouped(antennas, query, signal),
  empty: "No stored result matches.",
}));

function grouped(antennas, query, signal) {
  const groupOf = (found, results = found.results) => {
    const showAll = async ({ target }) => {
      const all = { ...query, geometry_key: found.geometry_key, brief: true, limit: MOST_RESULTS };
      try {
        group.replaceWith(groupOf(found, (await get("results", all, signal)).items));
      } catch (error) {
        if (!isSilent(error)) target.replaceWith(el("span", { class: "fault" }, error.message));
      }
    };
    const hasMore = results === found.results && found.result_count > results.length;
    const heading = el(
      "th",
      { scope: "rowgroup", colspan: COLUMNS.length },
      el("a", { href: linkTo(results[0]) }, format.antennaSummary(found.antenna)),
      " ",
      query.near && el("span", { class: "badge" }, format.nearness(found.distance)),
      " ",
      hasMore && button(`Show all ${found.result_count} results`, showAll, { class: "link" }),
      el("p", { class: "muted" }, found.antenna.elements?.map(format.elementSummary).join(" · ")),
    );
    const group = el("tbody", {}, el("tr", {}, heading), rowsOf(COLUMNS, results));
    return group;
  };
  const frame = table(COLUMNS, [], "stacked grouped");
  frame.querySelector("tbody").replaceWith(...antennas.map((found) => groupOf(found)));
  return frame;
}

const linkTo = (result) => resultLink(result, result.points[0].frequency_hz);

const atPoint = (shown) => (result) => shown(result.points[0]);

function remarks({ point_count, points, warnings, outdated, tuning, currents, comparison }) {
  const parts = [
    point_count > 1 && `in a sweep of ${format.counted(point_count, "point")}`,
    tuning && "tuned",
    "gain_dbi" in points[0] && format.gain(points[0].gain_dbi),
    comparison && "methods compared",
    currents && "with currents",
    outdated && "outdated",
    warnings.length && format.counted(warnings.length, "warning"),
  ];
  return parts.filter(Boolean).join(", ");
}

const COLUMNS = [
  [
    "Frequency",
    "",
    (result) => el("a", { href: linkTo(result) }, format.hertz(result.points[0].frequency_hz)),
  ],
  ["Method", "", (result) => result.method],
  ["Input impedance", "number", atPoint((point) => format.impedance(point.z_in))],
  [
    "VSWR",
    "number",
    (result) => `${format.vswr(result.points[0].vswr)} on ${format.reference(result)}`,
  ],
  ["Remarks", "muted", remarks],
];
