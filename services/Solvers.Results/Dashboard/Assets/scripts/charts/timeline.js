// The parts of a run on their workers, over time.
import { svg } from "../dom.js";
import { count, duration, label, number } from "../format.js";
import { tipOf } from "../tooltip.js";
import { axisTo, columns, timeUnit } from "./frame.js";

const LANE = 26;
const LETTER = 6.4;

/** A worker with several slots gets as many lanes as it needs. @type {(slices: Slice[]) => { worker: string, slices: Slice[] }[]} */
function lanesOf(slices) {
  /** @type {{ worker: string, slices: Slice[], freeAt: number }[]} */
  const lanes = [];
  for (const slice of slices.toSorted((a, b) => Date.parse(a.startedAt) - Date.parse(b.startedAt))) {
    const start = Date.parse(slice.startedAt);
    const lane = lanes.find(({ worker, freeAt }) => worker === slice.worker && freeAt <= start) ?? {
      worker: slice.worker,
      slices: [],
      freeAt: 0,
    };
    if (lane.slices.push(slice) === 1) lanes.push(lane);
    lane.freeAt = start + 980 * slice.seconds;
  }
  return lanes.sort((a, b) => a.worker.localeCompare(b.worker, "en", { numeric: true }));
}

/** @type {(slices: Slice[], width: number) => SVGElement} */
export function timeline(slices, width) {
  const lanes = lanesOf(slices);
  const origin = Math.min(...slices.map((slice) => Date.parse(slice.startedAt)));

  /** @type {(slice: Slice) => number} */
  const startOf = (slice) => (Date.parse(slice.startedAt) - origin) / 1000;
  const seconds = Math.max(0.001, ...slices.map((slice) => startOf(slice) + slice.seconds));
  const letters = Math.min(Math.floor(width / 4 / LETTER), Math.max(...lanes.map((lane) => lane.worker.length)));
  const [left, bottom, unit] = [14 + LETTER * letters, 6 + LANE * lanes.length, timeUnit(seconds)];
  const x = axisTo(seconds / unit.size, (width - left) / 70);

  /** @type {(value: number) => number} */
  const across = (value) => left + (width - left - 14) * x.share(value);
  const rows = lanes.flatMap(({ worker, slices: own }, index) => [
    // Replicas differ at the end of their names.
    svg("text", { y: 23 + LANE * index }, worker.length > letters ? `…${worker.slice(1 - letters)}` : worker),
    ...own.map((slice) => {
      const [from, to] = [across(startOf(slice) / unit.size), across((startOf(slice) + slice.seconds) / unit.size)];
      const tip = tipOf(worker, {
        Part: slice.kind,
        Took: duration(slice.seconds),
        Stage: label(slice.stage),
        "Parts opened": number(slice.opened),
      });
      return svg("rect", {
        class: `slice ${slice.stage}`,
        x: from,
        y: 11 + LANE * index,
        width: Math.max(2, to - from - 1.5),
        height: 16,
        rx: 3,
        "data-tip": tip,
      });
    }),
  ]);
  const summary = `${count(slices.length, "slice")} over ${duration(seconds)}`;
  return svg("svg", { width, height: bottom + 22, role: "img", "aria-label": summary }, columns(x, across, bottom, unit.name), rows);
}
