import type { Lab } from "../state/lab.ts";
import { charts } from "../ui/chart.ts";
import { signalPanel } from "../ui/signal.ts";

/** The first two plots above the legend, and the signal with the other plots below it. */
export function aboveSignal(lab: Lab): { above: unknown[]; below: unknown[] } {
  const plots = charts(lab);
  return { above: plots.slice(0, 2), below: [...signalPanel(lab), ...plots.slice(2)] };
}
