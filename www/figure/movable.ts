/** Taking hold of things in a pane: the drag under way, a knob, and a point that two settings place. */

import { nothing, svg } from "lit";
import type { Lab } from "../state/lab.ts";
import type { Changes } from "../types.ts";
import { ARROWS } from "../ui/plot.ts";
import { type Camera, type Point, plus } from "./camera.ts";
import { circle } from "./marks.ts";

/** What a drag does with the pointer's place in the plane, given the place where it took hold. */
export type Pull = (point: Point, held: Point) => void;

/** What a drag needs of its pane. */
type Surface = { lab: Lab; camera: Camera; surface: HTMLElement };

/** A press that travels fewer pixels than this is a click, and changes nothing. */
const STEADY = 3;

export class Drag {
  /** With the camera that it began under, so that panning does not chase itself. */
  private held?: { pointer: number; camera: Camera; from: Point; pull: Pull; moving: boolean };

  constructor(readonly pane: Surface) {}

  /** The pointer's place in the figure's pixels, kept inside it so that nothing is dragged out of reach. */
  pixelOf(event: MouseEvent): Point {
    const [{ left, top, width, height }, { size }] = [this.pane.surface.getBoundingClientRect(), this.pane.camera];
    const share = (offset: number, length: number) => Math.min(Math.max(offset / length, 0), 1);
    return [share(event.clientX - left, width) * size.width, share(event.clientY - top, height) * size.height];
  }

  grab(event: PointerEvent, pull: Pull): void {
    event.stopPropagation();
    if (event.button !== 0 || this.held) return;
    this.held = { pointer: event.pointerId, camera: this.pane.camera, from: this.pixelOf(event), pull, moving: false };
    this.pane.surface.setPointerCapture(event.pointerId);
  }

  readonly move = (event: PointerEvent): void => {
    const { held } = this;
    if (held?.pointer !== event.pointerId) return;
    const pixel = this.pixelOf(event);
    held.moving ||= Math.hypot(...plus(pixel, held.from, -1)) >= STEADY;
    if (held.moving) held.pull(held.camera.place(pixel), held.camera.place(held.from));
  };

  readonly drop = (event: PointerEvent): void => {
    if (this.held?.pointer !== event.pointerId) return;
    this.held = undefined;
    this.pane.lab.release();
  };

  /** A finger on a handle must not scroll the page, and `touch-action` is not honoured inside an SVG everywhere. */
  readonly touch = {
    passive: false,
    handleEvent: (event: TouchEvent) => {
      const handle = (event.target as Element).closest("[data-handle]:not([data-handle=remove])");
      if (handle && event.cancelable) event.preventDefault();
    },
  };
}

type Knob = {
  name: string;
  at: Point;
  label: string;
  help: string;
  down: (event: PointerEvent) => void;
  key: (event: KeyboardEvent) => void;
  focus?: () => void;
};

/** An unseen disc that can be dragged, and reached by Tab. What it stands for is drawn beneath it. */
export function knob({ lab, camera }: Surface, { name, at, label, help, down, key, focus }: Knob): unknown {
  const release = () => lab.release();
  const d = camera.sees(at, -20) ? circle(camera.pixel(at), 14) : circle([-50, -50], 1);
  return svg`<path class="figure-knob" data-handle=${name} d=${d} tabindex="0" role="application" aria-roledescription="handle"
    aria-label=${label} @pointerdown=${down} @keydown=${key} @focus=${focus} @keyup=${release} @blur=${release}><title>${help}</title></path>`;
}

type PointOptions = {
  /** The problem's settings `NAME_x` and `NAME_y` place it. */
  name: string;
  /** What it is called, if not by its name. */
  label?: string;
  /** Where it is drawn, if not where the settings say. */
  at?: Point;
  /** The point that the settings count from. */
  origin?: Point;
  /** Whether only `NAME_x` places it. */
  isLevel?: boolean;
  /** The value that a coordinate takes when it is moved to `value`. */
  fit: (value: number, byKey: boolean) => number;
  /** How far an arrow key moves it. With Shift it goes five times as far. */
  stride: () => number;
  edit?: (changes: Changes) => void;
  focus?: () => void;
};

/** A point of the problem that the pointer and the arrow keys move, along the axes that the author offers. */
export class MovablePoint {
  constructor(
    private readonly drag: Drag,
    private readonly options: PointOptions,
  ) {}

  private get paths(): string[] {
    return (this.options.isLevel ? ["x"] : ["x", "y"]).map((axis) => `problem.${this.options.name}_${axis}`);
  }

  get at(): Point {
    const [{ problem }, { name }] = [this.drag.pane.lab.scenario, this.options];
    return this.options.at ?? [Number(problem[`${name}_x`]), Number(problem[`${name}_y`])];
  }

  get movable(): boolean {
    return this.paths.some((path) => this.drag.pane.lab.offers(path));
  }

  put(point: Point, byKey = false): void {
    const { lab } = this.drag.pane;
    const { fit, origin = [0, 0], edit = (changes) => void lab.edit(changes, { dragging: true }) } = this.options;
    const changes = this.paths.map((path, axis) => [path, fit(plus(point, origin, -1)[axis] ?? 0, byKey)] as const);
    edit(Object.fromEntries(changes.filter(([path]) => lab.offers(path))));
  }

  render(): unknown {
    const [{ at, drag }, { name, stride, focus }] = [this, this.options];
    const key = (event: KeyboardEvent) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      this.put(plus(this.at, arrow, stride() * (event.shiftKey ? 5 : 1)), true);
    };
    const down = (event: PointerEvent) => drag.grab(event, (point, held) => this.put(plus(at, plus(point, held, -1))));
    const called = this.options.label ?? name;
    const place = (this.options.isLevel ? at.slice(0, 1) : at).map((value) => Number(value.toPrecision(6)));
    const label = `${called.replace(/^./, (letter) => letter.toUpperCase())} at (${place.join(", ")})`;
    const help = `Drag the ${called}, or move it with the arrow keys.`;
    return this.movable ? knob(drag.pane, { name, at, label, help, down, key, focus }) : nothing;
  }
}
