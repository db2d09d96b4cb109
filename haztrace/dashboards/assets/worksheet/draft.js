// The edits that are not saved yet, with undo. They are kept in the browser after every step.
import { store, stored } from "./storage.js";

const STEPS_KEPT = 100;
const NEW = "\n"; // begins the temporary name of a new item or row; no id can hold it

export const isNew = (name) => name.startsWith(NEW);
export const cellKey = (item, name) => `${item}\t${name}`;

export class Draft {
  constructor(name) {
    this.name = name;
    this.isKept = true;
    this.load();
  }

  load() {
    const kept = stored(this.name) ?? {};
    this.rows = new Map(kept.rows); // by the row's key: { was, now, after }
    this.cells = new Map(kept.cells); // by cellKey: { item, name, part, old, new, other }
    this.undos = kept.undos ?? [];
    this.redos = kept.redos ?? [];
    this.counter = kept.counter ?? 0;
    this.sent = kept.sent; // names the last request to save it
  }

  keep() {
    const { undos, redos, counter, sent } = this;
    const edits = { rows: [...this.rows], cells: [...this.cells], counter, sent };
    this.isKept = store(this.name, { ...edits, undos, redos }) || store(this.name, edits);
  }

  forget() {
    store(this.name, null);
    this.load();
  }

  get isEmpty() {
    return !this.rows.size && !this.cells.size;
  }

  newName() {
    return `${NEW}${++this.counter}`;
  }

  // All that `work` changes is undone together. `place` is where the cursor was.
  step(place, work) {
    this.changes = [];
    work();
    if (!this.changes.length) return;
    this.undos = [...this.undos.slice(1 - STEPS_KEPT), { place, changes: this.changes }];
    this.redos = [];
    this.sent = undefined;
    this.keep();
  }

  // Within a step: set an entry of "rows" or "cells". Null removes it.
  put(table, key, value) {
    const before = this[table].get(key) ?? null;
    if (JSON.stringify(before) === JSON.stringify(value)) return;
    this.changes.push([table, key, before, value]);
    this.#write(table, key, value);
  }

  discard() {
    for (const table of ["rows", "cells"]) {
      for (const key of [...this[table].keys()]) this.put(table, key, null);
    }
  }

  // Both return the place of the step, if there was one.
  undo() {
    const step = this.undos.pop();
    if (!step) return null;
    for (const [table, key, before] of [...step.changes].reverse()) this.#write(table, key, before);
    this.redos.push(step);
    this.keep();
    return step.place;
  }

  redo() {
    const step = this.redos.pop();
    if (!step) return null;
    for (const [table, key, , after] of step.changes) this.#write(table, key, after);
    this.undos.push(step);
    this.keep();
    return step.place;
  }

  #write(table, key, value) {
    if (value === null) this[table].delete(key);
    else this[table].set(key, value);
  }
}
