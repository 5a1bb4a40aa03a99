import { html } from "lit";
import { besidePlane } from "../../figure/pane.ts";
import { charts } from "../../ui/chart.ts";
import { signalPanel } from "../../ui/signal.ts";
import type { View } from "../view.ts";
import css from "./quasi.css";
import "./plane.ts";

export const quasi: View = {
  name: "quasi",
  // Few enough steps that playback shows the constraints arriving one by one.
  opening: { version: 1, max_iterations: 200, tolerance: 0, problem: { kind: "quasi" } },
  css,
  panels(lab) {
    const plots = charts(lab);
    if (lab.scenario.problem.dimension !== 2)
      return { above: plots.slice(0, 2), below: [...signalPanel(lab), ...plots.slice(2)] };
    return besidePlane(lab, html`<bl-quasi-plane .lab=${lab}></bl-quasi-plane>`, plots);
  },
};
