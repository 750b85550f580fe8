// Loggers give a column for each gauge, and the form takes a row for each force. This turns the one into the other.
import { addRow, announceEdit } from "../rows.js";

const rows = document.querySelector('[data-rows="options.gauges"]');
const aid = document.getElementById("gauge-table-aid").content.firstElementChild.cloneNode(true);
const [text, button, note] = ["textarea", "button", "[role=alert]"].map((selector) => aid.querySelector(selector));
const cellsOf = (line) => (line.includes("\t") ? line.split("\t") : line.trim().split(/\s+/)).map((cell) => cell.trim());

function replaceRows() {
  // A blank line is a reading without forces, so it keeps its number.
  const [depths, ...readings] = text.value.trimEnd().replace(/^\n+/, "").split("\n").map(cellsOf);
  const ragged = readings.findIndex((forces) => forces.some(Boolean) && forces.length !== depths.length);
  if (!readings.length) return gettext("Give a line of depths, and at least one line of forces.");
  if (ragged >= 0) return interpolate(gettext("Reading %(number)s does not have one force for each depth."), { number: ragged + 1 }, true);
  rows.querySelectorAll("[data-row]").forEach((row) => row.remove());
  readings.forEach((forces, index) => {
    if (!forces.some(Boolean)) return;
    forces.forEach((force, column) => {
      const row = addRow(rows);
      for (const [key, value] of Object.entries({ point: index + 1, depth_m: depths[column], force_kn: force })) {
        row.querySelector(`[name$=".${key}"]`).value = value;
      }
    });
  });
  aid.open = false;
  aid.querySelector("summary").focus();
  announceEdit(rows);
  return "";
}

button.addEventListener("click", () => (note.textContent = replaceRows()));
rows.before(aid);
