// Draws an uploaded sheet, coloured by how it is read, and tells the server what the user points at.
const ROW_ACTIONS = {
  header: "Headings are here",
  first: "Data starts here, with no headings",
  last: "This is the last row",
  skip: "Leave this row out",
  keep: "Import this row",
};
const LEGEND = {
  header: "Headings",
  own: "Id and title",
  rank: "Rank",
  read: "Other known column",
  extra: "Extra field",
  out: "Left out",
  wrong: "Refused",
};
const HINT = "Click a row to correct it, and choose above each column what it holds.";

function element(name, className, text = "") {
  return Object.assign(document.createElement(name), { className, textContent: text });
}

function toneOf(column) {
  if (!column) return "read";
  if (column.role === "keep") return "extra";
  if (column.role === "ignore") return "out";
  if (column.role === "id" || column.role === "title") return "own";
  return /severity|frequency|risk/.test(column.role) ? "rank" : "read";
}

function isLeftOut(block) {
  return block.sort !== "header" && block.sort !== "data";
}

function roleList(sheet, letter, send) {
  const { name, role, label } = sheet.columns[letter];
  const list = element("select", "");
  list.setAttribute("aria-label", `Column ${letter}`);
  const isOffered = sheet.choices.some(([choice]) => choice === role);
  for (const [choice, wording] of isOffered ? sheet.choices : [[role, label], ...sheet.choices]) {
    list.add(new Option(wording, choice, false, choice === role));
  }
  list.onchange = () => send({ action: "role", column: name, role: list.value });
  return list;
}

function drawHead(table, sheet, send) {
  const row = table.createTHead().insertRow();
  row.append(element("th", "hz-number", "Row"));
  for (const letter of sheet.letters) {
    const column = sheet.columns[letter];
    const cell = element("th", column ? `hz-as-${toneOf(column)}` : "", letter);
    if (column) cell.append(roleList(sheet, letter, send));
    row.append(cell);
  }
}

function drawRow(row, sheet, number, cells) {
  const blocks = sheet.blocks.filter(({ rows }) => rows[0] <= number && number <= rows[1]);
  const problem = sheet.problems[number];
  const head = element("th", problem ? "hz-number hz-as-wrong" : "hz-number");
  const button = element("button", "", number);
  button.setAttribute("aria-label", `Row ${number}`);
  const leftOut = blocks.find((block) => isLeftOut(block) && block.columns[0] === 0);
  head.append(button, element("small", "", problem ? "refused" : (leftOut?.sort ?? "")));
  row.append(head);
  sheet.letters.forEach((letter, at) => {
    // What is left out is listed last, and lies on top.
    const block = blocks.findLast(({ columns }) => columns[0] <= at && at <= columns[1]);
    let tone = "out";
    if (block?.sort === "header") tone = "header";
    if (block?.sort === "data") tone = toneOf(sheet.columns[letter]);
    const cell = element("td", `hz-as-${tone}`);
    cell.append(element("div", "", cells[at] ?? ""));
    cell.title = problem ?? block?.why ?? "";
    row.append(cell);
  });
  const isData = blocks.some((block) => block.sort === "data") && !leftOut;
  return { isData, why: problem ?? leftOut?.why ?? "" };
}

function offerActions(bar, sheet, number, { isData, why }, send) {
  const actions = sheet.isRead ? ["header", "first", "last", isData ? "skip" : "keep"] : ["header", "first"];
  bar.replaceChildren(element("strong", "", `Row ${number}`));
  for (const action of actions) {
    const button = element("button", "", ROW_ACTIONS[action]);
    button.onclick = () => send({ action, row: number });
    bar.append(button);
  }
  bar.append(element("span", "hz-faint", why));
}

function drawBody(table, bar, sheet, send) {
  const body = table.createTBody();
  let previous = 0;
  for (const [number, cells] of sheet.rows) {
    if (number > previous + 1) {
      const gap = element("td", "hz-faint", `Rows ${previous + 1} to ${number - 1} are not shown here.`);
      gap.colSpan = sheet.letters.length + 1;
      body.insertRow().append(gap);
    }
    previous = number;
    const row = body.insertRow();
    const reading = drawRow(row, sheet, number, cells);
    row.onclick = () => {
      body.querySelector(".hz-pointed")?.classList.remove("hz-pointed");
      row.classList.add("hz-pointed");
      offerActions(bar, sheet, number, reading, send);
    };
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const old = parentElement.querySelector(".hz-upload");
  if (old?.drawnFrom === data.sheet) return;
  const sheet = JSON.parse(data.sheet);
  const send = (request) => setTriggerValue("pointed", JSON.stringify(request));
  const bar = element("div", "hz-upload-bar");
  bar.append(element("span", "hz-faint", HINT));
  const table = element("table", "");
  drawHead(table, sheet, send);
  drawBody(table, bar, sheet, send);
  const frame = element("div", "hz-upload-frame");
  frame.append(table);
  const legend = element("div", "hz-upload-legend");
  legend.append(...Object.entries(LEGEND).map(([tone, words]) => element("span", `hz-as-${tone}`, words)));

  const view = Object.assign(element("div", "hz-upload"), { drawnFrom: data.sheet, sheetName: sheet.name });
  view.append(bar, frame, legend);
  const oldFrame = old?.sheetName === sheet.name ? old.querySelector(".hz-upload-frame") : null;
  const scrolled = { left: oldFrame?.scrollLeft ?? 0, top: oldFrame?.scrollTop ?? 0 };
  old?.remove();
  parentElement.append(view);
  frame.scrollTo(scrolled);
}
