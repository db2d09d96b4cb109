// What the list below a cell offers for the text that has been typed so far.
import { isNew } from "./draft.js";
import { optionNamed, plain } from "./sheet.js";

const MOST_OFFERS = 8;

// Returns { heading, offers, chosen }. An offer has a label, a note, and the text or item that it enters.
export function offersFor(sheet, key, column, typed, wantsAll) {
  if (column.options) return fromOptions(sheet, key, column, typed, wantsAll);
  const words = column.links ? typed.slice(lastNameStart(typed, column)) : typed;
  if (!plain(words) && !wantsAll) return { offers: [] };
  if (column.links) return { heading: "In the log", offers: forLinks(sheet, column, typed, words) };
  if (column.name === "title") return { heading: "Use one that exists", offers: forTitle(sheet, key, column, words) };
  return { offers: column.isProse || column.name === "id" ? [] : forValue(sheet, column, words) };
}

// The whole list stays in sight, so that the definitions can be compared. Only an unambiguous beginning chooses.
function fromOptions(sheet, key, column, typed, wantsAll) {
  const begun = column.options.filter(({ spellings }) => spellings.some((word) => word.startsWith(plain(typed))));
  const named = optionNamed(column, typed) ?? (plain(typed) && begun.length === 1 ? begun[0] : undefined);
  const options = column.isClosed || wantsAll ? column.options : begun;
  const riskColumn = sheet.columns.find(({ ranks }) => ranks?.includes(column.name));
  const riskWith = (value) => riskColumn && sheet.riskOf(sheet.itemsOf(key)[0], riskColumn, { [column.name]: value });
  const offers = options.map(({ value, label, note }) => ({ label, note, text: value, risk: riskWith(value) }));
  return { offers, chosen: column.isClosed ? options.indexOf(named) : -1 };
}

function forTitle(sheet, key, column, typed) {
  const part = sheet.parts[column.part];
  if (column.part === 0 && !(part.isShared && (key === undefined || isNew(key)))) return [];
  const items = savedItems(sheet, part.kinds);
  for (const [item, at] of sheet.newItems) if (at === column.part) items.push(item);
  const others = items.filter((item) => !sheet.itemsOf(key).includes(item));
  return nearest(others, typed, (item) => `${sheet.idOf(item)} ${sheet.text(item, "title")}`).map((item) => {
    const title = sheet.text(item, "title");
    return { tag: sheet.idOf(item), label: title, text: title, picked: item };
  });
}

function forLinks(sheet, column, typed, words) {
  const items = savedItems(sheet, column.links.kinds);
  const titleOf = (item) => sheet.text(item, "title");
  const before = typed.slice(0, lastNameStart(typed, column));
  return nearest(items, words, (item) => `${item} ${titleOf(item)}`).map((item) => {
    const isUnique = items.every((other) => other === item || plain(titleOf(other)) !== plain(titleOf(item)));
    const name = column.links.byTitle && isUnique && titleOf(item) ? titleOf(item) : item;
    return { tag: item, label: titleOf(item), text: before.replace(/[;,]\s*$/, "\n") + name };
  });
}

// Like Excel, a column of short values offers the values that it already holds.
function forValue(sheet, column, typed) {
  const values = new Set(sheet.rowKeys().map((key) => sheet.shownText(key, column)));
  const begun = [...values].filter((value) => value && value !== typed && plain(value).startsWith(plain(typed)));
  return begun.slice(0, MOST_OFFERS).map((text) => ({ label: text, text }));
}

function lastNameStart(text, column) {
  const separators = column.links.byTitle ? ["\n", ";"] : ["\n", ";", ","];
  return Math.max(...separators.map((separator) => text.lastIndexOf(separator))) + 1;
}

function savedItems(sheet, kinds) {
  return [...sheet.items.keys()].filter((item) => kinds.includes(sheet.items.get(item).kind));
}

// Those that hold most of the typed words, in any order. A word counts by its length, and its ending may differ.
function nearest(items, typed, textOf) {
  const words = plain(typed).split(" ");
  const wanted = words.join("").length;
  const scored = [];
  for (const item of items) {
    const text = ` ${textOf(item).toLowerCase()}`;
    const score = words.filter((word) => text.includes(` ${word.slice(0, 6)}`)).join("").length;
    if (score * 2 > wanted || !wanted) scored.push({ item, score, length: text.length });
  }
  scored.sort((one, other) => other.score - one.score || one.length - other.length);
  return scored.slice(0, MOST_OFFERS).map(({ item }) => item);
}
