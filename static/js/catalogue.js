// Copies a size from the catalogue into the section that the user was last in.
import { addRow, announceEdit } from "./rows.js";

const KEYS = ["material", "diameter_m", "wall_m", "node_diameter_m"];
const menu = document.getElementById("catalogue");
const sections = document.querySelector("[data-rows=sections]");
let lastRow;

sections?.addEventListener("focusin", ({ target }) => (lastRow = target.closest("[data-row]") ?? lastRow));

menu?.addEventListener("change", () => {
  const size = JSON.parse(document.getElementById("sizes").textContent)[menu.value];
  if (!size) return;
  const row = lastRow?.isConnected ? lastRow : (sections.querySelector("[data-row]:last-child") ?? addRow(sections));
  for (const key of KEYS) row.querySelector(`[name$=".${key}"]`).value = size[key] ?? "";
  const name = document.getElementById("name");
  if (!name.value || name.value === name.dataset.suggested) {
    name.value = name.dataset.suggested = menu.selectedOptions[0].label;
  }
  announceEdit(sections);
});
