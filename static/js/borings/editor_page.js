// The editor page's buttons and keys.
import { withCells } from "../grid/grid.js";
import { Editor } from "./editor.js";
import { tell } from "./remarks.js";

const FIRST_TEST_M = 1.15; // a metre down, after the 15 cm seating drive
const DEPTHS_WITHOUT_LAYERS = 10;
const byId = (id) => document.getElementById(id);
const editor = new Editor(JSON.parse(byId("setup").textContent));
const onClick = (id, action) => byId(id).addEventListener("click", action);

/** Carries on from the deepest test to the bottom of the log. */
async function fillDepths() {
  const answer = await editor.checked();
  if (!answer) return;
  const firstM = answer.last_test_m === null ? FIRST_TEST_M : answer.last_test_m + 1;
  const count = answer.depth_m ? Math.ceil(answer.depth_m - firstM - 1e-6) : DEPTHS_WITHOUT_LAYERS;
  if (count <= 0) return tell("", gettext("The tests already reach the bottom of the last layer."));
  const added = Array.from({ length: count }, (_, metre) => ({ depth_m: String(Number((firstM + metre).toFixed(6))) }));
  const row = editor.log.spt.length;
  editor.change({ ...editor.log, spt: [...editor.log.spt, ...added] });
  editor.grids.spt.goTo(row, "blows");
}

async function enterSoftStrength(event) {
  event.preventDefault();
  const [answer, text] = [await editor.checked(), byId("soft-qu").value.trim()];
  if (!answer || !text) return;
  const soft = answer.notes.filter((note) => note.level === "soft").map((note) => note.row);
  const layers = editor.log.layers.map((cells, row) => (soft.includes(row) ? withCells(cells, { qu_kpa: text }) : cells));
  editor.change({ ...editor.log, layers });
  editor.grids.layers.goTo(soft[0] ?? 0, "qu_kpa");
}

onClick("save", () => editor.save());
onClick("undo", () => editor.step("undo"));
onClick("redo", () => editor.step("redo"));
onClick("fill-depths", fillDepths);
onClick("take-theirs", () => editor.takeTheirs());
onClick("keep-mine", () => editor.saveOverTheirs());
byId("soft").addEventListener("submit", enterSoftStrength);
byId("all-columns").addEventListener("change", ({ target }) => editor.grids.layers.showAdvanced(target.checked));
for (const [table, grid] of Object.entries(editor.grids)) {
  onClick(`${table}-insert`, () => grid.insertRows());
  onClick(`${table}-delete`, () => grid.deleteRows());
}

// A pile and an export go by the stored log, so what is on the screen is stored first.
for (const link of document.querySelectorAll("a[data-save-first]")) {
  link.addEventListener("click", async (event) => {
    if (!editor.isChanged) return;
    event.preventDefault();
    if (await editor.save()) location.assign(link.href);
  });
}

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.isComposing) return;
  const key = event.key.toLowerCase();
  if (key === "s") editor.save();
  else if ((key === "z" || key === "y") && event.target.id !== "soft-qu") editor.step(key === "y" || event.shiftKey ? "redo" : "undo");
  else return;
  event.preventDefault();
});
addEventListener("beforeunload", (event) => editor.isChanged && !editor.isDraftKept && event.preventDefault());

new ResizeObserver(([{ target }]) => {
  document.documentElement.style.setProperty("--bar-height", `${target.offsetHeight}px`);
}).observe(document.querySelector(".log-bar"));

if (editor.log.hole.n_cap) byId("more-fields").open = true;
if (editor.log.samples.length) byId("samples").open = true;
if (!editor.version) editor.grids.layers.input.focus();
