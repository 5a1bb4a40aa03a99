//! Writing each curve's name beside it, where there is room.

use super::geometry::{Polyline, between};
use super::{Ink, Stroke};

/// A name for a line.
#[derive(Debug, Clone)]
pub(crate) struct Label {
    /// If it is empty, the line is only in the way of other names.
    pub text: String,
    pub ink: Ink,
    /// The whole line, in the data's coordinates, also while only a part of it is drawn.
    pub line: Polyline,
    /// How far along the horizontal axis the line is drawn.
    pub until: f64,
}

impl Label {
    pub fn new(text: impl Into<String>, stroke: Stroke, line: Polyline) -> Self {
        Self { text: text.into(), ink: stroke.ink, line, until: f64::INFINITY }
    }
}

/// Left, top, right and bottom, in CSS pixels.
pub(super) type Area = [f64; 4];

/// Where a name goes, the point of its line that it belongs to, and where a leader from there meets it.
pub(super) struct Place {
    pub area: Area,
    pub anchor: (f64, f64),
    pub leader: Option<(f64, f64)>,
}

const CELL: f64 = 4.0;
/// A line is cut into this many parts. Lines start together, so no name points at the first third.
const ANCHORS: usize = 16;
/// How far from its line a name may stand. Past the first, it needs a leader.
const DISTANCES: [f64; 5] = [6.0, 18.0, 36.0, 64.0, 110.0];

/// How many cells the lines cross above and to the left of each corner, so that any area's count takes four look-ups.
struct Crowding {
    sums: Vec<u16>,
    columns: usize,
}

impl Crowding {
    fn new(points: impl Iterator<Item = (f64, f64)>, [.., right, bottom]: Area) -> Self {
        let (columns, rows) = (cell(right) + 3, cell(bottom) + 3);
        let mut sums = vec![0u16; columns * rows];
        points.for_each(|(x, y)| sums[(cell(y) + 1).min(rows - 1) * columns + (cell(x) + 1).min(columns - 1)] = 1);
        for at in (columns..sums.len()).filter(|at| at % columns > 0) {
            let around = sums[at - 1].wrapping_add(sums[at - columns]).wrapping_sub(sums[at - columns - 1]);
            sums[at] = sums[at].wrapping_add(around);
        }
        Self { sums, columns }
    }

    fn within(&self, [left, top, right, bottom]: Area) -> f64 {
        let sum = |x: usize, y: usize| self.sums.get(y * self.columns + x).copied().unwrap_or_default();
        let (left, top, right, bottom) = (cell(left), cell(top), cell(right) + 1, cell(bottom) + 1);
        sum(right, bottom)
            .wrapping_add(sum(left, top))
            .wrapping_sub(sum(left, bottom))
            .wrapping_sub(sum(right, top))
            .into()
    }
}

fn cell(coordinate: f64) -> usize {
    (coordinate / CELL) as usize
}

/// Points along `pieces`, about half a cell apart.
pub(super) fn trace(pieces: &[Polyline]) -> Polyline {
    let mut points = Polyline::new();
    for pair in pieces.iter().flat_map(|piece| piece.windows(2)) {
        let length = |from: (f64, f64), to: (f64, f64)| (to.0 - from.0).abs().max((to.1 - from.1).abs());
        let count = (2.0 * length(pair[0], pair[1]) / CELL) as usize + 1;
        for point in (1..=count).map(|part| between(pair[0], pair[1], part as f64 / count as f64)) {
            if points.last().is_none_or(|&last| length(last, point) >= 0.25 * CELL) {
                points.push(point);
            }
        }
    }
    points
}

/// A place inside `frame` for each of `names`, given as its line's [`trace`] and its size. One that would cover another gets none.
pub(super) fn place(names: &[(Polyline, (f64, f64))], frame: Area) -> Vec<Option<Place>> {
    let crowding = Crowding::new(names.iter().flat_map(|(line, _)| line.iter().copied()), frame);
    let overlap = |a: Area, b: Area| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
    let span = |a: (f64, f64), b: (f64, f64)| [a.0.min(b.0), a.1.min(b.1), a.0.max(b.0), a.1.max(b.1)];
    let (mut taken, mut places) = (Vec::<Area>::new(), Vec::new());
    for (line, (width, height)) in names {
        let mut best: Option<(f64, Place)> = None;
        let line = if *width > 0.0 { &line[..] } else { &[] };
        for (share, &anchor) in (ANCHORS / 3..=ANCHORS)
            .filter_map(|part| Some((part, line.get((part * line.len() / ANCHORS).checked_sub(1)?)?)))
        {
            for (dx, dy) in [(1.0, 0.0), (0.7, -0.7), (0.0, -1.0), (-1.0, 0.0), (-0.7, 0.7), (0.0, 1.0)] {
                for distance in DISTANCES {
                    let near = (anchor.0 + distance * dx, anchor.1 + distance * dy);
                    let side =
                        |direction: f64| if direction == 0.0 { 0.5 } else { f64::from(u8::from(direction < 0.0)) };
                    let (left, top) = (near.0 - side(dx) * width, near.1 - side(dy) * height);
                    let (area, leader) = ([left, top, left + width, top + height], span(anchor, near));
                    let fits = left >= frame[0] && top >= frame[1] && area[2] <= frame[2] && area[3] <= frame[3];
                    if !fits || taken.iter().any(|&other| overlap(other, area) || overlap(other, leader)) {
                        continue;
                    }
                    // Names keep clear of lines, and point to a place where their own has parted from the others.
                    let around = crowding.within([anchor.0 - 6.0, anchor.1 - 6.0, anchor.0 + 6.0, anchor.1 + 6.0]);
                    let crossings = 25.0 * crowding.within(area) + crowding.within(leader) + 8.0 * around;
                    let cost = crossings + 0.4 * distance - 0.5 * share as f64;
                    if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                        best = Some((cost, Place { area, anchor, leader: (distance > DISTANCES[0]).then_some(near) }));
                    }
                }
            }
        }
        let place = best.map(|(_, place)| place);
        taken.extend(
            place.iter().flat_map(|own| [own.area].into_iter().chain(own.leader.map(|end| span(own.anchor, end)))),
        );
        places.push(place);
    }
    places
}
