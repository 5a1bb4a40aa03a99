/** The panels of a problem whose unknown is a picture. */

import { html, type PropertyDeclarations } from "lit";
import type { RbirgFrame } from "../../engine/tables.ts";
import type { Lab } from "../../state/lab.ts";
import { charts } from "../../ui/chart.ts";
import { segments } from "../../ui/field.ts";
import { Strip } from "./strip.ts";
import { FULL_ERROR, type Tile } from "./tile.ts";
import { activeBlockTile, dataTile, errorTile, methodTile, snapshotTiles, truthTile } from "./tiles.ts";

/** How many of tomography's curves stand beside the truth and the sinogram. */
const SIDE_BY_SIDE = 3;

/** With more curves than this, or in a lesson, their pictures get a row of their own. */
const HALF_ROW = 4;

/** Keeps a picture that flashes to three changes a second. */
const FLASH_MS = 340;

function visible(lab: Lab): number[] {
  return lab.scenario.methods.flatMap(({ hidden }, method) => (hidden && method !== lab.selected ? [] : [method]));
}

/** The curves that are shown large: the selected one and, in tomography, its neighbours. */
function featured(lab: Lab): number[] {
  if (lab.kind.name !== "tomography") return [lab.selected];
  const all = visible(lab);
  const first = Math.max(all.indexOf(lab.selected) + 1 - SIDE_BY_SIDE, 0);
  return all.slice(first, first + SIDE_BY_SIDE);
}

function selectable(lab: Lab, method: number): Tile {
  return { ...methodTile(lab, method), method, pick: () => lab.select(method), chosen: method === lab.selected };
}

function trialNote(lab: Lab): string {
  return lab.scenario.trials > 1 ? ", first trial" : "";
}

export function picturePanels(lab: Lab): { above: unknown[]; below: unknown[] } {
  const panel = (name: string, template: unknown) => (lab.shows(name) ? [template] : []);
  const above = panel("pictures", html`<bl-imaging-pictures .lab=${lab}></bl-imaging-pictures>`);
  const curves = visible(lab).length;
  const wide = curves > HALF_ROW || lab.scenario.lesson !== undefined;
  const allShown = above.length > 0 && curves <= (lab.kind.name === "tomography" ? SIDE_BY_SIDE : 1);
  const gallery = allShown
    ? []
    : panel("gallery", html`<bl-imaging-gallery class=${wide ? "wide" : ""} .lab=${lab}></bl-imaging-gallery>`);
  const snapshots = panel("snapshots", html`<bl-imaging-snapshots .lab=${lab}></bl-imaging-snapshots>`);
  return { above, below: [...(wide ? [...gallery, ...charts(lab)] : [...charts(lab), ...gallery]), ...snapshots] };
}

/** The truth, the data, and the picture as it forms. */
class Pictures extends Strip {
  static override properties: PropertyDeclarations = { ...Strip.properties, errors: { state: true } };
  /** Whether the methods' pictures are shown as differences from the truth. */
  declare errors?: boolean;
  private held?: { tile: Tile; until: number };
  protected override readonly caption = "Pictures";
  protected override readonly small = false;

  protected override methods(): number[] {
    return featured(this.lab);
  }

  protected override dependencies(): unknown[] {
    return [...super.dependencies(), this.lab.playback.moving];
  }

  /** While RB-IRG's steps overshoot, its strips jump between black and white. Played at full rate, they would strobe. */
  private calmed(tile: Tile): Tile {
    const { lab, held } = this;
    const flashes = lab.playback.moving && (lab.frame<RbirgFrame>()?.stepsize ?? 0) > 1;
    if (flashes && held && performance.now() < held.until) return held.tile;
    this.held = { tile, until: performance.now() + FLASH_MS };
    return tile;
  }

  private forming(): Tile[] {
    const { lab } = this;
    const { selected } = lab;
    const kind = lab.scenario.methods[selected]?.kind;
    if (lab.kind.name === "tomography") return this.methods().map((method) => selectable(lab, method));
    if (kind === "rbirg")
      return [methodTile(lab, selected, "average", "Weighted average"), this.calmed(activeBlockTile(lab, selected))];
    const tile = methodTile(lab, selected);
    const error = { ...errorTile(lab, tile), title: "Its error", note: "blue: too dark; orange: too bright" };
    return this.errors ? [tile] : [tile, error];
  }

  protected override tiles(): Tile[] {
    const { lab } = this;
    return [
      truthTile(lab),
      dataTile(lab),
      ...this.forming().map((tile) => (this.errors ? errorTile(lab, tile) : tile)),
    ];
  }

  protected override aside(): unknown {
    const { lab, errors = false } = this;
    const subject = lab.kind.name === "tomography" ? "PSNR at the playhead" : lab.run.descriptions[lab.selected]?.label;
    const key = `Blue is too dark and orange too bright, in full colour at ${FULL_ERROR}`;
    const options: [boolean, string][] = [
      [false, "Picture"],
      [true, "Error"],
    ];
    const show = (errors: boolean) => Object.assign(this, { errors });
    return html`${segments("imaging-errors", "Show", options, errors, show)}
      <span class="aside">${errors ? key : subject}${trialNote(lab)}</span>`;
  }
}

/** Every curve's picture at the playhead. A click selects the curve. */
class Gallery extends Strip {
  protected override readonly caption = "Every curve";
  protected override readonly small = true;

  protected override methods(): number[] {
    return visible(this.lab);
  }

  protected override tiles(): Tile[] {
    return this.methods().map((method) => selectable(this.lab, method));
  }

  protected override aside(): unknown {
    return html`<span class="aside">at the playhead${trialNote(this.lab)}</span>`;
  }
}

/** The selected curve's picture at steps along its run. A click moves the playhead there. */
class Snapshots extends Strip {
  protected override readonly caption = "Snapshots";
  protected override readonly small = true;

  protected override methods(): number[] {
    return [this.lab.selected];
  }

  protected override tiles(): Tile[] {
    return snapshotTiles(this.lab, this.lab.selected);
  }

  protected override aside(): unknown {
    const { lab } = this;
    return html`<span class="aside">${lab.run.descriptions[lab.selected]?.label}${trialNote(lab)}</span>`;
  }
}

customElements.define("bl-imaging-pictures", Pictures);
customElements.define("bl-imaging-gallery", Gallery);
customElements.define("bl-imaging-snapshots", Snapshots);
