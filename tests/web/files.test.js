// Files as users have them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import { drop, launch, noise, openFile, RATE, wav, withPage, WORK } from "./page.js";

/** @typedef {import("./page.js").Page} Page */

const browser = await launch();
after(() => browser.close());

/** @type {(name: string, source: string, ...options: string[]) => ReturnType<typeof wav>} */
function encoded(name, source, ...options) {
  execFileSync("ffmpeg", ["-v", "error", "-y", "-f", "lavfi", "-i", source, ...options, `${WORK}/${name}`]);
  return { name, mimeType: "application/octet-stream", buffer: readFileSync(`${WORK}/${name}`) };
}

test("a file that is damaged in the middle is named, and a whole one is not", () =>
  withPage(browser, async (page) => {
    for (const name of ["a.flac", "a.ogg", "a.opus", "a.mp3", "a.m4a", "a.aac"]) {
      const file = encoded(name, "anoisesrc=d=8:seed=1");
      await openFile(page, file);
      assert.equal(await page.textContent("#message"), "", name);
      if (/flac|ogg/.test(name)) {
        const middle = file.buffer.length >> 1;
        await page.setInputFiles("#file", { ...file, name: `damaged ${name}`, buffer: file.buffer.fill(7, middle, middle + 9000) });
        await page.getByRole("alert").getByText(new RegExp(`damaged ${name}” seems damaged: only \\d\\.\\d s of its 8\\.0 s`)).waitFor();
      }
    }
  }));

test("a WAV file that is cut short is named, and one that was written to a pipe is not", () =>
  withPage(browser, async (page) => {
    const file = encoded("whole.wav", "anoisesrc=d=8:seed=1");
    await openFile(page, file);
    assert.equal(await page.textContent("#message"), "");
    await openFile(page, { ...file, name: "cut.wav", buffer: file.buffer.subarray(0, file.buffer.length >> 1) });
    await page.getByRole("alert").getByText("“cut.wav” seems damaged: only 4.0 s of its 8.0 s").waitFor();
    const piped = execFileSync("ffmpeg", ["-v", "error", "-i", `${WORK}/whole.wav`, "-f", "wav", "-"]);
    await openFile(page, { ...file, name: "piped.wav", buffer: piped });
    assert.equal(await page.textContent("#message"), "");
  }));

test("a dropped folder is called one", () =>
  withPage(browser, async (page) => {
    const session = await page.context().newCDPSession(page);
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 300, y: 20, data: { items: [], files: [WORK], dragOperationsMask: 1 } });
    }
    await page.getByRole("alert").getByText("“web” is a folder, so it was not opened.").waitFor();
  }));

test("an MP3 without a Xing frame goes by its decoded length", () =>
  withPage(browser, async (page) => {
    const bare = ["-ac", "2", "-write_xing", "0", "-compression_level", "9"];
    const joined = (/** @type {Buffer[]} */ ...parts) => ({ name: "joined.mp3", mimeType: "audio/mpeg", buffer: Buffer.concat(parts) });
    const faint = encoded("faint.mp3", "anullsrc=r=48000:d=60", ...bare, "-b:a", "32k").buffer;
    const dense = encoded("dense.mp3", "anoisesrc=d=10", ...bare, "-b:a", "320k", "-id3v2_version", "0").buffer;
    await openFile(page, joined(faint, ...Array(14).fill(dense)));
    assert.equal(await page.textContent("#time"), "0:00 / 3:20");
    assert.equal(await page.textContent("#message"), "");
    await page.setInputFiles("#file", joined(...Array(100).fill(faint.subarray(faint.indexOf(0xff)))));
    await page.getByRole("alert").getByText("longer than 10 minutes").waitFor();
  }));

function holdFirstDecoding() {
  const { decodeAudioData } = BaseAudioContext.prototype;
  BaseAudioContext.prototype.decodeAudioData = async function (bytes) {
    const audio = await decodeAudioData.call(this, bytes);
    if (!("release" in window)) await new Promise((release) => Object.assign(window, { release }));
    return audio;
  };
}

test("the latest choice wins, however long an earlier one takes", async () => {
  /** @type {Record<string, (page: Page) => Promise<unknown>>} */
  const choices = {
    "Mono instrument": (page) => page.selectOption("#sources", "Mono instrument"),
    "small.wav": (page) => openFile(page, wav(noise(RATE), { name: "small.wav" })),
  };
  for (const [name, choose] of Object.entries(choices)) {
    await withPage(browser, async (page) => {
      await page.setInputFiles("#file", wav(noise(RATE), { name: "large.wav" }));
      await page.waitForFunction(() => "release" in window);
      await choose(page);
      await page.evaluate("release(), new Promise((done) => setTimeout(done, 100))");
      assert.equal(await page.locator("#sources option:checked").textContent(), name);
      assert.equal(await page.textContent("#message"), "");
    }, { before: holdFirstDecoding });
  }
});

test("extra dropped files are mentioned", () =>
  withPage(browser, async (page) => {
    await drop(page, wav(noise(RATE), { name: "one.wav" }), wav(noise(RATE)), wav(noise(RATE)));
    await page.getByRole("alert").getByText("Only the first of the 3 files").waitFor();
    assert.equal(await page.locator("#sources option:checked").textContent(), "one.wav");
  }));
