import { LitElement, type PropertyDeclarations, type PropertyValues } from "lit";
import type { Lab } from "../state/lab.ts";
import { fitLists } from "./fit-lists.ts";

/** An element with no shadow root of its own, so that the lab's one style sheet reaches it. */
export class Unshadowed extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

/** A part of the page, redrawn whenever its lab changes. */
export class Component extends Unshadowed {
  static override properties: PropertyDeclarations = { lab: { attribute: false } };
  declare lab: Lab;
  private unsubscribe?: () => void;
  private rendered: unknown[] = [];

  /** A part that shows only results keeps the last ones up between the runs of a drag. */
  protected readonly showsResults: boolean = false;

  /** If given, the lab's changes redraw the part only when one of these values has changed. */
  protected dependencies?(): unknown[];

  /** Whether the part can be drawn. */
  protected get ready(): boolean {
    return this.lab.current !== undefined;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.unsubscribe = this.lab.subscribe(() => {
      if (this.showsResults && this.lab.isBetweenRuns) return;
      const now = this.ready ? this.dependencies?.() : undefined;
      if (!now || !same(now, this.rendered)) this.requestUpdate();
      this.rendered = now ?? [];
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unsubscribe?.();
  }

  protected override shouldUpdate(): boolean {
    return this.isConnected && this.ready;
  }

  protected override update(changed: PropertyValues): void {
    super.update(changed);
    fitLists(this);
  }
}

export function same(a: unknown[], b: unknown[]): boolean {
  return a.length === b.length && a.every((value, index) => Object.is(value, b[index]));
}

/** The value of the input that an event came from. */
export function inputValue(event: Event): string {
  return (event.target as HTMLInputElement).value;
}
