// Answers that are kept for comparing. The browser remembers where each is stored.

import { get, isSilent } from "./api.js";
import { viewOf } from "./companions.js";
import { BLUE } from "./figures/curves.js";
import { hertz, metres } from "./format.js";
import { resultLink } from "./links.js";
import { memory } from "./memory.js";

const COLOURS = [
  "#c8641b",
  "#1d7a4c",
  "#8a4fb5",
  "#c23b6b",
  "#0f9aa8",
  "#8a7a12",
  "#55606b",
  "#6b4318",
];

const kept = memory("localStorage", "pins");

// Each is {name, colour, link, request, source}, and has its `answer` or a `fault` once loaded.
let pins = [];

/** Fires "change" when the pins must be drawn again. */
export const pinning = new EventTarget();

export const allPins = () => pins;

export const hasRoom = () => pins.length < COLOURS.length;

export const pinOf = (answer) => pins.find(({ link }) => link === linkOf(answer));

const linkOf = ({ result, point }) => resultLink(result, point.frequency_hz);

export function addPin(answer) {
  const colour = COLOURS.find((one) => !pins.some((pin) => pin.colour === one));
  pins.push({ name: nameFor(answer), colour, link: linkOf(answer), request: answer.typed, answer });
  savePins();
}

export function changePin(pin, changes) {
  Object.assign(pin, changes);
  savePins();
}

export function removePins(unwanted) {
  pins = pins.filter((pin) => !unwanted.includes(pin));
  savePins();
}

/** What the plots and the table show: the pins, with `shown` if it is not one of them. */
export function seriesWith(shown, overlay) {
  const own = shown && pinOf(shown);
  const pinned = pins
    .filter((pin) => pin.answer)
    .map((pin) => ({ ...pin, pin, ...(pin === own && { overlay }) }));
  if (!shown || own?.answer) return pinned;
  return [
    ...pinned,
    { answer: shown, overlay, ...(pins.length && { name: "Last answer", colour: BLUE }) },
  ];
}

export async function loadPins() {
  const loaded = (link) => pins.find((pin) => pin.link === link)?.answer;
  pins = (kept.read() ?? []).map((pin) => ({ ...pin, answer: loaded(pin.link) }));
  await Promise.all(pins.filter((pin) => !pin.answer).map(fetchAnswer));
  pinning.dispatchEvent(new Event("change"));
}

kept.onChangedInAnotherTab(loadPins);

async function fetchAnswer(pin) {
  const { spot: spotId, band: bandId, view, frequency } = pin.source;
  try {
    const [spot, band] = await Promise.all(
      [spotId, bandId].map((id) => id && get(`results/${id}`, view)),
    );
    const point = spot.points.find((one) => one.frequency_hz === frequency);
    pin.answer = { result: spot, spot, band, point };
  } catch (error) {
    if (!isSilent(error)) pin.fault = error.message;
  }
}

function savePins() {
  const sourceOf = ({ spot, band, point }) => ({
    spot: spot.id,
    band: band?.id,
    view: viewOf(spot),
    frequency: point.frequency_hz,
  });
  kept.write(
    pins.map(({ answer, fault, ...pin }) => ({
      ...pin,
      ...(answer && { source: sourceOf(answer) }),
    })),
  );
  pinning.dispatchEvent(new Event("change"));
}

function nameFor({ request, result: { antenna }, point }) {
  const size = antenna.wires ? "Wires" : metres(antenna.length);
  const first = request.label || `${size}, ${hertz(point.frequency_hz, 5)}`;
  let name = first;
  for (let count = 2; pins.some((pin) => pin.name === name); count++) name = `${first} (${count})`;
  return name;
}
