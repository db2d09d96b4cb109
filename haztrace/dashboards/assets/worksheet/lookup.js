// Finding the item that some typed words mean. One is made for each step, and learns what that step adds.
import { plain } from "./sheet.js";

export class Lookup {
  constructor(sheet) {
    this.sheet = sheet;
    this.indexes = new Map(); // by part, made when first needed: the items under each id and title
    this.uses = new Map(); // in how many rows each item stands
    this.rows = sheet.rowKeys().map((key) => sheet.itemsOf(key));
    for (const items of this.rows) this.countRow(items, 1);
  }

  countRow(items, change) {
    for (const item of items) this.uses.set(item, (this.uses.get(item) ?? 0) + change);
  }

  learnRow(items) {
    this.rows.push(items);
    for (const part of this.indexes.keys()) this.#learn(part, items[part], items[0]);
  }

  withId(part, text) {
    return this.#find(part, `id\t${plain(text)}`).find((item) => plain(this.#idOf(item)) === plain(text));
  }

  withTitle(part, text, first) {
    if (part === 0 && !this.sheet.parts[0].isShared) return [];
    const items = this.#find(part, this.#titleKey(part, text, first));
    return items.filter((item) => plain(this.sheet.text(item, "title")) === plain(text));
  }

  // An entry may be out of date, so the callers check what it gives.
  #find(part, key) {
    if (!this.indexes.has(part)) {
      const { kinds, isShared } = this.sheet.parts[part];
      this.indexes.set(part, new Map());
      for (const [item, { kind }] of this.sheet.items) if (kinds.includes(kind)) this.#learn(part, item, "");
      for (const items of this.rows) {
        if (!isShared || !this.sheet.items.has(items[part])) this.#learn(part, items[part], items[0]);
      }
    }
    return [...(this.indexes.get(part).get(key) ?? [])];
  }

  #learn(part, item, first) {
    if (!item) return;
    const index = this.indexes.get(part);
    for (const key of [`id\t${plain(this.#idOf(item))}`, this.#titleKey(part, this.sheet.text(item, "title"), first)]) {
      index.set(key, (index.get(key) ?? new Set()).add(item));
    }
  }

  // A new item has one only if it was typed.
  #idOf(item) {
    return this.sheet.items.has(item) ? item : this.sheet.text(item, "id");
  }

  // A cause is known by its words only under its own hazard.
  #titleKey(part, title, first) {
    return `title\t${this.sheet.parts[part].isShared ? "" : first}\t${plain(title)}`;
  }
}
