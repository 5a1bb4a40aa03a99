/** For the `mousedown` that begins a drag. WebKit would select the text that the drag passes, whatever `user-select` says. */
export function holdWithoutSelecting(event: MouseEvent): void {
  event.preventDefault();
  // The default would also have moved the focus.
  const options = { preventScroll: true, focusVisible: false };
  (event.target as Element).closest<HTMLElement>("[tabindex]")?.focus(options);
}
