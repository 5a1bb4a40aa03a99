//! The worker's side: running trials in slices.

use std::time::Duration;

use js_sys::Object;
use wasm_bindgen::prelude::*;

use super::scenario::parsed;
use super::{frame_to_js, put};
use crate::Result;
use crate::formats::FileStore;
use crate::lab::{InstanceCache, Trial};

/// Instances are kept up to this many matrix entries together (64 MB).
const CACHED_ENTRIES: f64 = 8e6;

/// What a worker keeps between jobs: files, and recent instances.
#[wasm_bindgen]
pub struct Store {
    files: FileStore,
    instances: InstanceCache,
}

#[wasm_bindgen]
impl Store {
    /// An empty store.
    pub fn empty() -> Self {
        Self { files: FileStore::default(), instances: InstanceCache::new(CACHED_ENTRIES) }
    }

    /// Sets or, given nothing, removes the file `name`.
    #[wasm_bindgen(js_name = setFile)]
    pub fn set_file(&mut self, name: &str, bytes: Option<Vec<u8>>) {
        match bytes {
            Some(bytes) => self.files.insert(name, bytes),
            None => self.files.remove(name),
        }
        self.instances.clear();
    }
}

/// One trial being run.
#[wasm_bindgen]
pub struct Task {
    trial: Trial,
    scene: Option<Object>,
}

#[wasm_bindgen]
impl Task {
    /// Starts trial number `index`. The first one describes the scene and, if `replayable`, can be scrubbed.
    /// See [`Trial::without`] for `known` and `earlier`.
    #[wasm_bindgen(constructor)]
    pub fn new(
        store: &mut Store,
        scenario: &str,
        index: usize,
        replayable: bool,
        known: &[usize],
        earlier: Option<Task>,
    ) -> Result<Self> {
        let scenario = parsed(scenario)?;
        let instance = store.instances.get(&scenario, index, &store.files)?;
        let scene = (index == 0).then(|| frame_to_js(&instance.scene(&scenario))).transpose()?;
        let trial = Trial::without(known, earlier.map(|task| task.trial), &scenario, index, instance, replayable)?;
        Ok(Self { trial, scene })
    }

    /// Hands over the first trial's scene.
    #[wasm_bindgen(js_name = takeScene)]
    pub fn take_scene(&mut self) -> Option<Object> {
        self.scene.take()
    }

    /// Solves for about this long, and returns a packet for [`Traces::absorb`](super::results::Traces::absorb).
    pub fn advance(&mut self, milliseconds: f64) -> Vec<f64> {
        self.trial.advance(Duration::from_secs_f64(milliseconds / 1e3));
        self.trial.news()
    }

    /// Whether every method has ended.
    #[wasm_bindgen(getter)]
    pub fn finished(&self) -> bool {
        self.trial.is_finished()
    }

    /// The frame with `step` and `behind` added; see [`Trial::frame`].
    #[wasm_bindgen(unchecked_return_type = "Rust.Frame")]
    pub fn frame(&mut self, method: usize, step: usize, milliseconds: f64) -> Result<Object> {
        let (step, frame, behind) = self.trial.frame(method, step, Duration::from_secs_f64(milliseconds / 1e3));
        let object = frame_to_js(&frame)?;
        put(&object, "step", &step.into());
        put(&object, "behind", &behind.into());
        Ok(object)
    }
}
