import { get, keepUp, post } from "../api.js";
import { meter, ranking } from "../charts/bars.js";
import { h, patch } from "../dom.js";
import { count, date, duration, label, number, percent } from "../format.js";
import { gapOf, nameOf, outcomePill } from "../runs.js";
import { button, card, empty, heading, icon, pager, table, tile } from "../widgets.js";
import { alerts, readingNotes } from "./outcomes.js";

/** @import { Content } from "../dom.js" */
/** @import { Column } from "../widgets.js" */
/** @typedef {{ title: string, of: (result: SolveResult) => number | undefined, format: (value: number) => string }} Metric */
/** @typedef {Run & { caption: string }} Entry */

const PAGE_SIZE = 200;

/** @type {[Metric, ...Metric[]]} */
const METRICS = [
  { title: "Objective", of: (result) => result.objective, format: number },
  { title: "Gap", of: gapOf, format: percent },
  { title: "Time", of: (result) => result.seconds, format: duration },
];

/** @type {(keyof SolveOptions)[]} */
const OPTIONS = ["algorithm", "timeLimit", "workLimit", "threads", "seed", "epsilon", "memoryLimit", "tradeoff"];

/** @type {Column<Entry>[]} */
const COLUMNS = [
  { title: "Run", kind: "name", cell: (run) => h("a", { href: `/runs/${run.id}`, title: run.caption }, run.caption) },
  { title: "Algorithm", kind: "optional", cell: (run) => run.result.algorithm },
  { title: "Outcome", cell: outcomePill },
  { title: "Objective", kind: "figure", cell: (run) => number(run.result.objective) },
  { title: "Lower bound", kind: "figure optional", cell: (run) => number(run.result.lowerBound) },
  { title: "Gap", kind: "figure optional", cell: (run) => percent(gapOf(run.result)) },
  { title: "Time", kind: "figure optional", cell: (run) => duration(run.result.seconds) },
];

/** @type {(page: HTMLElement, id: string) => Promise<void>} */
export async function showBatch(page, id) {
  document.title = "Batch · Solvers";
  const [title, byline, tiles, list] = [h("h1"), h("div", { class: "byline" }), h("div", { class: "tiles" }), h("div", { class: "stack" })];
  const [failures, chart] = [alerts(), comparison()];
  const cancel = button(
    "danger",
    failures.guarded(() => post(`batches/${id}/cancel`)),
    icon("stop"),
    "Cancel batch",
  );
  const parts = [heading(title, byline, cancel), failures.node, ...readingNotes(id), tiles, chart.node, card("Runs", null, list)];
  const query = new URLSearchParams({ batch: id, order: "oldest", limit: `${PAGE_SIZE}` });
  const after = new URLSearchParams(location.search).get("after");
  if (after) query.set("after", after);

  await keepUp(1000, async () => {
    // The summary is read first, so the runs are final whenever it says that all have ended.
    /** @type {Batch} */
    const batch = await get(`batches/${id}`);
    /** @type {RunPage} */
    const found = await get(`runs?${query}`);
    if (!title.isConnected) page.replaceChildren(...parts);
    const [first] = found.runs;
    const entries = captioned(found.runs);
    patch(title, (found.runs.every((run) => run.name === first?.name) && first?.name) || "Batch");
    patch(byline, h("span", {}, `A batch of ${count(batch.total, "run")}`), first && h("span", {}, `Submitted ${date(first.createdAt)}`));
    patch(tiles, batchTiles(batch, entries));
    patch(
      list,
      table(COLUMNS, entries, (run) => (run.id === batch.best ? "best" : undefined)),
      pager(found),
    );
    chart.show(entries, batch.best);
    cancel.hidden = batch.ended === batch.total;
    return !cancel.hidden;
  });
}

/** Calls each run by what sets it apart from the others. @type {(runs: Run[]) => Entry[]} */
function captioned(runs) {
  const varied = OPTIONS.filter((option) => runs.some((run) => run.options[option] !== runs[0]?.options[option]));
  const namesVary = runs.some((run) => run.name !== runs[0]?.name);
  return runs.map((run) => {
    const options = varied.map((option) => `${label(option)} ${run.options[option] ?? "default"}`);
    return { ...run, caption: [...(namesVary ? [nameOf(run.name, run.id)] : []), ...options].join(" · ") || nameOf(undefined, run.id) };
  });
}

/** @type {(batch: Batch, entries: Entry[]) => Content} */
function batchTiles({ total, ended, states, statuses, seconds, best }, entries) {
  const winner = entries.find((run) => run.id === best);
  const { failed = 0, cancelled = 0 } = states;
  const { optimal = 0, feasible = 0 } = statuses;
  return [
    tile("Ended", `${number(ended)} of ${number(total)}`, meter(0, ended / total)),
    winner
      ? tile("Best objective", number(winner.result.objective), winner.caption, { href: `/runs/${best}` })
      : tile("Failed", number(failed), `${number(cancelled)} cancelled`),
    tile("Proven optimal", number(optimal), `${number(feasible)} with a schedule but no proof`),
    tile("Solving time", duration(seconds), "over all runs"),
  ];
}

function comparison() {
  const bars = h("div");
  let [metric] = METRICS;

  /** @type {{ entries: Entry[], best?: string }} */
  let shown = { entries: [] };
  const draw = () => {
    const items = shown.entries.flatMap(({ id, caption, result }) => {
      const value = metric.of(result);
      return value === undefined
        ? []
        : [{ name: caption, value, text: metric.format(value), isFaint: shown.best !== undefined && id !== shown.best }];
    });
    patch(bars, items.length > 0 ? ranking(metric.title, items, true) : empty("No run has a schedule yet."));
    for (const choice of choices) choice.ariaPressed = `${choice.textContent === metric.title}`;
  };
  const choices = METRICS.map((choice) => {
    const choose = () => {
      metric = choice;
      draw();
    };
    return button("plain", choose, choice.title);
  });
  return {
    node: card("Comparison", h("div", { class: "actions tight" }, choices), bars),
    /** @type {(entries: Entry[], best: string | undefined) => void} */
    show(entries, best) {
      shown = { entries, best };
      draw();
    },
  };
}
