/** `<bregman-lab>`: its attributes, events and lifetime. `docs/embedding.md` is its manual. */

import { html, nothing, render } from "lit";
import { addressedBase, addressedSource, recordAddress } from "./state/address.ts";
import { fitFrame, framed } from "./state/frame.ts";
import { Lab } from "./state/lab.ts";
import { OPENING, type Source } from "./state/source.ts";
import { styleSheet } from "./styles/sheet.ts";
import type { BregmanLabElement, Results, ScenarioInput, State } from "./types.ts";
import { SHORT } from "./ui/app.ts";
import { notePress } from "./ui/download.ts";
import { containKeys } from "./ui/keys.ts";
import { undoByKey } from "./ui/undo.ts";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

/** Plots must be painted again when their window moves to a denser screen. */
const DENSE = [1.25, 1.75].map((density) => matchMedia(`(min-resolution: ${density}dppx)`));

export class BregmanLab extends HTMLElement implements BregmanLabElement {
  static readonly observedAttributes = ["scenario", "lesson", "link", "theme", "top-bar"];

  private readonly root = this.attachShadow({ mode: "open" });
  private readonly files = new Map<string, Uint8Array>();
  private source: Source = { scenario: OPENING };
  /** Whether `source` has yet to be opened, which waits until the element is in view. */
  private pending = true;
  private seen = false;
  private lab?: Lab;
  private connection?: AbortController;
  /** Whether it is in a frame that is too low for it, and that nothing resizes. */
  private isInFixedFrame = false;
  /** The `scenario` property as it was last set, as JSON. */
  private assigned?: string;

  constructor() {
    super();
    this.root.adoptedStyleSheets = [styleSheet];
  }

  get scenario(): ScenarioInput | null {
    if (this.lab?.current && !this.pending && this.lab.settled) return structuredClone(this.lab.scenario);
    if (!("scenario" in this.source)) return null;
    const { scenario } = this.source;
    try {
      return typeof scenario === "string" ? (JSON.parse(scenario) as ScenarioInput) : scenario;
    } catch {
      return null;
    }
  }

  set scenario(scenario: ScenarioInput | string | null) {
    // React sets an object that is written inline at every render, which must not restart or undo anything.
    // For anyone else, setting the same scenario is how to run it again.
    if (Object.keys(this).some((key) => key.startsWith("__reactProps"))) {
      const text = JSON.stringify(scenario);
      const isSame = text === this.assigned || text === JSON.stringify(this.scenario);
      this.assigned = text;
      if (isSame) return;
    }
    this.show({ scenario: scenario ?? OPENING });
  }

  results(): Results | null {
    return this.lab?.current ? (JSON.parse(this.lab.run.traces.summary(true)) as Results) : null;
  }

  setFile(name: string, bytes: Uint8Array): void {
    this.files.set(name, bytes);
  }

  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (name === "theme") this.applyTheme();
    else if (name === "top-bar") this.draw();
    else if (value !== null) this.show({ [name]: value } as Source);
  }

  connectedCallback(): void {
    // A property that was set before the script had loaded hides the accessor.
    if (Object.hasOwn(this, "scenario")) {
      const early = this.scenario;
      Reflect.deleteProperty(this, "scenario");
      this.scenario = early;
    }
    this.connection = new AbortController();
    const { signal } = this.connection;
    const isPage = this.hasAttribute("page");
    const lab: Lab = new Lab(this.files, {
      stateChanged: (state) => this.announce(state),
      committed: () => {
        if (isPage) recordAddress(lab);
        // The lab has not settled yet, and a listener must read the new scenario.
        if (!this.pending) this.source = { scenario: structuredClone(lab.scenario) };
        this.dispatchEvent(new CustomEvent("change", { bubbles: true }));
      },
    });
    this.lab = lab;
    this.dataset.state = "loading";
    this.applyTheme();
    prefersDark.addEventListener("change", () => this.applyTheme(), { signal });
    for (const query of [SHORT, ...DENSE]) query.addEventListener("change", () => lab.notify(), { signal });
    document.addEventListener("visibilitychange", () => lab.notify(), { signal });
    // With nothing in focus, keys go to the page, which is the lab's own only if it fills it.
    (isPage ? document : this).addEventListener("keydown", (event) => undoByKey(lab, event as KeyboardEvent), {
      signal,
    });
    containKeys(this, signal);
    this.addEventListener("click", notePress, { capture: true, signal });
    this.draw();

    if (isPage) {
      const home = this.source;
      window.addEventListener("hashchange", () => this.show(addressedSource(home), true), { signal });
      const setFixed = (isFixed: boolean) => {
        this.isInFixedFrame = isFixed;
        this.draw();
      };
      fitFrame(this, setFixed, signal);
      this.source = addressedSource(home);
    }
    const observer = new IntersectionObserver((entries) => this.setVisible(entries.at(-1)?.isIntersecting ?? false));
    observer.observe(this);
    signal.addEventListener("abort", () => observer.disconnect());
    if (isPage && !framed) this.setVisible(true);
  }

  disconnectedCallback(): void {
    // If it is only being moved, it comes back as it was.
    if (this.lab?.current && this.lab.settled && !this.lab.waiting) this.source = { scenario: this.lab.scenario };
    this.connection?.abort();
    render(nothing, this.root);
    this.lab?.dispose();
    this.lab = undefined;
    this.pending = true;
    this.seen = false;
  }

  private draw(): void {
    const isPage = this.hasAttribute("page");
    const isEmbed = this.hasAttribute("embed") || new URLSearchParams(location.search).has("embed");
    const hasTopBar = this.hasAttribute("top-bar") || (isPage && !isEmbed);
    const fillsWindow = isPage && (!framed || this.isInFixedFrame);
    if (this.lab)
      render(
        html`<bl-app .lab=${this.lab} .isPage=${isPage} .hasTopBar=${hasTopBar} .fillsWindow=${fillsWindow}></bl-app>`,
        this.root,
      );
  }

  private setVisible(visible: boolean): void {
    if (!this.lab) return;
    this.lab.visible = visible;
    this.seen ||= visible;
    if (this.pending && visible) this.show(this.source);
    this.lab.notify();
  }

  /** `isMove` says that the user has gone there, so that it can be undone. */
  private show(source: Source, isMove = false): void {
    this.source = source;
    this.pending = !(this.seen && this.lab);
    const { lab } = this;
    if (this.pending || !lab) return;
    const isAddressed = this.hasAttribute("page") && "link" in source && source.link === location.hash;
    void lab.open(source, isAddressed ? { base: addressedBase() } : { afresh: !isMove }).then(async () => {
      // With no earlier state to keep, a bad link still leaves a working page under its message.
      const { error } = lab;
      if (lab.current || !lab.settled || !this.hasAttribute("page")) return;
      await lab.open({ scenario: OPENING }, { error });
    });
  }

  private applyTheme(): void {
    if (!this.lab) return;
    const theme = this.getAttribute("theme");
    this.lab.dark = theme === "dark" || (theme !== "light" && prefersDark.matches);
    this.lab.notify();
  }

  private announce(state: State): void {
    if (this.dataset.state === state) return;
    this.dataset.state = state;
    if (state === "done") this.dispatchEvent(new CustomEvent("done", { bubbles: true }));
    if (state === "error") this.dispatchEvent(new CustomEvent("error", { detail: { message: this.lab?.error } }));
  }
}
