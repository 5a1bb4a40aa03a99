/** A page in a frame, and the parent that may or may not resize it. */

export const framed = window.parent !== window;

/**
 * Tells the parent how tall `element` is, now and whenever that changes. `setFixed` is told while
 * the frame is too low and has never been resized, when the lab must make do with its height.
 */
export function fitFrame(element: Element, setFixed: (isFixed: boolean) => void, signal: AbortSignal): void {
  if (!framed) return;
  let firstHeight = 0;
  let isResized = false;
  const report = () => {
    const height = Math.ceil(element.getBoundingClientRect().height);
    // A frame that is still hidden has no height.
    firstHeight ||= innerHeight;
    isResized ||= innerHeight !== firstHeight;
    // The layout must not change inside the observer's own call.
    if (isResized || height > innerHeight) requestAnimationFrame(() => setFixed(!isResized));
    window.parent.postMessage({ type: "bregman-lab:height", height }, "*");
    // This is the message that Canvas acts on.
    window.parent.postMessage({ subject: "lti.frameResize", height }, "*");
  };
  const observer = new ResizeObserver(report);
  observer.observe(element);
  window.addEventListener("resize", () => isResized || report(), { signal });
  signal.addEventListener("abort", () => observer.disconnect());
}
