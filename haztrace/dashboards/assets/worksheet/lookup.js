// Finding the item that some typed words mean. One is made for each step, and learns what that step adds.
import { plain } from "./sheet.js";

export class Lookup {
  constructor(sheet) {
    this.sheet = sheet;
    this.byId = new Map();
    this.byTitle = new Map();
    this.uses = new Map(); // in how many rows each item stands
    for (const [item, { kind }] of sheet.items) {
      sheet.parts.forEach((part, at) => part.kinds.includes(kind) && this.#learnItem(at, item, ""));
    }
    for (const key of sheet.rowKeys()) {
      this.countRow(sheet.itemsOf(key), 1);
      this.learnRow(sheet.itemsOf(key));
    }
  }

  countRow(items, change) {
    for (const item of items) this.uses.set(item, (this.uses.get(item) ?? 0) + change);
  }

  learnRow(items) {
    items.forEach((item, part) => item && this.#learnItem(part, item, items[0]));
  }

  #learnItem(part, item, first) {
    this.byId.set(`${part} ${plain(this.sheet.text(item, "id") || item)}`, item);
    const key = this.#titleKey(part, this.sheet.text(item, "title"), first);
    if (!this.byTitle.has(key)) this.byTitle.set(key, new Set());
    this.byTitle.get(key).add(item);
  }

  // A cause is known by its words only under its own hazard.
  #titleKey(part, title, first) {
    return `${part}\t${this.sheet.parts[part].isShared ? "" : first}\t${plain(title)}`;
  }

  withId(part, text) {
    const item = this.byId.get(`${part} ${plain(text)}`);
    const isStillSo = item && plain(this.sheet.text(item, "id") || (this.sheet.items.has(item) ? item : "")) === plain(text);
    return isStillSo ? item : undefined;
  }

  withTitle(part, text, first) {
    if (part === 0 && !this.sheet.parts[0].isShared) return [];
    const items = this.byTitle.get(this.#titleKey(part, text, first)) ?? [];
    return [...items].filter((item) => plain(this.sheet.text(item, "title")) === plain(text));
  }
}
