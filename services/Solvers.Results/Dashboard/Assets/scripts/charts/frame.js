// What the small charts share: a frame that redraws them to its width, and round axes.
import { h, onResize, patch, svg } from "../dom.js";
import { spaced } from "../format.js";

/** @import { Content } from "../dom.js" */

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 7, signDisplay: "negative" });
const plain = new Intl.NumberFormat("en", { maximumSignificantDigits: 7, useGrouping: "min2", signDisplay: "negative" });

export function chartFrame() {
  const node = h("div", { class: "chart" });

  /** @type {(width: number) => Content} */
  let draw = () => null;
  const redraw = () => patch(node, node.clientWidth > 0 && draw(node.clientWidth));
  onResize(node, redraw);
  return {
    node,
    /** @param {typeof draw} drawing */
    show(drawing) {
      draw = drawing;
      redraw();
    },
  };
}

/** A range that begins and ends on a round step, with about so many ticks. @type {(low: number, high: number, ticks: number) => Axis} */
export function axis(low, high, ticks) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const room = high - low > 1e-6 * size ? 0 : size / 10 || 1;
  const rough = (high - low + 2 * room) / Math.max(2, ticks);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => rough / power <= factor) ?? 10);
  const [first, last] = [Math.floor((low - room) / step), Math.ceil((high + room) / step)];
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step),
    share: (value) => (value / step - first) / (last - first),
    label: (value) => (size >= 1e15 ? value.toExponential(2) : spaced((size >= 1e6 ? compact : plain).format(value))),
  };
}

/** A range from 0 to exactly the end, with round ticks. @type {(end: number, ticks: number) => Axis} */
export function axisTo(end, ticks) {
  const round = axis(0, end, ticks);
  return { ...round, ticks: round.ticks.filter((tick) => tick <= end), share: (value) => value / end };
}

/** @typedef {{ ticks: number[], share: (value: number) => number, label: (value: number) => string }} Axis */

/** The grid lines and labels of a horizontal axis. @type {(x: Axis, at: (value: number) => number, bottom: number, unit: string) => SVGElement[]} */
export const columns = (x, at, bottom, unit) =>
  x.ticks.flatMap((tick) => [
    svg("line", { class: "rule", x1: at(tick), x2: at(tick), y1: 6, y2: bottom }),
    svg("text", { x: at(tick), y: bottom + 17, "text-anchor": "middle" }, x.label(tick) + unit),
  ]);

/** The unit in which to show so many seconds. @type {(seconds: number) => { size: number, name: string }} */
export function timeUnit(seconds) {
  if (seconds < 1) return { size: 0.001, name: " ms" };
  if (seconds < 300) return { size: 1, name: " s" };
  return seconds < 3 * 3600 ? { size: 60, name: " min" } : { size: 3600, name: " h" };
}
