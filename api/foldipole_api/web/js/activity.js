// The one piece of work that the design view is waiting for: its progress, and how it failed.

import { isSilent, post } from "./api.js";
import { byId, show } from "./dom.js";
import { duration } from "./format.js";

let current = null;
let pendingJob = null;

export const isBusy = () => current !== null;

/** Run `work(signal)` in place of any earlier work, whose jobs go on under My jobs. */
export async function perform(work) {
  stopWork();
  const mine = (current = new AbortController());
  show(byId("failure"));
  report("Working…");
  try {
    await work(mine.signal);
  } catch (error) {
    if (!mine.signal.aborted) showFailure(error);
  } finally {
    if (current === mine) stopWork();
  }
}

export function stopWork() {
  current?.abort();
  current = null;
  report(null);
}

/** A listener for a pending job, which names it as `subject`. */
export function progressOf(subject) {
  const since = Date.now();
  return (job) => {
    const state = job.status === "queued" ? "waiting in the queue" : "running";
    report(`${subject} is ${state}: ${duration(1 + (Date.now() - since) / 1000)}`, job);
  };
}

function report(text, job = null) {
  pendingJob = job;
  byId("progress").hidden = !text;
  byId("progress-text").textContent = text;
  byId("cancel").hidden = !job;
  byId("output").ariaBusy = String(Boolean(text));
}

function showFailure(error) {
  if (!isSilent(error)) show(byId("failure"), error.message);
}

byId("cancel").onclick = () => post(`jobs/${pendingJob.id}/cancel`).catch(showFailure);
