// The server draws the Gantt chart for the stretch of time in view, so its size here does not grow with the schedule's.
import { call } from "../api.js";
import { h, onResize } from "../dom.js";
import { hideTip, showTip } from "../tooltip.js";
import { button, iconButton } from "../widgets.js";

/** @typedef {{ from: number, to: number }} Stretch */

const DEEPEST_ZOOM = 1e-8;
const HELP =
  "Drag to pan, and zoom with Ctrl and the wheel. Keys: + and − zoom, 0 fits, left and right pan, up and down step through the bars.";

export class Gantt {
  #id;
  #onError;
  #surface = h("div", { class: "zoomable", tabindex: 0, role: "application", "aria-label": "Gantt chart", "aria-description": HELP });
  #chain = button("plain", () => this.#toggleChain(), "Critical chain");

  /** What the user has zoomed to, or nothing for the whole schedule. @type {Stretch | undefined} */
  #stretch;

  /** @type {Promise<void> | undefined} */
  #loading;
  #isStale = false;

  /**
   * @param {string} id The run.
   * @param {(error: unknown) => void} onError Hears of a zoom that could not be drawn.
   */
  constructor(id, onError) {
    this.#id = id;
    this.#onError = onError;
    this.node = this.#surface;
    this.#chain.ariaPressed = "false";
    this.controls = h(
      "div",
      { class: "actions tight", title: HELP },
      this.#chain,
      iconButton("minus", "Zoom out", () => this.#zoom(2)),
      iconButton("plus", "Zoom in", () => this.#zoom(0.5)),
      iconButton("fit", "Show the whole schedule", () => this.#look(undefined)),
    );
    onResize(
      this.#surface,
      () => this.#chart && this.#chart.width.baseVal.value !== this.#surface.clientWidth && this.#look(this.#stretch),
    );
    this.#listen();
  }

  /** Draws the best schedule. One request is under way at a time, and the last one asks for the latest view. */
  refresh() {
    this.#isStale = true;
    this.#loading ??= this.#load().finally(() => {
      this.#loading = undefined;
    });
    return this.#loading;
  }

  get #chart() {
    return this.#surface.querySelector("svg");
  }

  get #view() {
    /** @type {(name: string) => number} */
    const read = (name) => Number(this.#chart?.dataset[name]);
    const whole = { from: read("first"), to: read("last") };
    const { from, to } = this.#stretch ?? whole;
    return {
      whole,
      from,
      span: to - from,
      left: this.#surface.getBoundingClientRect().left + read("left"),
      pixels: read("right") - read("left"),
    };
  }

  async #load() {
    while (this.#isStale) {
      this.#isStale = false;
      const query = new URLSearchParams({ embedded: "true", width: `${this.#surface.clientWidth}` });
      for (const [name, time] of Object.entries(this.#stretch ?? {})) query.set(name, `${time}`);
      const markup = await (await call(`runs/${this.#id}/gantt?${query}`)).text();
      const chart = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;

      // Titles would be the browser's own slow tooltips.
      for (const title of chart.querySelectorAll("title")) {
        title.parentElement?.setAttribute(title.parentElement === chart ? "aria-label" : "data-tip", title.textContent);
        title.remove();
      }
      for (const crowd of chart.querySelectorAll(".crowd")) crowd.setAttribute("data-tip", "Zoom in to see each bar");
      this.#surface.replaceChildren(chart);
      this.#chain.hidden = !chart.querySelector(".critical") && this.#chain.ariaPressed !== "true";
    }
  }

  /** @param {Stretch | undefined} stretch */
  #look(stretch) {
    this.#stretch = stretch;
    this.#surface.classList.toggle("zoomed", stretch !== undefined);
    hideTip();
    this.refresh().catch(this.#onError);
  }

  /** Shows a stretch, moved as little as keeps it inside the schedule. @type {(from: number, span: number) => void} */
  #move(from, span) {
    const { whole } = this.#view;
    const start = Math.max(whole.from, Math.min(from, whole.to - span));
    this.#look(span < 0.999 * (whole.to - whole.from) ? { from: start, to: start + span } : undefined);
  }

  /** Zooms around a place on the screen, or else around the middle. @type {(factor: number, x?: number) => void} */
  #zoom(factor, x) {
    const { whole, from, span, left, pixels } = this.#view;
    const anchor = x === undefined ? 0.5 : Math.max(0, Math.min(1, (x - left) / pixels));
    const wanted = Math.max(span * factor, DEEPEST_ZOOM * (whole.to - whole.from));
    this.#move(from + anchor * (span - wanted), wanted);
  }

  /** @param {number} distance In pixels, towards later times. */
  #pan(distance) {
    const { from, span, pixels } = this.#view;
    if (this.#stretch) this.#move(from + (span * distance) / pixels, span);
  }

  /** @param {number} direction */
  #step(direction) {
    const bars = [...this.#surface.querySelectorAll(".bar")];
    const index = bars.findIndex((bar) => bar.classList.contains("current"));
    const bar = bars.at(index < 0 ? 0 : (index + direction) % bars.length);
    if (!bar) return;
    this.#point(bar);
    bar.scrollIntoView({ block: "nearest" });
    const { left, bottom } = bar.getBoundingClientRect();
    showTip(bar.getAttribute("data-tip"), left, bottom);
  }

  /** Marks a bar and the rest of its job. @param {Element | null} bar */
  #point(bar) {
    for (const marked of this.#surface.querySelectorAll(".related")) marked.classList.remove("related", "current");
    if (!bar) return;
    for (const related of this.#surface.querySelectorAll(`[data-job="${bar.getAttribute("data-job")}"]`)) related.classList.add("related");
    bar.classList.add("current");
  }

  #toggleChain() {
    this.#chain.ariaPressed = `${this.#surface.classList.toggle("only-critical")}`;
  }

  #listen() {
    const surface = this.#surface;

    /** @type {Record<string, () => void>} */
    const keys = {
      "+": () => this.#zoom(0.5),
      "=": () => this.#zoom(0.5),
      "-": () => this.#zoom(2),
      0: () => this.#look(undefined),
      ArrowLeft: () => this.#pan(-120),
      ArrowRight: () => this.#pan(120),
      ArrowUp: () => this.#step(-1),
      ArrowDown: () => this.#step(1),
    };
    surface.addEventListener("keydown", (event) => {
      const action = keys[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    });

    // A pinch on a touchpad arrives as the wheel with Ctrl. The plain wheel is left to scroll the page.
    surface.addEventListener("wheel", (event) => {
      if (event.ctrlKey || event.metaKey) this.#zoom(Math.exp(Math.max(-50, Math.min(50, event.deltaY)) / 120), event.clientX);
      else if (this.#stretch && Math.abs(event.deltaX) > Math.abs(event.deltaY)) this.#pan(event.deltaX);
      else return;
      event.preventDefault();
    });

    let lastX = 0;
    surface.addEventListener("pointerdown", (event) => {
      lastX = event.clientX;
      if (this.#stretch && event.button === 0) surface.setPointerCapture(event.pointerId);
    });
    surface.addEventListener("pointermove", (event) => {
      if (surface.hasPointerCapture(event.pointerId)) this.#pan(lastX - event.clientX);
      lastX = event.clientX;
    });
    surface.addEventListener("pointerover", ({ target }) => this.#point(target instanceof Element ? target.closest(".bar") : null));
    surface.addEventListener("pointerleave", () => this.#point(null));
    surface.addEventListener("dblclick", (event) => this.#zoom(0.4, event.clientX));
    surface.addEventListener("blur", hideTip);
  }
}
