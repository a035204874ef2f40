const decimals = new Intl.NumberFormat("en", { maximumFractionDigits: 3, useGrouping: "min2", signDisplay: "negative" });
const digits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

const NOTHING = "–";

/** Thousands are set apart by a thin space, because 1,438 and 1.438 mean opposite things in different countries. @type {(text: string) => string} */
export const spaced = (text) => text.replaceAll(",", "\u202f");

/** @type {(value: number | undefined) => string} */
export function number(value) {
  if (value === undefined) return NOTHING;
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-6)) return value.toExponential(3);
  return size > 0 && size < 0.1 ? digits.format(value) : spaced(decimals.format(value));
}

/** A share that is not 0 never reads as 0. @type {(share: number | undefined) => string} */
export const percent = (share) => (share === undefined ? NOTHING : share > 0 && share < 1e-4 ? "<0.01%" : `${digits.format(100 * share)}%`);

/** @type {(seconds: number) => string} */
export function duration(seconds) {
  if (seconds === 0) return "0 s";
  if (seconds < 0.9995) return `${Math.max(1, Math.round(1000 * seconds))} ms`;
  if (seconds < 120) return `${Number(seconds.toFixed(1))} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${Math.floor(seconds % 60)} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** @type {(moment: string) => string} */
export const date = (moment) => new Date(moment).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @type {(moment: string) => string} */
export function ago(moment) {
  const minutes = Math.floor((Date.now() - Date.parse(moment)) / 60_000);
  if (minutes < 1) return "just now";
  if (minutes < 60) return `${minutes} min ago`;
  return minutes < 24 * 60 ? `${Math.floor(minutes / 60)} h ago` : new Date(moment).toLocaleDateString(undefined, { dateStyle: "medium" });
}

/** @type {(amount: number, noun: string) => string} */
export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

/** Turns time-limit or timeLimit into "Time limit". @type {(name: string) => string} */
export const label = (name) => capital(name.replace(/-|(?=[A-Z])/g, " ").toLowerCase());

/** @type {(text: string) => string} */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
