// The log as the server sent it, read through the draft.
import { cellKey, isNew } from "./draft.js";

export const plain = (text) => text.toLowerCase().replace(/\s+/g, " ").trim();

// The option of a list that the text names, as in "II", "critical" or "II - Critical".
export function optionNamed(column, text) {
  const words = plain(text).split(/[\s\-–—:.,()/=]+/).filter(Boolean);
  const isNamed = (option) =>
    option.spellings.includes(plain(text)) || words.every((word) => option.spellings.includes(word));
  return words.length ? column.options?.find(isNamed) : undefined;
}

export class Sheet {
  constructor(draft, sent) {
    this.draft = draft;
    this.read(sent);
  }

  read(sent) {
    this.parts = sent.parts;
    this.columns = sent.columns;
    this.risks = sent.risks;
    this.systems = new Map(sent.systems);
    this.items = new Map(sent.items.map(([id, kind, cells]) => [id, { kind, cells: new Map(Object.entries(cells)) }]));
    this.savedRows = new Map(sent.rows.map((items) => [items.join("\t"), items]));
    this.owners = new Set(sent.items.map(([, , cells]) => cells.owner));
    this.#keepStrayEdits();
    this.numberNewItems();
  }

  // An item that has left every row, as when a colleague retires it, gets a row so that its edits stay in sight.
  #keepStrayEdits() {
    const inRows = new Set(this.rowKeys().flatMap((key) => this.itemsOf(key)));
    for (const { item, part } of this.draft.cells.values()) {
      if (isNew(item) || inRows.has(item)) continue;
      const items = this.parts.map((_, at) => (at === part ? item : ""));
      this.savedRows.set(items.join("\t"), items);
    }
  }

  rowKeys() {
    return [...this.savedRows.keys(), ...[...this.draft.rows.keys()].filter((key) => !this.savedRows.has(key))];
  }

  hasRow(key) {
    return this.savedRows.has(key) || this.draft.rows.has(key);
  }

  // The item in each part of a row, or "" for none.
  itemsOf(key) {
    return this.draft.rows.get(key)?.now ?? this.savedRows.get(key) ?? this.parts.map(() => "");
  }

  savedItemsOf(key) {
    return this.draft.rows.has(key) ? this.draft.rows.get(key).was : this.savedRows.get(key);
  }

  savedText(item, name) {
    return this.items.get(item)?.cells.get(name) ?? "";
  }

  text(item, name) {
    return this.draft.cells.get(cellKey(item, name))?.new ?? this.savedText(item, name);
  }

  idOf(item) {
    return isNew(item) ? (this.newIds.get(item) ?? "") : item;
  }

  // A sub-hazard may stand as a cause, but it has none of a cause's fields.
  hasColumn(item, column) {
    const kind = this.items.get(item)?.kind;
    return !kind || kind === this.parts[column.part].kinds[0] || ["id", "title"].includes(column.name);
  }

  // `tried` may give a rank in place of the item's own.
  riskOf(item, column, tried = {}) {
    const [severity, frequency] = column.ranks.map((name) => tried[name] ?? this.text(item, name));
    return this.risks.find((risk) => risk.severity === severity && risk.frequency === frequency);
  }

  // What a cell shows, and what is copied from it.
  shownText(key, column) {
    const item = this.itemsOf(key)[column.part];
    if (!item || !this.hasColumn(item, column)) return "";
    if (column.ranks) return this.riskOf(item, column)?.name ?? "";
    if (column.name === "id") return isNew(item) ? this.text(item, "id") : item;
    const text = this.text(item, column.name);
    return column.options?.find((option) => option.value === text)?.label ?? text;
  }

  // Works out the ids that the new items will get, unless a colleague saves first.
  numberNewItems() {
    const filled = new Set([...this.draft.cells.values()].map((cell) => cell.item));
    const parts = new Map();
    for (const { now } of this.draft.rows.values()) {
      now.forEach((item, part) => isNew(item) && filled.has(item) && parts.set(item, part));
    }
    this.newItems = [...parts].sort(([one], [other]) => Number(one) - Number(other));
    const taken = new Set(this.newItems.map(([item]) => this.text(item, "id").toLowerCase()));
    const numbers = this.parts.map((part) => part.nextId.number);
    this.newIds = new Map();
    for (const [item, part] of this.newItems) {
      const { prefix, digits } = this.parts[part].nextId;
      let id = this.text(item, "id");
      while (!id) {
        id = prefix + String(numbers[part]++).padStart(digits, "0");
        if (taken.has(id.toLowerCase())) id = "";
      }
      this.newIds.set(item, id);
    }
  }

  // The draft as the server reads it, without the new items that were emptied or replaced.
  edits() {
    const counts = (item) => !isNew(item) || this.newIds.has(item);
    const rows = [];
    for (const [key, { was, now }] of this.draft.rows) {
      const items = now.map((item) => (counts(item) ? item : ""));
      if (was || items.some(Boolean)) rows.push({ key, was, now: items });
    }
    return { new: this.newItems, rows, cells: [...this.draft.cells.values()].filter((cell) => counts(cell.item)) };
  }
}
