/** Five minutes of few-shot learning on Omniglot, in the browser. */

import { existsSync } from "node:fs";
import { type Bench, openSolved, type Row, supply } from "./bench.ts";
import { metric, watch } from "./learning.ts";

const ARCHIVES = ["images_background_small1.zip", "images_background_small2.zip"] as const;
const FOLDER = "../shared/data/omniglot";

export async function run(bench: Bench): Promise<Row[]> {
  const work = "Omniglot, 5-way 1-shot on held-out alphabets";
  if (!ARCHIVES.every((name) => existsSync(`${FOLDER}/${name}`)))
    return [{ work, measured: `skipped: the archives are not in ${FOLDER}` }];
  const page = await openSolved(bench);
  for (const name of ARCHIVES) await supply(page, name, `${FOLDER}/${name}`);
  const problem = { kind: "few_shot", archive: { file: ARCHIVES[0] }, held_out: { file: ARCHIVES[1] } };
  const times = [10, 60, 300];
  const standings = await watch(page, { version: 1, max_iterations: 100_000, problem }, times);
  return standings.map(([untrained, trained], index) => {
    const [before, after] = [metric(untrained, "accuracy"), metric(trained, "accuracy")];
    return {
      work: `${work}, after ${times[index]} s`,
      measured: `${after.toFixed(3)} in ${trained?.total_iterations} steps; untrained ${before.toFixed(3)}`,
      ...(index === times.length - 1 && { target: "0.70", met: after >= 0.7 }),
    };
  });
}
