// What it means to put text into a cell. One Typing serves one step of the draft.
import { cellKey, isNew } from "./draft.js";
import { Lookup } from "./lookup.js";
import { optionNamed, plain } from "./sheet.js";

export class Typing {
  constructor(sheet, view) {
    this.sheet = sheet;
    this.view = view;
    this.draft = sheet.draft;
    this.given = new Map(); // the text that this step has given to each cell
  }

  get lookup() {
    return (this.madeLookup ??= new Lookup(this.sheet));
  }

  // `picked` is an item that was chosen from a list. To `reword` changes the item wherever it stands.
  enter(index, column, typed, { picked, reword } = {}) {
    const text = typed.trim();
    if (column.ranks || (!text && index >= this.view.keys.length)) return;
    const key = this.view.ensureRow(index);
    if (text && column.part > 0) this.continueAbove(index, column.part);
    if (column.name === "id") this.#enterId(key, column.part, text);
    else if (column.name === "title") this.#enterTitle(key, column.part, text, picked, reword);
    else this.#enterField(key, column, text);
  }

  // A row with no hazard of its own continues the row above, like merged cells.
  continueAbove(index, part) {
    const key = this.view.ensureRow(index);
    const items = this.sheet.itemsOf(key);
    if (items[0] || index === 0) return;
    const above = this.sheet.itemsOf(this.view.keys[index - 1]);
    this.setRow(key, items.map((item, at) => item || (at < part ? above[at] : "")));
  }

  setRow(key, now) {
    const was = this.sheet.savedItemsOf(key) ?? null;
    this.madeLookup?.countRow(this.sheet.itemsOf(key), -1);
    this.draft.put("rows", key, was?.join("\t") === now.join("\t") ? null : { ...this.draft.rows.get(key), was, now });
    this.madeLookup?.countRow(now, 1);
    this.madeLookup?.learnRow(now);
  }

  #place(key, part, item) {
    this.setRow(key, this.sheet.itemsOf(key).map((other, at) => (at === part ? item : other)));
    return item;
  }

  #enterId(key, part, text) {
    const item = this.sheet.itemsOf(key)[part];
    if (part === 0 && !isNew(key)) return; // an id never changes
    const named = text && this.lookup.withId(part, text);
    if (named) return this.#place(key, part, named);
    if (!text && !isNew(item)) return;
    this.#setCell(isNew(item) ? item : this.#place(key, part, this.draft.newName()), part, "id", text);
    this.lookup.learnRow(this.sheet.itemsOf(key));
  }

  #enterTitle(key, part, text, picked, reword) {
    const items = this.sheet.itemsOf(key);
    const item = items[part];
    const title = this.sheet.text(item, "title");
    if (part === 0 && !isNew(key)) return this.#setCell(item, part, "title", text);
    if (picked) return this.#replace(key, part, picked);
    if (!text && part === 0 && this.#isOwn(key, part)) return this.#setCell(item, part, "title", "");
    if (!text) return this.#place(key, part, "");
    const hasOwnId = !title && this.sheet.text(item, "id");
    if (item && (reword || hasOwnId || plain(title) === plain(text))) {
      if (reword || hasOwnId || this.#isOwn(key, part)) this.#setCell(item, part, "title", text);
    } else {
      const named = this.#itemNamed(items, part, text);
      if (named) return this.#replace(key, part, named);
      this.#setCell(this.#isOwn(key, part) ? item : this.#place(key, part, this.draft.newName()), part, "title", text);
    }
    this.madeLookup?.learnRow(this.sheet.itemsOf(key));
  }

  // Typing over a cell changes only that cell, so an item that stands elsewhere too is replaced and not reworded.
  #isOwn(key, part) {
    const item = this.sheet.itemsOf(key)[part];
    if (!item || this.lookup.uses.get(item) > 1) return false;
    const isOfThePart = this.sheet.items.get(item)?.kind === this.sheet.parts[part].kinds[0];
    return isNew(item) || (isOfThePart && this.sheet.savedItemsOf(key)?.[part] === item);
  }

  // The one item that the text names. The same words in another function or system name another hazard.
  #itemNamed(items, part, text) {
    const places = this.sheet.columns.filter((column) => column.part === part && column.isPlace);
    const isElsewhere = (other) =>
      places.some(({ name }) => {
        const here = plain(this.sheet.text(items[part], name));
        const there = this.sheet.text(other, name).split("\n").map(plain);
        return here && there[0] && !there.includes(here) && there.join(" ") !== here;
      });
    const titled = this.lookup.withTitle(part, text, items[0]).filter((other) => !isElsewhere(other));
    return this.lookup.withId(part, text) ?? (titled.length === 1 ? titled[0] : undefined);
  }

  // What was typed for the part before it had a title goes to the item that takes its place.
  #replace(key, part, item) {
    const before = this.sheet.itemsOf(key)[part];
    this.#place(key, part, item);
    if (!isNew(before) || this.sheet.text(before, "title")) return;
    for (const column of this.sheet.columns) {
      const text = column.part === part && column.name !== "id" && this.sheet.text(before, column.name);
      if (!text) continue;
      const present = this.sheet.text(item, column.name);
      this.#enterField(key, column, column.links ? withLines(present, text) : text);
    }
  }

  #enterField(key, column, typed) {
    let item = this.sheet.itemsOf(key)[column.part];
    if (item ? !this.sheet.hasColumn(item, column) : !typed) return;
    item ||= this.#place(key, column.part, this.draft.newName());
    let text = column.isClosed ? (optionNamed(column, typed)?.value ?? typed) : typed;
    if (column.links) text = withLines(this.given.get(cellKey(item, column.name)) ?? "", text);
    this.#setCell(item, column.part, column.name, text, Boolean(column.links));
  }

  // If the rows of one paste disagree about an item, both values are kept, and the cell is refused.
  #setCell(item, part, name, text, isJoined = false) {
    const key = cellKey(item, name);
    const earlier = this.given.get(key);
    if (earlier && (!text || plain(earlier) === plain(text))) return;
    this.given.set(key, text);
    const saved = this.sheet.savedText(item, name);
    const cell = { item, name, part, old: this.draft.cells.get(key)?.old ?? saved, new: text };
    if (earlier && !isJoined) cell.other = earlier;
    this.draft.put("cells", key, text === saved && !cell.other ? null : cell);
  }
}

function withLines(text, more) {
  const lines = new Map();
  for (const line of `${text}\n${more}`.split("\n")) {
    if (plain(line) && !lines.has(plain(line))) lines.set(plain(line), line.trim());
  }
  return [...lines.values()].join("\n");
}
