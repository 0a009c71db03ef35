// The page on phones, tablets and small windows.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { launch, setControls, withPage } from "./page.js";

/** @typedef {import("./page.js").Page} Page */

const browser = await launch();
after(() => browser.close());

/** @type {(page: Page, selector: string) => Promise<boolean>} Whether nothing covers its top, middle or bottom. */
const isInView = (page, selector) =>
  page.locator(selector).evaluate((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return [2, height / 2, height - 2].every((down) => element.contains(document.elementFromPoint(x + width / 2, y + down)));
  });

for (const [width, height, hasTouch] of [[360, 640, true], [390, 844, true], [1024, 768, true], [1366, 657, false], [1366, 768, false]]) {
  test(`at ${width}x${height}, the meters and the focus stay in view, and all fits`, () =>
    withPage(browser, async (page) => {
      await setControls(page, { law: 4, crossfeed: 1 });
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      const isWhole = await page.locator("#law").evaluate((list) => {
        const shown = list.offsetWidth;
        Object.assign(list.style, { width: "max-content", maxWidth: "none" });
        return list.offsetWidth <= shown;
      });
      assert.ok(isWhole, "the list of laws");

      for (const voice of await page.locator(".voice").all()) {
        await voice.hover();
        assert.ok(await isInView(page, "#levels"));
      }
      await page.focus("#copy");
      for (let presses = 0; (await page.evaluate(() => document.activeElement?.id)) !== "mono"; ++presses) {
        assert.ok(presses < 99 && (await isInView(page, ":focus")), await page.evaluate(() => document.activeElement?.outerHTML));
        await page.keyboard.press("Shift+Tab");
      }

      await page.focus("#copy");
      await page.setInputFiles("#file", { name: "empty.wav", mimeType: "audio/wav", buffer: Buffer.alloc(0) });
      await page.getByText("is empty").waitFor();
      assert.ok(await isInView(page, "#message"));
      const small = await page.locator("button, select, .button, input:not(#file)").evaluateAll((all) =>
        all.filter(({ offsetWidth, offsetHeight }) => Math.min(offsetWidth, offsetHeight) < 44).map(({ outerHTML }) => outerHTML),
      );
      assert.deepEqual(hasTouch ? small : [], []);
      await page.locator("#levels").scrollIntoViewIfNeeded();
      assert.ok(await isInView(page, "#levels"));
      await page.getByRole("button", { name: "Dismiss" }).click();
      assert.ok(await page.locator("#notice").isHidden());
    }, { width, height, hasTouch }));
}
