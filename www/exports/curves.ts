/** A plot's curves, for a paper or a slide. */

import type { Metric } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import { animation } from "./animation.ts";
import { pgfplots } from "./pgfplots.ts";

/** Sharp on a projector, and still small. */
const GIF_DENSITY = 1.5;

/** The whole run, whatever the zoom and the playhead, as a file's content and its type. */
export async function exportCurves(lab: Lab, metric: Metric, format: "TeX" | "GIF"): Promise<[BlobPart, string]> {
  const { run } = lab;
  const paint = (canvas: HTMLCanvasElement, until?: number) => {
    if (lab.current?.run !== run) throw new Error("The experiment changed while its animation was being made.");
    const figure = run.traces.curves({ metric: metric.name, until }, undefined, false, false);
    return figure.paint(canvas, { density: GIF_DENSITY });
  };
  const layout = paint(document.createElement("canvas"));
  if (format === "TeX") return [pgfplots(lab, metric, layout), "application/x-tex"];
  const { extent } = run.traces;
  const [first] = layout.x.range;
  // As in the playback, a linear axis starts slowly, because the quickest methods end early.
  const position = (share: number) => (layout.x.log ? first * (extent / first) ** share : extent * share ** 2);
  return [await animation((canvas, share) => paint(canvas, share < 1 ? position(share) : undefined)), "image/gif"];
}
