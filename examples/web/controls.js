// Builds the controls. Their limits come from the engine.

import { find, make } from "./dom.js";
import { inUnit, percent, STAGES } from "./strip.js";

/** @typedef {import("./strip.js").Control} Control */
/** @typedef {(name: string, value: number) => void} OnChange */

/** @type {Control[]} */
const OUTPUT = [
  { name: "mix", label: "Dry/wet", help: "The share of the processed sound.", step: 0.01, show: percent },
  { name: "bypass", label: "Bypass", help: "Plays the source untouched, to compare." },
  { name: "volume", label: "Volume", help: "Of what you hear. The displays read before it.", step: 1, show: inUnit(" dB") },
];

/**
 * @param {Control} control
 * @param {import("./engine.js").Range} range
 * @param {OnChange} onChange
 */
function makeRow({ name, label, help, step, show, choices, needs }, { low, high, initial }, onChange) {
  const input = choices
    ? make("select", {}, ...choices.map((choice, index) => new Option(choice, `${index}`)))
    : make("input", step ? { type: "range", min: `${low}`, max: `${high}`, step: `${step}` } : { type: "checkbox" });
  const isSwitch = input instanceof HTMLInputElement && !step;
  const output = make("span", { className: "value" });
  const reset = make("button", { className: "reset", title: "Reset", ariaLabel: `Reset ${label}` }, "↺");
  input.id = name;
  input.setAttribute("aria-describedby", `${name}-help`);

  const changed = () => {
    const value = isSwitch ? Number(input.checked) : Number(input.value);
    output.textContent = show?.(value) ?? (isSwitch ? ["off", "on"][value] : "");
    input.ariaValueText = show?.(value) ?? null;
    reset.classList.toggle("idle", value === initial);
    onChange(name, value);
  };
  const assign = (/** @type {number} */ value) => {
    Object.assign(input, isSwitch ? { checked: value > 0 } : { value: `${value}` });
    changed();
  };
  reset.onclick = () => assign(initial);
  input.oninput = changed;
  assign(initial);
  const about = make("p", { id: `${name}-help`, className: "help" }, needs ? `${help} ${needs} turns it on.` : help);
  const title = make("label", { htmlFor: name }, label);
  return make("div", { className: "control" }, title, output, reset, input, about);
}

/**
 * Calls `onChange` for each control at once, and again whenever it moves. A slider that is not heard is dimmed.
 * @param {Record<string, import("./engine.js").Range>} ranges
 * @param {import("./engine.js").Values} values That `onChange` keeps.
 * @param {OnChange} onChange
 */
export function buildControls(ranges, values, onChange) {
  /** @type {Map<string, HTMLElement>} */
  const cards = new Map();
  /** @type {(() => void)[]} */
  const dimmers = [];
  /** @type {OnChange} */
  const change = (name, value) => {
    onChange(name, value);
    dimmers.forEach((dim) => dim());
  };
  for (const { card, controls, inUse } of [...STAGES, { card: "Output", controls: OUTPUT, inUse: () => true }]) {
    const section = cards.get(card) ?? make("section", { className: "card" }, make("h2", {}, card));
    for (const control of controls) {
      const row = makeRow(control, ranges[control.name], change);
      if (control.needs) dimmers.push(() => row.classList.toggle("unheard", !(control.isHeard ?? inUse)(values)));
      section.append(row);
    }
    cards.set(card, section);
  }
  find("#controls", HTMLElement).append(...cards.values());
}
