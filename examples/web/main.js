// The page: it keeps the settings, and passes them between the controls and the worklet.

import { buildControls } from "./controls.js";
import { DEMOS, SAMPLE_RATE, VOICES } from "./demos.js";
import { draw } from "./displays.js";
import { find } from "./dom.js";
import { rangesOf, readingsOf, startEngine } from "./engine.js";
import { decode } from "./files.js";
import { buildScene } from "./scene.js";
import { cppFor } from "./strip.js";

/** @typedef {import("./engine.js").Command} Command */

/** @type {(id: string) => string} The base64 that the build has put in the page. */
const embedded = (id) => find(`#${id}`, HTMLScriptElement).text.trim();
const wasm = Uint8Array.from(atob(embedded("wasm")), (letter) => letter.charCodeAt(0));

const message = find("#message", HTMLElement);
const sources = find("#sources", HTMLSelectElement);
const position = find("#position", HTMLInputElement);
const playButton = find("#play", HTMLButtonElement);
const sceneButton = find("#scene", HTMLButtonElement);
const clipLight = find("#clip", HTMLElement);
const code = find("#code", HTMLElement);

/** @type {import("./engine.js").Values} */
const values = {};
/** @type {Map<string, Command>} The latest of each kind, for the worklet when it starts. */
const waiting = new Map();
/** @type {AudioContext | undefined} */
let context;
/** @type {MessagePort | undefined} */
let port;
/** @type {Float32Array[]} */
let ownFile = [];
let seconds = 0;
let dragging = false;
let clippedAt = -Infinity;

/** @type {(kind: string, command: Command) => void} */
const send = (kind, command) => (port ? port.postMessage(command) : void waiting.set(kind, command));

/** @type {(name: string, value: number) => void} */
function set(name, value) {
  values[name] = value;
  send(name, { set: name, value });
}

/** @param {number} share */
function showPosition(share) {
  const clock = (/** @type {number} */ time) => `${Math.floor(time / 60)}:${`${Math.floor(time % 60)}`.padStart(2, "0")}`;
  position.value = `${share}`;
  position.ariaValueText = find("#time", HTMLElement).textContent = `${clock(share * seconds)} / ${clock(seconds)}`;
}

/** @param {import("./engine.js").Report} report */
function show({ readings, share, ended }) {
  draw(readings);
  if (!dragging) showPosition(share);
  if (ended) play(false, values.scene > 0);
  clippedAt = readings.levels[9] > 0 ? performance.now() : clippedAt;
  const warning = performance.now() - clippedAt < 2000 ? "Clipping: turn the volume down" : "";
  if (clipLight.textContent !== warning) clipLight.textContent = warning;
}

/** Browsers allow sound only after a gesture, so the first Play starts the worklet. */
async function startAudio() {
  if (context) return context.resume();
  context = new AudioContext({ sampleRate: SAMPLE_RATE });
  await context.audioWorklet.addModule(`data:text/javascript;base64,${embedded("worklet")}`);
  const node = new AudioWorkletNode(context, "playground", {
    numberOfInputs: 0,
    outputChannelCount: [2],
    processorOptions: { wasm },
  });
  node.onprocessorerror = () => (message.textContent = "The audio has stopped on an error. Please reload the page.");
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
    startAudio().catch((error) => (message.textContent = `The audio could not start: ${error.message}`));
  }
}

function chooseSource() {
  const source = DEMOS[sources.value]?.() ?? ownFile;
  seconds = source[0].length / SAMPLE_RATE;
  waiting.delete("seek");
  send("source", { source });
  showPosition(0);
}

let latestFile = 0;

/** @param {File | undefined} file */
async function open(file) {
  if (!file) return;
  const request = ++latestFile;
  message.textContent = `Reading “${file.name}”…`;
  const result = await decode(file).catch((/** @type {Error} */ error) => error);
  if (request !== latestFile) return;
  message.textContent = result instanceof Error ? `“${file.name}” ${result.message}, so it was not opened.` : "";
  if (!(result instanceof Error)) {
    ownFile = result;
    sources.options[Object.keys(DEMOS).length] = new Option(file.name, "file", true, true);
    chooseSource();
  }
}

function connectSources() {
  sources.append(...Object.keys(DEMOS).map((name) => new Option(name)));
  sources.onchange = chooseSource;
  chooseSource();
  const picker = find("#file", HTMLInputElement);
  picker.onchange = () => open(picker.files?.[0]).then(() => (picker.value = ""));
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    open(event.dataTransfer?.files[0]);
  };
}

function connectButtons() {
  playButton.onclick = () => play(playButton.textContent === "Play", false);
  sceneButton.onclick = () => play(false, !values.scene);
  position.onpointerdown = () => (dragging = true);
  position.onpointerup = position.onpointercancel = () => (dragging = false);
  position.oninput = () => {
    showPosition(position.valueAsNumber);
    send("seek", { seek: position.valueAsNumber });
  };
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
    message.textContent = `This browser lacks ${missing.join(" and ")}, which the playground needs. Please use a current one, with the page on disk or served over HTTPS.`;
    find("main", HTMLElement).hidden = true;
    return;
  }
  // This copy of the engine only tells the ranges, and what the displays show at rest.
  const engine = startEngine((await WebAssembly.instantiate(wasm)).instance);
  engine.prepare(SAMPLE_RATE);
  buildControls(rangesOf(engine), set);
  const showCode = () => {
    code.textContent = cppFor(values);
    find("#copied", HTMLElement).textContent = "";
  };
  for (const type of ["input", "click"]) find("#controls", HTMLElement).addEventListener(type, showCode);
  showCode();
  buildScene((voice, right, ahead) => send(`voice ${voice}`, { voice, right, ahead }));
  connectSources();
  connectButtons();
  onresize = () => port || draw(readingsOf(engine));
  draw(readingsOf(engine));
}

main();
