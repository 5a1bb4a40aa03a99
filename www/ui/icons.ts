import { html, type TemplateResult } from "lit";

const PATHS = {
  logo: "M3 3v18l7-14v14l6-8v8h5",
  play: "M7 4.5v15l12-7.5z",
  pause: "M8 5v14M16 5v14",
  next: "M6 6v12l9-6zM18.5 6v12",
  previous: "M18 6v12l-9-6zM5.5 6v12",
  replay: "M4 12a8 8 0 1 0 2.6-5.9L4 8.5M4 3.5v5h5",
  dice: "M6 4h12a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2H6a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2zM8.5 8.5h.1M15.5 8.5h.1M12 12h.1M8.5 15.5h.1M15.5 15.5h.1",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  shown: "M2 12s3.5-7 10-7 10 7 10 7-3.5 7-10 7S2 12 2 12zM12 9a3 3 0 1 0 0 6 3 3 0 0 0 0-6z",
  hidden: "M2 12s3.5-7 10-7 10 7 10 7-3.5 7-10 7S2 12 2 12zM4 3l16 18",
  remove: "M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13",
  close: "M6 6l12 12M18 6L6 18",
  download: "M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14",
  theme: "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5z",
  undo: "M9 14L4 9l5-5M4 9h10a6 6 0 0 1 0 12h-3",
  redo: "M15 14l5-5-5-5M20 9H10a6 6 0 0 0 0 12h3",
  pin: "M9 3h6l-1 7 4 4H6l4-4zM12 14v7",
  closer: "M12 5v14M5 12h14",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  table: "M4 5h16v14H4zM4 10h16M4 14.5h16M10 5v14",
  presenter: "M3 4h18v12H3zM12 16v4M8 20h8",
};

export type Icon = keyof typeof PATHS;

export function icon(name: Icon): TemplateResult {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${PATHS[name]}></path></svg>`;
}

/** A button that stays down while `pressed`. */
export function iconToggle(
  name: Icon,
  label: string,
  pressed: boolean,
  click: () => void,
  disabled = false,
): TemplateResult {
  return html`<button class="plain" title=${label} aria-label=${label} aria-pressed=${pressed} ?disabled=${disabled} @click=${click}>${icon(name)}</button>`;
}

export function iconButton(name: Icon, label: string, click: (event: Event) => void, disabled = false): TemplateResult {
  return html`<button class="plain" title=${label} aria-label=${label} ?disabled=${disabled} @click=${click}>${icon(name)}</button>`;
}
