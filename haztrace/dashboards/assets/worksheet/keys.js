// The keyboard, as in Excel.

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export function onKey(worksheet, event) {
  if (event.isComposing || (event.ctrlKey && event.altKey)) return; // AltGr types a character
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const name = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.altKey ? "Alt+" : ""}${key}`;
  const keys = worksheet.editor.mode ? whileTyping(worksheet, event.shiftKey) : whileMoving(worksheet, event.shiftKey);
  if (!Object.hasOwn(keys, name)) return;
  event.preventDefault();
  event.stopPropagation();
  keys[name]();
}

function whileTyping(worksheet, shift) {
  const { editor } = worksheet;
  const moving = whileMoving(worksheet, shift);
  const keys = {
    Escape: () => editor.close(),
    F2: () => (editor.mode = "reword"),
    "Ctrl+Enter": () => editor.commit(true),
    "Alt+Enter": () => document.execCommand("insertLineBreak"),
  };
  for (const name of ["Enter", "Tab", "Ctrl+s", ...(editor.mode === "replace" && !shift ? Object.keys(ARROWS) : [])]) {
    keys[name] = () => {
      editor.commit();
      moving[name]();
    };
  }
  if (editor.offers.length) {
    keys.ArrowDown = () => editor.moveInList(1);
    keys.ArrowUp = () => editor.moveInList(-1);
  }
  return keys;
}

function whileMoving(worksheet, shift) {
  const { cursor, editor, grid, view } = worksheet;
  const from = shift ? cursor.far : cursor;
  const go = (row, column) => worksheet.goTo(row, column, shift);
  const lastRow = Math.max(0, view.keys.length - 1);
  const lastColumn = view.columns.length - 1;
  const keys = {
    Enter: () => worksheet.goTo(cursor.row + (shift ? -1 : 1), cursor.runStart ?? cursor.column),
    Tab: () => tab(worksheet, shift ? -1 : 1),
    Home: () => go(from.row, 0),
    End: () => go(from.row, lastColumn),
    PageUp: () => go(from.row - grid.rowsInSight, from.column),
    PageDown: () => go(from.row + grid.rowsInSight, from.column),
    "Ctrl+Home": () => go(0, 0),
    "Ctrl+End": () => go(lastRow, lastColumn),
    "Ctrl+a": () => worksheet.select(0, 0, lastRow, lastColumn),
    "Ctrl+ ": () => worksheet.select(0, cursor.column, lastRow, cursor.far.column),
    F2: () => editor.open("reword"),
    "Alt+ArrowDown": () => editor.open("replace", true),
    Delete: () => worksheet.enter("", { everywhere: true }),
    Backspace: () => worksheet.enter("", {}),
    "Ctrl+d": () => worksheet.fillDown(),
    "Ctrl+Delete": () => worksheet.removeRows(),
    "Ctrl+z": () => (shift ? worksheet.redo() : worksheet.undo()),
    "Ctrl+y": () => worksheet.redo(),
    "Ctrl+s": () => worksheet.saving.review(),
    "Ctrl+f": () => worksheet.toolbar.search.focus(),
    F8: () => worksheet.goToRefusal(),
  };
  if (shift) keys[" "] = () => worksheet.select(cursor.row, 0, cursor.far.row, lastColumn);
  else keys.Insert = () => worksheet.insertRow(); // with Shift, it pastes
  for (const [name, [down, right]] of Object.entries(ARROWS)) {
    keys[name] = () => go(from.row + down, from.column + right);
    keys[`Ctrl+${name}`] = () => go(edge(from.row, down, lastRow), edge(from.column, right, lastColumn));
  }
  return keys;
}

function edge(at, step, last) {
  if (step === 0) return at;
  return step < 0 ? 0 : Math.max(at, last);
}

// Tab passes over the ids and risks, which fill themselves, and goes on to the next row.
function tab(worksheet, step) {
  const { cursor, view } = worksheet;
  const stops = [...view.columns.keys()].filter((at) => !view.columns[at].ranks && view.columns[at].name !== "id");
  if (step < 0) stops.reverse();
  const next = stops.find((at) => (at - cursor.column) * step > 0);
  if (next === undefined) return worksheet.goTo(cursor.row + step, stops[0] ?? 0);
  const runStart = cursor.runStart ?? cursor.column;
  worksheet.goTo(cursor.row, next);
  cursor.runStart = runStart;
}
