/** One HTML file with everything that an experiment needs. */

import { heldAsset, loadAsset, pack } from "../engine/assets.ts";
import { type EngineSource, FULL_ENGINE, isBuiltIn } from "../engine/engine.ts";
import type { Lab } from "../state/lab.ts";
import { LESSONS } from "../state/lessons.ts";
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

/** It also carries the assets in `more`, by name. */
export async function singleFile(lab: Lab, scenario: Scenario, more: Record<string, unknown> = {}): Promise<string> {
  const assets = [asset(LESSONS, JSON.stringify(await loadAsset(LESSONS)))];
  // Some choices of the controls, such as a formula, need the full engine.
  if (!isBuiltIn(lab.engine) || scenario.view.controls.length > 0) {
    const { glue, views, wasm } = await loadAsset<EngineSource>(FULL_ENGINE);
    assets.push(asset(FULL_ENGINE, `{glue:${glue},views:${views},wasm:"${wasm}"}`));
  }
  for (const [name, value] of Object.entries(more)) assets.push(asset(name, JSON.stringify(value)));
  for (const [name, bytes] of lab.current?.prepared.contents ?? []) {
    if (assetName(name) in more) continue;
    const held = lab.files.has(name) ? undefined : heldAsset(assetName(name));
    assets.push(asset(assetName(name), JSON.stringify(held ?? (await pack(bytes)))));
  }
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeHtml(titleOf(scenario))}</title>
<link rel="icon" href="data:,">
<style>body { margin: 0 }</style>
${elementTag(scenario, "page ")}
${assets.join("\n")}
${script(`(${bregmanLabScript})();`)}
</html>
`;
}
