// One model on the page: joins the editor and the sliders to the solver, and the solver to the display.
/** @import { Reading, View } from "./types.js" */
import { Display } from "./display.js";
import { add, number, part } from "./dom.js";
import { Draft } from "./draft.js";
import { Editor } from "./editor.js";
import { ask, download, fetchFile, reason } from "./server.js";
import { Sliders } from "./sliders.js";
import { Solver } from "./solver.js";
import { Takeaway } from "./takeaway.js";
import { showVerdicts } from "./verdicts.js";

/** In milliseconds. Curves that are out of date for longer are dimmed. */
const PROMPT = 400;

/** @param {string} text */
export function notice(text) {
  Object.assign(part("notice"), { textContent: text, hidden: !text });
}

/** @param {string} method of a quick answer */
function describe(method) {
  return method === "fluid" ? "This is the fluid model, which can be far off." : `This is a quick approximation, by ${method}.`;
}

export class Bench {
  editor = new Editor(() => void this.read());
  sliders = new Sliders(part("sliders"), () => this.solve());
  display = new Display(() => this.switched());
  solver = new Solver(this);
  takeaway = new Takeaway();
  until = part("until", HTMLInputElement);
  signs = part("signs", HTMLInputElement);
  /** @type {string | undefined} The editor's text, once it has been read without an error. */
  text = undefined;
  /** Whether waits are asked for, which makes each run slower. */
  waits = false;
  /** Whether the model is known to have waits unasked. */
  asksWaits = false;
  /** What the curves are, while they are the quick answer to the present question. */
  unchecked = "";
  /** @type {View | undefined} A run that was pinned before its check had ended. */
  pinnedEarly = undefined;
  dimming = 0;

  /**
   * @param {string} example empty for the file that the command named
   * @param {{ name: string, text: string, identity: string }} file
   */
  constructor(example, file) {
    this.example = example;
    this.draft = new Draft(file.identity);
    part("side").oninput = () => this.remember();
    part("discard").onclick = () => this.discard();
    part("reset").onclick = () => this.sliders.reset();
    part("pin").onclick = () => this.pin(this.display.run);
    part("unpin").onclick = () => {
      this.pin(undefined);
      part("pin").focus();
    };
    part("until").onchange = part("points").onchange = () => this.solve();
    addEventListener("resize", () => (part("words").style.minHeight = ""));
    this.signs.onchange = () => void this.prove();
    part("downloads").querySelectorAll("button").forEach((button) => (button.onclick = () => void this.save(button)));
    part("bench").hidden = part("downloads").hidden = false;
    this.restore();
    this.editor.offer(file);
    // Until the user chooses between the draft and a changed file, it is the draft that is solved.
    if (!part("conflict").hidden) void this.read();
  }

  restore() {
    const work = this.draft.load();
    if (!work) return;
    this.editor.area.value = work.text;
    this.editor.saved = work.saved;
    this.sliders.moved = new Map(work.moved);
    this.sliders.written = new Map(work.written);
    this.until.value = work.until;
  }

  remember() {
    const { editor, sliders } = this;
    const work = { text: editor.area.value, saved: editor.saved, moved: [...sliders.moved], written: [...sliders.written], until: this.until.value };
    const any = editor.edited() || sliders.moved.size > 0 || work.until !== "";
    this.draft.keep(any ? work : null);
    part("discard").hidden = !any;
  }

  discard() {
    if (this.editor.edited() && !confirm("Discard your edits, and go back to the file's text?")) return;
    this.until.value = "";
    this.sliders.reset();
    this.editor.take();
  }

  question() {
    return {
      example: this.example,
      text: this.text ?? this.editor.area.value,
      values: Object.fromEntries(this.sliders.moved),
      until: this.until.value,
      points: part("points", HTMLSelectElement).value,
      waits: this.waits,
    };
  }

  /**
   * @param {"waiting" | "quick" | "checked" | "failed"} state
   * @param {string} status
   */
  say(state, status) {
    clearTimeout(this.dimming);
    this.dimming = 0;
    part("answer").dataset.state = state;
    part("status").textContent = status;
    part("pin", HTMLButtonElement).disabled = state === "waiting" || state === "failed";
    if (state === "failed") part("finding").textContent = "";
    // The words change with every move. Their room only grows, so that the charts hold still.
    part("words").style.minHeight = part("words").offsetHeight + "px";
  }

  /** The answer on the page is out of date from now on. */
  expect() {
    this.unchecked = "";
    this.pinnedEarly = undefined;
    this.dimming ||= setTimeout(() => this.say("waiting", "Solving…"), PROMPT);
  }

  async read() {
    const text = this.editor.area.value;
    const turn = this.solver.abandon();
    this.text = undefined;
    this.asksWaits = false;
    this.remember();
    this.expect();
    try {
      const model = { example: this.example, text };
      /** @type {Reading} */
      const reading = await ask("sliders", { ...model, turn });
      if (turn !== this.solver.turn) return;
      this.text = text;
      this.takeaway.learn(model, reading);
      part("title").textContent = reading.title;
      document.title = reading.title + " - Sluice";
      this.editor.blame("");
      this.sliders.show(reading.sliders);
      this.solve();
    } catch (failure) {
      if (turn === this.solver.turn) this.failed(reason(failure), "checked");
    }
  }

  solve() {
    this.remember();
    if (this.text === undefined) return;
    this.expect();
    this.solver.changed();
  }

  switched() {
    const before = this.waits;
    this.waits = this.display.view === "waits";
    if (this.waits !== before && !this.asksWaits) this.solve();
  }

  /**
   * @param {View} view
   * @param {"quick" | "checked"} stage
   */
  answered(view, stage) {
    this.unchecked = stage === "quick" ? describe(view.methods[0]) : "";
    this.asksWaits = view.asksWaits;
    this.editor.blame("");
    this.sliders.follow(view.parameters);
    if (this.pinnedEarly && stage === "checked") this.pin(view);
    if (this.display.structure && stage === "quick") part("verdicts").textContent = "Proving the signs…";
    if (stage === "quick") this.display.structure = undefined;
    this.display.show(view);
    part("finding").textContent = view.finding;
    const quick = `${this.unchecked} The checked answer is on its way…`;
    this.say(stage, stage === "quick" ? quick : `${view.accuracy} ${view.asides}`);
    part("notes").replaceChildren();
    view.warnings.forEach((note) => add(part("notes"), "li", { textContent: `Note: ${note}.` }));
    // For the benchmark: uPlot draws in a microtask.
    queueMicrotask(() => dispatchEvent(new CustomEvent("drawn", { detail: stage })));
  }

  /**
   * @param {string} why
   * @param {"quick" | "checked"} stage
   */
  failed(why, stage) {
    if (stage === "quick" && !why.startsWith(this.editor.name + ":")) {
      this.say("waiting", `No quick answer: ${why}\nTrying the other methods…`);
    } else if (this.unchecked) {
      this.say("quick", `${this.unchecked} It could not be checked: ${why}`);
    } else {
      this.editor.blame(why);
      this.say("failed", `No answer: ${why.split("\n")[0]}`);
    }
  }

  rested() {
    void this.prove();
  }

  async prove() {
    const { turn } = this.solver;
    const verdicts = part("verdicts");
    verdicts.hidden = !this.signs.checked;
    verdicts.textContent = "Proving the signs…";
    this.display.structure = undefined;
    this.display.drawMoment();
    if (!this.signs.checked) return;
    const found = await ask("structure", { ...this.question(), turn }).catch(reason);
    if (turn !== this.solver.turn || !this.signs.checked) return;
    if (typeof found === "string") {
      verdicts.textContent = "No signs: " + found;
      return;
    }
    showVerdicts(verdicts, found);
    this.display.structure = found;
    this.display.drawMoment();
  }

  /** @param {View | undefined} run */
  pin(run) {
    this.display.pinned = run;
    this.pinnedEarly = run?.checked ? undefined : run;
    part("unpin").hidden = part("pinned").hidden = !run;
    const values = Object.entries(run?.parameters ?? {}).map(([name, value]) => `${name} = ${number(value, 8)}`);
    part("pinned").textContent = `Pinned${values.length ? " at " + values.slice(0, 12).join(", ") : ""}. ${run?.finding}`;
    this.display.draw();
  }

  /** @param {HTMLButtonElement} button */
  async save(button) {
    if (button.ariaBusy === "true") return;
    button.ariaBusy = "true";
    try {
      await (button.value === "model" ? this.saveModel() : this.saveResult(button.value));
    } catch (failure) {
      notice("Nothing was downloaded: " + reason(failure));
    }
    button.ariaBusy = "false";
  }

  async saveModel() {
    const text = this.editor.area.value;
    // Even a text that has an error, or that Sluice is no longer there to read, must be possible to keep.
    if (text !== this.takeaway.text) await this.read();
    /** @type {[string, string][]} */
    const settings = [...this.sliders.moved].map(([name, value]) => [`--set ${name}=`, String(value)]);
    if (this.until.value.trim()) settings.push(["--until ", this.until.value.trim()]);
    const { name, content, notes } = await this.takeaway.make(this.editor.name, text, settings);
    download(content, name);
    if (text !== this.takeaway.text || part("answer").dataset.state === "failed") {
      notes.unshift("The model was downloaded, but Sluice has not run it as it stands. Try it with `sluice check`.");
    }
    notice(notes.join(" "));
  }

  /** @param {string} file */
  async saveResult(file) {
    const question = { ...this.question(), text: this.editor.area.value, file };
    download(await fetchFile(question), `${this.editor.name.replace(/\.\w+$/, "")}-${file}`);
    notice("");
  }
}
