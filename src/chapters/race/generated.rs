//! The kinds `linear` and `split`: random instances with a planted signal.

use std::sync::Arc;

use super::signal::SignalKind;
use super::{RACE, RaceInstance};
use crate::lab::algorithms::offered_on;
use crate::lab::files::check_entries;
use crate::lab::{About, Files, Instance, MethodKind, Outcome, ProblemKind, Scenario, Statement};
use crate::linalg::MAX_SIDE;
use crate::problem::{Linear, Relation, generate};
use crate::random::Random;
use crate::settings::{Param, Settings, grouped};
use crate::solvers::{Form, Outline, Truth};
use crate::{Error, Result};

const SIDE: [u64; 2] = [1, MAX_SIDE as u64];

fn consistent(name: &'static str) -> Param {
    Param::either(name, "Instance", ["Consistent", "Inconsistent"], true)
        .help("Whether the sets have a common point. If not, the methods seek the minimiser of F.")
        .hints(super::CONSISTENCY)
        .primary()
}

fn rows(name: &'static str, default: u64) -> Param {
    Param::count(name, "Rows", SIDE, default).log_slider(10.0, 1e4).help("The rows of the matrix A.")
}

fn cols(name: &'static str) -> Param {
    Param::count(name, "Columns n", SIDE, 200).log_slider(2.0, 2000.0).help("The unknowns.")
}

fn check_size(rows: usize, cols: usize, consistent: bool) -> Result<()> {
    if !consistent && rows < 2 {
        return Err(Error::at("problem.rows", "must be at least 2 for an inconsistent instance"));
    }
    check_entries("problem.rows", rows, cols)
}

crate::choices! {
    pub(super) enum Relations {
        AtMost("<=", "≤", "Inequalities: each set is a half-space."),
        Equal("=", "=", "Equations: each set is a hyperplane."),
        Mixed("mixed", "Mixed", "Equations and inequalities in turn."),
    }
}

crate::choices! {
    pub(super) enum MatrixKind {
        Gaussian("gaussian", "Gaussian", "Independent normal entries. Its rows point in all directions, which is the easy case."),
        Conditioned("conditioned", "Ill-conditioned", "Its singular values fall from 1 to 1/κ, so some directions are barely seen."),
        Coherent("coherent", "Coherent rows", "The rows point nearly the same way, so projections zigzag."),
        Sparse("sparse", "Sparse rows", "A few normal entries in each row, so a step is cheap and local."),
        Uneven("uneven", "Uneven row lengths", "Gaussian rows of very different lengths. That matters only with rows as given, or drawn by their norms."),
        Cosine("cosine", "Cosine transform", "Random rows of the discrete cosine transform, as in compressed sensing."),
    }
}

crate::settings! {
    pub(super) struct LinearSettings {
        consistent: bool = consistent();
        /// How A is drawn. All but the Gaussian one come with a plot of their singular values.
        matrix: MatrixKind = Param::one_of("Matrix", MatrixKind::Gaussian).primary();
        /// The largest singular value over the smallest. Scaling the rows to unit length changes it a little.
        condition: f64 = Param::real("Condition number κ", [1.0, 1e6], 30.0).log_slider(1.0, 1e4).when("matrix", ["conditioned"]).primary();
        /// About the cosine of the angle between any two rows.
        coherence: f64 = Param::real("Coherence", [0.0, 0.999_999], 0.9).slider(0.0, 0.99).when("matrix", ["coherent"]).primary();
        /// More than there are columns means all.
        row_nonzeros: usize = Param::count("Nonzeros in a row", SIDE, 10).log_slider(1.0, 200.0).when("matrix", ["sparse"]).primary();
        /// The first row is this many times as long as the last.
        length_ratio: f64 = Param::real("Longest over shortest", [1.0, 1e8], 100.0).log_slider(1.0, 1e4).when("matrix", ["uneven"]).primary();
        rows: usize = rows(1000);
        cols: usize = cols();
        signal: SignalKind = SignalKind::param();
        sparsity: usize = SignalKind::sparsity_param(20);
        /// Inequalities, equalities, or the two in turn.
        relation: Relations = Param::one_of("Rows are", Relations::AtMost);
        /// How far b is pushed from Ax̂, relative to ‖Ax̂‖.
        noise: f64 = Param::real("Noise σ", [0.0, 1e3], 0.1).log_slider(1e-3, 1.0).when("consistent", [false]);
        /// The share of b's entries that get a gross error. The others stay as they were.
        corrupted: f64 = Param::real("Corrupted share", [0.0, 1.0], 0.0).slider(0.0, 0.5);
        /// The standard deviation of a gross error, relative to the root mean square of b.
        corruption: f64 = Param::real("Corruption size", [0.0, 1e6], 10.0).log_slider(0.01, 1e3);
    }
}

impl LinearSettings {
    fn stored_per_row(&self) -> usize {
        if self.matrix == MatrixKind::Sparse { self.row_nonzeros.min(self.cols) } else { self.cols }
    }

    #[cfg(not(feature = "chapters"))]
    fn draw_matrix(&self, random: &mut Random) -> crate::linalg::Matrix {
        generate::gaussian(self.rows, self.cols, random).into()
    }
}

impl ProblemKind for LinearSettings {
    const ABOUT: About = About { name: "linear", label: "Linear", ..RACE };

    fn methods() -> Vec<MethodKind> {
        offered_on(&[Form::Rows])
    }

    fn statement(&self) -> Statement {
        let (rows, formula) = match self.relation {
            Relations::AtMost => ("inequalities", r"Ax \le b"),
            Relations::Equal => ("equations", "Ax = b"),
            Relations::Mixed => ("equations and inequalities", r"A_1x = b_1,\ A_2x \le b_2"),
        };
        let what = format!("{} linear {rows} in {} unknowns", grouped(self.rows as u64), grouped(self.cols as u64));
        super::statement(&what, formula, self.consistent && self.corrupted == 0.0, super::HIDDEN_SIGNAL)
    }

    fn outline(&self) -> Option<Outline> {
        let size = Outline::new(Form::Rows, self.rows, self.cols, self.rows as f64 * self.stored_per_row() as f64);
        Some(Outline { inconsistent: !self.consistent, corrupted: self.corrupted > 0.0, ..size })
    }

    fn preparation(&self) -> f64 {
        let [rows, cols] = [self.rows, self.cols].map(|side| side as f64);
        if self.matrix == MatrixKind::Conditioned { 6.0 * rows * cols * rows.min(cols) } else { 0.0 }
    }

    fn check(&self, _scenario: &Scenario) -> Result<()> {
        #[cfg(not(feature = "chapters"))]
        if self.matrix != MatrixKind::Gaussian {
            return Err(Error::needs_chapters("problem.matrix"));
        }
        check_size(self.rows, self.stored_per_row(), self.consistent)
    }

    fn build(&self, random: &mut Random, _files: &dyn Files) -> Result<Arc<dyn Instance>> {
        let truth = self.signal.draw(self.sparsity, self.cols, random);
        let relation = |row: usize| match (self.relation, row % 2) {
            (Relations::Equal, _) | (Relations::Mixed, 0) => Relation::Equal,
            _ => Relation::AtMost,
        };
        let relations: Vec<Relation> = (0..self.rows).map(relation).collect();
        let a = self.draw_matrix(random);
        let mut linear = if self.consistent {
            Linear::planted(a, &truth, &relations, &[])
        } else {
            generate::inconsistent_rows(a, &truth, &relations, self.noise, random).0
        };
        generate::corrupt(&mut linear, self.corrupted, self.corruption, random);
        let note = "Some measurements are corrupted, so the planted signal neither fits them all nor minimises F.";
        let notes = Vec::from_iter((self.corrupted > 0.0).then(|| note.into()));
        #[cfg(feature = "chapters")]
        if self.matrix == MatrixKind::Uneven {
            linear.set_lengths(super::matrices::geometric(self.rows, self.length_ratio));
        }
        let rows = Arc::new(linear);
        let instance = Arc::new(RaceInstance { problem: rows.clone(), truth: Some(Truth::new(&truth)), notes });
        #[cfg(feature = "chapters")]
        if self.matrix != MatrixKind::Gaussian {
            return Ok(super::spectrum::WithSpectrum::around(instance, rows, self.matrix == MatrixKind::Uneven));
        }
        Ok(instance)
    }

    fn reconcile(&self, scenario: &mut Scenario, path: &str) -> Vec<String> {
        self.signal.reconcile(scenario, path)
    }

    fn remarks(&self, scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
        super::remarks(scenario, method, outcome).into_iter().chain(self.signal.remark(method)).collect()
    }
}

crate::settings! {
    pub(super) struct SplitSettings {
        consistent: bool = consistent();
        rows: usize = rows(800);
        cols: usize = cols();
        signal: SignalKind = SignalKind::param();
        sparsity: usize = SignalKind::sparsity_param(20);
        /// Each set asks this many rows of Ax to lie in a ball. The last set may be short.
        rows_per_set: usize = Param::count("Rows per set ξ", SIDE, 10).log_slider(1.0, 100.0);
        /// The error in each measurement. The balls' radius is σ√ξ, or half that when inconsistent.
        noise: f64 = Param::real("Noise σ", [0.0, 1e3], 0.1).log_slider(1e-3, 1.0);
    }
}

impl ProblemKind for SplitSettings {
    const ABOUT: About = About { name: "split", label: "Split", ..RACE };

    fn methods() -> Vec<MethodKind> {
        offered_on(&[Form::Split])
    }

    fn statement(&self) -> Statement {
        let [groups, unknowns] = [self.rows.div_ceil(self.rows_per_set), self.cols].map(|count| grouped(count as u64));
        let what = format!("{groups} groups of noisy measurements of {unknowns} unknowns, each to within a radius");
        super::statement(&what, r"\|A_ix - b_i\| \le r", self.consistent, super::HIDDEN_SIGNAL)
    }

    fn outline(&self) -> Option<Outline> {
        let (sets, entries) = (self.rows.div_ceil(self.rows_per_set), self.rows as f64 * self.cols as f64);
        Some(Outline { inconsistent: !self.consistent, ..Outline::new(Form::Split, sets, self.cols, entries) })
    }

    fn check(&self, _scenario: &Scenario) -> Result<()> {
        check_size(self.rows, self.cols, self.consistent)
    }

    fn build(&self, random: &mut Random, _files: &dyn Files) -> Result<Arc<dyn Instance>> {
        let (truth, rows_per_set) =
            (self.signal.draw(self.sparsity, self.cols, random), self.rows_per_set.min(self.rows));
        let split = if self.consistent {
            generate::consistent_split(&truth, self.rows, rows_per_set, self.noise, random)
        } else {
            generate::inconsistent_split(&truth, self.rows, rows_per_set, self.noise, random).0
        };
        let note =
            "The planted signal is only near the minimiser of F here, so the error has a floor; ‖∇F‖ shows the rest.";
        let notes = Vec::from_iter((!self.consistent).then(|| note.into()));
        Ok(Arc::new(RaceInstance { problem: Arc::new(split), truth: Some(Truth::new(&truth)), notes }))
    }

    fn reconcile(&self, scenario: &mut Scenario, path: &str) -> Vec<String> {
        self.signal.reconcile(scenario, path)
    }

    fn remarks(&self, scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
        super::remarks(scenario, method, outcome).into_iter().chain(self.signal.remark(method)).collect()
    }
}
