/** Play, pause, step, scrub, a new seed, and the horizontal axis. */

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { pause, play, seek } from "../state/playing.ts";
import { Component, inputValue } from "./component.ts";
import { optionsOf, segments } from "./field.ts";
import { formatCount } from "./format.ts";
import { iconButton, iconToggle } from "./icons.ts";

const POSITIONS = 1000;

class PlaybackBar extends Component {
  protected override readonly showsResults = true;

  /** The curve whose steps are counted: the selected one while it lasts, and then the longest. */
  private get counted(): number {
    const { run, scenario, selected, playback } = this.lab;
    const end = (method: number) => run.traces.end(method) * run.traces.stepLength(method);
    const longest = scenario.methods.findIndex((method, index) => !method.hidden && end(index) >= run.traces.extent);
    return playback.position <= end(selected) || longest < 0 ? selected : longest;
  }

  private stepBy(steps: number): void {
    const { lab, counted } = this;
    seek(lab, Math.max(lab.stepOf(counted) + steps, 0) * lab.run.traces.stepLength(counted));
  }

  protected override render(): TemplateResult {
    const { lab } = this;
    const { playback, run, scenario } = lab;
    const { extent, pinned } = run.traces;
    const step = formatCount(lab.stepOf(this.counted));
    const playing = !playback.paused && !lab.waiting && !(run.finished && playback.atEnd);
    const share = playback.atEnd ? 1 : playback.position / (extent || 1);
    const restart = () => {
      playback.restart(false);
      play(lab);
    };
    const pin = () => {
      run.pin(!pinned);
      lab.notify();
    };
    const axis = lab.engine.tables.view.find(({ name }) => name === "x_axis");
    const axes = axis ? optionsOf(axis) : [];
    return html`<div class="transport" role="group" aria-label="Playback">
      <span class="buttons">
        ${iconButton(playing ? "pause" : "play", playing ? "Pause" : "Play", () => (playing ? pause(lab) : play(lab)))}
        ${iconButton("previous", "One step back", () => this.stepBy(-1))}
        ${iconButton("next", "One step on", () => this.stepBy(1))}
        ${iconButton("replay", "Play from the start", restart)}
        ${lab.offers("seed") ? iconButton("dice", "New seed", () => lab.edit({ seed: lab.engine.wasm.newSeed() })) : nothing}
        ${lab.shows("plots") ? iconToggle("pin", "Pin these curves, to compare against", pinned, pin, !pinned && !run.finished) : nothing}
      </span>
      <input type="range" min="0" max=${POSITIONS} aria-label="Playhead" aria-valuetext="step ${step}" .value=${live(String(Math.round(share * POSITIONS)))}
        @input=${(event: Event) => seek(lab, (Number(inputValue(event)) / POSITIONS) * extent)} />
      <span class="counter"><i>k</i> = ${step}</span>
      ${lab.shows("plots") ? segments("axis", "Horizontal axis", axes, scenario.view.x_axis, (name) => lab.edit({ "view.x_axis": name })) : nothing}
    </div>`;
  }
}

customElements.define("bl-transport", PlaybackBar);
