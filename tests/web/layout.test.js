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

test("on a phone of any width, Play and Pause move nothing, and Dismiss fits its button", () =>
  withPage(browser, async (page) => {
    const tops = () => page.locator("#controls, #room").evaluateAll((all) => all.map((element) => element.getBoundingClientRect().top + scrollY));
    await page.setInputFiles("#file", { name: `${"long name ".repeat(9)}.wav`, mimeType: "audio/wav", buffer: Buffer.alloc(0) });
    await page.getByText("is empty").waitFor();
    for (let width = 320; width <= 480; width += 4) {
      await page.setViewportSize({ width, height: 740 });
      assert.ok(await page.locator("#dismiss").evaluate((button) => button.scrollWidth <= button.clientWidth), `${width}`);
      const before = await tops();
      for (const button of ["#play", "#scene", "#scene"]) {
        await page.dispatchEvent(button, "click");
        assert.deepEqual(await tops(), before, `${button} at ${width}`);
      }
    }
  }, { width: 390, hasTouch: true }));

// These are a phone on its side, and a laptop at 200% and 400%.
for (const [width, height] of [[740, 330], [683, 330], [341, 165]]) {
  test(`at ${width}x${height}, the displays cover no control`, () =>
    withPage(browser, async (page) => {
      for (const id of ["#center", "#pan", "#volume", "#copy"]) {
        await page.locator(id).evaluate((control) => scrollBy(0, control.getBoundingClientRect().top - 20));
        assert.ok(await isInView(page, id), id);
      }
    }, { width, height }));
}

test("a voice stays in view under the arrow keys, lies on top while it has the focus, and leaves Alt+Left alone", () =>
  withPage(browser, async (page) => {
    const [first, last] = [page.locator(".voice").first(), page.locator(".voice").last()];
    for (const [voice, keys] of [[last, ["Left", "Up", "Down"]], [first, ["Left", "Up", "Down"]]]) {
      await voice.focus();
      for (const key of keys) {
        for (let presses = 0; presses < 28; ++presses) await page.keyboard.press(`Arrow${key}`);
        assert.ok(await isInView(page, ".voice:focus"), key);
      }
    }
    assert.equal((await first.boundingBox()).y, (await last.boundingBox()).y);
    const isLeftAlone = (/** @type {Element} */ voice) =>
      voice.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft", altKey: true, cancelable: true }));
    assert.ok(await first.evaluate(isLeftAlone));
  }, { width: 1024, height: 560 }));

test("Mute and Solo are nearer to their own voice's name than to the next", () =>
  withPage(browser, async (page) => {
    const [name, mute, solo, next] = await page.locator("#voices p > *").evaluateAll((all) =>
      all.map((element) => {
        const range = document.createRange();
        range.selectNodeContents(element);
        return (element.tagName === "SPAN" ? range : element).getBoundingClientRect().toJSON();
      }),
    );
    assert.ok(next.top < solo.bottom && 2 * (mute.left - name.right) < next.left - solo.right);
  }));

test("with forced colors, switches and pressed buttons show their state", () =>
  withPage(browser, async (page) => {
    await page.emulateMedia({ forcedColors: "active" });
    for (const control of [page.locator("#bass"), page.getByRole("button", { name: "Mute Bass" })]) {
      const picture = async () => {
        await control.blur();
        await page.mouse.move(0, 0);
        return control.screenshot();
      };
      const off = await picture();
      await control.click();
      assert.ok(!off.equals(await picture()));
    }
  }));
