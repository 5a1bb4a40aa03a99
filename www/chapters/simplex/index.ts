import { html } from "lit";
import { besidePlane } from "../../figure/pane.ts";
import { charts } from "../../ui/chart.ts";
import type { View } from "../view.ts";
import css from "./simplex.css";
import "./triangle.ts";

const SYMBOLS = {
  x: "x: the weights, which are at least 0 and sum to 1.",
  j: "j: the number of an expert.",
  g: "g: the losses that this step sees, noise and all.",
  n: "n: the number of experts.",
  c: "c: multiplies the step that the guarantee asks for.",
  e: "e: the base of the natural logarithm.",
  G: "G: a bound on the losses: on the largest for G∞, and on their length for G₂.",
  P: "P: the projection onto the simplex Δ, to its nearest point.",
  Δ: "Δ: the simplex.",
  "∝": "In proportion: the weights are then scaled to sum to 1.",
};

export const simplex: View = {
  name: "simplex",
  opening: { version: 1, problem: { kind: "simplex" } },
  css,
  symbols: () => SYMBOLS,
  panels: (lab) => besidePlane(lab, html`<bl-triangle .lab=${lab}></bl-triangle>`, charts(lab)),
};
