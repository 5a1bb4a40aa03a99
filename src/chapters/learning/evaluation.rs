//! Fixed few-shot tasks to measure a network on. They share a pool of pictures, because a
//! picture's features cost far more than a task's head.

use super::bilevel::Descent;
use super::problem::{ALL, Bilevel, Characters, Episode, Features, FewShot, Network, Score, Task, TaskShape};
use crate::random::Random;

pub(super) struct Evaluation {
    pool: Characters,
    episodes: Vec<Episode>,
}

impl Evaluation {
    /// Tasks on about `pictures` of the drawings: fewer of them as they get larger.
    pub fn new(characters: &Characters, shape: TaskShape, pictures: usize, random: &mut Random) -> Self {
        let drawings = (shape.shots + 5).max(shape.drawings()).min(characters.drawings());
        let pool = characters.sample((pictures / drawings).max(shape.ways), drawings, random);
        let tasks = (50 * pictures / (shape.ways * shape.examples())).clamp(pictures / 40, pictures / 2);
        Self { episodes: (0..tasks).map(|_| pool.episode(shape, random)).collect(), pool }
    }

    pub fn score(&self, problem: &FewShot, network: &Network, descent: Descent) -> Score {
        let features: Vec<Vec<Features>> = self
            .pool
            .iter()
            .map(|drawings| drawings.iter().map(|picture| network.features(picture)).collect())
            .collect();
        let mut score = Score::default();
        for episode in &self.episodes {
            let chosen = episode.iter().map(|&(character, drawing)| features[character][drawing]).collect();
            let (task, head) = fit(problem, chosen, descent);
            task.score(&head, &mut score);
        }
        score
    }
}

/// The task with these features, and its head.
pub(super) fn fit(problem: &FewShot, features: Vec<Features>, descent: Descent) -> (Task, Vec<f32>) {
    let (task, mut head) = (problem.task(features), vec![0.0; problem.inner_size()]);
    descent.run(&task, &mut head, ALL, &mut Random::new(0));
    (task, head)
}
