// An objective above its lower bound: over time, and over the resource budget.
import { h, svg } from "../dom.js";
import { capital, duration, number } from "../format.js";
import { tipOf } from "../tooltip.js";
import { axis, axisTo, columns, timeUnit } from "./frame.js";

/** @typedef {{ x: number, title: string, objective?: number, lowerBound?: number }} Point */

const HEIGHT = 250;
const BOTTOM = HEIGHT - 24;
const MOST_MARKERS = 40;

export const curveKey = () =>
  h("div", { class: "key" }, h("span", { class: "objective" }, "Best schedule"), h("span", { class: "bound" }, "Lower bound"));

/** @type {(progress: RunHistory["progress"], result: SolveResult, width: number) => SVGElement} */
export function convergence(progress, result, width) {
  const seconds = Math.max(result.seconds, progress.at(-1)?.seconds ?? 0, 0.001);
  const unit = timeUnit(seconds);
  const points = [...progress, { ...result, seconds }].map((point) => ({
    ...point,
    x: point.seconds / unit.size,
    title: `After ${duration(point.seconds)}`,
  }));
  const summary = `After ${duration(seconds)}, the best objective is ${number(result.objective)} and the lower bound is ${number(result.lowerBound)}.`;
  return curves(points, { width, unit: unit.name, isStepped: true, summary });
}

/** @type {(curve: Tradeoff, width: number) => SVGElement} */
export function tradeoff({ measure, points }, width) {
  const summary = `${capital(measure)} against budget: from ${number(points[0]?.objective)} to ${number(points.at(-1)?.objective)}.`;
  return curves(
    points.map((point) => ({ ...point, x: point.budget, title: `Budget ${number(point.budget)}` })),
    { width, unit: "", isStepped: false, summary },
  );
}

/** @type {(points: Point[], form: { width: number, unit: string, isStepped: boolean, summary: string }) => SVGElement} */
function curves(points, { width, unit, isStepped, summary }) {
  const values = points.flatMap((point) => [point.objective ?? [], point.lowerBound ?? []].flat());
  values.sort((a, b) => a - b);
  const y = axis(values[0] ?? 0, values.at(-1) ?? 0, 5);
  const left = 12 + 6.5 * Math.max(...y.ticks.map((tick) => y.label(tick).length));
  const x = axisTo(points.at(-1)?.x || 1, (width - left) / 70);

  /** @type {(value: number) => number} */
  const across = (value) => left + (width - left - 14) * x.share(value);
  /** @type {(value: number) => number} */
  const up = (value) => BOTTOM - (BOTTOM - 6) * y.share(value);
  /** @type {(among: Point[], series: "objective" | "lowerBound") => string[]} */
  const corners = (among, series) =>
    among.flatMap((point, index) => {
      const held = isStepped ? among[index - 1]?.[series] : undefined;
      return [held, point[series]].flatMap((value) => (value === undefined ? [] : [`${across(point.x)},${up(value)}`]));
    });

  const both = points.filter((point) => point.objective !== undefined && point.lowerBound !== undefined);
  const marked = isStepped || points.length > MOST_MARKERS ? points.slice(-1) : points;
  return svg(
    "svg",
    { width, height: HEIGHT, role: "img", "aria-label": summary },
    columns(x, across, BOTTOM, unit),
    y.ticks.flatMap((tick) => [
      svg("line", { class: "rule", x1: left, x2: width - 14, y1: up(tick), y2: up(tick) }),
      svg("text", { x: left - 8, y: up(tick) + 4, "text-anchor": "end" }, y.label(tick)),
    ]),
    svg("polygon", { class: "gap", points: [...corners(both, "objective"), ...corners(both, "lowerBound").reverse()].join(" ") }),
    svg("polyline", { class: "series bound", points: corners(points, "lowerBound").join(" ") }),
    svg("polyline", { class: "series objective", points: corners(points, "objective").join(" ") }),
    marked.map(
      (point) => point.objective !== undefined && svg("circle", { class: "objective", cx: across(point.x), cy: up(point.objective), r: 4 }),
    ),
    probes(points, across),
  );
}

/** For each point, the strip nearest to it, which shows its values. @type {(points: Point[], across: (x: number) => number) => SVGElement[]} */
function probes(points, across) {
  const apart = points.filter(
    (point, index) => Math.round(across(point.x) / 3) !== Math.round(across(points[index + 1]?.x ?? Infinity) / 3),
  );
  return apart.flatMap((point, index) => {
    const at = across(point.x);
    const from = (at + across(apart[index - 1]?.x ?? 0)) / 2;
    const to = (at + across(apart[index + 1]?.x ?? point.x)) / 2;
    const tip = tipOf(point.title, { "Best schedule": number(point.objective), "Lower bound": number(point.lowerBound) });
    return [
      svg("rect", { class: "probe", x: from - 4, width: to - from + 8, height: BOTTOM, "data-tip": tip }),
      svg("line", { x1: at, x2: at, y1: 6, y2: BOTTOM }),
    ];
  });
}
