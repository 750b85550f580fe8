// Lists the project's curve sets in each menu of load-transfer curves. Choosing one copies its constants into the form.
import { applyConditions } from "../conditions.js";
import { addRow, announceEdit } from "../rows.js";

const fieldOf = (group, key) => group.querySelector(`[name="${CSS.escape(`${group.id}.${key}`)}"]`);
const cellOf = (row, key) => row.querySelector(`[name$=".${key}"]`);
const holds = (control, value) =>
  typeof value === "number" ? Number(control.value || control.placeholder) === value : control.value === value;

function fill(group, { groups, ...settings }) {
  fieldOf(group, "@on").checked = true;
  group.querySelectorAll("[data-row]").forEach((row) => row.remove());
  group.querySelectorAll("input[type=text]").forEach((control) => (control.value = ""));
  for (const [key, value] of Object.entries(settings)) fieldOf(group, key).value = value;
  for (const curve of groups) {
    const row = addRow(group.querySelector("[data-rows]"));
    for (const [key, value] of Object.entries(curve)) cellOf(row, key).value = value;
  }
  // A constant that differs from its default must not be folded away.
  group.querySelector("details").open = settings.cut_off !== 1;
}

function isCopyOf(group, { groups, ...settings }) {
  const rows = [...group.querySelectorAll("[data-row]")];
  return (
    fieldOf(group, "@on").checked &&
    Object.entries({ scatter_sigma: "", ...settings }).every(([key, value]) => holds(fieldOf(group, key), value)) &&
    rows.length === groups.length &&
    groups.every((curve, index) =>
      Object.entries({ lowest_n: "", highest_n: "", ...curve }).every(([key, value]) => holds(cellOf(rows[index], key), value)),
    )
  );
}

function offer(menu, group) {
  menu.append(document.getElementById("own-curves").content.cloneNode(true));
  const own = [...menu.querySelectorAll("[data-constants]")];
  const constantsOf = (option) => JSON.parse(option.dataset.constants);

  // The menu shows a set's name only while the form holds that very set.
  function showName() {
    if (menu.value !== "custom") return;
    const copied = own.find((option) => isCopyOf(group, constantsOf(option)));
    (copied ?? menu.querySelector("[value=custom]")).selected = true;
  }

  function copyChosen() {
    if (!own.includes(menu.selectedOptions[0])) return;
    fill(group, constantsOf(menu.selectedOptions[0]));
    applyConditions(menu.form);
    announceEdit(group);
  }

  menu.addEventListener("change", copyChosen);
  group.addEventListener("input", showName);
  showName();
  // A page that comes back refused keeps what was typed instead.
  const asked = own.find((option) => option.dataset.id === new URLSearchParams(location.search).get("curve_set"));
  if (asked && !menu.form.querySelector(".complaints")) {
    asked.selected = true;
    copyChosen();
  }
}

for (const group of document.querySelectorAll('fieldset[id$=".curve_set"]')) {
  const menu = document.getElementById(group.id.replace(/curve_set$/, "curves"));
  if (menu) offer(menu, group);
}
