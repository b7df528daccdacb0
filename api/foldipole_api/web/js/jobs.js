// My jobs and batches, kept up to date while they are on the screen.

import { get, isSilent, pause, post } from "./api.js";
import { button, byId, el } from "./dom.js";
import * as format from "./format.js";
import { batchLink, jobLink, pathPart } from "./links.js";
import { PAGE_SIZE, listing } from "./listing.js";
import { progressBar, progressText } from "./progress.js";
import { isPending } from "./solving.js";
import { inWords } from "./wording.js";

const [BUSY_MS, IDLE_MS] = [1000, 4000];

export function watchJobs(signal) {
  const page = (path, query) => (cursor) => get(path, { mine: true, cursor, ...query }, signal);
  const batches = page("batches", { limit: 10 });
  const jobs = page("jobs", { batched: false, brief: true, limit: PAGE_SIZE });
  watch(signal, [
    listing(byId("batches"), {
      columns: BATCH_COLUMNS,
      load: batches,
      empty: "None yet. Drop a table of designs on the page to start one.",
    }),
    listing(byId("jobs"), { columns: JOB_COLUMNS, load: jobs, empty: "None yet." }),
  ]);
}

export function watchBatch(id, signal) {
  const path = `batches/${pathPart(id)}`;
  const batch = async () => ({ items: [await get(path, {}, signal)], next: null });
  const jobs = (cursor) => get(`${path}/jobs`, { brief: true, limit: PAGE_SIZE, cursor }, signal);
  watch(signal, [
    listing(byId("batch"), { columns: BATCH_COLUMNS, load: batch }),
    listing(byId("batch-jobs"), { columns: JOB_COLUMNS, load: jobs }),
  ]);
}

async function watch(signal, refreshers) {
  while (!signal.aborted) {
    const lists = document.hidden ? [] : await Promise.all(refreshers.map((refresh) => refresh()));
    await pause(document.hidden || lists.flat().some(isPending) ? BUSY_MS : IDLE_MS);
  }
}

const link = (href, item, fallback) =>
  el("a", { href, "data-key": item.id }, item.label || fallback);

const status = (item) => el("span", { class: item.status }, item.cached ? "cached" : item.status);

const canceller = (kind) => (item) => {
  const cancel = async ({ target }) => {
    target.textContent = "Cancelling…";
    try {
      await post(`${kind}/${item.id}/cancel`);
    } catch (error) {
      if (!isSilent(error)) target.replaceWith(el("span", { class: "fault" }, error.message));
    }
  };
  return isPending(item) && button("Cancel", cancel, { "data-key": `cancel-${item.id}` });
};

function outcome(job) {
  const { result, error, status } = job;
  if (status === "running" && job.progress) return [progressBar(job), ` ${progressText(job)}`];
  if (!result) return status === "failed" && inWords(error.message);
  const [point] = result.points;
  const sweep =
    result.point_count > 1 ? `, one of ${format.counted(result.point_count, "point")}` : "";
  const warnings = result.warnings.length
    ? `; ${format.counted(result.warnings.length, "warning")}`
    : "";
  const place = ` at ${format.hertz(point.frequency_hz)}${sweep}${warnings}`;
  return [format.impedance(point.z_in), el("span", { class: "muted" }, place)];
}

function design({ request, result }) {
  if (result) return `${result.method} · ${format.antennaSummary(result.antenna)}`;
  const { wires, length, spacing } = request.antenna;
  if (wires) return `${request.method ?? "auto"} · ${format.antennaSummary(request.antenna)}`;
  const parts = [request.method, length && `length ${length}`, spacing && `spacing ${spacing}`];
  return [...parts, request.tune && "to be tuned"].filter(Boolean).join(" · ");
}

function progress({ total, counts }) {
  const ended = total - counts.queued - counts.running;
  const parts = Object.entries(counts).filter(([, count]) => count);
  return [
    el("progress", { max: total, value: ended, "aria-label": "Jobs ended" }),
    ` ${parts.map(([name, count]) => `${count.toLocaleString("en")} ${name}`).join(", ")}`,
  ];
}

const submitted = ["Submitted", "number", (item) => format.moment(item.created_at)];

const JOB_COLUMNS = [
  [
    "Job",
    "text",
    (job) =>
      link(jobLink(job), job, `Job ${job.batch_id ? job.batch_index + 1 : job.id.slice(0, 8)}`),
  ],
  ["Status", "", status],
  ["Answer", "", outcome],
  ["Design", "muted", design],
  submitted,
  ["", "", canceller("jobs")],
];

const BATCH_COLUMNS = [
  ["Batch", "text", (batch) => link(batchLink(batch), batch, `Batch ${batch.id.slice(0, 8)}`)],
  ["Status", "", status],
  ["Progress", "", progress],
  submitted,
  ["", "", canceller("batches")],
];
