//! Drawings grouped by character, and their split by alphabet.

use std::collections::BTreeMap;

use super::{Episode, Picture, SIDE, TaskShape};
use crate::lab::Gallery;
use crate::random::Random;

#[derive(Debug, Clone)]
struct Character {
    alphabet: String,
    drawings: Vec<Picture>,
}

/// Characters, each with several drawings.
#[derive(Debug, Clone)]
pub struct Characters(Vec<Character>);

impl Characters {
    /// Groups pictures that are labelled `alphabet/character`, in the order of the labels.
    pub fn new(gallery: &Gallery) -> Self {
        let mut groups: BTreeMap<(&str, &str), Vec<Picture>> = BTreeMap::new();
        for (label, picture) in gallery.labels.iter().zip(&gallery.pictures) {
            groups.entry(label.split_once('/').unwrap_or(("", label))).or_default().push(*picture);
        }
        let character = |((alphabet, _), drawings): ((&str, _), _)| Character { alphabet: alphabet.into(), drawings };
        Self(groups.into_iter().map(character).collect())
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The drawings that every character has.
    pub fn drawings(&self) -> usize {
        self.0.iter().map(|character| character.drawings.len()).min().unwrap_or(0)
    }

    /// The alphabets' names.
    pub fn alphabets(&self) -> Vec<&str> {
        self.0.chunk_by(|a, b| a.alphabet == b.alphabet).map(|group| group[0].alphabet.as_str()).collect()
    }

    /// Takes out whole alphabets, from the last, until they have at least `count` characters.
    #[must_use]
    pub fn split_off(&mut self, count: usize) -> Self {
        let last = self.0.get(self.count().saturating_sub(count));
        let start = last.map_or(self.count(), |last| self.0.partition_point(|own| own.alphabet < last.alphabet));
        Self(self.0.split_off(start))
    }

    /// Those whose alphabet is not in `other`.
    #[must_use]
    pub fn without(mut self, other: &Self) -> Self {
        let known = other.alphabets();
        self.0.retain(|character| !known.contains(&character.alphabet.as_str()));
        self
    }

    /// A random `count` of them, or all, with `drawings` each. The result is no longer in order.
    #[must_use]
    pub fn sample(&self, count: usize, drawings: usize, random: &mut Random) -> Self {
        let chosen = random.sample(self.count(), count.min(self.count()));
        let thinned = |index: usize| {
            let Character { alphabet, drawings: all } = &self.0[index];
            let drawings = random.sample(all.len(), drawings).into_iter().map(|drawing| all[drawing]).collect();
            Character { alphabet: alphabet.clone(), drawings }
        };
        Self(chosen.into_iter().map(thinned).collect())
    }

    /// A random task.
    pub fn episode(&self, shape: TaskShape, random: &mut Random) -> Episode {
        let classes = random.sample(self.count(), shape.ways);
        let picks: Vec<_> =
            classes.iter().map(|&class| random.sample(self.0[class].drawings.len(), shape.drawings())).collect();
        (0..shape.pictures()).map(|at| (classes[at % shape.ways], picks[at % shape.ways][at / shape.ways])).collect()
    }

    /// Each character's drawings.
    pub fn iter(&self) -> impl Iterator<Item = &[Picture]> {
        self.0.iter().map(|character| character.drawings.as_slice())
    }

    /// A character's drawing, after some quarter turns.
    pub fn turned(&self, (character, drawing): (usize, usize), turns: usize) -> Picture {
        let turn = |picture: Picture, _| std::array::from_fn(|at| picture[at % SIDE * SIDE + SIDE - 1 - at / SIDE]);
        (0..turns).fold(self.0[character].drawings[drawing], turn)
    }
}
