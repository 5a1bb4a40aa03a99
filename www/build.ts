/** Writes the site into `dist/`. `cargo xtask dist` runs it, after building the wasm. */

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { builtModules, bundle, chapters, engine, packed, quick } from "./build/bundle.ts";
import { firstLessons, readLessons, readPictures } from "./build/lessons.ts";

/** Escaping leaves pure ASCII, which reads the same whatever encoding the host page declares. */
function writeScript(path: string, source: string): void {
  writeFileSync(
    path,
    `${source.replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`,
  );
}

function writeAsset(name: string, value: string): void {
  writeScript(`dist/assets/${name}.js`, `(globalThis.bregmanLabAssets??={})[${JSON.stringify(name)}]=${value};`);
}

const lessons = readLessons();
const { views, shared } = await chapters();
const full = await engine("full", views);
const built = builtModules({
  engine: `export default ${quick ? full : await engine("core")}`,
  worker: `export default ${JSON.stringify(await bundle("www/engine/worker.ts"))}`,
  lessons: `export default ${JSON.stringify(firstLessons(lessons))}`,
  shared,
});
const main = await bundle("www/main.ts", { plugins: [built] });

rmSync("dist", { recursive: true, force: true });
for (const folder of ["assets", "bin"]) mkdirSync(`dist/${folder}`, { recursive: true });

const banner =
  "/*! Bregman Lab, MIT licence. Includes Lit (BSD-3-Clause, Google LLC), Temml (MIT, Ron Kok), " +
  "marked (MIT, Christopher Jeffrey), fflate (MIT, Arjun Barrett) and xz-decompress (MIT; Tim Perry, Steve Sanderson, Igalia). */";
// The guard lets a page include the script twice, as pasted snippets do.
writeScript(
  "dist/bregman-lab.js",
  `(function bregmanLabScript(){${banner}\nif(customElements.get("bregman-lab"))return;${main}})();`,
);
copyFileSync("www/index.html", "dist/index.html");
if (!quick) writeAsset("chapters", full);
writeAsset("lessons", JSON.stringify(Object.fromEntries(lessons.map(({ name, scenario }) => [name, scenario]))));
writeAsset("pictures", JSON.stringify(readPictures()));
for (const file of readdirSync("data")) {
  if (file.endsWith(".md")) copyFileSync(`data/${file}`, `dist/assets/${file}`);
  else writeAsset(file, packed(`data/${file}`));
}

const command = await bundle("www/cli/main.ts", { platform: "node", format: "esm", minify: false });
writeFileSync("dist/bin/bregman-lab.js", command, { mode: 0o755 });
if (!quick) {
  const options =
    "--declaration --allowImportingTsExtensions --strict --emitDeclarationOnly --types node --skipLibCheck --target es2022 --module preserve --outDir dist/bin";
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "www/types.ts", ...options.split(" ")], {
    stdio: "inherit",
  });
}
