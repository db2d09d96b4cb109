// What each key does. Keys that come while the next item is still on its way wait for it, in order.
const NAMED = new Set(["Enter", "Escape", "Backspace", "ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight"]);

// On a French keyboard the digits need Shift, so their keys count without it too.
export function keyOf({ key, code, shiftKey }) {
  if (NAMED.has(key)) return { name: key };
  if (key.length !== 1) return null;
  return { name: !shiftKey && /^Digit\d$/.test(code) ? code.at(-1) : key.toLowerCase(), text: key };
}

const MOVES = {
  ArrowUp: (bench) => bench.move(-1),
  ArrowDown: (bench) => bench.move(1),
  ArrowRight: (bench) => bench.goTo(bench.place + 1),
  Escape: (bench) => bench.showSuggestions(),
  "/": (bench) => (bench.typing = "search"),
  o: (bench) => (bench.showsOutline = !bench.showsOutline),
};
const DECISIONS = {
  Enter: (bench) => bench.accept(bench.picked.size ? null : bench.options[bench.cursor]),
  " ": (bench) => bench.pick(),
  x: (bench) => bench.reject(),
};

export class Keys {
  constructor(bench, view) {
    Object.assign(this, { bench, view, waiting: [] });
  }

  // A click comes as a function, and acts at once on what it was drawn for.
  press(key) {
    if (typeof key === "function") {
      this.waiting = [];
      key();
    } else {
      this.waiting.push(key);
    }
    this.catchUp();
  }

  catchUp() {
    const { bench, view } = this;
    while (this.waiting.length && !bench.isWaiting) {
      const key = this.waiting.shift();
      if (bench.typing) this.type(key);
      else this.obey(key.name);
    }
    view.draw();
    bench.connection.ask();
  }

  obey(name) {
    const { bench } = this;
    if (name === "ArrowLeft") return bench.goTo(bench.place - 1);
    if (name === "u") return bench.undo();
    if (bench.isFinished) return;
    if (name in MOVES) return MOVES[name](bench);
    if (!bench.mayEdit) return;
    if (name === "n") bench.typing = "new";
    if (bench.showsOutline) return; // the suggestions are out of sight
    if (name in DECISIONS) return DECISIONS[name](bench);
    const numbered = /^[1-9]$/.test(name) && bench.options[name - 1];
    if (numbered) bench.accept(numbered);
  }

  type({ name, text }) {
    const { bench } = this;
    const { box, kinds } = this.view;
    const typed = box.value;
    if (text) box.value += text;
    if (name === "Backspace") box.value = typed.slice(0, -1);
    if (name !== "Enter" && name !== "Escape") return;
    box.value = "";
    if (name === "Escape") bench.typing = "";
    else if (bench.typing === "search") bench.find(typed);
    else bench.create(kinds.value, typed);
  }
}
