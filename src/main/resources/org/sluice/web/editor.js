// The model's text, with errors at their lines. A plain text area keeps undo, and lets Tab move on.
import { add, part } from "./dom.js";

const TYPING_PAUSE = 350;

export class Editor {
  area = part("text", HTMLTextAreaElement);
  gutter = part("gutter");
  name = "";
  /** The text as the file last had it. */
  saved = "";

  /** @param {() => void} changed */
  constructor(changed) {
    this.changed = changed;
    let timer = 0;
    this.area.addEventListener("input", () => {
      this.number();
      clearTimeout(timer);
      timer = setTimeout(changed, TYPING_PAUSE);
    });
    this.area.addEventListener("scroll", () => (this.gutter.scrollTop = this.area.scrollTop));
    part("take").addEventListener("click", () => this.take());
    part("keep").addEventListener("click", () => (part("conflict").hidden = true));
  }

  edited() {
    return this.area.value !== this.saved;
  }

  /**
   * Takes up the file's text, but asks before it replaces any edit.
   * @param {{ name: string, text: string }} file
   */
  offer({ name, text }) {
    const clash = this.edited() && text !== this.area.value;
    const news = text !== this.saved;
    this.name = name;
    this.saved = text;
    this.number();
    if (!clash) {
      this.take();
    } else if (news) {
      part("conflict").hidden = false;
    } else {
      // Only a data file has changed.
      this.changed();
    }
  }

  take() {
    part("conflict").hidden = true;
    if (this.edited()) this.area.value = this.saved;
    this.number();
    this.changed();
  }

  number() {
    const lines = this.area.value.split("\n");
    this.gutter.textContent = lines.map((_, k) => k + 1).join("\n");
    this.gutter.scrollTop = this.area.scrollTop;
    part("file").textContent = this.name + (this.edited() ? " (a draft in this browser; the file is unchanged)" : "");
  }

  /** @param {string} message a problem on each line, as file:line:column: text where it has a place */
  blame(message) {
    if (!message && !part("errors").hasChildNodes()) return;
    this.number();
    part("errors").replaceChildren();
    this.area.ariaInvalid = String(message !== "");
    for (const problem of message.split("\n").filter((line) => line)) {
      const item = add(part("errors"), "li");
      const place = problem.startsWith(this.name) && /^:(\d+):(\d+): (.*)/.exec(problem.slice(this.name.length));
      if (!place) {
        item.textContent = problem;
        continue;
      }
      const line = Number(place[1]);
      add(this.gutter, "mark", { textContent: place[1] }).style.top = `calc(6px + ${line - 1} * 19px)`;
      add(item, "button", { textContent: `Line ${line}: ${place[3]}`, onclick: () => this.goTo(line, Number(place[2])) });
    }
  }

  /**
   * @param {number} line
   * @param {number} column
   */
  goTo(line, column) {
    const lines = this.area.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    const at = start + [...(lines[line - 1] ?? "")].slice(0, column - 1).join("").length;
    // A browser scrolls to the caret only as the focus comes.
    this.area.setSelectionRange(at, at);
    this.area.focus();
  }
}
