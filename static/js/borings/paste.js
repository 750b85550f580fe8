// A block pasted into one of the log's grids. With a header row it is read as a file is, by its headers and units.
import { say, tell } from "./remarks.js";
import { SendError, send } from "./send.js";

const isNumber = (cell) => /^[+-]?[\d.,]+$/.test(cell.normalize("NFKC"));

function hasHeader(block) {
  const firstWithNumber = block.findIndex((cells) => cells.some(isNumber));
  return block.slice(0, Math.max(firstWithNumber, 0)).some((cells) => cells.filter(Boolean).length > 1);
}

async function readByHeaders(address, text) {
  try {
    return await (await send(address, text)).json();
  } catch (error) {
    if (error instanceof SendError) return {};
    throw error;
  }
}

/** The pasted rows go in at the selection. Another table or a value of the hole is only filled if it is empty. */
function merged(log, pasted, grids, table, top) {
  const own = [...log[table]];
  while (own.length < top) own.push({});
  own.splice(top, pasted[table].length, ...pasted[table]);
  const next = { ...log, [table]: own, hole: { ...pasted.hole, ...log.hole } };
  const lines = [];
  for (const other of Object.keys(grids).filter((each) => each !== table && pasted[each].length)) {
    const values = { table: grids[other].label };
    if (log[other].length) lines.push(say(gettext("“%(table)s” already has rows, and is left as it was."), values));
    else next[other] = pasted[other];
  }
  return [next, lines];
}

export async function pasteInto(editor, table, block, text) {
  const grid = editor.grids[table];
  const { top } = grid.range;
  if (top + block.length > editor.setup.mostRows) {
    return tell("error", say(gettext("A grid takes at most %(limit)s rows."), { limit: editor.setup.mostRows }));
  }
  const read = hasHeader(block) ? await readByHeaders(editor.setup.pasteAddress, text) : null;
  if (read?.log?.[table].length) {
    const [log, lines] = merged(editor.log, read.log, editor.grids, table, top);
    grid.moveTo(top, 0);
    editor.change(log);
    const remarks = [...lines, ...read.warnings];
    return tell(remarks.length ? "warning" : "", [gettext("The columns were read by their headers."), ...remarks].join("\n"));
  }
  const lost = grid.paste(block);
  const lines = read ? [gettext("The headers were not understood, so the block is pasted as it is. Import it as a file to say what each column holds.")] : [];
  if (lost) lines.push(say(gettext("Columns that had no room were left out: %(count)s."), { count: lost }));
  tell("warning", ...(lines.length ? [lines.join("\n")] : []));
}
