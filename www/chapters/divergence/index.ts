import { html } from "lit";
import type { View } from "../view.ts";
import css from "./divergence.css";
import "./gap.ts";
import "./mirror.ts";
import "./plane.ts";
import "./terms.ts";

const SYMBOLS = {
  D: "D(y, x): the Bregman divergence, the gap at y between ψ and its tangent at x.",
  x: "x: the point at which the tangent touches.",
  y: "y: the point at which the gap is measured.",
  z: "z: the dual point of x, the slope of a tangent there.",
  p: "p: the kernel's exponent.",
};

export const divergence: View = {
  name: "divergence",
  opening: { version: 1, problem: { kind: "divergence" } },
  css,
  isStill: true,
  symbols: () => SYMBOLS,
  panels(lab) {
    const { picture } = lab.scenario.problem;
    const figures = {
      gap: [html`<bl-gap .lab=${lab}></bl-gap>`],
      mirror_step: [false, true].map((isDual) => html`<bl-mirror .lab=${lab} .isDual=${isDual}></bl-mirror>`),
    }[String(picture)] ?? [html`<bl-three-points .lab=${lab}></bl-three-points>`];
    const terms = lab.shows("terms") && picture !== "mirror_step" ? [html`<bl-terms .lab=${lab}></bl-terms>`] : [];
    return { above: [...(lab.shows("picture") ? figures : []), ...terms], below: [] };
  },
};
