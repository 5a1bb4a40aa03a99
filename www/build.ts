/** Writes the site into `dist/`. `cargo xtask dist` runs it, after building the wasm. */

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { builtModules, bundle, chapters, engine, packed, quick, renamed } from "./build/bundle.ts";
import { kindsNeeding } from "./build/data.ts";
import { GUARD } from "./build/guard.ts";
import { firstLessons, readLessons, readPictures } from "./build/lessons.ts";
import { chemistry, mathFont, mathStyle } from "./build/math.ts";
import { writeAsset, writeEntries } from "./build/write.ts";

const lessons = readLessons("lessons");
const named = [...lessons, ...readLessons("presets")];
const { views, shared } = await chapters();
const full = await engine("full", views);
const built = builtModules({
  engine: `export default ${quick ? full : await engine("core")}`,
  worker: `export default ${JSON.stringify(await bundle("www/engine/worker.ts"))}`,
  lessons: `export default ${JSON.stringify(firstLessons(lessons))}`,
  shared,
});
const main = await renamed(await bundle("www/main.ts", { plugins: [built] }));

rmSync("dist", { recursive: true, force: true });
for (const folder of ["assets", "bin", "sources"]) mkdirSync(`dist/${folder}`, { recursive: true });

const banner =
  "/*! Bregman Lab, MIT licence. Includes Lit (BSD-3-Clause, Google LLC), Temml (MIT, Ron Kok), " +
  "marked (MIT, Christopher Jeffrey), fflate (MIT, Arjun Barrett) and xz-decompress (MIT; Tim Perry, Steve Sanderson, Igalia). */";
copyFileSync("www/index.html", "dist/index.html");
if (!quick) writeAsset("chapters", full);
writeAsset("lessons", JSON.stringify(Object.fromEntries(named.map(({ name, scenario }) => [name, scenario]))));
writeAsset("pictures", JSON.stringify(readPictures()), []);
for (const file of readdirSync("data")) {
  // A site generator would take a Markdown file for one of its own pages.
  if (file === "README.md") copyFileSync(`data/${file}`, "dist/assets/credits.txt");
  else writeAsset(file, packed(`data/${file}`), kindsNeeding(file));
}
writeAsset("math-style", JSON.stringify(await mathStyle()));
writeAsset("chemistry", await chemistry());
writeAsset("math-font", JSON.stringify(mathFont()));
const exporters = await bundle("www/exports/index.ts", { globalName: "exporters" });
writeAsset("exports", `function(){/*! Includes gifenc (MIT, Matt DesLauriers). */${exporters};return exporters}`);
writeEntries(
  `function bregmanLabScript(){${banner}\n${GUARD}${main}}`,
  Object.fromEntries(named.map(({ name, scenario }) => [name, scenario.problem?.kind ?? "linear"])),
);
writeFileSync("dist/bin/widget.js", await bundle("www/notebook/widget.ts", { format: "esm" }));

const command = await bundle("www/cli/main.ts", { platform: "node", format: "esm", minify: false });
writeFileSync("dist/bin/bregman-lab.js", command, { mode: 0o755 });
if (!quick) {
  const options =
    "--declaration --allowImportingTsExtensions --strict --emitDeclarationOnly --types node --skipLibCheck --target es2022 --module preserve --outDir dist/bin";
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "www/react.ts", ...options.split(" ")], {
    stdio: "inherit",
  });
}
