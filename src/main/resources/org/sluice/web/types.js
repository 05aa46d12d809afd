// The shapes of the data, for the type checker. PageData and RunView write them.

/** @typedef {(number | null)[]} Values */

/**
 * A curve, a set of marks, a band or a level, as Layer.java describes it.
 * @typedef {object} Layer
 * @property {string} name
 * @property {string | null} method whose result it is, in a panel that compares methods
 * @property {string} colour the name of a variable in the style sheet
 * @property {"line" | "thin" | "dashed" | "dotted" | "marks" | "fill" | "pinned"} style
 * @property {number} opacity
 * @property {number[] | null} x null for the run's output times, and empty for a level
 * @property {Values} y
 * @property {Values | null} base the lower edge of a band
 */

/**
 * What one chart shows, as Panel.java describes it.
 * @typedef {object} Panel
 * @property {string} view the choice that shows it
 * @property {string | null} method in a view that has a panel for each method
 * @property {string} subject
 * @property {string} caption
 * @property {string} axis the title of the y axis
 * @property {number} top the y axis reaches at least this high
 * @property {Layer[]} layers from back to front
 */

/**
 * A panel that has been chosen for the page. Its key finds the same panel in another run.
 * @typedef {Panel & { key: string, title: string }} Chosen
 */

/**
 * @typedef {object} Data
 * @property {string} axis the title of the time axis
 * @property {string} unit of time, or empty
 * @property {number[]} times
 * @property {string[]} [clock] each time as a time of day
 * @property {[number, string][][]} [ticks] sets of labelled times, the finest first
 * @property {string[]} methods the most accurate first
 * @property {{ name: string, shown: boolean, peak: number[], panels: Panel[] }[]} queues a peak is a time and a length
 * @property {Panel[]} panels of targets, journeys, clients and variables
 */

/**
 * An end of -1 is outside the network.
 * @typedef {{ from: number, to: number, kind: string, flow: Values | null }} Arrow
 */

/**
 * @typedef {object} Live
 * @property {string} finding
 * @property {string} accuracy
 * @property {boolean} checked
 * @property {boolean} asksWaits whether the model has waits unasked
 * @property {string} asides
 * @property {string[]} warnings
 * @property {Record<string, number>} parameters
 * @property {[string, string][]} boxes each a name and a kind, beginning with the queues
 * @property {Arrow[]} arrows
 */

/** @typedef {Data & Live} View */

/** @typedef {{ name: string, written: string, value: number, low: number, high: number, step: number }} Slider */

/**
 * Where a value goes in a model's text: in place of `length` characters, between `before` and `after`.
 * @typedef {{ from: number, length: number, before: string, after: string }} Slot
 */

/**
 * What Sluice tells of a model without an error. Its slots go by the flag that would set the same value.
 * @typedef {{ title: string, sliders: Slider[], slots: Record<string, Slot>, dataStamp: string }} Reading
 */

/**
 * The JSON of `sluice structure`.
 * @typedef {{ guarantee: string, warnings: string[], edges: { from: string, to: string, sign: string, delay?: number }[] } & Record<string, unknown>} Structure
 */

export {};
