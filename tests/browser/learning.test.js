import assert from "node:assert/strict";
import { test } from "node:test";
import { crc32, deflateSync } from "node:zlib";
import {
  assertAccessible,
  assertNative,
  click,
  downloaded,
  drop,
  find,
  finish,
  load,
  resultsOf,
  scenarioOf,
  textOf,
  until,
  useSite,
} from "./harness.js";

const site = useSite();

const CLEANING = { version: 1, max_iterations: 10, problem: { kind: "cleaning", training: 300, validation: 300 } };
const FEW_SHOT = { version: 1, max_iterations: 2, problem: { kind: "few_shot" } };

async function opened(scenario, state) {
  site.server.requests.length = 0;
  const page = await site.show();
  assert.doesNotMatch(site.server.requests.join(), /mnist/, "the digits load only with their chapter");
  await load(page, scenario, state);
  return page;
}

/** Little-endian numbers, each given as [bytes, value]. */
function record(...fields) {
  return Buffer.concat(fields.map(([size, value]) => Buffer.from(new Uint32Array([value]).buffer, 0, size)));
}

/** A 28 × 28 drawing of one upright stroke. */
function png(column) {
  const chunk = (name, data) => {
    const body = Buffer.concat([Buffer.from(name), data]);
    return [record([4, data.length]).reverse(), body, record([4, crc32(body)]).reverse()];
  };
  const rows = Buffer.alloc(29 * 28).map((_, at) => ([0, column].includes(at % 29) ? 0 : 255));
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    ...chunk("IHDR", Buffer.from([0, 0, 0, 28, 0, 0, 0, 28, 8, 0, 0, 0, 0])),
    ...chunk("IDAT", deflateSync(rows)),
    ...chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** An archive whose alphabets have 20 characters of 4 drawings. */
function omniglot(alphabets) {
  const [files, directory] = [[], []];
  let offset = 0;
  for (let at = 0; at < 80 * alphabets.length; at++) {
    const [name, data] = [Buffer.from(`${alphabets[Math.floor(at / 80)]}/${at % 20}/${at}.png`), png(4 + (at % 20))];
    const sizes = record([4, crc32(data)], [4, data.length], [4, data.length], [4, name.length]);
    const header = Buffer.concat([record([2, 20], [4, 0], [4, 0x210000]), sizes]);
    files.push(Buffer.concat([record([4, 0x04034b50]), header, name, data]));
    directory.push(
      Buffer.concat([record([4, 0x02014b50], [2, 20]), header, Buffer.alloc(10), record([4, offset]), name]),
    );
    offset += files.at(-1).length;
  }
  const [count, listing] = [files.length, Buffer.concat(directory)];
  const end = record([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, listing.length], [4, offset], [2, 0]);
  return Buffer.concat([...files, listing, end]);
}

test("wrong labels fade, are marked on request and are exported with their credit", async () => {
  const page = await opened(CLEANING);
  const digits = await find(page, 'bl-digits canvas[aria-label*="After 10 steps"]');
  const text = await digits.evaluate((canvas) => canvas.ariaLabel);
  const [, faded, wrong] = /(\d+) of (\d+) with wrong/.exec(text);
  assert.ok(faded > 0.8 * wrong, text);
  await assertNative(page);

  const svg = async () => String((await downloaded(page, 'bl-digits [aria-label$="as SVG"]')).bytes);
  assert.doesNotMatch(await svg(), /stroke="#/);
  await click(page, "bl-digits input");
  assert.match(await svg(), /stroke="#.*LeCun, Cortes and Burges, CC BY-SA 3.0<\/text>/);
  assert.equal(String((await downloaded(page, 'bl-weights [aria-label$="as PNG"]')).bytes.subarray(1, 4)), "PNG");
  await assertAccessible(page);
  await finish(page);
});

test("a budget, a ball and the generalised gradient give what the command gives", async () => {
  const scenario = {
    version: 1,
    problem: { kind: "cleaning", training: 60, validation: 60, constraint: "ball", radius: 3, budget: 90 },
    methods: [{ kind: "bio_bred" }, { kind: "aid_cg", sampled: true, batch: 32 }],
    view: { plots: ["stationarity", "loss"], x_axis: "passes" },
  };
  const page = await opened(scenario);
  const { methods } = await resultsOf(page);
  assert.deepEqual(
    methods.map(({ total_iterations }) => total_iterations),
    [2, 5],
  );
  assert.ok(methods.every(({ metrics }) => metrics.stationarity > 0));
  await assertNative(page);
  await finish(page);
});

test("few-shot learning labels its glyphs as generated, and a long run can be stopped", async () => {
  const page = await opened(FEW_SHOT);
  await find(page, 'bl-task canvas[aria-label*="5-way 1-shot task on generated glyphs"]');
  await find(page, 'bl-sparsity canvas[aria-label*="in layer 4"]');
  await assertNative(page);
  await assertAccessible(page);

  await load(page, { ...FEW_SHOT, max_iterations: 1e6 }, "running");
  await page.waitForFunction(() => document.querySelector("bregman-lab").results()?.methods[1].total_iterations > 2);
  await click(page, '[aria-label="Pause"]');
  await until(page, "paused");
  await load(page, { ...FEW_SHOT, max_iterations: 0 });
  await finish(page);
});

test("a dropped archive is trained on, and a damaged one is refused without losing it", async () => {
  const page = await opened(CLEANING);
  const archive = omniglot(["<b>Futurama", "Tengwar"]);
  await drop(page, { "drawings.zip": archive });
  await find(page, 'bl-task canvas[aria-label*="task on drawings"]');
  assert.match(await textOf(page, "bl-archive"), /drawings.zip.*Trains on 20 characters of <b>Futurama/);

  await drop(page, { "half.zip": archive.subarray(0, 5000) });
  assert.match(await textOf(page, ".banner.error"), /half.zip: the zip archive is damaged or incomplete/);
  assert.deepEqual((await scenarioOf(page)).problem.archive, { file: "drawings.zip" });
  await finish(page);
});
