// A spreadsheet-like grid of text.
//
// The active cell always holds a real input with its text selected. Japanese input needs that: an IME starts only in
// an editable element, so a grid that opens its editor on the first key loses the first word.
import { blockOf, textOf } from "./clipboard.js";
import { watchKeys, watchPointer } from "./controls.js";
import { GridView, element } from "./view.js";

const NO_REMARKS = { made: {}, notes: {} };
const clamp = (value, most) => Math.max(0, Math.min(value, most));

/** Rows are never changed in place, and hold no empty cells. */
export function withCells(row, cells) {
  return Object.fromEntries(Object.entries({ ...row, ...cells }).filter(([, text]) => text));
}

export class Grid {
  rows = [];
  active = { row: 0, column: 0 };
  corner = this.active; // the other end of the selection
  mode = "selected"; // "typing" over the cell, where arrows move on, or "editing" in it, where they move the caret
  #remarks = new WeakMap();
  #typingRun = null;

  /** `onChange(rows, run)` must end in `setRows`. The keystrokes in one cell share a `run`. */
  constructor(container, { label, columns, onChange, onPaste }) {
    Object.assign(this, { label, allColumns: columns, onChange });
    this.view = new GridView(container, label);
    this.input = element("input", { type: "text", autocomplete: "off", spellcheck: false });
    this.picker = element("select", { tabIndex: -1, ariaLabel: gettext("Choose") });
    this.bubble = element("div", { className: "bubble", id: `${container.id}-note` });
    this.editor = element("div", { className: "cell-editor" }, this.input, this.picker, this.bubble);
    this.input.setAttribute("aria-describedby", `${this.bubble.id} grid-keys`);
    this.showAdvanced(false);
    watchKeys(this);
    watchPointer(this);
    this.input.addEventListener("input", () => this.#takeTyping());
    this.input.addEventListener("focus", () => this.mode === "selected" && this.input.select());
    this.input.addEventListener("blur", () => document.hasFocus() && this.#setMode("selected"));
    this.picker.addEventListener("change", () => {
      this.fill(() => this.picker.value);
      this.input.focus();
    });
    for (const kind of ["copy", "cut"]) this.input.addEventListener(kind, (event) => this.#copy(event));
    this.input.addEventListener("paste", (event) => {
      const text = event.clipboardData.getData("text/plain");
      if (this.mode !== "selected" && !/[\t\n]/.test(text)) return;
      event.preventDefault();
      if (text) onPaste(blockOf(text), text);
    });
  }

  get columns() {
    return this.view.columns;
  }

  get lastTypedColumn() {
    return this.columns.findLastIndex((column) => !column.isComputed);
  }

  get range() {
    const [top, bottom] = [this.active.row, this.corner.row].sort((a, b) => a - b);
    const [left, right] = [this.active.column, this.corner.column].sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  get hasFocus() {
    return document.activeElement === this.input;
  }

  /** A column that holds anything is always shown. */
  showAdvanced(isShown) {
    this.showsAdvanced = isShown;
    const columns = this.allColumns.filter(({ key, isAdvanced }) => isShown || !isAdvanced || this.rows.some((row) => row[key]));
    const hadFocus = this.hasFocus;
    const key = this.columns?.[this.active.column].key;
    this.view.setColumns(columns);
    this.active = this.corner = { row: this.active.row, column: Math.max(0, columns.findIndex((column) => column.key === key)) };
    this.#draw();
    this.#placeEditor(hadFocus);
  }

  setRows(rows) {
    if (rows === this.rows) return;
    this.rows = rows;
    const unseen = this.allColumns.filter((column) => !this.columns.includes(column));
    if (unseen.some(({ key }) => rows.some((row) => row[key]))) this.showAdvanced(this.showsAdvanced);
    this.#draw();
    if (this.mode === "selected") this.#loadInput();
  }

  /** Remarks belong to the very rows that were checked, so a row that has changed since shows none. */
  setRemarks(rows, remarks) {
    this.#remarks = new WeakMap(rows.map((row, index) => [row, remarks[index]]));
    this.#draw();
  }

  moveTo(row, column, { extend = false, focus = true } = {}) {
    const place = { row: clamp(row, this.view.rowCount - 1), column: clamp(column, this.columns.length - 1) };
    this.corner = place;
    if (!extend) this.active = place;
    this.#placeEditor(focus);
    if (focus) this.view.cell(place.row, place.column).scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  goTo(row, key) {
    if (!this.columns.some((column) => column.key === key)) this.showAdvanced(true);
    this.moveTo(row, this.columns.findIndex((column) => column.key === key));
  }

  edit() {
    if (this.input.readOnly) return;
    this.#setMode("editing");
    this.input.setSelectionRange(this.input.value.length, this.input.value.length);
  }

  cancelTyping() {
    const run = this.#typingRun;
    this.#setMode("selected");
    if (run) this.#change(run.rowsBefore, run);
    this.#loadInput();
  }

  /** Sets each selected cell to `textAt(row, key)`. */
  fill(textAt) {
    const { top, bottom, left, right } = this.range;
    const keys = this.columns.slice(left, right + 1).map((column) => column.key);
    this.#setMode("selected");
    this.#write(top, left, Array.from({ length: bottom - top + 1 }, (_, row) => keys.map((key) => textAt(top + row, key))));
  }

  /** Gives the number of columns that had no room. One cell fills the whole selection. */
  paste(block) {
    if (block.length === 1 && block[0].length === 1) {
      this.fill(() => block[0][0]);
      return 0;
    }
    const { top, left } = this.range;
    const width = Math.max(...block.map((cells) => cells.findLastIndex(Boolean) + 1));
    if (left + width > this.columns.length) this.showAdvanced(true);
    this.#setMode("selected");
    this.#write(top, left, block);
    this.moveTo(top, left);
    this.moveTo(top + block.length - 1, left + width - 1, { extend: true });
    return Math.max(0, left + width - this.lastTypedColumn - 1);
  }

  insertRows() {
    const { top, bottom } = this.range;
    this.#replaceRows(top, 0, Array.from({ length: bottom - top + 1 }, () => ({})));
  }

  deleteRows() {
    const { top, bottom } = this.range;
    this.#replaceRows(top, bottom - top + 1, []);
  }

  #replaceRows(top, count, added) {
    this.moveTo(top, count ? this.active.column : 0);
    this.#change(this.rows.toSpliced(top, count, ...added));
  }

  #write(top, left, block, run) {
    const rows = [...this.rows];
    while (rows.length < top + block.length) rows.push({});
    block.forEach((texts, offset) => {
      const columns = this.columns.slice(left, left + texts.length);
      const cells = columns.flatMap(({ key, isComputed }, index) => (isComputed ? [] : [[key, texts[index]]]));
      rows[top + offset] = withCells(rows[top + offset], Object.fromEntries(cells));
    });
    this.#change(rows, run);
  }

  #change(rows, run) {
    this.onChange(rows.slice(0, rows.findLastIndex((row) => Object.keys(row).length) + 1), run);
  }

  #takeTyping() {
    if (this.mode === "selected") this.#setMode("typing");
    this.#typingRun ??= { rowsBefore: this.rows };
    this.#write(this.active.row, this.active.column, [[this.input.value]], this.#typingRun);
  }

  #copy(event) {
    if (this.mode !== "selected") return;
    const { top, bottom, left, right } = this.range;
    const textAt = (row, { key, isComputed }) => (isComputed ? this.#remarksOf(row).made[key] : this.rows[row]?.[key]) ?? "";
    const columns = this.columns.slice(left, right + 1);
    const block = Array.from({ length: bottom - top + 1 }, (_, row) => columns.map((column) => textAt(top + row, column)));
    event.preventDefault();
    event.clipboardData.setData("text/plain", textOf(block));
    if (event.type === "cut") this.fill(() => "");
  }

  #setMode(mode) {
    this.mode = this.editor.dataset.mode = mode;
    if (mode === "selected") this.#typingRun = null;
  }

  #remarksOf(row) {
    return this.#remarks.get(this.rows[row]) ?? NO_REMARKS;
  }

  #draw() {
    this.view.draw(this.rows, Math.max(this.active.row, this.corner.row) + 1, (row) => this.#remarksOf(row));
    const { key, label } = this.columns[this.active.column];
    const { made, notes } = this.#remarksOf(this.active.row);
    this.bubble.textContent = notes[key]?.message ?? "";
    this.bubble.dataset.level = notes[key]?.level ?? "";
    this.input.ariaInvalid = notes[key]?.level === "error" ? "true" : null;
    this.input.placeholder = made[key] ?? "";
    const place = { table: this.label, row: this.active.row + 1, column: label };
    this.input.ariaLabel = interpolate(gettext("%(table)s, row %(row)s, %(column)s"), place, true);
  }

  #placeEditor(focus) {
    const cell = this.view.cell(this.active.row, this.active.column);
    if (this.editor.parentElement !== cell) cell.append(this.editor);
    this.#setMode("selected");
    this.#draw();
    this.view.select(this.range);
    this.#loadInput();
    if (focus) this.input.focus({ preventScroll: true });
  }

  #loadInput() {
    const { key, choices, isComputed } = this.columns[this.active.column];
    const typed = this.rows[this.active.row]?.[key] ?? "";
    const labels = new Map(Object.entries(choices ?? {}));
    this.input.value = labels.get(typed) ?? typed;
    this.input.readOnly = isComputed;
    this.picker.hidden = !choices;
    this.picker.replaceChildren(new Option("–", ""), ...[...labels].map(([value, label]) => new Option(label, value)));
    this.picker.value = typed;
    if (this.hasFocus) this.input.select();
  }
}
