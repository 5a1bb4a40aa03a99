//! What the Divergence view draws. An array holds points as two numbers in turn.

use super::family::{DivergenceSettings, KernelSettings, Subject};
use super::picture::{Picture, on_line};
use crate::chapters::geometry::drawing::shapes_of;
use crate::chapters::geometry::sketch::{ball, flat};
use crate::chapters::geometry::{Region, Window};
use crate::kernel::{Kernel, Point};
use crate::lab::Scenario;
use crate::linalg::Vector;
use crate::settings::Table;
use crate::solvers::{Frame, frame};

const SAMPLES: usize = 240;

frame! {
    /// The points as they are drawn, with their dual points. `p` may be empty.
    DivergencePoints {
        x, y, p, x_dual, y_dual,
        /// The least and the greatest value of a coordinate.
        ends,
        /// D(y, x) and D(x, y); with a third point, also D(y, p), D(p, x) and the cross term.
        terms;
        notes: Vec<String>
    }
    /// In one dimension.
    DivergenceGraph {
        /// The graph of ψ.
        graph,
        /// ψ and its slope at x, and then at y.
        tangents
    }
    /// In the plane.
    DivergencePlane {
        /// The edges of the balls about x through y, about x through p, and about p through y.
        whole, second, first,
        set,
        /// The kernel's domain, which is not everything if it is `confined`.
        domain,
        /// The mirror step's way as t grows.
        way,
        /// Evenly spaced values of a coordinate, each with its dual value.
        rulings;
        confined: bool
    }
}

/// Points across `range`, as far as it lies in the kernel's domain.
fn across(kernel: &dyn Kernel, [from, to]: [f64; 2]) -> impl Iterator<Item = f64> {
    let domain = kernel.domain();
    let [from, to] = [from.max(domain.lower), to.min(if domain.sums_to_one { 1.0 } else { domain.upper })];
    // They crowd towards the ends, where ψ may be steep.
    let share = |at: usize| 0.5 - 0.5 * libm::cos(std::f64::consts::PI * (at as f64 + 0.5) / SAMPLES as f64);
    (0..SAMPLES).filter(move |_| from < to).map(move |at| from + (to - from) * share(at))
}

/// The figure of curve number `method` of a `divergence` scenario, within `window`.
pub fn figure(scenario: &Scenario, method: usize, window: Window) -> Frame {
    let (settings, kernel) =
        (DivergenceSettings::read(&scenario.problem), KernelSettings::read(&scenario.methods[method]).build());
    let (kernel, Picture { x, y, p, terms, notes }) = (&*kernel, Picture::new(&settings, &*kernel));
    let third = p.as_ref().map(|p| p.x.clone()).unwrap_or_default();
    let ends = vec![kernel.domain().lower, if kernel.domain().sums_to_one { 1.0 } else { kernel.domain().upper }];
    let points = DivergencePoints {
        x: x.x.clone(),
        y: y.x.clone(),
        p: third,
        x_dual: x.z.clone(),
        y_dual: y.z.clone(),
        ends,
        terms,
        notes,
    };
    let range = [window.centre.0 - window.half.0, window.centre.0 + window.half.0];
    if settings.picture == Subject::Gap {
        let graph = across(kernel, range).flat_map(|place| [place, kernel.value(&on_line(kernel, place))]).collect();
        let tangent = |point: &Point| [kernel.value(&point.x), point.z[0] - point.z.get(1).unwrap_or(&0.0)];
        return Frame::from(points).and(DivergenceGraph { graph, tangents: [tangent(&x), tangent(&y)].concat() });
    }
    let edge = |centre: Option<&Point>, through: Option<&Point>| {
        centre
            .zip(through)
            .map(|(centre, through)| flat(&ball(kernel, centre, Vector::from(&through.x[..]), 1.0, window)))
            .unwrap_or_default()
    };
    let domain = shapes_of(kernel.domain());
    let ruled = (-20..=40)
        .map(|tenths| f64::from(tenths) / 10.0)
        .filter(|&place| kernel.domain().lower < place && place < kernel.domain().upper);
    Frame::from(points).and(DivergencePlane {
        whole: edge(Some(&x), Some(&y)),
        second: edge(Some(&x), p.as_ref()),
        first: edge(p.as_ref(), Some(&y)),
        set: flat(&Region::inside(&[settings.shape()]).outline(window)),
        domain: flat(&Region::inside(&domain).outline(window)),
        way: (0..=60).flat_map(|part| settings.stepped(kernel, &x, settings.t * f64::from(part) / 60.0).x).collect(),
        rulings: ruled.flat_map(|place| [place, kernel.dual(place)]).collect(),
        confined: !domain.is_empty(),
    })
}

#[cfg(any(test, all(target_arch = "wasm32", feature = "page")))]
frame! {
    /// A typed kernel, for its editor.
    ThetaFigure {
        /// The graphs of θ, and of the mirror map from z to x.
        theta, map,
        /// The ends of each interval on which θ is not strictly convex.
        flaws,
        /// Those of the domain.
        domain;
        remarks: Vec<String>
    }
}

/// The figure of the typed kernel of any `method`.
#[cfg(all(target_arch = "wasm32", feature = "page"))]
pub(crate) fn theta_figure(method: &crate::settings::Settings) -> Option<Frame> {
    let settings = KernelSettings::read(method);
    let (survey, kernel) = (crate::kernel::chosen_kernel!(settings).survey()?.ok()?, settings.build());
    let (start, domain) = (Point::start(&*kernel, 1).x[0], kernel.domain());
    let places = Vec::from_iter(across(&*kernel, [start - 2.5, start + 2.5]));
    // Far enough from a steep edge for the dual value to be of a useful size.
    let [low, high] = [places.get(SAMPLES / 10)?, places.get(SAMPLES - SAMPLES / 10)?].map(|&place| kernel.dual(place));
    let duals = (0..=SAMPLES).map(|at| low + (high - low) * (1.1 * at as f64 / SAMPLES as f64 - 0.05));
    let figure = ThetaFigure {
        theta: places.iter().flat_map(|&place| [place, kernel.value(&[place])]).collect(),
        map: duals.flat_map(|z| [z, Point::from_dual(&*kernel, vec![z]).x[0]]).collect(),
        flaws: survey.concave.iter().chain(&survey.straight).flatten().copied().collect(),
        domain: vec![domain.lower, domain.upper],
        remarks: survey.remarks(),
    };
    Some(figure.into())
}
