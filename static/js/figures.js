// Draws each `[data-figure]` from the JSON inside it. Plotly is fetched only by pages that have one.

const CONFIG = {
  responsive: true,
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
  await Plotly.react(element, figure.data, figure.layout, CONFIG);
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

// Plotly follows the window, but not a change to the print layout.
matchMedia("print").addEventListener("change", () => {
  for (const element of document.querySelectorAll("[data-drawn]")) {
    if (element.offsetParent) Plotly.relayout(element, { autosize: true, height: element.layout.height });
  }
});
