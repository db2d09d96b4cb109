// Talks to the server, one request at a time. A decision stays in the tab's storage until the server has answered it.
const RESEND_AFTER = 8000; // milliseconds

export class Connection {
  constructor(owner) {
    this.owner = owner;
    this.unsaved = kept(owner);
    this.request = null; // the one that has no reply yet
    this.error = "";
  }

  attach(bench, onReply) {
    Object.assign(this, { bench, onReply });
    this.ask();
  }

  add(decision) {
    this.unsaved.push(decision);
    keep(this.owner, this.unsaved);
  }

  // Sends what is unsaved, and asks for what the bench lacks.
  ask() {
    const wants = this.bench.wants();
    const isNeeded = this.unsaved.length || wants.cards.length || wants.queue || wants.outline || wants.search;
    if (this.request || !isNeeded) return;
    const name = crypto.getRandomValues(new Uint32Array(2)).join("-");
    this.request = { name, task: this.bench.task, decisions: [...this.unsaved], ...wants };
    this.transmit();
  }

  transmit() {
    this.send({ ...this.request, sentAt: Date.now() });
    this.timer = setTimeout(() => this.transmit(), RESEND_AFTER);
  }

  receive(reply) {
    const { request, bench } = this;
    if (!request || reply?.name !== request.name) return;
    clearTimeout(this.timer);
    this.error = reply.error ?? "";
    for (const outcome of reply.outcomes) bench.settle(this.unsaved.shift(), outcome);
    keep(this.owner, this.unsaved);
    if (request.task === bench.task) bench.receive(request, reply);
    if (this.error) setTimeout(() => this.retry(), RESEND_AFTER);
    else this.request = null;
    this.onReply();
    if (this.unsaved.length) return;
    this.whenSaved?.();
    this.whenSaved = null;
  }

  retry() {
    this.request = null;
    this.ask();
  }
}

// The browser's storage may be full or switched off.
function kept(name) {
  try {
    return JSON.parse(sessionStorage.getItem(name)) ?? [];
  } catch {
    return [];
  }
}

function keep(name, decisions) {
  try {
    sessionStorage.setItem(name, JSON.stringify(decisions));
  } catch {
    // The warning before leaving the page still protects them.
  }
}
