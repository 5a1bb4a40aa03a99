import { html } from "lit";
import { besidePlane } from "../../figure/pane.ts";
import { charts } from "../../ui/chart.ts";
import type { View } from "../view.ts";
import { massControl } from "./controls.ts";
import css from "./transport.css";
import "./plan.ts";

const SYMBOLS = {
  P: "P: the plan. Entry i, j is the mass that goes from source point i to target point j.",
  C: "C: the cost of moving a unit from each source point to each target point.",
  ε: "ε: the blur. A smaller one gives a sharper plan.",
  a: "aᵢ: the source's mass at point i, which row i must sum to.",
  b: "bⱼ: the target's mass at point j, which column j must sum to.",
  i: "i: the number of a row.",
  j: "j: the number of a column.",
  l: "l: runs along a row or a column.",
};

export const transport: View = {
  name: "transport",
  opening: {
    version: 1,
    tolerance: 1e-8,
    problem: { kind: "transport", epsilon: 0.003 },
    methods: [{ kind: "greenkhorn" }, { kind: "sinkhorn" }],
    view: { x_axis: "passes" },
  },
  css,
  symbols: () => SYMBOLS,
  panels: (lab) => besidePlane(lab, html`<bl-plan .lab=${lab}></bl-plan>`, charts(lab)),
  control: massControl,
};
