/** Keeps the keys that the lab uses from the host page's shortcuts, which see only the element, and no field. */
export function containKeys(element: HTMLElement, signal: AbortSignal): void {
  const contain = (event: KeyboardEvent) => {
    const isTyped = (event.composedPath()[0] as Element).matches("input,textarea,select,[contenteditable]");
    const isForHost = event.ctrlKey || event.metaKey || ["Escape", "Tab"].includes(event.key);
    if (event.defaultPrevented || (isTyped && !isForHost)) event.stopPropagation();
  };
  for (const type of ["keydown", "keypress", "keyup"] as const) element.addEventListener(type, contain, { signal });
}
