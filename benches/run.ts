/** `cargo xtask bench [NAME…]`: runs the named benchmarks, or all but the slow one, and prints their tables. */

import { cpus } from "node:os";
import { serve } from "../www/cli/server.ts";
import type { Bench, Row } from "./bench.ts";
import { launch } from "./browser.ts";

const USUAL = [
  "solver",
  "answers",
  "page",
  "embeds",
  "extensions",
  "formulas",
  "geometry",
  "transport",
  "imaging",
  "readers",
  "learning",
];

/** Five minutes of training. */
const ON_REQUEST = ["few-shot"];

const names = process.argv.length > 2 ? process.argv.slice(2) : USUAL;
const unknown = names.find((name) => ![...USUAL, ...ON_REQUEST].includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}"; they are ${[...USUAL, ...ON_REQUEST].join(", ")}.`);
  process.exit(2);
}

function print(name: string, rows: Row[]): void {
  console.log(`\n## ${name}\n\n| work | measured | target | |\n|---|---|---|---|`);
  for (const { work, measured, target, met } of rows) {
    console.log(`| ${work} | ${measured} | ${target ?? ""} | ${met === undefined ? "" : met ? "met" : "MISSED"} |`);
  }
}

const origin = `http://127.0.0.1:${await serve("dist", ["index.html", "bregman-lab.js", "assets"], 0)}`;
for (const name of names) {
  // A browser for each, so that none inherits another's memory.
  const browser = await launch();
  if (name === names[0]) console.log(`${cpus()[0]?.model}, ${cpus().length} cores; ${await browser.version()}`);
  const open: Bench["open"] = async (fragment = "", prepare) => {
    const page = await browser.newPage();
    page.setDefaultTimeout(600_000);
    await page.setViewport({ width: 1280, height: 720 });
    await page.emulateMediaFeatures([{ name: "prefers-reduced-motion", value: "reduce" }]);
    // The TypeScript loader wraps named functions in this helper, also those that are sent to the page.
    await page.evaluateOnNewDocument("globalThis.__name = (value) => value");
    await prepare?.(page);
    await page.goto(`${origin}/${fragment}`);
    return page;
  };
  try {
    const benchmark = (await import(`./${name}.ts`)) as { run(bench: Bench): Promise<Row[]> };
    print(name, await benchmark.run({ browser, origin, open }));
  } finally {
    await browser.close();
  }
}
process.exit(0);
