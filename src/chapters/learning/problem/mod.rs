//! Bilevel learning problems: minimise f(x, y*(x)) + α‖x‖₁, where y*(x) minimises g(x, ·).

mod characters;
mod cleaning;
mod few_shot;
mod glyphs;
mod head;
mod levels;
mod network;
mod softmax;

pub use characters::Characters;
pub use cleaning::{Cleaning, Digits, area_under_curve};
pub use few_shot::{Episode, FewShot, TaskShape};
pub use glyphs::generate_glyphs;
pub use head::Task;
pub use levels::{ALL, Bilevel, Estimate, Expansion, Levels};
pub use network::{Features, Network};
pub use softmax::Score;

pub use crate::lab::files::{Picture, SIDE};
