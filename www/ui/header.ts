/** The top bar: the views, the lessons, sharing, presenter mode and the theme. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { GROUPS, onDemand, openingOf } from "../chapters/index.ts";
import { askToShare } from "../share/ask.ts";
import { Component } from "./component.ts";
import { dialog } from "./dialog.ts";
import { icon, iconButton } from "./icons.ts";

class Header extends Component {
  static override properties: PropertyDeclarations = { ...Component.properties, open: { state: true } };
  /** Whether the list of lessons is open. */
  declare open: boolean;
  /** By group. */
  private readonly lastViews = new Map<string, string>();

  protected override dependencies(): unknown[] {
    return [this.lab.scenario, this.lab.dark];
  }

  private async show(open: boolean): Promise<void> {
    if (open) await this.lab.loadEverything();
    this.open = open && onDemand(this.lab.engine) !== undefined;
  }

  /** The present group unfolds into its views. Any other is one button, which leads to where the user left it. */
  private group({ label, hint, tabs }: (typeof GROUPS)[number]): TemplateResult {
    const { lab } = this;
    const go = (name: string) => lab.navigation.visit(name, () => openingOf(name));
    const here = tabs.find(({ name }) => name === lab.kind.view);
    if (here) this.lastViews.set(label, here.name);
    const views = tabs.map(
      ({ name, label }) =>
        html`<button class="plain" data-view=${name} aria-current=${name === here?.name ? "page" : nothing} @click=${() => go(name)}>${label}</button>`,
    );
    return html`<button class="plain" data-group=${tabs.map(({ name }) => name).join(" ")} data-hint=${here ? nothing : hint}
        aria-current=${here ? (tabs.length > 1 ? "true" : "page") : nothing} @click=${() => go(this.lastViews.get(label) ?? tabs[0]?.name ?? "")}>${label}</button>
      ${here && tabs.length > 1 ? html`<span class="views" role="group" aria-label=${label}>${views}</span>` : nothing}`;
  }

  protected override render(): TemplateResult {
    const { lab } = this;
    const { presenter } = lab.scenario.view;
    const switchTheme = () =>
      (this.getRootNode() as ShadowRoot).host.setAttribute("theme", lab.dark ? "light" : "dark");
    return html`<div class="top-bar">
        <h1>${icon("logo")}Bregman Lab</h1>
        <nav aria-label="Views">
          ${GROUPS.map((group) => this.group(group))}
        </nav>
        <span class="actions">
          <button class="plain" @click=${() => this.show(true)}>Lessons</button>
          ${iconButton("presenter", presenter ? "Leave presenter mode" : "Presenter mode", () => lab.edit({ "view.presenter": !presenter }))}
          ${iconButton("theme", lab.dark ? "Light theme" : "Dark theme", switchTheme)}
          <button class="primary" @click=${() => askToShare(this, "link")}>Share</button>
        </span>
      </div>
      ${this.open ? dialog("Lessons", "lessons", html`<bl-contents .lab=${lab}></bl-contents>`, () => this.show(false)) : nothing}`;
  }
}

customElements.define("bl-header", Header);
