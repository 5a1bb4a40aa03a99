/**
 * What loads on demand: the full engine, and the chapters' data. Each is a classic script that adds
 * itself to a global table, because a script is the one thing that a page may load from another
 * origin, from `file://` and in a sandbox alike.
 */

import type { AssetHost } from "./host.ts";
import { trusted } from "./trusted.ts";

const host: AssetHost | undefined = globalThis.bregmanLabHost;
const script = !host && document.currentScript instanceof HTMLScriptElement ? document.currentScript : null;

/** The address of this script; empty when it is inlined or bundled. */
export const scriptUrl = script?.src ?? "";

const loading = new Map<string, Promise<unknown> | undefined>();

/** The asset called `name`, if the page already holds it. */
export function heldAsset(name: string): unknown {
  const assets = globalThis.bregmanLabAssets;
  return assets && Object.hasOwn(assets, name) ? assets[name] : undefined;
}

export async function loadAsset<T>(name: string): Promise<T> {
  if (heldAsset(name) === undefined) {
    const unknown = new Error(`There is no built-in file "${name}".`);
    if (!/^\w[\w.-]*$/.test(name)) throw unknown;
    if (!scriptUrl && !host)
      throw new Error("This copy holds only the experiment it was saved with. That chapter needs the full site.");
    const pending =
      loading.get(name) ?? (host ? host.load(name) : addScript(new URL(`assets/${name}.js`, scriptUrl).href));
    loading.set(name, pending);
    await pending?.finally(() => loading.delete(name));
    if (heldAsset(name) === undefined) throw unknown;
  }
  return heldAsset(name) as T;
}

/** A value as source text. Any function in it must refer to nothing outside itself. */
function sourceText(value: unknown): string {
  if (typeof value === "function") return String(value);
  const parts = Object.entries(typeof value === "object" ? (value ?? {}) : {});
  if (!parts.some(([, part]) => typeof part === "function")) return JSON.stringify(value);
  return `{${parts.map(([key, part]) => `${JSON.stringify(key)}:${sourceText(part)}`)}}`;
}

/** The source text of an asset or, for `script`, of the function that this whole script is. */
export async function sourceOf(name: string): Promise<string> {
  return (
    (await host?.source?.(name))?.default ?? sourceText(name === "script" ? bregmanLabScript : await loadAsset(name))
  );
}

function addScript(url: string): Promise<void> {
  const tag = document.createElement("script");
  try {
    tag.src = trusted(url);
  } catch (cause) {
    throw new Error("This page's content security policy must list bregman-lab in trusted-types.", { cause });
  }
  tag.nonce = script?.nonce ?? "";
  return new Promise<void>((resolve, reject) => {
    tag.onload = () => resolve();
    tag.onerror = () => reject(new Error(`Could not load ${url}. The assets folder must stand beside bregman-lab.js.`));
    document.head.append(tag);
  }).finally(() => tag.remove());
}

function pipe(bytes: Uint8Array, through: GenericTransformStream): Promise<ArrayBuffer> {
  return new Response(new Blob([bytes as BlobPart]).stream().pipeThrough(through)).arrayBuffer();
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** The bytes in deflated base64, which is how scripts hold files. */
export async function unpack(text: string): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await pipe(fromBase64(text), new DecompressionStream("deflate")));
}

/** The inverse of `unpack`. */
export async function pack(bytes: Uint8Array): Promise<string> {
  const packed = new Uint8Array(await pipe(bytes, new CompressionStream("deflate")));
  const parts: string[] = [];
  for (let at = 0; at < packed.length; at += 0x4000)
    parts.push(String.fromCharCode(...packed.subarray(at, at + 0x4000)));
  return btoa(parts.join(""));
}
