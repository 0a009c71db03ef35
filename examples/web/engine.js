// The types of engine.cpp's exports, and what both threads need of them.

/**
 * @typedef {object} Engine
 * @property {WebAssembly.Memory} memory
 * @property {() => void} _initialize
 * @property {() => number} setting_count
 * @property {(index: number) => number} setting_name
 * @property {(index: number) => number} setting_range
 * @property {(index: number) => number} setting_start
 * @property {(index: number, value: number) => void} set
 * @property {(sampleRate: number) => number} prepare
 * @property {(voice: number, frames: number) => number} start_voice
 * @property {(voice: number, right: number, ahead: number, heard: boolean) => void} place_voice
 * @property {() => number} block
 * @property {() => void} process
 * @property {() => number} readings
 * @property {() => number} read_levels
 * @property {() => number} read_bands
 * @property {() => number} read_map
 * @property {() => number} read_points
 */

/** @typedef {{index: number, low: number, high: number, libraryDefault: number, initial: number}} Range The page starts at `initial`. */
/** @typedef {Record<string, number>} Values The value of each setting, by its name. */

/**
 * Where a voice of the scene is, in meters, and whether it is neither muted nor left out of a solo.
 * @typedef {{voice: number, right: number, ahead: number, heard: boolean}} Placement
 */

/**
 * What the page tells the worklet. A source has one or two channels. `jump` counts the changes of position.
 * @typedef {{set: string, value: number} | {source: Float32Array[], jump: number} | {seek: number, jump: number}
 *   | {playing: boolean} | {loop: boolean} | Placement & {samples?: Float32Array}} Command
 */

/**
 * engine.cpp says what each of these holds.
 * @typedef {{levels: Float32Array, bands: Float32Array, map: Float32Array, points: Float32Array}} Readings
 */

/**
 * What the worklet tells the page. The share is how much of the source has been played, as of that `jump`.
 * @typedef {{readings: Readings, share: number, jump: number, ended: boolean}} Report
 */

/**
 * @param {WebAssembly.Instance} instance
 * @returns {Engine}
 */
export function startEngine(instance) {
  const engine = /** @type {Engine} */ (/** @type {unknown} */ (instance.exports));
  engine._initialize();
  return engine;
}

/**
 * A view into the engine's memory. It is valid until the engine next allocates.
 * @param {Engine} engine
 * @param {number} address
 * @param {number} count
 */
export function floatsAt(engine, address, count) {
  return new Float32Array(engine.memory.buffer, address, count);
}

/**
 * @param {Engine} engine
 * @returns {Readings}
 */
export function readingsOf(engine) {
  const taken = (/** @type {number} */ count) => floatsAt(engine, engine.readings(), count).slice();
  return {
    levels: taken(engine.read_levels()),
    bands: taken(engine.read_bands()),
    map: taken(engine.read_map()),
    points: taken(engine.read_points()),
  };
}

/**
 * Each setting's range, from the library's own constants.
 * @param {Engine} engine
 * @returns {Record<string, Range>}
 */
export function rangesOf(engine) {
  return Object.fromEntries(
    Array.from({ length: engine.setting_count() }, (_, index) => {
      const text = new Uint8Array(engine.memory.buffer, engine.setting_name(index));
      const name = String.fromCharCode(...text.subarray(0, text.indexOf(0))); // a worklet has no TextDecoder
      const numbers = [...floatsAt(engine, engine.setting_range(index), 3), engine.setting_start(index)];
      const [low, high, libraryDefault, initial] = numbers.map((x) => +x.toPrecision(6));
      return [name, { index, low, high, libraryDefault, initial }];
    }),
  );
}
