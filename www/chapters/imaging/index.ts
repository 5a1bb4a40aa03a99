import { html } from "lit";
import { besidePlane } from "../../figure/pane.ts";
import { charts } from "../../ui/chart.ts";
import type { View } from "../view.ts";
import css from "./imaging.css";
import { picturePanels } from "./panels.ts";
import "./plane.ts";
import { pictureControl, usePicture } from "./upload.ts";

export const imaging: View = {
  name: "imaging",
  opening: { version: 1, problem: { kind: "deblur" }, view: { x_axis: "passes", x_log: true } },
  css,
  panels: (lab) =>
    lab.kind.name === "constrained"
      ? besidePlane(lab, html`<bl-imaging-plane .lab=${lab}></bl-imaging-plane>`, charts(lab))
      : picturePanels(lab),
  control: (lab, { name }) => (name === "picture" ? pictureControl(lab) : undefined),
  drop: (lab, [file]) => void (file && usePicture(lab, file)),
};
