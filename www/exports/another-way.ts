/** A sandbox that forbids downloads drops them without a word, so the same file is offered in ways that it cannot stop. */

import css from "./another-way.css";

/** A box that held more would freeze the page. Copy still takes the whole. */
const LONGEST_SHOWN = 20_000;
const MARGIN = 8;

let sheet: CSSStyleSheet | undefined;

function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function textToCopy(name: string, text: string): HTMLElement[] {
  const box = make("textarea", { className: "snippet", readOnly: true, rows: 2, value: text.slice(0, LONGEST_SHOWN) });
  const status = make("p", { role: "status" });
  box.ariaLabel = `The text of ${name}`;
  box.oncopy = (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    status.textContent = `Copied. Paste it into an editor, and save it as ${name}.`;
  };
  const copy = () => {
    box.focus();
    box.select();
    // The newer clipboard needs a permission that such a frame does not have.
    if (!document.execCommand("copy")) status.textContent = "It is selected: press Ctrl+C or ⌘C to copy it.";
  };
  return [
    make("div", { className: "line" }, box, make("button", { className: "primary", onclick: copy }, "Copy")),
    status,
  ];
}

/** Shows the offer by the `button` that asked for the file. */
export async function offerAnotherWay(button: HTMLElement, name: string, file: Blob): Promise<void> {
  const isText = /^text\/|json|xml|tex$/.test(file.type);
  const ways = isText ? textToCopy(name, await file.text()) : [];
  const root = button.getRootNode();
  if (!(root instanceof ShadowRoot)) return;
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
  }
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  root.querySelector<HTMLElement>(".another-way .heading button")?.click();

  const url = URL.createObjectURL(file);
  const isPicture = !isText && file.type.startsWith("image/");
  if (isPicture) ways.push(make("img", { src: url, alt: name }));
  const close = () => {
    URL.revokeObjectURL(url);
    offer.remove();
    button.focus();
  };
  const closer = make("button", { className: "plain", onclick: close }, "Close");
  const handle = isPicture ? "the picture" : make("a", { href: url, download: name }, name);
  const offer = make(
    "section",
    { className: "another-way", ariaLabel: `Other ways to save ${name}` },
    make("div", { className: "heading" }, make("h3", {}, "No file? This page may forbid downloads."), closer),
    make("p", {}, "Right-click or long-press ", handle, isText ? " to save it, or copy its text." : " to save it."),
    ...ways,
  );
  offer.onkeydown = (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    close();
  };
  // Outside a modal dialog nothing can be reached.
  (button.closest("dialog") ?? root.querySelector(".root"))?.append(offer);
  const place = () => {
    const { right, bottom } = button.getBoundingClientRect();
    const fit = (wanted: number, length: number, room: number) =>
      Math.max(Math.min(wanted, room - length - MARGIN), MARGIN);
    offer.style.left = `${fit(right - offer.offsetWidth, offer.offsetWidth, innerWidth)}px`;
    offer.style.top = `${fit(bottom + MARGIN, offer.offsetHeight, innerHeight)}px`;
  };
  place();
  offer.querySelector("img")?.addEventListener("load", place);
  closer.focus({ preventScroll: true });
}
