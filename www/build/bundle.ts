/** The scripts: the main one, the worker's, the engines' and the command's. */

import { readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { deflateSync } from "node:zlib";
import { type BuildOptions, build, type Plugin, transform } from "esbuild";
import { minify } from "terser";

export const quick = process.argv.includes("--quick");

/** The oldest that the lab runs in. With Safari left out, its prefixes would be dropped from the styles. */
export const BROWSERS = ["chrome111", "firefox121", "safari16.4"];

const css: Plugin = {
  name: "css",
  setup(plugin) {
    plugin.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { code } = await transform(readFileSync(path, "utf8"), {
        loader: "css",
        minify: true,
        target: BROWSERS,
      });
      return { contents: code, loader: "text" };
    });
  },
};

/** Keeps Temml's page scanner, its warning about doctypes and its chemistry out of the first load. */
const leanTemml: Plugin = {
  name: "temml",
  setup(plugin) {
    plugin.onLoad({ filter: /temml\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8")
        .replace('document.compatMode !== "CSS1Compat"', "false")
        .replace(/\/\*+\s+\*\s+\*\s+Temml mhchem\.js.*?(?=\/\/ texvc\.sty)/s, "")
        .replace(
          /^export \{ \S+ as default \};/m,
          "export default { __renderToMathMLTree: renderToMathMLTree, __defineMacro: defineMacro };",
        ),
    }));
  },
};

/** Supplies each `built:NAME` of `www/modules.d.ts` from its source text. */
export function builtModules(sources: Record<string, string>): Plugin {
  return {
    name: "built",
    setup(plugin) {
      plugin.onResolve({ filter: /^built:/ }, ({ path }) => ({
        path: path.slice("built:".length),
        namespace: "built",
      }));
      plugin.onLoad({ filter: /./, namespace: "built" }, ({ path }) => ({ contents: sources[path], resolveDir: "." }));
    },
  };
}

export async function bundle(entry: string, options: BuildOptions = {}): Promise<string> {
  const common: BuildOptions = {
    bundle: true,
    write: false,
    minify: !quick,
    format: "iife",
    // A browser that is too old must still be able to read the script, to say so.
    target: ["es2020", "safari14.1"],
    legalComments: "none",
  };
  const { outputFiles } = await build({
    entryPoints: [entry],
    ...common,
    ...options,
    plugins: [css, leanTemml, ...(options.plugins ?? [])],
  });
  return outputFiles?.[0]?.text ?? "";
}

/** Renames the variables once more. Terser's names repeat more than esbuild's, which saves the first load 2 KB gzipped. */
export async function renamed(script: string): Promise<string> {
  return quick
    ? script
    : ((await minify(script, { compress: false, ecma: 2020, format: { ascii_only: true } })).code ?? script);
}

/** A file as a string literal that `unpack` reads. */
export function packed(path: string): string {
  return JSON.stringify(deflateSync(readFileSync(path), { level: quick ? 1 : 9, memLevel: 9 }).toString("base64"));
}

/** The source text of an `EngineSource`. */
export async function engine(name: "core" | "full", views?: string): Promise<string> {
  const glue = await bundle(`www/generated/${name}/engine.js`, { globalName: "bindings" });
  const wasm = JSON.stringify(readFileSync(`www/generated/${name}/engine.wasm.xz`, "base64"));
  return `{glue:function(){${glue};return bindings},wasm:${wasm}${views ? `,views:function(require,module){${views}}` : ""}}`;
}

/** Whether the module `name` is bundled with the full engine, and not in the main script. */
function loadsOnDemand(name: string): boolean {
  const isIn = (...folders: string[]) => folders.some((folder) => name.startsWith(`./www/${folder}`));
  if (isIn("chapters/race/")) return isIn("chapters/race/dialog/", "chapters/race/examine/");
  if (isIn("chapters/index.ts", "sweep/index.ts", "sweep/settings.ts")) return false;
  return isIn("chapters/", "course/", "figure/", "formula/", "sweep/") || ["marked", "fflate"].includes(name);
}

/**
 * The script that comes with the full engine, and the source of `built:shared`. Whatever else that script imports stays
 * in the main one, so that there is one copy of it.
 */
export async function chapters(): Promise<{ views: string; shared: string }> {
  const imported = new Set<string>();
  const leaveShared: Plugin = {
    name: "shared",
    setup(plugin) {
      plugin.onResolve({ filter: /./ }, ({ path, resolveDir }) => {
        const name = path.startsWith(".") ? `./${relative(".", join(resolveDir, path)).replaceAll(sep, "/")}` : path;
        if (loadsOnDemand(name)) return undefined;
        imported.add(name);
        return { path: name, external: true };
      });
    },
  };
  const views = await bundle("./www/chapters/on-demand.ts", { format: "cjs", plugins: [leaveShared] });
  const names = [...imported].sort().map((name) => JSON.stringify(name));
  const imports = names.map((name, index) => `import * as m${index} from ${name};`);
  return {
    views,
    shared: `${imports.join("")} export default {${names.map((name, index) => `${name}: m${index}`).join()}};`,
  };
}
