"use strict";
// Users' text reaches the page only through textContent.
const data = JSON.parse(document.getElementById("data").textContent);
const times = data.times;
const end = times[times.length - 1];
const shownMethods = data.methods.map(() => true);
let series = "mean";

const number = (value) => (value === null ? "none" : String(Number(value.toPrecision(4))));

function element(parent, tag, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

function shape(parent, tag, attributes, text = "") {
  const node = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.textContent = text;
  return node;
}

function toggle(group, type, text, checked, change) {
  const label = element(document.getElementById(group), "label");
  const input = Object.assign(element(label, "input"), { type, name: group, checked });
  input.addEventListener("change", () => {
    change(input.checked);
    draw();
  });
  element(label, "span", " " + text);
  return input;
}

function ticks(low, high, count) {
  const decade = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = decade * [1, 2, 5, 10].find((size) => size * decade * count >= high - low);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
}

// Each curve has a name, a colour and a result, of which the series is drawn. A level is drawn dashed.
function chart(figure, name, curves, series, level) {
  const lengths = series === "mean";
  const band = lengths && curves.find((curve) => curve.result.p95);
  const offered = series === "throughput" && curves.length > 0 && curves[0].result.arrivals;
  const values = curves
    .flatMap((curve) => [curve.result[series], lengths ? [curve.result.peak[1], curve.result.path || []] : []])
    .concat(band ? [band.result.p05, band.result.p95] : [], [offered || []])
    .flat(2);
  const low = values.reduce((a, b) => Math.min(a, b), 0);
  const top = values.reduce((a, b) => Math.max(a, b), 0);
  const steady = level !== null && level < 20 * Math.max(1, top);
  const high = 1.05 * Math.max(top, steady ? level : 0) || 1;
  const width = figure.clientWidth;
  const height = width > 700 ? 380 : 250;
  const x = (time) => 52 + (time / end) * (width - 72);
  const y = (value) => 8 + ((high - value) / (high - low)) * (height - 50);
  const line = (ys) => ys.map((v, k) => (v === null ? "" : `${k && ys[k - 1] !== null ? "L" : "M"}${x(times[k])} ${y(v)}`)).join("");
  const area = (above, below) => line(above) + times.map((t, k) => `L${x(t)} ${y(below[k])}`).reverse().join("") + "Z";

  const svg = shape(figure, "svg", { width, height, role: "img", "aria-label": name + " over time" });
  for (const value of ticks(low, high, 6)) {
    shape(svg, "path", { d: `M${x(0)} ${y(value)}H${x(end)}`, stroke: "#e8e8e8" });
    shape(svg, "text", { x: 46, y: y(value) + 4, "text-anchor": "end" }, number(value));
  }
  const marks = data.clock ? data.clock.ticks : ticks(0, end, width / 70).map((time) => [time, number(time)]);
  for (const [time, label] of marks) {
    shape(svg, "text", { x: x(time), y: height - 24, "text-anchor": "middle" }, label);
  }
  shape(svg, "text", { x: x(end / 2), y: height - 6, "text-anchor": "middle" }, data.axis);
  if (band) shape(svg, "path", { d: area(band.result.p95, band.result.p05), fill: band.colour, opacity: 0.11 });
  if (offered) shape(svg, "path", { d: area(offered, times.map(() => 0)), fill: "#555", opacity: 0.2 });
  for (const { result, colour } of [...curves].reverse()) {
    if (lengths && result.path) shape(svg, "path", { d: line(result.path), fill: "none", stroke: "#777" });
    shape(svg, "path", { class: "curve", d: line(result[series]), fill: "none", stroke: colour, "stroke-width": 2 });
    if (lengths) shape(svg, "circle", { cx: x(result.peak[0]), cy: y(result.peak[1]), r: 4, fill: colour });
  }
  if (steady) shape(svg, "path", { d: `M${x(0)} ${y(level)}H${x(end)}`, stroke: "#222", "stroke-dasharray": "7 5" });

  const cursor = shape(svg, "path", { stroke: "#888" });
  const readout = element(figure, "output");
  const hover = (event) => {
    const share = (event.clientX - svg.getBoundingClientRect().left - x(0)) / (x(end) - x(0));
    const k = Math.round(Math.max(0, Math.min(1, share)) * (times.length - 1));
    cursor.setAttribute("d", `M${x(times[k])} ${y(high)}V${y(low)}`);
    const parts = curves.map((curve) => `${curve.name} ${number(curve.result[series][k])}`);
    if (offered) parts.push("offered " + number(offered[k]));
    readout.textContent = `${data.clock ? data.clock.times[k] : "t = " + number(times[k])}: ${parts.join(", ")}`;
  };
  svg.addEventListener("pointermove", hover);
  svg.addEventListener("pointerdown", hover);
}

function draw() {
  const charts = document.getElementById("charts");
  charts.replaceChildren();
  const keys = {
    mean: "Dashed: steady state. Dot: peak. Shaded: 5th to 95th percentile. Thin grey: one run. ",
    throughput: "Shaded: offered load. ",
  };
  document.getElementById("key").textContent = (keys[series] || "") + "Point at a chart for its values.";
  // Every figure must be in the grid before any can be measured.
  const queues = data.queues.filter((queue) => queue.shown);
  const figures = queues.map((queue) => element(element(charts, "figure"), "figcaption", queue.name).parentNode);
  figures.forEach((figure, k) => {
    const curves = data.methods
      .map((method, m) => ({ ...method, result: queues[k].results[m] }))
      .filter((curve, m) => shownMethods[m] && curve.result[series]);
    chart(figure, queues[k].name, curves, series, series === "mean" ? queues[k].steady : null);
  });
  drawSubjects();
}

function drawSubjects() {
  const grid = document.getElementById("subjects");
  grid.replaceChildren();
  const colours = [data.methods[0].colour, "#e69f00", "#882255"];
  const line = ([name, values], k) => ({ name, colour: colours[k], result: { values } });
  const panels = data.subjects.flatMap((subject) => {
    const [time] = Object.keys(subject.times);
    const caption = `${subject.name}: mean ${time}, then p95 and p99` + (subject.target === null ? "" : "; dashed: target");
    const spent = { caption, curves: Object.entries(subject.times).map(line), level: subject.target };
    const share = { caption: subject.name + ": service level", curves: [line(["service level", subject.level], 0)], level: null };
    return subject.target === null ? [spent] : [share, spent];
  });
  data.loops.forEach(({ caption, curves }) => panels.push({ caption, curves: Object.entries(curves).map(line), level: null }));
  const figures = panels.map((panel) => element(element(grid, "figure"), "figcaption", panel.caption).parentNode);
  figures.forEach((figure, k) => chart(figure, panels[k].caption, panels[k].curves, "values", panels[k].level));
}

const present = (name) => data.queues.some((queue) => (queue.results[0][name] || []).some((value) => value > 1e-8));
["mean", "throughput", "loss", "abandonment", "delay", "wait", "occupancy"]
  .filter((name) => name === "mean" || present(name))
  .forEach((name) => toggle("show", "radio", name === "mean" ? "length" : name, name === series, () => (series = name)));
data.methods.forEach((method, m) => {
  const input = toggle("methods", "checkbox", method.name, true, (on) => (shownMethods[m] = on));
  input.style.accentColor = input.parentNode.style.color = method.colour;
});
data.queues.forEach((queue) => toggle("queues", "checkbox", queue.name, queue.shown, (on) => (queue.shown = on)));
window.addEventListener("resize", draw);
draw();
