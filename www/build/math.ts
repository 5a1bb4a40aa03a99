/** The assets that formulas load. */

import { readFileSync } from "node:fs";
import { transform } from "esbuild";
import type { MathAsset } from "../ui/math-style.ts";
import { BROWSERS } from "./bundle.ts";

const TEMML = "node_modules/temml/dist";
const STIX = "node_modules/@fontsource/stix-two-math";

/** A page's fonts share their names with the host's, so these have names of their own. */
const SCRIPT = "Bregman Lab Script";
const MATH = "Bregman Lab Math";

/** The licence goes wherever the font does, a single HTML file included. */
type Licensed = MathAsset & { licence: string };

export async function mathStyle(): Promise<Licensed> {
  const temml = readFileSync(`${TEMML}/Temml-Local.css`, "utf8")
    .replace(/@font-face\s*\{[^}]*\}/, "")
    .replace(/font-family: "?Temml"?;/g, `font-family: "${SCRIPT}";`);
  const rules = temml + readFileSync("www/styles/temml.css", "utf8");
  const { code } = await transform(rules, { loader: "css", minify: true, target: BROWSERS });
  const licence = readFileSync(`${TEMML}/../LICENSE`, "utf8");
  return { family: SCRIPT, font: readFileSync(`${TEMML}/Temml.woff2`, "base64"), css: code, licence };
}

export function mathFont(): Licensed {
  const font = readFileSync(`${STIX}/files/stix-two-math-latin-400-normal.woff2`, "base64");
  return { family: MATH, font, css: "", licence: readFileSync(`${STIX}/LICENSE`, "utf8") };
}

/** The source text of a function that teaches Temml `\ce` and `\pu`. */
export async function chemistry(): Promise<string> {
  const { code } = await transform(readFileSync(`${TEMML}/../contrib/mhchem/mhchem.js`, "utf8"), { minify: true });
  return `function(temml){/*! mhchem (Apache-2.0; Martin Hensel, The MathJax Consortium) */${code}}`;
}
