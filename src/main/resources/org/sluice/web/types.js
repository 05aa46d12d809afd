// The shapes of the data, for the type checker. PageData and RunView write them.

/** @typedef {(number | null)[]} Values */

/**
 * One queue by one method. A series that the method lacks, or a flow that is always 0, is absent.
 * @typedef {{ mean: Values, peak: number[] } & Partial<Record<string, Values>>} Result
 */

/**
 * @typedef {object} Data
 * @property {string} axis the title of the time axis
 * @property {string} unit of time, or empty
 * @property {number[]} times
 * @property {string[]} [clock] each time as a time of day
 * @property {[number, string][][]} [marks] sets of labelled times, the finest first
 * @property {string[]} methods the most accurate first
 * @property {{ name: string, shown: boolean, steady: number | null, results: Result[] }[]} queues
 * @property {{ view: string, title: string, axis: string, target: number | null, curves: Record<string, Values> }[]} panels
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

/**
 * @typedef {object} Curve
 * @property {string} name
 * @property {string} colour the name of a variable in the style sheet
 * @property {number[]} times
 * @property {Values} values
 * @property {"thin" | "pinned"} [style]
 * @property {number[]} [peak] its time and its height
 */

/**
 * What one chart shows.
 * @typedef {object} Panel
 * @property {string} key
 * @property {string} title
 * @property {string} axis
 * @property {Curve[]} curves
 * @property {[Values, Values]} [band] the 5th and the 95th percentile
 * @property {{ name: string, value: number }} [level]
 */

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
