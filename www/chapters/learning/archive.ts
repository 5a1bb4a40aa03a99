/** Taking the user's Omniglot archives, and saying how their alphabets are split. */

import { html, nothing, type PropertyDeclarations } from "lit";
import type { FewShotScene } from "../../engine/tables.ts";
import type { Lab } from "../../state/lab.ts";
import type { Changes } from "../../types.ts";
import { Component } from "../../ui/component.ts";
import { formatCount } from "../../ui/format.ts";
import { iconButton } from "../../ui/icons.ts";
import { fileButton } from "../../ui/open-file.ts";

const MAX_BYTES = 200 * 2 ** 20;

type Field = "archive" | "held_out";

/** Trains on one archive or, of two, on the first by name: images_background comes before images_evaluation. */
export async function useArchives(lab: Lab, files: File[], fields: Field[] = ["archive", "held_out"]): Promise<void> {
  if (files.length > fields.length)
    return lab.complain("Give one archive to train on, and at most one more to test on.");
  const large = files.find(({ size }) => size > MAX_BYTES);
  if (large) return lab.complain(`${large.name} is larger than the limit of 200 MiB for an archive.`);
  const sorted = files.toSorted((a, b) => a.name.localeCompare(b.name));
  const changes: Changes = lab.kind.name === "few_shot" ? {} : { "problem.kind": "few_shot" };
  for (const [index, field] of fields.entries()) {
    const file = sorted[index];
    const bytes = await file?.arrayBuffer().catch(() => undefined);
    if (file && !bytes)
      return lab.complain(`${file.name} could not be read. Give the zip archive itself, not a folder.`);
    changes[`problem.${field}`] = file && bytes ? { file: lab.addFile(file.name, new Uint8Array(bytes)) } : null;
  }
  await lab.edit(changes);
}

class Archive extends Component {
  static override properties: PropertyDeclarations = { ...Component.properties, field: {} };
  declare field: Field;

  protected override dependencies(): unknown[] {
    return [this.lab.scenario, this.lab.run.scene];
  }

  protected override render(): unknown {
    const { lab, field } = this;
    const trains = field === "archive";
    const name = (lab.scenario.problem[field] as { file: string } | null)?.file;
    const part = lab.scene<FewShotScene>()?.split?.[trains ? "training" : "held_out"];
    const fields: Field[] = trains ? ["archive", "held_out"] : [field];
    const forget = () => lab.edit(Object.fromEntries(fields.map((own) => [`problem.${own}`, null])));
    const choose = (files: File[]) => void useArchives(lab, files, fields);
    const alphabets =
      part && (part.alphabets.length > 5 ? `${part.alphabets.length} alphabets` : part.alphabets.join(", "));
    const summary =
      part && `${trains ? "Trains" : "Tests"} on ${formatCount(part.characters)} characters of ${alphabets}.`;
    const source = name ?? (trains ? "Generated glyphs" : "Held-out alphabets");
    return html`<div class="field learning-archive" data-name=${field}>
      <span class="caption" title=${summary ?? ""}>${source}</span>
      ${name ? iconButton("close", `Stop using ${name}`, forget) : fileButton(trains ? "Omniglot…" : "Archive…", ".zip", choose, trains)}
      ${name || !trains ? html`<p class="muted">${summary}</p>` : nothing}
    </div>`;
  }
}

customElements.define("bl-archive", Archive);
