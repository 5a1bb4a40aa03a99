/** Takes a small picture of each built-in lesson's main figure, or of those named, from the site in `dist/`. */

import { writeFileSync } from "node:fs";
import { launch } from "../benches/browser.ts";
import { serve } from "../www/cli/server.ts";
import units from "../www/course/units.json";

const WIDTH = 224;

const names = process.argv.length > 2 ? process.argv.slice(2) : units.flatMap(({ lessons }) => Object.keys(lessons));
const origin = `http://127.0.0.1:${await serve("dist", ["index.html", "bregman-lab.js", "assets"], 0)}`;
const browser = await launch();
for (const name of names) {
  const page = await browser.newPage();
  await page.setViewport({ width: 420, height: 2400 });
  await page.emulateMediaFeatures([
    { name: "prefers-reduced-motion", value: "reduce" },
    { name: "prefers-color-scheme", value: "light" },
  ]);
  await page.goto(`${origin}/#lesson=${name}`);
  await page.waitForSelector('bregman-lab[data-state="done"]', { timeout: 120_000 });
  // The last frames are asked for only once the run is done.
  await new Promise((resolve) => setTimeout(resolve, 500));
  const figure = await page.waitForSelector("bregman-lab >>> .row.above :is(.drawing-figure, .canvas, canvas)");
  const box = await figure?.boundingBox();
  if (!box) throw new Error(`${name} has no figure`);
  const clip = { ...box, scale: WIDTH / box.width };
  writeFileSync(`www/course/pictures/${name}.webp`, await page.screenshot({ type: "webp", quality: 70, clip }));
  await page.close();
}
await browser.close();
process.exit(0);
