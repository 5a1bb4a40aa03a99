//! A formula as a function, evaluated at many points at once.

use super::graph::Graph;
use super::machine::Machine;
use super::{Id, NoHost, Registers};

/// `OUTPUTS` functions of `INPUTS` coordinates.
#[derive(Debug, Clone)]
pub(crate) struct Evaluator<const INPUTS: usize, const OUTPUTS: usize> {
    machine: Machine,
    inputs: [Id; INPUTS],
    outputs: [Id; OUTPUTS],
    registers: Registers,
    results: [Vec<f64>; OUTPUTS],
}

impl<const INPUTS: usize, const OUTPUTS: usize> Evaluator<INPUTS, OUTPUTS> {
    pub fn new(graph: &Graph, inputs: [Id; INPUTS], outputs: [Id; OUTPUTS]) -> Self {
        let (machine, registers) = (Machine::new(graph, &outputs), Registers::new(graph));
        Self { machine, inputs, outputs, registers, results: outputs.map(|_| Vec::new()) }
    }

    /// Each function's values at the points with these `coordinates`.
    pub fn at(&mut self, coordinates: [&[f64]; INPUTS]) -> &[Vec<f64>; OUTPUTS] {
        // The registers then stay in the cache, and their size does not grow with the problem's.
        const CHUNK: usize = 256;
        self.results.iter_mut().for_each(Vec::clear);
        for start in (0..coordinates[0].len()).step_by(CHUNK) {
            let end = coordinates[0].len().min(start + CHUNK);
            for (&id, values) in self.inputs.iter().zip(coordinates) {
                self.registers.vectors[id].clear();
                self.registers.vectors[id].extend_from_slice(&values[start..end]);
            }
            self.machine.run(&mut self.registers, &mut NoHost).expect("a function has no primitives");
            for (&id, result) in self.outputs.iter().zip(&mut self.results) {
                self.registers.spread(id, end - start, result);
            }
        }
        &self.results
    }

    /// Each function's value at one point.
    pub fn at_point(&mut self, point: [f64; INPUTS]) -> [f64; OUTPUTS] {
        self.at(point.each_ref().map(std::slice::from_ref)).each_ref().map(|values| values[0])
    }

    /// The rough number of operations for this many `points`.
    pub fn cost(&self, points: usize) -> f64 {
        self.machine.cost(points)
    }
}
