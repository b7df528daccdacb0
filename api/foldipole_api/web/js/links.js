// The page's addresses. All are fragments, which a browser never sends to a server.

import { referenceText } from "./format.js";
import { owned } from "./memory.js";

export const currentLink = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

export const jobLink = (job) => `#job=${job.id}`;

export const savedLink = (design) => `#saved=${design.id}`;

export const batchLink = (batch) => `#batch=${batch.id}`;

/** `frequency` picks the headline of a sweep. */
export function resultLink(result, frequency) {
  const fields = new URLSearchParams({ result: result.id, zref: referenceText(result) });
  if (result.feed) fields.set("feed", JSON.stringify(result.feed));
  if (frequency && result.point_count > 1) fields.set("f", frequency);
  return `#${fields}`;
}

/** Goes to a result's address, with `request` in the form if that is known. */
export function openAsTyped(link, request) {
  history.pushState(request && { request: owned(request) }, "", link);
  dispatchEvent(new Event("reopen"));
}

/** An id from an address, made safe as one part of a path. */
export const pathPart = (id) => id.replace(/[^0-9a-z]/gi, "_") || "_";
