// Files that are dropped or opened, and rows that are pasted. The service reads them all.

import { redraw } from "./answer.js";
import { create, isSilent, post } from "./api.js";
import { designLink } from "./design.js";
import { bullets, button, byId, el, show } from "./dom.js";
import { holdsWires } from "./drawn.js";
import { elementUnit, writeElements } from "./elements.js";
import { faultsOf } from "./faults.js";
import { form, writeRequest } from "./form.js";
import { counted } from "./format.js";
import { batchLink } from "./links.js";
import { measuring, setMeasurement, toBase64 } from "./measurement.js";
import { isSignedIn } from "./session.js";
import { faultText, inWords } from "./wording.js";

const OPTIONS = ["unit", "decimal", "encoding", "sheet"];

// The last file, as {name, content, pasted}, to read again with other options.
let last = null;
// The last that filled the form. A measurement may have been opened since.
let lastModel = null;
let reading = new AbortController();

export function startFiles() {
  byId("open-file").onclick = () => byId("file").click();
  byId("file").onchange = async ({ target }) => {
    await takeFiles([...target.files]);
    target.value = "";
  };
  form.addEventListener("replaced", forgetFile);
  measuring.addEventListener("removed", () => last?.isMeasurement && hideNotes());
  byId("reading").onchange = () => read(last);
  byId("as-drawn").onchange = () => (lastModel === last ? read : take)(lastModel);
  byId("element-rows").onpaste = (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n;]/.test(text.trim())) return;
    event.preventDefault();
    take({ name: "Pasted rows", content: text, pasted: true });
  };
  const highlight = (on) => (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", on);
  };
  addEventListener("dragover", highlight(true));
  addEventListener("dragleave", highlight(false));
  addEventListener("drop", highlight(false));
  addEventListener("drop", (event) => isSignedIn() && takeFiles([...event.dataTransfer.files]));
}

function forgetFile() {
  lastModel = null;
  byId("as-drawn").checked = false;
  byId("as-drawn-choice").hidden = true;
  hideNotes();
}

function hideNotes() {
  show(byId("file-report"));
  Object.assign(byId("reading"), { hidden: true, open: false });
}

async function takeFiles(files) {
  if (files.length && byId("design-view").hidden) location.hash = designLink();
  for (const file of files) {
    try {
      await take({ name: file.name, content: await file.arrayBuffer() });
    } catch {
      report("bad", file.name, "cannot be opened. It may be a folder.");
    }
  }
}

function take(file) {
  last = file;
  for (const name of OPTIONS) byId(`read-${name}`).value = "";
  return read(file);
}

async function read(file) {
  reading.abort();
  const { signal } = (reading = new AbortController());
  const query = Object.fromEntries(
    OPTIONS.map((name) => [name, byId(`read-${name}`).value.trim()]),
  );
  query.filename = file.pasted ? "" : file.name.slice(-200);
  query.as_drawn = byId("as-drawn").checked;
  try {
    const imported = await (file.pasted ? importRows : importFile)(file, query, signal);
    if (file.pasted && imported.kind !== "elements") {
      throw new Error("These are not elements. Give each one's position, length and diameter.");
    }
    report(
      "",
      file.name,
      await USES[imported.kind](imported, file),
      bullets(imported.notes.map(inWords)),
    );
    byId("reading").hidden =
      imported.kind === "measurement" ||
      (!imported.notes.length && !OPTIONS.some((name) => query[name]));
  } catch (error) {
    if (isSilent(error)) return;
    report("bad", file.name, "could not be read, so nothing has changed.", faultList(error));
    byId("reading").hidden = false;
    byId("reading").open = true;
  }
}

const importFile = (file, query, signal) => post("imports", { query, body: file.content, signal });

/** Rows that name no unit take the table's, as typed numbers do. */
async function importRows(rows, query, signal) {
  if (!query.unit) {
    const imported = await importFile(rows, query, signal).catch(() => null);
    const hasBare = (element) =>
      Object.values(element).some((size) => size && Number.isFinite(size));
    if (imported && !imported.elements?.some(hasBare)) return imported;
    query.unit = byId("read-unit").value = elementUnit();
  }
  return importFile(rows, query, signal);
}

// Each takes one kind of content into use, and says so.
const USES = {
  job({ request }, file) {
    const asDrawn = byId("as-drawn").checked;
    writeRequest(request);
    lastModel = file;
    byId("as-drawn").checked = asDrawn;
    byId("as-drawn-choice").hidden = /\.(json|csv|tsv|xlsx|ods)$/i.test(file.name);
    return "is now in the form.";
  },
  elements({ elements }) {
    if (holdsWires()) throw new Error("Elements need a folded dipole, not wires as drawn.");
    writeElements(elements);
    byId("elements").open = true;
    return `gave ${counted(elements.length, "element")}.`;
  },
  batch({ request, places }, file) {
    const size = request.jobs ? counted(request.jobs.length, "job") : "a grid of jobs";
    const label = request.label ?? file.name.slice(-200);
    return [
      `holds ${size}. `,
      request.jobs?.length === 1 && [
        button("Put it in the form", () => writeRequest(request.jobs[0])),
        " ",
      ],
      button("Submit the batch", () => submitBatch({ ...request, label }, places, file)),
    ];
  },
  async measurement(_, file) {
    file.isMeasurement = true;
    setMeasurement({ name: file.name, base64: toBase64(file.content) });
    await redraw();
    return "is a measurement. It is laid over the plots of each answer.";
  },
};

async function submitBatch(request, places, file) {
  report("", file.name, "is being submitted…");
  try {
    location.hash = batchLink(await create("batches", { json: request }));
    report("", file.name, "was submitted. It is under My jobs.");
  } catch (error) {
    report("bad", file.name, "was not submitted.", faultList(error, places));
  }
}

function faultList(error, places = []) {
  const placed = (field) =>
    field.replace(/^jobs\[(\d+)\]\.?/, (path, index) =>
      places[index] ? `${places[index]}, ` : path,
    );
  return bullets(
    faultsOf(error).map(({ field, message }) => faultText({ field: placed(field), message })),
  );
}

function report(tone, name, ...parts) {
  const node = byId("file-report");
  node.className = `notice ${tone}`;
  show(
    node,
    button("×", hideNotes, { class: "dismiss", "aria-label": "Dismiss" }),
    el("b", {}, name),
    " ",
    parts,
  );
  node.scrollIntoView({ block: "nearest" });
}
