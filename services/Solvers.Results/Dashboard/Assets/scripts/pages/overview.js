import { get, keepUp } from "../api.js";
import { throughput } from "../charts/bars.js";
import { h, patch } from "../dom.js";
import { ago, count, date, duration, label, number, percent } from "../format.js";
import { gapOf, nameOf, outcomePill } from "../runs.js";
import { card, empty, heading, icon, pager, table, tile } from "../widgets.js";

/** @import { Content } from "../dom.js" */
/** @import { Column } from "../widgets.js" */

const PAGE_SIZE = 25;
const TYPING_PAUSE = 200;

/** @type {Column<Run>[]} */
const RUN_COLUMNS = [
  {
    title: "Run",
    kind: "name",
    cell: (run) => [
      h("a", { href: `/runs/${run.id}`, title: run.name }, nameOf(run.name, run.id)),
      h(
        "span",
        { class: "muted small" },
        run.error ?? run.problem,
        run.batchId && [" · ", h("a", { href: `/batches/${run.batchId}` }, "batch")],
      ),
    ],
  },
  { title: "Outcome", cell: outcomePill },
  { title: "Objective", kind: "figure", cell: (run) => number(run.result.objective) },
  { title: "Gap", kind: "figure optional", cell: (run) => percent(gapOf(run.result)) },
  { title: "Time", kind: "figure optional", cell: (run) => duration(run.result.seconds) },
  {
    title: "Submitted",
    kind: "figure optional",
    cell: (run) => h("span", { class: "muted", title: date(run.createdAt) }, ago(run.createdAt)),
  },
];

/** @type {Column<Farm["queues"][number]>[]} */
const QUEUE_COLUMNS = [
  {
    title: "Queue",
    kind: "name",
    cell: ({ name, slots }) => [h("span", {}, name), slots === 0 && h("span", { class: "small bound" }, "No worker serves it")],
  },
  { title: "Waiting", kind: "figure", cell: ({ waiting }) => h("span", { class: waiting === 0 && "muted" }, number(waiting)) },
  {
    title: "Running",
    kind: "figure",
    cell: ({ running, slots }) => h("span", { class: running === 0 && "muted" }, `${running} of ${slots}`),
  },
];

/** @type {(page: HTMLElement) => Promise<void>} */
export async function showOverview(page) {
  document.title = "Overview · Solvers";
  const [tiles, runs, queues, workers] = [h("div", { class: "tiles" }), h("div", { class: "stack" }), h("div"), h("div")];
  const filters = h("form", { class: "filters", role: "search" });

  const listRuns = async () => {
    const { search } = location;
    /** @type {RunPage} */
    const list = await get(`runs${search || "?"}&limit=${PAGE_SIZE}`);
    if (search === location.search) patch(runs, list.runs.length > 0 ? table(RUN_COLUMNS, list.runs) : noRuns(), pager(list));
  };

  await keepUp(0, async () => {
    filters.append(...filterControls(await get("catalog")));
    return false;
  });
  watchFilters(filters, listRuns);
  page.replaceChildren(
    heading(h("h1", {}, "Overview"), null, h("a", { class: "button primary", href: "/submit" }, icon("plus"), "New run")),
    tiles,
    h(
      "div",
      { class: "split" },
      card("Runs", null, filters, runs),
      h("div", { class: "stack" }, card("Queues", null, queues), card("Workers", null, workers)),
    ),
  );

  await keepUp(2000, async () => {
    /** @type {[Farm, Minute[], unknown]} */
    const [farm, minutes] = await Promise.all([get("farm"), get("farm/throughput"), listRuns()]);
    patch(tiles, farmTiles(farm, minutes));
    patch(queues, table(QUEUE_COLUMNS, farm.queues));
    patch(workers, farm.workers.length > 0 ? farm.workers.map(workerEntry) : empty("No worker is alive. Runs wait until one starts."));
    return true;
  });
}

/** @type {(catalog: Catalog) => HTMLElement[]} */
function filterControls({ families }) {
  const query = new URLSearchParams(location.search);

  /** @type {(name: string, noun: string, values: string[]) => HTMLElement} */
  const choice = (name, noun, values) =>
    h(
      "select",
      { name, "aria-label": label(noun) },
      h("option", { value: "" }, `Any ${noun}`),
      values.map((value) => h("option", { value, selected: query.get(name) === value }, label(value))),
    );
  return [
    h("input", {
      name: "search",
      type: "search",
      placeholder: "Search by name or id",
      "aria-label": "Search runs",
      value: query.get("search") ?? "",
    }),
    choice(
      "problem",
      "family",
      families.map((family) => family.name),
    ),
    choice("state", "state", ["queued", "running", "completed", "cancelled", "failed"]),
    choice("status", "result", ["optimal", "feasible", "infeasible", "unknown"]),
  ];
}

/** Filters live in the address, so that a search can be shared. @type {(form: HTMLFormElement, listRuns: () => Promise<void>) => void} */
function watchFilters(form, listRuns) {
  let timer = 0;
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    const query = new URLSearchParams([...new FormData(form)].flatMap(([name, value]) => (value ? [[name, `${value}`]] : [])));
    history.replaceState(null, "", query.size > 0 ? `?${query}` : "/");
    clearTimeout(timer);

    // The page's regular update reports a failure, and tries again.
    timer = setTimeout(() => listRuns().catch(() => undefined), TYPING_PAUSE);
  });
}

const noRuns = () =>
  location.search
    ? empty("No run matches.", h("a", { class: "button", href: "/" }, "Show all runs"))
    : empty("Nothing has been solved here yet.", h("a", { class: "button", href: "/submit" }, "Submit a file, or try an example"));

/** @type {(farm: Farm, minutes: Minute[]) => Content} */
function farmTiles({ queues, workers, lastHour }, minutes) {
  const { completed = 0, cancelled = 0, failed = 0 } = lastHour;
  const running = queues.reduce((sum, queue) => sum + queue.running, 0);
  const waiting = queues.reduce((sum, queue) => sum + queue.waiting, 0);
  const backlogs = queues.filter((queue) => queue.waiting > 0).length;
  return [
    tile("Parts running", number(running), `${count(workers.length, "worker")} alive`),
    tile("Parts waiting", number(waiting), waiting > 0 ? `in ${count(backlogs, "queue")}` : "Every queue is empty"),
    tile("Ended, last hour", number(completed + cancelled + failed), throughput(minutes)),
    tile("Failed, last hour", number(failed), "Show failed runs", { href: "/?state=failed", class: failed > 0 ? "tile bad" : "tile" }),
  ];
}

/** @type {(worker: FarmWorker) => HTMLElement} */
function workerEntry({ name, queues, slots, threads, doing }) {
  const isBusy = doing.length > 0;
  return h(
    "div",
    { class: "worker" },
    h(
      "div",
      {},
      h("h3", { class: "clipped", title: name }, name),
      h("span", { class: isBusy ? "pill busy" : "pill" }, isBusy ? "Busy" : "Idle"),
    ),
    h(
      "p",
      { class: "muted small", title: queues.join(", ") },
      `${queues.length === 1 ? queues[0] : count(queues.length, "queue")} · ${count(slots, "slot")} · ${count(threads, "thread")}`,
    ),
    doing.map((work) =>
      h(
        "div",
        { class: "small" },
        h("a", { class: "clipped", href: `/runs/${work.runId}` }, nameOf(work.name, work.runId)),
        h("span", { class: "muted" }, work.kind),
      ),
    ),
  );
}
