// One chart over time, on uPlot.
/** @import { Chosen, Data, Layer } from "./types.js" */
/** @import { Timeline } from "./charts.js" */
import { add, number } from "./dom.js";
import { isLevel, nearest, valueAt } from "./panels.js";

/** A level that is this many times the curves' height would flatten them, and is only named. */
const FARTHEST_LEVEL = 20;

/** @param {string} name */
function ink(name) {
  return getComputedStyle(document.documentElement).getPropertyValue("--" + name).trim();
}

/** @type {Partial<Record<Layer["style"], number[]>>} */
const DASHES = { dashed: [7, 5], dotted: [2, 4], pinned: [2, 4] };

/** @param {Layer} layer */
function dashes(layer) {
  return (DASHES[layer.style] ?? []).map((length) => length * devicePixelRatio);
}

/** @param {Layer} layer */
function paint({ colour, opacity }) {
  return ink(colour) + Math.round(255 * opacity).toString(16).padStart(2, "0");
}

/**
 * @param {Data} data
 * @param {number} place
 */
export function moment(data, place) {
  return data.clock ? data.clock[place] : `t = ${number(data.times[place])} ${data.unit}`.trim();
}

/** @param {number} value */
function tick(value) {
  const size = Math.abs(value);
  return size >= 1e7 || (size < 1e-4 && size > 0) ? Number(value.toPrecision(6)).toExponential() : number(value, 8);
}

export class Chart {
  /**
   * @param {HTMLElement} grid
   * @param {Timeline} timeline
   * @param {Chosen} panel
   * @param {Data} data
   */
  constructor(grid, timeline, panel, data) {
    this.timeline = timeline;
    this.panel = panel;
    this.data = data;
    this.figure = add(grid, "figure");
    this.caption = add(this.figure, "figcaption");
    this.canvas = add(this.figure, "div", { className: "plot", role: "img" });
    this.readout = add(this.figure, "p", { className: "readout" });
    /** @type {uPlot | undefined} */
    this.plot = undefined;
    /** What the plot was built for. While that stays, only its data are replaced. */
    this.form = "";
  }

  /** @param {number} width */
  draw(width) {
    const { panel, data } = this;
    const size = { width, height: width > 700 ? 340 : 230 };
    const curves = this.curves();
    const styles = curves.map((layer) => [paint(layer), layer.style, !layer.base]);
    const form = JSON.stringify([size, styles, panel.axis, data.axis, !data.ticks]);
    const tables = curves.flatMap(({ x, y, base }) => (base ? [base, y] : [y]).map((values) => [x ?? data.times, values]));
    const joined = uPlot.join(/** @type {uPlot.AlignedData[]} */ (tables));
    if (this.plot && form === this.form) {
      this.plot.setData(joined);
    } else {
      this.plot?.destroy();
      this.plot = new uPlot({ ...size, ...this.options() }, joined, this.canvas);
      this.form = form;
    }
    this.caption.textContent = panel.title;
    this.canvas.ariaLabel = `${panel.title}: ${panel.axis} over time`;
    this.read();
  }

  /** The layers that uPlot draws. Levels and marks are drawn over them. */
  curves() {
    return this.panel.layers.filter((layer) => !isLevel(layer) && layer.style !== "marks");
  }

  remove() {
    this.plot?.destroy();
    this.figure.remove();
  }

  /** @returns {Omit<uPlot.Options, "width" | "height">} */
  options() {
    const lines = { stroke: ink("line"), width: 1 };
    const font = "12px system-ui, sans-serif";
    const axis = { stroke: ink("soft"), grid: lines, ticks: { ...lines, size: 4 }, font, labelFont: font, labelSize: 18 };
    const points = { show: false };
    const edge = { stroke: "transparent", points };
    /** @type {uPlot.Series[]} */
    const series = [{}];
    /** @type {uPlot.Band[]} */
    const bands = [];
    for (const layer of this.curves()) {
      if (layer.base) {
        bands.push({ series: [series.length + 1, series.length], fill: paint(layer) });
        series.push({ ...edge }, { ...edge });
      } else if (layer.style === "fill") {
        series.push({ ...edge, fill: paint(layer) });
      } else {
        series.push({ stroke: paint(layer), width: layer.style === "thin" ? 1 : 2, dash: dashes(layer), points });
      }
    }
    return {
      legend: { show: false },
      padding: [10, 24, 0, 0],
      cursor: { y: false, points: { show: false }, drag: { x: true, y: false, dist: 6, setScale: false } },
      scales: {
        x: { time: false, range: (_, low, high) => this.timeline.range ?? [low, high] },
        y: { range: (_, low, high) => this.heights(low ?? 0, high ?? 0) },
      },
      axes: [
        { ...axis, label: this.data.axis, size: 26, space: 60, ...this.timeTicks() },
        {
          ...axis,
          label: this.panel.axis,
          values: (_, ticks) => ticks.map(tick),
          size: (_, labels) => 12 + 7 * Math.max(4, ...(labels ?? []).map((label) => label.length)),
        },
      ],
      series,
      bands,
      hooks: {
        draw: [(plot) => this.annotate(plot)],
        setCursor: [() => this.read()],
        setSelect: [(plot) => this.zoomToSelection(plot)],
      },
    };
  }

  /**
   * On a clock, the finest set of ticks that fits.
   * @returns {Partial<uPlot.Axis>}
   */
  timeTicks() {
    if (!this.data.ticks) return { values: (_, ticks) => ticks.map(tick) };
    /** @type {[number, string][]} */
    let chosen = [];
    return {
      splits: (plot, _, low, high) => {
        const sets = (this.data.ticks ?? []).map((set) => set.filter(([time]) => time >= low && time <= high));
        chosen = sets.find((set) => set.length <= (plot.width - 60) / 58) ?? sets[sets.length - 1];
        return chosen.map(([time]) => time);
      },
      values: () => chosen.map(([, label]) => label),
    };
  }

  /**
   * @param {number} low
   * @param {number} high
   * @returns {[number, number]}
   */
  heights(low, high) {
    const { layers, top } = this.panel;
    const [from, to] = this.timeline.range ?? [0, Infinity];
    const marks = layers.filter((layer) => layer.style === "marks");
    const marked = marks.flatMap(({ x, y }) => (x ?? []).map((time, k) => (time >= from && time <= to ? (y[k] ?? 0) : 0)));
    const height = Math.max(top, high, ...marked);
    const levels = layers.filter(isLevel).map(({ y }) => y[0] ?? 0);
    const near = levels.filter((level) => level < FARTHEST_LEVEL * Math.max(1, height));
    return [Math.min(0, low), 1.05 * Math.max(height, ...near) || 1];
  }

  /**
   * Draws the levels, the marks and the chosen time.
   * @param {uPlot} plot
   */
  annotate(plot) {
    const { ctx, bbox } = plot;
    const x = (/** @type {number} */ time) => plot.valToPos(time, "x", true);
    const y = (/** @type {number} */ value) => plot.valToPos(value, "y", true);
    const pixel = devicePixelRatio;
    ctx.save();
    const inside = new Path2D();
    inside.rect(bbox.left - 4 * pixel, bbox.top, bbox.width + 8 * pixel, bbox.height + 4 * pixel);
    ctx.clip(inside);
    ctx.lineWidth = pixel;
    ctx.strokeStyle = ink("text");
    if (this.timeline.time !== undefined) {
      ctx.setLineDash([]);
      ctx.stroke(new Path2D(`M${x(this.timeline.time)} ${bbox.top}v${bbox.height}`));
    }
    for (const layer of this.panel.layers) {
      ctx.strokeStyle = ctx.fillStyle = paint(layer);
      if (isLevel(layer)) {
        ctx.setLineDash(dashes(layer));
        ctx.stroke(new Path2D(`M${bbox.left} ${y(layer.y[0] ?? 0)}h${bbox.width}`));
      } else if (layer.style === "marks") {
        layer.x?.forEach((time, k) => {
          const dot = new Path2D();
          dot.arc(x(time), y(layer.y[k] ?? 0), 4 * pixel, 0, 2 * Math.PI);
          ctx.fill(dot);
        });
      }
    }
    ctx.restore();
  }

  /** @param {uPlot} plot */
  zoomToSelection(plot) {
    const { left, width } = plot.select;
    if (width <= 0) return;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    this.timeline.zoom([plot.posToVal(left, "x"), plot.posToVal(left + width, "x")]);
  }

  /** Writes the key, with the values under the pointer, or else at the chosen time. */
  read() {
    const { panel, data, plot } = this;
    const left = plot?.cursor.left ?? -1;
    const time = plot && left >= 0 ? plot.posToVal(left, "x") : this.timeline.time;
    /** @param {Layer} layer */
    const values = (layer) => {
      if (isLevel(layer)) return " " + number(layer.y[0]);
      if (time === undefined) return "";
      const value = number(valueAt(data, layer, time));
      return layer.base ? `: ${number(valueAt(data, { ...layer, y: layer.base }, time))} to ${value}` : " " + value;
    };
    this.readout.replaceChildren();
    if (time !== undefined && time <= data.times[data.times.length - 1]) {
      add(this.readout, "span", { textContent: moment(data, nearest(data.times, time)) + ":" });
    }
    for (const layer of [...this.curves().reverse(), ...panel.layers.filter(isLevel)]) {
      const kind = isLevel(layer) ? "level" : layer.style === "line" ? "curve" : "";
      const item = add(this.readout, "span", { className: `entry ${layer.style} ${kind}`, textContent: layer.name + values(layer) });
      item.style.setProperty("--pen", paint(layer));
    }
  }
}
