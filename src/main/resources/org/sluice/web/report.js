// The script of report.html.
import { Charts, Timeline } from "./charts.js";
import { part, toggle } from "./dom.js";
import { otherPanels, queuePanels, queueViews } from "./panels.js";

/** @type {import("./types.js").Data} */
const report = JSON.parse(part("data").textContent ?? "");
const timeline = Object.assign(new Timeline(), { end: report.times[report.times.length - 1] });
const queueCharts = new Charts(part("charts"), timeline);
const shownQueues = new Set(report.queues.filter((queue) => queue.shown).map((queue) => queue.name));
const shownMethods = new Set(report.methods);
let shownView = "lengths";

function redraw() {
  const methods = report.methods.filter((method) => shownMethods.has(method));
  queueCharts.show(queuePanels(report, methods, shownView, shownQueues), report);
  const key = shownView === "lengths" ? "A dot marks a peak." : `These are by ${methods[0] ?? "no method"}.`;
  part("key").textContent = key + " Point at a chart for its values, drag across it to zoom, and double-click to go back.";
}

/** @type {(id: string, names: string[], chosen: Set<string>) => void} */
const choices = (id, names, chosen) =>
  names.forEach((name) =>
    toggle(part(id), "checkbox", name, chosen.has(name), (on) => {
      chosen[on ? "add" : "delete"](name);
      redraw();
    }),
  );

for (const view of queueViews(report)) {
  toggle(part("show"), "radio", view, view === shownView, () => {
    shownView = view;
    redraw();
  });
}
choices("methods", report.methods, shownMethods);
choices("queues", report.queues.map((queue) => queue.name), shownQueues);
new Charts(part("subjects"), timeline).show(otherPanels(report, report.methods), report);
redraw();
