/** The anywidget module: one element, kept in step with a Python `Lab`. */

import type { BregmanLabElement } from "../types.ts";
import { fetcher, loadScript, offer } from "./kernel.ts";
import type { Model, Shown } from "./model.ts";

function shownBy(model: Model): Shown {
  const scenario = model.get("scenario");
  return { scenario, lesson: scenario ? null : model.get("lesson") };
}

/** The theme of JupyterLab or marimo, where the page says which it is. */
function notebookTheme(): string {
  const { jpThemeLight, theme = "" } = document.body.dataset;
  return jpThemeLight ? (jpThemeLight === "true" ? "light" : "dark") : theme;
}

function connect(model: Model, lab: BregmanLabElement, fetch: ReturnType<typeof fetcher>): () => Promise<void> {
  const files = new Set<string>();
  /** What the element has been given or the user has made of it, as JSON. */
  let shown = "";
  const save = (error: string | null) => {
    model.set("error", error);
    model.save_changes();
  };
  lab.addEventListener("change", () => {
    const { scenario } = lab;
    shown = JSON.stringify({ scenario, lesson: null } satisfies Shown);
    model.set("scenario", scenario);
    save(null);
  });
  lab.addEventListener("error", ({ detail }) => save(detail.message));
  lab.addEventListener("done", () => {
    const results = lab.results();
    if (!results || !shown) return;
    // JSON has turned what is not finite into null.
    const iterates = results.methods.map(({ x }) => Float64Array.from(x, (entry) => entry ?? Number.NaN).buffer);
    const methods = results.methods.map((method) => ({ ...method, x: [] }));
    const outcome = { ...results, methods, scenario: lab.scenario };
    model.send({ type: "results", shown: JSON.parse(shown), results: outcome }, undefined, iterates);
    // marimo reruns the cells that read a widget when its state changes, and not on a message.
    model.set("_runs", model.get("_runs") + 1);
    save(null);
  });
  return async () => {
    for (const name of model.get("_files").filter((name) => !files.has(name))) {
      lab.setFile(name, await fetch({ type: "file", name }));
      files.add(name);
    }
    // A later call is fetching what has been added meanwhile, and will show it.
    if (model.get("_files").some((name) => !files.has(name))) return;
    const wanted = shownBy(model);
    if (JSON.stringify(wanted) === shown) return;
    shown = JSON.stringify(wanted);
    if (wanted.lesson) lab.setAttribute("lesson", wanted.lesson);
    else lab.scenario = wanted.scenario;
  };
}

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const fetch = fetcher(model);
  const withdraw = offer(fetch);
  const watcher = new MutationObserver(() => applyTheme());
  const applyTheme = () =>
    el.querySelector("bregman-lab")?.setAttribute("theme", model.get("theme") ?? notebookTheme());
  const fail = (error: Error) => el.replaceChildren(`Bregman Lab could not start: ${error.message}`);
  const start = async () => {
    await loadScript("bregman-lab.js");
    const lab = document.createElement("bregman-lab");
    // JupyterLab would take the keys and the right click for itself.
    lab.dataset.lmSuppressShortcuts = "true";
    lab.dataset.jpSuppressContextMenu = "true";
    const update = connect(model, lab, fetch);
    for (const name of ["scenario", "lesson"] as const) model.on(`change:${name}`, () => update().catch(fail));
    await update();
    el.replaceChildren(lab);
    applyTheme();
  };
  el.textContent = "Bregman Lab is waiting for the kernel. If it has been restarted, run this cell again.";
  model.on("change:theme", applyTheme);
  watcher.observe(document.body, { attributeFilter: ["data-jp-theme-light", "data-theme"] });
  start().catch(fail);
  return () => {
    withdraw();
    watcher.disconnect();
  };
}

export default { render };
