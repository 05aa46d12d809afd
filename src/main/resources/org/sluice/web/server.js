// Requests to Sluice. Every address is relative, and so carries the page's secret.

const page = crypto.randomUUID();

/** The server's reason, in words for the user. Status 0 means that it could not be reached. */
export class Refused extends Error {
  /**
   * @param {number} status
   * @param {string} reason
   */
  constructor(status, reason) {
    super(reason);
    this.status = status;
  }
}

/**
 * @param {string} route
 * @param {object} [question] with a higher `turn` than an earlier one, it cancels that one
 */
export async function request(route, question) {
  const options = question && { method: "POST", body: JSON.stringify({ page, ...question }) };
  const response = await fetch(route, options).catch(() => {
    throw new Refused(0, "Sluice does not answer. If it was stopped, run `sluice explore` again and open the new address. The model can still be downloaded.");
  });
  if (!response.ok) throw new Refused(response.status, await response.text());
  return response;
}

/**
 * @param {string} route
 * @param {object} [question]
 */
export async function ask(route, question) {
  return (await request(route, question)).json();
}

/** @param {unknown} failure */
export function reason(failure) {
  return failure instanceof Error ? failure.message : String(failure);
}

/** @param {{ file: string }} question */
export async function fetchFile(question) {
  // As a page of its own, so that the next move of a slider does not cancel it.
  return (await request("download", { ...question, page: `${page} ${question.file}` })).arrayBuffer();
}

/**
 * Hands a file to the browser, which saves it under a name that is free.
 * @param {BlobPart} content
 * @param {string} name
 */
export function download(content, name) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
