/** A value that outlasts a reload or, where the browser's storage is blocked or full, lasts as long as the page. */

export type Kept<T> = {
  get(): T | undefined;
  /** Returns whether it will outlast a reload. */
  set(value: T | undefined): boolean;
};

export function kept<T>(name: string): Kept<T> {
  const key = `bregman-lab:${name}`;
  let unsaved: { value: T | undefined } | undefined;
  return {
    get() {
      try {
        return unsaved ? unsaved.value : (JSON.parse(localStorage.getItem(key) ?? "null") ?? undefined);
      } catch {
        return undefined;
      }
    },
    set(value) {
      try {
        localStorage.setItem(key, JSON.stringify(value ?? null));
        unsaved = undefined;
      } catch {
        unsaved = { value };
      }
      return unsaved === undefined;
    },
  };
}
