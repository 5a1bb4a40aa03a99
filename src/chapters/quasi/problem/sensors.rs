use std::f64::consts::TAU;

use super::{Continuum, Holder, angles, distance, on_circle};
use crate::random::Random;
use crate::set::Simple;

/// The mean distance from the source to the sensors.
const RANGE: f64 = 0.3;

/// Localisation. A sensor at each point s of a closed curve about the source x̂ reports a range
/// r = ‖s − x̂‖ + slack, and f_s(x) = √‖x − s‖ − √r. This is not convex, but its sublevel sets are
/// balls. Since |√a − √b| ≤ √|a − b|, it has β = ½ and L = 1.
#[derive(Debug, Clone)]
pub struct Sensors {
    source: Vec<f64>,
    slack: f64,
    /// Those of the two ripples in the curve's distance from the source.
    phases: [f64; 2],
}

impl Sensors {
    /// Sensors on a random curve about `source`, whose ranges are too long by `slack`.
    pub fn new(source: Vec<f64>, slack: f64, random: &mut Random) -> Self {
        Self { source, slack, phases: [0; 2].map(|_| random.uniform(0.0, TAU)) }
    }

    /// x̂ + ρ(t)·(cos t, sin t, cos 2t, sin 2t, …) for a positive ρ. These directions span the space
    /// and average to zero, so the curve surrounds x̂ in any dimension, and exact ranges pin it down.
    fn sensor(&self, angle: f64) -> Vec<f64> {
        let ripple = 0.12 * libm::sin(2.0 * angle + self.phases[0]) + 0.14 * libm::sin(3.0 * angle + self.phases[1]);
        let radius = RANGE * (1.0 + ripple) / (0.5 * self.source.len() as f64).sqrt();
        let (sin, cos) = libm::sincos(angle);
        let (mut sensor, mut arm) = (self.source.clone(), [radius, 0.0]);
        for pair in sensor.chunks_mut(2) {
            arm = [arm[0] * cos - arm[1] * sin, arm[0] * sin + arm[1] * cos];
            pair.iter_mut().zip(arm).for_each(|(value, arm)| *value += arm);
        }
        sensor
    }

    fn range(&self, sensor: &[f64]) -> f64 {
        distance(sensor, &self.source) + self.slack
    }
}

impl Continuum for Sensors {
    fn planted(&self) -> &[f64] {
        &self.source
    }

    fn holder(&self) -> Holder {
        Holder { order: 0.5, modulus: 1.0 }
    }

    fn draw(&self, random: &mut Random) -> Vec<f64> {
        self.sensor(random.uniform(0.0, TAU))
    }

    fn value(&self, sensor: &[f64], x: &[f64], normal: &mut [f64]) -> f64 {
        let length = distance(x, sensor);
        normal.iter_mut().zip(x.iter().zip(sensor)).for_each(|(normal, (x, sensor))| *normal = (x - sensor) / length);
        length.sqrt() - self.range(sensor).sqrt()
    }

    fn region(&self, sensor: &[f64]) -> Simple {
        Simple::Ball(sensor.to_vec(), self.range(sensor))
    }

    fn violation(&self, x: &[f64]) -> f64 {
        // In the plane some sensor lies straight behind the source, and the triangle inequality is tight there.
        if x.len() == 2 {
            return (distance(x, &self.source) - self.slack).max(0.0);
        }
        let excess = |angle: f64| {
            let sensor = self.sensor(angle);
            distance(x, &sensor) - self.range(&sensor)
        };
        // Eight or more points to the shortest wave.
        periodic_maximum(4 * x.len() + 32, excess).max(0.0)
    }

    fn edge(&self, angle: f64) -> [f64; 2] {
        on_circle(&self.source, self.slack, angle)
    }

    fn station(&self, angle: f64) -> Option<Vec<f64>> {
        Some(self.sensor(angle))
    }
}

/// The maximum of a smooth function of an angle: each peak on a grid of `count` points is refined
/// by parabolas through ever closer points.
fn periodic_maximum(count: usize, function: impl Fn(f64) -> f64) -> f64 {
    let grid: Vec<(f64, f64)> = angles(count).map(|angle| (angle, function(angle))).collect();
    let mut best = f64::NEG_INFINITY;
    for (index, &(mut angle, mut middle)) in grid.iter().enumerate() {
        let (mut before, mut after) = (grid[(index + count - 1) % count].1, grid[(index + 1) % count].1);
        if middle < before || middle < after {
            continue;
        }
        let mut spacing = TAU / count as f64;
        for _ in 0..3 {
            best = best.max(middle);
            let bend = 2.0 * middle - before - after;
            if bend > 0.0 {
                angle += spacing * (0.5 * (after - before) / bend).clamp(-1.0, 1.0);
            }
            spacing /= 8.0;
            [before, middle, after] = [angle - spacing, angle, angle + spacing].map(&function);
        }
        best = best.max(middle);
    }
    best
}
