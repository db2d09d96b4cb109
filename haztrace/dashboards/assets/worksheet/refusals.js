// Why a cell cannot be saved. The server has the last word, but a value that is not in its list shows at once.
import { cellKey } from "./draft.js";

export class Refusals {
  constructor(sheet) {
    this.sheet = sheet;
    this.read([]);
  }

  read(refusals) {
    this.byCell = new Map();
    for (const refusal of refusals) {
      const key = `${refusal.row}\t${cellKey(refusal.item, refusal.name)}`;
      this.byCell.set(key, { ...refusal, about: this.#state(refusal) });
    }
  }

  // A refusal holds until what it was about is edited again.
  #state({ item, name, row }) {
    const { cells, rows } = this.sheet.draft;
    return JSON.stringify([cells.get(cellKey(item, name)), rows.get(row)]);
  }

  at(row, column) {
    const item = this.sheet.itemsOf(row)[column.part];
    if (!item || !this.sheet.hasColumn(item, column)) return undefined;
    const key = cellKey(item, column.name);
    for (const refusal of [this.byCell.get(`${row}\t${key}`), this.byCell.get(`\t${key}`)]) {
      if (refusal && refusal.about === this.#state(refusal)) return refusal;
    }
    const cell = this.sheet.draft.cells.get(key);
    const message = cell && this.#faultOf(cell, column);
    return message ? { item, name: column.name, row: "", message, theirs: null } : undefined;
  }

  #faultOf(cell, column) {
    if (cell.other) return `The pasted rows give this item both '${cell.other}' and '${cell.new}'. Type the right one.`;
    if (cell.new && column.isClosed && !column.options.some((option) => option.value === cell.new)) {
      return `Not in the list. Use one of ${column.options.map((option) => option.label).join(", ")}.`;
    }
    return "";
  }

  // Every refused cell as { row, column, refusal }, each refusal once.
  all(rows) {
    const found = new Map();
    const doubted = new Set([...this.sheet.draft.cells.values(), ...this.byCell.values()].map(({ item }) => item));
    for (const row of rows) {
      const items = this.sheet.itemsOf(row);
      for (const column of items.some((item) => doubted.has(item)) ? this.sheet.columns : []) {
        const refusal = doubted.has(items[column.part]) && this.at(row, column);
        const key = refusal && `${refusal.row}\t${cellKey(refusal.item, refusal.name)}`;
        if (refusal && !found.has(key)) found.set(key, { row, column, refusal });
      }
    }
    return [...found.values()];
  }

  // Both are called within a step of the draft.
  keepMine({ item, name, row, theirs }) {
    const { draft } = this.sheet;
    if (row) {
      const { now } = draft.rows.get(row);
      draft.put("rows", row, { was: now.map((other, at) => (at ? "" : other)), now });
    } else {
      draft.put("cells", cellKey(item, name), { ...draft.cells.get(cellKey(item, name)), old: theirs });
    }
  }

  dropMine({ item, name, row }) {
    if (row) this.sheet.draft.put("rows", row, null);
    else this.sheet.draft.put("cells", cellKey(item, name), null);
  }
}
