// The filters and buttons above the grid.
import { button, counted, element, setOptions } from "./dom.js";

export class Toolbar {
  constructor(worksheet) {
    this.worksheet = worksheet;
    this.search = element("input", { type: "search", placeholder: "Filter by words", ariaLabel: "Filter by words" });
    this.search.oninput = () => worksheet.filterBy("words", this.search.value);
    this.search.onkeydown = (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      worksheet.editor.focus();
    };
    this.system = this.#select("System", (value) => worksheet.filterBy("system", value));
    this.owner = this.#select("Owner", (value) => worksheet.filterBy("owner", value));
    this.order = this.#select("Order", (key) => worksheet.setSort(key ? { key, direction: 1 } : null));
    this.columns = element("div", { className: "ws-columns" });
    this.chooser = element("details", {}, element("summary", {}, "Columns"), this.columns);
    this.chooser.ontoggle = () => this.#listColumns();
    this.undo = this.#button("Undo", "Ctrl+Z", () => worksheet.undo());
    this.redo = this.#button("Redo", "Ctrl+Y", () => worksheet.redo());
    this.discard = this.#button("Discard", "Drop the whole draft. Undo brings it back.", () => worksheet.discard());
    this.save = button("Save…", () => worksheet.saving.review(), { className: "ws-primary", title: "Ctrl+S" });
    const noun = worksheet.sheet.parts[0].noun.toLowerCase();
    const editing = element(
      "div",
      { className: "ws-buttons", hidden: !worksheet.mayEdit },
      this.#button(`New ${noun}`, "Go to the first blank row", () => worksheet.goBelowAll()),
      this.#button("Insert row", "Insert: another cause or control, below this row", () => worksheet.insertRow()),
      this.#button("Remove rows", "Ctrl+Delete", () => worksheet.removeRows()),
      this.undo,
      this.redo,
      this.discard,
      this.save,
    );
    const viewing = [this.search, this.system, this.owner, this.order, this.chooser];
    this.element = element("div", { className: "ws-toolbar" }, ...viewing, editing);
  }

  #select(ariaLabel, change) {
    return element("select", { ariaLabel, onchange: (event) => change(event.target.value) });
  }

  #button(label, title, act) {
    const onclick = () => {
      act();
      this.worksheet.editor.focus();
    };
    return button(label, onclick, { title });
  }

  #listColumns() {
    const { sheet, view } = this.worksheet;
    const boxes = sheet.columns.map((column) => {
      const box = element("input", { type: "checkbox", checked: view.columns.includes(column) });
      box.onchange = () => {
        view.show(column, box.checked);
        box.checked = view.columns.includes(column);
        this.worksheet.redraw();
      };
      return element("label", {}, box, column.heading);
    });
    this.columns.replaceChildren(...boxes);
  }

  update() {
    const { sheet, view, draft } = this.worksheet;
    const { words, system, owner } = view.filters;
    const typedOwners = [...draft.cells.values()].filter(({ name }) => name === "owner").map((cell) => cell.new);
    const pairs = (names) => [...new Set(names)].filter(Boolean).sort().map((name) => [name, name]);
    this.search.value = words;
    setOptions(this.system, [["", "All systems"], ...pairs([system, ...sheet.systems.keys()])], system);
    setOptions(this.owner, [["", "All owners"], ...pairs([owner, ...sheet.owners, ...typedOwners])], owner);
    const orders = [["", "In order of ID"]];
    for (const { key, heading, ranks } of sheet.columns) {
      const isSorted = key === view.sort?.key;
      if (ranks && !(isSorted && view.sort.direction < 0)) orders.push([key, `Worst ${heading.toLowerCase()} first`]);
      else if (isSorted) orders.push([key, `By ${heading}`]);
    }
    setOptions(this.order, orders, view.sort?.key ?? "");
    this.undo.disabled = !draft.undos.length;
    this.redo.disabled = !draft.redos.length;
    this.save.disabled = this.discard.disabled = draft.isEmpty;
  }

  // How many rows are shown, and how much is not saved.
  summary() {
    const { sheet, view, draft } = this.worksheet;
    const total = sheet.rowKeys().length;
    let rows = counted(total, "row");
    if (view.keys.length < total) rows = `${view.keys.length.toLocaleString("en")} of ${rows}`;
    if (draft.isEmpty) return rows;
    return `${rows} · draft not saved, with ${counted(sheet.edits().cells.length, "edited cell")}`;
  }
}
