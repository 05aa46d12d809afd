// Grids of charts, and the stretch of time that they all show.
/** @import { Chosen, Data } from "./types.js" */
import { Chart } from "./chart.js";

/** No zoom is narrower than this fraction of the run. */
const NARROWEST = 0.002;

export class Timeline {
  /** @type {[number, number] | undefined} */
  range = undefined;
  /** @type {number | undefined} The time whose values the charts give. */
  time = undefined;
  end = 1;
  /** @type {(() => void)[]} */
  listeners = [];

  /** @param {[number, number]} [range] the whole run, if it is left out */
  zoom(range) {
    const span = range ? Math.max(range[1] - range[0], NARROWEST * this.end) : Infinity;
    const from = Math.max(0, Math.min(range?.[0] ?? 0, this.end - span));
    this.range = span < 0.999 * this.end ? [from, from + span] : undefined;
    this.listeners.forEach((listener) => listener());
  }

  /** @param {number} factor by which the span grows, about the chosen time */
  scale(factor) {
    const [from, to] = this.range ?? [0, this.end];
    const middle = this.time ?? (from + to) / 2;
    this.zoom([middle - (factor * (to - from)) / 2, middle + (factor * (to - from)) / 2]);
  }

  /** @param {number} time which a zoomed view follows */
  choose(time) {
    this.time = time;
    const [from, to] = this.range ?? [0, Infinity];
    const shift = Math.min(0, time - from) + Math.max(0, time - to);
    this.zoom(this.range && [from + shift, to + shift]);
  }
}

export class Charts {
  /** @type {Chart[]} */
  charts = [];
  width = 0;

  /**
   * @param {HTMLElement} grid
   * @param {Timeline} timeline
   */
  constructor(grid, timeline) {
    this.grid = grid;
    this.timeline = timeline;
    timeline.listeners.push(() => this.draw());
    grid.addEventListener("dblclick", () => timeline.zoom());
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
    new ResizeObserver(() => grid.clientWidth !== this.width && requestAnimationFrame(() => this.draw())).observe(grid);
  }

  /**
   * @param {Chosen[]} panels
   * @param {Data} data
   */
  show(panels, data) {
    if (panels.length !== this.charts.length || panels.some((panel, k) => panel.key !== this.charts[k].panel.key)) {
      this.charts.forEach((chart) => chart.remove());
      this.charts = panels.map((panel) => new Chart(this.grid, this.timeline, panel, data));
    }
    this.charts.forEach((chart, k) => Object.assign(chart, { panel: panels[k], data }));
    this.draw();
  }

  draw() {
    // Measured once, since a measure after each change would lay the page out again.
    this.width = this.grid.clientWidth;
    const width = this.charts[0]?.figure.clientWidth;
    if (width) this.charts.forEach((chart) => chart.draw(width));
  }
}
