/// The closure of the points that a kernel can represent: a box, or the simplex.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Domain {
    /// The least value of a coordinate; may be −∞.
    pub lower: f64,
    /// The greatest; may be ∞.
    pub upper: f64,
    /// Whether the coordinates must also sum to 1.
    pub sums_to_one: bool,
}

impl Domain {
    /// All of ℝⁿ.
    pub const EVERYWHERE: Self = Self::between(f64::NEG_INFINITY, f64::INFINITY);
    /// x ≥ 0.
    pub const ORTHANT: Self = Self::between(0.0, f64::INFINITY);
    /// x ≥ 0 and Σx = 1.
    pub const SIMPLEX: Self = Self { sums_to_one: true, ..Self::ORTHANT };

    /// The box [`lower`, `upper`]ⁿ.
    pub const fn between(lower: f64, upper: f64) -> Self {
        Self { lower, upper, sums_to_one: false }
    }

    /// Whether it leaves out any point. Such a kernel grows ever steeper towards the edge.
    pub(crate) fn is_restricted(self) -> bool {
        self != Self::EVERYWHERE
    }

    /// Whether every point of `other` lies in it.
    pub(crate) fn includes(self, other: Self) -> bool {
        let highest = if other.sums_to_one { 1.0 } else { other.upper };
        self.lower <= other.lower && highest <= self.upper && (other.sums_to_one || !self.sums_to_one)
    }

    /// What keeps `x` out of it, in words that follow "x".
    pub(crate) fn objection(self, x: &[f64]) -> Option<String> {
        if self.lower == 0.0 && x.iter().any(|&entry| entry < 0.0) {
            Some("has negative entries".into())
        } else if x.iter().any(|&entry| entry < self.lower || entry > self.upper) {
            Some(format!("has entries outside [{}, {}]", self.lower, self.upper))
        } else {
            (self.sums_to_one && (x.iter().sum::<f64>() - 1.0).abs() > 1e-6).then(|| "does not sum to 1".into())
        }
    }
}
