/** What solving the user's system has shown or, meanwhile, how far that has got. */

import { html, nothing } from "lit";
import type { Account, DataScene, Planted } from "../../../engine/tables.ts";
import { Component } from "../../../ui/component.ts";
import { download } from "../../../ui/download.ts";
import { formatCount, formatValue } from "../../../ui/format.ts";

const SHOWN_ENTRIES = 6;

const WHICH: Record<string, string> = {
  shortest: "the shortest",
  sparsest: "the one with the least ‖x‖₁",
  positive: "the positive one nearest to a constant",
};

function shape({ rank, condition }: Account, rows: number, cols: number): string {
  const parts = [`${formatCount(rows)} × ${formatCount(cols)}`];
  if (rank !== null) parts.push(`rank ${formatCount(rank)}`);
  if (condition !== null) {
    const rough = formatValue(Number(condition.toPrecision(2)));
    parts.push(`condition number ${rank === null ? "at least" : "about"} ${rough}`);
  }
  return parts.join(", ");
}

function finding({ verdict, residual, size }: Account): [heading: string, sentence: string] {
  if (verdict === "not_reached") return ["Not reached", ""];
  if (verdict === "solved") return ["Solved", `It is consistent: the residual is ${formatValue(residual)}.`];
  const share = `${formatValue((100 * residual) / size)}% of ‖b‖`;
  return ["Least squares", `It is inconsistent: the least residual is ${formatValue(residual)}, ${share}.`];
}

function entries(x: Float64Array): string {
  const largest = x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const digits = (value: number) => (Math.abs(value) < 1e-14 * largest ? 0 : Number(value.toPrecision(6)));
  const shown = [...x.subarray(0, SHOWN_ENTRIES)].map((value) => String(digits(value)).replaceAll("-", "−"));
  return `(${shown.join(", ")}${x.length > SHOWN_ENTRIES ? ", …" : ""})`;
}

class AccountPanel extends Component {
  protected override dependencies(): unknown[] {
    const { scene, started, working } = this.lab.run;
    return [scene, started, working];
  }

  private progress(words: string): unknown {
    const stop = () => this.lab.edit({ "problem.reference": "given" });
    return html`<p class="banner" data-account="working"><span>Solving, to have a reference. <span class="muted" aria-hidden="true">${words}</span></span>
      <button @click=${stop}>Stop</button></p>`;
  }

  private account(): unknown {
    const { lab } = this;
    const { account, truth, rows = 0, cols = 0 } = lab.scene<DataScene & Planted & { account: Account }>() ?? {};
    if (!account) return nothing;
    const [heading, sentence] = finding(account);
    const which = account.rank === cols ? "" : `, ${WHICH[String(lab.scenario.problem.reference)]}`;
    const answer = (x: Float64Array) =>
      html`Errors are measured to <span class="answer">x = ${entries(x)}</span>${which}.
        <button class="link" @click=${() => download("solution.csv", `${x.join("\n")}\n`, "text/csv")}>Save x</button>`;
    return html`<p data-account=${account.verdict}><b>${heading}.</b> A is ${shape(account, rows, cols)}. ${sentence} ${truth ? answer(truth) : nothing}</p>
      ${account.notes.map((note) => html`<p class="caveat">${note}</p>`)}`;
  }

  protected override render(): unknown {
    const { working } = this.lab.run;
    return html`<section class="account" aria-label="About this system" role="status">${working === undefined ? this.account() : this.progress(working)}</section>`;
  }
}

customElements.define("bl-account", AccountPanel);
