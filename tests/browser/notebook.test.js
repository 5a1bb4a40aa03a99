/** The wheel, installed in a fresh environment outside the checkout, in a live JupyterLab with its login on. */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, before, describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { click, find, resultsOf, until, useSite } from "./harness.js";
import { eventually, freePort } from "./webkit.js";

/** `cargo xtask test` has built the wheel, and installed JupyterLab here. */
const TOOLS = resolve(process.env.TEST_PYTHON ?? "target/python-tools/bin/python");

const CELLS = {
  data: `import numpy as np, scipy.sparse as sp
from bregman_lab import Lab
A = sp.random(3000, 40, density=0.2, random_state=1, format="csr")
x = np.arange(40.0)
lab = Lab.from_data(A, A @ x, max_iterations=2000)
lab`,
  results: `last = lab.results["methods"][-1]
print(type(last["x"]).__name__, last["x"].shape, last["status"], np.allclose(last["x"], x, atol=1e-6))`,
  edited: `print(lab.scenario["seed"] != 1, lab.results["scenario"] == lab.scenario)`,
  change: `lab.scenario = {"problem": {"kind": "data", "a": np.eye(2), "b": np.array([1, 2])}, "methods": [{"kind": "cg"}]}
print(lab.results)`,
  changed: `print(lab.results["methods"][0]["x"].round(9))
lab.to_html("book.html")
lab.scenario = {"trails": 3}`,
  refused: "print(lab.error, lab.results)",
  chapter: 'Lab({"max_iterations": 5, "problem": {"kind": "deblur"}})',
  lesson: 'Lab(lesson="three-stepsizes")',
};

describe("the wheel", () => {
  const site = useSite();
  const folder = mkdtempSync(join(tmpdir(), "bregman-"));
  const python = join(folder, "env/bin/python");
  const run = (program, args) => execFileSync(program, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  const write = (path, value) => {
    mkdirSync(join(folder, path, ".."), { recursive: true });
    writeFileSync(join(folder, path), JSON.stringify(value));
  };
  let jupyter;

  before(() => {
    const wheel = resolve("target/wheel", readdirSync("target/wheel")[0]);
    run(TOOLS, ["-m", "venv", "--without-pip", "env"]);
    const pinned = ["--constraint", resolve("python/requirements.txt")];
    run(TOOLS, ["-m", "pip", "--python", python, "install", "--no-compile", ...pinned, wheel, "ipykernel", "scipy"]);
  });
  after(async () => {
    if (jupyter?.kill()) await once(jupyter, "exit");
    rmSync(folder, { recursive: true });
  });

  it("passes its own tests, and runs its example", () => {
    assert.doesNotThrow(() => run(python, ["-B", "-m", "unittest", "discover", resolve("python/tests")]));
    const { cells } = JSON.parse(readFileSync("python/examples/tour.ipynb", "utf8"));
    const code = cells.filter((cell) => cell.cell_type === "code").map((cell) => cell.source.join(""));
    assert.match(run(python, ["-c", code.join("\n")]), /has not ended yet/);
  });

  it("runs in JupyterLab, offline, with changes flowing both ways", async () => {
    const cell = ([id, source]) => ({
      id,
      source,
      cell_type: "code",
      metadata: {},
      outputs: [],
      execution_count: null,
    });
    const kernelspec = { name: "fresh", display_name: "Fresh", language: "python" };
    write("course.ipynb", {
      cells: Object.entries(CELLS).map(cell),
      metadata: { kernelspec },
      nbformat: 4,
      nbformat_minor: 5,
    });
    write("data/kernels/fresh/kernel.json", {
      ...kernelspec,
      argv: [python, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
    });
    write("config/lab/user-settings/@jupyter-widgets/jupyterlab-manager/plugin.jupyterlab-settings", {
      saveState: true,
    });
    write("config/lab/user-settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings", {
      windowingMode: "none",
    });
    write("config/lab/user-settings/@jupyterlab/apputils-extension/notification.jupyterlab-settings", {
      fetchNews: "false",
    });
    const [port, token] = [await freePort(), randomUUID()];
    const origin = `http://127.0.0.1:${port}`;
    const options = [
      ...["--no-browser", "--allow-root", "--expose-app-in-browser", "--ip=127.0.0.1", `--port=${port}`],
      // It must ask no other host for news, updates or extensions.
      ...["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"],
      "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ];
    const own = { JUPYTER_TOKEN: token, JUPYTER_CONFIG_DIR: "config", JUPYTER_DATA_DIR: "data", IPYTHONDIR: "ipython" };
    for (const name of Object.keys(own).slice(1)) own[name] = join(folder, own[name]);
    jupyter = spawn(TOOLS, ["-m", "jupyterlab", ...options], {
      cwd: folder,
      env: { ...process.env, ...own },
      stdio: "ignore",
    });
    const answer = await eventually(() => fetch(`${origin}/api/contents`).catch(() => false), "JupyterLab");
    assert.equal(answer.status, 403);

    const asked = [];
    const page = await site.open(`${origin}/lab/tree/course.ipynb`, {
      width: 1400,
      height: 1200,
      prepare: (page) => page.on("request", (request) => asked.push(request.url())),
    });
    await page.type("#password_input", `${token}\n`);
    await page.waitForFunction(
      () => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === "idle",
    );

    /** Runs a cell, and gives what it printed. */
    const execute = (name) =>
      page.evaluate(async (index) => {
        const notebook = jupyterapp.shell.currentWidget.content;
        notebook.activeCellIndex = index;
        await jupyterapp.commands.execute("notebook:run-cell");
        const { outputs } = notebook.widgets[index].model.toJSON();
        return outputs
          .map((output) => output.text ?? output.evalue ?? "")
          .join("")
          .trim();
      }, Object.keys(CELLS).indexOf(name));
    const assets = () => page.evaluate(() => Object.keys(globalThis.bregmanLabAssets ?? {}));
    const show = async (index) => {
      const lab = await page.waitForFunction((index) => document.querySelectorAll("bregman-lab")[index], {}, index);
      await lab.evaluate((lab) => lab.scrollIntoView());
      return lab;
    };
    const ended = (lab, state = "done") =>
      page.waitForFunction((lab, state) => lab.dataset.state === state, { polling: 20 }, lab, state);

    assert.equal(await execute("data"), "");
    const lab = await show(0);
    await until(page);
    assert.equal(await execute("results"), "ndarray (40,) converged True");

    await click(page, '[aria-label="New seed"]');
    await page.waitForFunction((lab) => lab.scenario.seed !== 1, {}, lab);
    await until(page);
    // JupyterLab holds a widget's changes back while the kernel is busy, so a cell can overtake them.
    await eventually(async () => (await execute("edited")) === "True True");
    // To JupyterLab, these keys delete the cell.
    await (await find(page, '[aria-label="Playhead"]')).type("dd");
    assert.equal(await page.$$eval(".jp-CodeCell", (cells) => cells.length), Object.keys(CELLS).length);

    assert.equal(await execute("change"), "None");
    await show(0);
    await page.waitForFunction((lab) => lab.scenario.methods.length === 1, {}, lab);
    await until(page);
    assert.equal(await execute("changed"), "[1. 2.]");
    await ended(lab, "error");
    await eventually(async () => /trails.* None$/.test(await execute("refused")));

    assert.ok(!(await assets()).includes("camera.png"));
    await execute("chapter");
    await ended(await show(1));
    await execute("lesson");
    await ended(await show(2));
    assert.deepEqual([(await assets()).includes("camera.png"), (await assets()).includes("mnist.bin")], [true, false]);
    assert.deepEqual(
      asked.filter((url) => /^http/.test(url) && !url.startsWith(origin)),
      [],
    );

    await page.evaluate(() => jupyterapp.commands.execute("docmanager:save"));
    const saved = join(folder, "course.ipynb");
    await eventually(() => readFileSync(saved, "utf8").includes("widget-state+json"));
    assert.ok(statSync(saved).size < 40_000, `${statSync(saved).size} bytes for three widgets`);

    const book = await site.open(pathToFileURL(join(folder, "book.html")).href, {
      prepare: (page) => page.setOfflineMode(true),
    });
    await until(book);
    assert.deepEqual((await resultsOf(book)).methods[0].x.map(Math.round), [1, 2]);
    assert.deepEqual(book.problems, []);
  });
});
