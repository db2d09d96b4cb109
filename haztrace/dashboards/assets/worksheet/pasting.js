// Pasting a block of cells from Excel.
import { enterRow } from "./blocks.js";
import { readBlock } from "./clipboard.js";
import { counted } from "./dom.js";
import { isNew } from "./draft.js";
import { plain } from "./sheet.js";

const MOST_ROWS = 10000;

export function paste(worksheet, text) {
  const { bars, cursor, view } = worksheet;
  if (!text || !worksheet.mayEdit) return worksheet.mayType();
  const rows = readBlock(text);
  if (rows.length === 1 && rows[0].length === 1) return worksheet.enter(rows[0][0], { everywhere: true });
  if (rows.length > MOST_ROWS) {
    return bars.say(`Nothing was pasted. Paste at most ${counted(MOST_ROWS, "row")}, or use Import.`, "bad");
  }
  const headed = columnsHeaded(worksheet.sheet, rows[0]);
  if (headed) return pasteTable(worksheet, headed, rows);
  const { top, left } = cursor.block;
  const width = Math.max(...rows.map((row) => row.findLastIndex((cell) => cell.trim()) + 1));
  const columns = view.columns.slice(left, left + Math.max(width, rows[0].length));
  if (width > columns.length) {
    const remedy = "Begin further left, show more columns, or copy the headings too.";
    return bars.say(`Nothing was pasted, as ${counted(width, "column")} do not fit here. ${remedy}`, "bad");
  }
  let covered = 0;
  worksheet.change((typing) => (covered = enterRows(typing, top, columns, rows)));
  const over = covered ? `, ${covered.toLocaleString("en")} over saved rows. Ctrl+Z undoes it` : "";
  bars.say(`Pasted ${counted(rows.length, "row")}${over}.`, covered ? "warn" : "good");
}

// A block with headings is a table of its own, so it goes below all the rows.
function pasteTable(worksheet, columns, [headings, ...body]) {
  const { bars, view } = worksheet;
  const top = view.keys.length;
  const rows = body.filter((row) => row.some(plain));
  for (const column of columns) if (column) view.show(column, true);
  worksheet.change((typing) => enterRows(typing, top, columns, rows));
  worksheet.goTo(top, worksheet.cursor.column);
  const leftOut = new Set();
  for (const row of rows) {
    row.forEach((cell, at) => plain(cell) && !columns[at] && leftOut.add(`'${headings[at] || `column ${at + 1}`}'`));
  }
  const note = leftOut.size ? ` These columns were left out: ${[...leftOut].join(", ")}.` : "";
  bars.say(`Pasted ${counted(rows.length, "row")} by their headings.${note}`, note ? "warn" : "good");
}

// The columns that the first pasted row names, if it is a row of headings. A heading that is not known gives undefined.
function columnsHeaded(sheet, cells) {
  const columns = cells.map((cell) => sheet.columns.find((column) => column.spellings.includes(plain(cell))));
  const known = columns.filter(Boolean).length;
  if (known < 2 || known * 2 < cells.filter(plain).length) return null;
  return columns.map((column, at) => (columns.indexOf(column) === at ? column : undefined));
}

// A row whose id is not that of the saved row beneath it goes below all the rows, so it cannot overwrite another
// item. Returns how many saved rows were covered.
function enterRows(typing, top, columns, rows) {
  const { sheet, view } = typing;
  const idAt = columns.findIndex((column) => column?.key === "0 id");
  const beneath = view.keys.slice(top);
  let covered = 0;
  let id = "";
  rows.forEach((texts, offset) => {
    const cells = columns.map((column, at) => ({ column, text: texts[at] ?? "" })).filter(({ column }) => column);
    const key = beneath[offset];
    const isSaved = key !== undefined && !isNew(key);
    id = plain(texts[idAt] ?? "") || id;
    const isOther = isSaved && id && id !== plain(sheet.itemsOf(key)[0]);
    covered += isSaved && !isOther;
    const index = key === undefined ? Math.max(top, view.keys.length) : top + offset;
    enterRow(typing, isOther ? view.keys.length : index, cells);
  });
  return covered;
}
