/** The control that a setting's `path` belongs to: `methods.*.c` for `methods.1.c`. */
export function controlAt(path: string): string {
  return path.replace(/\.\d+\./, ".*.");
}
