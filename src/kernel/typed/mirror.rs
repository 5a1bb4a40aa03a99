//! The mirror map of a typed θ: the x with z ∈ ∂θ(x), for all the entries at once.
//!
//! Every z between a kink's two slopes maps to the kink. Elsewhere Newton's method starts from the last x, and is kept in a bracket.

use super::Survey;
use crate::formula::Evaluator;

/// An entry whose x has not been found yet.
#[derive(Clone, Copy)]
struct Search {
    entry: usize,
    /// Those of its piece.
    ends: [f64; 2],
    bracket: [f64; 2],
}

pub(super) struct Mirror {
    pub slopes: Evaluator<1, 2>,
    open: Vec<Search>,
    trials: Vec<f64>,
}

impl Search {
    /// Narrows the bracket to two neighbours in the table, and returns its middle.
    fn narrow(&mut self, table: &[[f64; 2]], z: f64) -> f64 {
        let above = table.partition_point(|[_, slope]| *slope < z).clamp(1, table.len() - 1);
        let narrower = [self.bracket[0].max(table[above - 1][0]), self.bracket[1].min(table[above][0])];
        self.bracket = if narrower[0] <= narrower[1] { narrower } else { [table[above - 1][0], table[above][0]] };
        0.5 * (self.bracket[0] + self.bracket[1])
    }
}

impl Mirror {
    pub fn new(survey: &Survey) -> Self {
        Self { slopes: survey.slopes.clone(), open: Vec::new(), trials: Vec::new() }
    }

    /// Replaces `x`, which is the first guess.
    pub fn map(&mut self, survey: &Survey, z: &[f64], x: &mut [f64]) {
        const MOST_ROUNDS: usize = 120;
        let (pieces, Self { slopes, open, trials }) = (&survey.pieces, self);
        open.clear();
        trials.clear();
        for (entry, (&z, x)) in z.iter().zip(&mut *x).enumerate() {
            let piece = &pieces[pieces[..pieces.len() - 1].iter().filter(|piece| z >= piece.slopes[1]).count()];
            let [lower, upper] = piece.ends;
            match piece.line {
                Some([intercept, curvature]) => *x = ((z - intercept) / curvature).clamp(lower, upper),
                None if z.is_nan() => *x = z,
                None if z <= piece.slopes[0] => *x = lower,
                None if z >= piece.slopes[1] => *x = upper,
                None => {
                    let mut search = Search { entry, ends: piece.ends, bracket: piece.ends };
                    trials.push(if lower < *x && *x < upper { *x } else { search.narrow(&survey.table, z) });
                    open.push(search);
                }
            }
        }

        for round in 0..MOST_ROUNDS {
            if open.is_empty() {
                return;
            }
            let ([slopes, curvatures], mut left) = (slopes.at([trials]), 0);
            for at in 0..open.len() {
                let (mut search, trial) = (open[at], trials[at]);
                let (z, room) = (z[search.entry], (trial - search.ends[0]).min(search.ends[1] - trial));
                let (miss, is_curved) = (z - slopes[at], curvatures[at] > 0.0 && curvatures[at].is_finite());
                let step = if is_curved { miss / curvatures[at] } else { f64::NAN };
                // Newton's next step would be about the square of this one.
                if step.abs() <= (1e-8 * room.min(trial.abs())).max(4e-16 * room.min(1.0)) {
                    x[search.entry] = trial + step;
                    continue;
                }
                x[search.entry] = trial;
                search.bracket[usize::from(miss < 0.0)] = trial;
                if miss.abs() <= f64::EPSILON * z.abs() || search.bracket[1] - search.bracket[0] <= 4e-16 * trial.abs()
                {
                    continue;
                }
                let is_within = |search: &Search| search.bracket[0] < trial + step && trial + step < search.bracket[1];
                let is_slow = round >= 4 && round % 4 == 0;
                trials[left] =
                    if is_within(&search) && !is_slow { trial + step } else { search.narrow(&survey.table, z) };
                if round == 4 && is_within(&search) {
                    trials[left] = trial + step;
                }
                open[left] = search;
                left += 1;
            }
            open.truncate(left);
            trials.truncate(left);
        }
    }
}
