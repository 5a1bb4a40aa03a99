import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  assertAccessible,
  bregman,
  click,
  downloaded,
  find,
  finish,
  resultsOf,
  scenarioOf,
  textOf,
  until,
  useFolder,
  useSite,
} from "./harness.js";

const site = useSite();
const folder = useFolder();

const DEBLUR = { version: 1, max_iterations: 1200, problem: { kind: "deblur", size: 48 } };
const TOMOGRAPHY = { version: 1, max_iterations: 100, problem: { kind: "tomography", size: 32, angles: 12 } };

/** Waits for the picture whose description holds `words`, and gives its size and its red channel. */
async function picture(page, words, panel = "pictures") {
  const canvas = await find(page, `bl-imaging-${panel} canvas[aria-label*="${words}"]`);
  return canvas.evaluate((canvas) => {
    const { width, height, data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return { width, height, levels: [...data.filter((_, index) => index % 4 === 0)] };
  });
}

function assertShows({ levels }, x) {
  assert.equal(levels.length, x.length);
  assert.ok(x.every((value, pixel) => Math.abs(255 * Math.min(Math.max(value, 0), 1) - levels[pixel]) <= 0.5));
}

async function pick(page, name, content) {
  writeFileSync(join(folder, name), content);
  await (await find(page, ".imaging-source input")).uploadFile(join(folder, name));
}

/** Drops a photograph of 3000 × 1500 pixels, black on the left and white on the right. */
function dropPhotograph(page) {
  return page.$eval("bregman-lab", async (lab) => {
    const canvas = new OffscreenCanvas(3000, 1500);
    Object.assign(canvas.getContext("2d"), { fillStyle: "white" }).fillRect(1500, 0, 1500, 1500);
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([await canvas.convertToBlob({ type: "image/jpeg" })], "holiday.jpg"));
    lab.shadowRoot.querySelector(".root").dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
  });
}

test("deblurring shows the run's own pictures, its block and its snapshots", async () => {
  const page = await site.show(DEBLUR);
  const { methods } = await resultsOf(page);
  assert.deepEqual(methods[3].x, JSON.parse(bregman(["run", "-"], JSON.stringify(DEBLUR))).methods[3].x);
  assertShows(await picture(page, "Last iterate after 1,200 steps"), methods[3].x);
  await picture(page, `Weighted average after 1,200 steps, PSNR ${methods[3].metrics.psnr.toFixed(1)} dB`);
  assert.match(await textOf(page, "bl-imaging-pictures"), /Lav Varshney.*block: rows \d+–\d+/);
  assert.equal(await (await find(page, ".imaging-band")).evaluate(({ style }) => style.height), "12.5%");
  await assertAccessible(page);

  const svg = (await downloaded(page, '[aria-label="Save Pictures as SVG"]')).bytes.toString();
  assert.equal(svg.match(/<image [^>]*data:image\/png/g).length, 4);
  assert.equal((await downloaded(page, '[aria-label="Save Snapshots as PNG"]')).bytes.toString("latin1", 1, 4), "PNG");

  const snapshot = await picture(page, "After 300 steps", "snapshots");
  await click(page, 'bl-imaging-snapshots [aria-label^="After 300 steps"]');
  assertShows(
    await picture(page, "Weighted average after 300 steps"),
    snapshot.levels.map((level) => level / 255),
  );
  await find(page, 'bl-imaging-snapshots .ahead [aria-label^="After 1,000 steps"]');

  await click(page, "bl-imaging-gallery .imaging-tile:nth-child(3)");
  assertShows(await picture(page, `0.1 after ${methods[2].median_iterations} steps`), methods[2].x);
  await finish(page);
});

test("a picture that is picked or dropped is used, and any other file leaves the experiment", async () => {
  const page = await site.show({ ...DEBLUR, max_iterations: 20 });
  const camera = await picture(page, "The true picture");
  await (await find(page, ".imaging-source input")).uploadFile("data/camera.png");
  assert.deepEqual(await picture(page, "pixels. camera.png"), camera);

  await pick(page, "steps.pgm", "P2 3 2 5 0 1 2 3 4 5");
  assert.deepEqual(await picture(page, "steps.pgm"), { width: 3, height: 2, levels: [0, 51, 102, 153, 204, 255] });

  await dropPhotograph(page);
  const { width, height, levels } = await picture(page, "holiday.jpg");
  assert.deepEqual([width, height, levels[0], levels.at(-1)], [48, 24, 0, 255]);
  await until(page);

  const before = await scenarioOf(page);
  for (const [name, content, message] of [
    ["notes.png", "no picture", /notes\.png is not a picture/],
    ["short.pgm", "P5 9 9 255 abc", /short\.pgm: .*only 3 pixels/],
  ]) {
    await pick(page, name, content);
    assert.match(await textOf(page, ".banner.error"), message);
    await click(page, ".banner.error button");
    await until(page);
    assert.deepEqual(await scenarioOf(page), before);
  }

  await click(page, ".imaging-source .link");
  assert.deepEqual(await picture(page, "Lav Varshney"), camera);
  await finish(page);
});

test("tomography shows the sinogram and each kernel's picture, on a phone too", async () => {
  const page = await site.show(TOMOGRAPHY, { width: 390, height: 844, dark: true });
  const sinogram = await picture(page, "The sinogram");
  assert.deepEqual([sinogram.width, sinogram.height, Math.max(...sinogram.levels)], [32, 12, 255]);
  const { methods } = await resultsOf(page);
  for (const { label, x } of methods) assertShows(await picture(page, `${label} after 100 steps`), x);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  await assertAccessible(page);

  await click(page, 'bl-imaging-pictures input[value="true"]');
  assert.equal((await picture(page, `The error of: ${methods[2].label}`)).levels[0], 255);

  await dropPhotograph(page);
  await picture(page, "holiday.jpg");
  assert.equal((await scenarioOf(page)).problem.phantom, "picture");
  await finish(page);
});

test("the constrained example follows its target, by pointer and by keyboard", async () => {
  const page = await site.show({ ...DEBLUR, max_iterations: 20 });
  await click(page, '[data-name="kind"] input[value="constrained"]');
  await find(page, '.imaging-plane [aria-label*="the solution (0.739, 0.841). After 5,000 steps"]');
  await assertAccessible(page);
  const svg = (await downloaded(page, '[aria-label="Save Plane as SVG"]')).bytes.toString();
  assert.match(svg, /target c/);

  const [knob, plane] = [
    await find(page, '[data-handle="target"]'),
    await (await find(page, ".imaging-plane")).boundingBox(),
  ];
  await knob.hover();
  await page.mouse.down();
  await page.mouse.move(plane.x + plane.width / 2, plane.y + plane.height / 2);
  await page.mouse.up();
  await find(page, '.imaging-plane [aria-label*="The target is (0, 0) and the solution (0, 0)"]');
  await page.keyboard.press("ArrowLeft");
  await find(page, '.imaging-plane [aria-label*="The target is (−0.1, 0)"]');
  await finish(page);
});

test("many constraints take unequal odds, show their bound, and agree with the command", async () => {
  const page = await site.show({ ...DEBLUR, max_iterations: 20 });
  await click(page, '[data-name="kind"] input[value="many_constraints"]');
  await until(page);
  await page.$eval("bregman-lab", (lab) => {
    lab.scenario = {
      ...lab.scenario,
      methods: [
        { kind: "rbirg", odds: 10 },
        { kind: "rbirg", output: "last" },
      ],
    };
  });
  await until(page);
  await click(page, '[data-name="bound"]');
  await until(page);
  assert.match(await textOf(page, "bl-bound-note"), /Thin dashes.*No bound for .*about the weighted average/);
  await find(page, "bl-signal canvas");
  const [scenario, { methods }] = [await scenarioOf(page), await resultsOf(page)];
  assert.equal(scenario.methods[0].odds, 10);
  assert.deepEqual(methods[0].x, JSON.parse(bregman(["run", "-"], JSON.stringify(scenario))).methods[0].x);
  await assertAccessible(page);
  await finish(page);
});
