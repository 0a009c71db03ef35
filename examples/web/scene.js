// Voices around a listener, to drag or to move with the arrow keys.

import { VOICES } from "./demos.js";
import { find, make } from "./dom.js";

const REACH = 4; // meters, from the listener to an edge
/** @type {Record<string, [number, number]>} */
const KEYS = { ArrowLeft: [-0.25, 0], ArrowRight: [0.25, 0], ArrowUp: [0, 0.25], ArrowDown: [0, -0.25] };

/**
 * Calls `onMove` for each voice at once, and again whenever it moves.
 * @param {(voice: number, right: number, ahead: number) => void} onMove
 */
export function buildScene(onMove) {
  const room = find("#room", HTMLElement);
  VOICES.forEach(({ name, right, ahead }, voice) => {
    const button = make("button", { className: "voice" }, name);
    const move = (/** @type {number[]} */ ...place) => {
      [right, ahead] = place.map((meters) => Math.min(Math.max(meters, 0.5 - REACH), REACH - 0.5));
      Object.assign(button.style, { left: `${50 + (50 * right) / REACH}%`, top: `${50 - (50 * ahead) / REACH}%` });
      button.ariaLabel = `${name}: ${right.toFixed(2)} m right, ${ahead.toFixed(2)} m ahead`;
      onMove(voice, right, ahead);
    };
    button.onpointerdown = (event) => button.setPointerCapture(event.pointerId);
    button.onpointermove = ({ pointerId, clientX, clientY }) => {
      const { x, y, width, height } = room.getBoundingClientRect();
      if (button.hasPointerCapture(pointerId)) {
        move(REACH * ((2 * (clientX - x)) / width - 1), REACH * (1 - (2 * (clientY - y)) / height));
      }
    };
    button.onkeydown = (event) => {
      if (event.key in KEYS) {
        event.preventDefault();
        move(right + KEYS[event.key][0], ahead + KEYS[event.key][1]);
      }
    };
    move(right, ahead);
    room.append(button);
  });
}
