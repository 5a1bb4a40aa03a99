import { html } from "lit";
import { besidePlane } from "../../figure/pane.ts";
import { feasibilitySymbols } from "../../ui/symbols.ts";
import type { View } from "../view.ts";
import { linkedCharts } from "./chart.ts";
import css from "./geometry.css";
import "./dual.ts";
import "./editor.ts";
import "./plane.ts";

export const geometry: View = {
  name: "geometry",
  opening: { version: 1, problem: { kind: "plane" } },
  css,
  symbols: feasibilitySymbols,
  panels(lab) {
    const small = [...(lab.shows("dual") ? [html`<bl-dual .lab=${lab}></bl-dual>`] : []), ...linkedCharts(lab)];
    return besidePlane(lab, html`<bl-plane .lab=${lab}></bl-plane>`, small);
  },
  control: (lab, { name }) => (name === "sets" ? html`<bl-sets .lab=${lab}></bl-sets>` : undefined),
};
