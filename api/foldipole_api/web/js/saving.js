// The dialog that saves an answer's design to the library, or edits one that is there.

import { shownAnswer } from "./answer.js";
import { change, get, isSilent, post } from "./api.js";
import { originalDesign } from "./copies.js";
import { byId, el, show } from "./dom.js";
import { faultsOf, markFaults } from "./faults.js";
import { antennaSummary, feedSummary } from "./format.js";
import { currentMeasurement, toBase64 } from "./measurement.js";
import { submit } from "./solving.js";

const [dialog, form] = [byId("saving"), byId("saving-form")];
const control = (name) => form.querySelector(`[name="${CSS.escape(name)}"]`);
const showFaults = (faults) =>
  markFaults(form, byId("saving-fault"), faults, ({ field }) => control(field.split(".")[0]), true);

export function startSaving() {
  byId("save").onclick = () => saveAnswer(shownAnswer());
  byId("saving-cancel").onclick = () => dialog.close();
  form.oninput = () => (byId("saving-replace").hidden = true);
}

function saveAnswer({ request, result, job, typed }) {
  const measured = currentMeasurement();
  const content = typed || !job ? { request: typed ?? request } : { job_id: job.id };
  const summary = [
    antennaSummary(result.antenna),
    result.feed && `feed: ${feedSummary(result.feed)}`,
  ];
  const start = {
    title: "Save to the lab's library",
    summary: summary.filter(Boolean).join(" · "),
    name: typed?.label ?? request.label,
    note: originalDesign()?.note,
    filename: measured?.name,
  };
  ask(start, async (fields, { keepsMeasurement, replaces }) => {
    const kept =
      measured && keepsMeasurement ? { filename: measured.name, base64: measured.base64 } : null;
    const json = { measurement: kept, ...content, ...fields };
    // The library shows a design's answer once that is stored, and a tune's is stored as a tune.
    if (result.tuning && typed) await submit(typed, undefined, { listed: false });
    const old = await ownDesignNamed(json.name);
    if (old && !replaces) return offerToReplace(old);
    const saved = await (old
      ? change(`library/${old.id}`, { ...json, revision: old.revision })
      : post("library", { json }));
    show(
      byId("saved"),
      "Saved to the ",
      el("a", { href: "#library" }, "library"),
      ` as “${saved.name}”.`,
    );
    dialog.close();
  });
}

export function editDesign(design, onChanged) {
  const start = { ...design, title: "Edit the design", filename: design.measurement?.filename };
  start.summary = "To change its antenna, open it and save it again under this name.";
  ask(start, async (fields, { keepsMeasurement }) => {
    const dropped = !keepsMeasurement && { measurement: null };
    try {
      await change(`library/${design.id}`, { ...dropped, ...fields, revision: design.revision });
    } finally {
      onChanged();
    }
    dialog.close();
  });
}

async function ownDesignNamed(name) {
  const { items } = await get("library", { name, mine: true, limit: 1000 });
  return items.find((design) => design.name.toLowerCase() === name.toLowerCase());
}

function offerToReplace({ name, measurement }) {
  const what = measurement ? "antenna, note and measurement" : "antenna and note";
  showFaults([
    {
      field: "name",
      message: `You have saved “${name}” already. Choose another name, or replace its ${what}.`,
    },
  ]);
  byId("saving-replace").hidden = false;
}

/** `send` gets the design's fields as they were filled in, and closes the dialog if all is well. */
function ask({ title, summary, name, note, filename }, send) {
  form.reset();
  showFaults([]);
  byId("saving-title").textContent = title;
  byId("saving-summary").textContent = summary;
  control("name").value = name ?? "";
  control("note").value = note ?? "";
  byId("saving-filename").textContent = filename;
  byId("saving-kept").hidden = !filename;
  byId("saving-replace").hidden = true;
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    try {
      const replaces = event.submitter === byId("saving-replace");
      await send(await readFields(), { keepsMeasurement: control("keep").checked, replaces });
    } catch (error) {
      if (!isSilent(error)) showFaults(faultsOf(error));
    } finally {
      form.ariaBusy = "false";
    }
  };
  dialog.showModal();
}

async function readFields() {
  const [file] = control("measurement").files;
  return {
    name: control("name").value.trim(),
    note: control("note").value,
    ...(file && {
      measurement: { filename: file.name, base64: toBase64(await file.arrayBuffer()) },
    }),
  };
}
