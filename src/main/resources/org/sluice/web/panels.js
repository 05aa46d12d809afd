// Picks, from the panels that Sluice has described, those that the reader has asked for.
/** @import { Chosen, Data, Layer, Panel } from "./types.js" */

/**
 * The place of the nearest of some rising times.
 * @param {number[]} times
 * @param {number} time
 */
export function nearest(times, time) {
  const after = times.findIndex((own) => own >= time);
  if (after < 0) return times.length - 1;
  return after > 0 && time - times[after - 1] < times[after] - time ? after - 1 : after;
}

/**
 * @param {Data} data
 * @param {Layer} layer
 * @param {number} time
 * @returns {number | null} null past the layer's end
 */
export function valueAt(data, layer, time) {
  const times = layer.x ?? data.times;
  return time > 1.001 * times[times.length - 1] ? null : layer.y[nearest(times, time)];
}

/** @param {Layer} layer */
export function isLevel(layer) {
  return layer.x?.length === 0;
}

/**
 * The layers of one view that are by the run's most accurate method.
 * @param {Data} data
 * @param {Panel[]} panels
 * @param {string} view
 */
export function leadingLayers({ methods: [leading] }, panels, view) {
  return byMethods(panels, [leading]).find((panel) => panel.view === view)?.layers ?? [];
}

/**
 * A panel that compares methods keeps those that are chosen. Any other is by the first of them.
 * @param {Panel[]} panels
 * @param {string[]} methods
 */
function byMethods(panels, methods) {
  return panels
    .filter((panel) => !panel.method || panel.method === methods[0])
    .map((panel) => ({ ...panel, layers: panel.layers.filter((layer) => !layer.method || methods.includes(layer.method)) }))
    .filter((panel) => !panel.layers.every(isLevel));
}

/**
 * The views in which some queue has something to draw.
 * @param {Data} data
 */
export function queueViews(data) {
  return new Set(data.queues.flatMap((queue) => queue.panels.map((panel) => panel.view)));
}

/**
 * The charts of targets, journeys, clients and variables.
 * @param {Data} data
 * @param {string[]} methods
 * @param {string} [view] all, if it is left out
 * @returns {Chosen[]}
 */
export function otherPanels(data, methods, view) {
  const panels = byMethods(data.panels, methods).filter((panel) => !view || panel.view === view);
  return panels.map((panel, k) => {
    // A caption has numbers that change, so twins are told apart by their order.
    const twins = panels.slice(0, k).filter(({ subject, axis }) => subject === panel.subject && axis === panel.axis);
    return { ...panel, key: `other ${panel.subject} ${panel.axis} ${twins.length}`, title: `${panel.subject}: ${panel.caption}` };
  });
}

/**
 * @param {Data} data
 * @param {string[]} methods
 * @param {string} view
 * @param {Set<string>} names of the queues
 * @returns {Chosen[]}
 */
export function queuePanels(data, methods, view, names) {
  return data.queues
    .filter((queue) => names.has(queue.name))
    .flatMap((queue) => byMethods(queue.panels, methods))
    .filter((panel) => panel.view === view)
    .map((panel) => ({ ...panel, key: "queue " + panel.subject, title: panel.subject }));
}

/**
 * Adds a pinned run's curves to the charts that it shares with the current one.
 * @param {Chosen[]} panels
 * @param {Chosen[]} pinned
 * @param {number[]} times of the pinned run
 * @returns {Chosen[]}
 */
export function withPinned(panels, pinned, times) {
  return panels.map((panel) => {
    const before = pinned.find((other) => other.key === panel.key)?.layers ?? [];
    /** @type {Layer[]} */
    const dotted = before
      .filter((layer) => !isLevel(layer) && !layer.base && layer.style !== "marks" && layer.style !== "thin")
      .map((layer) => ({ ...layer, name: "pinned " + layer.name, style: "pinned", opacity: 1, x: layer.x ?? times }));
    return { ...panel, layers: [...dotted, ...panel.layers] };
  });
}
