/** The base classes of the Geometry view's parts, which share one state. */

import { Pane } from "../../figure/pane.ts";
import { Component } from "../../ui/component.ts";
import { type PlaneState, stateOf } from "./state.ts";

export class GeometryPart extends Component {
  protected override get ready(): boolean {
    return super.ready && this.lab.scenario.problem.kind === "plane";
  }

  protected get state(): PlaneState {
    return stateOf(this.lab);
  }
}

export abstract class GeometryPane extends Pane {
  protected override get ready(): boolean {
    return super.ready && this.lab.scenario.problem.kind === "plane";
  }

  protected get state(): PlaneState {
    return stateOf(this.lab);
  }
}
