// Builds elements. Strings always become text nodes, so no user's text is ever read as markup.

export const byId = (id) => document.getElementById(id);

/** Data that the service puts into the page. */
export const declared = (id) => JSON.parse(byId(id).textContent);

export const el = (tag, attributes, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const button = (text, onclick, attributes) =>
  el("button", { type: "button", onclick, ...attributes }, text);

/** Replace the node's content, and hide the node if that leaves it empty. */
export function show(node, ...children) {
  node.replaceChildren(...present(children));
  node.hidden = !node.hasChildNodes();
}

export function swatch(background, kind = "") {
  const node = el("span", { class: `swatch ${kind}` });
  node.style.background = background;
  return node;
}

export const bullets = (lines) =>
  lines.length > 0 &&
  el(
    "ul",
    {},
    lines.map((line) => el("li", {}, line)),
  );

/** Each column is [heading, class, a function from an item to the cell's content]. */
export function table(columns, items, kind = "stacked") {
  const heading = ([text, style]) => el("th", { class: style, scope: "col" }, text);
  const head = el("thead", {}, el("tr", {}, columns.map(heading)));
  const body = el("tbody", {}, rowsOf(columns, items));
  return el("div", { class: `data ${kind}` }, el("table", {}, head, body));
}

export function rowsOf(columns, items) {
  const cells = (item) =>
    columns.map(([text, style, cell]) =>
      el("td", { class: style, "data-heading": text }, cell(item)),
    );
  return items.map((item) => el("tr", {}, cells(item)));
}

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node[name] = value;
    else node.setAttribute(name, value);
  }
  node.append(...present(children));
  return node;
}
