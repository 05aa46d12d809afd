// A run on the page: its charts and its diagram, with the controls that need no new solve.
/** @import { Structure, View } from "./types.js" */
import { moment } from "./chart.js";
import { Charts, Timeline } from "./charts.js";
import { Diagram } from "./diagram.js";
import { part, toggle } from "./dom.js";
import { filter } from "./gallery.js";
import { nearest, otherPanels, queuePanels, withPinned } from "./panels.js";

const MAX_CHARTED = 24;
const PLAY_SECONDS = 8;

export class Display {
  /** @type {View | undefined} */
  run = undefined;
  /** @type {View | undefined} */
  pinned = undefined;
  /** @type {Structure | undefined} */
  structure = undefined;
  view = "lengths";
  /** @type {Set<string>} */
  charted = new Set();
  names = "";
  playing = 0;
  timeline = new Timeline();
  charts = new Charts(part("charts"), this.timeline);
  diagram = new Diagram(part("diagram"), (queue) => this.chart(queue, !this.charted.has(queue)));
  slider = part("time", HTMLInputElement);

  /** @param {() => void} switched hears of a change of view */
  constructor(switched) {
    for (const view of ["lengths", "waits", "flows", "variables"]) {
      toggle(part("show"), "radio", view, view === this.view, () => {
        this.view = view;
        this.draw();
        switched();
      });
    }
    part("spread").onchange = () => this.draw();
    part("zoom-in").onclick = () => this.timeline.scale(0.5);
    part("zoom-out").onclick = () => this.timeline.scale(2);
    part("zoom-off").onclick = () => this.timeline.zoom();
    part("play").onclick = () => (this.playing ? this.pause() : this.play());
    this.slider.addEventListener("input", () => {
      this.pause();
      this.goTo(this.slider.valueAsNumber);
    });
    this.timeline.listeners.push(() => this.drawMoment());
    addEventListener("resize", () => this.drawMoment());
    filter(part("find-queue", HTMLInputElement), () => part("queues").querySelectorAll("label"));
  }

  /** @param {View} run */
  show(run) {
    this.run = run;
    const names = JSON.stringify(run.queues.map((queue) => queue.name));
    if (names !== this.names) this.listQueues(run);
    this.names = names;
    const { timeline } = this;
    const end = run.times[run.times.length - 1];
    if (end !== timeline.end) timeline.range = undefined;
    timeline.end = end;
    // It opens at the highest peak after the start, when there is most to see.
    const peaks = [[end / 10, -Infinity], ...run.queues.map((queue) => queue.peak).filter(([time]) => time > 0)];
    timeline.time = Math.min(end, timeline.time ?? peaks.reduce((a, b) => (b[1] > a[1] ? b : a))[0]);
    this.draw();
  }

  /**
   * The charts stay with their queues while the numbers change.
   * @param {View} run
   */
  listQueues({ queues }) {
    const kept = queues.filter((queue) => this.charted.has(queue.name));
    const chosen = queues.length > 6 && kept.length > 0 ? kept : queues.filter((queue) => queue.shown);
    this.charted = new Set(chosen.map((queue) => queue.name));
    part("queues").replaceChildren();
    for (const { name } of queues) toggle(part("queues"), "checkbox", name, false, (on) => this.chart(name, on));
  }

  /**
   * Past the most that are drawn, the oldest chart makes way.
   * @param {string} queue
   * @param {boolean} on
   */
  chart(queue, on) {
    this.charted[on ? "add" : "delete"](queue);
    if (this.charted.size > MAX_CHARTED) this.charted.delete([...this.charted][0]);
    this.draw();
  }

  /**
   * @param {View} run
   * @param {string[]} methods
   */
  panels(run, methods) {
    const panels = [...otherPanels(run, methods, this.view), ...queuePanels(run, methods, this.view, this.charted)];
    if (this.view !== "lengths" || part("spread", HTMLInputElement).checked) return panels;
    // A spread is several times as high as its mean, and would flatten that.
    return panels.map((panel) => ({ ...panel, layers: panel.layers.filter(({ style }) => style !== "fill" && style !== "thin") }));
  }

  draw() {
    const { run, pinned } = this;
    if (!run) return;
    const [leading] = run.methods;
    // While the hand moves, a method is compared with itself: its error would pass for a change.
    const like = pinned && (run.checked || !pinned.methods.includes(leading) ? pinned.methods[0] : leading);
    const apart = pinned !== undefined && (pinned.axis !== run.axis || pinned.unit !== run.unit);
    part("apart").hidden = !apart;
    const before = pinned && like && !apart ? this.panels(pinned, [like]) : [];
    const drawn = this.view === "lengths" ? [leading, "fluid"] : [leading];
    const panels = withPinned(this.panels(run, drawn), before, pinned?.times ?? []);
    this.charts.show(panels, run);
    part("nothing").hidden = panels.length > 0;
    part("nothing").textContent =
      this.view === "variables" ? "This model has no variables." : "There is nothing to chart. Choose a queue in the diagram.";
    part("queues").querySelectorAll("input").forEach((input) => (input.checked = this.charted.has(input.value)));
    part("queue-count").textContent = `Queues charted: ${this.charted.size} of ${run.queues.length}`;
    this.drawMoment();
  }

  drawMoment() {
    const { run } = this;
    if (!run) return;
    const place = nearest(run.times, this.timeline.time ?? 0);
    this.slider.max = String(run.times.length - 1);
    this.slider.valueAsNumber = place;
    this.slider.ariaValueText = part("moment").textContent = moment(run, place);
    part("diagram-key").textContent = this.diagram.show(run, place, this.charted, this.structure);
  }

  /** @param {number} place */
  goTo(place) {
    if (this.run) this.timeline.choose(this.run.times[place]);
  }

  play() {
    const from = (this.timeline.time ?? 0) / this.timeline.end;
    const began = performance.now() - (from < 0.99 ? from : 0) * PLAY_SECONDS * 1000;
    part("play").textContent = "Pause";
    this.playing = setInterval(() => {
      const fraction = Math.min(1, (performance.now() - began) / (PLAY_SECONDS * 1000));
      this.goTo(Math.round(fraction * Number(this.slider.max)));
      if (fraction === 1) this.pause();
    }, 40);
  }

  pause() {
    clearInterval(this.playing);
    this.playing = 0;
    part("play").textContent = "Play";
  }
}
