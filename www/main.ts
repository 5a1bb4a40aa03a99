import shared from "built:shared";
import { startViews } from "./chapters/index.ts";
import { BregmanLab } from "./element.ts";

startViews(shared);
customElements.define("bregman-lab", BregmanLab);
