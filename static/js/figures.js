// Draws each `[data-figure]` from the JSON inside it. Plotly is fetched only by pages that have one.
import { fitPanels } from "./axis_titles.js";

// Plotly's own messages are the keys.
const dictionary = {
  "Download plot": gettext("Download the plot"),
  Zoom: gettext("Zoom"),
  Pan: gettext("Pan"),
  "Reset axes": gettext("Reset the axes"),
  "Double-click to zoom back out": gettext("Double-click to zoom out again."),
  "Double-click on legend to isolate one trace": gettext("Double-click a name to show that line alone."),
  "Preparing image - this may take a few seconds": gettext("Preparing the plot…"),
  "Image download succeeded": gettext("The plot was downloaded."),
};
const CONFIG = {
  responsive: true,
  locale: "page",
  locales: { page: { dictionary } },
  displaylogo: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
  toImageButtonOptions: { format: "svg" },
};
let loading;

function loadPlotly() {
  loading ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { onload: resolve, onerror: reject });
    script.src = document.body.dataset.plotly;
    document.head.append(script);
  });
  return loading;
}

/** Draws or redraws. The element then has `data-drawn`, Plotly's `on`, and has sent the event `figure:drawn`. */
export async function draw(element, figure) {
  element.style.height = `${figure.layout.height}px`;
  await loadPlotly();
  if (!element.isConnected) return;
  await Plotly.react(element, figure.data, fitPanels(figure.layout, element.clientWidth), CONFIG);
  element.dataset.drawn = "";
  element.dispatchEvent(new CustomEvent("figure:drawn", { bubbles: true }));
}

export function drawFigures(root) {
  const drawn = [...root.querySelectorAll("[data-figure] > script")].map((source) => {
    const element = source.parentElement;
    source.remove();
    return draw(element, JSON.parse(source.textContent));
  });
  return Promise.all(drawn);
}

export function discardFigures(root) {
  root.querySelectorAll("[data-drawn]").forEach((element) => Plotly.purge(element));
}

// Plotly cannot redraw in time for the printer, so on paper each drawing is scaled as a whole.
addEventListener("beforeprint", () => {
  for (const sheet of document.querySelectorAll("[data-drawn] .main-svg")) {
    const [width, height] = ["width", "height"].map((side) => sheet.getAttribute(side));
    const { style } = sheet.closest("[data-drawn]");
    sheet.setAttribute("viewBox", `0 0 ${width} ${height}`);
    style.setProperty("--drawn-width", `${width}px`);
    style.setProperty("--drawn-shape", `${width} / ${height}`);
  }
});
addEventListener("afterprint", () => {
  document.querySelectorAll("[data-drawn] .main-svg").forEach((sheet) => sheet.removeAttribute("viewBox"));
});
