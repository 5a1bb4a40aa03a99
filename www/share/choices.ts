/** What the author lets students see and change. */

import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Choice, Kind, Param } from "../engine/tables.ts";
import type { Scenario } from "../types.ts";
import { applies, segments } from "../ui/field.ts";

export type Selection = "all" | string[];

type Option = Choice & { primary?: boolean };

/** The controls that mean something for this scenario, by path. */
export function controlOptions(kind: Kind, { problem, methods }: Scenario): Option[] {
  const option =
    (prefix: string) =>
    ({ name, label, primary }: Param) => ({ name: prefix + name, label, primary: primary && name !== "kind" });
  const varies = ({ name, domain }: Param) =>
    name !== "hidden" && !(domain.type === "choice" && domain.choices.length < 2);
  const used = methods.flatMap(
    (method) =>
      kind.methods
        .find(({ name }) => name === method.kind)
        ?.params.filter((param) => applies(param, method, problem)) ?? [],
  );
  const options = [
    ...kind.params.filter((param) => varies(param) && applies(param, problem, problem)).map(option("problem.")),
    ...used.filter(varies).map(option("methods.*.")),
    { name: "methods", label: "Add and remove curves" },
    ...kind.run.map(option("")),
  ];
  return [...new Map(options.map((option) => [option.name, option])).values()];
}

function checkboxes(options: Option[], selection: Selection, change: (selection: string[]) => void): TemplateResult {
  const chosen = selection === "all" ? options.map(({ name }) => name) : selection;
  const toggle = (name: string) =>
    change(chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name]);
  return html`<div class="checks">
    ${options.map(({ name, label }) => html`<label class="check"><input type="checkbox" value=${name} .checked=${live(chosen.includes(name))} @change=${() => toggle(name)} />${label}</label>`)}
  </div>`;
}

/**
 * The top bar leads away from what the author chose, so an embed has it only when asked. `hasTopBar`
 * is that box's tick, and a tick that is only missing by default leaves the scenario's panels as they are.
 */
export function panelChoices(
  kind: Kind,
  scenario: Scenario,
  change: (panels: Selection, hasTopBar: boolean) => void,
  hasTopBar = true,
): TemplateResult {
  const { panels } = scenario.view;
  const options = kind.panels.filter(({ name }) => name !== "lesson" || scenario.lesson);
  const chosen = panels === "all" ? options.map(({ name }) => name) : panels;
  const unticked: string[] = hasTopBar ? [] : chosen.filter((name) => name === "header");
  const pick = (ticked: string[]) => {
    const names = [...new Set([...ticked, ...unticked])];
    change(names.length === options.length ? "all" : names, ticked.includes("header"));
  };
  const ticks = chosen.filter((name) => !unticked.includes(name));
  return html`<fieldset data-choice="panels"><legend>Panels</legend>${checkboxes(options, ticks, pick)}</fieldset>`;
}

export function controlChoices(kind: Kind, scenario: Scenario, change: (controls: Selection) => void): TemplateResult {
  const { controls } = scenario.view;
  const options = controlOptions(kind, scenario);
  const presets: Record<string, Selection> = {
    all: "all",
    some: options.filter(({ primary }) => primary).map(({ name }) => name),
    none: [],
  };
  const preset = controls === "all" ? "all" : controls.length > 0 ? "some" : "none";
  const captions: [string, string][] = [
    ["all", "All"],
    ["some", "Some"],
    ["none", "None"],
  ];
  return html`<fieldset data-choice="controls">
    <legend>Controls</legend>
    ${segments("controls", "Controls", captions, preset, (name) => change(presets[name] ?? "all"))}
    ${preset === "all" ? "" : checkboxes(options, controls, change)}
  </fieldset>`;
}
