// The state of the walk. A card is never ranked again once it has been shown, so a key means what the screen said.
const CARDS_AHEAD = 25;

export class Bench {
  constructor(settings, connection) {
    Object.assign(this, settings, { connection });
    this.rows = null; // the items and their headings
    this.items = [];
    this.cards = new Map();
    this.done = new Set(); // the items that were given a link
    this.undoable = [];
    this.messages = []; // { text, tone }
    this.outline = null;
    this.goTo(0);
  }

  get card() {
    return this.cards.get(this.items[this.place]);
  }

  get options() {
    return this.search?.options ?? this.card?.options ?? [];
  }

  get isFinished() {
    return this.rows !== null && this.place >= this.items.length;
  }

  // While it waits, there is nothing on the screen for a key to act on.
  get isWaiting() {
    return !this.isFinished && (!this.card || (this.search !== null && !this.search.options));
  }

  goTo(place) {
    this.place = Math.max(0, Math.min(place, this.items.length));
    this.showSuggestions();
  }

  showSuggestions() {
    Object.assign(this, { search: null, typing: "", showsOutline: false, cursor: 0, picked: new Set() });
  }

  find(text) {
    this.showSuggestions();
    if (text.trim()) this.search = { item: this.card.id, text };
  }

  move(step) {
    this.cursor = Math.max(0, Math.min(this.cursor + step, this.options.length - 1));
  }

  isLinked(option) {
    return this.card.linked.includes(option.id);
  }

  pick() {
    const option = this.options[this.cursor];
    if (option && !this.picked.delete(option)) this.picked.add(option);
  }

  // Links the option together with any that are picked, and goes on to the next item.
  accept(option) {
    const chosen = [...new Set([...this.picked, option])].filter((one) => one && !this.isLinked(one));
    if (!chosen.length) return;
    this.decide("link", chosen);
    this.goTo(this.place + 1);
  }

  // A rejected option keeps its place, so the numbers of the others stay as they were.
  reject() {
    const option = this.options[this.cursor];
    if (!option || this.isLinked(option)) return;
    this.picked.delete(option);
    if (!option.wasRejected) this.decide("reject", [option]);
    this.move(1);
  }

  create(kind, title) {
    if (!title.trim()) return;
    this.send("create", this.card, { kind, title });
    this.done.add(this.card.id);
    this.undoable = [];
    this.last = `${this.card.id} ${this.phrase} the new item “${title}”.`;
    this.goTo(this.place + 1);
  }

  undo() {
    if (!this.undoable.length) return;
    const { verb, options, place } = this.undoable.pop();
    this.goTo(place);
    if (this.card) this.record(`un${verb}`, options);
  }

  decide(verb, options) {
    this.undoable.push({ verb, options, place: this.place });
    this.record(verb, options);
  }

  record(verb, options) {
    const { card } = this;
    for (const option of options) {
      this.send(verb, card, { other: option.id, seen: [card.fingerprint, option.fingerprint] });
      if (verb === "link") card.linked.push(option.id);
      else if (verb === "unlink") card.linked = card.linked.filter((id) => id !== option.id);
      else option.wasRejected = verb === "reject";
    }
    if (verb === "link") this.done.add(card.id);
    if (!card.linked.length && verb === "unlink") this.done.delete(card.id);
    const deed = { link: "Linked", reject: "Rejected" }[verb] ?? "Undone";
    this.last = `${deed}: ${card.id} ${this.phrase} ${options.map((option) => option.id).join(", ")}.`;
  }

  send(verb, card, details) {
    const { type, at_start } = this.task;
    this.connection.add({ verb, type, at_start, item: card.id, seen: [card.fingerprint, ""], ...details });
  }

  // What the server made of a decision.
  settle({ verb, item, other, title }, { refusal, warnings }) {
    for (const text of warnings) this.messages.push({ text, tone: "warn" });
    if (refusal) {
      this.messages.push({ text: `Not saved for ${item} and ${other ?? `“${title}”`}: ${refusal}`, tone: "bad" });
      this.undoable = [];
      this.last = "";
      if (verb === "link" || verb === "create") this.done.delete(item);
    }
    if (refusal || verb === "create") this.cards.delete(item);
    if (verb === "create") {
      this.outline = null;
      for (const later of this.items.slice(this.place + 1)) {
        if (!this.cards.get(later)?.wasShown) this.cards.delete(later); // the new item may suit them too
      }
    }
  }

  wants() {
    const missing = this.items.slice(this.place, this.place + CARDS_AHEAD).filter((item) => !this.cards.has(item));
    return {
      queue: this.rows === null,
      cards: missing,
      outline: this.showsOutline && !this.outline,
      search: this.search?.options ? null : this.search,
    };
  }

  receive(request, { queue, cards, outline, found }) {
    if (queue) {
      this.rows = queue;
      this.items = queue.filter((row) => !row.isHeading).map((row) => row.id);
    }
    for (const [item, card] of Object.entries(cards ?? {})) {
      if (!this.cards.has(item)) this.cards.set(item, card);
    }
    this.outline = outline ?? this.outline;
    if (found && request.search === this.search) Object.assign(this.search, found);
  }
}
