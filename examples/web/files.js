// Reads the user's audio file, without sending it anywhere.

import { SAMPLE_RATE } from "./demos.js";

const MOST_MEGABYTES = 120;
const MOST_MINUTES = 10;
const PADDING_SECONDS = 0.1; // that a stated length may count and a decoder drops
const MOST_CHUNKS = 100; // that are searched for a WAV file's audio
const LEAST_PLACEHOLDER = 0x7eff0000; // of the sizes that programs write to a pipe

/**
 * The length that the browser takes from a file's start, or NaN.
 * @param {File} file
 * @returns {Promise<number>}
 */
function probeSeconds(file) {
  const probe = Object.assign(new Audio(), { preload: "metadata", src: URL.createObjectURL(file) });
  return new Promise((resolve) => {
    probe.onloadedmetadata = probe.onerror = () => {
      resolve(Number.isFinite(probe.duration) ? probe.duration : NaN);
      URL.revokeObjectURL(probe.src);
    };
  });
}

/**
 * Bare MP3 or AAC frames without a Xing frame state no length, so the browser guesses it from the first ones.
 * @param {Blob} file
 * @returns {Promise<boolean>}
 */
async function statesNoLength(file) {
  const bytes = new Uint8Array(await file.slice(0, 64).arrayBuffer());
  const text = String.fromCharCode(...bytes);
  if (!text.startsWith("ID3")) return bytes[0] === 0xff && !/Xing|Info|VBRI/.test(text);
  return statesNoLength(file.slice(10 + bytes.subarray(6, 10).reduce((size, byte) => 128 * size + byte, 0)));
}

/**
 * The length that a WAV file's header states, or NaN. The browser goes by the file's size instead, and so hides a cut.
 * @param {Blob} file
 */
async function wavSeconds(file) {
  const read = async (/** @type {number} */ at) => {
    const bytes = await file.slice(at, at + 20).arrayBuffer();
    return { id: String.fromCharCode(...new Uint8Array(bytes).subarray(0, 4)), view: new DataView(bytes) };
  };
  if ((await read(0)).id !== "RIFF") return NaN;
  let bytesPerSecond = NaN;
  for (let at = 12, chunks = 0; at + 20 <= file.size && chunks < MOST_CHUNKS; ++chunks) {
    const { id, view } = await read(at);
    const size = view.getUint32(4, true);
    if (id === "fmt ") bytesPerSecond = view.getUint32(16, true) || NaN;
    if (id === "data") return size < LEAST_PLACEHOLDER ? size / bytesPerSecond : NaN;
    at += 8 + size + (size % 2);
  }
  return NaN;
}

/** @param {number} seconds */
function checkLength(seconds) {
  if (seconds > 60 * MOST_MINUTES) throw new Error(`is longer than ${MOST_MINUTES} minutes`);
}

/** @type {(file: Blob) => Promise<AudioBuffer | null>} */
const decoded = (file) =>
  file
    .arrayBuffer()
    .then((bytes) => new OfflineAudioContext(1, 1, SAMPLE_RATE).decodeAudioData(bytes))
    .catch(() => null);

/**
 * Returns its one or two channels at the page's sample rate. The warning and an error's message are clauses about
 * the file. A long file is refused before it fills the memory.
 * @param {File} file
 */
export async function decode(file) {
  if (file.size > MOST_MEGABYTES * 1e6) throw new Error(`is larger than ${MOST_MEGABYTES} MB`);
  if (file.size === 0) throw new Error("is empty");
  const isBare = await statesNoLength(file).catch(() => Promise.reject(new Error("could not be read")));
  const probed = isBare ? NaN : await probeSeconds(file);
  checkLength(probed);
  const stated = (await wavSeconds(file)) || probed;
  for (let bytes = 2e6; isBare && 2 * bytes < file.size; bytes *= 2) {
    checkLength((await decoded(file.slice(0, bytes)))?.duration ?? 0);
  }
  const audio = await decoded(file);
  if (!audio) throw new Error("is not audio that this browser can decode");
  checkLength(audio.duration);
  if (audio.numberOfChannels > 2) throw new Error(`has ${audio.numberOfChannels} channels, and the limit is 2`);
  const channels = Array.from({ length: audio.numberOfChannels }, (_, channel) => audio.getChannelData(channel));
  const warning = `seems damaged: only ${audio.duration.toFixed(1)} s of its ${stated.toFixed(1)} s could be decoded`;
  return { channels, warning: audio.duration < stated - PADDING_SECONDS ? warning : "" };
}
