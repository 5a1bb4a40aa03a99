import { loadAsset } from "../engine/assets.ts";
import { framed } from "../state/frame.ts";

type Exporters = typeof import("../exports/index.ts");

let exporters: Exporters | undefined;
let pressed: WeakRef<HTMLElement> | undefined;

/** Remembers the button that was last pressed in a lab, which is where a download was asked for. */
export function notePress(event: Event): void {
  const button = event.composedPath().find((part) => part instanceof HTMLButtonElement);
  if (button && !button.closest(".another-way")) pressed = new WeakRef(button);
}

export async function loadExporters(): Promise<Exporters> {
  const start = await loadAsset<() => Exporters>("exports");
  exporters ??= start();
  return exporters;
}

/** A sandbox can be read only from its parent's origin. One that a header sets shows only by an opaque origin. */
function mayBeForbidden(): boolean {
  const sandbox = (frameElement as HTMLIFrameElement | null)?.getAttribute("sandbox");
  if (frameElement) return typeof sandbox === "string" && !sandbox.includes("allow-downloads");
  return framed || (origin === "null" && location.protocol !== "file:");
}

/** Hands the user a file. */
export function download(name: string, content: BlobPart, type: string): void {
  const link = document.createElement("a");
  const [file, button] = [new Blob([content], { type }), pressed?.deref()];
  link.href = URL.createObjectURL(file);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  if (button && mayBeForbidden()) void loadExporters().then((tools) => tools.offerAnotherWay(button, name, file));
}

export function downloadCanvas(name: string, canvas: HTMLCanvasElement): void {
  canvas.toBlob((blob) => blob && download(name, blob, "image/png"));
}

export function fileName(title: string, extension: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["untitled"];
  return `${words.join("-")}.${extension}`;
}
