//! A formula as a list of operations, each on earlier ones. Equal operations are shared, and those on numbers are done at once.

use std::collections::HashMap;

use super::Span;

/// An operation's place in its graph.
pub(crate) type Id = usize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Abs,
    Sqrt,
    Exp,
    Log,
    Floor,
    Sign,
    Sin,
    Cos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
}

/// A comparison gives 1 or 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Mod,
    Less,
    AtMost,
    Equal,
}

/// What only a method's problem or kernel can do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Primitive {
    /// The number tells one draw from another.
    Random(usize),
    Sample(usize),
    Project,
    Gradient,
    Deviation,
    FullGradient,
    Objective,
    Row,
    Rhs,
    Mirror,
    Dual,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// By its bits.
    Number(u64),
    /// Set from outside. The number tells one from another.
    Input(usize),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    /// The second if the first is not zero, and else the third.
    Choose(Id, Id, Id),
    Dot(Id, Id),
    Sum(Id),
    /// One that takes a single operand has it twice.
    Call(Primitive, Id, Id),
}

/// What kind of value an operation gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sort {
    Number,
    Vector,
    /// Some sets, by their numbers.
    Block,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Node {
    pub op: Op,
    pub sort: Sort,
    /// Where it was first written.
    pub span: Span,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    known: HashMap<Op, Id>,
    /// The part of the text that new nodes come from.
    pub(super) span: Span,
}

impl Unary {
    /// By `libm`, which gives the same bits everywhere.
    #[inline(always)]
    pub fn of(self, u: f64) -> f64 {
        match self {
            Self::Abs => u.abs(),
            Self::Sqrt => u.sqrt(),
            Self::Exp => libm::exp(u),
            Self::Log => libm::log(u),
            Self::Floor => libm::floor(u),
            Self::Sign => {
                if u == 0.0 {
                    0.0
                } else {
                    u.signum()
                }
            }
            Self::Sin => libm::sin(u),
            Self::Cos => libm::cos(u),
            Self::Atan => libm::atan(u),
            Self::Sinh => libm::sinh(u),
            Self::Cosh => libm::cosh(u),
            Self::Tanh => libm::tanh(u),
            Self::Asinh => libm::asinh(u),
        }
    }
}

impl Binary {
    /// NaN always spreads, so that no mistake is hidden.
    #[inline(always)]
    pub fn of(self, u: f64, v: f64) -> f64 {
        let truth = |holds: bool| if u.is_nan() | v.is_nan() { f64::NAN } else { f64::from(u8::from(holds)) };
        match self {
            Self::Add => u + v,
            Self::Subtract => u - v,
            Self::Multiply => u * v,
            Self::Divide => u / v,
            Self::Power => libm::pow(u, v),
            Self::Min => {
                if (u < v) | u.is_nan() {
                    u
                } else {
                    v
                }
            }
            Self::Max => {
                if (u > v) | u.is_nan() {
                    u
                } else {
                    v
                }
            }
            Self::Mod => u - v * libm::floor(u / v),
            Self::Less => truth(u < v),
            Self::AtMost => truth(u <= v),
            Self::Equal => truth(u == v),
        }
    }
}

#[inline(always)]
pub(super) fn choose(test: f64, then: f64, otherwise: f64) -> f64 {
    if test == 0.0 {
        otherwise
    } else if test.is_nan() {
        test
    } else {
        then
    }
}

impl Op {
    pub fn operands(self) -> impl Iterator<Item = Id> {
        let (ids, count) = match self {
            Self::Number(_) | Self::Input(_) => ([0; 3], 0),
            Self::Unary(_, u) | Self::Sum(u) => ([u; 3], 1),
            Self::Binary(_, u, v) | Self::Dot(u, v) | Self::Call(_, u, v) => ([u, v, v], 2),
            Self::Choose(test, u, v) => ([test, u, v], 3),
        };
        ids.into_iter().take(count)
    }
}

impl Graph {
    pub fn push(&mut self, op: Op, sort: Sort) -> Id {
        *self.known.entry(op).or_insert_with(|| {
            self.nodes.push(Node { op, sort, span: self.span });
            self.nodes.len() - 1
        })
    }

    pub fn number(&mut self, value: f64) -> Id {
        self.push(Op::Number(value.to_bits()), Sort::Number)
    }

    /// Its value, if that is known already.
    pub fn value(&self, id: Id) -> Option<f64> {
        if let Op::Number(bits) = self.nodes[id].op { Some(f64::from_bits(bits)) } else { None }
    }

    /// Whether it is the same in every step.
    pub fn is_fixed(&self, id: Id) -> bool {
        self.needed(&[id]).into_iter().all(|id| !matches!(self.nodes[id].op, Op::Input(_) | Op::Call(..)))
    }

    pub fn input(&mut self, sort: Sort) -> Id {
        self.push(Op::Input(self.nodes.len()), sort)
    }

    /// An operation that goes entry by entry, or the `value` that it is known to have. One that is not
    /// finite stays an operation, so that it can be blamed.
    fn entrywise(&mut self, op: Op, value: Option<f64>) -> Id {
        match value.filter(|value| value.is_finite()) {
            Some(value) => self.number(value),
            None => self.push(op, op.operands().map(|id| self.nodes[id].sort).max().unwrap_or(Sort::Number)),
        }
    }

    pub fn unary(&mut self, op: Unary, u: Id) -> Id {
        self.entrywise(Op::Unary(op, u), self.value(u).map(|u| op.of(u)))
    }

    pub fn binary(&mut self, op: Binary, u: Id, v: Id) -> Id {
        match (op, self.value(u), self.value(v)) {
            (Binary::Multiply | Binary::Divide | Binary::Power, None, Some(1.0)) => u,
            (Binary::Multiply, Some(1.0), None) => v,
            (Binary::Power, None, Some(0.5)) => self.unary(Unary::Sqrt, u),
            // A few products are many times quicker than a power.
            (Binary::Power, None, Some(power @ (2.0 | 3.0 | 4.0))) => {
                let lower = self.number(power - 1.0);
                let lower = self.binary(Binary::Power, u, lower);
                self.binary(Binary::Multiply, lower, u)
            }
            (_, left, right) => self.entrywise(Op::Binary(op, u, v), left.zip(right).map(|(u, v)| op.of(u, v))),
        }
    }

    pub fn choose(&mut self, test: Id, then: Id, otherwise: Id) -> Id {
        let values = [test, then, otherwise].map(|id| self.value(id));
        self.entrywise(
            Op::Choose(test, then, otherwise),
            values[0].zip(values[1]).zip(values[2]).map(|((a, b), c)| choose(a, b, c)),
        )
    }

    /// The nodes that `outputs` depend on, in the order in which to compute them.
    pub fn needed(&self, outputs: &[Id]) -> Vec<Id> {
        let mut is_needed = vec![false; self.nodes.len()];
        outputs.iter().for_each(|&id| is_needed[id] = true);
        for id in (0..self.nodes.len()).rev() {
            if is_needed[id] {
                self.nodes[id].op.operands().for_each(|operand| is_needed[operand] = true);
            }
        }
        (0..self.nodes.len()).filter(|&id| is_needed[id]).collect()
    }
}
