/** A slider for each of a formula's constants. */

import { repeat } from "lit/directives/repeat.js";
import type { Constant, Param } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import { type Apply, field } from "../ui/field.ts";
import { constantParam } from "../ui/formulas.ts";

export class Sliders {
  /** Each constant's value when a drag began. A slider's range must not change under the hand. */
  private readonly anchors = new Map<string, number>();

  /** `apply` gives what sets a constant, if that is not the plain edit at its name under `path`. */
  render(lab: Lab, constants: Constant[], path: string, apply?: (name: string) => Apply): unknown {
    const slider = (constant: Constant) => {
      const [{ name }, value] = [constant, constant.value ?? 1];
      if (!lab.dragging || !this.anchors.has(name)) this.anchors.set(name, value);
      const param = constantParam(lab.kind.run[0] as Param, constant, [this.anchors.get(name) ?? value]);
      return field(lab, param, `${path}.${name}`, value, false, apply?.(name));
    };
    return repeat(constants, ({ name }) => name, slider);
  }
}
