// Draws the meters' readings.

import { find } from "./dom.js";

/** @typedef {import("./engine.js").Readings} Readings */
/** @typedef {(pen: CanvasRenderingContext2D, width: number, height: number) => void} Drawing */

const SILENCE_DB = -60;
const [GRID, TEXT, GOOD, DOUBTFUL, BAD] = ["#2c3542", "#9aa8b8", "#4fd1c5", "#f2b84b", "#ff6b6b"];

/** @type {(value: number, low: number, high: number) => number} */
const shareOf = (value, low, high) => Math.min(Math.max((value - low) / (high - low), 0), 1);

/**
 * The summary is for a screen reader.
 * @param {string} id
 * @param {string} summary
 * @param {Drawing} drawing
 */
function paint(id, summary, drawing) {
  const canvas = find(`#${id}`, HTMLCanvasElement);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const { clientWidth: width, clientHeight: height } = canvas;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio, ariaLabel: summary });
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: "11px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
  drawing(pen, width, height);
}

/** @type {(pen: CanvasRenderingContext2D, color: string, ...box: [number, number, number, number]) => void} */
function bar(pen, color, ...box) {
  pen.fillStyle = color;
  pen.fillRect(...box);
}

/** @type {(pen: CanvasRenderingContext2D, text: string, x: number, y: number) => void} */
function label(pen, text, x, y) {
  pen.fillStyle = TEXT;
  pen.fillText(text, x, y);
}

/** @type {(points: Float32Array, peakDb: number) => Drawing} */
const scope = (points, peakDb) => (pen, width, height) => {
  const radius = Math.min(width, height) / 2 - 4;
  pen.translate(width / 2, height / 2);
  pen.strokeStyle = GRID;
  pen.stroke(new Path2D(`M${-radius} 0L0 ${-radius}L${radius} 0L0 ${radius}ZM0 ${-radius}V${radius}M${-radius} 0H${radius}`));
  label(pen, "L", -0.62 * radius, -0.62 * radius);
  label(pen, "R", 0.62 * radius, -0.62 * radius);
  const zoom = (radius / Math.SQRT2) * 10 ** (-Math.max(peakDb, -24) / 20);
  pen.globalAlpha = 0.5;
  for (let i = 0; i < points.length; i += 2) {
    bar(pen, GOOD, zoom * points[i] - 0.75, -zoom * points[i + 1] - 0.75, 1.5, 1.5);
  }
};

/** @type {(levels: Float32Array) => Drawing} */
const levelBars = (levels) => (pen, width, height) => {
  const [left, length, row] = [34, width - 46, (height - 16) / 4];
  ["left", "right", "mid", "side"].forEach((name, n) => {
    const [rms, peak] = [0, 1].map((k) => length * shareOf(levels[2 * n + k], SILENCE_DB, 0));
    label(pen, name, 14, (n + 0.5) * row);
    bar(pen, GRID, left, (n + 0.2) * row, length, 0.6 * row);
    bar(pen, GOOD, left, (n + 0.2) * row, rms, 0.6 * row);
    if (peak > 0) bar(pen, levels[2 * n + 1] > 0 ? BAD : "#fff", left + peak - 2, (n + 0.2) * row, 2, 0.6 * row);
  });
  for (const db of [-60, -40, -20, 0]) label(pen, `${db}`, left + length * shareOf(db, SILENCE_DB, 0), height - 6);
};

/** @type {(correlation: number) => Drawing} */
const needle = (correlation) => (pen, width) => {
  const at = (/** @type {number} */ value) => 12 + (width - 24) * shareOf(value, -1, 1);
  bar(pen, GRID, at(-1), 4, at(1) - at(-1), 14);
  bar(pen, correlation < 0 ? BAD : GOOD, at(0), 4, at(correlation) - at(0), 14);
  bar(pen, TEXT, at(0) - 0.5, 1, 1, 20);
  for (const value of [-1, 0, 1]) label(pen, `${value}`, at(value), 30);
};

/** @type {(losses: {hz: number, db: number | null}[]) => Drawing} A band that is too quiet to judge has no dB. */
const lossBars = (losses) => (pen, width, height) => {
  const [left, floor] = [20, height - 16];
  const column = (width - left) / losses.length;
  const at = (/** @type {number} */ db) => floor - (floor - 6) * shareOf(db, 0, 12);
  for (const db of [0, 3, 6, 12]) {
    bar(pen, GRID, left, at(db), width, 1);
    label(pen, `${db}`, 8, at(db));
  }
  losses.forEach(({ hz, db }, n) => {
    if (db === null) {
      label(pen, "×", left + (n + 0.5) * column, floor - 5);
    } else {
      const top = Math.min(at(db), floor - 2);
      bar(pen, db > 6 ? BAD : db > 3.5 ? DOUBTFUL : GOOD, left + (n + 0.15) * column, top, 0.7 * column, floor - top);
    }
    if (n % 2 === 0) label(pen, hz < 1000 ? `${Math.round(hz)}` : `${hz / 1000}k`, left + (n + 0.5) * column, height - 6);
  });
};

/** @type {(map: Float32Array) => Drawing} */
const positions = (map) => (pen, width, height) => {
  const [left, floor, columns, cells] = [26, height - 16, map[0], map.subarray(1)];
  const [across, up] = [(width - left) / columns, (floor * columns) / cells.length];
  ["Ø", "L", "C", "R", "Ø"].forEach((name, n) => {
    const x = left + ((width - left - 1) * n) / 4;
    bar(pen, GRID, x, 0, 1, floor);
    label(pen, name, Math.min(x, width - 5), height - 6);
  });
  ["20", "200", "2k", "20k"].forEach((name, n) => label(pen, name, 11, floor - 5 - ((floor - 10) * n) / 3));
  cells.forEach((db, cell) => {
    const [column, band] = [cell % columns, Math.floor(cell / columns)];
    pen.globalAlpha = shareOf(db, SILENCE_DB - 5, -30);
    const color = Math.abs(column / columns - 0.5) > 0.27 ? BAD : GOOD; // beyond the loudspeakers
    if (pen.globalAlpha > 0) bar(pen, color, left + (column - 0.75) * across, floor - (band + 1) * up, 1.5 * across, up);
  });
};

/**
 * A band is judged by its level before any widening or narrowing, so that one which that removes shows its loss.
 * @param {Float32Array} bands
 */
function lossesOf(bands) {
  const rows = Array.from({ length: bands.length / 3 }, (_, n) => bands.subarray(3 * n, 3 * n + 3));
  const faintest = Math.max(SILENCE_DB, ...rows.map(([, level]) => level - 35));
  return rows.map(([hz, level, loss]) => ({ hz, db: level > faintest ? Math.max(loss, 0) : null }));
}

/** @param {ReturnType<typeof lossesOf>} losses */
function describe(losses) {
  const judged = losses.flatMap(({ db }) => db ?? []);
  if (judged.length === 0) return "Mono loss: silent";
  const each = losses.map(({ hz, db }) => `${Math.round(hz)} Hz ${db?.toFixed(1) ?? "too quiet"}`);
  return `Mono loss: up to ${Math.max(...judged).toFixed(1)} dB. ${each.join(", ")}`;
}

/** @param {Readings} readings */
function draw({ levels, bands, map, points }) {
  // In silence a meter holds its last ratio for a while, so those are blanked by level.
  const sounding = Math.max(levels[0], levels[2]) > SILENCE_DB;
  const correlation = sounding ? levels[8] : 0;
  const losses = lossesOf(bands);
  const say = (/** @type {string} */ name, /** @type {string} */ text) => `${name}: ${sounding ? text : "silent"}`;

  const peakDb = Math.max(levels[1], levels[3]);
  paint("scope", say("Goniometer", "playing"), scope(sounding ? points : new Float32Array(), peakDb));
  paint("levels", say("Levels", `left ${levels[0].toFixed()} dB, right ${levels[2].toFixed()} dB`), levelBars(levels));
  paint("needle", say("Correlation", correlation.toFixed(2)), needle(correlation));
  paint("losses", describe(losses), lossBars(losses));
  paint("map", say("Positions", "playing"), positions(sounding ? map : map.map((x, n) => (n === 0 ? x : -200))));
}

/** @type {(readings: Readings) => boolean} */
const isAtRest = ({ levels, bands }) =>
  levels.subarray(0, 8).every((db) => db <= SILENCE_DB) && lossesOf(bands).every(({ db }) => db === null);

/**
 * Returns what to call with new readings. The latest are drawn in the next animation frame, unless all is at rest.
 * @param {Readings} latest
 */
export function buildDisplays(latest) {
  let request = 0;
  const redraw = () => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(() => draw(latest));
  };
  addEventListener("resize", redraw);
  redraw();
  return (/** @type {Readings} */ readings) => {
    if (!isAtRest(latest) || !isAtRest(readings)) redraw();
    latest = readings;
  };
}
