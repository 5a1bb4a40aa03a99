import { html } from "lit";
import { besidePlane } from "../../figure/pane.ts";
import { charts } from "../../ui/chart.ts";
import { feasibilitySymbols } from "../../ui/symbols.ts";
import { aboveSignal } from "../signal-layout.ts";
import type { View } from "../view.ts";
import css from "./imaging.css";
import { picturePanels } from "./panels.ts";
import "./plane.ts";
import { pictureControl, usePicture } from "./upload.ts";

const SYMBOLS = {
  i: "i: the block that this step draws.",
  d: "d: the number of blocks.",
  q: "q: how many times likelier the first block is than the last.",
  P: "P: the projection onto the block's set X, its nearest point.",
  X: "X: the set that a block's entries must stay in.",
  γ: "γ: the stepsize, which falls as the run goes on.",
  η: "η: the weight of g against f.",
  δ: "δ: sets how fast the stepsize and the weight fall.",
  f: "f: the inner objective, which must be least.",
  g: "g: the outer objective, which chooses among f's minimisers.",
  r: "r: the power that weights the average.",
  t: "t: the number of an earlier step.",
  h: "hⱼ: a constraint, met where it is at most zero.",
  j: "j: the number of a constraint.",
  c: "c: the target.",
  w: "w: the ℓ1 weight.",
};

export const imaging: View = {
  name: "imaging",
  opening: { version: 1, problem: { kind: "deblur" }, view: { x_axis: "passes", x_log: true } },
  css,
  symbols: (lab) => (lab.kind.name === "tomography" ? feasibilitySymbols(lab) : SYMBOLS),
  panels(lab) {
    if (lab.kind.name === "constrained")
      return besidePlane(lab, html`<bl-imaging-plane .lab=${lab}></bl-imaging-plane>`, charts(lab));
    return lab.kind.name === "many_constraints" ? aboveSignal(lab) : picturePanels(lab);
  },
  control: (lab, { name }) => (name === "picture" ? pictureControl(lab) : undefined),
  drop: (lab, [file]) => void (file && usePicture(lab, file)),
};
