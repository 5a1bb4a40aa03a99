//! Cutting polylines: to the plot's box, and into dashes. plotters would clamp a point that lies
//! outside, which bends the line.

pub(super) type Polyline = Vec<(f64, f64)>;

pub(super) fn between(from: (f64, f64), to: (f64, f64), share: f64) -> (f64, f64) {
    (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
}

/// The pieces of `line` inside the unit square.
pub(super) fn clip(line: &[(f64, f64)]) -> Vec<Polyline> {
    const EDGE: f64 = 1e-6;
    let (mut pieces, mut joined) = (Vec::<Polyline>::new(), false);
    for pair in line.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (start, change) in [(from.0, to.0 - from.0), (from.1, to.1 - from.1)] {
            let (a, b) = ((-EDGE - start) / change, (1.0 + EDGE - start) / change);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
        if enter <= leave {
            match pieces.last_mut().filter(|_| joined && enter == 0.0) {
                Some(piece) => piece.push(between(from, to, leave)),
                None => pieces.push(vec![between(from, to, enter), between(from, to, leave)]),
            }
        }
        joined = enter <= leave && leave == 1.0;
    }
    pieces
}

/// The dashes of `line`, for a `pattern` of positive lengths that alternate between dash and gap.
pub(super) fn dashes(line: &[(f64, f64)], pattern: &[f64]) -> Vec<Polyline> {
    let mut pieces = vec![line[..1].to_vec()];
    let (mut part, mut left) = (0, pattern[0]);
    for pair in line.windows(2) {
        let (length, mut done) = (libm::hypot(pair[1].0 - pair[0].0, pair[1].1 - pair[0].1), 0.0);
        while length - done > left {
            done += left;
            let point = between(pair[0], pair[1], done / length);
            match pieces.last_mut().filter(|_| part % 2 == 0) {
                Some(dash) => dash.push(point),
                None => pieces.push(vec![point]),
            }
            part = (part + 1) % pattern.len();
            left = pattern[part];
        }
        left -= length - done;
        pieces.last_mut().filter(|_| part % 2 == 0).into_iter().for_each(|dash| dash.push(pair[1]));
    }
    pieces
}
