// The table. Tabulator scrolls, and draws only the rows in sight. Its rows are mere positions, which `paint` fills.
import { cellLook, paintCell } from "./cells.js";
import { element, span } from "./dom.js";
import { TabulatorFull as Tabulator } from "./tabulator/tabulator_esm.min.js";

const ROW_HEIGHT = 42;
const BLANK_ROWS = 100;

export class Grid {
  constructor(worksheet) {
    this.worksheet = worksheet;
    this.element = element("div", { className: "ws-grid" });
    this.widths = new Map();
    this.painted = new WeakMap();
    this.size = 0;
  }

  async build() {
    this.table = new Tabulator(this.element, {
      height: "100%",
      rowHeight: ROW_HEIGHT,
      renderVerticalBuffer: 5 * ROW_HEIGHT,
      keybindings: false,
      columnDefaults: { headerSort: false, resizable: "header", formatter: () => "" },
      rowFormatter: (row) => (row.getElement().dataset.index = row.getIndex()),
    });
    await new Promise((resolve) => this.table.on("tableBuilt", resolve));
    this.table.on("columnResized", (column) => this.widths.set(this.#columnOf(column).key, column.getWidth()));
    this.holder = this.element.querySelector(".tabulator-tableholder");
    this.holder.tabIndex = -1;
    const body = this.element.querySelector(".tabulator-table");
    new MutationObserver(() => this.paint()).observe(body, { childList: true });
  }

  // Makes the table fit the view, and paints it.
  update() {
    const { view } = this.worksheet;
    const shape = JSON.stringify([view.columns.map(({ key }) => key), view.sort]);
    if (shape !== this.shape) {
      const left = this.holder.scrollLeft;
      this.table.setColumns(view.columns.map((column, at) => this.#definition(column, at)));
      this.holder.scrollLeft = left;
      this.shape = shape;
    }
    const size = (Math.ceil(view.keys.length / BLANK_ROWS) + 1) * BLANK_ROWS;
    if (size !== this.size) this.table.replaceData(Array.from({ length: size }, (_, id) => ({ id })));
    this.size = size;
    this.paint();
  }

  // The id stays in sight, and so does a title that follows it.
  get #frozenCount() {
    const [first, second] = this.worksheet.view.columns;
    if (first.name !== "id") return 0;
    return second?.name === "title" ? 2 : 1;
  }

  #columnOf(drawn) {
    return this.worksheet.view.columns[this.table.getColumns().indexOf(drawn)];
  }

  #definition(column, at) {
    const { sort } = this.worksheet.view;
    const arrow = sort?.key === column.key && span("ws-arrow", sort.direction > 0 ? "▲" : "▼");
    return {
      titleFormatter: () => element("span", { title: "Click to sort" }, column.heading, arrow),
      headerWordWrap: true,
      headerClick: () => this.worksheet.sortBy(column),
      width: this.widths.get(column.key) ?? column.width,
      frozen: at < this.#frozenCount,
    };
  }

  // Only a cell whose look has changed is touched, because laying text out again is what takes the time.
  paint() {
    const { view, sheet } = this.worksheet;
    const columns = view.columns;
    for (const row of this.element.querySelectorAll(".tabulator-row")) {
      const index = Number(row.dataset.index);
      const first = sheet.itemsOf(view.keys[index])[0];
      row.classList.toggle("ws-continued", Boolean(first) && first === sheet.itemsOf(view.keys[index + 1])[0]);
      row.querySelectorAll(".tabulator-cell").forEach((cell, at) => {
        const look = columns[at] ? cellLook(this.worksheet, index, columns[at]) : {};
        const painted = JSON.stringify(look);
        if (this.painted.get(cell) !== painted || !cell.firstElementChild) paintCell(cell, look);
        this.painted.set(cell, painted);
      });
    }
    this.paintCursor();
  }

  paintCursor() {
    const { cursor } = this.worksheet;
    for (const row of this.element.querySelectorAll(".tabulator-row")) {
      const index = Number(row.dataset.index);
      row.querySelectorAll(".tabulator-cell").forEach((cell, at) => {
        cell.classList.toggle("ws-selected", cursor.selects(index, at));
        cell.classList.toggle("ws-active", cursor.row === index && cursor.column === at);
      });
    }
  }

  cellAt(row, column) {
    return this.element.querySelectorAll(`.tabulator-row[data-index="${row}"] .tabulator-cell`)[column];
  }

  // The row and column under the pointer, if it is over a cell.
  placeOf(event) {
    const cell = event.target.closest?.(".tabulator-cell");
    const row = cell?.closest(".tabulator-row");
    return row && [Number(row.dataset.index), [...row.querySelectorAll(".tabulator-cell")].indexOf(cell)];
  }

  get rowsInSight() {
    return Math.max(1, Math.floor(this.holder.clientHeight / ROW_HEIGHT));
  }

  reveal(row, column) {
    if (!this.cellAt(row, column)) this.table.scrollToRow(row, "top").catch(() => {});
    const cell = this.cellAt(row, column)?.getBoundingClientRect();
    if (!cell) return;
    const frame = this.holder.getBoundingClientRect();
    const left = this.cellAt(row, this.#frozenCount - 1)?.getBoundingClientRect().right ?? frame.left;
    this.holder.scrollTop += overhang(cell.top, cell.bottom, frame.top, frame.top + this.holder.clientHeight);
    if (column < this.#frozenCount) this.holder.scrollLeft = 0;
    else this.holder.scrollLeft += overhang(cell.left, cell.right, left, frame.left + this.holder.clientWidth);
  }
}

// How far to scroll so that a cell lies within the frame.
function overhang(start, end, frameStart, frameEnd) {
  return start < frameStart ? start - frameStart : Math.max(0, end - frameEnd);
}
