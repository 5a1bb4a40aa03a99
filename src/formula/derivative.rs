//! Differentiating a graph. A derivative shares the nodes that it is made of, so it is only a few times as large.

use super::graph::Binary::{Add, Divide, Less, Max, Min, Mod, Multiply, Power, Subtract};
use super::graph::{Binary, Graph, Id, Op, Unary};

impl Graph {
    /// The derivative of `output` by the input `variable`. At a kink it is that of one side.
    pub fn derivative(&mut self, output: Id, variable: Id) -> Id {
        // `None` is zero. Leaving such terms out also keeps 0·∞ from making NaN.
        let mut slopes: Vec<Option<Id>> = vec![None; self.nodes.len()];
        for id in self.needed(&[output]) {
            self.span = self.nodes[id].span;
            slopes[id] = match self.nodes[id].op {
                _ if id == variable => Some(self.number(1.0)),
                Op::Unary(op, u) => slopes[u].and_then(|slope| {
                    let outer = self.unary_slope(op, u, id)?;
                    Some(self.binary(Multiply, outer, slope))
                }),
                Op::Binary(op, u, v) => self.binary_slope(op, [u, v, id], slopes[u], slopes[v]),
                Op::Choose(test, u, v) => self.either(test, slopes[u], slopes[v]),
                _ => None,
            };
        }
        slopes[output].unwrap_or_else(|| self.number(0.0))
    }

    /// The functions whose sign decides which branch `output` takes. Its kinks lie where one changes sign.
    pub fn switches(&mut self, output: Id) -> Vec<Id> {
        let needed = self.needed(&[output]);
        let switch = |id: Id| match self.nodes[id].op {
            Op::Unary(Unary::Abs | Unary::Sign, u) => Some(u),
            Op::Binary(Min | Max | Less | Binary::AtMost, u, v) => Some(self.binary(Subtract, u, v)),
            _ => None,
        };
        needed.into_iter().filter_map(switch).collect()
    }

    /// Of `own`, which is `op` of `u`, by u.
    fn unary_slope(&mut self, op: Unary, u: Id, own: Id) -> Option<Id> {
        let [zero, half, one, minus_one] = [0.0, 0.5, 1.0, -1.0].map(|value| self.number(value));
        Some(match op {
            Unary::Floor | Unary::Sign => return None,
            Unary::Abs => {
                let is_negative = self.binary(Less, u, zero);
                self.choose(is_negative, minus_one, one)
            }
            Unary::Sqrt => self.binary(Divide, half, own),
            Unary::Exp => own,
            Unary::Log => self.binary(Divide, one, u),
            Unary::Sin => self.unary(Unary::Cos, u),
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, u);
                self.binary(Subtract, zero, sine)
            }
            Unary::Sinh => self.unary(Unary::Cosh, u),
            Unary::Cosh => self.unary(Unary::Sinh, u),
            Unary::Tanh => {
                let square = self.binary(Multiply, own, own);
                self.binary(Subtract, one, square)
            }
            Unary::Atan | Unary::Asinh => {
                let square = self.binary(Multiply, u, u);
                let sum = self.binary(Add, one, square);
                let below = if op == Unary::Atan { sum } else { self.unary(Unary::Sqrt, sum) };
                self.binary(Divide, one, below)
            }
        })
    }

    /// Of `own`, which is `op` of `u` and `v`, whose derivatives are `du` and `dv`.
    fn binary_slope(&mut self, op: Binary, [u, v, own]: [Id; 3], du: Option<Id>, dv: Option<Id>) -> Option<Id> {
        du.or(dv)?;
        let (first, sign, second) = match op {
            Add | Subtract => (du, op, dv),
            Multiply => (self.times(du, v), Add, self.times(dv, u)),
            Divide => {
                let second = self.times(dv, own);
                let above = self.combined(du, Subtract, second)?;
                return Some(self.binary(Divide, above, v));
            }
            Power => {
                let one = self.number(1.0);
                let lower = self.binary(Subtract, v, one);
                let (power, log) = (self.binary(Power, u, lower), self.unary(Unary::Log, u));
                let (by_base, by_exponent) = (self.binary(Multiply, v, power), self.binary(Multiply, own, log));
                (self.times(du.filter(|_| self.value(v) != Some(0.0)), by_base), Add, self.times(dv, by_exponent))
            }
            Min | Max => {
                let is_less = self.binary(Less, u, v);
                return if op == Min { self.either(is_less, du, dv) } else { self.either(is_less, dv, du) };
            }
            Mod => {
                let ratio = self.binary(Divide, u, v);
                let whole = self.unary(Unary::Floor, ratio);
                (du, Subtract, self.times(dv, whole))
            }
            Less | Binary::AtMost | Binary::Equal => return None,
        };
        self.combined(first, sign, second)
    }

    fn times(&mut self, slope: Option<Id>, factor: Id) -> Option<Id> {
        Some(self.binary(Multiply, slope?, factor))
    }

    fn combined(&mut self, first: Option<Id>, sign: Binary, second: Option<Id>) -> Option<Id> {
        match (first, second) {
            (_, None) => first,
            (None, _) if sign == Add => second,
            (_, Some(second)) => {
                let first = first.unwrap_or_else(|| self.number(0.0));
                Some(self.binary(sign, first, second))
            }
        }
    }

    fn either(&mut self, test: Id, then: Option<Id>, otherwise: Option<Id>) -> Option<Id> {
        then.or(otherwise)?;
        let zero = self.number(0.0);
        Some(self.choose(test, then.unwrap_or(zero), otherwise.unwrap_or(zero)))
    }
}
