// What every page says of a run.
import { h } from "./dom.js";
import { capital, label } from "./format.js";

/** @type {(run: Run) => boolean} */
export const hasEnded = (run) => run.state !== "queued" && run.state !== "running";

/** @type {(name: string | undefined, id: string) => string} */
export const nameOf = (name, id) => name?.trim() || `Run ${id.slice(-8)}`;

/** Splits a name such as "Bakery: fresh for the vans" into its subject and the rest. @type {(name: string) => [string, string]} */
export function splitName(name) {
  const [subject = "", ...rest] = name.split(": ");
  return [subject, capital(rest.join(": "))];
}

/** The gap as the command line gives it: a share of the larger of objective and bound. @type {(result: SolveResult) => number | undefined} */
export function gapOf({ status, objective, lowerBound }) {
  if (objective === undefined || lowerBound === undefined) return undefined;
  return status === "optimal" || objective <= lowerBound
    ? 0
    : (objective - lowerBound) / Math.max(Math.abs(objective), Math.abs(lowerBound));
}

/** What a completed run promises, or else where the run is in its life. @type {(run: Run) => HTMLElement} */
export function outcomePill(run) {
  const outcome = run.state === "completed" ? run.result.status : run.state;
  return h("span", { class: `pill ${outcome}` }, run.cancelRequested && !hasEnded(run) ? "Stopping" : label(outcome));
}
