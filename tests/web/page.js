// Opens the playground from disk in Chromium, as a user would.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const WORK = `${ROOT}build/web`;
export const RATE = 48000;

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-quic"] });
}

/**
 * Runs `use` on a new page, which must make no request, and log no error or warning.
 * @param {import("playwright-core").Browser} browser
 * @param {(page: Page) => Promise<void>} use
 * @param {{before?: () => void, width?: number, height?: number, hasTouch?: boolean}} options `before` runs in the page, ahead of its scripts.
 */
export async function withPage(browser, use, { before, width = 1366, height = 768, hasTouch = false } = {}) {
  const context = await browser.newContext({ viewport: { width, height }, hasTouch, permissions: ["clipboard-read", "clipboard-write"] });
  const page = await context.newPage();
  const address = pathToFileURL(`${WORK}/stereofield.html`).href;
  /** @type {string[]} */
  const trouble = [];
  // A blob is the user's own file, in memory.
  page.on("request", (request) => request.url() === address || request.url().startsWith("blob:") || trouble.push(request.url()));
  page.on("console", (line) => ["error", "warning"].includes(line.type()) && trouble.push(line.text()));
  page.on("pageerror", (error) => trouble.push(error.message));
  if (before) await page.addInitScript(before);
  await page.goto(address);
  await page.waitForSelector("#scope[aria-label], #message:not(:empty)");
  try {
    await use(page);
    assert.deepEqual(trouble, []);
  } finally {
    await context.close();
  }
}

/**
 * Moves controls, as a user would.
 * @param {Page} page
 * @param {Record<string, number>} values
 */
export async function setControls(page, values) {
  for (const [name, value] of Object.entries(values)) {
    const control = page.locator(`#${name}`);
    const type = await control.getAttribute("type");
    await (type === "range" ? control.fill(`${value}`) : type ? control.setChecked(value > 0) : control.selectOption(`${value}`));
  }
}

/**
 * A WAV file of interleaved float samples, for `setInputFiles`.
 * @param {Float32Array} samples
 */
export function wav(samples, { channels = 2, rate = RATE, name = "sound.wav" } = {}) {
  const head = Buffer.from("RIFF....WAVEfmt \x10\0\0\0\x03\0............\x20\0data....", "latin1");
  head.writeUInt32LE(36 + samples.byteLength, 4);
  head.writeUInt16LE(channels, 22);
  head.writeUInt32LE(rate, 24);
  head.writeUInt32LE(4 * channels * rate, 28);
  head.writeUInt16LE(4 * channels, 32);
  head.writeUInt32LE(samples.byteLength, 40);
  return { name, mimeType: "audio/wav", buffer: Buffer.concat([head, Buffer.from(samples.buffer)]) };
}

/** @type {(page: Page, file: ReturnType<typeof wav>) => Promise<void>} */
export async function openFile(page, file) {
  await page.setInputFiles("#file", file);
  await page.waitForFunction((name) => document.querySelector("#sources option:checked")?.textContent === name, file.name);
}

/** @param {number} count */
export function noise(count) {
  let state = 1;
  return new Float32Array(count).map(() => ((state = (Math.imul(state, 1664525) + 1013904223) | 0) >> 8) / 2 ** 24);
}

/** @type {(page: Page, passes: () => Promise<boolean>) => Promise<void>} */
export async function until(page, passes) {
  for (const start = Date.now(); !(await passes()); await page.waitForTimeout(30)) {
    assert.ok(Date.now() - start < 30_000, `${passes}`);
  }
}

/**
 * Waits until a display's description has a first number that passes the test.
 * @type {(page: Page, id: string, passes: (reading: number) => boolean) => Promise<void>}
 */
export const reads = (page, id, passes) =>
  until(page, async () => passes(Number((await page.getAttribute(`#${id}`, "aria-label"))?.match(/-?[\d.]+/)?.[0])));
/** @type {(page: Page) => Promise<void>} */
export const silent = (page) => page.getByRole("img", { name: "Levels: silent" }).waitFor();
/** @type {(page: Page) => Promise<string[]>} */
export const pictures = (page) => page.evaluate(() => [...document.querySelectorAll("canvas")].map((canvas) => canvas.toDataURL()));
/** @type {(page: Page) => Promise<number>} */
export const position = async (page) => Number(await page.inputValue("#position"));

/** @type {(page: Page, ...files: ReturnType<typeof wav>[]) => Promise<void>} */
export async function drop(page, ...files) {
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of all) transfer.items.add(new File([Uint8Array.fromBase64(bytes)], name));
    return transfer;
  }, files.map(({ name, buffer }) => [name, buffer.toString("base64")]));
  await page.dispatchEvent("#controls", "drop", { dataTransfer });
}
