/** Numbers in words. */

const COUNTS = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

export function formatCount(count: number): string {
  return COUNTS.format(count);
}

/** Three digits, with a power of ten where that is shorter. */
export function formatValue(value: number | null | undefined): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "unknown";
  const size = Math.abs(value);
  if (size === Infinity) return "∞";
  if (size === 0 || (size >= 0.01 && size < 1e5)) return String(Number(value.toPrecision(3))).replace("-", "−");
  const [digits, exponent = ""] = value.toExponential(1).split("e");
  const raised = [...exponent.replace("+", "")].map((letter) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(letter)] ?? "⁻").join("");
  return `${digits?.replace("-", "−")}×10${raised}`;
}

export function formatSteps(count: number): string {
  return `${formatCount(count)} ${Math.round(count) === 1 ? "step" : "steps"}`;
}
