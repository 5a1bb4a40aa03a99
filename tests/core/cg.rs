//! Conjugate gradients, against NumPy and on every kind of problem that offers what it needs.

use bregman_lab::chapters::geometry::{Sketch, Window};
use bregman_lab::formats::link;
use bregman_lab::lab::sweep::Study;
use bregman_lab::lab::{Outcome, Status, catalogue};
use bregman_lab::linalg::{Vector, distance_sq, norm};
use bregman_lab::problem::Relation;
use bregman_lab::settings::Table;
use bregman_lab::solvers::{CgSettings, Mark};
use bregman_lab::{System, Verdict, solve};
use proptest::prelude::*;
use serde_json::{Value, from_value, json};

use crate::common::{cases, command, outside_data, results, run, scenario};

fn fixture(part: &str) -> Vec<Value> {
    let mut all: Value = serde_json::from_str(include_str!("../fixtures/cg-cases.json")).unwrap();
    from_value(all[part].take()).unwrap()
}

fn system_of(case: &Value) -> (Vec<Vec<f64>>, Vec<f64>) {
    (from_value(case["a"].clone()).unwrap(), from_value(case["b"].clone()).unwrap())
}

#[track_caller]
fn assert_close(found: &[f64], wanted: &[f64], tolerance: f64) {
    let error = distance_sq(found, wanted).sqrt();
    assert!(error <= tolerance * norm(wanted), "off by {error:e}: {found:?} is not {wanted:?}");
}

fn cg(problem: Value, mut fields: Value) -> Outcome {
    fields["version"] = 1.into();
    fields["problem"] = problem;
    fields.as_object_mut().unwrap().entry("methods").or_insert(json!([{ "kind": "cg" }]));
    run(fields).remove(0)
}

#[test]
fn its_iterates_are_those_of_numpy() {
    let cases = fixture("iterates");
    assert_eq!(cases.len(), 8);
    for (case, scaling) in cases.iter().flat_map(|case| [(case, "unit"), (case, "given")]) {
        let ((a, b), inequalities) = (system_of(case), case["inequalities"].as_u64().unwrap() as usize);
        let relations =
            Vec::from_iter((0..b.len()).map(|row| if row < inequalities { Relation::AtMost } else { Relation::Equal }));
        let method = CgSettings::parse(json!({ "scaling": scaling })).unwrap();
        let wanted: Vec<Vec<f64>> = from_value(case["iterates"][scaling].clone()).unwrap();
        let found = System::with_relations(&a, &b, &relations).unwrap().iterates(&method).unwrap();
        assert_eq!(found.zip(&wanted).map(|(found, wanted)| assert_close(&found, wanted, 1e-9)).count(), 9);
    }
}

#[test]
fn its_limit_is_numpys_shortest_least_squares_solution_and_it_stays_there() {
    for case in fixture("least_squares") {
        let wanted: Vec<f64> = from_value(case["x"].clone()).unwrap();
        let methods = json!([{ "kind": "cg", "scaling": "given" }]);
        let problem = json!({ "kind": "data", "a": case["a"], "b": case["b"] });
        assert_close(&cg(problem, json!({ "methods": methods, "tolerance": 0 })).x, &wanted, 1e-9);
    }
}

#[test]
fn solve_gives_numpys_answer_in_any_units() {
    for (case, [of_a, of_b]) in fixture("least_squares")
        .iter()
        .flat_map(|case| [[1.0, 1.0], [1e-8, 1.0], [1e8, 1e-8], [1e40, 1e40], [1e-40, 1.0]].map(|units| (case, units)))
    {
        let (a, b) = system_of(case);
        let times = |values: &[f64], unit: f64| Vec::from_iter(values.iter().map(|value| value * unit));
        let solution = solve(&Vec::from_iter(a.iter().map(|row| times(row, of_a))), &times(&b, of_b)).unwrap();
        assert_ne!(solution.verdict, Verdict::NotReached);
        assert_close(&times(&solution.x, of_a / of_b), &from_value::<Vec<f64>>(case["x"].clone()).unwrap(), 1e-7);
    }
}

#[test]
fn it_is_offered_on_every_feasibility_problem_and_no_other() {
    let offered = catalogue().iter().filter(|kind| kind.method("cg").is_some()).map(|kind| kind.name);
    assert_eq!(Vec::from_iter(offered), ["linear", "split", "data", "plane", "tomography"]);
}

#[test]
fn it_finds_the_planted_minimiser_of_a_linear_problem() {
    for (relation, consistent) in ["=", "<=", "mixed"].into_iter().flat_map(|each| [(each, true), (each, false)]) {
        let outcome = cg(json!({ "kind": "linear", "relation": relation, "consistent": consistent }), json!({}));
        assert!(outcome.status == Status::Converged && outcome.total_iterations < 500, "{relation} {consistent}");
    }
}

#[test]
fn it_minimises_f_on_split_problems() {
    let view = json!({ "plots": ["gradient"] });
    let mut problems = vec![json!({ "kind": "split" }), json!({ "kind": "split", "consistent": false })];
    problems.extend(["l2", "linf", "l1"].map(|norm| {
        let case = &fixture("iterates")[1];
        json!({ "kind": "data", "a": case["a"], "b": case["b"], "sets": { "rows_per_set": 4, "radius": 0.3, "norm": norm } })
    }));
    for problem in problems {
        let gradient = |steps: usize| {
            cg(problem.clone(), json!({ "view": view, "tolerance": 0, "max_iterations": steps }))
                .metric("gradient")
                .unwrap()
        };
        assert!(gradient(2000) < 1e-8 * gradient(0), "{problem}: {:e}", gradient(2000) / gradient(0));
    }
}

#[test]
fn it_reconstructs_a_fully_scanned_picture() {
    let outcome = cg(json!({ "kind": "tomography", "size": 16, "angles": 60 }), json!({}));
    assert!(outcome.median_error < Some(1e-6), "{:?}", outcome.median_error);
}

#[test]
fn it_travels_in_links_and_can_be_swept() {
    let sweep = json!({ "x": { "setting": "problem.rows", "values": [300, 3000] } });
    let document = json!({ "version": 1, "problem": { "kind": "linear", "relation": "=" },
        "methods": [{ "kind": "cg", "scaling": "given" }], "view": { "sweep": sweep } });
    let opened = link::decode(&link::encode(&scenario(document.clone())).unwrap()).unwrap();
    assert_eq!(opened.to_value(), scenario(document).to_value());
    let mut study = Study::sweep(&opened).unwrap();
    study.run(|cell| Ok(results(cell)));
    // More rows make a Gaussian matrix better conditioned.
    assert!(study.value(1, 0).unwrap() < 0.5 * study.value(0, 0).unwrap());
}

#[test]
#[ignore = "needs the files in ../shared/data"]
fn it_races_sbbp_on_published_matrices_and_wins() {
    for name in ["well1033", "illc1033"] {
        let path = outside_data(&format!("matrices/{name}.mtx"));
        let output = command(&["run"]).arg(path).output().unwrap();
        let results: Value = serde_json::from_slice(&output.stdout).unwrap();
        let [sbbp @ .., cg] = &results["methods"].as_array().unwrap()[..] else { panic!("there are no curves") };
        assert_eq!((sbbp.len(), cg["label"].as_str()), (4, Some("Conjugate gradients")));
        assert!(cg["median_error"].as_f64().unwrap() < 1e-6, "{name}: {}", cg["median_error"]);
    }
}

#[test]
fn two_lines_take_two_steps_and_each_search_ends_on_a_contour() {
    let sets =
        json!([{ "shape": "line", "x": 1, "y": 1, "angle": 10 }, { "shape": "line", "x": 1, "y": 1, "angle": 50 }]);
    let document = json!({ "version": 1, "problem": { "kind": "plane", "sets": sets }, "methods": [{ "kind": "cg" }] });
    let sketch = Sketch::new(scenario(document)).unwrap();
    let path = sketch.path(0);
    let [_, _, x1, y1, x2, y2] = path.array("x").unwrap()[..] else { panic!("{path:?}") };
    assert_close(&[x2, y2], &[1.0, 1.0], 1e-12);

    let stages = |k| sketch.stages(0, k, Window { centre: Vector::ZERO, half: Vector(6.0, 6.0) }, 0, 1.0);
    let names = Vec::from_iter(stages(0).iter().map(|stage| stage.name));
    assert_eq!(names, ["Gradients", "Descent", "Direction", "Line search", "New point"]);
    assert!(stages(0)[2].text.contains("starts afresh") && stages(1)[2].text.contains("the last direction"));
    let Mark::Outline { points, .. } = &stages(0)[3].marks[0] else { panic!("the contour is missing") };
    assert!((points[0] - Vector(x1, y1)).norm() < 1e-3);
}

fn drawn_set() -> impl Strategy<Value = Value> {
    (0..4usize, -3..=3, -3..=3, 0..12, 0..4).prop_map(|(shape, x, y, turn, size)| match shape {
        0 => json!({ "shape": "disc", "x": x, "y": y, "radius": size }),
        1 => json!({ "shape": "box", "x": x, "y": y, "width": size, "angle": 15 * turn }),
        _ => json!({ "shape": (["line", "halfplane"][shape - 2]), "x": x, "y": y, "angle": 15 * turn }),
    })
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn in_the_plane_f_never_rises_and_reaches_its_least(sets in prop::collection::vec(drawn_set(), 0..6)) {
        let problem = json!({ "kind": "plane", "sets": sets });
        let drawn = scenario(json!({ "version": 1, "tolerance": 0, "problem": problem, "methods": [{ "kind": "cg" }] }));
        let least = Sketch::new(drawn.clone()).unwrap().summary().unwrap().facts["least"].as_f64().unwrap();
        let results = results(&drawn);
        let values = &results.curve(0, drawn.kind.metric("objective").unwrap()).median;
        prop_assert!(values.windows(2).all(|pair| pair[1] <= pair[0] + 1e-13), "{values:?}");
        prop_assert!(values[values.len() - 1] <= least + 1e-8, "{values:?} against {least}");
    }
}
