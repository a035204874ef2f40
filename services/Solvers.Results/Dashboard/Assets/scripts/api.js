import { byId, h, patch } from "./dom.js";
import { askForKey, currentKey } from "./key.js";

const RETRY_MILLISECONDS = 2000;

/** A call that the farm refused, or with status 0 one that did not reach it. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   * @param {Fault[]} faults
   */
  constructor(status, message, faults = []) {
    super(message);
    this.status = status;
    this.faults = faults;
  }

  get isPassing() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

/** @type {(error: unknown) => string} */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** Calls the API, and asks for a key whenever the farm wants one, or a stronger one. @type {(path: string, init?: RequestInit) => Promise<Response>} */
export async function call(path, init = {}) {
  const key = currentKey();
  const response = await fetch(`/api/v1/${path}`, { ...init, headers: key ? { Authorization: `Bearer ${key}` } : {} }).catch(() => {
    throw new ApiError(0, "The farm cannot be reached.");
  });
  if (response.ok) return response;

  /** @type {{ detail?: string, faults?: Fault[] }} */
  const problem = await response.json().catch(() => ({}));
  const detail = problem.detail ?? `The farm answered with status ${response.status}.`;
  if (response.status === 401 || (response.status === 403 && key)) {
    const why = response.status === 403 ? detail : key ? "The farm does not know that key." : "This farm needs an API key.";
    if (currentKey() !== key || (await askForKey(why))) return call(path, init);
    throw new ApiError(response.status, why);
  }
  throw new ApiError(response.status, detail, problem.faults);
}

/** @type {<T>(path: string) => Promise<T>} */
export const get = async (path) => (await call(path)).json();

/** @type {<T>(path: string, body?: FormData) => Promise<T>} */
export const post = async (path, body) => (await call(path, { method: "POST", body })).json();

/** Saves an answer as a file. A plain link could not carry the key. @type {(path: string, fallbackName?: string) => Promise<void>} */
export async function download(path, fallbackName = "") {
  const response = await call(path);
  const encoded = /filename\*=UTF-8''([^;]+)/.exec(response.headers.get("Content-Disposition") ?? "")?.[1];
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download: encoded ? decodeURIComponent(encoded) : fallbackName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Repeats a step until it returns false. It rests while the tab is hidden, and outlasts an outage.
 * @param {number} pause Milliseconds between steps.
 * @param {() => Promise<boolean>} step
 */
export async function keepUp(pause, step) {
  for (;;) {
    let wait = pause;
    try {
      const goesOn = await step();
      patch(byId("outage"));
      if (!goesOn) return;
    } catch (error) {
      // A connection that breaks in the middle of an answer is a TypeError.
      if (!(error instanceof ApiError ? error.isPassing : error instanceof TypeError)) throw error;
      patch(byId("outage"), `${messageOf(error)} Trying again…`);
      wait = RETRY_MILLISECONDS;
    }
    await new Promise((resolve) => setTimeout(resolve, wait));
    if (document.hidden) await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
  }
}
