// What became of the user's own actions: refusals, and how a submitted file was read.
import { messageOf } from "../api.js";
import { h, patch } from "../dom.js";
import { notice } from "../widgets.js";

/** Keeps an acceptance's notes for the page that it leads to. @type {(id: string, notes: string[] | undefined) => void} */
export const keepNotes = (id, notes) => notes && sessionStorage.setItem(`solvers-notes-${id}`, notes.join("\n"));

/** @type {(id: string) => HTMLElement[]} */
export function readingNotes(id) {
  const notes = sessionStorage.getItem(`solvers-notes-${id}`)?.split("\n");
  return notes
    ? [
        notice(
          "",
          "How the file was read",
          h(
            "ul",
            {},
            notes.map((note) => h("li", {}, note)),
          ),
        ),
      ]
    : [];
}

/** A place for the last action's failure. */
export function alerts() {
  const node = h("div", { class: "stack", role: "alert" });

  /** @type {(error: unknown) => void} */
  const report = (error) => patch(node, notice("bad", "That did not work", h("p", {}, messageOf(error))));

  /** @type {(action: () => Promise<unknown>) => () => void} */
  const guarded = (action) => () => {
    patch(node);
    action().catch(report);
  };
  return { node, report, guarded };
}
