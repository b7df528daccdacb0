// Gets answers from the service: submits jobs, follows them and looks results up.

import { create, get, post } from "./api.js";
import { inWords } from "./wording.js";

export const isPending = ({ status }) => status === "queued" || status === "running";

export class JobEnded extends Error {
  constructor(job) {
    const failed = job.status === "failed";
    super(failed ? `The job failed. ${inWords(job.error.message)}` : "The job was cancelled.");
  }
}

export const submit = (request, signal, query) =>
  create("jobs", { json: request, query: { wait: 1, ...query }, signal });

/** The job once it has succeeded. `onPending` hears of it about once a second until then. */
export async function follow(job, signal, onPending) {
  while (isPending(job)) {
    onPending(job);
    job = await get(`jobs/${job.id}`, { wait: 1 }, signal);
  }
  if (job.status !== "succeeded") throw new JobEnded(job);
  return job;
}

/** The result of a companion: from the store, or by a job that stays out of My jobs. */
export async function obtain(request, signal, onPending) {
  const stored = await lookUp(request, signal);
  if (stored) return stored;
  return (await follow(await submit(request, signal, { listed: false }), signal, onPending)).result;
}

/** The stored result, or null. */
export async function lookUp(request, signal) {
  try {
    return await post("results/lookup", { json: request, signal });
  } catch (error) {
    if (error.status === 404 || error.status === 422) return null;
    throw error;
  }
}
