//! Running a graph. An operation on vectors takes a whole vector at a time, so reading the operation costs next to nothing.

use super::graph::{Binary, Graph, Id, Op, Primitive, Sort, Unary, choose};
use crate::linalg::dot;

/// The value of each node, in the list that its sort calls for. A block is its sets' numbers, from 0.
#[derive(Debug, Clone)]
pub(crate) struct Registers {
    pub numbers: Vec<f64>,
    pub vectors: Vec<Vec<f64>>,
    pub blocks: Vec<Vec<usize>>,
}

/// Does what the language cannot do itself.
pub(crate) trait Host {
    /// Fills the register of node `id`, or says that a set's number is out of range.
    fn call(&mut self, primitive: Primitive, operands: [Id; 2], id: Id, registers: &mut Registers) -> Option<()>;
}

/// For the formulas that have no primitives.
pub(crate) struct NoHost;

impl Host for NoHost {
    fn call(&mut self, _: Primitive, _: [Id; 2], _: Id, _: &mut Registers) -> Option<()> {
        None
    }
}

/// The operations that some outputs need.
#[derive(Debug, Clone)]
pub(crate) struct Machine {
    steps: Vec<(Id, Op, Sort)>,
}

impl Registers {
    /// With the graph's numbers in place.
    pub fn new(graph: &Graph) -> Self {
        let count = graph.nodes.len();
        let numbers = (0..count).map(|id| graph.value(id).unwrap_or(0.0)).collect();
        Self { numbers, vectors: vec![Vec::new(); count], blocks: vec![Vec::new(); count] }
    }

    /// A vector's entries, or a number as one entry.
    pub fn entries(&self, id: Id) -> &[f64] {
        if self.vectors[id].is_empty() { &self.numbers[id..=id] } else { &self.vectors[id] }
    }

    /// Leaves in `out` the `length` entries of node `id`. A number stands for a vector of that number.
    pub fn spread(&self, id: Id, length: usize, out: &mut Vec<f64>) {
        match self.entries(id) {
            entries if entries.len() == length => out.extend_from_slice(entries),
            entries => out.resize(out.len() + length, entries[0]),
        }
    }

    /// Copies the first node of each pair to the second, all at once. A vector has this `length`, and there is a buffer for each pair.
    pub fn assign(&mut self, graph: &Graph, pairs: &[(Id, Id)], length: usize, buffers: &mut [Vec<f64>]) {
        let is_vector = |id: Id| graph.nodes[id].sort == Sort::Vector;
        for (&(from, to), buffer) in pairs.iter().zip(&mut *buffers) {
            buffer.clear();
            self.spread(from, if is_vector(to) { length } else { 1 }, buffer);
        }
        for (&(_, to), buffer) in pairs.iter().zip(buffers) {
            if is_vector(to) { std::mem::swap(&mut self.vectors[to], buffer) } else { self.numbers[to] = buffer[0] }
        }
    }

    #[inline(always)]
    fn map(&self, [u, v]: [Id; 2], out: &mut Vec<f64>, op: impl Fn(f64, f64) -> f64) {
        match (self.entries(u), self.entries(v)) {
            (u, &[v]) => out.extend(u.iter().map(|&u| op(u, v))),
            (&[u], v) => out.extend(v.iter().map(|&v| op(u, v))),
            (u, v) => out.extend(u.iter().zip(v).map(|(&u, &v)| op(u, v))),
        }
    }

    /// Each cheap operation has a loop of its own, which the compiler can vectorise.
    fn entrywise(&self, op: Op, out: &mut Vec<f64>) {
        match op {
            Op::Binary(Binary::Add, u, v) => self.map([u, v], out, |u, v| u + v),
            Op::Binary(Binary::Subtract, u, v) => self.map([u, v], out, |u, v| u - v),
            Op::Binary(Binary::Multiply, u, v) => self.map([u, v], out, |u, v| u * v),
            Op::Binary(Binary::Divide, u, v) => self.map([u, v], out, |u, v| u / v),
            Op::Binary(Binary::Less, u, v) => self.map([u, v], out, |u, v| Binary::Less.of(u, v)),
            Op::Binary(op, u, v) => self.map([u, v], out, |u, v| op.of(u, v)),
            Op::Unary(Unary::Abs, u) => out.extend(self.entries(u).iter().map(|u| u.abs())),
            Op::Unary(op, u) => out.extend(self.entries(u).iter().map(|&u| op.of(u))),
            Op::Choose(test, u, v) => match [test, u, v].map(|id| self.entries(id)) {
                [tests, &[u], &[v]] => out.extend(tests.iter().map(|&test| choose(test, u, v))),
                all => {
                    let at = |entries: &[f64], j: usize| entries[j.min(entries.len() - 1)];
                    let length = all.iter().map(|entries| entries.len()).max().unwrap_or(0);
                    out.extend((0..length).map(|j| choose(at(all[0], j), at(all[1], j), at(all[2], j))));
                }
            },
            _ => unreachable!("no other operation gives a vector"),
        }
    }
}

impl Machine {
    pub fn new(graph: &Graph, outputs: &[Id]) -> Self {
        let steps = graph.needed(outputs).into_iter().map(|id| (id, graph.nodes[id].op, graph.nodes[id].sort));
        Self { steps: steps.filter(|(_, op, _)| !matches!(op, Op::Number(_) | Op::Input(_))).collect() }
    }

    /// Each operation, with its node and its sort.
    pub fn steps(&self) -> &[(Id, Op, Sort)] {
        &self.steps
    }

    /// The rough number of arithmetic operations in a run on vectors of this `length`, without the primitives'.
    pub fn cost(&self, length: usize) -> f64 {
        let of_step = |&(_, op, sort): &(Id, Op, Sort)| {
            let each =
                if matches!(op, Op::Unary(..) | Op::Binary(Binary::Power | Binary::Mod, ..)) { 60.0 } else { 2.0 };
            10.0 + each
                * if sort == Sort::Vector || matches!(op, Op::Dot(..) | Op::Sum(_)) { length as f64 } else { 1.0 }
        };
        self.steps.iter().map(of_step).sum()
    }

    /// Computes the outputs from the inputs' registers, or stops at the node that `host` refuses.
    #[inline]
    pub fn run(&self, registers: &mut Registers, host: &mut impl Host) -> Result<(), Id> {
        for &(id, op, sort) in &self.steps {
            let numbers = &registers.numbers;
            registers.numbers[id] = match (op, sort) {
                (Op::Call(primitive, u, v), _) => {
                    host.call(primitive, [u, v], id, registers).ok_or(id)?;
                    continue;
                }
                (Op::Binary(op, u, v), Sort::Number) => op.of(numbers[u], numbers[v]),
                (Op::Unary(op, u), Sort::Number) => op.of(numbers[u]),
                (Op::Choose(test, u, v), Sort::Number) => choose(numbers[test], numbers[u], numbers[v]),
                (Op::Dot(u, v), _) => dot(&registers.vectors[u], &registers.vectors[v]),
                (Op::Sum(u), _) => registers.vectors[u].iter().sum(),
                _ => {
                    let mut out = std::mem::take(&mut registers.vectors[id]);
                    out.clear();
                    registers.entrywise(op, &mut out);
                    registers.vectors[id] = out;
                    continue;
                }
            };
        }
        Ok(())
    }
}

impl Graph {
    /// The first operation behind `output` whose value, in `registers`, `is_bad` as the output's is.
    pub fn culprit(&self, output: Id, registers: &Registers, is_bad: fn(f64) -> bool) -> Id {
        let is_guilty = |&id: &Id| self.value(id).is_none() && registers.entries(id).iter().any(|&value| is_bad(value));
        let earlier = |&id: &Id| match self.nodes[id].op {
            // What is wrong in the branch that was not taken does no harm.
            Op::Choose(test, u, v) if self.nodes[test].sort == Sort::Number => {
                [test, if registers.numbers[test] == 0.0 { v } else { u }].into_iter().find(is_guilty)
            }
            op => op.operands().filter(|&id| !matches!(self.nodes[id].op, Op::Input(_))).find(is_guilty),
        };
        std::iter::successors(Some(output), earlier).last().unwrap_or(output)
    }
}
