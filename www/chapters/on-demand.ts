/** The views that come with the full engine. This module is bundled apart from the main script. */

import { cutProject } from "./cut_project/index.ts";
import { geometry } from "./geometry/index.ts";
import { imaging } from "./imaging/index.ts";
import { learning } from "./learning/index.ts";
import { quasi } from "./quasi/index.ts";
import type { View } from "./view.ts";

/** The rules that several of them share. */
export { default as css } from "../figure/figure.css";

export const views: View[] = [geometry, cutProject, imaging, quasi, learning];
