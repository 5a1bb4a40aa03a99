//! From text to tokens. Every way of spelling a thing becomes the same token.

use super::{Mistake, Span};
use crate::settings::MAX_FORMULA;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Kind {
    Number(f64),
    /// With Greek letters written out.
    Name(String),
    /// An operator or a bracket, in one spelling.
    Sign(&'static str),
    /// A power written above the line.
    Raised(f64),
    LineEnd,
    End,
}

#[derive(Debug, Clone)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether no space parts it from the one before.
    pub is_tight: bool,
}

/// Longer spellings come before those that they begin with.
const SIGNS: [(&str, &[&str]); 22] = [
    ("^", &["**", "^", ".^"]),
    ("<=", &["<=", "=<", "≤", "⩽"]),
    (">=", &[">=", "≥", "⩾"]),
    ("==", &["=="]),
    ("=", &[":=", "←", "="]),
    ("and", &["&&", "∧"]),
    ("or", &["∨"]),
    ("<", &["<"]),
    (">", &[">"]),
    ("+", &["+"]),
    ("-", &["-", "−", "–", "—"]),
    ("*", &["*", ".*", "·", "×", "⋅", "∗"]),
    ("/", &["/", "./", "÷", "∕"]),
    ("(", &["("]),
    (")", &[")"]),
    ("[", &["[", "{"]),
    ("]", &["]", "}"]),
    ("|", &["|", "∣"]),
    ("‖", &["‖", "∥"]),
    ("⟨", &["⟨"]),
    ("⟩", &["⟩"]),
    (",", &[","]),
];

const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma \
                     τtau φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΣSigma ΦPhi ΨPsi ΩOmega µmu ϵepsilon ϕphi";

fn greek() -> impl Iterator<Item = (char, &'static str)> {
    GREEK.split(' ').filter_map(|pair| pair.chars().next().map(|letter| (letter, &pair[letter.len_utf8()..])))
}

pub(super) fn greek_letter(name: &str) -> Option<char> {
    greek().find(|(_, own)| *own == name).map(|(letter, _)| letter)
}

fn digit_in(row: &str, letter: char) -> Option<char> {
    row.chars().position(|own| own == letter).map(|place| char::from(b"0123456789-"[place]))
}

fn length_of(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|letter| !belongs(letter)).unwrap_or(text.len())
}

fn number(text: &str) -> Option<(Kind, usize)> {
    let mut length = length_of(text, |letter| letter.is_ascii_digit() || letter == '.');
    if let Some(exponent) = text[length..].strip_prefix(['e', 'E']) {
        let digits = exponent.strip_prefix(['+', '-', '−']).unwrap_or(exponent);
        let count = length_of(digits, |letter| letter.is_ascii_digit());
        length = if count > 0 { text.len() - digits.len() + count } else { length };
    }
    Some((Kind::Number(text[..length].replace('−', "-").parse().ok()?), length))
}

/// The name that `text` begins with, and its length. A Greek letter stands by itself, so `λx` is two names.
pub(super) fn name(text: &str) -> Option<(String, usize)> {
    let of_greek = |text: &str| {
        greek().find(|(letter, _)| text.starts_with(*letter)).map(|(letter, name)| (name, letter.len_utf8()))
    };
    let word = |text: &str| length_of(text, |letter| letter.is_ascii_alphanumeric());
    let (base, mut length) = match of_greek(text) {
        Some(found) => found,
        None if text.starts_with(|letter: char| letter.is_ascii_alphabetic()) => (&text[..word(text)], word(text)),
        None => return None,
    };
    let mut name = base.to_owned();
    loop {
        let rest = &text[length..];
        let lowered = length_of(rest, |letter| digit_in("₀₁₂₃₄₅₆₇₈₉", letter).is_some());
        if lowered > 0 {
            name.extend(rest[..lowered].chars().filter_map(|letter| digit_in("₀₁₂₃₄₅₆₇₈₉", letter)));
            length += lowered;
            continue;
        }
        let Some(subscript) = rest.strip_prefix('_') else { break };
        let inner = subscript.strip_prefix('{').unwrap_or(subscript);
        let (part, count) = of_greek(inner).unwrap_or((&inner[..word(inner)], word(inner)));
        let braces = subscript.len() - inner.len();
        if count == 0 || (braces == 1 && !inner[count..].starts_with('}')) {
            break;
        }
        (name, length) = (format!("{name}_{part}"), length + 1 + count + 2 * braces);
    }
    Some((name, length))
}

fn token(text: &str) -> Option<(Kind, usize)> {
    let raised = |letter| digit_in("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", letter);
    let first = text.chars().next()?;
    let spelt = |(sign, spellings): &(&'static str, &[&str])| {
        spellings.iter().find(|own| text.starts_with(**own)).map(|own| (Kind::Sign(sign), own.len()))
    };
    let kind = match first {
        '\n' | ';' => Kind::LineEnd,
        '½' | '¼' => Kind::Number(if first == '½' { 0.5 } else { 0.25 }),
        '√' | '∞' | '∇' => Kind::Name(
            if first == '√' {
                "sqrt"
            } else if first == '∞' {
                "inf"
            } else {
                "grad"
            }
            .into(),
        ),
        _ if raised(first).is_some() => {
            let length = length_of(text, |letter| raised(letter).is_some());
            return Some((
                Kind::Raised(text[..length].chars().filter_map(raised).collect::<String>().parse().ok()?),
                length,
            ));
        }
        _ => {
            let word = || {
                let (name, length) = name(text)?;
                Some((["and", "or"].into_iter().find(|own| *own == name).map_or(Kind::Name(name), Kind::Sign), length))
            };
            return SIGNS.iter().find_map(spelt).or_else(word).or_else(|| number(text));
        }
    };
    Some((kind, first.len_utf8()))
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token>, Mistake> {
    if let Some((start, _)) = text.char_indices().nth(MAX_FORMULA) {
        return Err(Mistake::new(
            Span { start, end: text.len() },
            format!("A formula may have {MAX_FORMULA} characters at most."),
        ));
    }
    let (mut tokens, mut start) = (Vec::<Token>::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        if first == '#' {
            start += length_of(rest, |letter| letter != '\n');
        } else if (first.is_whitespace() && first != '\n') || (first == '\\' && name(&rest[1..]).is_some()) {
            start += first.len_utf8();
        } else {
            let digits = length_of(rest, |letter| letter.is_ascii_digit() || letter == '.');
            let Some((kind, length)) = token(rest) else {
                let span = Span { start, end: start + digits.max(first.len_utf8()) };
                let what = if digits > 0 { "is not a number" } else { "means nothing in a formula" };
                let shown = text[start..span.end].escape_debug().to_string().replace(r"\'", "'");
                return Err(Mistake::new(span, format!("“{shown}” {what}.")));
            };
            let is_tight = tokens.last().is_some_and(|last| last.span.end == start);
            tokens.push(Token { kind, span: Span { start, end: start + length }, is_tight });
            start += length;
        }
    }
    tokens.push(Token { kind: Kind::End, span: Span { start, end: start }, is_tight: false });
    Ok(tokens)
}
