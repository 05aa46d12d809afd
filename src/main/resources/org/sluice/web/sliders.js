// A slider and a box for each parameter.
/** @import { Slider } from "./types.js" */
import { add, number } from "./dom.js";

export class Sliders {
  /** @type {Map<string, number>} The parameters that the user has set. The rest follow the model. */
  moved = new Map();
  /** @type {Map<string, { value: number, row: HTMLElement, range: HTMLInputElement, box: HTMLInputElement }>} */
  rows = new Map();
  /** @type {Map<string, string>} Each parameter's text in the model. */
  written = new Map();
  form = "";

  /**
   * @param {HTMLElement} list
   * @param {() => void} changed
   */
  constructor(list, changed) {
    this.list = list;
    this.changed = changed;
  }

  /**
   * A setting stays, unless that parameter's own text has been edited.
   * @param {Slider[]} sliders
   */
  show(sliders) {
    if (this.form === JSON.stringify(sliders)) return;
    this.form = JSON.stringify(sliders);
    const before = this.written;
    this.written = new Map(sliders.map(({ name, written }) => [name, written]));
    for (const name of this.moved.keys()) {
      if (this.written.get(name) !== before.get(name)) this.moved.delete(name);
    }
    this.list.replaceChildren();
    this.rows.clear();
    sliders.forEach((slider, k) => this.add(slider, "parameter-" + k));
    if (sliders.length === 0) {
      const textContent = "This model has no parameters. Name a number under `parameters:` in the model, and it gets a slider.";
      add(this.list, "p", { className: "key", textContent });
    }
  }

  /**
   * @param {Slider} slider
   * @param {string} id
   */
  add({ name, written, value, low, high, step }, id) {
    const row = add(this.list, "div", { className: "slider" });
    add(row, "label", { htmlFor: id, textContent: name });
    const box = add(row, "input", { type: "number", step: "any", ariaLabel: name + ", exactly" });
    const range = add(row, "input", { type: "range", id, min: String(low), max: String(high), step: String(step) });
    // The box has a bare number in the model's unit of time, which "200/h" may not be.
    if (Number.isNaN(Number(written))) add(row, "span", { className: "key", textContent: `In the model: ${written} = ${number(value, 4)}` });
    this.rows.set(name, { value, row, range, box });
    this.display(name, this.moved.get(name) ?? value);
    for (const [input, event] of /** @type {const} */ ([[range, "input"], [box, "change"]])) {
      input.addEventListener(event, () => {
        if (!Number.isFinite(input.valueAsNumber)) return;
        this.moved.set(name, input.valueAsNumber);
        this.display(name, input.valueAsNumber);
        this.changed();
      });
    }
  }

  /**
   * A value past an end of its slider moves that end.
   * @param {string} name
   * @param {number} value
   */
  display(name, value) {
    const parts = this.rows.get(name);
    if (!parts) return;
    const { row, range, box } = parts;
    const step = Number(range.step);
    if (value < Number(range.min)) range.min = number(Math.floor(value / step) * step, 12);
    if (value > Number(range.max)) range.max = number(Math.ceil(value / step) * step, 12);
    range.value = box.value = number(value, 12);
    row.classList.toggle("moved", this.moved.has(name));
  }

  /**
   * Shows the values of the parameters that are worked out from others.
   * @param {Record<string, number>} values
   */
  follow(values) {
    for (const [name, value] of Object.entries(values)) {
      if (!this.moved.has(name) && this.rows.get(name)?.box !== document.activeElement) this.display(name, value);
    }
  }

  reset() {
    this.moved.clear();
    this.rows.forEach(({ value }, name) => this.display(name, value));
    this.changed();
  }
}
