// Which rows and columns are shown, and in what order. Rows move only when the user sorts or filters.
import { isNew } from "./draft.js";
import { plain } from "./sheet.js";
import { store, stored } from "./storage.js";

const inOrder = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" }).compare;

export class View {
  constructor(sheet, name) {
    this.sheet = sheet;
    this.name = name;
    this.chosen = new Map(stored(name)); // whether a column is shown, where the user has said
    this.sort = null; // { key, direction }
    this.clearFilters();
  }

  clearFilters() {
    this.filters = { words: "", system: "", owner: "" };
    this.arrange();
  }

  get columns() {
    return this.sheet.columns.filter((column) => this.chosen.get(column.key) ?? column.isShown);
  }

  show(column, isShown) {
    if (!isShown && this.columns.length === 1) return;
    this.chosen.set(column.key, isShown);
    store(this.name, [...this.chosen]);
  }

  arrange() {
    const keys = this.#withNewRows(this.sheet.rowKeys());
    this.known = new Set(keys);
    this.order = this.#sorted(keys.filter(this.#filter()));
    this.refresh();
  }

  // After any change to the draft. A row that was undone keeps its place, in case it is redone.
  refresh() {
    if (!this.sheet.rowKeys().every((key) => this.known.has(key))) return this.arrange();
    this.keys = this.order.filter((key) => this.sheet.hasRow(key));
  }

  // The key of the row at an index, adding blank rows up to it.
  ensureRow(index) {
    while (this.keys.length <= index) this.insertRow(this.keys.length, false);
    return this.keys[index];
  }

  insertRow(index, isBetween = true) {
    const key = this.sheet.draft.newName();
    const after = isBetween ? this.keys[index - 1] : undefined;
    this.sheet.draft.put("rows", key, { was: null, now: this.sheet.itemsOf(key), after });
    this.order.splice(after ? this.order.indexOf(after) + 1 : this.order.length, 0, key);
    this.keys.splice(index, 0, key);
    this.known.add(key);
    return key;
  }

  #withNewRows(keys) {
    const placed = keys.filter((key) => !isNew(key));
    for (const key of keys.filter(isNew).sort((one, other) => Number(one) - Number(other))) {
      const { after } = this.sheet.draft.rows.get(key);
      const above = after ? placed.indexOf(after) : -1;
      placed.splice(above < 0 ? placed.length : above + 1, 0, key);
    }
    return placed;
  }

  // New rows always pass, so that nothing just typed goes out of sight.
  #filter() {
    const { sheet, filters, columns } = this;
    const inSystem = new Set(sheet.systems.get(filters.system));
    const words = plain(filters.words).split(" ").filter(Boolean);
    return (key) => {
      const items = sheet.itemsOf(key);
      if (isNew(key)) return true;
      if (filters.system && !inSystem.has(items[0])) return false;
      if (filters.owner && !items.some((item) => sheet.text(item, "owner") === filters.owner)) return false;
      if (!words.length) return true;
      const text = [...items, ...columns.map((column) => sheet.shownText(key, column))].join(" ").toLowerCase();
      return words.every((word) => text.includes(word));
    };
  }

  // Ranks and risks go worst first. Empty cells go last, whichever the direction.
  #sorted(keys) {
    const column = this.sheet.columns.find(({ key }) => key === this.sort?.key);
    if (!column) return keys;
    const values = new Map(keys.map((key) => [key, this.#sortValue(key, column)]));
    return keys.sort((one, other) => {
      const [first, second] = [values.get(one), values.get(other)];
      if (first === "" || second === "") return (first === "") - (second === "");
      const areNumbers = typeof first === "number" && typeof second === "number";
      return this.sort.direction * (areNumbers ? first - second : inOrder(String(first), String(second)));
    });
  }

  #sortValue(key, column) {
    const item = this.sheet.itemsOf(key)[column.part];
    if (column.ranks) return this.sheet.riskOf(item, column)?.order ?? "";
    if (column.name === "id") return this.sheet.idOf(item);
    const text = this.sheet.text(item, column.name);
    if (text && column.isClosed) return column.options.findIndex((option) => option.value === text);
    return text && column.isNumber && Number.isFinite(Number(text)) ? Number(text) : text;
  }
}
