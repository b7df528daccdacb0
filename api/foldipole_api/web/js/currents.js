// An answer's wires in 3D, coloured by their currents. These cost a solve of their own, so they
// are asked for only while their fold is open.

import { isSilent, post } from "./api.js";
import { UNASKED_SECONDS, currentsAt } from "./companions.js";
import { button, byId, show } from "./dom.js";
import { antennaSummary, duration, hertz } from "./format.js";
import { progressText } from "./progress.js";
import { lookUp, obtain } from "./solving.js";
import { sceneOfCurrents } from "./view/scene.js";
import { Viewer } from "./view/viewer.js";

const TWO_MODE_METHODS = ["textbook", "corrected"];

const viewer = new Viewer();
const report = (...parts) => show(byId("currents-report"), parts);

let offered = null;
let wasOpened = false;
let fetching = new AbortController();

/** `answer` is null while there is none, or while its plots are still being solved. */
export function offerCurrents(answer) {
  offered = answer;
  // Wires as drawn have no build sheet, so the fold opens for them, unless the user has shut it.
  const isWanted = answer?.result.currents || (answer?.result.antenna.wires && !wasOpened);
  if (isWanted) byId("currents").open = true;
  return refresh();
}

async function refresh(affordableSeconds = UNASKED_SECONDS) {
  fetching.abort();
  const { signal } = (fetching = new AbortController());
  show(byId("currents-view"));
  report("Waiting for the currents…");
  if (!offered || !byId("currents").open) return;
  const { result, point } = offered;
  if (result.currents?.frequency_hz === point.frequency_hz) return present(result);
  try {
    const request = currentsAt(offered);
    const stored = await lookUp(request, signal);
    if (stored) return present(stored);
    const { estimated_seconds: seconds } = await post("checks", { json: request, signal });
    if (seconds <= affordableSeconds) return present(await obtain(request, signal, showPending));
    report(
      `The currents take about ${duration(seconds)}. `,
      button("Solve the currents", () => refresh(Infinity)),
    );
  } catch (error) {
    if (!isSilent(error)) report(`There are no currents to show. ${error.message}`);
  }
}

const showPending = (job) => report(`The job for the currents is ${progressText(job)}…`);

function present(result) {
  const { method, frequency_hz } = result.currents;
  show(byId("currents-view"), viewer.node);
  viewer.show(sceneOfCurrents(result), `The currents in 3D: ${antennaSummary(result.antenna)}`);
  report(
    `The size of the current at ${hertz(frequency_hz)}, for 1 V at the feed, by ${method}.`,
    TWO_MODE_METHODS.includes(method) &&
      " No method solves this loop's own wires, so its equivalent dipole stands in for it.",
  );
}

byId("currents").ontoggle = () => {
  wasOpened = true;
  refresh();
};
