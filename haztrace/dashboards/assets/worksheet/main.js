// Puts a worksheet on the page, and connects it to the mouse, the keyboard, the clipboard and the server.
import { element } from "./dom.js";
import { onKey } from "./keys.js";
import { paste } from "./pasting.js";
import { Worksheet } from "./worksheet.js";

const STYLES = ["tabulator/tabulator.min.css", "worksheet.css"].map((name) => new URL(name, import.meta.url).href);
let styled;
let open = null; // { worksheet, root, settings, sheet, built }

// Called whenever the server draws the page. The parts of `data` are JSON texts, so a change is quick to see.
export async function show(parent, data, send) {
  await (styled ??= Promise.all(STYLES.map(loadStyle)));
  if (open?.settings !== data.settings || !parent.contains(open.root)) open = mount(parent, data);
  const current = open;
  const { worksheet } = current;
  worksheet.send = send;
  await current.built;
  const isSaved = data.lastSaved === worksheet.draft.sent; // this is known even if a reload lost the reply
  if (isSaved) worksheet.draft.forget();
  if (isSaved || current.sheet !== data.sheet) {
    current.sheet = data.sheet;
    worksheet.sent = JSON.parse(data.sheet);
    worksheet.reread(worksheet.sent);
  }
  worksheet.saving.receive(JSON.parse(data.reply));
}

function loadStyle(href) {
  return new Promise((onload) => document.head.append(element("link", { rel: "stylesheet", href, onload })));
}

function mount(parent, { settings, sheet }) {
  open?.worksheet.editor.commit();
  open?.worksheet.grid.table.destroy();
  open?.root.remove();
  const sent = JSON.parse(sheet);
  const worksheet = Object.assign(new Worksheet(JSON.parse(settings), sent), { sent });
  const { toolbar, bars, grid, editor, saving } = worksheet;
  const parts = [toolbar.element, bars.cell, grid.element, bars.status, editor.box, editor.list, saving.dialog];
  const root = element("div", { className: "ws" }, ...parts);
  parent.append(root);
  return { worksheet, root, settings, sheet, built: start(worksheet, root) };
}

async function start(worksheet, root) {
  const { grid, editor, view } = worksheet;
  await grid.build();
  listenToMouse(worksheet);
  listenToClipboard(worksheet);
  editor.box.addEventListener("keydown", (event) => onKey(worksheet, event));
  editor.box.addEventListener("focus", () => (worksheet.toolbar.chooser.open = false));
  grid.holder.addEventListener("scroll", () => editor.place());
  worksheet.bars.say("");
  worksheet.redraw();
  await new Promise(requestAnimationFrame);
  worksheet.goTo(0, Math.min(1, view.columns.length - 1));
  editor.focus();
  root.dataset.ready = "yes";
}

function listenToMouse(worksheet) {
  const { grid, editor, cursor } = worksheet;
  let isDragging = false;
  grid.element.addEventListener("mousedown", (event) => {
    const place = grid.placeOf(event);
    if (!place || event.button) return;
    event.preventDefault();
    const isActive = place[0] === cursor.row && place[1] === cursor.column && !event.shiftKey;
    editor.commit();
    worksheet.goTo(...place, event.shiftKey);
    editor.focus();
    isDragging = !(isActive && (event.detail > 1 || worksheet.activeColumn.isClosed));
    if (!isDragging) editor.open("reword");
  });
  grid.element.addEventListener("mousemove", (event) => {
    isDragging &&= event.buttons === 1;
    const place = isDragging && grid.placeOf(event);
    if (place && (place[0] !== cursor.far.row || place[1] !== cursor.far.column)) worksheet.goTo(...place, true);
  });
}

// While a cell is being typed in, the clipboard works on its text as usual.
function listenToClipboard(worksheet) {
  const { editor } = worksheet;
  for (const type of ["copy", "cut", "paste"]) {
    editor.box.addEventListener(type, (event) => {
      if (editor.mode) return;
      event.preventDefault();
      if (type === "paste") return paste(worksheet, event.clipboardData.getData("text/plain"));
      event.clipboardData.setData("text/plain", worksheet.copied());
      if (type === "cut") worksheet.enter("", { everywhere: true });
    });
  }
}

// Two tabs share one draft.
addEventListener("storage", (event) => {
  const worksheet = open?.worksheet;
  if (event.key !== worksheet?.draft.name) return;
  worksheet.draft.load();
  worksheet.reread(worksheet.sent);
});

// A cell that is still being typed in goes into the draft before a reload.
addEventListener("beforeunload", (event) => {
  const worksheet = open?.worksheet;
  worksheet?.editor.commit();
  if (worksheet && !worksheet.draft.isKept && !worksheet.draft.isEmpty) event.preventDefault();
});
