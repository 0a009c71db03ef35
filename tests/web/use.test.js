// The page as a user goes through it, in real time.

import assert from "node:assert/strict";
import { statSync, truncateSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";

import { drop, launch, noise, openFile, pictures, position, RATE, reads, setControls, silent, until, wav, withPage, WORK } from "./page.js";

/** @typedef {import("./page.js").Page} Page */

const browser = await launch();
after(() => browser.close());

test("the file is under 450 kB", () => assert.ok(statSync(`${WORK}/stereofield.html`).size < 450_000));

test("it starts silent, the displays follow each demo, and they go to rest", () =>
  withPage(browser, async (page) => {
    const atRest = await pictures(page);
    assert.equal(await page.inputValue("#volume"), "-12");
    await silent(page);
    await page.getByRole("button", { name: "Play", exact: true }).click();
    await reads(page, "needle", (x) => x > 0.2);
    await page.waitForTimeout(300);
    assert.ok((await pictures(page)).every((picture, n) => picture !== atRest[n]));

    await page.getByLabel("Source").last().selectOption("Mono instrument");
    await reads(page, "needle", (x) => x === 1);
    await setControls(page, { haas: 1 });
    await reads(page, "losses", (x) => x > 2);
    await page.getByRole("button", { name: "Reset Haas", exact: true }).click();
    await reads(page, "losses", (x) => x === 0);
    await page.selectOption("#sources", "Mix with an inverted bass");
    await reads(page, "losses", (x) => x > 12);

    await page.getByRole("button", { name: "Pause", exact: true }).click();
    await silent(page);
    const paused = await position(page);
    await page.waitForTimeout(2200);
    assert.deepEqual(await pictures(page), atRest);
    assert.equal(await position(page), paused);
  }));

test("each control has a name, help, a reset and the library's range, and the keyboard reaches it", () =>
  withPage(browser, async (page) => {
    const plain = await page.textContent("#code");
    assert.deepEqual([await page.getAttribute("#haas_delay", "min"), await page.getAttribute("#bass_cutoff", "max")], ["0.1", "500"]);
    const rows = await page.locator(".control").all();
    assert.equal(rows.length, 20);
    for (const row of rows) {
      const input = row.getByLabel(`${await row.locator("label").textContent()}`, { exact: true });
      const shown = async () => `${await row.locator(".value").textContent()}${await input.inputValue()}`;
      const before = await shown();
      const type = await input.getAttribute("type");
      await row.getByRole("button").focus();
      await page.keyboard.press("Tab");
      await page.keyboard.press(type === "checkbox" ? "Space" : before.endsWith("%1") ? "ArrowLeft" : "End");
      assert.notEqual(await shown(), before);
      assert.match(`${await row.locator(".value").textContent()}`, type ? /(%|Hz|ms|dB|°|right|on)$/ : /^$/);
      assert.ok(`${await row.locator(".help").textContent()}`.endsWith("."));
      await row.getByRole("button").press("Enter");
      assert.equal(await shown(), before);
      for (const reset of await page.locator(".reset:not(.idle)").all()) await reset.click();
    }
    assert.equal(await page.textContent("#code"), plain);
  }));

test("a mono file at another rate plays, seeks, loops and ends, and its name stays text", () =>
  withPage(browser, async (page) => {
    const name = "<img src=x onerror=alert(1)>.wav";
    await openFile(page, wav(noise(2 * 22050), { channels: 1, rate: 22050, name }));
    assert.equal(await page.textContent("#time"), "0:00 / 0:02");
    assert.equal(await page.locator("img").count(), 0);
    await page.fill("#position", "0.8");
    await page.click("#play");
    await reads(page, "needle", (x) => x === 1);
    await until(page, async () => (await position(page)) < 0.5);
    assert.equal(await page.textContent("#play"), "Pause");
    await page.getByLabel("Loop").uncheck();
    await page.getByRole("button", { name: "Play", exact: true }).waitFor();
    await silent(page);
    assert.equal(await position(page), 0);
    await page.click("#play");
    await reads(page, "levels", (x) => x > -30);
  }));

test("a dropped file plays, clipping is shown, and mono cancels what is inverted", () =>
  withPage(browser, async (page) => {
    const file = wav(noise(2 * RATE).map((sample, i, all) => (i % 2 ? -1.9 * all[i - 1] : 1.9 * sample)));
    await drop(page, { ...file, name: "dropped.wav" });
    await page.locator("option:checked", { hasText: "dropped.wav" }).waitFor({ state: "attached" });
    await setControls(page, { width: 2 });
    await page.click("#play");
    await reads(page, "needle", (x) => x === -1);
    assert.equal(await page.textContent("#clip"), "");
    await setControls(page, { volume: 0 });
    await page.getByText("Clipping").waitFor();
    await page.getByLabel("Listen in mono").check();
    await page.getByText("Clipping").waitFor({ state: "detached" });
  }));

test("a file that is bad or past a limit gets a message, and what was playing goes on", () =>
  withPage(browser, async (page) => {
    await page.click("#play");
    writeFileSync(`${WORK}/huge.wav`, "");
    truncateSync(`${WORK}/huge.wav`, 121e6);
    /** @type {[Parameters<Page["setInputFiles"]>[1], string][]} */
    const files = [
      [{ name: "<b>notes</b>.wav", mimeType: "audio/wav", buffer: Buffer.from("not audio") }, "“<b>notes</b>.wav” is not audio"],
      [{ name: "empty.wav", mimeType: "audio/wav", buffer: Buffer.alloc(0) }, "“empty.wav” is empty"],
      [wav(noise(6000), { channels: 6 }), "has 6 channels"],
      [wav(new Float32Array(601 * 4000), { channels: 1, rate: 4000 }), "longer than 10 minutes"],
      [`${WORK}/huge.wav`, "larger than 120 MB"],
    ];
    for (const [file, words] of files) {
      await page.setInputFiles("#file", file);
      await page.getByRole("alert").getByText(words).waitFor();
      const before = await position(page);
      await until(page, async () => (await position(page)) !== before);
      await reads(page, "levels", (x) => x > -40);
      assert.equal(await page.inputValue("#sources"), "Wide mix");
    }
  }));

test("the scene's voices move by mouse and by keyboard, and headphones reach the far ear", () =>
  withPage(browser, async (page) => {
    await page.click("#play");
    await page.getByRole("button", { name: "Play the scene" }).click();
    assert.equal(await page.textContent("#play"), "Play");
    const room = /** @type {{x: number, y: number, width: number, height: number}} */ (await page.locator("#room").boundingBox());
    for (const voice of await page.locator(".voice").all()) {
      await voice.hover();
      await page.mouse.down();
      await page.mouse.move(room.x + room.width + 50, (await page.locator("#room").boundingBox() ?? room).y + room.height / 2);
      await page.mouse.up();
      assert.match(`${await voice.getAttribute("aria-label")}`, /3\.50 m right, 0\.0\d m (ahead|behind)/);
    }
    await reads(page, "levels", (x) => x < -60);
    await page.getByLabel("Headphones, not").check();
    await reads(page, "levels", (x) => x > -45);
    await page.locator(".voice").first().press("ArrowUp");
    assert.match(`${await page.locator(".voice").first().getAttribute("aria-label")}`, /0\.2\d m ahead/);
    await page.getByRole("button", { name: "Pause the scene" }).click();
    await silent(page);
  }));

test("a browser without AudioWorklet or WebAssembly SIMD is told so", async () => {
  /** @type {[() => void, string][]} */
  const browsers = [
    [() => Reflect.deleteProperty(window, "AudioWorkletNode"), "lacks AudioWorklet,"],
    [() => (WebAssembly.validate = () => false), "lacks WebAssembly SIMD,"],
  ];
  for (const [before, words] of browsers) {
    await withPage(browser, async (page) => assert.ok((await page.textContent("#message"))?.includes(words)), { before });
  }
});
