// The service's messages name fields by their paths in a request. Here they get the form's labels.

import { byId } from "./dom.js";
import { capitalised } from "./format.js";
import { controlName } from "./request.js";
import { labelOf } from "./units.js";

const STEP = String.raw`(?:\.[a-z][a-z0-9_]*|\[\d+\])`;
const ROOTS = "antenna|tune|solver|frequency|feed|ground|mast|boom|load|insulation|elements|wires";
// A path with steps, or one name with an underscore.
const PATH = new RegExp(
  String.raw`(?<![\w./'-])\x60?((?:${ROOTS})${STEP}+|[a-z]+(?:_[a-z]+)+)\b\]?\x60?`,
  "g",
);
const FILE_NAME = /\.(nec|maa|json|csv|tsv|txt|s1p|xlsx|ods)$/;
// On the page a bare number has the unit beside it, so this advice would mislead.
const ABOUT_BARE = /(?:(:)|(?<=\.)) (?:a bare number is|bare numbers are) [^.?]*(?:\.|$)/gi;

export function inWords(message = "") {
  const named = (text, path) => {
    const whole = text.replaceAll("`", "");
    const name = !FILE_NAME.test(path) && nameOf(whole);
    return name ? `“${name}”` : text;
  };
  return message.replace(PATH, named).replace(ABOUT_BARE, (_, colon) => (colon ? "." : ""));
}

export const messagesOf = (warnings) => warnings.map(({ message }) => inWords(message));

/** A fault that is not shown beside its control. Its field may be a place in a file. */
export function faultText({ field, message }) {
  return field ? `${nameOf(field) ?? inWords(field)}: ${message}` : message;
}

function nameOf(path) {
  const bounded = path.match(/^tune\.bounds\.(\w+)$/);
  if (bounded) return `Vary ${bounded[1].replace(/^other.*/, "unfed wire")}`;
  if (path === "tune.vary") return "Vary";
  if (path === "feed") return "Feed";
  const control = [path, `antenna.${path}`, `solver.${path}`].map(controlAt).find(Boolean);
  if (control) return labelOf(control);
  return new RegExp(`^(?:${ROOTS})${STEP}+$`).test(path) ? spelledOut(path) : null;
}

function controlAt(field) {
  const name = controlName({ field }, { band: "auto" });
  return byId("design").querySelector(`[name="${CSS.escape(name)}"]:not([hidden])`);
}

/** For a row of a list, or a whole part: `antenna.elements[1].length` is "Element 2 length". */
function spelledOut(path) {
  const words = path
    .replace(/^antenna\./, "")
    .replace(/^feed\[/, "stage[")
    .replace(/s?\[(\d+)\]/g, (_, index) => ` ${Number(index) + 1}`)
    .replace(/[._]/g, " ");
  return capitalised(words);
}
