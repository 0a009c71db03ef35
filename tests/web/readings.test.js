// What the displays say, and when they are drawn.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { launch, noise, openFile, pictures, RATE, reads, setControls, silent, until, wav, withPage } from "./page.js";

/** @typedef {import("./page.js").Page} Page */

const browser = await launch();
after(() => browser.close());

/** @type {(page: Page) => Promise<number[]>} Each band's loss, or NaN where it is too quiet. */
const losses = async (page) =>
  [...`${await page.getAttribute("#losses", "aria-label")}`.matchAll(/Hz ([^,]+)/g)].map((match) => Number(match[1]));

/** @type {(page: Page, passes: (bands: number[]) => boolean) => Promise<void>} */
const lossesAre = (page, passes) => until(page, async () => losses(page).then((bands) => bands.length > 0 && passes(bands)));

test("the loss bars show what widening and an inverted channel lose in mono", () =>
  withPage(browser, async (page) => {
    await page.selectOption("#sources", "Mono instrument");
    await setControls(page, { mono_safe: 1, phase: 1 });
    await page.click("#play");
    await reads(page, "needle", (x) => x < 0.8);
    for (let look = 0; look < 10; ++look, await page.waitForTimeout(60)) {
      assert.ok((await losses(page)).every((db) => !(db > 0.1)));
    }
    await lossesAre(page, (bands) => Number.isNaN(bands[0]) && bands.includes(0));

    // Three quarters and a late quarter lose 2.04 dB on average, and 6 dB at the notch of 1 kHz.
    await openFile(page, wav(noise(2 * RATE), { channels: 1 }));
    await setControls(page, { mono_safe: 0, phase: 0, haas: 0.5 });
    await lossesAre(page, (bands) => Math.abs(bands[8] - 2.04) < 0.15);
    await setControls(page, { haas_delay: 0.5 });
    await lossesAre(page, (bands) => bands[2] < 0.5 && bands[5] > 4 && bands[6] < 2);

    await setControls(page, { haas: 0 });
    await openFile(page, wav(noise(2 * RATE).map((sample, i, all) => (i % 2 ? -all[i - 1] : sample)), { name: "inverted.wav" }));
    await lossesAre(page, (bands) => bands[5] > 30);
    await setControls(page, { width: 0 });
    await silent(page);
    await lossesAre(page, (bands) => bands[5] > 30);
  }));

test("the loss bars do not count a gain as a loss", () =>
  withPage(browser, async (page) => {
    await openFile(page, wav(noise(2 * RATE), { channels: 1 }));
    await page.click("#play");
    for (const quieter of [{ law: 2 }, { law: 11, depth: -6 }, { center: 0.5 }, { mix: 0.5 }]) {
      await setControls(page, { haas: 1 });
      await lossesAre(page, (bands) => bands[8] > 1);
      await setControls(page, { ...quieter, haas: 0 });
      await lossesAre(page, (bands) => bands.slice(3).every((db) => db === 0));
    }
    await setControls(page, { law: 0, mix: 1, center: 2, haas: 1 });
    await lossesAre(page, (bands) => Math.abs(bands[8] - 3) < 0.15);
  }));

test("a band that loses nothing looks different from one that is too quiet", () =>
  withPage(browser, async (page) => {
    const quiet = (await pictures(page))[3];
    await openFile(page, wav(noise(2 * RATE), { channels: 1 }));
    await page.click("#play");
    await lossesAre(page, (bands) => bands.slice(2).every((db) => db === 0));
    assert.notEqual((await pictures(page))[3], quiet);
  }));

function countStrokes() {
  const counts = { inFrames: 0, outside: 0 };
  let inFrame = false;
  const request = requestAnimationFrame;
  window.requestAnimationFrame = (callback) =>
    request((time) => {
      inFrame = true;
      callback(time);
      inFrame = false;
    });
  const { fillRect } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillRect = function (...box) {
    ++counts[inFrame ? "inFrames" : "outside"];
    fillRect.apply(this, box);
  };
  Object.assign(window, { counts });
}

test("it draws only in animation frames, and not at rest", () =>
  withPage(browser, async (page) => {
    const isStill = async () => {
      const before = await page.evaluate("counts.inFrames");
      await page.waitForTimeout(500);
      return (await page.evaluate("counts.inFrames")) === before;
    };
    await page.click("#play");
    await reads(page, "levels", (x) => x > -40);
    assert.ok(!(await isStill()));
    await page.click("#play");
    await until(page, isStill);
    await page.setViewportSize({ width: 1200, height: 700 });
    await page.waitForFunction(() => document.querySelector("canvas").width === document.querySelector("canvas").clientWidth);
    assert.equal(await page.evaluate("counts.outside"), 0);
  }, { before: countStrokes }));

function keepContext() {
  window.AudioContext = class extends AudioContext {
    constructor(/** @type {AudioContextOptions} */ options) {
      super(options);
      Object.assign(window, { context: this });
    }
  };
}

test("with every stage on and a quarter of the processor, it plays without dropouts", () =>
  withPage(browser, async (page) => {
    await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 4 });
    await setControls(page, { center: 0.5, phase: 1, mono_safe: 1, haas: 0.5, width: 1.5, bass: 1, rotation: 9, pan: 0.1, crossfeed: 1 });
    await page.click("#play");
    await reads(page, "levels", (x) => x > -40);
    // Other programs can starve any page for a moment, so one clean stretch is enough.
    await until(page, async () => {
      const stats = () => page.evaluate("({ time: context.currentTime, dropouts: context.playbackStats.underrunEvents })");
      const before = await stats();
      await page.waitForTimeout(3000);
      const now = await stats();
      return now.time - before.time > 2.9 && Number.isInteger(now.dropouts) && now.dropouts === before.dropouts;
    });
  }, { before: keepContext }));
