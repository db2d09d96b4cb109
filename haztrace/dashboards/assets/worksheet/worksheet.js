// One open worksheet: its parts, and the commands that the keys and buttons give.
import { Bars } from "./bars.js";
import * as blocks from "./blocks.js";
import { writeBlock } from "./clipboard.js";
import { Cursor } from "./cursor.js";
import { Draft, isNew } from "./draft.js";
import { Editor } from "./editor.js";
import { Grid } from "./grid.js";
import { Refusals } from "./refusals.js";
import { Saving } from "./saving.js";
import { Sheet } from "./sheet.js";
import { Toolbar } from "./toolbar.js";
import { Typing } from "./typing.js";
import { View } from "./view.js";

export class Worksheet {
  constructor({ draftName, viewName, mayEdit }, sent) {
    this.mayEdit = mayEdit;
    this.draft = new Draft(draftName);
    this.sheet = new Sheet(this.draft, sent);
    this.view = new View(this.sheet, viewName);
    this.refusals = new Refusals(this.sheet);
    this.cursor = new Cursor();
    this.grid = new Grid(this);
    this.editor = new Editor(this);
    this.toolbar = new Toolbar(this);
    this.bars = new Bars(this);
    this.saving = new Saving(this);
  }

  get activeKey() {
    return this.view.keys[this.cursor.row];
  }

  get activeColumn() {
    return this.view.columns[this.cursor.column];
  }

  get selectedColumns() {
    return this.view.columns.slice(this.cursor.block.left, this.cursor.block.right + 1);
  }

  redraw() {
    this.sheet.numberNewItems();
    this.view.refresh();
    this.grid.update();
    this.toolbar.update();
    this.bars.update();
    this.#showCursor();
  }

  #showCursor(corner) {
    this.cursor.keepWithin(this.grid.size, this.view.columns.length);
    if (corner) this.grid.reveal(corner.row, corner.column);
    this.grid.paintCursor();
    this.bars.showCell();
    this.editor.place();
  }

  goTo(row, column, isExtending = false) {
    if (isExtending) this.cursor.extendTo(row, column);
    else this.cursor.moveTo(row, column);
    this.#showCursor(this.cursor.far);
  }

  select(top, left, bottom, right) {
    this.cursor.moveTo(top, left);
    this.cursor.extendTo(bottom, right);
    this.#showCursor();
  }

  // Goes to the next refused cell, even if a filter or the choice of columns hides it.
  goToRefusal(isFirst = false) {
    const { view, refusals } = this;
    if (refusals.all(view.keys).length < refusals.all(this.sheet.rowKeys()).length) view.clearFilters();
    const refused = refusals.all(view.keys);
    const isActive = ({ row, column }) => row === this.activeKey && column === this.activeColumn;
    const at = isFirst ? -1 : refused.findIndex(isActive);
    const next = refused[(at + 1) % refused.length];
    if (!next) return;
    if (!view.columns.includes(next.column)) view.show(next.column, true);
    this.redraw();
    this.goTo(view.keys.indexOf(next.row), view.columns.indexOf(next.column));
    this.editor.focus();
  }

  filterBy(name, value) {
    this.view.filters[name] = value;
    this.#rearrange();
  }

  sortBy(column) {
    const { sort } = this.view;
    this.setSort({ key: column.key, direction: sort?.key === column.key ? -sort.direction : 1 });
    this.editor.focus();
  }

  setSort(sort) {
    this.view.sort = sort;
    this.#rearrange();
  }

  #rearrange() {
    this.editor.commit();
    this.view.arrange();
    this.redraw();
    this.goTo(0, this.cursor.column);
  }

  // For when the log has moved on, or the draft was changed in another tab. The cursor stays with its row.
  reread(sent) {
    const { activeKey, cursor, view } = this;
    const wasBelowAll = activeKey === undefined;
    if (!wasBelowAll && !isNew(activeKey) && !sent.rows.some((items) => items.join("\t") === activeKey)) {
      this.editor.commit(); // or the text would go into the row that takes this one's place
    }
    this.sheet.read(sent);
    view.arrange();
    const row = wasBelowAll ? Math.max(cursor.row, view.keys.length) : view.keys.indexOf(activeKey);
    if (row >= 0 && row !== cursor.row) cursor.moveTo(row, cursor.column);
    this.redraw();
  }

  // Whether the active cell takes text. If it does not, the user is told why.
  mayType() {
    const { activeKey, activeColumn } = this;
    const item = this.sheet.itemsOf(activeKey)[activeColumn.part];
    let reason = "";
    if (!this.mayEdit) reason = "Your role lets you read this log, but not change it.";
    else if (this.saving.isWriting) reason = "The draft is being saved. If this does not end, reload the page.";
    else if (activeColumn.ranks) reason = "The risk class follows from the severity and the frequency.";
    else if (activeColumn.key === "0 id" && item && !isNew(activeKey)) reason = "The id of a saved item cannot change.";
    else if (!this.sheet.hasColumn(item, activeColumn)) reason = `${item} is of another kind, and has no such field.`;
    if (reason) this.bars.say(reason, "warn");
    return !reason;
  }

  // Runs one step of the draft.
  change(work) {
    if (!this.mayEdit || this.saving.isWriting) return this.mayType();
    this.draft.step([this.cursor.row, this.cursor.column], () => work(new Typing(this.sheet, this.view)));
    this.bars.say("");
    this.redraw();
  }

  enter(text, { picked, reword, everywhere }) {
    this.change((typing) => {
      if (everywhere) blocks.fill(typing, this.cursor.block, this.selectedColumns, text, picked);
      else typing.enter(this.cursor.row, this.activeColumn, text, { picked, reword });
    });
  }

  fillDown() {
    this.change((typing) => blocks.fillDown(typing, this.cursor.block, this.selectedColumns));
  }

  goBelowAll() {
    this.goTo(this.view.keys.length, Math.min(1, this.view.columns.length - 1));
  }

  insertRow() {
    this.change((typing) => blocks.insertRow(typing, this.cursor.row, this.activeColumn.part));
    const part = this.sheet.itemsOf(this.view.keys[this.cursor.row + 1]).indexOf("");
    const title = this.view.columns.findIndex(({ key }) => key === `${part} title`);
    this.goTo(this.cursor.row + 1, title < 0 ? this.cursor.column : title);
  }

  removeRows() {
    let hasSavedRows = false;
    this.change((typing) => (hasSavedRows = blocks.removeRows(typing, this.cursor.block)));
    const noun = this.sheet.parts[0].noun.toLowerCase();
    if (hasSavedRows) this.bars.say(`A saved ${noun} stays in the log. To retire it, open its page.`, "warn");
  }

  discard() {
    this.change(() => this.draft.discard());
    this.bars.say("The draft is discarded. Undo brings it back.");
  }

  undo() {
    this.#returnTo(this.draft.undo());
  }

  redo() {
    this.#returnTo(this.draft.redo());
  }

  #returnTo(place) {
    this.bars.say("");
    this.redraw();
    if (place) this.goTo(...place);
  }

  copied() {
    const { top, bottom } = this.cursor.block;
    const keys = this.view.keys.slice(top, bottom + 1);
    return writeBlock(keys.map((key) => this.selectedColumns.map((column) => this.sheet.shownText(key, column))));
  }
}
