/** The time from dropping a file on the page to its preview, against the file's size. */

import type { Page } from "puppeteer-core";
import { type Bench, openSolved, type Row } from "./bench.ts";

const FORMATS = ["CSV", "CSV with decimal commas", "Matrix Market", ".npy"];
const MEGABYTES = [10, 40];

type Timing = { megabytes: number; seconds: number; longestPause: number };

/** Makes a file of about this size in the page, drops it, and times its preview and the longest gap between frames. */
function time(page: Page, format: string, megabytes: number): Promise<Timing> {
  return page.$eval(
    "bregman-lab",
    async (lab, format, megabytes) => {
      const cols = 200;
      const entries = (megabytes * 1e6) / (format === ".npy" ? 8 : format === "Matrix Market" ? 30 : 20);
      const rows = Math.round(entries / cols);
      const values = Float64Array.from({ length: rows * cols }, (_, index) => Math.sin(index * index));
      const parts: BlobPart[] = [];
      if (format === ".npy") {
        const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rows}, ${cols}), }\n`;
        parts.push(Uint8Array.of(0x93), "NUMPY", Uint8Array.of(1, 0, header.length, 0), header, values);
      } else if (format === "Matrix Market") {
        parts.push(`%%MatrixMarket matrix coordinate real general\n${rows} ${cols} ${values.length}\n`);
        const lines = Array.from(values, (value, at) => `${(at % rows) + 1} ${Math.floor(at / rows) + 1} ${value}\n`);
        parts.push(lines.join(""));
      } else {
        for (let row = 0; row < rows; row++) {
          const line = `${values.subarray(row * cols, (row + 1) * cols).join(";")}\n`;
          parts.push(format === "CSV" ? line.replaceAll(";", ",") : line.replaceAll(".", ","));
        }
      }
      const file = new File(parts, "matrix");
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(file);
      const root = lab.shadowRoot as ShadowRoot;
      await new Promise(requestAnimationFrame);

      const start = performance.now();
      let [last, longestPause] = [start, 0];
      root.querySelector(".root")?.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      while (!root.querySelector(".data-table")) {
        const refusal = root.querySelector("dialog .refusal");
        if (refusal) throw new Error(refusal.textContent ?? "");
        await new Promise(requestAnimationFrame);
        longestPause = Math.max(longestPause, performance.now() - last);
        last = performance.now();
      }
      return { megabytes: file.size / 1e6, seconds: (last - start) / 1e3, longestPause };
    },
    format,
    megabytes,
  );
}

export async function run(bench: Bench): Promise<Row[]> {
  const rows: Row[] = [];
  for (const format of FORMATS) {
    const timings: Timing[] = [];
    for (const megabytes of MEGABYTES) {
      const page = await openSolved(bench);
      timings.push(await time(page, format, megabytes));
      await page.close();
    }
    const [small, large] = timings as [Timing, Timing];
    const each = timings.map(({ megabytes, seconds }) => `${megabytes.toFixed(0)} MB in ${seconds.toFixed(2)} s`);
    rows.push({
      work: `Reading ${format}`,
      measured: `${each.join(", ")}; longest pause ${large.longestPause.toFixed(0)} ms`,
      target: "time per MB grows by under half",
      met: large.seconds / large.megabytes < (1.5 * small.seconds) / small.megabytes,
    });
  }
  return rows;
}
