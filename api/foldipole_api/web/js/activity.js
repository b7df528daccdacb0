// The one piece of work that the design view is waiting for: its progress, and how it failed.

import { isSilent, post } from "./api.js";
import { byId, show } from "./dom.js";
import { duration } from "./format.js";
import { loadPlotly } from "./plots.js";
import { progressBar, progressText } from "./progress.js";

let current = null;
let pendingJob = null;

export const isBusy = () => current !== null;

/** Run `work(signal)` in place of any earlier work, whose job goes on under My jobs. */
export async function perform(work) {
  stopWork();
  const mine = (current = new AbortController());
  show(byId("failure"));
  report("Working…");
  loadPlotly().catch(() => {}); // Only a head start: drawing tries again, and reports a failure.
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
    const elapsed = duration(1 + (Date.now() - since) / 1000);
    report(`${subject} is ${progressText(job)} (${elapsed})`, job);
  };
}

function report(text, job = null) {
  pendingJob = job;
  byId("progress").hidden = !text;
  byId("progress-text").textContent = text;
  show(byId("progress-bar"), job && progressBar(job));
  byId("cancel").hidden = !job;
  byId("output").ariaBusy = String(Boolean(text));
}

function showFailure(error) {
  if (!isSilent(error)) show(byId("failure"), error.message);
}

byId("cancel").onclick = () => post(`jobs/${pendingJob.id}/cancel`).catch(showFailure);
