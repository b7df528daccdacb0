// Has the service check the form as it is typed, for the faults, the drawing and the cost.

import { isSilent, pause, post } from "./api.js";
import { byId, el, show } from "./dom.js";
import { draw, drawNothing, fadeDrawing } from "./drawing.js";
import { faultsOf } from "./faults.js";
import { duration } from "./format.js";
import { isUnsized, readRequest, showFaults } from "./form.js";
import { messagesOf } from "./wording.js";

const TYPING_PAUSE_MS = 250;

let checking = new AbortController();

export const stopChecking = () => checking.abort();

export async function checkForm() {
  stopChecking();
  const { wires, length } = readRequest().antenna;
  if (wires || length) fadeDrawing();
  else drawNothing();
  const { signal } = (checking = new AbortController());
  await pause(TYPING_PAUSE_MS);
  const request = readRequest();
  try {
    const route = isUnsized(request) ? "designs" : "checks";
    const check = await post(route, { json: request, signal });
    showFaults([]);
    showRemarks(check);
    if (wires || length)
      draw(check.antenna, check.points === 1 ? check.lowest_frequency_hz : null, request.tune);
  } catch (error) {
    if (isSilent(error)) return;
    showFaults(faultsOf(error));
    showRemarks({});
  }
}

function showRemarks({ estimated_seconds: seconds, warnings = [] }) {
  byId("estimate").textContent = seconds >= 2 ? `This takes about ${duration(seconds)}.` : "";
  show(
    byId("form-warnings"),
    messagesOf(warnings).map((message) => el("p", {}, message)),
  );
}
