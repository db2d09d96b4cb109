// Draws the workbench: the list of items, the item in hand, and its candidates.
import { button, counted, element, setOptions, span } from "../worksheet/dom.js";
import { branches } from "./outline.js";

const ROWS_AROUND = 150;
const WORD_BREAKS = /([^\p{L}\p{N}]+)|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;
const FOR_EDITORS = [["Enter", "Accept"], [" ", "Pick", "Space"], ["x", "Reject"], ["n", "New item"], ["u", "Undo"]];
const FOR_ALL = [["/", "Search"], ["o", "Outline"], ["ArrowLeft", "Back", "←"], ["ArrowRight", "Skip", "→"]];

function div(className, ...children) {
  return element("div", { className }, ...children);
}

function marked(text, words = []) {
  const parts = text.split(WORD_BREAKS).filter(Boolean);
  return div("lk-text", ...parts.map((part) => (words.includes(part.toLowerCase()) ? element("mark", {}, part) : part)));
}

function nameOf({ id, kind, place }) {
  const link = element("a", { href: `/item?id=${encodeURIComponent(id)}`, target: "_blank", tabIndex: -1 }, id);
  link.onclick = (event) => event.stopPropagation();
  return div("lk-name", link, span("lk-faint", [kind, place].filter(Boolean).join(" · ")));
}

export class View {
  constructor(bench, press) {
    Object.assign(this, { bench, press });
    this.box = element("input", { type: "text" });
    this.kinds = element("select", { ariaLabel: "Kind of the new item", onchange: () => this.box.focus() });
    setOptions(this.kinds, bench.newKinds, bench.newKinds[0]?.[0]);
    this.entry = div("lk-entry", this.kinds, this.box);
    for (const name of ["queue", "item", "options", "messages", "status"]) this[name] = div(`lk-${name}`);
    this.status.role = "status";
    const keys = [...(bench.mayEdit ? FOR_EDITORS : []), ...FOR_ALL].map((key) => this.keyButton(...key));
    const work = div("lk-work", this.item, this.entry, this.options);
    this.root = div("lk", div("lk-keys", ...keys), div("lk-panes", this.queue, work), this.messages, this.status);
    this.root.tabIndex = -1;
    this.root.addEventListener("mousedown", (event) => event.target.closest("button") && event.preventDefault());
  }

  keyButton(name, label, shown = name.length > 1 ? name : name.toUpperCase()) {
    const made = button(element("kbd", {}, shown), () => {
      if (name !== "Enter") this.bench.typing = "";
      this.press({ name });
    });
    made.append(label);
    return made;
  }

  draw() {
    this.drawQueue();
    this.drawItem();
    this.drawEntry();
    this.drawOptions();
    this.drawStatus();
  }

  drawQueue() {
    const { bench } = this;
    const rows = bench.rows ?? [];
    const current = bench.items[bench.place];
    const at = current ? rows.findIndex((row) => row.id === current) : rows.length;
    const lines = rows.slice(Math.max(0, at - ROWS_AROUND), at + ROWS_AROUND).map(({ id, title, depth, isHeading }) => {
      const line = isHeading ? div("lk-heading", title) : div("lk-row", span("lk-id", id), title);
      Object.assign(line, { title, ariaCurrent: String(id === current) });
      line.classList.toggle("lk-done", bench.done.has(id));
      line.style.marginLeft = `${Math.min(depth, 6) * 0.6}rem`;
      if (!isHeading) line.onclick = () => this.press(() => bench.goTo(bench.items.indexOf(id)));
      return line;
    });
    const { scrollTop } = this.queue;
    this.queue.replaceChildren(...lines);
    this.queue.scrollTop = scrollTop;
    this.queue.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
  }

  drawItem() {
    const { card, items, done, options, cursor, phrase, isFinished } = this.bench;
    if (card) {
      card.wasShown = true;
      const linked = card.linked.length ? div("lk-faint", `Already ${phrase} ${card.linked.join(", ")}`) : null;
      this.item.replaceChildren(div("", nameOf(card), marked(card.text, options[cursor]?.itemWords), linked));
    } else if (!isFinished) {
      this.item.replaceChildren("Looking for suggestions…");
    } else if (items.length) {
      this.item.replaceChildren(`That was the last item. You linked ${done.size} of ${counted(items.length, "item")}.`);
    } else {
      this.item.replaceChildren("No item lacks this link, among those that you chose above.");
    }
  }

  drawEntry() {
    const { typing } = this.bench;
    const hint = typing === "new" ? "Title of the new item" : "Words or an id to search the whole log for";
    const hadFocus = this.entry.contains(document.activeElement);
    Object.assign(this.box, { ariaLabel: hint, placeholder: `${hint}, then Enter` });
    this.entry.hidden = !typing;
    this.kinds.hidden = typing !== "new";
    if (typing && !hadFocus) this.box.focus();
    if (!typing && hadFocus) this.root.focus({ preventScroll: true });
  }

  drawOptions() {
    const { bench } = this;
    if (bench.showsOutline && bench.outline) {
      this.outline ??= new WeakMap();
      const choose = (id) => this.press(() => bench.find(id));
      if (!this.outline.has(bench.outline)) this.outline.set(bench.outline, branches(bench.outline, choose));
      const tree = this.outline.get(bench.outline);
      if (!tree.isConnected) this.options.replaceChildren(div("lk-caption", "All candidates. Choose one to read it."), tree);
      return;
    }
    const options = bench.card && !bench.showsOutline ? bench.options.map((...one) => this.option(...one)) : [];
    const { scrollTop } = this.options;
    this.options.replaceChildren(div("lk-caption", this.caption()), ...options);
    this.options.scrollTop = bench.cursor ? scrollTop : 0;
    if (bench.cursor) options[bench.cursor]?.scrollIntoView({ block: "nearest" });
  }

  caption() {
    const { card, search, options, phrase, showsOutline, mayEdit } = this.bench;
    if (!card) return "";
    if (showsOutline || (search && !search.options)) return "Looking…";
    if (search) {
      const more = search.total > options.length ? ` These are the first ${options.length}, so add a word.` : "";
      return `Found ${counted(search.total, "item")} for “${search.text}”.${more} Esc goes back to the suggestions.`;
    }
    if (!options.length) return "There is nothing to suggest. Search, or create the missing item.";
    return `Suggestions for “${phrase}”.` + (mayEdit ? " Read both items, then press a number to link them." : "");
  }

  option(option, index) {
    const { bench } = this;
    const act = (work) => (event) => {
      event.stopPropagation();
      this.press(() => {
        bench.cursor = index;
        work();
      });
    };
    let state = option.wasRejected ? "Rejected" : "";
    if (bench.picked.has(option)) state = "Picked";
    if (bench.isLinked(option)) state = "Linked";
    const accept = bench.mayEdit && state !== "Linked" && button("Link", act(() => bench.accept(option)), { tabIndex: -1 });
    const number = element("kbd", {}, index < 9 ? String(index + 1) : "·");
    const body = div("lk-body", nameOf(option), marked(option.text, option.words));
    const row = div(`lk-option lk-${state.toLowerCase()}`, number, body, span("lk-state", state), accept);
    return Object.assign(row, { ariaCurrent: String(index === bench.cursor), onclick: act(() => {}) });
  }

  drawStatus() {
    const { bench } = this;
    const { unsaved, error } = bench.connection;
    const lines = bench.messages.map(({ text, tone }) => div(`lk-message hz-${tone}`, text));
    if (error) lines.push(div("lk-message hz-bad", `${error} haztrace will try again.`));
    if (bench.messages.length) lines.push(button("Clear messages", () => this.press(() => (bench.messages = []))));
    this.messages.replaceChildren(...lines);
    const hasRefusal = bench.messages.some(({ tone }) => tone === "bad");
    let saving = hasRefusal ? "Some decisions were not saved." : "Everything is saved.";
    if (unsaved.length) saving = `Saving ${counted(unsaved.length, "decision")}…`;
    const progress = `${bench.done.size.toLocaleString("en")} of ${counted(bench.items.length, "item")} linked`;
    this.status.replaceChildren(span("lk-id", progress), span("lk-last", bench.last ?? ""), span("", saving));
  }
}
