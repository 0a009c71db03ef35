// The strip's stages, in the engine's order: what the page says of each, and its C++.

/** @typedef {import("./engine.js").Values} Values */

/**
 * A slider has a step, a list has choices, and any other control is a switch.
 * @typedef {object} Control
 * @property {string} name Of the engine's setting.
 * @property {string} label
 * @property {string} help
 * @property {number} [step]
 * @property {(value: number) => string} [show] The value with its unit.
 * @property {string[]} [choices]
 * @property {string} [setter] The C++ call that takes a slider's value.
 * @property {string} [needs] The label of the control that turns this one's stage on.
 * @property {(values: Values) => boolean} [isHeard] For one that needs more than its stage being in use.
 */

/**
 * @typedef {object} Stage
 * @property {string} type The library's class.
 * @property {string} card The title under which the page shows it.
 * @property {Control[]} controls
 * @property {(values: Values) => boolean} inUse
 * @property {(values: Values) => string[]} [calls] More C++, beside the sliders' setters.
 */

/** @type {(value: number) => string} */
export const percent = (value) => `${Math.round(100 * value)} %`;
/** @type {(unit: string) => (value: number) => string} */
export const inUnit = (unit) => (value) => `${value}${unit}`.replace("-", "−");
/** @type {(value: number) => string} */
const side = (value) => (value === 0 ? "center" : `${percent(Math.abs(value))} ${value < 0 ? "left" : "right"}`);

/** In the order of `PanLaw`. */
const LAWS = [
  ["linear", "Linear, −6 dB"],
  ["constant_power", "Constant power, −3 dB"],
  ["constant_power_4_5db", "Constant power, −4.5 dB"],
  ["constant_power_6db", "Constant power, −6 dB"],
  ["sine_4_5db", "Sine, −4.5 dB"],
  ["sine_6db", "Sine, −6 dB"],
  ["square_root_3db", "Square root, −3 dB"],
  ["square_root_4_5db", "Square root, −4.5 dB"],
  ["balanced", "Balanced, 0 dB"],
];

/** The choice of law that follows those. */
const ANY_DEPTH = 2 + LAWS.length;

/** @type {(value: number) => string} */
const literal = (value) => (Number.isInteger(value) ? `${value}` : `${value}F`);

/** @type {(name: string, label: string, help: string, setter: string) => Control} */
const share = (name, label, help, setter) => ({ name, label, help, setter, step: 0.01, show: percent });
/** @type {(name: string, label: string, help: string, setter: string, step: number, unit: string) => Control} */
const measure = (name, label, help, setter, step, unit) => ({ name, label, help, setter, step, show: inUnit(unit) });

/** @type {Stage[]} */
export const STAGES = [
  {
    type: "CenterExtractor",
    card: "Center extraction",
    controls: [
      share("center", "Center", "What sits in the middle. 0 % is karaoke.", "set_center_gain"),
      share("rest", "Rest", "All that is not in the middle.", "set_rest_gain"),
      { ...measure("center_low", "Keep bass", "Below this, all counts as rest.", "set_low_hz", 10, " Hz"), needs: "Center or Rest" },
    ],
    inUse: ({ center, rest }) => center !== 1 || rest !== 1,
  },
  {
    type: "PhaseWidener",
    card: "Wideners",
    controls: [share("phase", "Phase", "Every note stays centered, and mono is unharmed.", "set_amount")],
    inUse: ({ phase }) => phase > 0,
  },
  {
    type: "MonoSafeWidener",
    card: "Wideners",
    controls: [share("mono_safe", "Mono-safe", "A diffuse copy that cancels in mono.", "set_amount")],
    inUse: ({ mono_safe }) => mono_safe > 0,
  },
  {
    type: "HaasWidener",
    card: "Wideners",
    controls: [
      share("haas", "Haas", "Delays the right. Mono gets a comb filter.", "set_wet_gain"),
      { ...measure("haas_delay", "Haas delay", "How late the right is.", "set_delay_ms", 0.1, " ms"), needs: "Haas" },
    ],
    inUse: ({ haas }) => haas > 0,
  },
  {
    type: "StereoWidth",
    card: "Width and bass",
    controls: [share("width", "Width", "Scales the side. Mono sound has none.", "set_width")],
    inUse: ({ width }) => width !== 1,
  },
  {
    type: "BassMono",
    card: "Width and bass",
    controls: [
      { name: "bass", label: "Bass mono", help: "Centers the low end. Inverted bass is removed, not centered." },
      { ...measure("bass_cutoff", "Bass cutoff", "Where the low end stops.", "set_cutoff_hz", 1, " Hz"), needs: "Bass mono" },
    ],
    inUse: ({ bass }) => bass > 0,
  },
  {
    type: "StereoRotator",
    card: "Place",
    controls: [measure("rotation", "Rotation", "Turns the whole image. 45° is hard right.", "set_degrees", 1, "°")],
    inUse: ({ rotation }) => rotation !== 0,
  },
  {
    type: "Panner",
    card: "Place",
    controls: [
      { ...share("pan", "Pan", "Moves the sound left or right.", "set_pan"), show: side },
      {
        name: "law",
        label: "Pan law",
        help: "How loud the center is, beside the edges.",
        choices: ["Balance, for stereo", "Web Audio, for stereo", ...LAWS.map(([, label]) => label), "Any depth"],
      },
      {
        name: "depth",
        label: "Pan depth",
        help: "The center's level.",
        step: 0.1,
        show: inUnit(" dB"),
        needs: "The law “Any depth”",
        isHeard: ({ law }) => law === ANY_DEPTH,
      },
    ],
    inUse: ({ pan, law }) => pan !== 0 || law >= 2,
    calls: ({ law, depth }) => [
      ...(law >= 1 ? [`set_stereo_mode(sf::StereoMode::${law === 1 ? "web_audio" : "per_channel"})`] : []),
      ...(law === ANY_DEPTH ? [`set_law(sf::PanDepth{${depth}})`] : []),
      ...LAWS.filter(([name], n) => law === 2 + n && name !== "constant_power").map(([name]) => `set_law(sf::PanLaw::${name})`),
    ],
  },
  {
    type: "Crossfeed",
    card: "Headphones",
    controls: [
      { name: "crossfeed", label: "Crossfeed", help: "Each ear also gets the other's bass." },
      { ...measure("crossfeed_cutoff", "Feed cutoff", "How high the sound that crosses goes.", "set_cutoff_hz", 10, " Hz"), needs: "Crossfeed" },
      { ...measure("crossfeed_feed", "Feed level", "How much fainter it is in the far ear.", "set_feed_db", 0.1, " dB"), needs: "Crossfeed" },
    ],
    inUse: ({ crossfeed }) => crossfeed > 0,
    calls: () => ["set_keep_mid(true)"],
  },
];

/**
 * A function that makes a chain of only the stages that are in use, with the settings that differ from their defaults.
 * @param {Values} values
 * @param {Record<string, import("./engine.js").Range>} ranges
 */
export function cppFor(values, ranges) {
  const stages = STAGES.filter((stage) => stage.inUse(values));
  const types = stages.map(({ type }) => `,\n            sf::${type}<float>`).join("");
  const calls = stages.flatMap(({ controls, calls }, index) =>
    [
      ...controls
        .filter(({ name, setter }) => setter && values[name] !== ranges[name].libraryDefault)
        .map(({ name, setter }) => `${setter}(${literal(values[name])})`),
      ...(calls?.(values) ?? []),
    ].map((call) => `get<${index}>().${call}`),
  );
  if (values.mix !== 1) calls.push(`set_mix(${literal(values.mix)})`);
  if (values.bypass) calls.push("set_enabled(false)");
  calls.push("set_glide_ms(20)", "prepare(sample_rate)");
  return `#include <stereofield/stereofield.hpp>

// For each block, call process(left, right, frames).
auto make_strip(double sample_rate) {
  namespace sf = stereofield;
  sf::Chain<float${types}> strip;
${calls.map((call) => `  strip.${call};\n`).join("")}  return strip;
}
`;
}
