/** The one way in which a number that the user types is read. */

function decimal(text: string): number {
  const plain = text.trim().replaceAll("−", "-");
  // 1,234 could be either of two numbers.
  const isNumber = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(plain) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain);
  return isNumber ? Number(plain.replace(",", ".")) : Number.NaN;
}

/** A number with a decimal point or comma, or a fraction. Anything else is NaN. */
export function typedNumber(text: string): number {
  const [above = "", below = "1", ...more] = text.split("/");
  return more.length === 0 ? decimal(above) / decimal(below) : Number.NaN;
}

/** The number, or else the text itself, which the lab then refuses by name. */
export function numberOrText(text: string): number | string {
  const number = typedNumber(text);
  return Number.isFinite(number) ? number : text;
}
