// The line above the grid, which shows the active cell in full, and the line below it, which says how things stand.
import { button, counted, element, span } from "./dom.js";
import { isNew } from "./draft.js";

const KEYS =
  "Tab and Enter move · F2 edits · Alt+↓ lists · Ctrl+D fills down · Ctrl+Enter fills the selection · Ctrl+S saves";
const NOT_KEPT = "This browser cannot keep the draft, so a reload would lose it. Save it now.";

export class Bars {
  constructor(worksheet) {
    this.worksheet = worksheet;
    this.cell = element("div", { className: "ws-cell-bar hz-block" });
    this.summary = span("ws-summary");
    this.refused = button("", () => worksheet.goToRefusal(), { className: "ws-alarm", title: "F8" });
    this.message = element("span", { className: "ws-message", role: "status" });
    this.status = element("div", { className: "ws-status" }, this.summary, this.refused, this.message);
  }

  // The message stays until the next edit.
  say(text, tone = "plain") {
    const isAtRisk = !this.worksheet.draft.isKept && !this.worksheet.draft.isEmpty;
    this.message.textContent = isAtRisk ? `${text} ${NOT_KEPT}` : text || KEYS;
    this.message.className = `ws-message ${text || isAtRisk ? `ws-said hz-${isAtRisk ? "bad" : tone}` : ""}`;
  }

  update() {
    const { toolbar, refusals, sheet } = this.worksheet;
    const refused = refusals.all(sheet.rowKeys()).length;
    this.summary.textContent = toolbar.summary();
    this.refused.textContent = `${counted(refused, "cell")} to correct: go to the next`;
    this.refused.hidden = !refused;
  }

  showCell() {
    const { sheet, refusals, activeKey, activeColumn } = this.worksheet;
    const item = sheet.itemsOf(activeKey)[activeColumn.part];
    const text = sheet.shownText(activeKey, activeColumn);
    const note = activeColumn.options?.find((option) => option.label === text)?.note;
    const refusal = refusals.at(activeKey, activeColumn);
    const remarks = [note && span("ws-note", note), refusal && span("ws-why", refusal.message)];
    const href = `/item?${new URLSearchParams({ id: item })}`;
    const id = isNew(item) ? sheet.idOf(item) : item && element("a", { href, title: "Open its page" }, item);
    this.cell.replaceChildren(
      element("span", { className: "ws-place" }, id, id && " · ", activeColumn.heading),
      element("span", { className: "ws-full" }, text, ...remarks),
      ...(refusal ? this.#remedies(refusal) : []),
    );
    this.worksheet.editor.box.ariaLabel = `${activeColumn.heading}, row ${this.worksheet.cursor.row + 1}: ${text}`;
  }

  #remedies(refusal) {
    const { worksheet } = this;
    const remedy = (label, act) =>
      button(label, () => {
        worksheet.change(() => act.call(worksheet.refusals, refusal));
        worksheet.editor.focus();
      });
    const { keepMine, dropMine } = worksheet.refusals;
    if (refusal.theirs !== null) return [remedy("Keep mine", keepMine), remedy("Take theirs", dropMine)];
    return isNew(refusal.item) ? [] : [remedy("Drop my edit", dropMine)];
  }
}
