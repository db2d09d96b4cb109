// Puts the workbench on the page, and connects it to the keyboard and the server.
import { element } from "../worksheet/dom.js";
import { Bench } from "./bench.js";
import { Connection } from "./connection.js";
import { keyOf, Keys } from "./keys.js";
import { View } from "./view.js";

let connection = null;
let open = null; // { settings, view, keys }
document.head.append(element("link", { rel: "stylesheet", href: new URL("linking.css", import.meta.url).href }));

// Called whenever the server draws the page.
export function show(parent, data, send) {
  if (connection?.owner !== data.owner) connection = new Connection(data.owner);
  connection.send = send;
  if (open?.settings !== data.settings || !parent.contains(open.view.root)) open = mount(parent, data.settings);
  connection.receive(JSON.parse(data.reply));
}

function mount(parent, settings) {
  open?.view.root.remove();
  const bench = new Bench(JSON.parse(settings), connection);
  const view = new View(bench, (key) => keys.press(key));
  const keys = new Keys(bench, view);
  connection.attach(bench, () => keys.catchUp());
  parent.append(view.root);
  view.draw();
  view.root.focus({ preventScroll: true });
  return { settings, view, keys };
}

addEventListener("keydown", (event) => {
  if (!open?.view.root.isConnected || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const { view, keys } = open;
  if (event.target === view.box) {
    if (event.key !== "Enter" && event.key !== "Escape") return;
  } else if (event.target.closest("input, textarea, select, [role=dialog], [role=listbox]")) {
    return;
  } else if (event.target.closest("a, button, summary") && (event.key === "Enter" || event.key === " ")) {
    return;
  }
  const key = keyOf(event);
  if (!key) return;
  event.preventDefault();
  if (!event.repeat || key.name.startsWith("Arrow")) keys.press(key); // a key that is held down decides only once
}, true);

// Leaving for another page waits until the decisions are saved.
addEventListener("click", (event) => {
  const link = event.target.closest?.("a:not([target=_blank])");
  if (!link || !open?.view.root.isConnected || !connection.unsaved.length || connection.error) return;
  event.preventDefault();
  event.stopPropagation();
  connection.whenSaved = () => link.click();
}, true);

addEventListener("beforeunload", (event) => {
  if (connection?.unsaved.length) event.preventDefault();
});
