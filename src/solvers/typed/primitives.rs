//! What a typed method may ask of its problem and its kernel.

use std::sync::Arc;

use crate::formula::{Host, Id, Primitive, Registers};
use crate::kernel::{Kernel, Point};
use crate::problem::{Feasibility, Linear, Projections, Workspace};
use crate::random::Random;
use crate::solvers::sbbp::sampling::{Sampler, Uniform};

#[derive(Clone)]
pub(super) struct Primitives {
    pub problem: Arc<dyn Feasibility>,
    projections: Option<Arc<dyn Projections>>,
    rows: Option<Arc<Linear>>,
    pub kernel: Arc<dyn Kernel>,
    /// The last result of the mirror map.
    pub mirrored: Point,
    zeros: Arc<[f64]>,
    all: Arc<[usize]>,
    work: Workspace,
    random: Random,
    /// One for each size of block. They draw as SBBP's does, so that a typed method meets the same sets as the curves beside it.
    samplers: Vec<Uniform>,
}

impl Primitives {
    pub fn new(problem: Arc<dyn Feasibility>, kernel: Arc<dyn Kernel>, start: Point, random: Random) -> Self {
        Self {
            projections: problem.clone().as_projections(),
            rows: problem.clone().unit_rows(),
            zeros: vec![0.0; start.x.len()].into(),
            all: (0..problem.sets()).collect(),
            work: Workspace::new(start.x.len()),
            samplers: Vec::new(),
            mirrored: start,
            problem,
            kernel,
            random,
        }
    }

    fn draw(&mut self, size: usize) -> &[usize] {
        let size = size.clamp(1, self.all.len());
        let place = self.samplers.iter().position(|own| own.block_size() == size).unwrap_or_else(|| {
            self.samplers.push(Uniform::new(self.all.len(), size));
            self.samplers.len() - 1
        });
        self.samplers[place].draw(&mut self.random)
    }
}

/// `number`, if it is a whole number from 1 to `most`.
fn counted(number: f64, most: usize) -> Option<usize> {
    Some(number as usize).filter(|&count| count as f64 == number && (1..=most).contains(&count))
}

impl Host for Primitives {
    fn call(&mut self, primitive: Primitive, [first, last]: [Id; 2], id: Id, registers: &mut Registers) -> Option<()> {
        let mut out = std::mem::take(&mut registers.vectors[id]);
        let Registers { numbers, vectors, blocks } = registers;
        let (number, x, sets) = (numbers[first], &vectors[last], self.all.len());
        let set = counted(number, sets).map(|count| count - 1);
        let block = match primitive {
            Primitive::FullGradient | Primitive::Objective => &self.all[..],
            _ if blocks[first].is_empty() => set.as_slice(),
            _ => &blocks[first],
        };
        match primitive {
            Primitive::Random(_) if number == sets as f64 => numbers[id] = (self.draw(1)[0] + 1) as f64,
            Primitive::Random(_) => numbers[id] = (self.random.index(counted(number, u32::MAX as usize)?) + 1) as f64,
            Primitive::Sample(_) => self.draw(number.round() as usize).clone_into(&mut blocks[id]),
            Primitive::Mirror => {
                self.mirrored.z.clone_from(x);
                self.kernel.mirror_step(0.0, &self.zeros, &mut self.mirrored);
                out.clone_from(&self.mirrored.x);
            }
            Primitive::Dual => {
                out.clear();
                out.extend(x.iter().map(|&entry| self.kernel.dual(entry)));
            }
            _ if block.is_empty() => return None,
            Primitive::Project => {
                out.clone_from(x);
                self.projections.as_ref()?.project(block[0], &mut out);
            }
            Primitive::Gradient | Primitive::FullGradient => {
                self.problem.cut(block, x, None, &mut self.work);
                out.resize(x.len(), 0.0);
                std::mem::swap(&mut out, &mut self.work.direction);
            }
            Primitive::Deviation | Primitive::Objective => {
                numbers[id] = self.problem.value(block, x, None, &mut self.work)
            }
            Primitive::Row => {
                self.zeros[..].clone_into(&mut out);
                self.rows.as_ref()?.matrix().add_row(block[0], 1.0, &mut out);
            }
            Primitive::Rhs => numbers[id] = self.rows.as_ref()?.rhs(block[0]),
        }
        registers.vectors[id] = out;
        Some(())
    }
}
