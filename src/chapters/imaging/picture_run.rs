//! What every method that forms a picture gets: its PSNR, and snapshots along the run.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Serialize;

use super::picture::{decibels, psnr};
use crate::linalg::{Dense, norm_sq};
use crate::solvers::{Frame, Method, Metric, Progress, Truth, frame};

pub(super) const PSNR: Metric =
    Metric::new("psnr", "PSNR (dB)", "−10 log₁₀ of the mean squared error, with white as 1. Higher is better.")
        .linear();

pub(super) const PANELS: &[(&str, &str)] =
    &[("pictures", "Pictures"), ("gallery", "Every curve's picture"), ("snapshots", "Snapshots")];

/// How many of the latest snapshots are kept.
const SNAPSHOTS: usize = 5;

frame! {
    /// What the scene of every picture problem has.
    PictureScene { truth; width: usize }
    /// What the frames of every method that forms a picture have.
    PictureFrame {
        ;
        /// That of each of the frame's pictures.
        psnr: BTreeMap<&'static str, f64>,
        /// The name of the picture that is measured.
        output: &'static str,
        snapshots: Vec<Snapshot>
    }
}

pub(super) fn scene(truth: &Dense) -> Frame {
    PictureScene { truth: truth.values().into(), width: truth.cols() }.into()
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub(crate) struct Snapshot {
    step: usize,
    psnr: f64,
    /// A byte for each pixel, in base64.
    levels: String,
}

/// Snapshots at steps 1, 3, 10, 30, …. A run shares them with its replays, so that scrubbing back
/// still shows the later ones.
struct Snapshots {
    snapshots: Vec<Snapshot>,
    due: usize,
}

/// A method that reports `error`, with `psnr` added.
pub(super) struct PictureRun {
    method: Box<dyn Method>,
    truth: Truth,
    output: &'static str,
    /// The mean squared error that a relative error of 1 stands for.
    unit_error: f64,
    taken: Rc<RefCell<Snapshots>>,
    steps: usize,
}

impl PictureRun {
    /// `output` names the array of `method`'s frames that its metrics describe.
    pub fn boxed(method: Box<dyn Method>, truth: &Dense, output: &'static str) -> Box<dyn Method> {
        let (size, pixels) = (norm_sq(truth.values()), truth.values().len() as f64);
        Box::new(Self {
            method,
            truth: Truth::new(truth.values()),
            output,
            unit_error: if size > 0.0 { size } else { 1.0 } / pixels,
            taken: Rc::new(RefCell::new(Snapshots { snapshots: Vec::new(), due: 1 })),
            steps: 0,
        })
    }

    fn take_snapshot(&mut self) {
        let frame = self.method.frame();
        let picture = frame.array(self.output).unwrap_or_default();
        let levels: Vec<u8> = picture.iter().map(|level| (255.0 * level + 0.5) as u8).collect();
        let mut taken = self.taken.borrow_mut();
        if taken.snapshots.len() == SNAPSHOTS {
            taken.snapshots.remove(0);
        }
        let quality = psnr(picture, self.truth.x());
        taken.snapshots.push(Snapshot { step: self.steps, psnr: quality, levels: STANDARD.encode(levels) });
        taken.due = if self.steps.is_multiple_of(3) { self.steps / 3 * 10 } else { self.steps * 3 };
    }
}

impl Method for PictureRun {
    fn step(&mut self) {
        self.method.step();
        self.steps += 1;
        if self.steps == self.taken.borrow().due {
            self.take_snapshot();
        }
    }

    fn x(&self) -> &[f64] {
        self.method.x()
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        if metric != PSNR.name {
            return self.method.measure(metric);
        }
        let error = self.method.measure("error").filter(|error| error.is_finite())?;
        Some(decibels(error * error * self.unit_error))
    }

    fn verdict(&mut self, tolerance: f64, thorough: bool) -> Progress {
        self.method.verdict(tolerance, thorough)
    }

    fn failure(&self) -> Option<&str> {
        self.method.failure()
    }

    fn steps_per_pass(&self) -> f64 {
        self.method.steps_per_pass()
    }

    fn frame(&mut self) -> Frame {
        let frame = self.method.frame();
        let pictures = frame.arrays.iter().filter(|(_, values)| values.len() == self.truth.x().len());
        let psnr = pictures.map(|(name, picture)| (*name, psnr(picture, self.truth.x()))).collect();
        let snapshots = self.taken.borrow().snapshots.clone();
        frame.and(PictureFrame { psnr, output: self.output, snapshots })
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        let (method, truth, taken) = (self.method.checkpoint()?, self.truth.clone(), self.taken.clone());
        Some(Box::new(Self { method, truth, taken, ..*self }))
    }

    fn footprint(&self) -> usize {
        self.method.footprint()
    }
}
