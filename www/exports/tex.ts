/** Plain text as TeX that prints it. */

const GREEK =
  "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau " +
  "υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
const SIGNS =
  "ℓell ∇nabla ∞infty ≤le ≥ge ≈approx ×times ·cdot ‖Vert √surd ∈in →to ±pm ∑Sigma ⊤top |vert \\backslash ~sim";

const SYMBOLS = new Map([
  ...`${GREEK} ${SIGNS}`.split(" ").map((pair): [string, string] => [pair.charAt(0), `$\\${pair.slice(1)}$`]),
  ...[..."#$%&_{}"].map((letter): [string, string] => [letter, `\\${letter}`]),
  ...Object.entries({ "<": "$<$", ">": "$>$", "−": "$-$", "′": "$'$", "^": "\\^{}", '"': "''", 𝒢: "$\\mathcal{G}$" }),
  ...Object.entries({ "–": "--", "—": "---", "’": "'", "‘": "`", "“": "``", "”": "''", "…": "\\dots{}", ß: "\\ss{}" }),
]);

const ACCENTS: Record<string, string> = {
  "\u0300": "\\`",
  "\u0301": "\\'",
  "\u0302": "\\^",
  "\u0303": "\\~",
  "\u0304": "\\=",
  "\u0308": '\\"',
  "\u030c": "\\v",
  "\u0327": "\\c",
};

/** `letter` comes with its combining marks. */
function letterToTex(letter: string): string {
  const symbol = SYMBOLS.get(letter);
  if (symbol) return symbol;
  if (/^[ -~]$/.test(letter)) return letter;
  if (/^[\s\p{C}]/u.test(letter)) return " ";
  const plain = letter.normalize("NFKD");
  if (/^[₀-ₜᵢ-ᵪⱼ]$/.test(letter)) return `\\textsubscript{${toTex(plain)}}`;
  if (/^[⁰-ⁿ¹²³ᵀ]$/.test(letter)) return `\\textsuperscript{${toTex(plain)}}`;
  const [base = "", ...marks] = plain;
  if (marks.length > 0 && marks.every((mark) => mark in ACCENTS))
    return marks.reduce((inner, mark) => `${ACCENTS[mark]}{${inner}}`, letterToTex(base));
  // pdfLaTeX stops at a letter that it has no font for. XeLaTeX and LuaLaTeX take any.
  return /[ -~]/.test(base) ? letterToTex(base) : `\\ifdefined\\Umathchar{}${letter}\\else?\\fi{}`;
}

export function toTex(text: string): string {
  // Names such as γ_b have a subscript that Unicode lacks.
  const part = (whole: string, base?: string, index?: string) =>
    base ? `${letterToTex(base)}\\textsubscript{${index}}` : letterToTex(whole);
  return text.replace(/([α-ω])_([a-z]+)|.\p{M}*/gsu, part);
}
