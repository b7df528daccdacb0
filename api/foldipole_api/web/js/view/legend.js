// Says what the 3D view's marks and colours mean.

import { el, swatch } from "../dom.js";
import { amperes, metres } from "../format.js";
import { COLOURS, SHADES } from "./painting.js";
import { endsOf } from "./scene.js";
import { boxAround } from "./vectors.js";

export function legend(scene) {
  const [[, , lowest]] = boxAround(endsOf(scene));
  const clearance = lowest > 0 ? `, ${metres(lowest, 3)} below the lowest wire` : "";
  const ramp = `linear-gradient(to right, ${SHADES})`;
  return [
    scene.peak && el("span", {}, "0 ", swatch(ramp, "ramp"), ` ${amperes(scene.peak)}`),
    scene.sources.length > 0 && entry("source", "source"),
    scene.loads.length > 0 && entry("load", "load"),
    scene.lines.length > 0 && entry("line", "line or network"),
    scene.hasGround && entry("ground", `ground${clearance}`),
  ];
}

const entry = (kind, text) => el("span", {}, swatch(COLOURS[kind], kind), ` ${text}`);
