//! LaTeX's `matrix`, `array` and `tabular` environments, and their rows alone.

use super::{Line, Rows, beside};
use crate::formats::matrix::options::Options;
use crate::formats::matrix::text;
use crate::lab::Sheet;
use crate::{Error, Result};

/// Commands that only space or rule.
const DECORATION: [&str; 14] = [
    r"\hline",
    r"\toprule",
    r"\midrule",
    r"\bottomrule",
    r"\displaystyle",
    r"\phantom{-}",
    r"\phantom{0}",
    r"\quad",
    r"\,",
    r"\;",
    r"\!",
    r"\ ",
    "~",
    "$",
];

/// The first environment that holds a matrix: what precedes it, its name, and what follows.
fn opening(line: &str) -> Option<(&str, &str, &str)> {
    line.match_indices(r"\begin{").find_map(|(at, begin)| {
        let rest = &line[at + begin.len()..];
        let name = &rest[..rest.bytes().take(20).position(|byte| byte == b'}')?];
        let is_matrix = name.trim_end_matches('*').ends_with("matrix") || name == "array" || name == "tabular";
        is_matrix.then(|| (&line[..at], name, &rest[name.len() + 1..]))
    })
}

pub fn is_shown(start: &[&str]) -> bool {
    let is_row = |line: &&str| line.contains('&') && line.contains(r"\\") && !line.contains([',', ';', '=', '"']);
    start.iter().any(|line| opening(line).is_some()) || start.first().is_some_and(is_row)
}

pub fn read<'a>(lines: impl Iterator<Item = Line<'a>>, options: &Options) -> Result<Sheet> {
    let lines: Vec<Line> = lines.map(|(number, line)| (number, without_comment(line))).collect();
    let (name, body) = body(&lines)?;
    let rows = rows(&body);
    if name.is_some_and(|name| name != "tabular") {
        let mut matrix = Rows::default();
        rows.iter().try_for_each(|(line, cells)| matrix.push(*line, cells))?;
        return matrix.finish("LaTeX");
    }
    // A table may have headings and labels. Rows keep their lines, unless they share one.
    let (mut table, mut next) = (String::new(), 1);
    for (line, cells) in rows {
        table += &("\n".repeat(line.saturating_sub(next)) + &cells.join("\t") + "\n");
        next = next.max(line) + 1;
    }
    let read = text::read(&table, &Options { delimiter: Some(b'\t'), ..options.clone() })?;
    Ok(Sheet { format: "LaTeX".into(), ..read })
}

fn without_comment(line: &str) -> &str {
    line.match_indices('%').find(|(at, _)| !line[..*at].ends_with('\\')).map_or(line, |(at, _)| &line[..at])
}

/// The environment's name, and the lines inside it.
fn body<'a>(lines: &[Line<'a>]) -> Result<(Option<&'a str>, Vec<Line<'a>>)> {
    let found = lines.iter().enumerate().find_map(|(index, (_, line))| Some((index, opening(line)?)));
    let Some((first, (before, name, mut rest))) = found else { return Ok((None, lines.to_vec())) };
    let factor = before.rsplit('=').next().unwrap_or_default();
    if name != "tabular" && factor.contains(|c: char| c.is_ascii_digit() || c == '-') {
        return Err(beside(lines[first].0, factor));
    }
    rest = after_group(rest, '[', ']').filter(|_| !name.ends_with("matrix")).unwrap_or(rest);
    if name == "array" || name == "tabular" {
        rest = after_group(rest, '{', '}').unwrap_or(rest);
    }
    let mut body = vec![(lines[first].0, rest)];
    body.extend(&lines[first + 1..]);
    let end = format!(r"\end{{{name}}}");
    let closed = body.iter().enumerate().find_map(|(index, (_, line))| Some((index, line.split_once(&end)?)));
    let (last, (inside, after)) = closed.ok_or_else(|| Error::new(format!("line {}: {end} is missing", body[0].0)))?;
    if name != "tabular" && after.contains(|c: char| c.is_ascii_digit() || "^'".contains(c)) || opening(after).is_some()
    {
        return Err(beside(body[last].0, after));
    }
    if let Some((number, line)) = body[last + 1..].iter().find(|(_, line)| opening(line).is_some()) {
        return Err(beside(*number, line));
    }
    body.truncate(last + 1);
    body[last].1 = inside;
    Ok((Some(name), body))
}

/// What follows the group with which `text` starts.
fn after_group(text: &str, open: char, close: char) -> Option<&str> {
    let (inside, mut depth) = (text.trim_start().strip_prefix(open)?, 1);
    let (_, after) = inside.split_once(|c: char| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    })?;
    Some(after)
}

/// Each row's first line, and its cells in plain notation.
fn rows(body: &[Line]) -> Vec<(usize, Vec<String>)> {
    let mut rows = vec![(0, String::new())];
    for &(number, line) in body {
        for (index, mut piece) in line.split(r"\\").enumerate() {
            if index > 0 {
                // A row's end may give a spacing, as in \\[2pt].
                piece = after_group(piece, '[', ']').unwrap_or(piece);
                rows.push((number, String::new()));
            }
            let bare = DECORATION.iter().fold(piece.to_owned(), |text, command| text.replace(command, ""));
            if let Some(row) = rows.last_mut() {
                row.0 = if row.1.trim().is_empty() { number } else { row.0 };
                row.1.extend([" ", &bare]);
            }
        }
    }
    rows.retain(|(_, row)| !row.trim().is_empty());
    rows.into_iter().map(|(line, row)| (line, row.split('&').map(plain).collect())).collect()
}

/// `-\frac{1}{2}` as `-1/2`, and `2 \times 10^{-3}` as `2e-3`. Anything else stays, to be refused by name.
fn plain(cell: &str) -> String {
    let cell = cell.trim().replace('\t', " ").replace("{,}", ",");
    let packed =
        cell.replace(' ', "").replace(r"\dfrac", r"\frac").replace(r"\tfrac", r"\frac").replace(r"\cdot1", r"\times1");
    let (sign, unsigned) = packed.split_at(usize::from(packed.starts_with(['-', '+'])));
    let fraction = unsigned.strip_prefix(r"\frac").and_then(|rest| {
        let (above, rest) = argument(rest)?;
        let (below, rest) = argument(rest)?;
        rest.is_empty().then(|| format!("{sign}{above}/{below}").replace("--", ""))
    });
    let power = || {
        let (digits, rest) =
            unsigned.split_once(r"\times10^").or_else(|| Some(("1", unsigned.strip_prefix("10^")?)))?;
        let (exponent, rest) = argument(rest)?;
        rest.is_empty().then(|| format!("{sign}{digits}e{exponent}"))
    };
    let relation = || match packed.as_str() {
        r"\le" | r"\leq" => Some("<=".to_owned()),
        r"\ge" | r"\geq" => Some(">=".to_owned()),
        _ => None,
    };
    fraction.or_else(power).or_else(relation).unwrap_or_else(|| cell.replacen("- ", "-", 1))
}

/// A command's argument, in braces or of one character, and what follows it.
fn argument(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('{').map_or_else(|| text.split_at_checked(1), |rest| rest.split_once('}'))
}
