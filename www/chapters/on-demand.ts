/** The views, the course, the sweeps, the editor of formulas and the data dialog, which come with the full engine. This module is bundled apart from the main script. */

import * as course from "../course/index.ts";
import figureCss from "../figure/figure.css";
import formulaCss from "../formula/formula.css";
import { cutProject } from "./cut_project/index.ts";
import { divergence } from "./divergence/index.ts";
import { geometry } from "./geometry/index.ts";
import { imaging } from "./imaging/index.ts";
import { learning } from "./learning/index.ts";
import { quasi } from "./quasi/index.ts";
import { css as dialogCss } from "./race/dialog/index.ts";
import { css as examineCss } from "./race/examine/index.ts";
import { simplex } from "./simplex/index.ts";
import { transport } from "./transport/index.ts";
import type { View } from "./view.ts";
import "../formula/typed.ts";
import "../sweep/sweep.ts";
import "../sweep/table.ts";

export { openDraft } from "./race/dialog/index.ts";
export { course };

/** The rules that belong to no one view. */
export const css = [figureCss, formulaCss, dialogCss, examineCss, ...course.css];

export const views: View[] = [geometry, cutProject, imaging, quasi, learning, divergence, transport, simplex];
