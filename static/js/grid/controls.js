// What keys and the pointer do in a grid. They follow Excel.

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-10, 0], PageDown: [10, 0] };
const IME_KEY_CODE = 229; // Safari ends the composition before it sends the Enter that confirmed it

export function watchKeys(grid) {
  let tabs = {}; // Enter goes back `from` the cell where a run of Tabs ended `to` the column where it began
  let tabLeaves = false;
  const homeColumn = () => (tabs.from === grid.active ? tabs.to : grid.active.column);

  function tab(isBack) {
    const { row, column } = grid.active;
    const [last, to] = [grid.lastTypedColumn, homeColumn()];
    if (isBack ? !row && !column : column >= last && row >= grid.rows.length) return false;
    if (isBack) grid.moveTo(column ? row : row - 1, column ? column - 1 : last);
    else grid.moveTo(column < last ? row : row + 1, column < last ? column + 1 : 0);
    tabs = grid.active.row === row ? { from: grid.active, to } : {};
    return true;
  }

  function arrow(event, isCommand) {
    const [down, right] = ARROWS[event.key];
    const from = event.shiftKey ? grid.corner : grid.active;
    const far = { row: down > 0 ? Math.max(grid.rows.length - 1, from.row) : 0, column: right > 0 ? grid.lastTypedColumn : 0 };
    const row = isCommand && down ? far.row : from.row + down;
    grid.moveTo(row, isCommand && right ? far.column : from.column + right, { extend: event.shiftKey });
  }

  function command({ key, shiftKey }) {
    const { top, bottom } = grid.range;
    if (key === "Enter") grid.insertRows();
    else if (key === "Delete" || key === "Backspace") grid.deleteRows();
    else if (key === "d") grid.fill((row, column) => grid.rows[top === bottom ? Math.max(row - 1, 0) : top]?.[column] ?? "");
    else if (key === "a" && !shiftKey) {
      grid.moveTo(0, 0);
      grid.moveTo(grid.rows.length - 1, grid.columns.length - 1, { extend: true });
    } else return false;
    return true;
  }

  /** True if the key was the grid's, and false if it is the input's or the page's. */
  function handle(event) {
    const { key, shiftKey } = event;
    const { row } = grid.active;
    const isCommand = event.ctrlKey || event.metaKey;
    if (event.altKey) {
      if (key !== "ArrowDown" || grid.picker.hidden) return false;
      grid.picker.focus();
      grid.picker.showPicker?.();
    } else if (key === "Tab") return !tabLeaves && tab(shiftKey);
    else if (key === "Enter" && !isCommand) grid.moveTo(row + (shiftKey ? -1 : 1), homeColumn());
    else if (key === "Escape") grid.cancelTyping();
    else if (key === "F2") grid.edit();
    else if (key in ARROWS && (grid.mode !== "editing" || ARROWS[key][0])) arrow(event, isCommand);
    else if (grid.mode !== "selected" && key !== "Enter") return false;
    else if (key === "Home") grid.moveTo(isCommand ? 0 : row, 0);
    else if (key === "End") grid.moveTo(isCommand ? grid.rows.length - 1 : row, grid.lastTypedColumn);
    else if (isCommand) return command(event);
    else if (key === "Delete") grid.fill(() => "");
    else return false;
    return true;
  }

  grid.input.addEventListener("keydown", (event) => {
    if (event.isComposing || event.keyCode === IME_KEY_CODE || event.key === "Shift") return;
    const leavesNext = event.key === "Escape" && grid.mode === "selected";
    if (handle(event)) event.preventDefault();
    tabLeaves = leavesNext;
  });
  grid.input.addEventListener("blur", () => (tabLeaves = false));
  grid.picker.addEventListener("keyup", ({ key }) => (key === "Escape" || key === "Enter") && grid.input.focus());
}

export function watchPointer(grid) {
  const { view } = grid;
  let isDragging = false;

  function select(place, extend) {
    if (place.column >= 0) return grid.moveTo(place.row, place.column, { extend });
    grid.moveTo(extend ? grid.active.row : place.row, 0);
    grid.moveTo(place.row, grid.columns.length - 1, { extend: true });
  }

  view.body.addEventListener("mousedown", (event) => {
    const place = view.placeOf(event.target);
    const isInText = event.target === grid.input && (grid.mode !== "selected" || event.button);
    if (!place || isInText || event.target.closest("select")) return;
    event.preventDefault();
    isDragging = !event.button;
    select(place, event.shiftKey);
    if (event.detail === 2) grid.edit();
  });
  view.body.addEventListener("mouseover", (event) => {
    const place = isDragging && event.buttons && grid.mode === "selected" && view.placeOf(event.target);
    if (place) select(place, true);
  });
  document.addEventListener("mouseup", () => (isDragging = false));
}
