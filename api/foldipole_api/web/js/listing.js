// A table that shows a list of the API's, one page at a time.

import { isSilent } from "./api.js";
import { button, el, show, table } from "./dom.js";

export const PAGE_SIZE = 25;

/**
 * Puts a list under the heading of `section`. `load(cursor)` gives a page, whose items are shown
 * in `columns` or by `render`. Returns `refresh`, which loads the current page again and gives its items.
 */
export function listing(section, { columns, render, load, empty, onError }) {
  const cursors = [null];
  const [content, fault] = [el("div", {}), el("p", { class: "fault", role: "alert" })];
  let [drawn, next, latest] = [null, null, 0];
  const turn = (move) => () => {
    move();
    refresh();
  };
  const back = button(
    "Previous",
    turn(() => cursors.length > 1 && cursors.pop()),
    { hidden: "" },
  );
  const forward = button(
    "Next",
    turn(() => next !== cursors.at(-1) && cursors.push(next)),
    { hidden: "" },
  );
  section.replaceChildren(
    section.firstElementChild,
    fault,
    content,
    el("div", { class: "row" }, back, forward),
  );

  function draw(items) {
    const text = JSON.stringify(items);
    if (text === drawn) return;
    drawn = text;
    // A live table must not take the keyboard's place away.
    const focused = content.contains(document.activeElement) && document.activeElement.dataset.key;
    const list = () => (render ? render(items) : table(columns, items));
    show(content, items.length ? list() : el("p", { class: "muted" }, empty));
    if (focused) content.querySelector(`[data-key="${focused}"]`)?.focus({ preventScroll: true });
  }

  async function refresh() {
    const mine = ++latest;
    try {
      const page = await load(cursors.at(-1));
      if (mine !== latest) return page.items;
      next = page.next;
      fault.textContent = "";
      back.hidden = cursors.length === 1;
      forward.hidden = !next;
      draw(page.items);
      return page.items;
    } catch (error) {
      if (isSilent(error)) return [];
      if (onError) onError(error);
      else fault.textContent = error.message;
      return [];
    }
  }

  return refresh;
}
