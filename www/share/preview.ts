/** What students will get: a live element at a course page's width, scaled to fit. */

import { html, type PropertyDeclarations, type PropertyValues, type TemplateResult } from "lit";
import type { Lab } from "../state/lab.ts";
import type { BregmanLabElement, Scenario } from "../types.ts";
import { Unshadowed } from "../ui/component.ts";

const PAGE_WIDTH = 900;

export class Preview extends Unshadowed {
  static override properties: PropertyDeclarations = { scenario: { attribute: false }, asPage: {} };
  declare lab: Lab;
  declare scenario: Scenario;
  /** Whether it will have the top bar. */
  declare asPage: boolean;
  // Fitting resizes what is observed, which is an error inside the observer's own call.
  private readonly observer = new ResizeObserver(() => requestAnimationFrame(() => this.fit()));

  private fit(): void {
    const scale = this.clientWidth / PAGE_WIDTH;
    this.element.style.transform = `scale(${scale})`;
    this.style.height = `${this.pageHeight * scale}px`;
  }

  private get element(): BregmanLabElement {
    return this.querySelector("bregman-lab") as BregmanLabElement;
  }

  /** The experiment's height at a course page's width. */
  get pageHeight(): number {
    return this.element?.offsetHeight ?? 0;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.observer.disconnect();
  }

  protected override firstUpdated(): void {
    this.observer.observe(this.element);
    this.observer.observe(this.parentElement as Element);
  }

  protected override updated(changed: PropertyValues): void {
    if (!changed.has("scenario")) return;
    for (const [name, bytes] of this.lab.files) this.element.setFile(name, bytes);
    this.element.scenario = this.scenario;
  }

  protected override render(): TemplateResult {
    // Its events are its own, and its controls are there to be seen.
    const contain = (event: Event) => event.stopPropagation();
    return html`<bregman-lab inert ?top-bar=${this.asPage} theme=${this.lab.dark ? "dark" : "light"} .style=${`width:${PAGE_WIDTH}px`} @done=${contain} @change=${contain}></bregman-lab>`;
  }
}

customElements.define("bl-preview", Preview);
