//! Four layers of 32 filters: 3 × 3 convolution and 2 × 2 max-pooling, with a ReLU between layers.
//! A picture's side shrinks 28 → 14 → 7 → 3 → 1, which leaves 32 features.

use std::ops::Range;

use super::{Picture, SIDE};
use crate::linalg::single::{Convolution, FILTERS, Plane};
use crate::random::Random;

/// Each layer's input channels.
const CHANNELS: [usize; 4] = [1, FILTERS, FILTERS, FILTERS];

/// What the network makes of a picture.
pub type Features = [f32; FILTERS];

/// The network with given weights.
#[derive(Debug, Clone)]
pub struct Network([Convolution; 4]);

/// Each layer's input and pooling choices on one picture, kept for the way back.
pub(super) struct Tape(Vec<(Plane, Vec<u8>)>);

/// Where a layer's weights and biases stand among all.
fn span(layer: usize) -> Range<usize> {
    let start = CHANNELS[..layer].iter().map(|&channels| Convolution::size(channels)).sum();
    start..start + Convolution::size(CHANNELS[layer])
}

impl Network {
    /// The number of weights and biases.
    pub const SIZE: usize = Convolution::size(1) + 3 * Convolution::size(FILTERS);

    /// Normal weights of variance 2 / (a filter's size), which keeps signals level through a ReLU, and no biases.
    pub(super) fn initial(random: &mut Random) -> Vec<f64> {
        let layer = |channels: usize| {
            let deviation = (2.0 / (9 * channels) as f64).sqrt();
            random.normals(9 * channels * FILTERS).into_iter().map(move |z| deviation * z).chain([0.0; FILTERS])
        };
        CHANNELS.into_iter().flat_map(layer).collect()
    }

    /// The network whose parameters are `x`, layer after layer.
    pub fn new(x: &[f64]) -> Self {
        Self(std::array::from_fn(|layer| Convolution::new(x[span(layer)].iter().map(|&x| x as f32).collect())))
    }

    /// For each 3 × 3 kernel, by layer, filter and channel: nine bits that say which weights are not zero.
    pub fn pattern(x: &[f64]) -> Vec<u16> {
        let layer = |(layer, channels): (usize, usize)| {
            let kernel = move |(filter, channel): (&[f64], usize)| {
                (0..9).map(|place| u16::from(filter[place * channels + channel] != 0.0) << place).sum()
            };
            let filters = x[span(layer)].chunks(9 * channels).take(FILTERS);
            filters.flat_map(move |filter| (0..channels).map(move |channel| (filter, channel))).map(kernel)
        };
        CHANNELS.into_iter().enumerate().flat_map(layer).collect()
    }

    /// A picture's features.
    pub fn features(&self, picture: &Picture) -> Features {
        self.forward(picture).0
    }

    pub(super) fn forward(&self, picture: &Picture) -> (Features, Tape) {
        let mut plane = Plane::new(SIDE, 1);
        for (row, pixels) in picture.chunks(SIDE).enumerate() {
            let start = plane.at(row, 0);
            plane.values[start..].iter_mut().zip(pixels).for_each(|(value, &ink)| *value = f32::from(ink) / 255.0);
        }
        let mut tape = Vec::with_capacity(CHANNELS.len());
        for layer in &self.0 {
            plane.values.iter_mut().for_each(|value| *value = if *value > 0.0 { *value } else { 0.0 });
            let (output, winners) = layer.forward(&plane);
            tape.push((std::mem::replace(&mut plane, output), winners));
        }
        (std::array::from_fn(|filter| plane.values[plane.at(0, 0) + filter]), Tape(tape))
    }

    /// Adds to `gradient` that of ⟨`slopes`, features⟩.
    pub(super) fn backward(&self, tape: &Tape, slopes: &Features, gradient: &mut [f32]) {
        let mut above = Plane::new(1, FILTERS);
        let start = above.at(0, 0);
        above.values[start..][..FILTERS].copy_from_slice(slopes);
        for (index, (layer, (input, winners))) in self.0.iter().zip(&tape.0).enumerate().rev() {
            above = layer.backward(input, winners, &above, &mut gradient[span(index)]);
            for (slope, &value) in above.values.iter_mut().zip(&input.values) {
                *slope = if value > 0.0 { *slope } else { 0.0 };
            }
        }
    }
}
