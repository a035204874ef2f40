import { h, svg } from "../dom.js";
import { number } from "../format.js";
import { tipOf } from "../tooltip.js";

/** A bar over part of a track, whose ends are 0 and 1. @type {(from: number, to: number, isFaint?: boolean) => SVGElement} */
export const meter = (from, to, isFaint = false) =>
  svg(
    "svg",
    { class: isFaint ? "meter faint" : "meter", "aria-hidden": "true" },
    svg("rect", { class: "track", width: "100%", height: 8, rx: 4 }),
    svg("rect", { x: `${100 * Math.min(from, to)}%`, width: `${100 * Math.min(1, Math.abs(to - from))}%`, height: 8, rx: 4 }),
  );

/**
 * Named values as bars from 0, which may be negative.
 * @param {string} title
 * @param {{ name: string, value: number, text: string, isFaint: boolean }[]} items
 * @param {boolean} isTall
 */
export function ranking(title, items, isTall = false) {
  const values = items.map((item) => item.value);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];

  /** @type {(value: number) => number} */
  const share = (value) => (value - low) / (high - low || 1);
  const rows = items.flatMap(({ name, value, text, isFaint }) => [
    h("span", { class: "clipped", title: name }, name),
    meter(share(0), share(value), isFaint),
    h("span", { class: "figure" }, text),
  ]);
  const frame = { class: isTall ? "ranking-frame tall" : "ranking-frame", tabindex: 0, role: "group", "aria-label": title };
  return h("div", frame, h("div", { class: "ranking" }, rows));
}

/** The runs that ended in each minute. @type {(minutes: Minute[]) => SVGElement} */
export function throughput(minutes) {
  const most = Math.max(1, ...minutes.map((minute) => minute.ended));
  const bars = minutes.map(({ minute, ended, failed }, index) => {
    const height = ended === 0 ? 2 : 4 + (16 * ended) / most;
    const tip = tipOf(new Date(minute).toLocaleTimeString(undefined, { timeStyle: "short" }), {
      Ended: number(ended),
      Failed: number(failed),
    });
    const kind = failed > 0 ? "failed" : ended === 0 && "none";
    return svg("rect", { class: kind, x: 4 * index, y: 20 - height, width: 3, height, "data-tip": tip });
  });
  const form = { viewBox: `0 0 ${4 * minutes.length} 20`, preserveAspectRatio: "none" };
  return svg("svg", { class: "spark", ...form, role: "img", "aria-label": `At most ${most} in one minute` }, bars);
}
