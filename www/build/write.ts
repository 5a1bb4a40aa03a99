/** Writes the scripts of `dist/`: the main one, its assets, and the ES module that stands for both under a bundler. */

import { writeFileSync } from "node:fs";
import type { Manifest } from "../engine/host.ts";

const assets: Manifest["assets"] = {};
const sources: string[] = [];

/** Escaping leaves pure ASCII, which reads the same whatever encoding the host page declares. */
function writeScript(path: string, source: string): void {
  writeFileSync(
    path,
    `${source.replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`,
  );
}

/** A bundler may make code lean on helpers of its own, so the HTML export needs the text as it is now. */
function keepSource(name: string, source: string): void {
  sources.push(name);
  writeScript(`dist/sources/${name}.js`, `export default ${JSON.stringify(source)};`);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** `value` is source text. An HTML file carries the asset for these `kinds` of problem, or else always; with a top bar, it carries all. */
export function writeAsset(name: string, value: string, kinds: string[] | null = null): void {
  assets[name] = kinds;
  writeScript(`dist/assets/${name}.js`, `(globalThis.bregmanLabAssets??={})[${JSON.stringify(name)}]=${value};`);
  if (!isJson(value)) keepSource(name, value);
}

/** Bundlers follow only imports whose paths are written out. */
function importer(folder: string, names: string[]): string {
  const cases = names.map((name) => `case ${JSON.stringify(name)}:return import("./${folder}/${name}.js");`);
  return `(name){switch(name){${cases.join("")}}}`;
}

/** Comes after every `writeAsset`. `script` is the text of the function that starts the lab. */
export function writeEntries(script: string, lessons: Manifest["lessons"]): void {
  writeAsset("manifest", JSON.stringify({ assets: { ...assets, manifest: null }, lessons } satisfies Manifest));
  keepSource("script", script);
  writeScript("dist/bregman-lab.js", `(${script})();`);
  const host = `{load${importer("assets", Object.keys(assets))},source${importer("sources", sources)}}`;
  writeScript("dist/module.js", `globalThis.bregmanLabHost??=${host};\n(${script})();\nexport{};`);
}
