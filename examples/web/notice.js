// The banner at the top of the page.

import { find } from "./dom.js";

const banner = find("#notice", HTMLElement);
const message = find("#message", HTMLElement);

/** @param {string} text None removes the banner. */
export function tell(text) {
  message.textContent = text;
  banner.classList.toggle("shown", text !== "");
}

/** @param {string} text */
export function warn(text) {
  tell(text);
  banner.scrollIntoView({ block: "nearest" });
}

find("#dismiss", HTMLButtonElement).onclick = () => tell("");
