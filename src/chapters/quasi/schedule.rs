//! How the stepsize vₖ varies between its two bounds. The paper allows any sequence between them.

use crate::random::Random;

crate::choices! {
    pub(super) enum Variation {
        Constant("constant", "Constant", "Every step has the same v."),
        Random("random", "Random", "Each step draws v uniformly between the two bounds."),
        Alternating("alternating", "Alternating", "The steps take the greatest v and the least in turn."),
        Falling("falling", "Falling", "v falls like 1/√k, until it reaches the least."),
    }
}

/// The sequence vₖ/σ.
#[derive(Clone)]
pub(super) struct Schedule {
    variation: Variation,
    least: f64,
    greatest: f64,
    steps: u64,
    random: Random,
}

impl Schedule {
    pub fn new(variation: Variation, [least, greatest]: [f64; 2], random: Random) -> Self {
        Self { variation, least, greatest, steps: 0, random }
    }

    /// vₖ/σ for the next step.
    pub fn advance(&mut self) -> f64 {
        self.steps += 1;
        match self.variation {
            Variation::Random => self.least + (self.greatest - self.least) * self.random.uniform(0.0, 1.0),
            Variation::Alternating if self.steps.is_multiple_of(2) => self.least,
            Variation::Constant | Variation::Alternating => self.greatest,
            Variation::Falling => (self.greatest / (self.steps as f64).sqrt()).max(self.least),
        }
    }
}
