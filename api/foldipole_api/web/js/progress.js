// How far a pending job has come.

import { el } from "./dom.js";
import { counted } from "./format.js";

/** Such as "tuning: 37 solves, 40 %". */
export function progressText({ status, progress }) {
  if (status === "queued") return "waiting in the queue";
  if (!progress) return "running";
  const { stage, solves, fraction } = progress;
  const parts = [solves && counted(solves, "solve"), fraction && `${Math.floor(100 * fraction)} %`];
  return [stage, parts.filter(Boolean).join(", ")].filter(Boolean).join(": ");
}

export function progressBar({ progress }) {
  const known = progress?.fraction != null && { value: progress.fraction };
  return progress && el("progress", { "aria-label": "Progress", ...known });
}
