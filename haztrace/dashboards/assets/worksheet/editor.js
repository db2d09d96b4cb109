// One text box has the keyboard all the time, so that no key is lost. It shows over the active cell while typing.
import { element, span } from "./dom.js";
import { offersFor } from "./offers.js";

const LEAST_WIDTH = 150;

export class Editor {
  constructor(worksheet) {
    this.worksheet = worksheet;
    this.box = element("textarea", { className: "ws-editor", autocomplete: "off", ariaLabel: "Active cell" });
    this.list = element("div", { className: "ws-list", role: "listbox", hidden: true });
    this.mode = null; // "replace" after typing over a cell, "reword" after F2
    this.offers = [];
    this.box.addEventListener("input", () => this.#typed());
    this.box.addEventListener("blur", () => document.hasFocus() && this.commit());
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  focus() {
    this.box.focus({ preventScroll: true });
  }

  // Opens the active cell with its text, or with the whole of its list.
  open(mode, wantsAll = false) {
    const { sheet, activeKey, activeColumn } = this.worksheet;
    if (!this.worksheet.mayType()) return;
    this.box.value = this.opened = sheet.shownText(activeKey, activeColumn);
    if (wantsAll && activeColumn.links && this.opened) this.box.value = this.opened += "\n";
    this.#begin(mode);
    this.#offer(wantsAll || activeColumn.isClosed);
  }

  #typed() {
    if (!this.mode && !this.worksheet.mayType()) return this.close();
    if (!this.mode) this.opened = null;
    this.#begin(this.mode ?? "replace");
    this.#offer(false);
  }

  #begin(mode) {
    const { grid, cursor } = this.worksheet;
    this.mode = mode;
    this.box.classList.add("ws-open");
    grid.reveal(cursor.row, cursor.column);
    this.place();
  }

  place() {
    const { grid, cursor } = this.worksheet;
    const cell = grid.cellAt(cursor.row, cursor.column)?.getBoundingClientRect();
    if (!cell) return;
    const { style } = this.box;
    const width = Math.max(cell.width, LEAST_WIDTH);
    Object.assign(style, { top: `${cell.top}px`, left: `${Math.min(cell.left, innerWidth - width)}px` });
    Object.assign(style, { width: `${width}px`, height: `${cell.height}px` });
    if (!this.mode) return;
    style.height = `${Math.max(cell.height, Math.min(this.box.scrollHeight + 4, innerHeight - cell.top))}px`;
    const below = cell.top + this.box.offsetHeight;
    const fitsBelow = below + this.list.offsetHeight < innerHeight;
    this.list.style.top = `${fitsBelow ? below : Math.max(0, cell.top - this.list.offsetHeight)}px`;
    this.list.style.left = `${Math.min(cell.left, innerWidth - this.list.offsetWidth - 8)}px`;
  }

  #offer(wantsAll) {
    const { sheet, activeKey, activeColumn } = this.worksheet;
    const typed = wantsAll && activeColumn.name === "title" ? "" : this.box.value;
    const { heading, offers, chosen } = offersFor(sheet, activeKey, activeColumn, typed, wantsAll);
    this.offers = offers;
    this.entries = offers.map((offer, at) => this.#entry(offer, at));
    const head = heading ? [element("div", { className: "ws-list-heading" }, `${heading}: press ↓, then Tab`)] : [];
    this.list.replaceChildren(...head, ...this.entries);
    this.list.hidden = !offers.length;
    this.#choose(chosen ?? -1);
    this.place();
  }

  #entry({ tag, label, note, risk }, at) {
    const onclick = () => {
      this.chosen = at;
      this.commit();
    };
    const badge = risk && span(`hz-badge hz-${risk.shade}`, risk.name);
    const words = [badge, tag && span("ws-tag", tag), span("ws-label", label), note && span("ws-note", note)];
    return element("div", { role: "option", onclick }, ...words);
  }

  #choose(chosen) {
    this.chosen = chosen;
    this.entries.forEach((entry, at) => (entry.ariaSelected = String(at === chosen)));
    this.entries[chosen]?.scrollIntoView({ block: "nearest" });
  }

  moveInList(step) {
    this.#choose(Math.max(-1, Math.min(this.offers.length - 1, this.chosen + step)));
  }

  // Enters the text into the active cell, or into all the selected ones.
  commit(everywhere = false) {
    if (!this.mode) return;
    const { text, picked } = this.offers[this.chosen] ?? { text: this.box.value };
    const isUntouched = text === this.opened && !picked && !everywhere;
    const reword = this.mode === "reword";
    this.close();
    if (!isUntouched) this.worksheet.enter(text, { picked, reword, everywhere });
  }

  close() {
    this.mode = null;
    this.offers = [];
    this.box.value = "";
    this.box.classList.remove("ws-open");
    this.list.hidden = true;
  }
}
