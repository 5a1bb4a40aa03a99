import { html } from "lit";
import { charts } from "../../ui/chart.ts";
import type { View } from "../view.ts";
import { useArchives } from "./archive.ts";
import "./digits.ts";
import css from "./learning.css";
import "./sparsity.ts";
import "./task.ts";
import "./weights.ts";

export const learning: View = {
  name: "learning",
  opening: { version: 1, problem: { kind: "cleaning" } },
  css,
  panels(lab) {
    const shown = (name: string, panel: unknown) => (lab.shows(name) ? [panel] : []);
    const [main, second] =
      lab.kind.name === "cleaning"
        ? [
            shown("digits", html`<bl-digits .lab=${lab}></bl-digits>`),
            shown("weights", html`<bl-weights .lab=${lab}></bl-weights>`),
          ]
        : [
            shown("task", html`<bl-task .lab=${lab}></bl-task>`),
            shown("sparsity", html`<bl-sparsity .lab=${lab}></bl-sparsity>`),
          ];
    const plots = charts(lab);
    const beside = 2 - main.length;
    return { above: [...main, ...plots.slice(0, beside)], below: [...second, ...plots.slice(beside)] };
  },
  control: (lab, { name, domain }) =>
    domain.type === "data" ? html`<bl-archive .lab=${lab} .field=${name}></bl-archive>` : undefined,
  drop(lab, files) {
    if (lab.offers("problem.archive")) void useArchives(lab, files);
  },
};
