// Sounds that the page makes itself. Each is eight seconds, and loops without a seam.

export const SAMPLE_RATE = 48000;
const EIGHTH = SAMPLE_RATE / 4;
const FRAMES = 32 * EIGHTH;

/** @typedef {(seconds: number, phase: number) => number} Timbre */

/** @type {Timbre} */
const pluck = (t, phase) => Math.exp(-4 * t) * Math.sin(phase + 3 * Math.exp(-7 * t) * Math.sin(phase) + Math.exp(-12 * t) * Math.sin(7 * phase));
/** @type {Timbre} */
const bell = (t, phase) => Math.exp(-5 * t) * Math.sin(phase + 1.5 * Math.exp(-4 * t) * Math.sin(3.5 * phase));
/** @type {Timbre} */
const string = (t, phase) => Math.sin((Math.PI * t) / 2.4) * Math.sin(phase + 1.2 * Math.sin(phase + Math.sin(9 * t)));
/** @type {Timbre} */
const thump = (t, phase) => Math.exp(-3 * t) * Math.sin(phase + 0.7 * Math.sin(phase));
/** @type {Timbre} */
const hat = (t, phase) => Math.exp(-35 * t) * Math.sin(phase + 2 * Math.sin(1.41 * phase) + 2 * Math.sin(0.37 * phase));

/**
 * @param {Timbre} timbre
 * @param {number} seconds Of each note. One that passes the end goes on at the start.
 * @param {number} level
 * @param {number[]} keys MIDI keys, spread evenly over the loop. 0 is a rest.
 */
function play(timbre, seconds, level, keys) {
  const samples = new Float32Array(FRAMES);
  keys.forEach((key, n) => {
    const radians = 2 * Math.PI * 440 * 2 ** ((key - 69) / 12);
    for (let i = 0; key > 0 && i < seconds * SAMPLE_RATE; ++i) {
      const t = i / SAMPLE_RATE;
      const edges = Math.min(t / 0.004, (seconds - t) / 0.05, 1);
      samples[((n * FRAMES) / keys.length + i) % FRAMES] += level * edges * timbre(t, radians * t);
    }
  });
  return samples;
}

const melody = () => play(pluck, 1, 0.3, [69, 72, 76, 74, 72, 69, 65, 67, 64, 67, 72, 76, 74, 71, 67, 71]);
const bass = () => play(thump, 0.9, 0.28, [45, 45, 41, 41, 48, 48, 43, 43]);
const bells = () => play(bell, 0.8, 0.13, [0, 81, 0, 84, 0, 81, 0, 77, 0, 79, 0, 84, 0, 83, 0, 79]);
const hats = () => play(hat, 0.15, 0.1, Array.from({ length: 32 }, (_, n) => 116 + (n % 2)));
/** @type {(keys: number[]) => Float32Array} */
const pad = (keys) => play(string, 2.4, 0.11, keys);

/**
 * @param {number} bassRight The bass's gain on the right. Below 0 it is inverted there.
 */
function band(bassRight) {
  /** @type {[Float32Array, number, number][]} Each part, with its left and right gain. */
  const parts = [
    [melody(), 0.7, 0.7],
    [bass(), 0.7, bassRight],
    [pad([57, 53, 55, 55]), 1, 0],
    [pad([64, 60, 60, 62]), 0, 1],
    [bells(), 0.95, 0.3],
    [hats(), 0.3, 0.95],
  ];
  return [1, 2].map((side) =>
    new Float32Array(FRAMES).map((_, i) => parts.reduce((sum, part) => sum + part[0][i] * Number(part[side]), 0)),
  );
}

/** @type {Record<string, () => Float32Array[]>} */
export const DEMOS = {
  "Wide mix": () => band(0.7),
  "Mono instrument": () => [melody()],
  "Mix with an inverted bass": () => band(-0.7),
};

/** The scene's voices, and where each starts, in meters. */
export const VOICES = [
  { name: "Melody", make: melody, right: -1.5, ahead: 2 },
  { name: "Bass", make: bass, right: 0.5, ahead: -2 },
  { name: "Bells", make: bells, right: 2.5, ahead: 1 },
  { name: "Hi-hat", make: hats, right: -2.5, ahead: -1 },
];
