/** Formulas in all three engines, on a machine with no maths font and a page with no doctype. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { frames, launch, serve, until } from "./harness.js";
import { launchWebKit } from "./webkit.js";

const FORMULAS = {
  hat: String.raw`\hat{x}`,
  lines: String.raw`\overline{AB} + \underline{CD} + \cancel{EF}`,
  cases: String.raw`|x| = \begin{cases} x & x \ge 0 \\ -x + 0 + 0 & x < 0 \end{cases}`,
  align: String.raw`\begin{align} a &= b + c + d \\ a + e + f &= g \end{align}`,
  tag: String.raw`Ax = b \tag{7}`,
  tall: String.raw`\left( \frac{\frac{a}{b}}{\frac{c}{d}} \right) \sum_i \sqrt{x_i'} \in \mathbb{R}^n`,
};
const SCENARIO = {
  version: 1,
  max_iterations: 10,
  lesson: { title: "Formulas", text: Object.values(FORMULAS).map((tex) => `$$${tex}$$`) },
};
const PAGE = `<script src="bregman-lab.js"></script><bregman-lab theme="light" scenario='${JSON.stringify(SCENARIO).replace(/[&']/g, (letter) => `&#${letter.charCodeAt(0)};`)}'></bregman-lab>`;

// The browsers inherit a font configuration that hides every font with "Math" in its name.
const folder = mkdtempSync(join(tmpdir(), "bregman-"));
const hidden = execFileSync("fc-list", ["--format=%{file}\n"], { encoding: "utf8" }).match(/.*math.*/gi) ?? [];
writeFileSync(
  join(folder, "fonts.conf"),
  `<fontconfig><include>/etc/fonts/fonts.conf</include>
  <selectfont><rejectfont>${hidden.map((file) => `<glob>${file}</glob>`).join("")}</rejectfont></selectfont></fontconfig>`,
);
process.env.FONTCONFIG_FILE = join(folder, "fonts.conf");
after(() => rmSync(folder, { recursive: true }));

/** The boxes of what `selector` finds in a formula. */
function boxes(page, formula, selector) {
  const measure = (lab, index, selector) =>
    [...lab.shadowRoot.querySelectorAll(".lesson .math")[index].querySelectorAll(selector)].map((part) =>
      part.getBoundingClientRect().toJSON(),
    );
  return page.$eval("bregman-lab", measure, Object.keys(FORMULAS).indexOf(formula), selector);
}

/** For each row of pixels in `box`, the share that is inked. */
async function inkByRow(page, box) {
  const count = async (picture, { left, top, width, height }) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${picture}` });
    await image.decode();
    const pen = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
    pen.drawImage(image, -Math.round(left), -Math.round(top));
    const inked = (row) =>
      pen.getImageData(0, row, pen.canvas.width, 1).data.filter((value, at) => at % 4 === 0 && value < 200).length;
    return Array.from({ length: pen.canvas.height }, (_, row) => inked(row) / pen.canvas.width);
  };
  return page.evaluate(count, Buffer.from(await page.screenshot()).toString("base64"), box);
}

const taller = (box, by) => ({ ...box, top: box.top - by, height: box.height + 2 * by });

for (const engine of ["chromium", "firefox", "webkit"]) {
  describe(`formulas in ${engine}`, () => {
    let [server, browser, page] = [];
    before(async () => {
      server = await serve({ pages: { "/quirks": PAGE } });
      browser = await (engine === "webkit" ? launchWebKit() : launch(engine));
      page = (await browser.newPage?.()) ?? browser;
      page.setDefaultTimeout?.(120_000);
      await page.setViewport?.({ width: 1280, height: 900 });
      await page.goto(`${server.origin}/quirks`);
      await until(page);
      await page.waitForFunction(() => {
        const fonts = [];
        document.fonts.forEach((font) => void fonts.push(font.status));
        return fonts.join() === "loaded,loaded";
      });
      await frames(page);
    });
    after(async () => {
      server?.close();
      await browser?.close();
    });

    it("are all typeset, displayed environments and tags included", async () => {
      const seen = await page.$eval("bregman-lab", ({ shadowRoot }) => ({
        mode: document.compatMode,
        typeset: shadowRoot.querySelectorAll(".lesson .math > math").length,
        raw: shadowRoot.querySelectorAll(".math:not(:has(math))").length,
        tag: shadowRoot.querySelector(".tml-tag").textContent,
      }));
      assert.deepEqual(seen, { mode: "BackCompat", typeset: Object.keys(FORMULAS).length, raw: 0, tag: "(7)" });
    });

    it("have brackets that stretch", async () => {
      const [[bracket], [fraction]] = [await boxes(page, "tall", "mo"), await boxes(page, "tall", "mfrac")];
      assert.ok(bracket.height > 0.8 * fraction.height, `${bracket.height} px beside ${fraction.height}`);
    });

    it("align their cases and equations", async () => {
      const [first, second] = await boxes(page, "cases", "mtd:first-child > :first-child");
      assert.ok(Math.abs(first.left - second.left) < 2, `${first.left} and ${second.left}`);
      const [above, below] = await boxes(page, "align", "mtd.tml-right:nth-child(2) > :last-child");
      assert.ok(Math.abs(above.right - below.right) < 2, `${above.right} and ${below.right}`);
    });

    it("draw lines over and under letters", async () => {
      const [over, under] = await boxes(page, "lines", "menclose");
      for (const box of [over, under]) assert.ok(Math.max(...(await inkByRow(page, taller(box, 2)))) > 0.85);
    });

    it("keep a hat just above its letter", async () => {
      const [box] = await boxes(page, "hat", "mover");
      const rows = (await inkByRow(page, taller(box, 6))).map((share) => (share > 0 ? "#" : " ")).join("");
      assert.match(rows.trim(), /^#+ {1,4}#+$/);
    });
  });
}
