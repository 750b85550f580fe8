// Tables of inputs: add and remove rows, move with Enter and the arrows, paste a block.
import { applyConditions } from "./conditions.js";

const listOf = (rows) => rows.querySelector("[data-list]");
const cellsOf = (row) => [...row.querySelectorAll("input:not([type=hidden]), select")].filter((cell) => cell.offsetParent);
export const announceEdit = (element) => element.dispatchEvent(new Event("input", { bubbles: true }));

export function addRow(rows) {
  const html = rows.querySelector(":scope > template").innerHTML.replaceAll(rows.dataset.token, rows.dataset.next++);
  listOf(rows).insertAdjacentHTML("beforeend", html);
  applyConditions(rows.closest("form"));
  return listOf(rows).lastElementChild;
}

function fill(cell, text) {
  const word = text.trim().toLowerCase();
  if (cell.type === "checkbox") cell.checked = ["1", "true", "yes", "x", "○", "はい"].includes(word);
  else if (cell.options) {
    const option = [...cell.options].find(({ value, label }) => [value, label.toLowerCase()].includes(word));
    // An unknown word stays, so that the server names it.
    (option ?? cell.appendChild(new Option(text.trim()))).selected = true;
  } else cell.value = text.trim();
}

document.addEventListener("click", ({ target }) => {
  const rows = target.closest("[data-rows]");
  if (target.matches("[data-add-row]")) cellsOf(addRow(rows))[0]?.focus();
  if (target.matches("[data-remove-row]")) {
    target.closest("[data-row]").remove();
    rows.querySelector(":scope > .actions [data-add-row]").focus();
    announceEdit(rows);
  }
});

document.addEventListener("keydown", (event) => {
  const row = event.target.matches("input") && event.target.closest("tr[data-row]");
  if (!row || event.isComposing || !["Enter", "ArrowDown", "ArrowUp"].includes(event.key)) return;
  event.preventDefault();
  const column = cellsOf(row).indexOf(event.target);
  let next = event.key === "ArrowUp" ? row.previousElementSibling : row.nextElementSibling;
  if (!next && event.key === "Enter") next = addRow(row.closest("[data-rows]"));
  if (next) cellsOf(next)[event.key === "Enter" ? 0 : column].focus();
});

document.addEventListener("paste", (event) => {
  let row = event.target.closest?.("tr[data-row]");
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  if (!row || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const rows = row.closest("[data-rows]");
  const column = cellsOf(row).indexOf(event.target);
  for (const line of text.split(/\r?\n/)) {
    row ??= addRow(rows);
    const cells = cellsOf(row).slice(column);
    line.split("\t").slice(0, cells.length).forEach((word, index) => fill(cells[index], word));
    row = row.nextElementSibling;
  }
  announceEdit(rows);
});
