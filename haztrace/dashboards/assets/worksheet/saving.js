// Saving takes two requests: one to see what would change, and one to write just that.
import { button, element, span } from "./dom.js";

export class Saving {
  constructor(worksheet) {
    this.worksheet = worksheet;
    this.dialog = element("dialog", { className: "ws-review", ariaLabel: "Save these changes?" });
    this.dialog.onclose = () => worksheet.editor.focus();
    this.dialog.oncancel = (event) => this.isWriting && event.preventDefault();
    this.why = element("input", { type: "text", autocomplete: "off" });
  }

  review() {
    const { draft, bars } = this.worksheet;
    if (draft.isEmpty) return bars.say("There is nothing to save.");
    bars.say("Checking the draft…");
    this.#ask({ action: "review" });
  }

  #ask(request) {
    this.asked = `${Date.now()} ${Math.random()}`;
    this.edits = JSON.stringify(this.worksheet.sheet.edits());
    this.worksheet.send({ ...request, name: this.asked, draft: JSON.parse(this.edits) });
  }

  #save(reviewed) {
    if (this.isWriting) return;
    if (this.edits !== JSON.stringify(this.worksheet.sheet.edits())) return this.review(); // edited in another tab
    this.isWriting = true;
    this.dialog.querySelector(".ws-primary").textContent = "Saving…";
    this.#ask({ action: "save", reviewed, why: this.why.value });
    this.worksheet.draft.sent = this.asked;
    this.worksheet.draft.keep();
  }

  receive(reply) {
    const { worksheet } = this;
    if (!reply || reply.name !== this.asked) return;
    this.asked = undefined;
    this.isWriting = false;
    this.dialog.close();
    if (reply.error) return worksheet.bars.say(reply.error, "bad");
    if (reply.saved) {
      this.why.value = "";
      worksheet.refusals.read([]);
      return worksheet.bars.say([reply.saved, ...reply.warnings].join(" "), reply.warnings.length ? "warn" : "good");
    }
    if (worksheet.editor.mode || this.edits !== JSON.stringify(worksheet.sheet.edits())) {
      return worksheet.bars.say("You went on typing, so nothing was saved. Save again when you are ready.", "warn");
    }
    worksheet.refusals.read(reply.refusals);
    worksheet.redraw();
    if (reply.refusals.length) {
      worksheet.bars.say(`Nothing was saved, and your draft is kept. ${reply.refusals[0].message}`, "bad");
      worksheet.goToRefusal(true);
    } else if (reply.changes.length) {
      worksheet.bars.say("");
      this.#show(reply);
    } else {
      worksheet.discard();
      worksheet.bars.say("The log already says all of this, so there is nothing to save.");
    }
  }

  #show({ name, summary, changes, unlisted, lapses, warnings }) {
    const save = element("button", { type: "submit", className: "ws-primary" }, "Save");
    const back = button("Back to the draft", () => this.isWriting || this.dialog.close());
    const form = element(
      "form",
      {},
      element("h2", {}, "Save these changes?"),
      element("p", {}, summary),
      lapses.length ? notice("bad", "These approvals will lapse", lapses) : element("p", {}, "No approval will lapse."),
      warnings.length && notice("warn", "Check these", warnings),
      element("div", { className: "ws-changes" }, element("table", {}, ...changes.map(changeRow)), unlisted),
      element("label", {}, "Reason, for the history", this.why),
      element("div", { className: "ws-buttons" }, save, back),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      this.#save(name);
    };
    this.dialog.replaceChildren(form);
    this.dialog.showModal();
    this.why.focus();
  }
}

function notice(tone, heading, lines) {
  const list = element("ul", {}, ...lines.map((line) => element("li", {}, line)));
  return element("div", { className: `ws-notice hz-${tone}` }, element("strong", {}, heading), list);
}

function changeRow({ verb, item, text, old, now }) {
  const words = [text];
  if (old || now) words.push(element("del", {}, old || "(empty)"), " →", element("ins", {}, now || "(empty)"));
  const cells = [[verb], [span("ws-id", item)], words];
  return element("tr", {}, ...cells.map((content) => element("td", {}, ...content)));
}
