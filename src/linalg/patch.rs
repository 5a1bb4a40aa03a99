//! The part of a long vector that a few sparse rows touch, packed into a short one.
//!
//! Entries go in whole groups of eight, in their order. Each then keeps its lane in every sum, so a
//! kernel gives the same bits on the short vector as on the long one, whose other terms are zero.

use super::Sparse;

const GROUP: usize = 8;
const ABSENT: u32 = u32::MAX;

#[derive(Debug, Clone)]
pub(crate) struct Patch {
    dimension: usize,
    /// The groups that it covers, increasing.
    groups: Vec<u32>,
    /// For each group of the long vector, its place in `groups`.
    places: Vec<u32>,
}

impl Patch {
    pub fn new(dimension: usize) -> Self {
        Self { dimension, groups: Vec::new(), places: vec![ABSENT; dimension.div_ceil(GROUP)] }
    }

    /// Whether it is quicker than whole vectors for `rows` rows of `a` at a time.
    pub fn pays(a: &Sparse, rows: usize) -> bool {
        6.0 * rows as f64 * a.entries() as f64 / a.rows() as f64 + 200.0 <= a.cols() as f64
    }

    /// Covers the listed rows, and leaves Σ weight · row over them in the short vector `out`.
    pub fn combine_rows(&mut self, a: &Sparse, rows: &[usize], weights: &[f64], out: &mut Vec<f64>) {
        self.groups.drain(..).for_each(|group| self.places[group as usize] = ABSENT);
        for &row in rows {
            for group in a.row(row).0.iter().map(|&column| column / GROUP as u32) {
                if std::mem::replace(&mut self.places[group as usize], 0) == ABSENT {
                    self.groups.push(group);
                }
            }
        }
        self.groups.sort_unstable();
        self.groups.iter().zip(0..).for_each(|(&group, place)| self.places[group as usize] = place);
        let overhang =
            self.groups.last().map_or(0, |&last| ((last as usize + 1) * GROUP).saturating_sub(self.dimension));
        out.clear();
        out.resize(GROUP * self.groups.len() - overhang, 0.0);
        for (&row, weight) in rows.iter().zip(weights) {
            let (columns, values) = a.row(row);
            for (column, value) in columns.iter().map(|&column| column as usize).zip(values) {
                out[GROUP * self.places[column / GROUP] as usize + column % GROUP] += weight * value;
            }
        }
    }

    /// Copies its part of `long` into `short`.
    pub fn gather(&self, long: &[f64], short: &mut Vec<f64>) {
        let (whole, tail) = long.as_chunks::<GROUP>();
        short.clear();
        for &group in &self.groups {
            match whole.get(group as usize) {
                Some(entries) => short.extend_from_slice(entries),
                None => short.extend_from_slice(tail),
            }
        }
    }

    /// Copies `short` back.
    pub fn scatter(&self, short: &[f64], long: &mut [f64]) {
        let ((whole, tail), (parts, rest)) = (long.as_chunks_mut::<GROUP>(), short.as_chunks::<GROUP>());
        self.groups.iter().zip(parts).for_each(|(&group, part)| whole[group as usize] = *part);
        tail[..rest.len()].copy_from_slice(rest);
    }
}
