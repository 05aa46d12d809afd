// The network as boxes and arrows: how full each queue is at one time, and what flows between them.
/** @import { Layer, Structure, Values, View } from "./types.js" */
import { number } from "./dom.js";
import { layout } from "./layout.js";
import { leadingLayers, valueAt } from "./panels.js";

const BOX = { width: 92, height: 38 };
const CELL = { width: 146, height: 92 };
const MARGIN = { left: 40, top: 42 };

/** With more arrows than this, only those of the charted queues are in full. */
const MAX_LABELS = 60;
const MAX_ARROWS = 3000;

/** @type {Record<string, [string, string]>} */
const SIGNS = { "+": ["raises", "+"], "-": ["lowers", "−"], mixed: ["mixed", "±"] };

/** @typedef {[number, number]} Point */

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(parent, tag, attributes, text = "") {
  const node = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, String(value)));
  node.textContent = text;
  return node;
}

/** @param {(Values | null)[]} curves */
function highest(curves) {
  return curves.reduce((top, values) => (values ?? []).reduce((/** @type {number} */ a, b) => Math.max(a, b ?? 0), top), 1e-9);
}

/**
 * The flows of those whom a queue turns away, and of those who give up.
 * @param {View} view
 * @param {number} queue
 */
function losses(view, queue) {
  return leadingLayers(view, view.queues[queue].panels, "flows").filter(({ name }) => name === "loss" || name === "abandonment");
}

/**
 * Where a line from a box's middle towards a point leaves the box.
 * @type {(middle: Point, towards: Point) => Point}
 */
const rim = ([x, y], [tx, ty]) => {
  const fraction = Math.min((BOX.width / 2 + 2) / Math.abs(tx - x), (BOX.height / 2 + 2) / Math.abs(ty - y));
  return [x + fraction * (tx - x), y + fraction * (ty - y)];
};

/**
 * The start, the control point and the end of an arrow. One that passes other boxes, or has an
 * opposite or a twin, bends to its own side.
 * @type {(from: Point | undefined, to: Point | undefined, bend: number, signal: boolean) => Point[]}
 */
const course = (from, to, bend, signal) => {
  const [x, y] = from ?? to ?? [0, 0];
  const [side, top] = [BOX.width / 2, BOX.height / 2];
  if (!from) return signal ? [[x, y - top - 26], [x, y - top - 14], [x, y - top - 2]] : [[x - side - 26, y - top - 14], [x - side - 16, y - top - 6], [x - side - 2, y - top + 5]];
  if (!to) return [[x + side - 8, y + top + 2], [x + side - 8, y + top + 12], [x + side - 8, y + top + 24]];
  if (from === to) return [[x + 18, y - top - 2], [x, y - top - 44], [x - 18, y - top - 2]];
  const [dx, dy] = [to[0] - x, to[1] - y];
  const length = Math.hypot(dx, dy);
  const passes = (Math.abs(dy) < CELL.height && Math.abs(dx) > 1.5 * CELL.width) || (dx === 0 && length > 1.5 * CELL.height);
  const offset = ((passes ? (dx === 0 ? 130 : 96) : 0) + (passes ? Math.max(0, bend - 16) : bend)) / length;
  /** @type {Point} */
  const control = [x + dx / 2 + offset * dy, y + dy / 2 - offset * dx];
  /** @type {(end: Point, way: number) => Point} */
  const aim = (end, way) => (passes && dx !== 0 ? [end[0] + way * Math.sign(dx) * 40, control[1]] : control);
  return [rim(from, aim(from, 1)), control, rim(to, aim(to, -1))];
};

export class Diagram {
  form = "";
  /** @type {{ group: SVGElement, fill: SVGElement, value: SVGElement, lost: SVGElement }[]} */
  boxes = [];
  /** @type {{ line: SVGElement, label: SVGElement, title: SVGElement, name: string, ends: (string | undefined)[] }[]} */
  arrows = [];

  /**
   * @param {HTMLElement} frame
   * @param {(queue: string) => void} picked
   */
  constructor(frame, picked) {
    this.frame = frame;
    this.picked = picked;
  }

  /**
   * @param {View} view
   * @param {number} place of the time among the outputs
   * @param {Set<string>} charted
   * @param {Structure} [structure] whose signs are drawn in place of the flows
   * @returns {string} a key to what is drawn
   */
  show(view, place, charted, structure) {
    const across = Math.max(2, Math.floor((this.frame.clientWidth - 2 * MARGIN.left + CELL.width - BOX.width) / CELL.width));
    const form = JSON.stringify([across, view.boxes, view.arrows.map(({ from, to, kind }) => [from, to, kind]), structure?.edges]);
    if (form !== this.form) this.build(view, across, structure);
    this.form = form;
    /** @param {Layer | undefined} layer */
    const now = (layer) => (layer && valueAt(view, layer, view.times[place])) ?? 0;
    const means = view.queues.map(({ panels }) => leadingLayers(view, panels, "lengths").find((layer) => layer.style === "line"));
    const fullest = highest(means.map((layer) => layer?.y ?? null));
    view.queues.forEach(({ name }, k) => {
      const length = now(means[k]);
      const { group, fill, value, lost } = this.boxes[k];
      fill.setAttribute("width", String((BOX.width * Math.max(0, length)) / fullest));
      value.textContent = number(length, 3);
      const gone = losses(view, k).reduce((sum, layer) => sum + now(layer), 0);
      lost.textContent = gone >= 0.0005 && !structure ? "↓ " + number(gone, 3) : "";
      group.classList.toggle("charted", charted.has(name));
    });
    view.boxes.forEach(([name, kind], k) => {
      if (kind !== "variable") return;
      const [mean] = leadingLayers(view, view.panels.filter((panel) => panel.subject === name), "variables");
      if (mean) this.boxes[k].value.textContent = number(now(mean), 3);
    });
    const crowded = this.frame.classList.toggle("crowded", this.arrows.length > MAX_LABELS);
    for (const { line, ends } of this.arrows) line.parentElement?.classList.toggle("near", ends.some((box) => box && charted.has(box)));
    const cut =
      (crowded ? " Those of the charted queues stand out." : "") +
      ((structure?.edges ?? view.arrows).length > MAX_ARROWS ? ` Only the first ${MAX_ARROWS} arrows are drawn.` : "");
    if (structure) {
      return "An arrow says how more in one box moves another in the fluid model: + raises, − lowers, ± both, ? not decided. Dashed ones act after a delay." + cut;
    }
    return this.flows(view, place, fullest) + cut;
  }

  /**
   * @param {View} view
   * @param {number} place
   * @param {number} fullest
   */
  flows(view, place, fullest) {
    const strongest = highest(view.arrows.map((arrow) => arrow.flow));
    this.arrows.forEach(({ line, label, title, name }, k) => {
      const faded = this.arrows.length > MAX_LABELS && !line.parentElement?.classList.contains("near");
      const found = view.arrows[k].flow?.[place] ?? undefined;
      // What a balance leaves over may be only rounding.
      const flow = found !== undefined && Math.abs(found) < 1e-7 * strongest ? 0 : found;
      line.setAttribute("stroke-width", String(1 + (5 * Math.max(0, flow ?? 0)) / strongest));
      label.textContent = flow === undefined || faded ? "" : number(flow, 3);
      title.textContent = `${name}: ${flow === undefined ? "not measured by itself" : number(flow, 3)}`;
    });
    return (
      `Boxes fill on a scale of 0 to ${number(fullest, 3)} customers; click one to chart it. Arrows give the mean flow per ${view.unit || "unit of time"}.` +
      (view.arrows.some((arrow) => arrow.kind === "signal") ? " Dashed ones are signals." : "") +
      (view.queues.some((_, k) => losses(view, k).length > 0) ? " ↓ is turned away or gives up." : "") +
      (view.arrows.some((arrow) => !arrow.flow) ? " A thin one with no number is not measured by itself." : "")
    );
  }

  /**
   * @param {View} view
   * @param {number} across
   * @param {Structure} [structure]
   */
  build(view, across, structure) {
    const routes = view.arrows.filter((arrow) => arrow.kind !== "signal");
    /** @type {Point[]} */
    const middles = layout(view.boxes.length, routes, across).map(([column, row]) => [
      MARGIN.left + column * CELL.width + BOX.width / 2,
      MARGIN.top + row * CELL.height + BOX.height / 2,
    ]);
    this.frame.replaceChildren();
    const svg = shape(this.frame, "svg", {
      width: Math.max(...middles.map(([x]) => x)) + BOX.width / 2 + MARGIN.left,
      height: Math.max(...middles.map(([, y]) => y)) + BOX.height / 2 + MARGIN.top + 32,
    });
    const nodes = new Map(view.boxes.flatMap(([name, kind], k) => (kind === "queue" || kind === "variable" ? [[name, k]] : [])));
    const links = structure
      ? structure.edges.map(({ from, to, sign, delay }) => {
          const [kind, text] = SIGNS[sign] ?? ["unknown", "?"];
          return { from: nodes.get(from) ?? -1, to: nodes.get(to) ?? -1, kind: `sign ${kind} ${delay === undefined ? "" : "delayed"}`, text };
        })
      : view.arrows.map((arrow) => ({ ...arrow, text: "" }));
    const pairs = new Set(links.map(({ from, to }) => `${from} ${to}`));
    /** @type {Map<string, number>} */
    const drawn = new Map();
    this.arrows = links.slice(0, MAX_ARROWS).map(({ from, to, kind, text }) => {
      const twins = drawn.get(`${from} ${to}`) ?? 0;
      const bend = (pairs.has(`${to} ${from}`) ? 16 : 0) + 46 * twins;
      drawn.set(`${from} ${to}`, twins + 1);
      const ends = [view.boxes[from]?.[0], view.boxes[to]?.[0]];
      return this.arrow(svg, course(middles[from], middles[to], bend, kind === "signal"), kind, ends, text);
    });
    this.boxes = view.boxes.map(([name, kind], k) => this.box(svg, middles[k], name, kind));
  }

  /**
   * @param {Element} svg
   * @param {Point[]} points
   * @param {string} kind
   * @param {(string | undefined)[]} ends
   * @param {string} text
   */
  arrow(svg, [start, control, end], kind, ends, text) {
    const name = ends.map((box) => box ?? "outside").join(" to ");
    const group = shape(svg, "g", { class: "arrow " + kind });
    const title = shape(group, "title", {}, `${name} ${text}`);
    const heading = Math.atan2(end[1] - control[1], end[0] - control[0]);
    const neck = [end[0] - 8 * Math.cos(heading), end[1] - 8 * Math.sin(heading)];
    const line = shape(group, "path", { d: `M${start} Q${control} ${neck}`, "stroke-width": 1.5 });
    shape(group, "path", { class: "head", d: "M0 0L-11 6V-6Z", transform: `translate(${end}) rotate(${(heading * 180) / Math.PI})` });
    const [x, y] = [0, 1].map((k) => (start[k] + 2 * control[k] + end[k]) / 4);
    // A number keeps to the outer side of its arrow, clear of the opposite one's.
    const back = end[0] < start[0] && ends[0] !== ends[1];
    const [across, down] = text ? [0, 5] : ends[1] === undefined ? [22, 12] : ends[0] === undefined ? [-4, -12] : [0, back ? 14 : -6];
    const upright = ends[0] && ends[1] && start[0] === end[0] && !text ? 18 : 0;
    return { line, label: shape(group, "text", { x: x + across + upright, y: y + (upright ? 4 : down) }, text), title, name, ends };
  }

  /**
   * @param {Element} svg
   * @param {Point} middle
   * @param {string} name
   * @param {string} kind
   */
  box(svg, [x, y], name, kind) {
    const group = shape(svg, "g", { class: "box " + kind, transform: `translate(${x - BOX.width / 2} ${y - BOX.height / 2})` });
    shape(group, "title", {}, name);
    shape(group, "rect", { class: "frame", ...BOX, rx: kind === "queue" ? 0 : 16 });
    const fill = shape(group, "rect", { class: "fill", width: 0, height: BOX.height });
    const letters = [...name];
    shape(group, "text", { class: "name", x: BOX.width / 2, y: 16 }, letters.length > 12 ? letters.slice(0, 11).join("") + "…" : name);
    if (kind === "queue") group.addEventListener("click", () => this.picked(name));
    const lost = shape(group, "text", { class: "lost", x: -14, y: BOX.height + 13 });
    return { group, fill, lost, value: shape(group, "text", { x: BOX.width / 2, y: 31 }, kind) };
  }
}
