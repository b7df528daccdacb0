// Builds elements. Strings always become text nodes, so no user's text is ever read as markup.

export const byId = (id) => document.getElementById(id);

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
  const cells = (item) =>
    columns.map(([text, style, cell]) =>
      el("td", { class: style, "data-heading": text }, cell(item)),
    );
  const head = el("thead", {}, el("tr", {}, columns.map(heading)));
  const body = el(
    "tbody",
    {},
    items.map((item) => el("tr", {}, cells(item))),
  );
  return el("div", { class: `data ${kind}` }, el("table", {}, head, body));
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
