//! Mathematica's lists, such as `{{1/2, 1.5*^-3}, {2, 3}}`.

use super::{Line, Rows, beside};
use crate::lab::Sheet;
use crate::{Error, Result};

/// Whether a list of numbers opens, after at most `A =` or `Out[1]=`.
pub fn is_shown(start: &[&str]) -> bool {
    let Some((before, after)) = start.first().and_then(|line| line.split_once('{')) else { return false };
    let mut inside = [after].into_iter().chain(start[1..].iter().copied()).flat_map(str::chars);
    let first = inside.find(|&c| !c.is_whitespace() && !"{(-+−.".contains(c));
    (before.is_empty() || before.trim_end().ends_with('='))
        && (after.starts_with('{') || first.is_some_and(|c| c.is_ascii_digit()))
}

pub fn read<'a>(lines: impl Iterator<Item = Line<'a>>) -> Result<Sheet> {
    let (mut matrix, mut cells, mut cell) = (Rows::default(), Vec::new(), String::new());
    let (mut depth, mut opened) = (0, None);
    for (number, line) in lines {
        let fault = |fault: &str| Err(Error::new(format!("line {number}: {fault}")));
        for (at, c) in line.char_indices() {
            let is_between_rows = depth == 1 && matrix.rows > 0;
            match c {
                _ if depth == 0 && opened.is_some() && (c == '{' || c.is_ascii_digit()) => {
                    return Err(beside(number, &line[at..]));
                }
                '{' if depth == 2 => return fault("the lists are three deep, and a matrix has two dimensions"),
                '{' if !cells.is_empty() || !cell.trim().is_empty() => return fault("a number stands beside a row"),
                '{' => (depth, opened) = (depth + 1, opened.or(Some(number))),
                _ if depth == 0 => {}
                '}' if is_between_rows => depth = 0,
                _ if is_between_rows && (c == ',' || c.is_whitespace()) => {}
                _ if is_between_rows => return fault("a number stands beside a row"),
                ',' => cells.push(plain(&std::mem::take(&mut cell))),
                '}' => {
                    cells.push(plain(&std::mem::take(&mut cell)));
                    matrix.push(number, &std::mem::take(&mut cells))?;
                    depth -= 1;
                }
                _ => cell.push(c),
            }
        }
        // A backslash carries a long number over to the next line.
        if cell.ends_with('\\') {
            cell.pop();
        } else {
            cell.push(' ');
        }
    }
    match opened.filter(|_| depth > 0) {
        Some(line) => Err(Error::new(format!("line {line}: the brace is not closed"))),
        None => matrix.finish("Mathematica list"),
    }
}

/// Without the precision after a backtick or the brackets of `-(1/4)`, and with `e` for `*^`.
fn plain(cell: &str) -> String {
    let cell = cell.trim();
    let (digits, exponent) = cell.split_once("*^").map_or((cell, None), |(digits, power)| (digits, Some(power)));
    let digits = match digits.split_once('`') {
        Some((digits, precision)) if precision.chars().all(|c| c.is_ascii_digit() || ".`".contains(c)) => digits,
        _ => digits,
    };
    let negated = digits.strip_prefix("-(").and_then(|rest| rest.strip_suffix(')')).map(|inside| format!("-{inside}"));
    negated.unwrap_or_else(|| digits.to_owned()) + &exponent.map(|power| format!("e{power}")).unwrap_or_default()
}
