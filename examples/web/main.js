// The page: it keeps the settings, and passes them between the controls and the worklet.

import { buildControls } from "./controls.js";
import { SAMPLE_RATE, VOICES } from "./demos.js";
import { buildDisplays } from "./displays.js";
import { find } from "./dom.js";
import { rangesOf, readingsOf, startEngine } from "./engine.js";
import { warn } from "./notice.js";
import { buildScene } from "./scene.js";
import { connectSources, followPosition } from "./sources.js";
import { cppFor } from "./strip.js";

/** @typedef {import("./engine.js").Command} Command */

/** @type {(id: string) => string} The base64 that the build has put in the page. */
const embedded = (id) => find(`#${id}`, HTMLScriptElement).text.trim();
const wasm = Uint8Array.from(atob(embedded("wasm")), (letter) => letter.charCodeAt(0));

const playButton = find("#play", HTMLButtonElement);
const sceneButton = find("#scene", HTMLButtonElement);
const clipLight = find("#clip", HTMLElement);
const code = find("#code", HTMLElement);

/** @type {import("./engine.js").Values} */
const values = {};
/** @type {Map<string, Command>} The latest of each kind, in order, for the worklet when it starts. */
const waiting = new Map();
/** @type {AudioContext | undefined} */
let context;
/** @type {MessagePort | undefined} */
let port;
/** @type {(readings: import("./engine.js").Readings) => void} */
let display;
let clippedAt = -Infinity;

/** @type {(kind: string, command: Command) => void} */
function send(kind, command) {
  waiting.delete(kind);
  if (port) port.postMessage(command);
  else waiting.set(kind, command);
}

/** @type {(name: string, value: number) => void} */
function set(name, value) {
  values[name] = value;
  send(name, { set: name, value });
}

/** @param {import("./engine.js").Report} report */
function show(report) {
  const { readings, ended } = report;
  display(readings);
  followPosition(report);
  if (ended) play(false, values.scene > 0);
  clippedAt = readings.levels[9] > 0 ? performance.now() : clippedAt;
  const warning = performance.now() - clippedAt < 2000 ? "Clipping: turn the volume down" : "";
  if (clipLight.textContent !== warning) clipLight.textContent = warning;
}

/** Browsers allow sound only after a gesture, so the first Play starts the worklet. */
async function startAudio() {
  if (context) return context.resume();
  // Without this, the silent switch of an iPhone mutes the page.
  Object.assign(Reflect.get(navigator, "audioSession") ?? {}, { type: "playback" });
  context = new AudioContext({ sampleRate: SAMPLE_RATE });
  await context.audioWorklet.addModule(`data:text/javascript;base64,${embedded("worklet")}`);
  const node = new AudioWorkletNode(context, "playground", {
    numberOfInputs: 0,
    outputChannelCount: [2],
    processorOptions: { wasm },
  });
  node.onprocessorerror = () => warn("The audio has stopped on an error. Please reload the page.");
  node.port.onmessage = (event) => show(event.data);
  port = node.port;
  waiting.forEach((command) => {
    const loop = "voice" in command ? { samples: VOICES[command.voice].make() } : {};
    node.port.postMessage({ ...command, ...loop });
  });
  node.connect(context.destination);
}

/** @type {(strip: boolean, scene: boolean) => void} */
function play(strip, scene) {
  playButton.textContent = strip ? "Pause" : "Play";
  sceneButton.textContent = scene ? "Pause the scene" : "Play the scene";
  send("playing", { playing: strip });
  set("scene", Number(scene));
  if (strip || scene) {
    startAudio().catch((error) => warn(`The audio could not start: ${error.message}`));
  }
}

function connectButtons() {
  playButton.onclick = () => play(playButton.textContent === "Play", false);
  sceneButton.onclick = () => play(false, !values.scene);
  const loop = find("#loop", HTMLInputElement);
  loop.oninput = () => send("loop", { loop: loop.checked });
  for (const name of ["mono", "headphones"]) {
    const box = find(`#${name}`, HTMLInputElement);
    box.oninput = () => set(name, Number(box.checked));
  }
  const copied = find("#copied", HTMLElement);
  find("#copy", HTMLButtonElement).onclick = async () => {
    getSelection()?.selectAllChildren(code);
    copied.textContent = await navigator.clipboard.writeText(code.textContent ?? "").then(
      () => "Copied.",
      () => "Selected. Copy it with your keyboard.",
    );
  };
}

async function main() {
  const missing = [
    ...(typeof AudioWorkletNode === "undefined" ? ["AudioWorklet"] : []),
    ...(typeof WebAssembly === "undefined" || !WebAssembly.validate(wasm) ? ["WebAssembly SIMD"] : []),
  ];
  if (missing.length > 0) {
    warn(`This browser lacks ${missing.join(" and ")}, which the playground needs. Please use a current one, with the page on disk or served over HTTPS.`);
    find("main", HTMLElement).hidden = true;
    return;
  }
  // This copy of the engine only tells the ranges, and what the displays show at rest.
  const engine = startEngine((await WebAssembly.instantiate(wasm)).instance);
  engine.prepare(SAMPLE_RATE);
  const ranges = rangesOf(engine);
  buildControls(ranges, values, set);
  const showCode = () => {
    code.textContent = cppFor(values, ranges);
    find("#copied", HTMLElement).textContent = "";
  };
  for (const type of ["input", "click"]) find("#controls", HTMLElement).addEventListener(type, showCode);
  showCode();
  buildScene((placement) => send(`voice ${placement.voice}`, placement));
  connectSources(send);
  connectButtons();
  display = buildDisplays(readingsOf(engine));
  // On Back, the browser would put old values into the controls without a word to the engine.
  for (const control of document.querySelectorAll("input, select")) control.setAttribute("autocomplete", "off");
}

main();
