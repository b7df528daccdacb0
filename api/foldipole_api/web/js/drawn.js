// The form while it holds an antenna as drawn: what it says of the wires, and the way back.

import { byId } from "./dom.js";
import { drawUnchecked } from "./drawing.js";
import { form, readRequest, writeRequest } from "./form.js";
import { drawnCounts } from "./format.js";

const held = form.querySelector('[name="drawn"]');

let described = "";

export const holdsWires = () => Boolean(held.value);

export function startDrawn() {
  form.addEventListener("input", describe);
  byId("leave-drawn").onclick = leave;
}

function describe() {
  byId("height").placeholder = holdsWires() ? "added to every z" : "of the centre, or apex";
  if (held.value === described) return;
  described = held.value;
  const antenna = holdsWires() ? JSON.parse(held.value) : {};
  byId("drawn-summary").textContent =
    `An antenna as drawn: ${drawnCounts(antenna)}. To change them, edit the file and open it again.`;
  drawUnchecked(antenna);
}

/** Keeps the frequency and the fed wire's thickness, which are all that Design needs. */
function leave() {
  const { antenna, ...request } = readRequest();
  const { diameter, radius } = antenna.wires[antenna.sources?.[0]?.wire - 1] ?? {};
  writeRequest({ ...request, antenna: { diameter, radius }, method: "auto", label: null });
  byId("frequency").focus();
}
