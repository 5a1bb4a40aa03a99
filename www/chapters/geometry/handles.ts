/** The layer over the plane that takes the pointer and the keys. */

import { nothing, svg } from "lit";
import { type Camera, type Point, plus } from "../../figure/camera.ts";
import { type Drag, knob, MovablePoint } from "../../figure/movable.ts";
import { ARROWS } from "../../ui/plot.ts";
import {
  type DrawnSet,
  describeSet,
  fromFrame,
  halfSize,
  hasSize,
  isStraight,
  moved,
  placeOf,
  pointsIn,
  resized,
  toFrame,
  turned,
  withPoint,
} from "./sets.ts";
import type { PlaneState } from "./state.ts";

const TURNS: Record<string, number> = { "[": 5, "]": -5, "{": 1, "}": -1, ",": 5, ".": -5 };
const GROWTHS: Record<string, number> = { "+": 1, "=": 1, "-": -1 };

const KEYS = "Arrow keys move it, [ and ] turn it, + and − resize it, and Delete removes it.";
const DRAGGING = { dragging: true };

/** How far one press of a key goes: a power of ten of a few pixels. */
const stride = (camera: Camera): number => 10 ** Math.round(Math.log10(6 / camera.scale));

export class Handles {
  constructor(
    private readonly state: PlaneState,
    private readonly camera: Camera,
    private readonly drag: Drag,
  ) {}

  private remove(index: number): void {
    // The focus must not go with the set.
    this.drag.pane.surface.focus({ preventScroll: true });
    void this.state.remove(index);
  }

  private press(event: KeyboardEvent, index: number): void {
    const { state, camera } = this;
    state.sync();
    const set = state.summary.sets[index];
    if (!set || event.metaKey || (event.ctrlKey && !event.altKey)) return;
    const [arrow, turn, growth] = [ARROWS[event.key], TURNS[event.key], GROWTHS[event.key]];
    const length = stride(camera) * (arrow && event.shiftKey ? 5 : 1);
    const put = (changed: DrawnSet) => void state.put(index, changed, DRAGGING);
    if (arrow) put(moved(set, plus(placeOf(set), arrow, length), camera));
    else if (turn) put(turned(set, (set.angle ?? 0) + turn));
    else if (growth) {
      const [along, across] = halfSize(set).map((half) => Math.max(half + growth * length, 0)) as Point;
      put(resized(set, fromFrame(set, [along, set.shape === "box" ? across : 0]), camera, 0));
    } else if (event.key === "Delete" || event.key === "Backspace") this.remove(index);
    else return;
    event.preventDefault();
  }

  private move(event: PointerEvent, set: DrawnSet, index: number): void {
    const { state, camera } = this;
    state.choose(index);
    this.drag.grab(event, (point, held) => {
      // A line's knob may have been left out of sight. Taking hold of the line brings it to the hand.
      const hidden = isStraight(set) && !camera.sees(placeOf(set));
      const from = hidden ? fromFrame(set, [toFrame(set, held)[0], 0]) : placeOf(set);
      void state.put(index, moved(set, plus(from, plus(point, held, -1)), camera), DRAGGING);
    });
  }

  /** A handle of the chosen set. It shows `glyph`, and has room for a finger around that. */
  private tool(name: string, title: string, place: Point, glyph: string, down: (event: PointerEvent) => void): unknown {
    if (!this.camera.sees(place, -10)) return nothing;
    const [x, y] = this.camera.pixel(place);
    return svg`<g class="geo-tool" data-handle=${name} transform="translate(${x} ${y})" @pointerdown=${down}>
      <title>${title}</title><circle class="geo-reach" r="14"></circle><circle r="8"></circle><path d=${glyph}></path>
    </g>`;
  }

  private tools(set: DrawnSet, index: number): unknown {
    const { state, camera } = this;
    const pixels = 1 / camera.scale;
    const [along, across] = halfSize(set);
    const pull = (change: (point: Point, held: Point) => DrawnSet) => (event: PointerEvent) =>
      this.drag.grab(event, (point, held) => void state.put(index, change(point, held), DRAGGING));

    // Each handle keeps clear of the knob and inside the picture, on whichever side allows that.
    const spot = (x: number, y: number, least: number): Point => {
      const times = Math.max((least * pixels) / (Math.hypot(x, y) || 1), 1);
      const sides = [times, -times].map((side) =>
        fromFrame(set, x || y ? [side * x, side * y] : [side * least * pixels, 0]),
      );
      return sides.find((side) => camera.sees(side, 8)) ?? (sides[0] as Point);
    };
    const bearing = ([x, y]: Point) => (Math.atan2(y - set.y, x - set.x) * 180) / Math.PI;
    const turn = pull((point, held) => turned(set, (set.angle ?? 0) + bearing(point) - bearing(held)));
    const corner = set.shape === "box" ? spot(along, -across, 26) : spot(along, 0, 26);
    const resize = pull((point, held) => resized(set, plus(corner, plus(point, held, -1)), camera, 4));
    const lever = isStraight(set) ? spot(64 * pixels, 0, 0) : spot(0, across + 24 * pixels, 44);
    const bin = isStraight(set) ? spot(0, -38 * pixels, 0) : spot(-38 * pixels, 0, 0);
    return [
      set.angle === undefined
        ? nothing
        : this.tool("turn", "Turn", lever, "M3.5 1.5A3.8 3.8 0 1 1 3-2.4M3.6-5v3h-3", turn),
      hasSize(set) ? this.tool("resize", "Resize", corner, "M-3-3l6 6M-3.5 0v-3.5H0M3.5 0v3.5H0", resize) : nothing,
      pointsIn(set).map((at, own) =>
        this.tool(
          `point-${own + 1}`,
          "Move this point",
          at,
          "M-.6 0a.6.6 0 1 0 0-.01",
          pull((point, held) => withPoint(set, own, plus(at, plus(point, held, -1)), camera)),
        ),
      ),
      svg`<g @click=${() => this.remove(index)}>${this.tool("remove", "Remove", bin, "M-3-3l6 6M3-3l-6 6", (event) => event.stopPropagation())}</g>`,
    ];
  }

  private start(): MovablePoint {
    const { state, camera } = this;
    return new MovablePoint(this.drag, {
      name: "start",
      // The axes attract the start, because ℓ1+ℓ2 treats an exact zero unlike any other value.
      fit: (value, byKey) => (!byKey && Math.abs(value) * camera.scale < 4 ? 0 : camera.round(value)),
      stride: () => stride(camera),
      edit: (changes) => void state.draw(changes, DRAGGING),
      focus: () => state.choose(),
    });
  }

  /** `outlines` are the sets' SVG paths. Edges lie above interiors, so that a line across a disc can be taken. */
  render(outlines: string[]): unknown {
    const { state } = this;
    const sets = state.editable ? state.summary.sets : [];
    const body = (part: string) => (set: DrawnSet, index: number) =>
      part === "inside" && isStraight(set)
        ? nothing
        : svg`<path class="geo-${part}" data-handle="${part}-${index + 1}" d=${outlines[index]} @pointerdown=${(event: PointerEvent) => this.move(event, set, index)}></path>`;
    const setKnob = (set: DrawnSet, index: number) =>
      knob(this.drag.pane, {
        name: `set-${index + 1}`,
        at: placeOf(set),
        label: describeSet(set, index),
        help: `Drag this set. ${KEYS}`,
        down: (event) => this.move(event, set, index),
        key: (event) => this.press(event, index),
        focus: () => state.choose(index),
      });
    const chosen = sets[state.chosen ?? -1];
    const tools = chosen ? this.tools(chosen, state.chosen as number) : nothing;
    return [sets.map(body("inside")), sets.map(body("edge")), sets.map(setKnob), this.start().render(), tools];
  }
}
