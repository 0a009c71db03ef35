// What plays through the strip: a demo or the user's file, and the position in it.

import { DEMOS, SAMPLE_RATE } from "./demos.js";
import { find } from "./dom.js";
import { decode } from "./files.js";
import { tell, warn } from "./notice.js";

/** @typedef {(kind: string, command: import("./engine.js").Command) => void} Send */

const sources = find("#sources", HTMLSelectElement);
const position = find("#position", HTMLInputElement);

/** @type {Float32Array[]} */
let ownFile = [];
let seconds = 0;
let latestChoice = 0;
let latestJump = 0;
let dragging = false;

/** @param {number} share */
function showPosition(share) {
  const clock = (/** @type {number} */ time) => `${Math.floor(time / 60)}:${`${Math.floor(time % 60)}`.padStart(2, "0")}`;
  const time = `${clock(share * seconds)} / ${clock(seconds)}`;
  position.value = `${share}`;
  if (position.ariaValueText !== time) position.ariaValueText = find("#time", HTMLElement).textContent = time;
}

/**
 * A report from before the user's latest jump would take the slider back.
 * @param {import("./engine.js").Report} report
 */
export function followPosition({ share, jump }) {
  if (!dragging && jump === latestJump) showPosition(share);
}

/** @param {Send} send */
function chooseSource(send) {
  const source = DEMOS[sources.value]?.() ?? ownFile;
  ++latestChoice;
  seconds = source[0].length / SAMPLE_RATE;
  send("source", { source, jump: ++latestJump });
  tell("");
  showPosition(0);
}

/** @type {(files: File[], send: Send, isFolder?: boolean) => Promise<void>} The flag is for the first of them. */
async function open([file, ...others], send, isFolder = false) {
  if (!file) return;
  const choice = ++latestChoice;
  tell(`Reading “${file.name}”…`);
  const result = isFolder ? new Error("is a folder") : await decode(file).catch((/** @type {Error} */ error) => error);
  if (choice !== latestChoice) return;
  const sentences = others.length > 0 ? [`Only the first of the ${others.length + 1} files was read.`] : [];
  if (result instanceof Error) {
    sentences.push(`“${file.name}” ${result.message}, so it was not opened.`);
  } else {
    ownFile = result.channels;
    sources.options[Object.keys(DEMOS).length] = new Option(file.name, "file", true, true);
    chooseSource(send);
    if (result.warning) sentences.push(`“${file.name}” ${result.warning}.`);
  }
  if (sentences.length > 0) warn(sentences.join(" "));
}

/** @param {Send} send */
export function connectSources(send) {
  sources.append(...Object.keys(DEMOS).map((name) => new Option(name)));
  sources.onchange = () => chooseSource(send);
  chooseSource(send);
  const picker = find("#file", HTMLInputElement);
  picker.onchange = () => {
    open([...(picker.files ?? [])], send);
    picker.value = ""; // so that the same file can be chosen again
  };
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    const first = [...(event.dataTransfer?.items ?? [])].find(({ kind }) => kind === "file");
    open([...(event.dataTransfer?.files ?? [])], send, first?.webkitGetAsEntry()?.isDirectory);
  };

  position.onpointerdown = ({ button }) => (dragging = button === 0);
  // A context menu swallows the pointer's release.
  for (const type of ["pointerup", "pointercancel", "contextmenu"]) addEventListener(type, () => (dragging = false));
  position.oninput = () => {
    showPosition(position.valueAsNumber);
    send("seek", { seek: position.valueAsNumber, jump: ++latestJump });
  };
}
