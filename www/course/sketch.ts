/** The paper on which a student sketches a curve: by drawing across it, or by moving its points with the arrow keys. */

import { html, nothing, type PropertyDeclarations, svg, type TemplateResult } from "lit";
import type { Traces } from "../engine/engine.ts";
import type { Paper } from "../engine/tables.ts";
import type { Task } from "../types.ts";
import { Unshadowed } from "../ui/component.ts";
import { formatCount, formatValue } from "../ui/format.ts";

const [LEFT, RIGHT, TOP, BOTTOM, WIDTH, HEIGHT] = [62, 308, 22, 168, 330, 200];

/** Shares of the paper's width and height. */
export type Line = [number, number][];

export const undrawn = ({ steps }: Paper): number[] => steps.map(() => 0.5);

function valueAt({ levels, is_log }: Paper, height: number): number {
  const [low = 0, high = 1] = [levels[0], levels.at(-1)];
  return is_log ? low * (high / low) ** height : low + height * (high - low);
}

function heightOf({ levels, is_log }: Paper, value: number): number {
  const scaled = (own = 0) => (is_log ? Math.log(Math.max(own, 0)) : own);
  return (scaled(value) - scaled(levels[0])) / (scaled(levels.at(-1)) - scaled(levels[0]));
}

/** A logarithmic axis is ruled at whole powers of ten, from the top down. */
function ticks({ levels, is_log }: Paper): number[] {
  const [low, high] = [Math.ceil(Math.log10(levels[0] ?? 1) - 1e-9), Math.floor(Math.log10(levels.at(-1) ?? 1) + 1e-9)];
  const stride = Math.ceil((high - low) / 5);
  if (!is_log || high - low < 1) return levels;
  return Array.from({ length: Math.floor((high - low) / stride) + 1 }, (_, place) =>
    Number(`1e${high - place * stride}`),
  );
}

export function sketchInWords(paper: Paper, heights: number[]): string {
  return heights.map((own, place) => `${formatValue(valueAt(paper, own))} at step ${paper.steps[place]}`).join(", ");
}

/** The task's curve, as it has run. */
export function runOn(paper: Paper, { plot = "", curve = 1 }: Task, traces: Traces): Line {
  const [first = 0, last = 1] = [paper.steps[0], paper.steps.at(-1)];
  return Array.from({ length: 101 }, (_, place) => place / 100).flatMap((share): Line => {
    const step = first > 0 ? first * (last / first) ** share : share * last;
    const value = traces.readings(plot, (step + 1e-6) * traces.stepLength(curve - 1))[curve - 1]?.[1];
    return value === undefined ? [] : [[share, heightOf(paper, value)]];
  });
}

const clamp = (share: number) => Math.min(Math.max(share, 0), 1);
const pixel = ([across, up]: [number, number]) => [LEFT + across * (RIGHT - LEFT), BOTTOM - clamp(up) * (BOTTOM - TOP)];
const path = (line: Line) => `M${line.map(pixel).join("L")}`;

class Sketch extends Unshadowed {
  static override properties: PropertyDeclarations = { paper: {}, heights: {}, run: {}, locked: {} };
  declare paper: Paper;
  declare heights: number[];
  declare run?: Line;
  declare locked: boolean;
  declare changed: (heights: number[]) => void;

  private put(place: number, height: number): void {
    if (this.locked) return;
    this.heights = this.heights.with(place, Math.round(100 * clamp(height)) / 100);
    this.changed(this.heights);
  }

  private draw(event: PointerEvent): void {
    const paper = event.currentTarget as SVGElement;
    if (event.type === "pointerdown") paper.setPointerCapture(event.pointerId);
    if (!paper.hasPointerCapture(event.pointerId)) return;
    const { left, top, width } = paper.getBoundingClientRect();
    const [x, y] = [((event.clientX - left) * WIDTH) / width, ((event.clientY - top) * WIDTH) / width];
    const across = clamp((x - LEFT) / (RIGHT - LEFT)) * (this.heights.length - 1);
    // A stroke sets each point as it passes it, and leaves it alone once it has gone by.
    const hasPassed = event.type !== "pointerdown" && (across - Math.round(across)) * Math.sign(event.movementX) > 0.15;
    if (!hasPassed) this.put(Math.round(across), (BOTTOM - y) / (BOTTOM - TOP));
  }

  private point(height: number, place: number): TemplateResult {
    const [{ paper }, [x, y]] = [this, pixel([place / (this.heights.length - 1), height])];
    const press = (event: KeyboardEvent) => {
      const steps: Record<string, number> = { ArrowUp: 0.05, ArrowRight: 0.05, PageUp: 0.25, End: 1 };
      const by = steps[event.key] ?? { ArrowDown: -0.05, ArrowLeft: -0.05, PageDown: -0.25, Home: -1 }[event.key];
      if (by === undefined) return;
      event.preventDefault();
      this.put(place, height + by);
    };
    return svg`<circle cx=${x} cy=${y} r="6" role="slider" tabindex="0" aria-orientation="vertical" aria-readonly=${this.locked}
      aria-label="${paper.label} at step ${paper.steps[place]}" aria-valuemin="0" aria-valuemax="1" aria-valuenow=${height}
      aria-valuetext=${valueAt(paper, height).toPrecision(2)} @keydown=${press}></circle>`;
  }

  protected override render(): TemplateResult {
    const { paper, heights, run } = this;
    const shareOf = (place: number, all: unknown[]) => place / (all.length - 1);
    const steps = paper.steps.map((step, place, all) => {
      const [x] = pixel([shareOf(place, all), 0]);
      return svg`<path class="ruling" d="M${x} ${TOP}V${BOTTOM}"></path><text x=${x} y=${BOTTOM + 15} text-anchor="middle">${formatCount(step)}</text>`;
    });
    const levels = ticks(paper).map((level) => {
      const [, y = 0] = pixel([0, heightOf(paper, level)]);
      return svg`<path class="ruling" d="M${LEFT} ${y}H${RIGHT}"></path><text x=${LEFT - 9} y=${y + 4} text-anchor="end">${formatValue(level).replace("1.0×", "")}</text>`;
    });
    const drawn = heights.map((height, place): [number, number] => [shareOf(place, heights), height]);
    return html`<svg class="sketch" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="group" aria-label="Your sketch" ?data-locked=${this.locked}
      @pointerdown=${this.draw} @pointermove=${this.draw}>
      <g aria-hidden="true">${steps}${levels}
        <text x="2" y="11">${paper.label}</text><text x=${(LEFT + RIGHT) / 2} y=${HEIGHT - 3} text-anchor="middle">steps</text>
        ${run ? svg`<text class="run" x=${RIGHT} y="11" text-anchor="end">— the run</text>` : nothing}
      </g>
      <path class="drawn" d=${path(drawn)}></path>${heights.map((height, place) => this.point(height, place))}
      ${run?.length ? svg`<path class="run" d=${path(run)}></path>` : nothing}
    </svg>`;
  }
}

customElements.define("bl-sketch", Sketch);
