// Usage: screenshot.js FILE [WIDTH]. Draws the playground while it plays. With a width, it draws the whole page.

import { launch, setControls, withPage } from "./page.js";

const [path, width] = process.argv.slice(2);
const browser = await launch();
await withPage(
  browser,
  async (page) => {
    await setControls(page, { phase: 0.4, width: 1.3, bass: 1 });
    await page.click("#play");
    await page.waitForFunction(() => document.querySelector("#position").value > 0.35);
    await page.screenshot({ path, fullPage: Boolean(width) });
  },
  { width: Number(width ?? 1366) },
);
await browser.close();
