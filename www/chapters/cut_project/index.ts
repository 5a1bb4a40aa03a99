import { charts } from "../../ui/chart.ts";
import { signalPanel } from "../../ui/signal.ts";
import type { View } from "../view.ts";
import css from "./cut_project.css";

export const cutProject: View = {
  name: "cut_project",
  opening: { version: 1, problem: { kind: "noisy" } },
  css,
  panels(lab) {
    const plots = charts(lab);
    return { above: plots.slice(0, 2), below: [...signalPanel(lab), ...plots.slice(2)] };
  },
};
