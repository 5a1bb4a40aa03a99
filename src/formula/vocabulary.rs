//! The names at hand in each kind of formula. The editor's list and the reference page come from here.

use serde::Serialize;

use super::Role;

/// A built-in variable or function.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
#[non_exhaustive]
pub struct Word {
    /// As it is typed.
    pub name: &'static str,
    /// A function's arguments; empty for a variable.
    pub arguments: &'static str,
    /// What it stands for.
    pub meaning: &'static str,
}

const fn word(name: &'static str, arguments: &'static str, meaning: &'static str) -> Word {
    Word { name, arguments, meaning }
}

const K: Word = word("k", "", "the number of the step, from 0");
const M: Word = word("m", "", "the number of sets");
const N: Word = word("n", "", "the number of unknowns");
const L: Word = word("L", "", "the greatest curvature of F");
const L_MAX: Word = word("L_max", "", "the greatest curvature of any one fᵢ; 1 for unit rows");

const STEPSIZE: &[Word] = &[
    K,
    word("f", "", "the block's mean fᵢ"),
    word("G", "", "the block's mean ‖∇fᵢ‖²"),
    word("N", "", "‖α‖² for the block's mean gradient α, in the kernel's norm"),
    word("t", "", "the last stepsize; at first 1"),
    word("tau", "", "the block size"),
    M,
    N,
    L,
    L_MAX,
    word("mu", "", "the kernel's least curvature at x; 1 for Energy and ℓ1+ℓ2"),
    word("exact", "", "the exact step onto the smooth cut"),
    word("tight", "", "the exact step onto the tight cut"),
];

const KERNEL: &[Word] = &[word("x", "", "one entry of the point")];

const SET: &[Word] = &[word("x", "", "the first coordinate"), word("y", "", "the second coordinate")];

const METHOD: &[Word] = &[
    word("x", "", "the current point, a vector; set it to take a step"),
    K,
    M,
    N,
    L,
    L_MAX,
    word("random", "m", "a whole number from 1 to m, drawn afresh in each step"),
    word("sample", "size", "a random block of sets, to give to grad or f in place of i"),
    word("P", "i, x", "the projection of x onto set i"),
    word("R", "i, x", "the reflection of x in set i: 2P − x"),
    word("grad", "i, x", "∇fᵢ(x); with x alone, ∇F(x)"),
    word("f", "i, x", "fᵢ(x), half the squared distance to set i"),
    word("F", "x", "the mean of all the fᵢ"),
    word("row", "i", "row i of A, at unit length"),
    word("rhs", "i", "its entry of b"),
    word("mirror", "z", "the kernel's mirror map, from a dual point to x"),
    word("dual", "x", "the dual point of x, ∇ψ(x)"),
    word("dot", "u, v", "the inner product, also ⟨u, v⟩"),
    word("norm", "u", "the length, also ‖u‖ or ||u||"),
    word("sum", "u", "the sum of the entries"),
];

const COMMON: &[Word] = &[
    word("abs", "u", "the absolute value, also |u|"),
    word("sqrt", "u", "the square root"),
    word("exp", "u", "e to the power u"),
    word("log", "u", "the natural logarithm, also ln"),
    word("min", "u, v", "the least of two or more"),
    word("max", "u, v", "the greatest of two or more"),
    word("if", "test, u, v", "u if the test holds, and else v"),
    word("mod", "u, v", "the remainder of u over v"),
    word("floor", "u", "rounded down"),
    word("sign", "u", "−1, 0 or 1"),
    word("sin", "u", "the sine"),
    word("cos", "u", "the cosine"),
    word("atan", "u", "the inverse tangent"),
    word("sinh", "u", "the hyperbolic sine"),
    word("cosh", "u", "the hyperbolic cosine"),
    word("tanh", "u", "the hyperbolic tangent"),
    word("asinh", "u", "the inverse hyperbolic sine"),
    word("pi", "", "3.14159…"),
    word("e", "", "2.71828…"),
    word("inf", "", "infinity"),
];

/// Other spellings.
const ALIASES: [(&str, &str); 11] = [
    ("ln", "log"),
    ("Lmax", "L_max"),
    ("arctan", "atan"),
    ("arcsinh", "asinh"),
    ("sgn", "sign"),
    ("project", "P"),
    ("reflect", "R"),
    ("x1", "x"),
    ("x_1", "x"),
    ("x2", "y"),
    ("x_2", "y"),
];

impl Role {
    /// Its own words, and then those that every formula has.
    pub fn words(self) -> impl Iterator<Item = Word> {
        let own = match self {
            Self::Stepsize => STEPSIZE,
            Self::Kernel => KERNEL,
            Self::Set => SET,
            Self::Method => METHOD,
            Self::Check => &[],
        };
        own.iter().chain(COMMON).copied()
    }

    pub(super) fn word(self, name: &str) -> Option<Word> {
        let is_meant = |(alias, _): &&(&str, &str)| *alias == name && (self == Self::Set || !alias.starts_with('x'));
        let name = ALIASES.iter().find(is_meant).map_or(name, |(_, main)| main);
        self.words().find(|word| word.name == name)
    }

    /// The function, or else the variable, that `name` is a slip of the finger away from.
    pub(super) fn nearest(self, name: &str, is_function: bool) -> Option<&'static str> {
        let words = self.words().filter(|word| word.arguments.is_empty() != is_function && word.name.len() > 1);
        let distances =
            words.map(|word| (strsim::osa_distance(&word.name.to_lowercase(), &name.to_lowercase()), word.name));
        distances.min().filter(|(distance, _)| *distance <= 1 + name.len() / 5).map(|(_, name)| name)
    }
}
