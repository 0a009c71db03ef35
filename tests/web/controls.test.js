// The controls do what they show.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { launch, position, reads, setControls, silent, until, withPage } from "./page.js";

/** @typedef {import("./page.js").Page} Page */

const browser = await launch();
after(() => browser.close());

/** @type {(page: Page) => Promise<unknown>} */
const allControls = (page) =>
  page.evaluate(() => [...document.querySelectorAll("input, select")].map(({ id, value, checked }) => [id, value, checked]));

test("after Back, the controls show what is heard", () =>
  withPage(browser, async (page) => {
    const defaults = await allControls(page);
    await setControls(page, { width: 0.2, bass: 1, law: 3, mono: 1, loop: 0, headphones: 1, position: 0.5 });
    await page.selectOption("#sources", "Mono instrument");
    await page.goto("about:blank");
    await page.goBack();
    await page.waitForSelector("#scope[aria-label]");
    await page.waitForTimeout(300);
    assert.ok(!(await page.textContent("#code"))?.includes("get<"));
    assert.deepEqual(await allControls(page), defaults);
  }));

test("a slider changes no other control, and is dim until the one that it names turns it on", () =>
  withPage(browser, async (page) => {
    const plain = await page.textContent("#code");
    const sliders = {
      center_low: ["Center or Rest", { rest: 0.5 }],
      haas_delay: ["Haas", { haas: 0.2 }],
      bass_cutoff: ["Bass mono", { bass: 1 }],
      depth: ["“Any depth”", { law: 11 }],
      crossfeed_cutoff: ["Crossfeed", { crossfeed: 1 }],
      crossfeed_feed: ["Crossfeed", { crossfeed: 1 }],
    };
    for (const [name, [label, turnOn]] of Object.entries(sliders)) {
      const opacity = () => page.locator(`#${name}`).evaluate((slider) => Number(getComputedStyle(slider).opacity));
      const others = async () => (await allControls(page)).filter(([id]) => id !== name);
      const before = await others();
      await page.locator(`#${name}`).press("ArrowRight");
      assert.deepEqual(await others(), before);
      assert.equal(await page.textContent("#code"), plain);
      assert.ok((await page.textContent(`#${name}-help`)).endsWith(`${label} turns it on.`));
      assert.ok((await opacity()) < 1, name);
      await setControls(page, turnOn);
      assert.equal(await opacity(), 1);
      while ((await page.locator(".reset:not(.idle)").count()) > 0) await page.locator(".reset:not(.idle)").first().click();
      assert.ok((await opacity()) < 1, name);
    }
  }));

test("the copied C++ holds only what differs from the library's defaults", () =>
  withPage(browser, async (page) => {
    await setControls(page, { center: 0.5, phase: 0.5, haas: 0.2, bass: 1, law: 3, crossfeed: 1, crossfeed_feed: 6 });
    assert.deepEqual((await page.textContent("#code")).match(/(?<=\(\)\.)set_.*(?=;)/g), [
      "set_center_gain(0.5F)",
      "set_rest_gain(1)",
      "set_wet_gain(0.2F)",
      "set_stereo_mode(sf::StereoMode::per_channel)",
      "set_feed_db(6)",
      "set_keep_mid(true)",
    ]);
  }));

function delayReports() {
  const { set } = Object.getOwnPropertyDescriptor(MessagePort.prototype, "onmessage");
  Object.defineProperty(MessagePort.prototype, "onmessage", {
    set(handler) {
      set.call(this, (/** @type {MessageEvent} */ event) => setTimeout(handler, 150, event));
    },
  });
}

test("the position survives a right-click, keeps every step, and never jumps back", () =>
  withPage(browser, async (page) => {
    await page.click("#play");
    await page.dispatchEvent("#position", "pointerdown", { button: 2 });
    await until(page, async () => (await position(page)) > 0.05);
    await page.click("#play");
    await silent(page);
    await page.fill("#position", "0.25");
    for (let step = 1; step <= 20; ++step) {
      await page.locator("#position").press("ArrowRight", { delay: 25 });
      assert.ok(Math.abs((await position(page)) - 0.25 - step / 100) < 1e-3);
    }
  }, { before: delayReports }));

test("a voice stays under the pointer, takes the focus, and says its side", () =>
  withPage(browser, async (page) => {
    const voice = page.locator(".voice").first();
    assert.equal(await voice.getAttribute("aria-label"), "Melody: 1.50 m left, 2.00 m ahead");
    assert.equal(await page.locator(".voice").nth(1).getAttribute("aria-label"), "Bass: 0.50 m right, 2.00 m behind");
    await voice.scrollIntoViewIfNeeded();
    const { x, y, height } = await voice.boundingBox();
    await page.mouse.move(x + 6, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + 16, y + height / 2 + 5);
    await page.mouse.up();
    const moved = await voice.boundingBox();
    assert.ok(Math.abs(moved.x - x - 10) < 1 && Math.abs(moved.y - y - 5) < 1);

    // A scripted press moves no focus by itself, as a real one in Safari does not.
    await page.locator(".voice").last().dispatchEvent("mousedown");
    assert.equal(await page.evaluate(() => document.activeElement?.textContent), "Hi-hat");
  }));

test("voices can be muted and soloed", () =>
  withPage(browser, async (page) => {
    await page.click("#scene");
    await reads(page, "levels", (x) => x > -45);
    for (const mute of await page.getByRole("button", { name: /^Mute / }).all()) await mute.click();
    await silent(page);
    await page.getByRole("button", { name: "Solo Melody" }).click();
    await reads(page, "needle", (x) => x === 1);
    assert.deepEqual(await page.locator(".voice:not(.unheard)").allTextContents(), ["Melody"]);
    await page.getByRole("button", { name: "Solo Melody", pressed: true }).click();
    await silent(page);
    await page.getByText("settings leave the scene alone").waitFor();
    assert.match(`${await page.textContent("#bass-help")}`, /Inverted bass is removed/);
  }));

test("an iPhone can pick a file, and plays with its silent switch on", () =>
  withPage(browser, async (page) => {
    assert.match(`${await page.getAttribute("#file", "accept")}`, /\.wav,.*\.mp3,.*\.m4a/);
    await page.click("#play");
    assert.equal(await page.evaluate("navigator.audioSession.type"), "playback");
  }, { before: () => Object.defineProperty(navigator, "audioSession", { value: { type: "auto" } }) }));
