/** The asset `exports`. It is bundled alone, so these files import only types from outside this folder. */

export { offerAnotherWay } from "./another-way.ts";
export { exportCurves } from "./curves.ts";
