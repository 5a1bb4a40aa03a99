//! Typesetting a formula, so that one sees how it was read. Only letters and digits of the text get through.

use super::syntax::{Expression, Form, Line};
use super::token::greek_letter;
use crate::settings::brief;

/// How tightly each thing binds.
const SUM: u8 = 2;
const PRODUCT: u8 = 3;
const POWER: u8 = 4;
const ATOM: u8 = 5;

fn name_tex(name: &str) -> String {
    let word = |word: &str| match word {
        "inf" => r"\infty".into(),
        _ if greek_letter(word).is_some() => format!(r"\{word}"),
        _ if word.len() == 1 || word.starts_with(|letter: char| letter.is_ascii_digit()) => word.into(),
        _ => format!(r"\mathrm{{{word}}}"),
    };
    let (base, subscript) =
        name.split_at(name.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(name.len()));
    let parts = Vec::from_iter(subscript.split('_').filter(|part| !part.is_empty()).map(word));
    if parts.is_empty() { word(base) } else { format!("{}_{{{}}}", word(base), parts.join(",")) }
}

fn at_least(binding: u8, expression: &Expression) -> String {
    let (tex, own) = typeset(expression);
    if own < binding { format!(r"\left({tex}\right)") } else { tex }
}

fn typeset(expression: &Expression) -> (String, u8) {
    let (name, operands) = match &expression.form {
        Form::Number(value) => {
            return match brief(*value).split_once('e') {
                Some(("1", power)) => (format!("10^{{{power}}}"), POWER),
                Some((digits, power)) => (format!(r"{digits} \cdot 10^{{{power}}}"), PRODUCT),
                None => (brief(*value), if *value < 0.0 { SUM } else { ATOM }),
            };
        }
        Form::Name(name) => return (name_tex(name), ATOM),
        Form::Apply(name, operands) => (*name, &operands[..]),
    };
    let bare = |operand: &Expression| typeset(operand).0;
    let list = |operands: &[Expression]| Vec::from_iter(operands.iter().map(bare)).join(r",\, ");
    let infix = |sign: &str, binding: u8| {
        (format!("{} {sign} {}", at_least(binding, &operands[0]), at_least(binding + 1, &operands[1])), binding)
    };
    match (name, operands) {
        ("-", [only]) => (format!("-{}", at_least(PRODUCT, only)), SUM),
        ("+" | "-", _) => infix(name, SUM),
        ("or" | "and", _) => (
            format!(
                r"{} \text{{ {name} }} {}",
                at_least(u8::from(name == "and"), &operands[0]),
                at_least(1, &operands[1])
            ),
            u8::from(name == "and"),
        ),
        ("<" | ">", _) => infix(name, 1),
        ("<=" | ">=" | "==", _) => infix(
            if name == "<=" {
                r"\le"
            } else if name == ">=" {
                r"\ge"
            } else {
                "="
            },
            1,
        ),
        ("*", [left, right]) => {
            let right = at_least(PRODUCT, right);
            let needs_dot = right.starts_with(|letter: char| letter.is_ascii_digit()) || right.starts_with(r"\frac");
            (format!("{}{}{right}", at_least(PRODUCT, left), if needs_dot { r" \cdot " } else { r"\," }), PRODUCT)
        }
        ("/", [above, below]) => (format!(r"\frac{{{}}}{{{}}}", bare(above), bare(below)), POWER),
        ("^", [base, power]) => (format!("{{{}}}^{{{}}}", at_least(ATOM, base), bare(power)), POWER),
        ("sqrt", [only]) => (format!(r"\sqrt{{{}}}", bare(only)), POWER),
        ("abs", [only]) => (format!(r"\left|{}\right|", bare(only)), ATOM),
        ("norm", [only]) => (format!(r"\left\|{}\right\|", bare(only)), ATOM),
        ("floor", [only]) => (format!(r"\left\lfloor {}\right\rfloor", bare(only)), ATOM),
        ("dot", _) => (format!(r"\left\langle {}\right\rangle", list(operands)), ATOM),
        ("if", [test, then, otherwise]) => {
            let rows =
                format!(r"{} & \text{{if }} {} \\ {} & \text{{otherwise}}", bare(then), bare(test), bare(otherwise));
            (format!(r"\left\{{\begin{{matrix}}{rows}\end{{matrix}}\right\}}"), ATOM)
        }
        ("grad", [point]) => (format!(r"\nabla F\left({}\right)", bare(point)), ATOM),
        ("P" | "R" | "f" | "grad", [set, point]) => (
            format!(
                r"{}_{{{}}}\left({}\right)",
                if name == "grad" { r"\nabla f" } else { name },
                bare(set),
                bare(point)
            ),
            ATOM,
        ),
        ("row" | "rhs", [set]) => (format!("{}_{{{}}}", if name == "row" { "a" } else { "b" }, bare(set)), ATOM),
        ("F", _) => (format!(r"F\left({}\right)", list(operands)), ATOM),
        _ => (format!(r"\operatorname{{{name}}}\left({}\right)", list(operands)), ATOM),
    }
}

/// `result` is what a line without a target gives, in TeX with its equals sign.
pub(super) fn line_tex(line: &Line, result: &str, assigns: &str) -> String {
    let value = typeset(&line.value).0;
    match &line.target {
        Some((name, _)) if line.is_start => format!(r"\text{{at first }} {} = {value}", name_tex(name)),
        Some((name, _)) => format!("{} {assigns} {value}", name_tex(name)),
        None => format!("{result}{value}"),
    }
}
