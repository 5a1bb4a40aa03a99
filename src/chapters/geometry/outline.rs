//! Drawing a region whose edges are not all lines and arcs, or that is not convex.

use super::boundary::Boundary;
use super::curve::trace::{self, Chain};
use super::{Region, Window};
use crate::linalg::Vector;

/// The grid over the window has this many cells each way.
const CELLS: usize = 72;

impl Region {
    /// The part in `window`, as closed polygons to be filled by their winding. One with no area is a curve or a point.
    pub(super) fn outlines(&self, window: Window) -> Vec<Chain> {
        if self.bounds.iter().all(Boundary::is_plain) {
            return vec![self.outline(window)];
        }
        let corners = self.corners.iter().map(|&corner| vec![corner]);
        let Some(thin) = self.thin_edge(window) else { return self.areas(window).into_iter().chain(corners).collect() };
        let parts = thin
            .iter()
            .flat_map(|chain| chain.split(|&point| !self.nearly_contains(point, window)))
            .filter(|part| part.len() > 1);
        parts.map(|part| part.iter().chain(part.iter().rev()).copied().collect()).chain(corners).collect()
    }

    fn nearly_contains(&self, x: Vector, window: Window) -> bool {
        let is_seen = (x - window.centre).norm() <= 1.5 * window.half.norm();
        is_seen && self.bounds.iter().all(|bound| bound.violation(x) <= 1e-3 * window.half.norm())
    }

    /// Close points along a set that has no inside, if there is one. The region then lies on it.
    fn thin_edge(&self, window: Window) -> Option<Vec<Chain>> {
        let (reach, spacing) = (window.half.norm(), window.half.norm() / 150.0);
        let between = |a: Vector, b: Vector| {
            let count = ((b - a).norm() / spacing).ceil().clamp(1.0, 3000.0);
            (0..count as usize).map(move |part| a + (b - a) * (part as f64 / count))
        };
        self.bounds.iter().enumerate().find_map(|(place, bound)| match (bound, self.bounds.get(place + 1)) {
            (Boundary::Among(_), _) => Some(Vec::new()),
            (&Boundary::Rim { centre, radius }, _) => Some(vec![
                window.rays(centre, Vector(1.0, 0.0), 360).into_iter().map(|ray| centre + ray * radius).collect(),
            ]),
            (Boundary::Typed { at, curve }, _) if curve.is_thin => {
                let is_near = |link: &&[Vector]| {
                    (*at + link[0] - window.centre).norm() <= 1.5 * reach + (link[1] - link[0]).norm()
                };
                let dense = |link: &[Vector]| {
                    between(*at + link[0], *at + link[1]).take(if is_near(&link) { usize::MAX } else { 1 })
                };
                Some(
                    curve
                        .chains
                        .iter()
                        .map(|chain| chain.windows(2).flat_map(dense).chain([*at + chain[chain.len() - 1]]).collect())
                        .collect(),
                )
            }
            (&Boundary::Straight { normal, offset }, Some(&Boundary::Straight { normal: other, offset: opposite }))
                if normal == -other && offset == -opposite =>
            {
                let middle = bound.foot(window.centre);
                Some(vec![between(middle - normal.left() * reach, middle + normal.left() * reach).collect()])
            }
            _ => None,
        })
    }

    fn areas(&self, window: Window) -> Vec<Chain> {
        let Window { centre, half } = window;
        let line = |at: usize| (2.0 * at as f64 / CELLS as f64 - 1.0) * 1.02;
        let points =
            Vec::from_iter((0..=CELLS).flat_map(|row| {
                (0..=CELLS).map(move |column| centre + Vector(half.0 * line(column), half.1 * line(row)))
            }));
        // The grid's outermost lines are outside the window, so every chain closes.
        let holds = |points: &[Vector]| {
            let mut inside = Vec::from_iter(
                points.iter().map(|&point| (point - centre).0.abs() <= half.0 && (point - centre).1.abs() <= half.1),
            );
            for bound in &self.bounds {
                inside.iter_mut().zip(bound.sides(points)).for_each(|(all, own)| *all &= own);
            }
            inside
        };
        let mut chains = trace::chains(&points, CELLS + 1, &holds(&points), &holds, 8, usize::MAX).unwrap_or_default();
        trace::refine(&mut chains, &holds, 10, 4000, &|[a, point, b]| {
            (point - (a + b) * 0.5).norm() > half.norm() / 2000.0
        });
        chains
    }
}
