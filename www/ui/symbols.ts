/** Lets each symbol of a typeset formula say what it means. */

import type { Lab } from "../state/lab.ts";

/** Meanings by symbol. One with a subscript, such as `L_max`, is looked up with it first. */
export type Symbols = Record<string, string>;

/** What means the same in every view. */
const COMMON: Symbols = {
  x: "x: the current point.",
  k: "k: the number of the step.",
  j: "j: the number of an entry.",
  A: "A: the matrix of the measurements.",
  b: "b: the measured data.",
  I: "I: the identity matrix.",
  "∇": "∇: the gradient, which points straight uphill.",
  "⊤": "⊤: the transpose.",
  "∞": "‖·‖∞: the largest entry, in size.",
  "∑": "Σ: the sum of the terms that follow.",
  mean: "The average over what stands below it.",
  min: "The least of these.",
  max: "The greatest of these.",
  argmin: "The point at which what follows is least.",
  log: "The natural logarithm.",
  exp: "The exponential, entry by entry.",
  shrink: "Moves each entry towards zero by λ, and stops at zero.",
  λ: "λ: the ℓ1 weight. An entry of x stays at zero while its dual is within λ of zero.",
  z: "z: the dual point. Steps are taken here, and x is its image under the kernel's mirror map.",
  t: "t: the stepsize.",
  ψ: "ψ: the kernel, the function that sets the geometry.",
  θ: "θ: the kernel's function of one entry. θ′ is its slope, and θ″ its curvature.",
};

/** SBBP's and conjugate gradients' symbols. */
const FEASIBILITY: Symbols = {
  α: "α: the block's mean gradient. The step goes against it.",
  i: "i: the number of a set.",
  J: "J: the block, the sets that this step looks at.",
  f: "fᵢ: how far x misses set i. For a row, half its squared distance.",
  F: "F: the mean of the fᵢ. With a subscript, the mean over that step's block.",
  C: "Cᵢ: set number i.",
  a: "aᵢ: row i of A.",
  m: "m: the number of sets.",
  τ: "τ: the block size.",
  c: "c: the Polyak divisor. A smaller one takes longer steps.",
  c_p: "c_p: AdaSPS's divisor. A smaller one takes longer steps.",
  p_k: "pₖ: the least Polyak ratio so far.",
  p: "p: the kernel's exponent or, in a subscript, the number of earlier cuts.",
  γ_b: "γ_b: the cap on the stepsize.",
  L: "L: the greatest curvature of F.",
  L_i: "Lᵢ: the greatest curvature of fᵢ; 1 for a row.",
  L_max: "L_max: the greatest of the sets' curvatures; 1 for rows.",
  L_τ: "L_τ: the curvature that a block of τ sets meets on average.",
  g_i: "gᵢ: the gradient last seen for set i.",
  g: "g: the gradient of F.",
  d: "d: the direction of the search.",
  B: "B: an estimate of the dual problem's inverse Hessian, from the last five steps.",
  w: "w: the part of b that the columns have not reached so far.",
  A_j: "Aⱼ: a column of A, drawn at random.",
  β: "β: the share of the last move that is kept.",
  ω: "ω: the relaxation, which multiplies the step.",
  H: "H: a cut, a half-space that holds every solution. With a bar, a mixture of earlier ones.",
  s: "s: the number of sets that are compared.",
  random: "A whole number from 1 to m, drawn afresh in each step.",
  q: "q: the share of the sample that is trusted or, in a sketch, the most equations.",
  S: "Sᵢ: a sketch, which turns the system into a few equations. Those act as set i.",
  y: "y: any point.",
  K: "K: the steps in which the block size doubles.",
  η: "η: the safety factor of the stop rule.",
  δ: "δ: the length of the noise.",
  Π: "Π: the Bregman projection onto the bounds.",
  P: "Pᵢ: the projection onto set i. With a ψ, it is the Bregman projection.",
  R: "Rᵢ: the reflection in set i.",
  N: "N: the squared length of α, in the kernel's norm at x.",
  G: "G: the block's mean of ‖∇fᵢ‖².",
  μ: "μ: the kernel's least curvature at x.",
  Pr: "The chance of drawing this set.",
  Var: "The variance of α's entries, weighted by x.",
  dist: "The distance from the point to the set.",
  softmax: "Takes each entry's exponential, and scales them to sum to 1.",
};

/** What the other methods mean by some of the same letters. */
const BY_KIND: Record<string, Symbols> = {
  dykstra: {
    w: "w: the point with this set's correction given back.",
    q: "qᵢ: set i's correction, which its last projection took.",
  },
  douglas_rachford: {
    y: "y: the point that is iterated, or with more than two sets a copy for each. x is its shadow.",
  },
};

/** The symbols of the selected method for a feasibility problem. */
export function feasibilitySymbols({ scenario, selected }: Lab): Symbols {
  return { ...FEASIBILITY, ...BY_KIND[scenario.methods[selected]?.kind ?? ""] };
}

function meaningOf(token: Element, symbols: Symbols): string | undefined {
  const text = (element: Element | null) => element?.textContent?.replace(/[\u2061\u200b\s]/g, "") ?? "";
  const script = token.closest("msub, msubsup");
  const subscript = text(script?.children[1] ?? null).replace(/[−+].*/, "");
  const whole = script && symbols[`${text(script.firstElementChild)}_${subscript}`];
  // A subscript that is part of a name, as in γ_b, means nothing by itself.
  if (whole && (script.firstElementChild?.contains(token) || !["k", "i"].includes(text(token)))) return whole;
  if (text(token) === "t" && token.closest(".math")?.textContent?.startsWith("θ"))
    return "t: here, the value of one entry.";
  return symbols[text(token)] ?? COMMON[text(token)];
}

/** Gives the symbols inside `formulas` their hints. */
export function explainSymbols(formulas: Element, symbols: Symbols): void {
  for (const token of formulas.querySelectorAll(":is(mi, mo):not([data-hint])")) {
    const meaning = meaningOf(token, symbols);
    if (meaning) token.setAttribute("data-hint", meaning);
    if (meaning) token.setAttribute("tabindex", "-1");
  }
}

/** The arrow keys go through the symbols of the formulas that have the focus. */
export function browseSymbols(event: KeyboardEvent): void {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const all = [...(event.currentTarget as Element).querySelectorAll<MathMLElement>("[data-hint]")];
  const firsts = all.filter(
    (token, index) => all.findIndex(({ dataset }) => dataset.hint === token.dataset.hint) === index,
  );
  const now = firsts.findIndex(({ dataset }) => dataset.hint === (event.target as MathMLElement).dataset.hint);
  if (!by || firsts.length === 0) return;
  event.preventDefault();
  firsts.at((Math.max(now, by > 0 ? -1 : 0) + by) % firsts.length)?.focus();
}
