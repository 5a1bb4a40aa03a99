/** The frame that every view stands in. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { viewOf } from "../chapters/index.ts";
import type { Format } from "../share/ask.ts";
import { sweepOffers, sweepPanels } from "../sweep/index.ts";
import { Component } from "./component.ts";
import { dialog } from "./dialog.ts";
import { Hints } from "./hint.ts";
import { iconButton } from "./icons.ts";
import { openScenarioFile } from "./open-file.ts";
import "../share/dialog.ts";
import "./controls.ts";
import "./header.ts";
import "./legend.ts";
import "./lesson.ts";
import "./rule.ts";
import "./statement.ts";
import "./playback-bar.ts";

/** A window that is too low for the figure to stand above the controls. */
export const SHORT = matchMedia("(max-height: 480px) and (min-width: 520px)");

class App extends Component {
  static override properties: PropertyDeclarations = {
    ...Component.properties,
    isPage: {},
    hasTopBar: {},
    fillsWindow: {},
    sharing: { state: true },
  };
  /** Whether this is a whole page, and not a figure in somebody else's. */
  declare isPage: boolean;
  declare hasTopBar: boolean;
  /** Whether the window's height is given, and does not follow the lab's. */
  declare fillsWindow: boolean;
  /** The format that the Share dialog is open on. */
  declare sharing?: Format;

  protected override get ready(): boolean {
    return true;
  }

  protected override dependencies(): unknown[] {
    const { current, error, notices, waiting, dark, writing } = this.lab;
    return [current?.run.scenario, error, notices, waiting, dark, writing, SHORT.matches];
  }

  protected override firstUpdated(): void {
    new Hints(this.querySelector(".root") as HTMLElement);
  }

  private share(event?: CustomEvent<Format>): void {
    this.sharing = event?.detail;
  }

  private shareDialog(): unknown {
    const content = html`<bl-share .lab=${this.lab} .format=${this.sharing}></bl-share>`;
    return this.sharing && this.lab.current
      ? dialog("Share this experiment", "share", content, () => this.share())
      : nothing;
  }

  private allowDrop(event: DragEvent): void {
    if (this.acceptsFiles && event.dataTransfer?.types.includes("Files")) event.preventDefault();
  }

  private get acceptsFiles(): boolean {
    return this.lab.current !== undefined && this.lab.scenario.view.controls.length > 0;
  }

  private drop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    const [first] = files;
    if (!first || !this.acceptsFiles || event.defaultPrevented) return;
    event.preventDefault();
    const view = viewOf(this.lab);
    if (view.drop && !/\.json$/i.test(first.name)) view.drop(this.lab, files);
    else void openScenarioFile(this.lab, first);
  }

  private messages(): TemplateResult {
    const { lab } = this;
    const dismiss = lab.current ? iconButton("close", "Dismiss", () => lab.complain()) : nothing;
    const gate = html`<p class="banner"><span>This link asks for a long computation, so it has not started.</span>
      <button class="primary" @click=${() => lab.proceed()}>Run it</button></p>`;
    return html`<div class="messages">
      <div role="alert">${lab.error === undefined ? nothing : html`<p class="banner error"><span>${lab.error}</span>${dismiss}</p>`}</div>
      <div role="status">${lab.waiting ? gate : nothing}</div>
    </div>`;
  }

  /** What the last change has done besides what was asked, and the conflicts that stand. */
  private notices(): TemplateResult[] {
    const { notices, current, navigation } = this.lab;
    const { notes = [], concessions = [] } = current?.prepared ?? {};
    const undo = html`<button class="link" @click=${() => navigation.travel("undo")}>Undo</button>`;
    return [
      ...notices.map(
        (text) => html`<p class="banner"><span>${text}</span>${notes.includes(text) ? undo : nothing}</p>`,
      ),
      ...concessions.map(
        (text) =>
          html`<p class="banner"><span>${text} <span class="muted">This lasts only as long as the conflict.</span></span></p>`,
      ),
    ];
  }

  private body(): TemplateResult {
    const { lab } = this;
    const { view, lesson } = lab.scenario;
    const { lead, above, below } = viewOf(lab).panels(lab);
    const ifRunning = (template: unknown) => (viewOf(lab).isStill ? nothing : template);
    const hasLesson = lab.writing || (lesson !== undefined && lab.shows("lesson"));
    const hasHeader = lab.shows("header") && this.hasTopBar;
    const hasSide = hasLesson || view.controls.length > 0;
    const part = (name: string, template: TemplateResult) => (lab.shows(name) ? template : nothing);
    // Panels are kept while the kind of problem stays, and never carried over to another.
    const row = (name: string, panels: unknown[]) =>
      panels.length > 0
        ? keyed(lab.kind.name, html`<div class="row ${name}" data-count=${panels.length}>${panels}</div>`)
        : nothing;
    return html`${hasHeader ? html`<bl-header .lab=${lab}></bl-header>` : nothing}${this.messages()}
      <div class="body ${hasLesson ? "with-lesson" : ""} ${hasSide ? "with-side" : ""}" data-view=${lab.kind.view}>
        <div class="side">
          ${hasLesson ? html`<bl-lesson .lab=${lab} .navigable=${hasHeader}></bl-lesson>` : nothing}
          <div class="knobs"><bl-controls .lab=${lab} .navigable=${hasHeader}></bl-controls>${ifRunning(sweepOffers(lab))}</div>
        </div>
        <div class="stage">
          ${lesson ? nothing : part("statement", html`<bl-statement .lab=${lab} .navigable=${hasHeader}></bl-statement>`)}
          ${lead}
          ${sweepPanels(lab, true)}
          ${row("above", above)}
          ${ifRunning(part("transport", html`<bl-transport .lab=${lab}></bl-transport>`))}
          ${ifRunning(part("legend", html`<bl-legend .lab=${lab}></bl-legend>`))}
          <div class="notices" role="status">${this.notices()}</div>
          ${sweepPanels(lab)}
          ${row("below", below)}
          ${part("rule", html`<bl-rule .lab=${lab}></bl-rule>`)}
        </div>
      </div>`;
  }

  protected override render(): TemplateResult {
    const { lab, isPage } = this;
    const presenter = lab.current && lab.scenario.view.presenter;
    const classes = [
      "root",
      lab.dark && "dark",
      this.fillsWindow && "page",
      presenter && "presenter",
      this.fillsWindow && SHORT.matches && "short",
    ];
    const waiting = lab.error === undefined ? html`<p class="loading">Loading Bregman Lab…</p>` : this.messages();
    return html`<div class=${classes.filter(Boolean).join(" ")} lang="en" role=${isPage ? "main" : nothing} @dragover=${this.allowDrop} @drop=${this.drop} @bl-share=${this.share}>
      <div class="container">${lab.current ? this.body() : waiting}</div>
      ${this.shareDialog()}
    </div>`;
  }
}

customElements.define("bl-app", App);
