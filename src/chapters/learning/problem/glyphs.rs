//! Invented handwriting. A character is a few curved strokes; each drawing of it shakes the strokes,
//! and then turns, stretches and shifts the whole.

use super::{Picture, SIDE};
use crate::lab::Gallery;
use crate::random::Random;

const ALPHABETS: usize = 12;
const CHARACTERS: usize = 25;
const DRAWINGS: usize = 20;

/// The straight pieces of a stroke.
const PIECES: usize = 8;

/// In pixels from the picture's centre.
type Point = [f64; 2];

/// The control points of a cubic Bézier curve.
type Stroke = [Point; 4];

/// 12 alphabets of 25 characters, each drawn 20 times.
pub fn generate_glyphs(random: &mut Random) -> Gallery {
    let mut gallery = Gallery::default();
    for alphabet in 1..=ALPHABETS {
        for character in 1..=CHARACTERS {
            let strokes = invent(random);
            for _ in 0..DRAWINGS {
                gallery.pictures.push(draw(&strokes, random));
                gallery.labels.push(format!("Generated {alphabet:02}/{character:02}"));
            }
        }
    }
    gallery
}

fn invent(random: &mut Random) -> Vec<Stroke> {
    const REACH: f64 = 9.5;
    let mut strokes: Vec<Stroke> = Vec::new();
    for _ in 0..2 + random.index(2) {
        let mut stroke: Stroke = [(); 4].map(|()| [(); 2].map(|()| random.uniform(-REACH, REACH)));
        // Bends reach further than ends, since a curve only leans towards its inner control points.
        stroke[1..3].as_flattened_mut().iter_mut().for_each(|coordinate| *coordinate *= 1.5);
        // As in real scripts, most strokes start on an earlier one.
        if let Some(earlier) = strokes.last().filter(|_| random.index(3) > 0) {
            stroke[0] = along(earlier, random.index(3) as f64 / 2.0);
        }
        strokes.push(stroke);
    }
    strokes
}

fn along([a, b, c, d]: &Stroke, t: f64) -> Point {
    let s = 1.0 - t;
    [0, 1].map(|axis| s * s * (s * a[axis] + 3.0 * t * b[axis]) + t * t * (3.0 * s * c[axis] + t * d[axis]))
}

fn draw(strokes: &[Stroke], random: &mut Random) -> Picture {
    let mut shake = |reach: f64| random.uniform(-reach, reach);
    let turn = shake(0.2);
    let rows = [[1.0 + shake(0.15), shake(0.1) - turn, shake(2.0)], [shake(0.1) + turn, 1.0 + shake(0.15), shake(2.0)]];
    let mut picture = [0; SIDE * SIDE];
    for stroke in strokes {
        let stroke = stroke.map(|point| {
            let [x, y] = point.map(|coordinate| coordinate + shake(2.5));
            rows.map(|[a, b, shift]| a * x + b * y + shift)
        });
        let points: [Point; PIECES + 1] = std::array::from_fn(|at| along(&stroke, at as f64 / PIECES as f64));
        points.windows(2).for_each(|ends| line(ends[0], ends[1], &mut picture));
    }
    picture
}

/// Inks the pixels near a segment, less with their distance from it.
fn line(from: Point, to: Point, picture: &mut Picture) {
    const PEN: f64 = 1.1;
    const CENTRE: f64 = (SIDE - 1) as f64 / 2.0;
    let near = |axis: usize| {
        let (low, high) = (from[axis].min(to[axis]) + CENTRE - PEN, from[axis].max(to[axis]) + CENTRE + PEN);
        (low + 1.0) as usize..((high + 1.0) as usize).min(SIDE)
    };
    let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    for row in near(1) {
        for column in near(0) {
            let [x, y] = [column as f64 - CENTRE - from[0], row as f64 - CENTRE - from[1]];
            let t = ((x * dx + y * dy) / (dx * dx + dy * dy + 1e-9)).clamp(0.0, 1.0);
            let [x, y] = [x - t * dx, y - t * dy];
            let pixel = &mut picture[row * SIDE + column];
            *pixel = (*pixel).max((255.0 * (PEN - (x * x + y * y).sqrt())) as u8);
        }
    }
}
