//! A formula that is run again and again, and remembers variables in between: a stepsize, or a method.

use std::sync::Arc;

use super::machine::Machine;
use super::{Compiled, Constants, Host, Id, Known, Mistake, Registers, Role, compile};

struct Code {
    text: String,
    compiled: Compiled,
    /// What gives the remembered variables their first values, and what takes a step.
    first: Machine,
    step: Machine,
    /// Each remembered variable's next value, with its input. One that a step computes for it alone is moved there, which costs nothing.
    copied: Vec<(Id, Id)>,
    moved: Vec<(Id, Id)>,
}

#[derive(Clone)]
pub(crate) struct Program {
    code: Arc<Code>,
    pub registers: Registers,
    /// The remembered variables' next values, which must all be taken before any is replaced.
    next: Vec<Vec<f64>>,
}

impl Program {
    pub fn new(role: Role, text: &str, constants: &Constants, known: Known) -> Result<Self, Mistake> {
        let compiled = compile(role, text, constants, known)?;
        let firsts = Vec::from_iter(compiled.remembered.iter().filter_map(|own| own.first));
        let nexts = Vec::from_iter(compiled.remembered.iter().map(|own| own.next));
        let [first, step] = [&firsts, &nexts].map(|outputs| Machine::new(&compiled.graph, outputs));
        let (registers, next) = (Registers::new(&compiled.graph), vec![Vec::new(); nexts.len()]);
        let is_movable = |&(next, input): &(Id, Id)| {
            let is_computed =
                step.steps().iter().any(|&(id, _, sort)| id == next && sort == compiled.graph.nodes[input].sort);
            is_computed && nexts.iter().filter(|&&other| other == next).count() == 1
        };
        let (moved, copied) = compiled.remembered.iter().map(|own| (own.next, own.input)).partition(is_movable);
        Ok(Self { code: Arc::new(Code { text: text.into(), compiled, first, step, copied, moved }), registers, next })
    }

    pub fn compiled(&self) -> &Compiled {
        &self.code.compiled
    }

    /// The operations that are done at the start or in a step.
    pub fn machines(&self) -> [&Machine; 2] {
        [&self.code.first, &self.code.step]
    }

    /// Runs the `start` lines, for vectors of this `length`. It stops at the node that `host` refuses.
    pub fn start(&mut self, length: usize, host: &mut impl Host) -> Result<(), Id> {
        self.code.first.run(&mut self.registers, host)?;
        let firsts = Vec::from_iter(self.compiled().remembered.iter().filter_map(|own| Some((own.first?, own.input))));
        self.registers.assign(&self.code.compiled.graph, &firsts, length, &mut self.next);
        Ok(())
    }

    /// Runs the other lines. Their result is in its register until [`Program::remember`].
    #[inline]
    pub fn step(&mut self, host: &mut impl Host) -> Result<(), Id> {
        self.code.step.run(&mut self.registers, host)
    }

    /// Ends a step.
    #[inline]
    pub fn remember(&mut self, length: usize) {
        let Code { compiled, copied, moved, .. } = &*self.code;
        if !copied.is_empty() {
            self.registers.assign(&compiled.graph, copied, length, &mut self.next);
        }
        for &(next, input) in moved {
            self.registers.numbers[input] = self.registers.numbers[next];
            self.registers.vectors.swap(next, input);
        }
    }

    /// The text behind node `id`.
    pub fn spelling(&self, id: Id) -> &str {
        let span = self.compiled().graph.nodes[id].span;
        &self.code.text[span.start..span.end]
    }

    /// The part of the formula that first made its result `is_bad`, in quotes. It is the whole for a bare name or number.
    pub fn culprit(&self, is_bad: fn(f64) -> bool) -> String {
        let Compiled { graph, result, .. } = self.compiled();
        let id = graph.culprit(*result, &self.registers, is_bad);
        match graph.nodes[id].op.operands().next() {
            Some(_) => format!("“{}”", self.spelling(id)),
            None => "the formula".into(),
        }
    }
}
