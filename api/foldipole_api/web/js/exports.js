// Takes an answer away: as a file, as a link or as code.

import { getFile, isSilent } from "./api.js";
import { chosenUnits } from "./building.js";
import { ascending, viewOf } from "./companions.js";
import { byId, el } from "./dom.js";
import { hertz, hertzRange } from "./format.js";
import { resultLink } from "./links.js";
import { asCurl, asPython } from "./snippets.js";

const TEXTS = {
  link: ({ result, point }) => new URL(resultLink(result, point.frequency_hz), location.href).href,
  curl: ({ request }) => asCurl(request),
  python: ({ request }) => asPython(request),
};

let offered = null;

export function offerExports(answer) {
  if (answer !== offered) {
    report("");
    byId("copied").hidden = true;
  }
  offered = answer;
  const kind = answer.result.antenna.wires ? "drawn" : "loop";
  for (const one of byId("take").querySelectorAll("[data-kind]"))
    one.hidden = one.dataset.kind !== kind;
  const band = answer.band && ascending(answer.band.points);
  const scopes = [
    band &&
      el("option", { value: "band" }, hertzRange(band[0].frequency_hz, band.at(-1).frequency_hz)),
    answer.spot !== answer.band &&
      el("option", { value: "spot" }, hertz(answer.point.frequency_hz)),
  ];
  byId("export-scope").replaceChildren(...scopes.filter(Boolean));
}

async function download({ format, deck }) {
  // The sheet is for the design frequency, and is not to carry the warnings of the band's edges.
  const result = offered[format === "html" ? "spot" : byId("export-scope").value];
  // Only a job's export carries its label.
  const [path, view] =
    offered.job && result === offered.result
      ? [`jobs/${offered.job.id}`, {}]
      : [`results/${result.id}`, viewOf(result)];
  const file =
    format === "json"
      ? await getFile(`results/${result.id}`, viewOf(result))
      : await getFile(`${path}/export`, { format, deck, ...view, ...chosenUnits() });
  const href = URL.createObjectURL(file);
  const name = `foldipole-${result.id.slice(0, 8)}${deck ? `-${deck}` : ""}.${format}`;
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  report(`Downloaded ${name}.`);
}

async function copy(text) {
  const box = byId("copied");
  Object.assign(box, {
    hidden: false,
    value: text,
    rows: Math.min(text.split("\n").length + 1, 14),
  });
  box.focus();
  box.select();
  box.scrollTop = 0;
  // navigator.clipboard is missing on plain http, where the older command still works.
  const written = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  report(written || document.execCommand("copy") ? "Copied." : "Copy the selected text.");
}

function report(text, style = "muted") {
  Object.assign(byId("take-report"), { textContent: text, className: style });
}

byId("take").onclick = async ({ target: { dataset } }) => {
  try {
    if (dataset.format) await download(dataset);
    if (dataset.copy) await copy(TEXTS[dataset.copy](offered));
  } catch (error) {
    if (!isSilent(error)) report(error.message, "fault");
  }
};
