// Starts the page, and shows the view that the address names.

import { startAdopting } from "./adopting.js";
import { resumeCopy } from "./copies.js";
import { designLink, openDesign, resumeDraft, startDesign, suspendDesign } from "./design.js";
import { byId } from "./dom.js";
import { startDrawn } from "./drawn.js";
import { startFiles } from "./files.js";
import { startFolds } from "./folds.js";
import { watchBatch, watchJobs } from "./jobs.js";
import { takeKeyFromAddress } from "./key.js";
import { openLibrary } from "./library.js";
import { currentLink } from "./links.js";
import { resumeMeasurement } from "./measurement.js";
import { loadPins } from "./pins.js";
import { startSaving } from "./saving.js";
import { openSearch } from "./search.js";
import { isSignedIn, signIn, startSession } from "./session.js";

const VIEWS = {
  jobs: { tab: "jobs", open: (link, signal) => watchJobs(signal) },
  batch: { tab: "jobs", open: (link, signal) => watchBatch(link.batch, signal) },
  library: { tab: "library", open: (link, signal) => openLibrary(signal) },
  search: { tab: "search", open: (link, signal) => openSearch(signal) },
  design: { tab: "design", open: (link, signal, how) => openDesign(link, how) },
};

let visit = new AbortController();
let hasResumed = false;

function route(how = {}) {
  visit.abort();
  byId("saving").close();
  visit = new AbortController();
  if (!isSignedIn()) return suspendDesign();
  if (!hasResumed) {
    hasResumed = true;
    resumeDraft();
    resumeMeasurement();
    resumeCopy();
    loadPins();
  }
  const link = currentLink();
  const current = Object.keys(VIEWS).find((name) => name in link) ?? "design";
  if (byId(`${current}-view`).hidden) scrollTo(0, 0);
  for (const [name, { tab }] of Object.entries(VIEWS)) {
    byId(`${name}-view`).hidden = name !== current;
    byId(`${tab}-tab`).ariaCurrent = tab === VIEWS[current].tab ? "page" : null;
  }
  byId("design-tab").href = designLink();
  VIEWS[current].open(link, visit.signal, how);
}

startFolds();
startAdopting();
startDrawn();
startDesign();
startFiles();
startSaving();
startSession(route);
addEventListener("reopen", () => route({ afresh: true }));
addEventListener("hashchange", () => (takeKeyFromAddress() ? signIn() : route()));
