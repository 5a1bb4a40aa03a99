/** Finding and handling the Geometry view's parts, for its browser tests. */

import { scenarioOf, textOf } from "./harness.js";

export const handle = (name) => `[data-handle="${name}"]`;
export const mark = (name) => `bl-plane [data-mark="${name}"]:not([d=""])`;
export const setsOf = async (page) => (await scenarioOf(page)).problem.sets;
export const words = (page) => textOf(page, ".geo-words");
export const verdict = (page) => textOf(page, ".geo-verdict");
