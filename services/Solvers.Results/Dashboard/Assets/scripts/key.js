// The API key. It stays in this tab unless the user asks for more, and travels only in the Authorization header.
import { h } from "./dom.js";
import { ask, field } from "./widgets.js";

const ITEM = "solvers-key";

/** @type {Promise<boolean> | undefined} */
let asking;

export const currentKey = () => sessionStorage.getItem(ITEM) ?? localStorage.getItem(ITEM);

export function forgetKey() {
  sessionStorage.removeItem(ITEM);
  localStorage.removeItem(ITEM);
}

/** Asks once, however many calls were refused together, and says whether a key was given. @type {(why: string) => Promise<boolean>} */
export function askForKey(why) {
  asking ??= prompt(why).finally(() => {
    asking = undefined;
  });
  return asking;
}

/** @type {(why: string) => Promise<boolean>} */
async function prompt(why) {
  // A header cannot carry other characters.
  const key = h("input", { name: "key", type: "password", required: true, pattern: "[ -~]+", autocomplete: "current-password" });
  const remember = h("input", { type: "checkbox" });
  const content = [
    h("p", { class: "muted" }, why),
    field("API key", key),
    h("label", { class: "check" }, remember, "Remember it in this browser"),
  ];
  if (!(await ask("Sign in", "Use this key", content))) return false;
  forgetKey();
  (remember.checked ? localStorage : sessionStorage).setItem(ITEM, key.value.trim());
  dispatchEvent(new Event("keychange"));
  return true;
}
