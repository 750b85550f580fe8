// Blocks of cells as spreadsheets put them on the clipboard: tabs, line ends, and quotes around awkward cells.

const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))(\t|\n|$)/y;

export function blockOf(text) {
  const source = text.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  const block = [[]];
  for (CELL.lastIndex = 0; ; ) {
    const [, quoted, plain, end] = CELL.exec(source);
    block.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replaceAll("\n", " ").trim());
    if (!end) return block;
    if (end === "\n") block.push([]);
  }
}

export function textOf(block) {
  const quoted = (cell) => (/[\t\n"]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return block.map((row) => row.map(quoted).join("\t")).join("\n");
}
