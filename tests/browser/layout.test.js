// What must stay in sight, on a laptop and on a phone.
import assert from "node:assert/strict";
import { test } from "node:test";
import { open, site } from "./session.js";
import { idle, link, press } from "./support.js";

test("the toolbar is one line at 1,280 px, with Period", async (t) => {
  const page = await open(t, site.url);
  const period = await page.getByRole("combobox", { name: "Period" }).boundingBox();
  const toolbar = await page.locator(".toolbar").boundingBox();
  assert.ok(toolbar.height < 1.5 * period.height, `${toolbar.height} px high`);
});

test("the field for an area keeps the toolbar to one line, lies under no button, and has its label on a phone", async (t) => {
  const page = await open(t, site.url + link("england-2019", { draws: 0 }));
  const field = await page.getByLabel("Council or care board").boundingBox();
  const next = await page.locator(".toolbar").getByText("Add your numbers").boundingBox();
  const toolbar = await page.locator(".toolbar").boundingBox();
  assert.ok(toolbar.height < 1.5 * field.height, `${toolbar.height} px high`);
  assert.ok(field.x + field.width <= next.x);
  await page.setViewportSize({ width: 360, height: 800 });
  assert.ok((await page.locator(".toolbar").getByText("Council or care board").boundingBox()).width > 40);
});

test("a grid on a phone shows two whole columns, keeps its ages, and says while there are more", async (t) => {
  const page = await open(t, site.url, { viewport: { width: 360, height: 800 } });
  await press(page, "Inputs");
  await idle(page);
  await press(page, "Deaths and events");
  await idle(page);
  const grid = page.locator(".cells").first();
  await grid.scrollIntoViewIfNeeded();
  const inSight = () =>
    grid.evaluate((cells) => {
      const frame = cells.getBoundingClientRect();
      const [age, ...columns] = [...cells.children[1].children].map((cell) => cell.getBoundingClientRect());
      const isWhole = ({ left, right }) => left >= age.right - 1 && right <= frame.right;
      return {
        hasAges: age.left >= frame.left,
        columns: [...cells.children[0].children]
          .slice(1)
          .filter((_, index) => isWhole(columns[index]))
          .map((heading) => heading.textContent),
        // The hint is the grid's own, and a heading is what covers it.
        hasHint:
          getComputedStyle(cells, "::before").content.includes("More columns") &&
          document.elementFromPoint(frame.right - 20, frame.top + 8) === cells,
      };
    });
  assert.deepEqual(await inSight(), { hasAges: true, columns: ["Men, 2000", "Women, 2000"], hasHint: true });
  await grid.evaluate((cells) => cells.scrollTo(cells.scrollWidth, 0));
  assert.deepEqual(await inSight(), { hasAges: true, columns: ["Men, 2019", "Women, 2019"], hasHint: false });
  await page.setViewportSize({ width: 1280, height: 800 });
  await grid.scrollIntoViewIfNeeded();
  const wide = await inSight();
  assert.deepEqual([wide.columns.length, wide.hasHint], [4, false]);
});
