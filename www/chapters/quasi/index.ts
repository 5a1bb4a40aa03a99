import { html } from "lit";
import { besidePlane } from "../../figure/pane.ts";
import { charts } from "../../ui/chart.ts";
import { aboveSignal } from "../signal-layout.ts";
import type { View } from "../view.ts";
import css from "./quasi.css";
import "./plane.ts";

const SYMBOLS = {
  ω: "ω: the constraint that this step draws.",
  f: "f: how far x violates the constraint. With a +, zero where it holds.",
  g: "g: a unit normal to the constraint's level set at x.",
  d: "d: the direction of the step.",
  L: "L: bounds how fast a constraint can change.",
  β: "β: the Hölder order. At 1 a constraint changes at a bounded rate.",
  v: "v: the stepsize.",
  h: "h(ω): how far the ellipsoid reaches in the direction ω.",
  p: "p: the kernel's exponent.",
  clip: "Keeps each entry inside the box.",
  M: "M: the block size.",
  i: "i: the number of a constraint in the block.",
};

export const quasi: View = {
  name: "quasi",
  // Few enough steps that playback shows the constraints arriving one by one.
  opening: { version: 1, max_iterations: 200, tolerance: 0, problem: { kind: "quasi" } },
  css,
  symbols: () => SYMBOLS,
  panels(lab) {
    if (lab.scenario.problem.dimension !== 2) return aboveSignal(lab);
    return besidePlane(lab, html`<bl-quasi-plane .lab=${lab}></bl-quasi-plane>`, charts(lab));
  },
};
