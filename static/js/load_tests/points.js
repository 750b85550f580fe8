// A click on a reading in the preview ticks "Leave out of the fit" in its row. The row in focus is pointed out.
import { announceEdit } from "../rows.js";

const table = document.querySelector('[data-rows="options.points"]');
const preview = document.getElementById("preview");
const isReadings = (trace) => trace.meta?.profile === "points";
const boxOf = (row) => row.querySelector('[type=checkbox][name$=".excluded"]');
// The server drops blank rows, so they have no point.
const filledRows = () =>
  [...table.querySelectorAll("[data-row]")].filter((row) =>
    [...row.querySelectorAll("input:not([type=hidden])")].some((cell) => (cell.type === "checkbox" ? cell.checked : cell.value.trim())),
  );
let drawnRows = [];
let isStale = true;

function pointOut() {
  const plot = preview.querySelector("[data-drawn]");
  if (!plot || isStale) return;
  const pointNumber = drawnRows.indexOf(document.activeElement.closest("[data-row]"));
  const holdsIt = ({ x, y }) => x[pointNumber] != null && y[pointNumber] != null;
  const curveNumber = plot.data.findLastIndex((trace) => isReadings(trace) && holdsIt(trace));
  if (curveNumber < 0) Plotly.Fx.unhover(plot);
  else Plotly.Fx.hover(plot, [{ curveNumber, pointNumber }]);
}

function makeClickable({ target: plot }) {
  if (!plot.data.some(isReadings)) return;
  drawnRows = filledRows();
  isStale = false;
  // The fitted line passes close to every reading, and would take the clicks.
  const others = plot.data.flatMap((trace, index) => (isReadings(trace) ? [] : [index]));
  if (others.length) Plotly.restyle(plot, { hoverinfo: "skip", hovertemplate: null }, others).then(pointOut);
  else pointOut();
  plot.on("plotly_click", ({ points }) => {
    const row = drawnRows[points.find(({ data }) => isReadings(data))?.pointIndex];
    if (!row?.isConnected) return;
    boxOf(row).checked = !boxOf(row).checked;
    announceEdit(row);
  });
  const hint = Object.assign(document.createElement("p"), { className: "hint" });
  hint.textContent = gettext("Click a reading to leave it out of the fit, or to take it back. The ticks in the table do the same.");
  plot.before(hint);
}

if (table?.querySelector("template").content.querySelector('[name$=".excluded"]')) {
  preview.addEventListener("figure:drawn", makeClickable);
  table.addEventListener("input", () => (isStale = true));
  table.addEventListener("focusin", pointOut);
}
