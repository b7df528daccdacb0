// The design view: turns the form or a link into an answer, and keeps the two honest.

import { isBusy, perform, progressOf, stopWork } from "./activity.js";
import { adopt } from "./adopting.js";
import { clearAnswer, markStale, presentAnswer } from "./answer.js";
import { get, post } from "./api.js";
import { checkForm, stopChecking } from "./checking.js";
import { copyDesign } from "./copies.js";
import { byId, el } from "./dom.js";
import { readDraft, writeDraft } from "./draft.js";
import { draw } from "./drawing.js";
import {
  form,
  isUnsized,
  readRequest,
  readTuning,
  showFaults,
  signature,
  writeRequest,
} from "./form.js";
import { jobLink, pathPart, resultLink } from "./links.js";
import { removeMeasurement } from "./measurement.js";
import { memory, ownValue, owned } from "./memory.js";
import { PRESETS } from "./presets.js";
import { requestFor } from "./reopening.js";
import { isSignedIn } from "./session.js";
import { follow, submit } from "./solving.js";

const kept = memory("sessionStorage", "draft");

// The address of what is shown or awaited, and the state of the form that asked for it.
let address = "";
let asked = null;
// The state of the form that the answer on the page is for.
let answered = null;
// A reload, or a refused key, leaves work to be taken up.
let interrupted = false;

export const designLink = () => address || "#";

export function startDesign() {
  const preset = byId("preset");
  preset.append(...Object.keys(PRESETS).map((name) => el("option", {}, name)));
  preset.append(el("option", { value: "", hidden: "" }, "Start from a preset…"));
  const usePreset = (name) => {
    removeMeasurement();
    writeRequest(PRESETS[name]);
    preset.value = name;
  };
  preset.onchange = () => usePreset(preset.value);
  byId("example").onclick = ({ target }) => {
    usePreset(target.dataset.preset);
    compute();
  };
  form.addEventListener("input", (event) => {
    if (event.target.closest(".sources")) return;
    preset.value = "";
    refreshStale();
    if (isSignedIn()) checkForm();
  });
  form.onsubmit = (event) => {
    event.preventDefault();
    compute();
  };
  for (const tune of form.querySelectorAll("[data-goal]"))
    tune.onclick = () => compute({ tune: readTuning(tune.dataset.goal) });
  byId("compare-methods").onclick = () => compute({ compare: true });
  usePreset(preset.value);
}

/** Puts back what this tab held before a reload, and keeps it from now on. */
export function resumeDraft() {
  const draft = kept.read();
  if (draft) {
    writeDraft(draft.form);
    // A link that is followed afresh fills the form, whatever was typed since it was last open.
    interrupted = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
    if (interrupted) ({ address, asked } = draft);
  }
  // A phone may discard a hidden tab without unloading it.
  document.addEventListener("visibilitychange", keepDraft);
  addEventListener("pagehide", keepDraft);
}

const keepDraft = () => kept.write({ form: readDraft(), address, asked });

/** With `afresh`, the form is filled again even if this address is the one that is open. */
export function openDesign(link, { afresh }) {
  checkForm();
  if (link.saved) return openSaved(link.saved);
  if (!(link.job || link.result)) return;
  const keepForm = location.hash === address && !afresh;
  if (keepForm && !interrupted) return;
  address = location.hash;
  interrupted = false;
  forget();
  perform((signal) => (link.job ? openJob : openResult)(link, keepForm, signal));
}

export function suspendDesign() {
  interrupted ||= isBusy();
  stopWork();
  stopChecking();
}

/** `extra` is added to the form's request. `replace` leaves the present address out of history. */
function compute(extra = {}, { replace = false } = {}) {
  let request = { ...readRequest(), ...extra };
  const question = signature();
  interrupted = false;
  return perform(async (signal) => {
    let job;
    try {
      if (isUnsized(request)) request = await post("designs", { json: request, signal });
      job = await submit(request, signal);
      moveTo(jobLink(job), question, { push: !replace });
      job = await follow(job, signal, progressOf("The job"));
    } catch (error) {
      if (signal.aborted) throw error;
      if (error.status === 422 && question === signature())
        return showFaults(error.faults, { focus: true });
      if (job) forget();
      revealOutput();
      throw error;
    }
    await presentJob(job, request, question, signal);
  });
}

function openSaved(id) {
  address = "";
  forget();
  perform(async (signal) => {
    await copyDesign(id, signal);
    compute({}, { replace: true });
  });
}

async function openJob(link, keepForm, signal) {
  const found = await get(`jobs/${pathPart(link.job)}`, {}, signal);
  const question = keepForm ? asked : fill(found.request);
  const job = await follow(found, signal, progressOf("The job"));
  await presentJob(job, job.request, question, signal);
}

async function openResult(link, keepForm, signal) {
  const typed = ownValue(history.state?.request);
  const view = { reference_impedance: link.zref, feed: link.feed, design_frequency: link.f };
  const result = await get(`results/${pathPart(link.result)}`, view, signal);
  const request = typed ?? (await requestFor(result, Number(link.f) || link.f, signal));
  await present({ request, result }, keepForm ? asked : fill(request), signal);
}

function fill(request) {
  writeRequest(request);
  return (asked = signature());
}

/** Sizes that the job found go into the form, unless it has been changed meanwhile. */
function presentJob(job, request, question, signal) {
  const answer = { request, result: job.result, job };
  if (!job.result.tuning) return present(answer, question, signal);
  if (question !== signature()) return present(answer, null, signal);
  adopt(answer);
  moveTo(address, signature());
  return present(answer, signature(), signal);
}

function present(answer, question, signal) {
  const typed = question === signature() ? readRequest() : null;
  return presentAnswer({ ...answer, typed }, signal, (frequency) => {
    answered = question;
    refreshStale();
    if (answered === signature()) draw(answer.result.antenna, frequency);
    // The history keeps the request as it was typed, for Back.
    const state = typed ? { request: owned(typed) } : history.state;
    moveTo(resultLink(answer.result, frequency), question, { state });
    revealOutput();
  });
}

function moveTo(link, question, { push = false, state = null } = {}) {
  [address, asked] = [link, question];
  byId("design-tab").href = link;
  if (!byId("design-view").hidden) history[push ? "pushState" : "replaceState"](state, "", link);
}

function forget() {
  answered = null;
  clearAnswer();
}

const refreshStale = () => markStale(answered !== signature());

function revealOutput() {
  const { top } = byId("output").getBoundingClientRect();
  // The page may be short just now. Unless it is scrolled, the browser goes back as it grows.
  if (top < 0 || top > innerHeight / 2) byId("output").scrollIntoView();
  else if (scrollY < innerHeight / 4) scrollTo(0, 0);
}
