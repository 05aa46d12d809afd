// Makes the model for a download in the browser, from what Sluice last told of it, so that it works when Sluice has stopped.
/** @import { Reading, Slot } from "./types.js" */
import { fetchFile } from "./server.js";

/**
 * What is used of JSZip, whose own types need those of Node.
 * @typedef {{ file(name: string, text: string): Zip, generateAsync(options: { type: "blob" }): Promise<Blob> }} Zip
 */

/** @type {{ loadAsync(data: ArrayBuffer): Promise<Zip> }} */
const JSZip = Reflect.get(globalThis, "JSZip");

export class Takeaway {
  /** The last text that was read without an error. */
  text = "";
  /** @type {Record<string, Slot>} */
  slots = {};
  stamp = "";
  /** @type {Promise<ArrayBuffer | undefined> | undefined} A zip file of the data files, if the model has any. */
  data = undefined;

  /**
   * @param {{ example: string, text: string }} model
   * @param {Reading} reading
   */
  learn(model, { slots, dataStamp }) {
    [this.text, this.slots] = [model.text, slots];
    if (dataStamp === this.stamp) return;
    this.stamp = dataStamp;
    const forget = () => void (this.stamp = "failed");
    this.data = dataStamp ? fetchFile({ ...model, file: "data.zip" }).catch(forget) : undefined;
  }

  /**
   * In a text that has been edited since, a slot is found by its lines, if they are still there just once.
   * @param {Slot | undefined} slot
   * @param {string} text
   */
  locate(slot, text) {
    if (!slot || text === this.text) return slot;
    const [known, edited] = [`\n${this.text}\n`, `\n${text}\n`];
    const start = known.lastIndexOf("\n", slot.from);
    const lines = known.slice(start, known.indexOf("\n", slot.from + slot.length + 1) + 1);
    const found = edited.indexOf(lines);
    return found < 0 || found !== edited.lastIndexOf(lines) ? undefined : { ...slot, from: slot.from + found - start };
  }

  /**
   * @param {string} name of the model's file
   * @param {string} text
   * @param {[string, string][]} settings each a flag, such as "--set load=", and its value
   * @returns {Promise<{ name: string, content: BlobPart, notes: string[] }>}
   */
  async make(name, text, settings) {
    const placed = settings.map(([flag, value]) => ({ flag, value, slot: this.locate(this.slots[flag], text) }));
    const flags = placed.filter(({ slot }) => !slot).map(({ flag, value }) => flag + value).join(" ");
    let model = text;
    for (const { value, slot } of placed.sort((a, b) => (b.slot?.from ?? 0) - (a.slot?.from ?? 0))) {
      if (!slot) continue;
      const scalar = Number.isFinite(Number(value)) ? value : JSON.stringify(value);
      model = model.slice(0, slot.from) + slot.before + scalar + slot.after + model.slice(slot.from + slot.length);
    }
    const notes = [];
    if (flags) {
      model = `# Run this with ${flags}\n${model}`;
      notes.push(`Some settings could not be written into the model, so its first line says to run it with ${flags}.`);
    }
    const data = await this.data;
    if (this.data && !data) notes.push("Its data files could not be fetched, so put it beside them.");
    if (!data) return { name, content: model, notes };
    const zip = (await JSZip.loadAsync(data)).file(name, model);
    return { name: name.replace(/(\.\w+)?$/, ".zip"), content: await zip.generateAsync({ type: "blob" }), notes };
  }
}
