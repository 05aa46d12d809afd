// When to ask what: a quick answer at once, and the checked answer when the hand has come to rest.
/** @import { View } from "./types.js" */
import { ask, reason } from "./server.js";

/** In milliseconds. A younger request is left to finish, so that a moving hand still gets curves. */
const PATIENCE = 1500;
const REST = 250;

/**
 * @typedef {object} Listener
 * @property {() => object} question what the page now shows
 * @property {() => void} expect the answer that it has is out of date
 * @property {(view: View, stage: "quick" | "checked") => void} answered
 * @property {(why: string, stage: "quick" | "checked") => void} failed
 * @property {() => void} rested
 */

export class Solver {
  /** Counts the requests that make all earlier ones stale. */
  turn = 0;
  busy = false;
  sentAt = 0;
  /** Whether the question has changed since it was last sent. */
  behind = false;
  timer = 0;

  /** @param {Listener} listener */
  constructor(listener) {
    this.listener = listener;
  }

  /** Drops all earlier work, and returns the new turn. */
  abandon() {
    clearTimeout(this.timer);
    this.busy = this.behind = false;
    return ++this.turn;
  }

  changed() {
    clearTimeout(this.timer);
    if (this.busy) {
      this.behind = true;
      this.timer = setTimeout(() => this.quick(), this.sentAt + PATIENCE - performance.now());
    } else {
      void this.quick();
    }
  }

  async quick() {
    const turn = this.abandon();
    this.listener.expect();
    this.busy = true;
    this.sentAt = performance.now();
    await this.solve("quick", turn);
    if (turn !== this.turn) return;
    this.busy = false;
    if (this.behind) {
      void this.quick();
      return;
    }
    this.timer = setTimeout(() => {
      this.listener.rested();
      void this.solve("checked", turn);
    }, REST);
  }

  /**
   * @param {"quick" | "checked"} stage
   * @param {number} turn
   */
  async solve(stage, turn) {
    try {
      const view = await ask(stage, { ...this.listener.question(), turn });
      if (turn === this.turn) this.listener.answered(view, stage);
    } catch (failure) {
      if (turn === this.turn) this.listener.failed(reason(failure), stage);
    }
  }
}
