// The audio thread. It only moves samples and messages; engine.cpp does the rest.

import { floatsAt, rangesOf, readingsOf, startEngine } from "./engine.js";

const BLOCK_FRAMES = 128;
const BLOCKS_PER_READING = 12;
const FADE_SECONDS = 0.025; // a little more than the engine's glide

class Playground extends AudioWorkletProcessor {
  /** @type {Float32Array[]} */
  source = [new Float32Array(0)];
  position = 0;
  playing = false;
  loops = true;
  ended = false;
  /** @type {{source: Float32Array[], position: number} | null} Where to go once the sound has faded out. */
  jump = null;
  latestJump = 0;
  audibleFrames = 0; // until a fade-out is over
  blocks = 0;

  /** @param {{processorOptions: {wasm: BufferSource}}} options */
  constructor(options) {
    super();
    this.engine = startEngine(new WebAssembly.Instance(new WebAssembly.Module(options.processorOptions.wasm)));
    this.ranges = rangesOf(this.engine);
    this.engine.prepare(sampleRate);
    this.port.onmessage = (event) => this.obey(event.data);
  }

  /** @param {import("./engine.js").Command} command */
  obey(command) {
    if ("jump" in command) this.latestJump = command.jump;
    if ("set" in command) {
      this.engine.set(this.ranges[command.set].index, command.value);
    } else if ("source" in command) {
      this.jump = { source: command.source, position: 0 };
    } else if ("seek" in command) {
      const source = this.jump?.source ?? this.source;
      this.jump = { source, position: Math.floor(command.seek * source[0].length) };
    } else if ("playing" in command) {
      this.playing = command.playing;
    } else if ("loop" in command) {
      this.loops = command.loop;
    } else {
      const { voice, right, ahead, heard, samples } = command;
      this.engine.place_voice(voice, right, ahead, heard);
      if (samples) {
        floatsAt(this.engine, this.engine.start_voice(voice, samples.length), samples.length).set(samples);
      }
    }
  }

  /** @param {Float32Array} block */
  playInto(block) {
    if (this.jump && this.audibleFrames <= 0) {
      ({ source: this.source, position: this.position } = this.jump);
      this.jump = null;
    }
    const open = this.playing && !this.jump;
    this.engine.set(this.ranges.source.index, open ? 1 : 0);
    this.audibleFrames = open ? FADE_SECONDS * sampleRate : Math.max(this.audibleFrames - BLOCK_FRAMES, 0);

    const [left, right = left] = this.source;
    block.fill(0);
    for (let i = 0; i < BLOCK_FRAMES && this.audibleFrames > 0; ++i, ++this.position) {
      if (this.position >= left.length) {
        if (!this.loops) {
          this.ended ||= open;
          this.playing &&= !open;
          this.jump ??= { source: this.source, position: 0 };
          break;
        }
        this.position = 0;
      }
      block[i] = left[this.position] ?? 0;
      block[BLOCK_FRAMES + i] = right[this.position] ?? 0;
    }
  }

  report() {
    const { source, position } = this.jump ?? this;
    const share = position / (source[0].length || 1);
    /** @type {import("./engine.js").Report} */
    const report = { readings: readingsOf(this.engine), share, jump: this.latestJump, ended: this.ended };
    this.ended = false;
    this.port.postMessage(report);
  }

  /**
   * @param {Float32Array[][]} _inputs
   * @param {Float32Array[][]} outputs
   */
  process(_inputs, [[left, right]]) {
    const block = floatsAt(this.engine, this.engine.block(), 2 * BLOCK_FRAMES);
    this.playInto(block);
    this.engine.process();
    left.set(block.subarray(0, BLOCK_FRAMES));
    right.set(block.subarray(BLOCK_FRAMES));
    if (++this.blocks % BLOCKS_PER_READING === 0) {
      this.report();
    }
    return true;
  }
}

registerProcessor("playground", Playground);
