// One tooltip for every element with a data-tip: a heading, and then lines of the form "Label: value".
import { byId, h, patch } from "./dom.js";
import { facts } from "./widgets.js";

const DISTANCE = 14;

/** @type {(tip: string | null | undefined, x: number, y: number) => void} */
export function showTip(tip, x, y) {
  const box = byId("tooltip");
  if (!tip) return hideTip();
  const [title, ...lines] = tip.split("\n");
  patch(box, h("strong", {}, title), facts(lines.map((line) => [line.split(": ", 1).join(), line.slice(line.indexOf(": ") + 2)])));
  const fitsBelow = y + DISTANCE + box.offsetHeight < innerHeight;
  box.style.left = `${Math.max(4, Math.min(x + DISTANCE, document.body.clientWidth - box.offsetWidth - 4))}px`;
  box.style.top = `${fitsBelow ? y + DISTANCE : y - DISTANCE - box.offsetHeight}px`;
}

export const hideTip = () => patch(byId("tooltip"));

/** @type {(title: string, values: Record<string, string>) => string} */
export const tipOf = (title, values) => [title, ...Object.entries(values).map(([name, value]) => `${name}: ${value}`)].join("\n");

export function watchTips() {
  /** @param {PointerEvent} event */
  const follow = ({ target, clientX, clientY }) =>
    showTip(target instanceof Element ? target.closest("[data-tip]")?.getAttribute("data-tip") : null, clientX, clientY);
  document.addEventListener("pointermove", follow);
  document.addEventListener("pointerdown", follow);
  document.addEventListener("wheel", hideTip, { passive: true });
  document.addEventListener("pointercancel", hideTip);
  document.addEventListener("keydown", (event) => event.key === "Escape" && hideTip());
}
