// How a cell looks.
import { element, span } from "./dom.js";
import { cellKey, isNew } from "./draft.js";

const SHORT_TEXT = 30; // needs no tooltip

// Plain data, from which `paintCell` draws.
export function cellLook({ sheet, view, refusals }, index, column) {
  const key = view.keys[index];
  if (key === undefined) return {};
  const item = sheet.itemsOf(key)[column.part];
  const refusal = refusals.at(key, column);
  const upTo = (row) => sheet.itemsOf(row).slice(0, column.part + 1).join("\t");
  const isRelinked = column.name === "title" && (sheet.savedItemsOf(key)?.[column.part] ?? "") !== item;
  return {
    ...contentOf(sheet, key, column),
    isChanged: isRelinked || sheet.draft.cells.has(cellKey(item, column.name)),
    isRepeated: Boolean(item) && upTo(key) === upTo(view.keys[index - 1]),
    reason: refusal && inBrief(refusal),
    tip: refusal?.message,
  };
}

function contentOf(sheet, key, column) {
  const items = sheet.itemsOf(key);
  const item = items[column.part];
  const text = sheet.shownText(key, column);
  const newStyle = isNew(item) ? "ws-new" : "";
  if (column.ranks) return text ? { text, style: `hz-badge hz-${sheet.riskOf(item, column).shade}` } : {};
  if (column.name === "id") return { text: sheet.idOf(item), style: `ws-id ${newStyle}` };
  if (column.name !== "title" || column.part === 0) return { text: column.links ? text.replaceAll("\n", "; ") : text };
  if (item) return { text, tag: sheet.idOf(item), tagStyle: `ws-tag ${newStyle}` };
  const before = items[column.part - 1];
  const isSubHazard = column.part > 1 && sheet.items.get(before)?.kind === sheet.parts[0].kinds[0];
  return isSubHazard ? { text: `See the rows of ${before}`, style: "ws-hint" } : {};
}

function inBrief({ message, theirs, row }) {
  return theirs === null || row ? message : `Theirs: ${theirs || "(empty)"}`;
}

export function paintCell(cell, { text = "", style = "", tag, tagStyle, isChanged, isRepeated, reason, tip }) {
  cell.classList.toggle("ws-changed", Boolean(isChanged));
  cell.classList.toggle("ws-repeated", Boolean(isRepeated));
  cell.classList.toggle("ws-refused", Boolean(reason));
  cell.replaceChildren(element("div", { className: "ws-text" }, tag && span(tagStyle, tag), span(style, text)));
  if (reason) cell.append(element("div", { className: "ws-reason" }, reason));
  cell.title = tip ?? (text.length > SHORT_TEXT ? text : "");
}
