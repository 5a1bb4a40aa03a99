/** The side column's controls for the masses. */

import { html, nothing } from "lit";
import type { Param } from "../../engine/tables.ts";
import type { Lab } from "../../state/lab.ts";
import { type Apply, field } from "../../ui/field.ts";
import { heightsOf, putHeights, resampled, SHAPES, SIDES, type Side, shaped } from "./masses.ts";

function shapePicker(lab: Lab, side: Side, label: string): unknown {
  const pick = (event: Event) => {
    const select = event.target as HTMLSelectElement;
    void putHeights(lab, { [side]: shaped(select.value, heightsOf(lab, side).length) }, {});
    select.selectedIndex = 0;
  };
  return html`<label class="field" data-name=${side}><span class="caption">${label}</span>
    <select @change=${pick}><option selected disabled>Draw it, or pick…</option>${Object.keys(SHAPES).map((name) => html`<option>${name}</option>`)}</select></label>`;
}

/** The number of points also resamples what has been drawn. A given cost fixes it. */
function pointsControl(lab: Lab, param: Param): unknown {
  const { problem } = lab.scenario;
  const drawn = SIDES.filter((side) => problem[side] !== null);
  const apply: Apply = async (count, options) => {
    const refusal = await lab.edit(
      { "problem.points": count },
      { ...options, dragging: drawn.length > 0 || options.dragging },
    );
    if (refusal || drawn.length === 0) return refusal;
    return putHeights(
      lab,
      Object.fromEntries(drawn.map((side) => [side, resampled(heightsOf(lab, side), Number(count))])),
      options,
    );
  };
  const count = (problem[drawn[0] ?? ""] as number[] | undefined)?.length ?? problem.points;
  return problem.cost === null ? field(lab, param, "problem.points", count, false, apply) : nothing;
}

export function massControl(lab: Lab, param: Param): unknown {
  if (param.name === "points") return pointsControl(lab, param);
  return SIDES.some((side) => side === param.name) ? shapePicker(lab, param.name as Side, param.label) : undefined;
}
