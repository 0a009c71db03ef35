// Reads the user's audio file, without sending it anywhere.

import { SAMPLE_RATE } from "./demos.js";

const MOST_MEGABYTES = 120;
const MOST_MINUTES = 10;

/**
 * The length that a file's header states, or NaN. It refuses a long file before that fills the memory.
 * @param {File} file
 * @returns {Promise<number>}
 */
function statedSeconds(file) {
  const probe = Object.assign(new Audio(), { preload: "metadata", src: URL.createObjectURL(file) });
  return new Promise((resolve) => {
    probe.onloadedmetadata = probe.onerror = () => {
      resolve(Number.isFinite(probe.duration) ? probe.duration : NaN);
      URL.revokeObjectURL(probe.src);
    };
  });
}

/** @param {number} seconds */
function checkLength(seconds) {
  if (seconds > 60 * MOST_MINUTES) throw new Error(`is longer than ${MOST_MINUTES} minutes`);
}

/**
 * Returns its one or two channels at the page's sample rate. An error's message is a clause about the file.
 * @param {File} file
 */
export async function decode(file) {
  if (file.size > MOST_MEGABYTES * 1e6) throw new Error(`is larger than ${MOST_MEGABYTES} MB`);
  if (file.size === 0) throw new Error("is empty");
  checkLength(await statedSeconds(file));
  const audio = await file
    .arrayBuffer()
    .then((bytes) => new OfflineAudioContext(1, 1, SAMPLE_RATE).decodeAudioData(bytes))
    .catch(() => {
      throw new Error("is not audio that this browser can decode");
    });
  checkLength(audio.duration);
  if (audio.numberOfChannels > 2) throw new Error(`has ${audio.numberOfChannels} channels, and the limit is 2`);
  return Array.from({ length: audio.numberOfChannels }, (_, channel) => audio.getChannelData(channel));
}
