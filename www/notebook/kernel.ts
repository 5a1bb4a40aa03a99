/** Fetching from the kernel. Messages work behind any login and with no network, and are not saved in the notebook. */

import type { Model, Wanted } from "./model.ts";

type Fetch = (wanted: Wanted) => Promise<Uint8Array<ArrayBuffer>>;

/** Every widget runs its own copy of this module, so what they share is global. */
type Shared = {
  /** One for each widget on show. */
  sources: Set<Fetch>;
  /** The scripts that have been asked for, by name. */
  scripts: Map<string, Promise<unknown>>;
};

declare global {
  var bregmanLabNotebook: Shared | undefined;
}

globalThis.bregmanLabNotebook ??= { sources: new Set(), scripts: new Map() };
const { sources, scripts } = globalThis.bregmanLabNotebook;

export function fetcher(model: Model): Fetch {
  const waiting = new Set<{
    wanted: Wanted;
    resolve: (bytes: Uint8Array<ArrayBuffer>) => void;
    reject: (error: Error) => void;
  }>();
  model.on("msg:custom", ({ type, name, error }, [bytes]) => {
    for (const request of waiting) {
      if (request.wanted.type !== type || request.wanted.name !== name) continue;
      waiting.delete(request);
      if (bytes) request.resolve(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice());
      else request.reject(new Error(error));
    }
  });
  return (wanted) =>
    new Promise((resolve, reject) => {
      waiting.add({ wanted, resolve, reject });
      model.send(wanted);
    });
}

async function run(bytes: Uint8Array<ArrayBuffer>): Promise<void> {
  const url = URL.createObjectURL(new Blob([bytes], { type: "text/javascript" }));
  await import(url).finally(() => URL.revokeObjectURL(url));
}

/** How long a widget's kernel may stay silent before the next widget's is asked as well. */
const PATIENCE_MS = 2000;

/** Runs a script of the site, once for the whole page. Any one kernel may be busy or gone, so each is asked in turn. */
export function loadScript(name: string): Promise<unknown> {
  const known = scripts.get(name);
  if (known) return known;
  let timer: ReturnType<typeof setInterval>;
  const asked = new Set<Fetch>();
  const arrived = new Promise<Uint8Array<ArrayBuffer>>((resolve, reject) => {
    const askNext = () => {
      const source = [...sources].findLast((source) => !asked.has(source));
      if (!source) return;
      asked.add(source);
      source({ type: "script", name }).then(resolve, reject);
    };
    timer = setInterval(askNext, PATIENCE_MS);
    askNext();
  });
  const loaded = arrived.finally(() => clearInterval(timer)).then(run);
  loaded.catch(() => scripts.delete(name));
  scripts.set(name, loaded);
  return loaded;
}

/** Lets the page load scripts through `source`, until the returned function is called. */
export function offer(source: Fetch): () => void {
  sources.add(source);
  globalThis.bregmanLabHost ??= { load: (name) => loadScript(`assets/${name}.js`) };
  return () => sources.delete(source);
}
