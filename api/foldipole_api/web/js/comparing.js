// The table of pinned answers, and the button that pins one.

import { designRows, readingRows } from "./differences.js";
import { bullets, button, byId, el, show, swatch } from "./dom.js";
import { openAsTyped } from "./links.js";
import { addPin, allPins, changePin, hasRoom, pinOf, removePins, seriesWith } from "./pins.js";

let isEditing = false;

export function showPins(shown) {
  offerPin(shown);
  const pins = allPins();
  byId("output").classList.toggle("comparing", pins.length > 0);
  if (!pins.length) return show(byId("pins"));
  // A new table would take away the field that is being typed in, or the click that ends that.
  if (isEditing || byId("pins").querySelector("input:focus")) return;
  const series = seriesWith(shown);
  const lost = pins.filter((pin) => pin.fault);
  show(
    byId("pins"),
    el(
      "div",
      { class: "row spread" },
      el("h3", {}, "Pinned answers"),
      button("Remove all", () => removePins(pins), { class: "link" }),
    ),
    series.length > 0 && sideBySide(series),
    bullets(lost.map((pin) => [`${pin.name} cannot be shown: ${pin.fault} `, remover(pin)])),
  );
}

function offerPin(shown) {
  const pin = shown && pinOf(shown);
  Object.assign(byId("pin"), {
    textContent: pin ? "Unpin" : "Pin to compare",
    disabled: !pin && !hasRoom(),
    title: pin || hasRoom() ? "" : "Remove a pin first",
    onclick: () => (pin ? removePins([pin]) : addPin(shown)),
  });
}

function sideBySide(series) {
  const answers = series.map(({ answer }) => answer);
  const { different, same } = designRows(answers);
  const row = ([heading, texts]) =>
    el(
      "tr",
      {},
      el("th", { scope: "row" }, heading),
      texts.map((text) => el("td", {}, text)),
    );
  const table = el(
    "table",
    {},
    el("thead", {}, el("tr", {}, el("td", {}), series.map(heading))),
    el("tbody", { class: "different" }, different.map(row)),
    el("tbody", {}, readingRows(answers).map(row)),
  );
  const shared = same.map(([name, [text]]) => `${name.toLowerCase()}: ${text}`).join(" · ");
  const remark =
    series.length > 1
      ? shared && `The same in all are ${shared}`
      : "Change the design and compute again, to see the two together.";
  return [el("div", { class: "data" }, table), remark && el("p", { class: "muted" }, remark)];
}

function heading({ pin, name, colour }, index) {
  const field = (what, attributes) =>
    el("input", {
      ...attributes,
      value: pin[what],
      "aria-label": `Pin ${index + 1} ${what}`,
      onchange: ({ target }) => edit(pin, what, target),
    });
  if (!pin) return el("th", { scope: "col" }, swatch(colour), ` ${name}`);
  const reopen = button("Open", () => openAsTyped(pin.link, pin.request), { class: "link" });
  return el(
    "th",
    { scope: "col" },
    el(
      "div",
      { class: "pin" },
      field("colour", { type: "color" }),
      field("name", { maxlength: 60 }),
    ),
    el("div", { class: "row" }, reopen, remover(pin)),
  );
}

function edit(pin, what, input) {
  input.value = input.value.trim() || pin[what];
  isEditing = true;
  changePin(pin, { [what]: input.value });
  isEditing = false;
}

const remover = (pin) => button("Remove", () => removePins([pin]), { class: "link" });
