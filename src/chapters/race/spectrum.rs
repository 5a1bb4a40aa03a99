//! The singular values that the page shows of a linear system.

use std::sync::{Arc, OnceLock};

use crate::lab::{Instance, Scenario};
use crate::linalg::{max_abs, singular_values};
use crate::problem::Linear;
use crate::random::Random;
use crate::settings::Settings;
use crate::solvers::{Frame, Method, frame};

frame! {
    /// A's singular values, the largest first; none if it is too large.
    #[derive(Clone)]
    Spectrum {
        /// With unit rows.
        singular_values,
        /// With the rows as given and the longest as the unit, if their lengths differ by much.
        given_singular_values
    }
}

/// An instance whose scene also has the spectrum of its `rows`.
pub(super) struct WithSpectrum {
    instance: Arc<dyn Instance>,
    rows: Arc<Linear>,
    /// Whether the rows' given lengths are of interest.
    shows_given: bool,
    spectrum: OnceLock<Spectrum>,
}

impl WithSpectrum {
    pub fn around(instance: Arc<dyn Instance>, rows: Arc<Linear>, shows_given: bool) -> Arc<dyn Instance> {
        Arc::new(Self { instance, rows, shows_given, spectrum: OnceLock::new() })
    }

    fn compute(&self) -> Spectrum {
        let (a, lengths) = (self.rows.matrix(), self.rows.row_norms());
        let longest = max_abs(lengths);
        let is_uneven = self.shows_given && lengths.iter().any(|&length| length > 0.0 && 1.5 * length < longest);
        let given = is_uneven.then(|| singular_values(a, |row| lengths[row] / longest)).flatten();
        Spectrum {
            singular_values: singular_values(a, |_| 1.0).unwrap_or_default(),
            given_singular_values: given.unwrap_or_default(),
        }
    }
}

impl Instance for WithSpectrum {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> crate::Result<Box<dyn Method>> {
        self.instance.clone().start(method, random)
    }

    fn scene(&self, scenario: &Scenario) -> Frame {
        self.instance.scene(scenario).and(self.spectrum.get_or_init(|| self.compute()).clone())
    }
}
