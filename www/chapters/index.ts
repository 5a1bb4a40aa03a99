import { type Engine, loadEngine } from "../engine/engine.ts";
import type { Lab } from "../state/lab.ts";
import { addStyles } from "../styles/sheet.ts";
import { sweepCss } from "../sweep/index.ts";
import type { ScenarioInput } from "../types.ts";
import { race } from "./race/index.ts";
import type { View } from "./view.ts";

type Tab = { name: string; label: string };

/** Every view, loaded or not, grouped by what a learner is looking for. */
export const GROUPS: { label: string; hint: string; tabs: Tab[] }[] = [
  {
    label: "Race",
    hint: "Which method is quickest, on random systems or your own?",
    tabs: [{ name: "race", label: "Race" }],
  },
  {
    label: "Geometry",
    hint: "What a step looks like: sets in the plane, the divergence itself, and the simplex.",
    tabs: [
      { name: "geometry", label: "Plane" },
      { name: "divergence", label: "Divergence" },
      { name: "simplex", label: "Simplex" },
    ],
  },
  {
    label: "Harder sets",
    hint: "Noisy measurements, and infinitely many constraints.",
    tabs: [
      { name: "cut_project", label: "Cut & project" },
      { name: "quasi", label: "Quasi-convex" },
    ],
  },
  {
    label: "Applications",
    hint: "What it is used for: pictures, optimal transport and machine learning.",
    tabs: [
      { name: "imaging", label: "Imaging" },
      { name: "transport", label: "Transport" },
      { name: "learning", label: "Learning" },
    ],
  },
];

type OnDemand = typeof import("./on-demand.ts");

const views = new Map<string, View>();
let loaded: OnDemand | undefined;
let shared: Record<string, unknown> = {};

function install(added: View[]): void {
  for (const view of added) views.set(view.name, view);
  addStyles(added.map(({ css }) => css ?? ""));
}

/** Installs the Race view, and keeps the `modules` that the other views will import. */
export function startViews(modules: Record<string, unknown>): void {
  shared = modules;
  addStyles([sweepCss]);
  install([race]);
}

/** What comes with the full engine, which is installed the first time; nothing for the other engine. */
export function onDemand(engine: Engine): OnDemand | undefined {
  if (!loaded && engine.source.views) {
    const module = { exports: {} as OnDemand };
    engine.source.views((path) => shared[path], module);
    loaded = module.exports;
    addStyles(loaded.css);
    install(loaded.views);
  }
  return loaded;
}

function find(name: string, engine: Engine): View {
  onDemand(engine);
  return views.get(name) ?? race;
}

export function viewOf(lab: Lab): View {
  return find(lab.kind.view, lab.engine);
}

/** The scenario that a view's tab opens. */
export async function openingOf(name: string): Promise<ScenarioInput> {
  return find(name, await loadEngine(!views.has(name))).opening;
}
