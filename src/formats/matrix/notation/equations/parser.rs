//! From a line of text to rows of coefficients.
//!
//! ```text
//! line    = chain {("," | ";") chain}
//! chain   = sum relation sum {relation sum}
//! sum     = product {("+" | "-") product}
//! product = factor {["*" | "/"] factor}
//! factor  = {"+" | "-"} (number | name | "(" sum ")")
//! ```

use crate::formats::matrix::cell::MINUS;
use crate::formats::matrix::quoted;
use crate::lab::Comparison;

const MAX_DEPTH: usize = 20;
const NOT_LINEAR: &str = "and the equations must be linear";

type Parsed<T> = Result<T, String>;

/// Σ terms, in `relation` to `b`. A name may come more than once.
pub struct Row {
    pub terms: Vec<(String, f64)>,
    pub relation: Comparison,
    pub b: f64,
}

#[derive(Clone, Default)]
struct Linear {
    terms: Vec<(String, f64)>,
    constant: f64,
}

impl Linear {
    fn map(mut self, change: impl Fn(f64) -> f64) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 = change(term.1));
        Self { constant: change(self.constant), ..self }
    }

    fn plus(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        Self { constant: self.constant + other.constant, ..self }
    }
}

pub fn parse(line: &str, decimal_comma: bool) -> Parsed<Vec<Row>> {
    let code = line.split('#').next().unwrap_or_default();
    let (mut parser, mut rows) = (Parser { rest: code, decimal_comma }, Vec::new());
    loop {
        parser.chain(&mut rows)?;
        let goes_on = parser.eat(&[',', ';']);
        match parser.peek() {
            None => return Ok(rows),
            Some(_) if goes_on => {}
            Some(_) => return Err(parser.expected("+, − or the end of the equation")),
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    decimal_comma: bool,
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, any_of: &[char]) -> bool {
        self.rest.trim_start().strip_prefix(any_of).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !test(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn expected(&mut self, what: &str) -> String {
        match self.peek() {
            None => format!("{what} is missing at the end"),
            Some('^' | '²' | '³') => format!("{} is a power, {NOT_LINEAR}", quoted(self.rest)),
            Some(_) => format!("{what} should stand before {}", quoted(self.rest)),
        }
    }

    fn relation(&mut self) -> Option<Comparison> {
        const SIGNS: [(&[&str], Comparison); 3] = [
            (&["<=", "=<", "≤", "⩽", "<"], Comparison::AtMost),
            (&[">=", "=>", "≥", "⩾", ">"], Comparison::AtLeast),
            (&["==", "="], Comparison::Equal),
        ];
        let text = self.rest.trim_start();
        let after = |signs: &[&str]| signs.iter().find_map(|sign| text.strip_prefix(sign));
        let (rest, relation) = SIGNS.iter().find_map(|(signs, relation)| Some((after(signs)?, *relation)))?;
        self.rest = rest;
        Some(relation)
    }

    /// `0 <= x <= 1` gives two rows.
    fn chain(&mut self, rows: &mut Vec<Row>) -> Parsed<()> {
        let (mut left, before) = (self.sum(0)?, rows.len());
        while let Some(relation) = self.relation() {
            let right = self.sum(0)?;
            let Linear { terms, constant } = left.plus(right.clone().map(|value| -value));
            if terms.is_empty() {
                return Err("an equation has no unknown".into());
            }
            rows.push(Row { terms, relation, b: -constant });
            left = right;
        }
        if rows.len() > before { Ok(()) } else { Err(self.expected("=, <= or >=")) }
    }

    fn sum(&mut self, depth: usize) -> Parsed<Linear> {
        let mut sum = self.product(depth)?;
        while self.peek().is_some_and(|c| c == '+' || MINUS.contains(&c)) {
            sum = sum.plus(self.product(depth)?);
        }
        Ok(sum)
    }

    fn product(&mut self, depth: usize) -> Parsed<Linear> {
        let (mut product, mut above, mut below) = (self.factor(depth)?, 1.0, 1.0);
        loop {
            let divides = self.eat(&['/', '÷']);
            if self.rest.trim_start().starts_with("**") {
                return Err(format!("{} is a power, {NOT_LINEAR}", quoted(self.rest)));
            }
            if !divides
                && !self.eat(&['*', '·', '×', '⋅'])
                && !self.peek().is_some_and(|c| c == '(' || c.is_alphabetic())
            {
                return Ok(product.map(|value| value * above / below));
            }
            let next = self.factor(depth)?;
            match (next.terms.first(), product.terms.first()) {
                (None, _) if divides && next.constant == 0.0 => return Err("it divides by zero".into()),
                (None, _) if divides => below *= next.constant,
                (None, _) => above *= next.constant,
                (Some((name, _)), _) if divides => return Err(format!("it divides by {}, {NOT_LINEAR}", quoted(name))),
                (Some(_), None) => above *= std::mem::replace(&mut product, next).constant,
                (Some((right, _)), Some((left, _))) => {
                    return Err(format!("{} is multiplied by {}, {NOT_LINEAR}", quoted(left), quoted(right)));
                }
            }
        }
    }

    fn factor(&mut self, depth: usize) -> Parsed<Linear> {
        let signs = self.take_while(|c| c == '+' || c.is_whitespace() || MINUS.contains(&c));
        let sign = if signs.matches(MINUS).count() % 2 == 1 { -1.0 } else { 1.0 };
        match self.peek() {
            Some('(') if depth == MAX_DEPTH => Err(format!("its brackets are more than {MAX_DEPTH} deep")),
            Some('(') => {
                self.eat(&['(']);
                let inside = self.sum(depth + 1)?;
                if self.eat(&[')']) {
                    Ok(inside.map(|value| sign * value))
                } else {
                    Err(self.expected("a closing bracket"))
                }
            }
            Some('0'..='9' | '.') => Ok(Linear { constant: sign * self.number()?, ..Linear::default() }),
            Some(c) if c.is_alphabetic() => Ok(Linear { terms: vec![(self.name()?, sign)], constant: 0.0 }),
            _ => Err(self.expected("a number or an unknown")),
        }
    }

    fn number(&mut self) -> Parsed<f64> {
        let start = self.rest;
        let starts_with_digit = |text: &&str| text.starts_with(|c: char| c.is_ascii_digit());
        self.take_while(|c| c.is_ascii_digit() || c == '.');
        if let Some(fraction) = self.rest.strip_prefix(',').filter(starts_with_digit) {
            if !self.decimal_comma {
                let fix =
                    "set \"decimal\": \",\" if it is a decimal mark, or put a space after it if it ends an equation";
                return Err(format!("a comma stands between digits in {}; {fix}", quoted(start)));
            }
            self.rest = fraction;
            self.take_while(|c| c.is_ascii_digit());
        }
        let exponent = self.rest.strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
        if let Some(exponent) = exponent.filter(starts_with_digit) {
            self.rest = exponent;
            self.take_while(|c| c.is_ascii_digit());
        }
        let text = &start[..start.len() - self.rest.len()];
        text.replace(',', ".").parse().map_err(|_| format!("{} is not a number", quoted(text)))
    }

    /// `x1`, `x_1`, `x_{1}`, `x[1]` and `x₁` are one name.
    fn name(&mut self) -> Parsed<String> {
        let is_subscript = |c: char| ('₀'..='₉').contains(&c);
        let word = self.take_while(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_' || is_subscript(c));
        let lowered = |c: char| if is_subscript(c) { char::from(b'0' + (c as u32 - '₀' as u32) as u8) } else { c };
        let mut name: String = word.chars().map(lowered).collect();
        if let Some(inside) = self.rest.strip_prefix(['[', '{']) {
            self.rest = inside;
            name += self.take_while(|c| c.is_ascii_digit());
            if !self.eat(&[']', '}']) {
                return Err(self.expected("a closing bracket"));
            }
        }
        if self.rest.starts_with('(') || name == "pi" || name == "π" {
            return Err(format!("{} is not an unknown; write its value, or an unknown such as x1", quoted(&name)));
        }
        Ok(match name.split_once('_') {
            Some((stem, index)) if index.bytes().all(|byte| byte.is_ascii_digit()) => format!("{stem}{index}"),
            _ => name,
        })
    }
}
