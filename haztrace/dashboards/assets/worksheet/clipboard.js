// Blocks of cells as Excel puts them on the clipboard: tabs between cells, and quotes round a cell of several lines.

const CELL = /"((?:[^"]|"")*)"(?=[\t\n]|$)|[^\t\n]*/y;

export function readBlock(clipboard) {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const rows = [[]];
  for (let at = 0; at <= text.length; at = CELL.lastIndex + 1) {
    if (text[at - 1] === "\n") rows.push([]);
    CELL.lastIndex = at;
    const [whole, quoted] = CELL.exec(text);
    rows.at(-1).push(quoted === undefined ? whole : quoted.replaceAll('""', '"'));
  }
  return rows;
}

export function writeBlock(rows) {
  return rows.map((row) => row.map(writeCell).join("\t")).join("\n");
}

// Excel would run a cell that begins like a formula. A space before it keeps it text, and pasting here drops the space.
function writeCell(text) {
  const safe = /^[=+\-@]/.test(text) ? ` ${text}` : text;
  return /[\t\n"]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
