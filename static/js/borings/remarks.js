// Shows what the server made of a log: at each cell and field, in a list under each grid, and in the notices.
import { draw } from "../figures.js";
import { element } from "../grid/view.js";

const MOST_LISTED = 6;
const byId = (id) => document.getElementById(id);
export const say = (message, values) => interpolate(message, values, true);

/** A cell that is still to be filled in is no mistake until the user has left its row or tried to save. */
function isPremature(note, log, grids) {
  const grid = grids[note.table];
  if (!grid) return !log.hole[note.key];
  return note.level !== "soft" && !log[note.table][note.row][note.key] && grid.hasFocus && grid.active.row === note.row;
}

export function showRemarks(answer, log, grids, wasSaveTried) {
  const notes = answer.notes.filter((note) => wasSaveTried || !isPremature(note, log, grids));
  for (const [table, grid] of Object.entries(grids)) {
    const own = notes.filter((note) => note.table === table);
    const remarks = log[table].map(() => ({ made: {}, notes: {} }));
    for (const [madeIn, row, made] of answer.made) if (madeIn === table) remarks[row].made = made;
    for (const note of own) if (remarks[note.row].notes[note.key]?.level !== "error") remarks[note.row].notes[note.key] = note;
    grid.setRemarks(log[table], remarks);
    listNotes(grid, byId(`${table}-notes`), own, notes.find((note) => note.key === table));
    byId(`${table}-count`).textContent = log[table].filter((row) => Object.keys(row).length).length;
  }
  for (const input of document.querySelectorAll("[data-hole]")) {
    const note = notes.find(({ table, key }) => table === "hole" && key === input.name);
    input.ariaInvalid = note ? "true" : null;
    byId(`${input.name}:error`).textContent = note?.message ?? "";
    if (note) input.closest("details")?.setAttribute("open", "");
  }
  const soft = notes.filter((note) => note.level === "soft").map((note) => note.row + 1);
  byId("soft").hidden = !soft.length;
  byId("soft-layers").textContent = soft.join(", ");
  byId("partly-drawn").hidden = !notes.some((note) => note.level === "error" && note.key !== "name");
}

/** Errors first. Rows with the same remark share a line. */
function listNotes(grid, list, notes, noteOnTable) {
  const alike = new Map();
  for (const note of ["error", "warning"].flatMap((level) => notes.filter((each) => each.level === level))) {
    const line = `${note.key} ${note.message}`;
    if (!alike.has(line)) alike.set(line, []);
    alike.get(line).push(note);
  }
  const items = [...alike.values()].slice(0, MOST_LISTED).map((same) => {
    const [{ row, key, level, message }] = same;
    const rows = same.slice(0, MOST_LISTED).map((note) => note.row + 1).join(", ") + (same.length > MOST_LISTED ? "…" : "");
    const column = grid.allColumns.find((each) => each.key === key).label;
    const link = element("button", { type: "button", className: "link" }, say(gettext("Row %(rows)s, %(column)s"), { rows, column }));
    link.addEventListener("click", () => grid.goTo(row, key));
    return element("li", { className: level }, link, ` ${message}`);
  });
  if (noteOnTable) items.unshift(element("li", { className: "error" }, noteOnTable.message));
  if (alike.size > MOST_LISTED) items.push(element("li", {}, gettext("More are marked in the grid.")));
  // Left alone if it reads the same, since one of its buttons may have the focus.
  if (items.map((item) => item.textContent).join("") !== list.textContent) list.replaceChildren(...items);
}

/** As tall as the window has room for, so that all of it stays beside the grids. */
export async function showPicture(figure) {
  byId("picture").hidden = !figure;
  byId("nothing-to-draw").hidden = Boolean(figure);
  if (!figure) return;
  figure.layout.height = Math.max(420, Math.min(innerHeight - 150 - byId("soft").offsetHeight, 900));
  await draw(byId("picture"), figure);
}

export function showConflict(conflict) {
  byId("conflict").hidden = !conflict;
  if (!conflict) return;
  byId("conflict-who").textContent = conflict.who
    ? say(gettext("%(name)s has saved this log since you opened it."), { name: conflict.who })
    : gettext("Someone else has saved this log since you opened it.");
  const rows = conflict.differences.map((texts) => element("tr", {}, ...texts.map((text) => element("td", {}, text || "–"))));
  if (conflict.has_more) rows.push(element("tr", {}, element("td", { colSpan: 3 }, gettext("There are more differences."))));
  byId("differences").replaceChildren(...rows);
}

/** One notice for whatever last needs saying. Without parts, it goes away. */
export function tell(level, ...parts) {
  Object.assign(byId("told"), { className: `notice typed ${level}`, hidden: !parts.length }).replaceChildren(...parts);
  const first = byId("told").firstChild;
  return { withdraw: () => first?.isConnected && tell("") };
}

export function button(label, action) {
  return element("button", { type: "button", className: "small", onclick: action }, label);
}
