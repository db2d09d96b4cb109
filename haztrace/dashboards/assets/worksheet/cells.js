// How a cell looks.
import { element, span } from "./dom.js";
import { cellKey, isNew } from "./draft.js";

// Returns the cell's content, the classes that apply to it, and its tooltip.
export function cellLook({ sheet, view, refusals }, index, column) {
  const key = view.keys[index];
  if (key === undefined) return { content: [], marks: {}, tip: "" };
  const item = sheet.itemsOf(key)[column.part];
  const refusal = refusals.at(key, column);
  const text = column.name === "id" ? sheet.idOf(item) : sheet.shownText(key, column);
  const isRelinked = column.name === "title" && (sheet.savedItemsOf(key)?.[column.part] ?? "") !== item;
  const upTo = (row) => sheet.itemsOf(row).slice(0, column.part + 1).join("\t");
  const marks = {
    "ws-changed": isRelinked || sheet.draft.cells.has(cellKey(item, column.name)),
    "ws-repeated": Boolean(item) && upTo(key) === upTo(view.keys[index - 1]),
    "ws-refused": Boolean(refusal),
  };
  const content = [element("div", { className: "ws-text" }, ...contentOf(sheet, item, column, text))];
  if (refusal) content.push(element("div", { className: "ws-reason" }, inBrief(refusal)));
  return { content, marks, tip: refusal?.message ?? (text.length > 30 ? text : "") };
}

function inBrief({ message, theirs, row }) {
  return theirs === null || row ? message : `Theirs: ${theirs || "(empty)"}`;
}

function contentOf(sheet, item, column, text) {
  if (column.ranks) return [text && span(`hz-badge hz-${sheet.riskOf(item, column).shade}`, text)];
  if (column.name === "id") return [span(isNew(item) ? "ws-id ws-new" : "ws-id", text)];
  if (column.name === "title" && column.part > 0 && item) {
    return [span(isNew(item) ? "ws-tag ws-new" : "ws-tag", sheet.idOf(item)), text];
  }
  return [column.links ? text.replaceAll("\n", "; ") : text];
}
