/** The one bubble in which anything with a `data-hint` explains itself: on hover, on focus and on a tap. */

const HOVER_MS = 450;
/** A finger never leaves, so the bubble does. */
const TAP_MS = 5000;
const GAP = 6;

export class Hints {
  private readonly bubble = Object.assign(document.createElement("div"), {
    className: "hint",
    role: "tooltip",
    hidden: true,
  });
  private subject?: Element;
  private timer?: ReturnType<typeof setTimeout>;

  /** Serves everything inside `root`. */
  constructor(private readonly root: HTMLElement) {
    // Not `pointerover`, which also fires when the page scrolls under a resting mouse, and would end a keyboard's hint.
    root.addEventListener("pointermove", (event) => {
      if (event.pointerType !== "touch") this.point(event.target, this.bubble.hidden ? HOVER_MS : 0);
    });
    root.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.hide());
    root.addEventListener("pointerdown", () => this.hide(true));
    root.addEventListener("pointerup", (event) => {
      if (event.pointerType !== "touch" || (event.target as Element).matches('[type="range"], [type="text"], select'))
        return;
      this.point(event.target, 0);
      this.timer = setTimeout(() => this.hide(), TAP_MS);
    });
    root.addEventListener("focusin", ({ target }) => {
      if ((target as Element).matches(':focus-visible:not([type="text"])')) this.point(target, 0);
    });
    root.addEventListener("focusout", ({ target }) => this.subject?.contains(target as Node) && this.hide());
    root.addEventListener("keydown", ({ key }) => key === "Escape" && this.hide(true));
    for (const moved of ["wheel", "touchmove"]) root.addEventListener(moved, () => this.hide(), { passive: true });
  }

  /** Shows the hint that `target` is part of, after `delay`. */
  private point(target: EventTarget | null, delay: number): void {
    const subject = (target as Element).closest("[data-hint]") ?? undefined;
    if (subject === this.subject && (delay > 0 || !this.bubble.hidden)) return;
    this.hide();
    this.subject = subject;
    if (subject && delay > 0) this.timer = setTimeout(() => this.show(subject), delay);
    else if (subject) this.show(subject);
  }

  /** With `dismissed`, it stays away until the pointer has been elsewhere. */
  private hide(dismissed = false): void {
    clearTimeout(this.timer);
    this.bubble.hidden = true;
    if (!dismissed) this.subject = undefined;
  }

  private show(subject: Element): void {
    const { bubble } = this;
    bubble.textContent = subject.getAttribute("data-hint");
    if (!bubble.textContent || !subject.isConnected) return;
    // Inside a modal dialog, all else is beneath it.
    (subject.closest("dialog") ?? this.root).append(bubble);
    bubble.hidden = false;
    bubble.style.translate = "";
    const own = bubble.getBoundingClientRect();
    const at = subject.getBoundingClientRect();
    // It goes above the whole row of buttons, so that it covers none of them.
    const row = (subject.closest(".segments") ?? subject).getBoundingClientRect();
    const left = Math.max(Math.min((at.left + at.right - own.width) / 2, innerWidth - own.width - GAP), GAP);
    const top = row.top - own.height - GAP >= 0 ? row.top - own.height - GAP : row.bottom + GAP;
    bubble.style.translate = `${Math.round(left - own.left)}px ${Math.round(top - own.top)}px`;
  }
}
