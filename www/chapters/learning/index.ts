import { html } from "lit";
import { charts } from "../../ui/chart.ts";
import type { View } from "../view.ts";
import { useArchives } from "./archive.ts";
import "./digits.ts";
import css from "./learning.css";
import "./sparsity.ts";
import "./task.ts";
import "./weights.ts";

const SYMBOLS = {
  x: "x: the outer variable, which is learnt: the digits' weights, or the network's.",
  y: "y: the inner variable, the classifier.",
  f: "f: the outer objective, the validation loss.",
  g: "g: the inner objective, the training loss.",
  λ: "λ: the inner stepsize.",
  γ: "γ: the outer stepsize.",
  K: "K: the number of inner steps.",
  w: "w: the estimate of f's gradient in x, through y.",
  d: "d/dx: the derivative, taken through all the inner steps.",
  H: "H: each coordinate's own scale, from the gradients so far.",
  u: "u: the inverse Hessian of g, applied to f's gradient.",
  Q: "Q: the number of terms.",
  j: "j: the number of a term.",
  η: "η: the stepsize of the series.",
  S: "S: moves each entry towards zero by its subscript, and stops at zero.",
  α: "α: the ℓ1 penalty.",
  R: "R: the radius of the set that holds x.",
  ν: "ν: the least number, from zero up, that brings x into the ball.",
  clip: "Moves each entry to the nearest point between the two bounds.",
  sign: "The sign of each entry.",
};

export const learning: View = {
  name: "learning",
  opening: { version: 1, problem: { kind: "cleaning" } },
  css,
  symbols: () => SYMBOLS,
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
