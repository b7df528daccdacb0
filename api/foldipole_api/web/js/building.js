// What a builder needs of an answer: feeds that would match it, and the build sheet.

import { get } from "./api.js";
import { viewOf } from "./companions.js";
import { button, byId, el, show, table } from "./dom.js";
import { useFeed } from "./form.js";
import * as format from "./format.js";
import { inWords } from "./wording.js";

/** As part of a query. */
export const chosenUnits = () => ({ imperial: byId("units").value });

export function showSuggestions(result) {
  const use = (feed) => {
    useFeed(feed, format.referenceText(result));
    byId("feed").open = true;
    byId("design").requestSubmit();
  };
  const columns = [
    [`Feeds that match ${format.reference(result)}`, "text", (one) => one.description],
    ["VSWR", "number", (one) => format.vswr(one.vswr)],
    ["", "", (one) => button("Use", () => use(one.feed), { title: "In place of the form's feed" })],
  ];
  const suggestions = result.suggested_feeds;
  show(byId("suggestions"), suggestions.length > 0 && table(columns, suggestions));
}

/** The sheet is fetched only while its fold is open. */
export async function showSheet(result, signal) {
  byId("build").hidden = !result.build;
  if (!result.build || !byId("build").open) return show(byId("build-sheet"));
  const query = { ...viewOf(result), ...chosenUnits() };
  const { sections, drawing } = await get(`results/${result.id}/sheet`, query, signal);
  const src = `data:image/svg+xml,${encodeURIComponent(drawing)}`;
  show(
    byId("build-sheet"),
    el("img", { src, alt: "The dimensioned antenna" }),
    el("div", {}, sections.map(section)),
  );
}

function section({ title, header, rows }) {
  const row = (tag) => (cells) =>
    el(
      "tr",
      {},
      cells.map((text) => el(tag, {}, inWords(text))),
    );
  const body = el("tbody", {}, header.length > 0 && row("th")(header), rows.map(row("td")));
  return el("section", {}, el("h3", {}, title), el("table", {}, body));
}
