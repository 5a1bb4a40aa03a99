/** Both packages, installed outside the checkout, run the main job. */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, before, describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import {
  click,
  downloaded,
  find,
  frames,
  load,
  resultsOf,
  scenarioOf,
  serve,
  until,
  useSite,
  when,
} from "./browser/harness.js";

const folder = mkdtempSync(join(tmpdir(), "bregman-"));
const run = (program, args, options) => execFileSync(program, args, { encoding: "utf8", stdio: "pipe", ...options });
const statuses = ({ methods }) => methods.map(({ status }) => status);
const ALL_CONVERGED = Array(4).fill("converged");
after(() => rmSync(folder, { recursive: true }));

describe("the npm package", () => {
  const site = useSite();
  const command = join(folder, "node_modules/.bin/bregman-lab");

  before(() => {
    run("npm", ["pack", "--pack-destination", folder]);
    writeFileSync(join(folder, "package.json"), "{}");
    run("npm", ["install", "--offline", `./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`], {
      cwd: folder,
    });
  });

  async function assertRaces(url) {
    const page = await site.open(url);
    await until(page);
    assert.deepEqual(statuses(await resultsOf(page)), ALL_CONVERGED);
  }

  it("serves the app, and nothing else", async () => {
    const server = spawn(command, ["--port", "0"], { cwd: folder });
    try {
      const [url] = /http:\S+/.exec(String(await once(server.stdout, "data")));
      await assertRaces(url);
      for (const path of ["bin/bregman-lab.js", "assets/..%2f..%2fpackage.json"])
        assert.equal((await fetch(url + path)).status, 404);
    } finally {
      server.kill();
    }
  });

  it("writes the static site, but not over somebody's page", async () => {
    run(command, ["build", "site"], { cwd: folder });
    run(command, ["build", "site"], { cwd: folder });
    assert.ok(existsSync(join(folder, "site/assets/chapters.js")));
    await assertRaces(pathToFileURL(join(folder, "site/index.html")).href);
    mkdirSync(join(folder, "own"));
    writeFileSync(join(folder, "own/index.html"), "My course");
    assert.throws(() => run(command, ["build", "own"], { cwd: folder }), /would be overwritten/);
  });

  it("has types for the element", () => {
    const source = `import "bregman-lab";
      const lab = document.createElement("bregman-lab");
      lab.scenario = { version: 1, problem: { kind: "linear" } };
      export const steps: number | undefined = lab.results()?.methods[0].median_iterations;
      lab.addEventListener("error", (event) => event.detail.message.trim());
      // @ts-expect-error
      lab.scenario = { version: "one" };`;
    writeFileSync(join(folder, "use.ts"), source);
    const options = ["--strict", "--noEmit", "--target", "es2022", "--module", "preserve"];
    assert.equal(
      run(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...options, "use.ts"], { cwd: folder }),
      "",
    );
  });

  it("can be imported on a server", () => {
    const code = 'await import("bregman-lab"); await import("bregman-lab/react"); console.log("imported")';
    assert.equal(run(process.execPath, ["--input-type=module", "--eval", code], { cwd: folder }), "imported\n");
  });

  describe("in a production build of a React app by Vite", () => {
    let server;
    before(async () => {
      cpSync("tests/fixtures/react-app", folder, { recursive: true });
      for (const name of ["react", "react-dom", "@types"])
        symlinkSync(resolve("node_modules", name), join(folder, "node_modules", name), "junction");
      // So old a target makes Vite rewrite the lab's code around helpers of its own.
      const options = ["--base", "/course/", "--outDir", "built", "--target", "es2017"];
      run(process.execPath, [resolve("node_modules/vite/bin/vite.js"), "build", ...options], { cwd: folder });
      server = await serve({ folder: join(folder, "built"), prefix: "/course/" });
    });
    after(() => server?.close());

    it("has types for JSX", () => {
      const options =
        "--strict --noEmit --skipLibCheck --target es2022 --module preserve --jsx react-jsx --types react";
      const tsc = resolve("node_modules/typescript/bin/tsc");
      assert.equal(run(process.execPath, [tsc, ...options.split(" "), "app.tsx"], { cwd: folder }), "");
    });

    it("runs once for each scenario, and keeps the user's changes through a render", async () => {
      const page = await site.open(`${server.origin}/course/`);
      const says = async (text) => {
        await page.waitForFunction((text) => document.querySelector("output")?.textContent.startsWith(text), {}, text);
        await frames(page);
      };
      const state = () =>
        page.$eval("bregman-lab", (lab) => [lab.dataset.state, document.querySelector("output").textContent]);
      await says("1 converged");
      assert.deepEqual(await state(), ["done", "1 converged"]);
      await click(page, '[aria-label="New seed"]');
      await says("2 converged");
      assert.notEqual((await scenarioOf(page)).seed, 1);
      await page.click("#more");
      await when(page, ({ problem }) => problem.rows === 300);
      await says("3 converged");
      assert.deepEqual(await state(), ["done", "3 converged"]);
      await page.click("#bad");
      await says("3 problem.rows");
      assert.deepEqual(page.problems, []);
    });

    it("loads lessons and chapters on demand, and exports the HTML file", async () => {
      const page = await site.open(`${server.origin}/course/`);
      await until(page);
      assert.ok(!server.requests.some((path) => /chapters|lessons|camera/.test(path)));
      await page.$eval("bregman-lab", (lab) => lab.setAttribute("lesson", "three-stepsizes"));
      await find(page, ".lesson");
      await load(page, { version: 1, max_iterations: 5, problem: { kind: "deblur" } });
      assert.ok(page.workers().length > 0);
      await click(page, ".top-bar .primary");
      await click(page, 'input[name="format"][value="file"]');
      writeFileSync(join(folder, "saved.html"), (await downloaded(page, '[data-action="file"]')).bytes);
      const copy = await site.open(pathToFileURL(join(folder, "saved.html")).href);
      await until(copy);
      assert.deepEqual((await resultsOf(copy)).methods[0].x, (await resultsOf(page)).methods[0].x);
      assert.deepEqual([...page.problems, ...copy.problems], []);
    });
  });
});

it("cargo install gives the command", () => {
  // The tests' own profile and folder spare a second build of every dependency.
  run("cargo", [
    "install",
    "--path",
    ".",
    "--locked",
    "--debug",
    "--target-dir",
    process.env.CARGO_TARGET_DIR ?? "target",
    "--root",
    folder,
  ]);
  const output = run(join(folder, "bin/bregman"), ["run", "-"], { cwd: folder, input: '{ "version": 1 }' });
  assert.deepEqual(statuses(JSON.parse(output)), ALL_CONVERGED);
});
