// Loads Plotly, and puts the figures into their frames.

import { byId, el, show, swatch } from "./dom.js";
import { frontToBackFigure, gainFigure, impedanceFigure, vswrFigure } from "./figures/band.js";
import { isComparison } from "./figures/curves.js";
import { patternFigure, smithFigure } from "./figures/round.js";

const FIGURES = {
  "impedance-plot": impedanceFigure,
  "vswr-plot": vswrFigure,
  "smith-plot": smithFigure,
  "pattern-plot": patternFigure,
  "gain-plot": gainFigure,
  "front-to-back-plot": frontToBackFigure,
};
const CONFIG = { displayModeBar: false, showTips: false };

let loading = null;

/** It is several megabytes, so the page works without it until there is something to draw. */
export function loadPlotly() {
  loading ??= new Promise((resolve, reject) => {
    const onerror = () => {
      loading = null;
      reject(new Error("The plotting script could not be loaded. Compute again to retry."));
    };
    document.head.append(
      el("script", { src: "static/vendor/plotly.js", onload: resolve, onerror }),
    );
  });
  return loading;
}

export function hidePlots() {
  for (const id of Object.keys(FIGURES)) byId(id).parentElement.hidden = true;
}

export async function drawPlots(series, signal) {
  if (!series.length) return hidePlots();
  await loadPlotly();
  for (const [id, figureOf] of Object.entries(FIGURES)) {
    if (signal.aborted) return;
    const [plot, figure] = [byId(id), figureOf(series)];
    plot.parentElement.hidden = !figure;
    if (!figure) continue;
    plot.parentElement.querySelector("figcaption span").textContent = figure.caption;
    const layout = { ...commonLayout(), ...figure.layout };
    // Plotly's own legend would squeeze the plot, for answers have long names.
    const key = isComparison(series) ? (figure.key ?? keyOf(series, figure)) : [];
    if (key.length)
      Object.assign(layout, {
        showlegend: false,
        margin: { ...layout.margin, ...(layout.xaxis ? { t: 8 } : { b: 24 }) },
      });
    show(
      plot.previousElementSibling,
      key.map(({ colour, name }) => el("span", {}, colour ? swatch(colour) : "○", ` ${name}`)),
    );
    await Plotly.newPlot(plot, figure.traces, layout, CONFIG);
    resizing.observe(plot);
  }
}

function keyOf(series, { traces }) {
  const isDrawn = ({ colour }) =>
    traces.some(({ line, marker }) => (line ?? marker).color === colour);
  const isMeasured = traces.some(({ marker }) => marker?.symbol);
  return [...series.filter(isDrawn), ...(isMeasured ? [{ name: "measured" }] : [])];
}

const commonLayout = () => ({
  font: { family: getComputedStyle(document.body).fontFamily, size: 11, color: "#586675" },
  // On a touch screen a drag must scroll the page.
  dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
});

// Unlike Plotly's own resizing, this also catches a plot that was drawn while its view was hidden.
const resizing = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) {
    const drawnWidth = target.querySelector("svg").width.baseVal.value;
    if (contentRect.width && Math.abs(contentRect.width - drawnWidth) > 1)
      Plotly.Plots.resize(target);
  }
});
