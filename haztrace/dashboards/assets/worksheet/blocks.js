// Edits of many cells at once: filling, clearing, and adding or removing rows.
import { isNew } from "./draft.js";

// Ids and places say which item a title means, and titles say which item the other cells are about.
function turnOf(column) {
  const turn = column.name === "id" ? 0 : column.isPlace ? 1 : column.name === "title" ? 2 : 3;
  return column.part * 4 + turn;
}

// `cells` holds { column, text, picked }.
export function enterRow(typing, index, cells) {
  const key = typing.view.ensureRow(index);
  const filled = cells.filter(({ text }) => text.trim());
  const partsWith = (name) => filled.filter(({ column }) => column.name === name).map(({ column }) => column.part);
  const identified = partsWith("id");
  const named = Math.min(...identified, ...partsWith("title"));
  if (named > 0 && named < Infinity) typing.continueAbove(index, named);
  const entered = isNew(key) && filled.length ? filled : cells;
  for (const { column, text, picked } of entered.sort((one, other) => turnOf(one.column) - turnOf(other.column))) {
    typing.enter(index, column, text, { picked, reword: identified.includes(column.part) });
  }
}

// Gives every selected cell the same text, or clears them all.
export function fill(typing, { top, bottom }, columns, text, picked) {
  const last = text ? bottom : Math.min(bottom, typing.view.keys.length - 1);
  for (let index = top; index <= last; index++) {
    const cells = columns.map((column) => ({ column, text, picked: columns.length === 1 ? picked : undefined }));
    if (text) enterRow(typing, index, cells);
    else clearRow(typing, index, columns);
  }
}

// Titles go first, so that an item which is only taken out of the row keeps its other cells.
function clearRow(typing, index, columns) {
  for (const isTitle of [true, false]) {
    for (const column of columns) if ((column.name === "title") === isTitle) typing.enter(index, column, "");
  }
}

// Copies the first selected row into the others, or the row above into a single one.
export function fillDown(typing, { top, bottom }, columns) {
  const { sheet, view } = typing;
  const from = top === bottom ? top - 1 : top;
  if (from < 0 || from >= view.keys.length) return;
  const cells = [];
  for (const column of columns.filter(({ name }) => name !== "id")) {
    const isSharedItem = column.name === "title" && sheet.parts[column.part].isShared;
    const picked = isSharedItem ? sheet.itemsOf(view.keys[from])[column.part] : undefined;
    cells.push({ column, text: sheet.shownText(view.keys[from], column), picked });
  }
  for (let index = from + 1; index <= bottom; index++) enterRow(typing, index, [...cells]);
}

// The new row has the same items as this one, up to the part that the cursor is in.
export function insertRow(typing, index, part) {
  const { sheet, view } = typing;
  const above = view.ensureRow(index);
  const kept = sheet.parts.length > 1 ? Math.max(part, 1) : 0;
  const key = view.insertRow(index + 1);
  typing.setRow(key, sheet.itemsOf(above).map((item, at) => (at < kept ? item : "")));
}

// A new row goes. A saved row loses its links, and keeps its first item. Returns whether any row was saved.
export function removeRows(typing, { top, bottom }) {
  const keys = typing.view.keys.slice(top, bottom + 1);
  for (const key of keys) {
    if (isNew(key)) typing.draft.put("rows", key, null);
    else typing.setRow(key, typing.sheet.itemsOf(key).map((item, at) => (at ? "" : item)));
  }
  return !keys.every(isNew);
}
