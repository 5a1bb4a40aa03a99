//! Hyper-representation: x is a network's weights, and each task fits a linear head on its features.

use super::{Bilevel, Characters, Estimate, Features, Network, Picture, Task};
use crate::linalg::single::FILTERS;
use crate::random::Random;

/// The size of a task.
#[derive(Debug, Clone, Copy)]
pub struct TaskShape {
    /// Its classes.
    pub ways: usize,
    /// The labelled examples of each class.
    pub shots: usize,
    /// The pictures of each class that are to be classified.
    pub queries: usize,
}

impl TaskShape {
    /// The examples of all classes.
    pub fn examples(self) -> usize {
        self.ways * self.shots
    }

    /// The pictures of one class.
    pub fn drawings(self) -> usize {
        self.shots + self.queries
    }

    /// All its pictures.
    pub fn pictures(self) -> usize {
        self.ways * self.drawings()
    }
}

/// A task's pictures, as pairs of a character and one of its drawings, in the order of a [`Task`].
pub type Episode = Vec<(usize, usize)>;

/// A few-shot learning problem.
#[derive(Debug, Clone)]
pub struct FewShot {
    /// What tasks are drawn from.
    pub characters: Characters,
    /// The size of a task.
    pub shape: TaskShape,
    ridge: f32,
    rotations: bool,
    start: Vec<f64>,
}

impl FewShot {
    /// With `rotations`, each class of a task is turned by some quarter turns, as if it were a new character.
    pub fn new(characters: Characters, shape: TaskShape, ridge: f64, rotations: bool, random: &mut Random) -> Self {
        Self { characters, shape, ridge: ridge as f32, rotations, start: Network::initial(random) }
    }

    /// The pictures of a new training task.
    pub fn draw(&self, random: &mut Random) -> Vec<Picture> {
        let episode = self.characters.episode(self.shape, random);
        let turns: Vec<usize> = (0..self.shape.ways).map(|_| random.index(4) * usize::from(self.rotations)).collect();
        episode.iter().zip(turns.iter().cycle()).map(|(&at, &turns)| self.characters.turned(at, turns)).collect()
    }

    /// The task whose pictures have these features. It may have any number of queries.
    pub fn task(&self, features: Vec<Features>) -> Task {
        Task::new(self.shape, self.ridge, features)
    }
}

impl Bilevel for FewShot {
    fn start(&self) -> Vec<f64> {
        self.start.clone()
    }

    fn inner_size(&self) -> usize {
        self.shape.ways * FILTERS
    }

    fn has_tasks(&self) -> bool {
        true
    }

    fn hypergradient(&self, x: &[f64], batch: usize, random: &mut Random, estimate: &mut Estimate) -> Vec<f64> {
        let (network, mut sum) = (Network::new(x), vec![0.0; x.len()]);
        for _ in 0..batch {
            let (features, tapes): (Vec<_>, Vec<_>) =
                self.draw(random).iter().map(|picture| network.forward(picture)).unzip();
            let mut task = self.task(features);
            // A stream of its own, so that every method meets the same tasks.
            estimate(&mut task, &mut random.fork());
            tapes.iter().zip(task.into_slopes()).for_each(|(tape, slopes)| network.backward(tape, &slopes, &mut sum));
        }
        sum.into_iter().map(|sum| f64::from(sum) / batch as f64).collect()
    }
}
