import { aboveSignal } from "../signal-layout.ts";
import type { View } from "../view.ts";
import css from "./cut_project.css";

const SYMBOLS = {
  c: "c: how far Ax lies outside Q, as a vector.",
  P: "P: the projection onto Q, its nearest point.",
  Q: "Q: the set that Ax must lie in, a ball about the data b.",
  L: "L: the greatest curvature ‖A‖² or, with backtracking, an estimate of the curvature met so far.",
  y: "y: the multiplier of the constraint.",
  w: "w: the multiplier, carried ahead by momentum.",
  s: "s: the sequence that sets the momentum.",
};

export const cutProject: View = {
  name: "cut_project",
  opening: { version: 1, problem: { kind: "noisy" } },
  css,
  symbols: () => SYMBOLS,
  panels: aboveSignal,
};
