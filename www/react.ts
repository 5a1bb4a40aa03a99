/** `import "bregman-lab/react"` defines the element, and gives it types in React's JSX. */

import type { DetailedHTMLProps, HTMLAttributes } from "react";
import type { BregmanLabAttributes, BregmanLabElement, BregmanLabEventMap } from "./types.ts";

export type * from "./types.ts";

/** React 19 listens for a custom element's event under `on` and its exact name, such as `ondone`. */
type Listeners = { [Name in keyof BregmanLabEventMap as `on${Name}`]?: (event: BregmanLabEventMap[Name]) => void };

export type BregmanLabProps = DetailedHTMLProps<HTMLAttributes<BregmanLabElement>, BregmanLabElement> &
  BregmanLabAttributes &
  Listeners;

declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "bregman-lab": BregmanLabProps;
    }
  }
}
