// Opens the gallery or a model, and follows the model's file.
import { Bench, notice } from "./bench.js";
import { showGallery } from "./gallery.js";
import { ask, reason } from "./server.js";

/** In milliseconds, between two looks at the file. */
const LOOK = 600;

/**
 * @param {Bench} bench
 * @param {string} stamp of the file as it was last read
 */
async function follow(bench, stamp) {
  let failing = false;
  for (;;) {
    await new Promise((resume) => setTimeout(resume, LOOK));
    try {
      const now = await ask("stamp");
      if (now !== stamp || failing) bench.editor.offer(await ask("open", { page: "follower" }));
      if (failing) notice("");
      [stamp, failing] = [now, false];
    } catch (failure) {
      failing = true;
      notice(reason(failure));
    }
  }
}

async function start() {
  const wanted = new URLSearchParams(location.search);
  const example = wanted.get("example") ?? "";
  const stamp = await ask("stamp");
  const file = wanted.has("examples") ? {} : await ask("open", { example });
  if (!file.name) return showGallery();
  const bench = new Bench(example, file);
  if (!example) await follow(bench, stamp);
}

start().catch((failure) => notice(reason(failure)));
