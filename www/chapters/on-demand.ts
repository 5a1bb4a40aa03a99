/** The views, the sweeps and the data dialog, which come with the full engine. This module is bundled apart from the main script. */

import figureCss from "../figure/figure.css";
import { cutProject } from "./cut_project/index.ts";
import { geometry } from "./geometry/index.ts";
import { imaging } from "./imaging/index.ts";
import { learning } from "./learning/index.ts";
import { quasi } from "./quasi/index.ts";
import { css as dialogCss } from "./race/dialog/index.ts";
import { css as examineCss } from "./race/examine/index.ts";
import type { View } from "./view.ts";
import "../sweep/sweep.ts";
import "../sweep/table.ts";

export { openDraft } from "./race/dialog/index.ts";

/** The rules that belong to no one view. */
export const css = [figureCss, dialogCss, examineCss];

export const views: View[] = [geometry, cutProject, imaging, quasi, learning];
