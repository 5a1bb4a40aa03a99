/** The panels that examine a system. They load on demand, with the code that computes what they show. */

import "./account.ts";
import "./spectrum.ts";

export { default as css } from "./account.css";
