/** One HTML file with everything that an experiment needs. */

import { heldAsset, loadAsset, pack, sourceOf } from "../engine/assets.ts";
import { FULL_ENGINE, isBuiltIn } from "../engine/engine.ts";
import type { Manifest } from "../engine/host.ts";
import type { Lab } from "../state/lab.ts";
import { assetName } from "../state/source.ts";
import type { Scenario } from "../types.ts";
import { elementTag, escapeHtml, titleOf } from "./snippets.ts";

/** An inline script. The sequences that would end it early occur only in strings and patterns, where `\x3C` means the same. */
function script(source: string): string {
  return `<script>${source.replace(/<(?=!--|\/?script)/gi, "\\x3C")}</script>`;
}

function asset(name: string, value: string): string {
  return script(`(globalThis.bregmanLabAssets??={})[${JSON.stringify(name)}]=${value};`);
}

/**
 * It also carries the assets in `more`, by name. With `hasTopBar` the file leads to every view and lesson, and so
 * carries the whole site.
 */
export async function singleFile(
  lab: Lab,
  scenario: Scenario,
  more: Record<string, unknown> = {},
  hasTopBar = false,
): Promise<string> {
  const { contents = new Map<string, Uint8Array>() } = lab.current?.prepared ?? {};
  // Some choices of the controls, such as a formula, need the full engine.
  const hasControls = scenario.view.controls.length > 0;
  const manifest = await loadAsset<Manifest>("manifest");
  const carried = Object.entries(manifest.assets).filter(([name, kinds]) => {
    if (name === FULL_ENGINE) return hasTopBar || hasControls || !isBuiltIn(lab.engine);
    return hasTopBar || !kinds || (hasControls && kinds.includes(scenario.problem.kind));
  });
  const sources = new Map(await Promise.all(carried.map(async ([name]) => [name, await sourceOf(name)] as const)));
  // A file that is saved from this one can carry only what this one does.
  sources.set("manifest", JSON.stringify({ ...manifest, assets: Object.fromEntries(carried) }));
  for (const [name, value] of Object.entries(more)) sources.set(name, JSON.stringify(value));
  for (const [name, bytes] of contents) {
    if (assetName(name) in more) continue;
    const held = lab.files.has(name) ? undefined : heldAsset(assetName(name));
    sources.set(assetName(name), JSON.stringify(held ?? (await pack(bytes))));
  }
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeHtml(titleOf(scenario))}</title>
<link rel="icon" href="data:,">
<style>body { margin: 0 }</style>
${elementTag(scenario, hasTopBar ? "page " : "page embed ")}
${[...sources].map(([name, source]) => asset(name, source)).join("\n")}
${script(`(${await sourceOf("script")})();`)}
</html>
`;
}
