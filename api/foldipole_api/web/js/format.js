// Numbers as engineers read them. The API writes an infinite value as null.

import { declared } from "./dom.js";

export const SPEED_OF_LIGHT = 299792458;

// The service keeps this many digits of a quantity, so they take it through the form unchanged.
export const EXACT = 14;

export const digits = (value, count) => String(Number(value.toPrecision(count)));

const signed = (text) => text.replace(/^-(?=.*[1-9])/, "−").replace(/^-/, "");

export const fixed = (value, places) => (value === null ? "∞" : signed(value.toFixed(places)));

/** How many digits to show of `number`, which is a size of `metres` in some unit. */
export function sizeDigits(number, metres) {
  const isShort = digits(number, 5) === digits(number, 12);
  return isShort || Math.abs(metres) >= 10 ? 5 : 4;
}

export function metres(value, count = sizeDigits(value, value)) {
  const small = Math.abs(value) < 1;
  return `${digits(small ? value * 1e3 : value, count)} ${small ? "mm" : "m"}`;
}

export const henries = (value, count = 4) =>
  value < 1e-6 ? `${digits(value * 1e9, count)} nH` : `${digits(value * 1e6, count)} µH`;

export const farads = (value, count = 4) => `${digits(value * 1e12, count)} pF`;

const METALS = Object.entries(
  declared("antenna-fields").find(({ path }) => `${path}` === "material").names,
);

export const metalName = (value) => METALS.find(([, known]) => known === value)?.[0];

export function conductivity(value) {
  const name = metalName(value);
  return name ?? (value < 1e5 ? `${digits(value, 3)} S/m` : `${digits(value / 1e6, 3)} MS/m`);
}

export const amperes = (value) =>
  value < 1 ? `${digits(value * 1e3, 3)} mA` : `${digits(value, 3)} A`;

export function frequencyUnit(value) {
  const units = [
    [1e9, "GHz"],
    [1e6, "MHz"],
    [1e3, "kHz"],
  ];
  return units.find(([size]) => Math.abs(value) >= size) ?? [1, "Hz"];
}

export function hertz(value, count = 7) {
  const [size, unit] = frequencyUnit(value);
  return `${digits(value / size, count)} ${unit}`;
}

export function hertzRange(low, high, count = 5) {
  const [size, unit] = frequencyUnit(low);
  return `${digits(low / size, count)}–${digits(high / size, count)} ${unit}`;
}

export function impedance(z) {
  if (z === null) return "∞ Ω";
  const part = (value, size) =>
    size >= 1e6 || size < 1 ? signed(digits(value, 4)) : fixed(value, size < 1e4 ? 2 : 0);
  const reactance = part(Math.abs(z.im), Math.hypot(z.re, z.im));
  const sign = z.im < 0 && Number(reactance) > 0 ? "−" : "+";
  return `${part(z.re, Math.abs(z.re))} ${sign} j${reactance} Ω`;
}

export const ohms = (value, count = 6) => `${value === null ? "∞" : digits(value, count)} Ω`;

/** A result's reference impedance, as a request gives it. */
export function referenceText({ reference_impedance_ohm: re, reference_reactance_ohm: im }) {
  return im ? `${re}${im < 0 ? "-" : "+"}j${Math.abs(im)}` : re;
}

export function reference({ reference_impedance_ohm: re, reference_reactance_ohm: im }) {
  return im ? `${digits(re, 6)} ${im < 0 ? "−" : "+"} j${ohms(Math.abs(im))}` : ohms(re);
}

export const vswr = (value) => fixed(value, value < 100 ? 2 : 0);

// A deeper null than this is far inside any method's error.
export const DEEPEST_DB = 60;

/** A return loss or a front-to-back ratio. */
export const ratioInDecibels = (value) =>
  value === null || value > DEEPEST_DB ? `> ${DEEPEST_DB} dB` : `${fixed(value, 1)} dB`;

export const gain = (dbi) => (dbi === null || dbi <= -100 ? "a null" : `${fixed(dbi, 2)} dBi`);

export const percent = (ratio) => `${digits(100 * ratio, ratio < 0.995 ? 2 : 3)} %`;

export const nearness = (distance) => (distance ? `${percent(distance)} away` : "exact");

export const modelError = (ratio) => (ratio === null ? "not calibrated" : `± ${percent(ratio)}`);

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const counted = (count, one, many = `${one}s`) =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

export const duration = (seconds) =>
  seconds < 120 ? `${Math.round(seconds)} s` : `${Math.round(seconds / 60)} min`;

export const moment = (text) =>
  new Date(text).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

export const loadSummary = ({ resistance, inductance, capacitance }) =>
  [
    resistance !== undefined && ohms(resistance, 4),
    inductance && henries(inductance),
    capacitance && farads(capacitance),
  ]
    .filter(Boolean)
    .join(" + ");

const STAGES = {
  transformer: ({ ratio }) =>
    `${ratio < 1 ? `1:${digits(1 / ratio, 3)}` : `${digits(ratio, 3)}:1`} transformer`,
  coax_balun: (stage) => `balun of ${section(stage)}`,
  line: (stage) => section(stage),
  stub: (stage) => `hairpin of ${section(stage)}`,
  series: (stage) => `${loadSummary(stage)} in series`,
  shunt: (stage) => `${loadSummary(stage)} in shunt`,
};

const section = ({ length, cable, impedance }) =>
  `${metres(length, 3)} of ${cable ?? `${ohms(impedance, 3)} line`}`;

/** An SI feed in one line. */
export const feedSummary = (feed) => feed.map((stage) => STAGES[stage.type](stage)).join(", then ");

/** Such as "8 wires, 1 source, 2 loads". */
export const drawnCounts = (antenna) =>
  ["wire", "source", "load", "line", "network"]
    .filter((part) => antenna[`${part}s`]?.length)
    .map((part) => counted(antenna[`${part}s`].length, part))
    .join(", ");

export function elementSummary({ length, position, radius, width }) {
  const thickness = width ? `${metres(width)} strip` : `⌀ ${metres(2 * radius)}`;
  return `${metres(length)} at ${signed(metres(position))}, ${thickness}`;
}

/** An SI antenna in one line. */
export function antennaSummary(antenna) {
  if (antenna.wires)
    return `as drawn: ${drawnCounts(antenna)}${antenna.ground ? ", over ground" : ""}`;
  const { ground, elements, insulation, mast, boom } = antenna;
  const parts = [
    `length ${metres(antenna.length)}`,
    `spacing ${metres(antenna.spacing)}`,
    antenna.width ? `strip ${metres(antenna.width, 4)}` : `⌀ ${metres(2 * antenna.radius, 4)}`,
    antenna.other_radius && `unfed ⌀ ${metres(2 * antenna.other_radius, 4)}`,
    elements && counted(elements.length, "parasitic element"),
    antenna.conductors && `${antenna.conductors} conductors`,
    antenna.arrangement && `${antenna.arrangement} row`,
    antenna.apex_angle && `inverted V of ${digits(antenna.apex_angle, 4)}°`,
    antenna.load && `load ${loadSummary(antenna.load)}`,
    antenna.end_radius && `end wires ⌀ ${metres(2 * antenna.end_radius, 4)}`,
    antenna.ends && `${antenna.ends} ends`,
    antenna.fold?.replace("_", " "),
    antenna.short_distance && `straps ${metres(antenna.short_distance)} apart`,
    antenna.feed_gap && `gap ${metres(antenna.feed_gap, 4)}`,
    antenna.solid_elements && "solid elements",
    insulation &&
      `sheath ${metres(insulation.thickness, 3)}, ε ${digits(insulation.permittivity, 4)}`,
    mast && `mast ${metres(mast.distance)} behind`,
    boom && `${boom.mounting} boom ⌀ ${metres(2 * boom.radius, 4)}`,
    antenna.material && conductivity(antenna.material),
    antenna.line_permittivity && `line ε ${digits(antenna.line_permittivity, 4)}`,
    antenna.medium_permittivity && `medium ε ${digits(antenna.medium_permittivity, 4)}`,
    ground && `${ground.polarization}, ${metres(ground.height)} over ground`,
  ];
  return parts.filter(Boolean).join(" · ");
}
