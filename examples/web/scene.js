// Voices around a listener, to drag or to move with the arrow keys, and to mute or solo.

import { VOICES } from "./demos.js";
import { find, make } from "./dom.js";

const REACH = 4; // meters, from the listener to an edge
/** @type {Record<string, [number, number]>} */
const KEYS = { ArrowLeft: [-0.25, 0], ArrowRight: [0.25, 0], ArrowUp: [0, 0.25], ArrowDown: [0, -0.25] };

/** @type {(meters: number, positive: string, negative: string) => string} */
const spoken = (meters, positive, negative) => `${Math.abs(meters).toFixed(2)} m ${meters < 0 ? negative : positive}`;

/**
 * @param {HTMLElement} room
 * @param {{name: string, right: number, ahead: number}} voice Its place follows the button's.
 * @param {() => void} onMove
 */
function makeMovable(room, voice, onMove) {
  const button = make("button", { className: "voice" }, voice.name);
  const show = () => {
    const { name, right, ahead } = voice;
    Object.assign(button.style, { left: `${50 + (50 * right) / REACH}%`, top: `${50 - (50 * ahead) / REACH}%` });
    button.ariaLabel = `${name}: ${spoken(right, "right", "left")}, ${spoken(ahead, "ahead", "behind")}`;
  };
  const move = (/** @type {number[]} */ ...place) => {
    [voice.right, voice.ahead] = place.map((meters) => Math.min(Math.max(meters, 0.5 - REACH), REACH - 0.5));
    show();
    onMove();
  };
  const pointedAt = (/** @type {PointerEvent} */ { clientX, clientY }) => {
    const { x, y, width, height } = room.getBoundingClientRect();
    return [REACH * ((2 * (clientX - x)) / width - 1), REACH * (1 - (2 * (clientY - y)) / height)];
  };
  button.onpointerdown = (grab) => {
    if (grab.button !== 0) return;
    button.setPointerCapture(grab.pointerId);
    const grabbed = pointedAt(grab);
    const grip = [voice.right - grabbed[0], voice.ahead - grabbed[1]];
    button.onpointermove = (event) => {
      if (button.hasPointerCapture(event.pointerId)) move(...pointedAt(event).map((meters, n) => meters + grip[n]));
    };
  };
  // Safari gives a clicked button no focus, and takes it away if the press goes ahead.
  button.onmousedown = (event) => {
    event.preventDefault();
    button.focus({ preventScroll: true });
  };
  button.onkeydown = (event) => {
    // With a modifier, an arrow belongs to the browser: Alt+Left goes back.
    if (event.key in KEYS && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      move(voice.right + KEYS[event.key][0], voice.ahead + KEYS[event.key][1]);
      button.scrollIntoView({ block: "nearest" });
    }
  };
  show();
  return button;
}

/**
 * Calls `onChange` for each voice at once, and again whenever one changes.
 * @param {(placement: import("./engine.js").Placement) => void} onChange
 */
export function buildScene(onChange) {
  const room = find("#room", HTMLElement);
  const voices = VOICES.map(({ name, right, ahead }) => ({ name, right, ahead, Mute: false, Solo: false }));
  const update = () => {
    const anySolo = voices.some(({ Solo }) => Solo);
    voices.forEach(({ right, ahead, Mute, Solo }, voice) => {
      const heard = anySolo ? Solo : !Mute;
      buttons[voice].classList.toggle("unheard", !heard);
      onChange({ voice, right, ahead, heard });
    });
  };
  const buttons = voices.map((voice) => makeMovable(room, voice, update));
  room.append(...buttons);

  /** @type {(voice: (typeof voices)[0], action: "Mute" | "Solo") => HTMLButtonElement} */
  const makeToggle = (voice, action) => {
    const toggle = make("button", { ariaLabel: `${action} ${voice.name}`, ariaPressed: "false" }, action);
    toggle.onclick = () => {
      toggle.ariaPressed = `${(voice[action] = !voice[action])}`;
      update();
    };
    return toggle;
  };
  const rows = voices.map((voice) => make("p", {}, make("span", {}, voice.name), makeToggle(voice, "Mute"), makeToggle(voice, "Solo")));
  find("#voices", HTMLElement).append(...rows);
  update();
}
