// What the page plays, sample by sample. Its audio context is swapped for one that renders offline.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { after, test } from "node:test";

import { VOICES } from "../../examples/web/demos.js";
import { launch, noise, openFile, RATE, ROOT, setControls, wav, withPage, WORK } from "./page.js";

/** @typedef {import("./page.js").Page} Page */
/** @typedef {Record<string, number>} Values */

const FRAMES = RATE;
const browser = await launch();
after(() => browser.close());

function offline() {
  // The processor also answers on a port that it is sent, which shows that all earlier commands have arrived.
  const answering = `const register = registerProcessor;
    globalThis.registerProcessor = (name, Processor) => register(name, class extends Processor {
      obey(command) { command.answer ? command.answer.postMessage(0) : super.obey(command); }
    });`;
  const { addModule } = AudioWorklet.prototype;
  AudioWorklet.prototype.addModule = async function (address) {
    await addModule.call(this, `data:text/javascript;base64,${btoa(answering)}`);
    await addModule.call(this, address);
  };
  Object.assign(window, {
    AudioContext: class extends OfflineAudioContext {
      constructor() {
        super(2, 48000, 48000);
        Object.assign(window, { context: this });
      }
      async resume() {}
      proceed = () => super.resume();
    },
  });
  /** @type {Float32Array[]} */
  const loops = [];
  Object.assign(window, { loops });
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (message, /** @type {any} */ transfer) {
    if (message.samples) loops.push(message.samples);
    postMessage.call(this, message, transfer);
  };
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (/** @type {any} */ target) {
    Object.assign(window, { node: this });
    return connect.call(this, target);
  };
}

/**
 * Presses a play button, and returns a second of interleaved output. `changes` come a fifth of a second apart.
 * @param {Page} page
 * @param {string} button
 * @param {(() => Promise<unknown>)[]} changes
 */
async function render(page, button = "#play", changes = []) {
  const delivered = () =>
    page.evaluate(`new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve();
      node.port.postMessage({ answer: port2 }, [port2]);
    })`);
  await page.click(button);
  await page.waitForFunction(() => "node" in window);
  await delivered();
  await page.evaluate(`window.stops = Array.from({ length: ${changes.length} }, (_, n) => context.suspend(0.2017 * (n + 1)));
    window.result = context.startRendering(); 0`);
  for (const [n, change] of changes.entries()) {
    await page.evaluate(`stops[${n}]`);
    await change();
    await delivered();
    await page.evaluate("context.proceed()");
  }
  return interleaved(page, "result");
}

/** @type {(page: Page, promisedBuffer: string) => Promise<Float32Array>} */
async function interleaved(page, promisedBuffer) {
  const text = await page.evaluate(`(${promisedBuffer}).then((buffer) => {
    const channels = [buffer.getChannelData(0), buffer.getChannelData(1)];
    return new Uint8Array(new Float32Array(2 * buffer.length).map((_, i) => channels[i % 2][i >> 1]).buffer).toBase64();
  })`);
  return floats(Buffer.from(`${text}`, "base64"));
}

/** @type {(bytes: Buffer) => Float32Array} */
const floats = (bytes) => new Float32Array(Uint8Array.from(bytes).buffer);
/** @type {(program: string, args: string[], input: Float32Array) => Float32Array} */
const run = (program, args, input) => floats(execFileSync(program, args, { input }));
/** @type {(values: Values) => string[]} */
const asArguments = (values) => Object.entries(values).map(([name, value]) => `${name}=${value}`);

/** @type {(found: Float32Array, expected: Float32Array) => void} */
function assertSameBits(found, expected) {
  assert.equal(found.length, expected.length);
  assert.equal(found.findIndex((sample, i) => !Object.is(sample, expected[i])), -1);
  assert.ok(found.some((sample) => Math.abs(sample) > 0.01));
}

const INPUT = noise(2 * FRAMES).map((sample, i, all) => (i % 2 ? sample / 2 + all[i - 1] : sample));

/** @type {Values[]} */
const SETTINGS = [
  {},
  { center: 0.3, rest: 1.2, center_low: 150, phase: 0.7, mono_safe: 0.35, haas: 0.25, haas_delay: 12.3, width: 1.41, bass: 1, bass_cutoff: 200, rotation: -17, pan: 0.33, law: 6, crossfeed: 1, crossfeed_cutoff: 650, crossfeed_feed: 9.5, mix: 0.8 },
  { center: 0, mono_safe: 0.6, bass: 1, pan: -0.4, law: 1 },
  { phase: 1, crossfeed: 1, pan: 0.2, mix: 0.5 },
  { width: 0.5, bass: 1, haas: 1, bypass: 1 },
  { mix: 0.5, bypass: 1 },
  { rest: 0, phase: 0.5, pan: 0.3, law: 11, depth: -1.3 },
];

test("the worklet, a native build and the copied C++ give the same bits", async () => {
  /** @type {{code: string, output: Float32Array}[]} */
  const results = [];
  for (const values of SETTINGS) {
    const use = async (/** @type {Page} */ page) => {
      await openFile(page, wav(INPUT));
      await setControls(page, { ...values, volume: 0 });
      const output = await render(page);
      assertSameBits(output, run(`${WORK}/native`, asArguments({ ...values, volume: 0, source: 1 }), INPUT));
      await page.click("#copy");
      await page.getByText("Copied.").waitFor();
      results.push({ code: await page.evaluate(() => navigator.clipboard.readText()), output });
    };
    await withPage(browser, use, { before: offline });
  }
  assert.ok([0, 5].every((n) => results[n].code.includes("sf::Chain<float> strip")), "these have no stage");
  assert.ok(results[6].code.includes("PanDepth{-1.3}"));
  assert.ok(!results[0].code.includes("get<") && !results[2].code.includes("PhaseWidener"));

  const calls = results.map((_, n) => `if (*argv[1] == '${n}') make_strip_${n}(48000).process(stereofield::Interleaved{audio});`);
  writeFileSync(
    `${WORK}/copied.cpp`,
    `${results.map(({ code }, n) => code.replace("make_strip", `make_strip_${n}`)).join("")}
    #include <cstdio>
    float audio[${2 * FRAMES}];
    int main(int, char** argv) {
      const auto count = std::fread(audio, 4, std::size(audio), stdin);
      ${calls.join("\n")}
      std::fwrite(audio, 4, count, stdout);
    }`,
  );
  const flags = ["-std=c++20", "-O1", "-DSTEREOFIELD_NO_AVX2", "-Wall", "-Wextra", "-Wconversion", "-Werror"];
  execFileSync("c++", [...flags, "-I", `${ROOT}include`, `${WORK}/copied.cpp`, "-o", `${WORK}/copied`]);

  // On the page, an idle stage is still a delay.
  /** @type {(audio: Float32Array, frames: number) => Float32Array} */
  const delayed = (audio, frames) => audio.map((_, i) => audio[i - 2 * frames] ?? 0);
  results.forEach(({ code, output }, n) => {
    const found = run(`${WORK}/copied`, [`${n}`], delayed(INPUT, code.includes("CenterExtractor") ? 0 : 2047));
    assertSameBits(delayed(found, code.includes("PhaseWidener") ? 0 : 128), output);
  });
});

test("the scene gives a native build's bits, for loudspeakers and for headphones", async () => {
  const voices = VOICES.map(({ right, ahead }, n) => `voice=${WORK}/voice${n}.f32,${right + (n === 0 ? 0.25 : 0)},${ahead}`);
  for (const headphones of [0, 1]) {
    const use = async (/** @type {Page} */ page) => {
      await setControls(page, { headphones });
      await page.getByRole("button", { name: /^Melody/ }).press("ArrowRight");
      // The browser's own sine may round otherwise than Node's, so the loops are taken as they were sent.
      const output = await render(page, "#scene");
      const sent = await page.evaluate("loops.map((loop) => new Uint8Array(loop.buffer).toBase64())");
      /** @type {string[]} */ (sent).forEach((text, n) => writeFileSync(`${WORK}/voice${n}.f32`, Buffer.from(text, "base64")));
      assertSameBits(output, run(`${WORK}/native`, [...voices, ...asArguments({ headphones, scene: 1 })], new Float32Array(2 * FRAMES)));
    };
    await withPage(browser, use, { before: offline });
  }
});

test("settled pans agree with StereoPannerNode within 4e-7", async () => {
  for (const [channels, law, pan] of [[1, 3, -0.62], [1, 3, 1], [2, 1, 0.35], [2, 1, -0.9]]) {
    const file = wav(noise(channels * FRAMES).map((sample) => 2 * sample), { channels });
    const use = async (/** @type {Page} */ page) => {
      await openFile(page, file);
      await setControls(page, { law, pan, volume: 0 });
      const output = (await render(page)).subarray(2 * (2047 + 128));
      const browsers = await interleaved(page, `(async (other) => {
        const buffer = await other.decodeAudioData(Uint8Array.fromBase64("${file.buffer.toString("base64")}").buffer);
        const source = new AudioBufferSourceNode(other, { buffer });
        source.connect(new StereoPannerNode(other, { pan: ${pan} })).connect(other.destination);
        source.start();
        return other.startRendering();
      })(new OfflineAudioContext(2, ${FRAMES}, ${RATE}))`);
      assert.ok(output.some((sample) => sample > 0.5) && output.every((sample, i) => Math.abs(sample - browsers[i]) <= 4e-7));
    };
    await withPage(browser, use, { before: offline });
  }
});

test("no control clicks, and neither does a pause, a seek or a new source", async () => {
  const tone = new Float32Array(2 * FRAMES).map((_, i) => (i % 2 ? -0.2 : 0.5) * Math.sin((Math.PI * (i >> 1)) / 240));
  const ownStep = (0.5 * Math.PI) / 240;
  /** @type {(page: Page) => (() => Promise<unknown>)[][]} */
  const rounds = (page) => {
    const moves = (/** @type {Values[]} */ ...all) => all.map((values) => () => setControls(page, values));
    return [
      moves({ center: 0, rest: 0.5, center_low: 400 }, { phase: 1 }, { mono_safe: 1, haas: 1 }, { haas_delay: 30 }),
      moves({ width: 0 }, { width: 1, bass: 1, bass_cutoff: 500 }, { bass: 0, rotation: 180 }, { pan: -1, law: 1 }),
      moves({ law: 8, crossfeed: 1 }, { crossfeed_cutoff: 2000, crossfeed_feed: 1, mix: 0.3 }, { bypass: 1 }, { bypass: 0, mono: 1 }),
      [...moves({ position: 0.6125 }, { volume: -30 }), () => page.click("#play"), () => page.click("#play")],
      [() => openFile(page, wav(tone.map((sample) => -sample), { name: "other.wav" }))],
    ];
  };
  for (let round = 0; round < 5; ++round) {
    const use = async (/** @type {Page} */ page) => {
      await openFile(page, wav(tone));
      await setControls(page, { volume: 0 });
      const output = await render(page, "#play", rounds(page)[round]);
      const largest = output.reduce((most, sample, i) => Math.max(most, Math.abs(sample - (output[i - 2] ?? 0))), 0);
      assert.ok(largest <= 2 * ownStep, `round ${round} has a step of ${largest / ownStep} times the tone's`);
      assert.ok(output.some((sample, i) => Math.abs(sample - tone[i - 2 * 2175]) > 0.1), "the changes were heard");
    };
    await withPage(browser, use, { before: offline });
  }
});
