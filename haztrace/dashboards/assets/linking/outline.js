// The outline of the candidates. A heading's contents are built when it is first opened.
import { element, span } from "../worksheet/dom.js";

// `rows` is in the order of the document, and its first row is of the top level.
export function branches(rows, choose) {
  const tree = element("div", { className: "lk-tree" });
  let start = 0;
  while (start < rows.length) {
    let end = start + 1;
    while (end < rows.length && rows[end].depth > rows[start].depth) end++;
    tree.append(branch(rows[start], rows.slice(start + 1, end), choose));
    start = end;
  }
  return tree;
}

function branch({ id, title, isHeading }, below, choose) {
  const line = element("div", { className: "lk-row", onclick: () => choose(id) }, span("lk-id", id), title);
  if (!below.length) return line;
  const details = element("details", {}, element("summary", { className: "lk-heading" }, title));
  const fill = () => details.append(isHeading ? "" : line, branches(below, choose));
  details.addEventListener("toggle", fill, { once: true });
  return details;
}
