const PRECISION: f64 = 1e-14;

/// The t > 0 with φ(t) = `target`, for a nondecreasing φ with φ(0) = 0 < `target`.
///
/// `progress` returns φ(t) and φ′(t); a value that overflows counts as too far. This is Newton's
/// method from `guess`, kept inside a shrinking bracket. It gives `None` if φ never gets there.
pub fn increasing_root(target: f64, guess: f64, progress: impl FnMut(f64) -> (f64, f64)) -> Option<f64> {
    root_within(PRECISION * target, target, guess, progress)
}

/// [`increasing_root`] for a φ that is known only to within `slack`.
pub(crate) fn root_within(
    slack: f64,
    target: f64,
    guess: f64,
    mut progress: impl FnMut(f64) -> (f64, f64),
) -> Option<f64> {
    const MAX_STEPS: usize = 400;
    let (mut low, mut high) = (0.0, f64::INFINITY);
    let (mut t, mut last_move, mut growth) = (guess, f64::INFINITY, 4.0);
    for _ in 0..MAX_STEPS {
        let (value, slope) = progress(t);
        let newton = t + (target - value) / slope;
        if (target - value).abs() <= slack {
            return Some(t);
        }
        if slope.is_finite() && (newton - t).abs() <= PRECISION * t {
            return Some(newton);
        }
        if value.is_finite() && value < target {
            low = t
        } else {
            high = t
        }
        let next = if high.is_infinite() {
            // With no upper end yet, a nearly flat stretch must not throw t out of range.
            growth *= 2.0;
            if newton > low && newton < growth * t { newton } else { growth * t }
        } else if high - low <= PRECISION * high {
            return Some(low);
        } else if newton > low && newton < high && (newton - t).abs() < 0.75 * last_move {
            newton
        } else {
            0.5 * (low + high)
        };
        if !next.is_finite() {
            return None;
        }
        last_move = if high.is_finite() { (next - t).abs() } else { f64::INFINITY };
        t = next;
    }
    None
}
