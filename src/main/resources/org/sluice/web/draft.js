// The work on one model, kept in the browser. A tab prefers its own copy, so that two tabs do not lose each other's.

/**
 * @typedef {object} Work
 * @property {string} text in the editor
 * @property {string} saved the file's text that it was edited from
 * @property {[string, number][]} moved the sliders that were set
 * @property {[string, string][]} written the parameters' texts when they were
 * @property {string} until
 */

export class Draft {
  /** What this tab last stored. Storing only changes spares the draft of another tab. */
  last = "null";
  unstored = false;

  /** @param {string} key names the model */
  constructor(key) {
    this.key = "draft " + key;
    addEventListener("beforeunload", (event) => this.unstored && event.preventDefault());
  }

  /** @returns {Work | null} */
  load() {
    try {
      this.last = sessionStorage.getItem(this.key) ?? localStorage.getItem(this.key) ?? "null";
      return JSON.parse(this.last);
    } catch {
      return null;
    }
  }

  /** @param {Work | null} work */
  keep(work) {
    const json = JSON.stringify(work);
    if (json === this.last) return;
    try {
      sessionStorage.setItem(this.key, json);
      if (work) localStorage.setItem(this.key, json);
      else if (localStorage.getItem(this.key) === this.last) localStorage.removeItem(this.key);
      [this.last, this.unstored] = [json, false];
    } catch {
      // The storage is full or forbidden, so leaving the page asks first.
      this.unstored = work !== null;
    }
  }
}
