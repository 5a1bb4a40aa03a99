/** Plots for papers and slides. */

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { downloaded, resultsOf, useFolder, useSite } from "./harness.js";

const problem = { kind: "linear", rows: 200, cols: 20, sparsity: 3 };
const NASTY = String.raw`[50%] \input{x} #1 & $a_b^c$ ~, "é" x̂ τ₁ γ_b ж}`;

const PLOTS = {
  "bands, and labels that are not TeX": {
    trials: 3,
    problem,
    methods: [{ kind: "sbbp", step: "exact", label: NASTY }, { kind: "sbbp" }, { kind: "cg", hidden: true }],
  },
  "a diverging run, on two log axes": {
    problem,
    methods: [{ kind: "sbbp", kernel: "energy", step: "msps", c: 0.001, gamma_b: 1e6 }],
    view: { x_log: true },
  },
  "an error of exactly zero, against time": {
    problem: {
      kind: "data",
      a: [
        [1, 0],
        [0, 1],
      ],
      b: [1, 2],
      truth: [1, 2],
    },
    methods: [{ kind: "cg" }],
    view: { x_axis: "time" },
  },
  "a linear axis": { problem, max_iterations: 50, view: { y_scales: { error: "linear" }, x_axis: "passes" } },
};

describe("exports", () => {
  const site = useSite();
  const folder = useFolder();

  async function save(scenario, format) {
    const page = await site.show({ version: 1, ...scenario });
    const file = await downloaded(page, `[aria-label="Save Relative error as ${format}"]`);
    assert.deepEqual(page.problems, []);
    return { page, ...file };
  }

  it("writes pgfplots code that compiles, with the run's numbers", async () => {
    for (const [index, [name, scenario]] of Object.entries(PLOTS).entries()) {
      const { page, bytes } = await save(scenario, "TeX");
      writeFileSync(join(folder, `plot${index}.tex`), bytes);
      const shown = (await resultsOf(page)).methods.filter((_, method) => !scenario.methods?.[method].hidden);
      const ends = [...bytes.toString().matchAll(/,([^,]+)\)\n\};\n\\addlegendentry/g)].map(([, value]) =>
        Number(value),
      );
      assert.equal(ends.length, shown.length, name);
      if (index === 0) assert.ok(bytes.includes(String.raw`$\gamma$\textsubscript{b}`));
      if (name === "a linear axis")
        assert.deepEqual(
          ends,
          shown.map((method) => Number(method.median_error.toPrecision(6))),
        );
      await page.close();
    }
    const plots = Object.keys(PLOTS).map((_, index) => `\\input{plot${index}}\n\n`);
    const preamble = "\\documentclass{article}\\usepackage{pgfplots}\\pgfplotsset{compat=1.16}";
    writeFileSync(join(folder, "paper.tex"), `${preamble}\\begin{document}${plots.join("")}\\end{document}`);
    const { status, stdout, error } = spawnSync("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", "paper"], {
      cwd: folder,
      encoding: "utf8",
    });
    assert.equal(status, 0, error ?? stdout);
    assert.doesNotMatch(readFileSync(join(folder, "paper.log"), "latin1"), /pgfplots Warning|Missing character/);
  });

  it("writes a looping GIF in which the curves grow", async () => {
    const { page, name, bytes } = await save({ problem, methods: [{ kind: "sbbp", step: "exact" }] }, "GIF");
    const { frames, loops, blue } = await page.evaluate(async (base64) => {
      const decoder = new ImageDecoder({
        type: "image/gif",
        data: Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)),
      });
      await Promise.all([decoder.tracks.ready, decoder.completed]);
      const { frameCount, repetitionCount } = decoder.tracks.selectedTrack;
      const blue = [];
      for (const frameIndex of [0, frameCount >> 1, frameCount - 1]) {
        const { image } = await decoder.decode({ frameIndex });
        const pen = new OffscreenCanvas(image.displayWidth, image.displayHeight).getContext("2d");
        pen.drawImage(image, 0, 0);
        const { data } = pen.getImageData(0, 0, image.displayWidth, image.displayHeight);
        blue.push(data.filter((red, at) => at % 4 === 0 && data[at + 2] - red > 100).length);
      }
      return { frames: frameCount, loops: repetitionCount === Infinity, blue };
    }, bytes.toString("base64"));
    assert.deepEqual([name, frames, loops], ["relative-error.gif", 51, true]);
    assert.ok(blue[0] < blue[1] && blue[1] < blue[2], String(blue));
  });
});
