import { html, nothing } from "lit";
import { OPENING } from "../../state/source.ts";
import { charts } from "../../ui/chart.ts";
import { signalPanel } from "../../ui/signal.ts";
import { feasibilitySymbols } from "../../ui/symbols.ts";
import type { View } from "../view.ts";
import { dataControl, takesData } from "./controls.ts";
import css from "./data.css";
import { openDataDialog } from "./drafts.ts";

export const race: View = {
  name: "race",
  opening: OPENING,
  css,
  symbols: feasibilitySymbols,
  panels(lab) {
    const plots = charts(lab);
    const { matrix = "gaussian", reference = "given", sets } = lab.scenario.problem;
    const isSolved = reference !== "given" && !sets;
    const hasSpectrum = (matrix !== "gaussian" || isSolved) && lab.shows("spectrum");
    return {
      lead: isSolved && lab.shows("statement") ? html`<bl-account .lab=${lab}></bl-account>` : nothing,
      above: plots.slice(0, 2),
      below: [
        ...(hasSpectrum ? [html`<bl-spectrum .lab=${lab}></bl-spectrum>`] : []),
        ...signalPanel(lab),
        ...plots.slice(2),
      ],
    };
  },
  control: dataControl,
  drop(lab, files) {
    if (takesData(lab)) void openDataDialog(lab, files);
    else lab.complain("This figure's author has fixed its problem, so it takes no data.");
  },
};
