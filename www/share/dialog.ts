/** The Share dialog's contents. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { onDemand } from "../chapters/index.ts";
import { scriptUrl } from "../engine/assets.ts";
import { messageOf } from "../engine/engine.ts";
import { fragmentOf } from "../state/address.ts";
import type { Lab } from "../state/lab.ts";
import { ownFile } from "../state/source.ts";
import type { Changes, Scenario } from "../types.ts";
import { Component, inputValue } from "../ui/component.ts";
import { download, fileName } from "../ui/download.ts";
import { segments } from "../ui/field.ts";
import { fileButton, openScenarioFile } from "../ui/open-file.ts";
import type { Format } from "./ask.ts";
import { controlChoices, panelChoices, type Selection } from "./choices.ts";
import type { Preview } from "./preview.ts";
import { singleFile } from "./single-file.ts";
import { elementSnippet, iframeSnippet, titleOf } from "./snippets.ts";
import "./preview.ts";

const FORMATS: [Format, string][] = [
  ["link", "Link"],
  ["iframe", "Iframe"],
  ["element", "Element"],
  ["file", "HTML file"],
];

const PURPOSES: Record<Format, string> = {
  link: "Opens this experiment. All of it is in the link; nothing is stored anywhere.",
  iframe: "For a course system's HTML editor. It resizes itself in Canvas, and wherever the script is kept.",
  element: "For a page of your own. One script tag serves any number of experiments.",
  file: "One file with the solver and the data inside. It needs no server and works offline.",
};

/** A frame that nothing resizes must fit a screen, or the figure cannot stay in view above the controls. */
const GREATEST_HEIGHT = 720;

function isPrivate(site: string): boolean {
  return !/^https?:\/\/(?!localhost\b|127\.|\[::1\])/.test(site);
}

/** Each lab's choices and words, which outlast the dialog, and the experiment that they were made for. */
const drafts = new WeakMap<Lab, { site?: string; base?: Scenario; kind?: string; changes?: Changes }>();

class Share extends Component {
  static override properties: PropertyDeclarations = {
    ...Component.properties,
    format: {},
    shared: { state: true },
    site: { state: true },
    said: { state: true },
    embedsTopBar: { state: true },
  };
  declare format: Format;
  /** The scenario with the author's choices, which leave the page behind the dialog as it is. */
  declare shared?: Scenario;
  /** The folder that the site is published in. */
  declare site: string;
  declare said?: string;
  /** Whether the author has asked for the top bar in an iframe, an element or a file. */
  declare embedsTopBar?: boolean;
  private readonly changes: Changes = {};
  /** The words being typed, which reach the preview only when their box is left. */
  private typed: Changes = {};

  constructor() {
    super();
    this.site = scriptUrl ? new URL(".", scriptUrl).href : "";
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const { site = this.site, base, kind, changes = {} } = drafts.get(this.lab) ?? {};
    const { lesson } = changes;
    this.site = site;
    // Ticks name the controls of one kind of problem.
    if (base === this.lab.base)
      this.change(kind === this.lab.kind.name ? changes : lesson === undefined ? {} : { lesson });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    if (this.lab.current)
      drafts.set(this.lab, {
        site: this.site,
        base: this.lab.base,
        kind: this.lab.kind.name,
        changes: { ...this.changes, ...this.typed },
      });
  }

  protected override dependencies(): unknown[] {
    return [this.lab.scenario, this.lab.run.finished];
  }

  private get scenario(): Scenario {
    return this.shared ?? this.lab.scenario;
  }

  private get hasTopBar(): boolean {
    const { panels } = this.scenario.view;
    return (this.format === "link" || this.embedsTopBar === true) && (panels === "all" || panels.includes("header"));
  }

  private changePanels(panels: Selection, hasTopBar: boolean): void {
    if (this.format !== "link") this.embedsTopBar = hasTopBar;
    this.change({ "view.panels": panels });
  }

  private change(changes: Changes): void {
    try {
      this.shared = JSON.parse(
        this.lab.engine.wasm.edit(JSON.stringify(this.scenario), JSON.stringify(changes)),
      ).scenario;
      Object.assign(this.changes, changes);
      this.said = undefined;
    } catch (error) {
      this.said = messageOf(error);
    }
  }

  /** Throws if this format cannot hold the experiment. */
  private text(): string {
    const folder = this.site.replace(/[#?].*|index\.html$/g, "").replace(/([^/])$/, "$1/");
    const own = this.lab.current && ownFile(this.lab.current.prepared);
    if (this.format === "element" && !own)
      return elementSnippet(`${folder}bregman-lab.js`, this.scenario, this.hasTopBar);
    const url = `${folder}index.html${this.format === "link" || this.hasTopBar ? "" : "?embed"}${fragmentOf(this.lab, this.scenario)}`;
    const height = this.querySelector<Preview>("bl-preview")?.pageHeight ?? 0;
    return this.format === "link"
      ? url
      : iframeSnippet(url, this.scenario, height > 450 ? Math.min(height, GREATEST_HEIGHT) : GREATEST_HEIGHT);
  }

  private async copy(): Promise<void> {
    const box = this.querySelector(".snippet") as HTMLTextAreaElement;
    box.value = this.text();
    box.select();
    try {
      await navigator.clipboard.writeText(box.value);
      this.said = "Copied.";
    } catch {
      this.said = "It is selected: press Ctrl+C or ⌘C to copy it.";
    }
  }

  private async saveFile(): Promise<void> {
    try {
      const { lab, scenario, hasTopBar } = this;
      download(fileName(titleOf(scenario), "html"), await singleFile(lab, scenario, {}, hasTopBar), "text/html");
    } catch (error) {
      this.said = messageOf(error);
    }
  }

  private async saveScorm(): Promise<void> {
    const { lab } = this;
    try {
      await lab.loadEverything();
      await onDemand(lab.engine)?.course.saveCourse(lab, { title: "", lessons: [this.scenario] }, "scorm");
    } catch (error) {
      this.said = messageOf(error);
    }
  }

  private output(): TemplateResult {
    const saveButton = html`<button class="primary" data-action="file" @click=${this.saveFile}>Download the HTML file</button><span role="status">${this.said}</span>`;
    if (this.format === "file") return html`<div class="line">${saveButton}</div>`;
    try {
      return html`<textarea class="snippet" readonly rows="3" aria-label="Text to copy" .value=${this.text()}></textarea>
        <div class="line"><button class="primary" @click=${this.copy}>Copy</button><span role="status">${this.said}</span></div>
        <label class="line">Site
          <input type="text" data-name="site" placeholder="https://…/" .value=${this.site}
            @input=${(event: Event) => Object.assign(this, { site: inputValue(event).trim() })} />
        </label>
        ${isPrivate(this.site) ? html`<p class="caveat">Students cannot reach this address. Type where the site is published, or share the HTML file.</p>` : nothing}`;
    } catch (error) {
      return html`<p class="caveat">It does not fit: ${messageOf(error)}. The HTML file carries everything.</p>
        <div class="line">${saveButton}</div>`;
    }
  }

  private words(): TemplateResult {
    const { lesson } = this.scenario;
    const set = (event: Event, changes: { title?: string; text?: string[] }) => {
      const changed = { ...lesson, ...changes };
      const empty = !changed.title && !changed.text?.length && !changed.tries?.length;
      const { panels } = this.scenario.view;
      const shown = panels === "all" || lesson || panels.includes("lesson") ? panels : [...panels, "lesson"];
      this.typed = { lesson: empty ? null : changed, "view.panels": shown };
      if (event.type !== "change") return;
      this.change(this.typed);
      this.typed = {};
    };
    const paragraphs = (text: string) =>
      text
        .split(/\n\s*\n/)
        .map((part) => part.trim())
        .filter(Boolean);
    const setTitle = (event: Event) => set(event, { title: inputValue(event) });
    const setText = (event: Event) => set(event, { text: paragraphs(inputValue(event)) });
    return html`<details ?open=${"lesson" in this.changes}>
      <summary>Title and text</summary>
      <input type="text" aria-label="Title" placeholder="Title" maxlength="120" .value=${lesson?.title ?? ""}
        @input=${setTitle} @change=${setTitle} />
      <textarea rows="6" aria-label="Text" placeholder="A few paragraphs. Put TeX between dollar signs." .value=${lesson?.text.join("\n\n") ?? ""}
        @input=${setText} @change=${setText}></textarea>
    </details>`;
  }

  private files(): TemplateResult {
    const { lab } = this;
    const saveJson = () =>
      download(
        fileName(titleOf(this.scenario), "json"),
        `${JSON.stringify(this.scenario, null, 2)}\n`,
        "application/json",
      );
    const saveCsv = () => download(fileName(titleOf(this.scenario), "csv"), lab.run.traces.csv(), "text/csv");
    const open = ([file]: File[]) => {
      this.closest("dialog")?.close();
      if (file) void openScenarioFile(lab, file);
    };
    return html`<div class="line files">
      <button data-action="json" @click=${saveJson}>Save the scenario (JSON)</button>
      <button data-action="csv" @click=${saveCsv}>Save the curves${lab.run.finished ? "" : " so far"} (CSV)</button>
      ${this.scenario.lesson?.title ? html`<button data-action="scorm" @click=${this.saveScorm}>Save for a gradebook (SCORM)</button>` : nothing}
      ${fileButton("Open a scenario…", ".json,application/json", open)}
      <span class="muted">Each plot has its own buttons: SVG, PNG, TeX for pgfplots, and an animated GIF.</span>
    </div>`;
  }

  protected override render(): TemplateResult {
    const { lab, scenario } = this;
    const preview = lab.waiting
      ? html`<p class="muted">The preview starts once the experiment has.</p>`
      : html`<bl-preview .lab=${lab} .scenario=${scenario} .asPage=${this.hasTopBar}></bl-preview>`;
    return html`<div class="share-columns">
        <div class="share-form">
          ${segments("format", "Share as", FORMATS, this.format, (format) => Object.assign(this, { format, said: undefined }))}
          <p class="muted">${PURPOSES[this.format]}</p>
          ${this.output()}
          ${panelChoices(lab.kind, scenario, (...choice) => this.changePanels(...choice), this.hasTopBar)}
          ${controlChoices(lab.kind, scenario, (controls) => this.change({ "view.controls": controls }))}
          ${this.words()}
        </div>
        <figure><figcaption>What students get</figcaption>${preview}</figure>
      </div>
      ${this.files()}`;
  }
}

customElements.define("bl-share", Share);
