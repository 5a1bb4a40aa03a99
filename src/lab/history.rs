//! A bounded record of a run's past states, for scrubbing.

use std::time::Duration;

use web_time::Instant;

use crate::solvers::{Frame, Method};

/// The memory for the past of a trial's methods together.
const BUDGET: usize = 32 << 20;

enum Past {
    Checkpoint(Box<dyn Method>),
    Frame(Frame),
}

/// States at every multiple of a stride, which doubles whenever the record is full.
pub(super) struct History {
    states: Vec<Past>,
    stride: usize,
    capacity: usize,
    /// The last replay, which playback moves forward without starting again.
    cursor: Option<(usize, Box<dyn Method>)>,
}

impl History {
    /// The history of one of a trial's `methods`.
    pub fn new(method: &mut dyn Method, methods: usize) -> Self {
        let first = capture(method);
        let stride = if matches!(first, Past::Frame(_)) { 1 } else { 128 };
        let capacity = (BUDGET / methods / method.footprint().max(1)).clamp(4, 128) & !1;
        Self { states: vec![first], stride, capacity, cursor: None }
    }

    /// The step at which [`History::record`] is due.
    pub fn next(&self) -> usize {
        self.states.len() * self.stride
    }

    pub fn record(&mut self, method: &mut dyn Method) {
        if self.states.len() == self.capacity {
            self.states = self.states.drain(..).step_by(2).collect();
            self.stride *= 2;
        }
        self.states.push(capture(method));
    }

    /// The frame at `step`, or as near as `budget` allows, with the step reached and whether asking
    /// again would get closer.
    pub fn frame(&mut self, step: usize, budget: Duration) -> (usize, Frame, bool) {
        let index = (step / self.stride).min(self.states.len() - 1);
        let from = index * self.stride;
        let (mut reached, mut method) = match (&self.states[index], self.cursor.take()) {
            (Past::Frame(frame), _) => return (from, frame.clone(), false),
            (_, Some(cursor)) if (from..=step).contains(&cursor.0) => cursor,
            (Past::Checkpoint(method), _) => (from, method.checkpoint().expect("it has been copied before")),
        };
        let start = Instant::now();
        while reached < step {
            method.step();
            reached += 1;
            if reached % 8 == 0 && start.elapsed() > budget {
                break;
            }
        }
        let frame = method.frame();
        self.cursor = Some((reached, method));
        (reached, frame, reached < step)
    }
}

fn capture(method: &mut dyn Method) -> Past {
    method.checkpoint().map_or_else(|| Past::Frame(method.frame()), Past::Checkpoint)
}
