/** WebKitGTK, by WebDriver, which Puppeteer does not speak. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as pause } from "node:timers/promises";

const TIMEOUT = Number(process.env.TEST_TIMEOUT ?? 120_000);

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Asks until `attempt` gives something true, and returns that. */
export async function eventually(attempt, what = String(attempt)) {
  for (const deadline = Date.now() + TIMEOUT; Date.now() < deadline; await pause(40)) {
    const answer = await attempt();
    if (answer) return answer;
  }
  throw new Error(`gave up waiting for ${what}`);
}

/** One window, 1024 pixels wide, with those of a Puppeteer page's methods that the tests use. */
export async function launchWebKit() {
  const screen = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1400x1100x24", "-nolisten", "tcp"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  await once(screen, "spawn");
  const display = `:${String(await once(screen.stdout, "data")).trim()}`;
  const port = await freePort();
  const driver = spawn("WebKitWebDriver", ["--host=127.0.0.1", `--port=${port}`], {
    env: { ...process.env, DISPLAY: display },
    stdio: "ignore",
  });
  const stop = () => [driver, screen].map((child) => child.kill());
  async function call(method, path, body) {
    const signal = AbortSignal.timeout(TIMEOUT);
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: JSON.stringify(body),
      signal,
    }).catch((cause) => {
      throw new Error(`WebKit did not answer ${path} ${body?.script ?? body?.url ?? ""}`, { cause });
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  }
  let session;
  try {
    await once(driver, "spawn");
    await eventually(() => call("GET", "/status").catch(() => false), "WebKitWebDriver");
    const { sessionId } = await call("POST", "/session", {
      capabilities: { alwaysMatch: { timeouts: { script: TIMEOUT } } },
    });
    session = `/session/${sessionId}`;
  } catch (error) {
    stop();
    throw error;
  }
  const post = (path, body) => call("POST", session + path, body);
  const evaluate = (code, ...args) => post("/execute/sync", { script: `return (${code})(...arguments)`, args });
  return {
    evaluate,
    // A new fragment alone would not load the page again.
    goto: (url) => post("/url", { url: "about:blank" }).then(() => post("/url", { url })),
    waitForFunction: (code, _options, ...args) => eventually(() => evaluate(code, ...args), String(code)),
    $eval: (selector, code, ...args) =>
      evaluate(`(selector, ...args) => (${code})(document.querySelector(selector), ...args)`, selector, ...args),
    /** Presses the mouse at the first point, and lets go at the last. */
    drag([first, ...rest]) {
      const move = ([x, y]) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y) });
      const actions = [
        move(first),
        { type: "pointerDown", button: 0 },
        ...rest.map(move),
        { type: "pointerUp", button: 0 },
      ];
      return post("/actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
    },
    screenshot: async () => Buffer.from(await call("GET", `${session}/screenshot`), "base64"),
    close: () => call("DELETE", session).finally(stop),
  };
}
