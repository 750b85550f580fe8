// The table that shows a grid's rows. Only rows whose content changed are drawn again.

const LEAST_ROWS = 6;

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export class GridView {
  #drawn = [];

  constructor(container, label) {
    this.head = element("tr");
    this.body = element("tbody");
    this.table = element("table", { role: "grid", ariaLabel: label, ariaMultiSelectable: "true" });
    this.table.append(element("thead", {}, this.head), this.body);
    container.append(this.table);
  }

  get rowCount() {
    return this.body.rows.length;
  }

  setColumns(columns) {
    this.columns = columns;
    this.#drawn = [];
    this.body.replaceChildren();
    const headers = columns.map(({ key, label, unit, hint, isNumber }) => {
      const header = element("th", { scope: "col", title: hint, className: isNumber ? "number" : "" }, `${label} `);
      header.append(element("span", { className: "unit" }, unit));
      header.dataset.key = key;
      return header;
    });
    this.head.replaceChildren(element("th", { scope: "col" }, "#"), ...headers);
  }

  cell(row, column) {
    return this.body.rows[row].cells[column + 1];
  }

  /** The row and column of the cell that holds `node`. The column of a row's number is -1. */
  placeOf(node) {
    const cell = node.closest("tbody :is(td, th)");
    return cell && { row: cell.parentElement.sectionRowIndex, column: cell.cellIndex - 1 };
  }

  /** There is always a blank row to type in. `remarksOf(row)` gives that row's `made` texts and `notes`, by column. */
  draw(rows, leastRows, remarksOf) {
    const count = Math.max(rows.length + 1, leastRows, LEAST_ROWS);
    for (let index = this.rowCount; index > count; index--) this.body.lastChild.remove();
    for (let index = this.rowCount; index < count; index++) {
      const cells = this.columns.map(() => element("td", {}, element("span")));
      this.body.append(element("tr", {}, element("th", { scope: "row" }, index + 1), ...cells));
    }
    this.#drawn.length = count;
    for (let index = 0; index < count; index++) {
      const content = [rows[index] ?? {}, remarksOf(index)];
      const signature = JSON.stringify(content);
      if (this.#drawn[index] !== signature) this.#drawRow(index, ...content);
      this.#drawn[index] = signature;
    }
  }

  #drawRow(index, row, { made, notes }) {
    this.columns.forEach(({ key, choices, isNumber, isComputed, showsMade }, column) => {
      const cell = this.cell(index, column);
      const [typed, note] = [row[key] ?? "", notes[key]];
      const chosen = choices && typed && (Object.hasOwn(choices, typed) ? choices[typed] : made[key]);
      const spelledOut = showsMade && typed && made[key] && `${typed} → ${made[key]}`;
      const text = chosen || spelledOut || typed || (note?.level === "error" ? "" : made[key]) || "";
      cell.firstChild.textContent = text;
      cell.title = note?.message ?? (text.length > 20 ? text : "");
      cell.ariaReadOnly = isComputed ? "true" : null;
      const kinds = { number: isNumber, computed: isComputed, made: !typed && !isComputed, [`has-${note?.level}`]: note };
      cell.className = Object.keys(kinds).filter((kind) => kinds[kind]).join(" ");
    });
  }

  select({ top, bottom, left, right }) {
    this.body.querySelectorAll("[aria-selected]").forEach((cell) => (cell.ariaSelected = null));
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) this.cell(row, column).ariaSelected = "true";
    }
  }
}
