// Calls the service, and rides out a lost connection. Every call that the page makes can be
// repeated safely: those that make jobs carry an Idempotency-Key.

import { byId, show } from "./dom.js";
import { currentKey } from "./key.js";
import { inWords } from "./wording.js";

const UNAVAILABLE = [408, 502, 503, 504];
const SILENCE_MS = 60_000;
const LONGEST_PAUSE_MS = 4000;

/** Fires "refused" when the service turns the key down. */
export const service = new EventTarget();

export class Problem extends Error {
  constructor(status, detail, faults = []) {
    super(inWords(detail));
    this.status = status;
    this.faults = faults.map(({ field, message }) => ({ field, message: inWords(message) }));
  }
}

/** Whether an error needs no message: the work was replaced, or sign-in has taken over. */
export const isSilent = (error) => error.name === "AbortError" || error.status === 401;

export const get = (path, query, signal) => call("GET", path, { query, signal });

export const post = (path, options) => call("POST", path, options);

export const create = (path, options) =>
  post(path, { ...options, headers: { "Idempotency-Key": randomKey() } });

export const change = (path, json) => call("PATCH", path, { json });

export const remove = (path, query) => send("DELETE", path, { query });

export const getFile = (path, query) => send("GET", path, { query });

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function call(method, path, options = {}) {
  const headers = { Prefer: "points=columns", ...options.headers };
  const document = JSON.parse(await (await send(method, path, { ...options, headers })).text());
  options.signal?.throwIfAborted();
  const result = document.result ?? document;
  if (result.columns) result.points = pointsOf(result.columns);
  return document;
}

function pointsOf(columns) {
  const at = (column, row) => {
    if (Array.isArray(column)) return column[row];
    const [re, im] = [column.re[row], column.im[row]];
    return re === null || im === null ? null : { re, im };
  };
  const all = Object.entries(columns);
  return columns.frequency_hz.map((_, row) =>
    Object.fromEntries(all.map(([name, column]) => [name, at(column, row)])),
  );
}

const retrying = new Set();

async function send(method, path, { query = {}, json, body, headers, signal }) {
  const key = currentKey();
  const given = Object.entries(query).filter(([, value]) => value != null && value !== "");
  const url = `v1/${path}${given.length ? "?" : ""}${new URLSearchParams(given)}`;
  const type = json ? "application/json" : "application/octet-stream";
  const request = {
    method,
    body: json ? JSON.stringify(json) : body,
    headers: { Authorization: `Bearer ${key}`, "Content-Type": type, ...headers },
  };
  try {
    for (let delay = 250; ; delay = Math.min(2 * delay, LONGEST_PAUSE_MS)) {
      const reply = await attempt(url, request, signal);
      signal?.throwIfAborted();
      if (reply?.status < 400) return reply.content;
      if (reply?.status === 401 && key === currentKey())
        service.dispatchEvent(new Event("refused"));
      if (reply && !UNAVAILABLE.includes(reply.status)) throw await problemOf(reply);
      retrying.add(request);
      const cause = reply
        ? "The service is unavailable."
        : "The connection to the service is lost.";
      show(byId("connection"), `${cause} Trying again; your work is kept.`);
      await pause(delay);
    }
  } finally {
    retrying.delete(request);
    if (!retrying.size) show(byId("connection"));
  }
}

/** The whole reply, or null if the connection broke or fell silent. */
async function attempt(url, request, signal) {
  const either = AbortSignal.any([AbortSignal.timeout(SILENCE_MS), signal].filter(Boolean));
  try {
    const response = await fetch(url, { ...request, signal: either });
    return { status: response.status, content: await response.blob() };
  } catch {
    return null;
  }
}

async function problemOf({ status, content }) {
  if (content.type !== "application/problem+json") {
    return new Problem(status, `the service answered with HTTP status ${status}`);
  }
  const { detail, errors } = JSON.parse(await content.text());
  return new Problem(status, detail, errors);
}

// crypto.randomUUID is missing on plain http.
const randomKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
