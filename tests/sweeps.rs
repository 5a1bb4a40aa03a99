//! Sweeps and tables: what they accept, what they run, and what they draw.

mod common;

use bregman_lab::lab;
use bregman_lab::lab::sweep::Study;
use bregman_lab::lab::{NoFiles, Scenario, catalogue};
use bregman_lab::plot::sweep::{family, figure, nearest_cell, nearest_curve};
use bregman_lab::plot::{Figure, Ink, Layer, Style, svg};
use bregman_lab::settings::Domain;
use common::{edited, outcomes, refusal, scenario};
use serde_json::{Value, json};

fn document(sweep: Value) -> Value {
    json!({
        "version": 1, "trials": 3, "max_iterations": 3000, "tolerance": 1e-6,
        "problem": { "kind": "linear", "rows": 120, "cols": 20, "sparsity": 4 },
        "methods": [{ "kind": "sbbp", "step": "decmsps" }, { "kind": "sbbp", "step": "exact" }],
        "view": { "sweep": sweep },
    })
}

fn over(setting: &str, values: Value) -> Value {
    json!({ "setting": setting, "values": values })
}

fn planned(sweep: Value) -> Study {
    Study::sweep(&scenario(document(sweep))).unwrap()
}

fn finished(mut study: Study) -> Study {
    study.run(|cell| lab::run(cell, &NoFiles));
    study
}

fn drawn(figure: &Figure) -> String {
    let text = svg(figure, &Style::default()).unwrap();
    assert!(!text.contains("NaN"));
    text
}

fn inks(figure: &Figure) -> Vec<Ink> {
    figure.layers.iter().filter_map(|layer| if let Layer::Cell(_, ink) = layer { Some(*ink) } else { None }).collect()
}

#[test]
fn a_range_is_spread_over_round_values() {
    let values = |range: Value| planned(json!({ "x": range })).ranges[0].values.clone();
    assert_eq!(
        values(json!({ "setting": "methods.*.c", "from": 0.01, "to": 1, "count": 5 })),
        [0.01, 0.032, 0.1, 0.32, 1.0]
    );
    assert_eq!(
        values(json!({ "setting": "methods.*.lambda", "from": 0.3, "to": 0, "count": 4 })),
        [0.0, 0.1, 0.2, 0.3]
    );
    assert_eq!(values(json!({ "setting": "problem.rows", "from": 2, "to": 4 })), [2.0, 3.0, 4.0]);
    assert_eq!(values(over("seed", json!([3, 1, 3]))), [1.0, 3.0]);
}

#[test]
fn a_faulty_sweep_is_refused_by_its_field() {
    let c = over("methods.*.c", json!([1, 2]));
    for (sweep, message) in [
        (json!(3), "view.sweep: must be an object"),
        (json!({}), "view.sweep.x: must be an object"),
        (json!({ "x": c, "z": c }), "view.sweep.z: unknown field"),
        (json!({ "x": c, "y": c }), "view.sweep.y.setting: must differ"),
        (json!({ "x": c, "measure": "joy" }), "view.sweep.measure: must be one of \"cost\", \"success\", \"error\""),
        (json!({ "x": over("methods.*.kernel", json!([1, 2])) }), "view.sweep.x.setting: must be one of seed,"),
        (json!({ "x": over("problem.rows", json!([1.5, 2])) }), "view.sweep.x.values: must be a whole number"),
        (json!({ "x": over("methods.*.block", json!([1, "optimal"])) }), "view.sweep.x.values: must be a number"),
        (json!({ "x": over("seed", json!([2, 2])) }), "view.sweep.x: needs at least two"),
        (json!({ "x": over("seed", (0..33).collect()) }), "view.sweep.x.values: must be a list of 2 to 32"),
        (json!({ "x": { "setting": "seed" } }), "view.sweep.x: needs either"),
        (json!({ "x": { "setting": "seed", "from": 1 } }), "view.sweep.x.to: must be a whole number"),
        (
            json!({ "x": { "setting": "seed", "from": 0, "to": 9, "log": true } }),
            "view.sweep.x.log: needs values above",
        ),
        (json!({ "x": { "setting": "seed", "values": [1, 2], "count": 5 } }), "view.sweep.x.count: cannot stand"),
    ] {
        let refusal = refusal(document(sweep));
        assert!(refusal.starts_with(message), "{refusal}");
    }
}

#[test]
fn a_cell_is_the_run_that_opening_it_gives_and_the_sweep_stays() {
    let study = finished(planned(
        json!({ "x": over("problem.rows", json!([100, 200])), "y": over("methods.*.c", json!([0.5, 1])) }),
    ));
    assert_eq!(study.curve, 0, "the curve on which both settings have an effect");
    for (index, cell) in study.cells.iter().enumerate() {
        let opened = edited(&study.base, cell.set.clone().into());
        assert_eq!(study.value(index, 0), Some(outcomes(&opened)[0].median_iterations.0));
        let mut next = Study::sweep(&opened).unwrap();
        assert!(next.succeed(&study));
        assert_eq!((next.opened(), next.value(3, 0)), (Some(index), study.value(3, 0)));
    }
    for (changes, keeps) in [
        (json!({ "view.x_axis": "passes" }), true),
        (json!({ "methods.1.block": 5 }), true),
        (json!({ "methods.0.block": 5 }), false),
        (json!({ "seed": 2 }), false),
        (json!({ "view.plots": ["bregman"] }), true),
    ] {
        assert_eq!(Study::sweep(&edited(&study.base, changes.clone())).unwrap().succeed(&study), keeps, "{changes}");
    }
}

#[test]
fn a_block_sweep_runs_and_marks_the_optimal_block() {
    // Three copies of the 4 × 4 identity have σ²_max = 3, so τ* = 12/3.
    let a: Vec<Vec<u8>> = (0..12).map(|row| (0..4).map(|col| u8::from(row % 4 == col)).collect()).collect();
    let mut document = document(json!({ "x": over("methods.*.block", json!([1, 2, 12])) }));
    document["problem"] = json!({ "kind": "data", "a": a, "b": vec![1; 12], "truth": [1, 1, 1, 1] });
    let study = finished(Study::sweep(&scenario(document.clone())).unwrap());
    assert!(figure(&study, None).layers.contains(&Layer::Marker(4.0, "τ* = 4".into())));
    assert_eq!(study.cells[nearest_cell(&study, [4.2, 1.0]).unwrap()].set["methods.*.block"], "optimal");
    let curves = family(&study, None);
    assert_eq!(curves.legend.iter().map(|entry| entry.0.as_str()).collect::<Vec<_>>(), ["τ = 1", "2", "τ*", "12"]);
    let Layer::Line(first, stroke) = &curves.layers[0] else { panic!("a family is made of lines") };
    let (x, y) = first[first.len() - 2];
    assert_eq!((stroke.ink, nearest_curve(&study, [x, y])), (Ink::Ramp(0.0), Some(1)));

    document["view"]["sweep"]["y"] = over("seed", json!([1, 2]));
    let map = figure(&finished(Study::sweep(&scenario(document)).unwrap()), None);
    assert_eq!(inks(&map).len(), 6);
    assert!(map.layers.iter().any(|layer| matches!(layer, Layer::Line(line, _) if line == &[(4.0, 1.0), (4.0, 2.0)])));
}

#[test]
fn a_heat_map_fills_in_and_tells_the_endings_apart() {
    let sweep = json!({ "x": over("methods.*.t", json!([1e-4, 10, 1e4])), "y": over("seed", json!([1, 2])) });
    let mut study = Study::sweep(&edited(&scenario(document(sweep)), json!({ "methods.0.step": "constant" }))).unwrap();
    for index in 0..6 {
        assert_eq!(inks(&figure(&study, Some(index))).len(), index);
        drawn(&figure(&study, Some(index)));
        study.record(index, lab::run(&study.scenario(index).unwrap(), &NoFiles));
    }
    assert!(matches!(inks(&figure(&study, None))[..3], [Ink::Grid, Ink::Ramp(_), Ink::Muted]));
    assert!(["out of steps", "diverged"].iter().all(|words| drawn(&figure(&study, None)).contains(words)));
    assert_eq!(nearest_cell(&study, [20.0, 1.9]), Some(4));
}

#[test]
fn gaps_and_flat_lines_are_explained() {
    let notes = |study: Study| finished(study).summary()["notes"].to_string();
    assert!(notes(planned(json!({ "x": over("methods.*.c", json!([1, 2])) }))).contains("has no effect on: Exact"));
    let too_large = notes(planned(json!({ "x": over("problem.rows", json!([50, 2_000_000])) })));
    assert!(too_large.contains("Cannot run Rows = 2000000") && too_large.contains("the limit is"), "{too_large}");
    let endless = edited(&scenario(document(json!({ "x": over("seed", json!([1, 2])) }))), json!({ "tolerance": 0 }));
    let study = finished(Study::sweep(&endless).unwrap());
    assert_eq!(figure(&study, None).message.unwrap(), "No run reached the tolerance.");
    assert!(notes(study).contains("The tolerance is zero"));
}

#[test]
fn a_sweep_is_no_dead_end() {
    let swept = scenario(document(json!({ "x": over("methods.*.c", json!([1, 2])), "curve": 1 })));
    assert_eq!(Study::sweep(&edited(&swept, json!({ "methods": [{ "kind": "sbbp" }] }))).unwrap().curve, 0);
    assert!(Study::sweep(&edited(&swept, json!({ "problem.kind": "split" }))).is_none());
}

#[test]
fn a_dear_cell_makes_a_link_wait() {
    let is_heavy = |range: Value| scenario(document(json!({ "x": range }))).is_heavy();
    assert!(!is_heavy(over("max_iterations", json!([10, 1000]))));
    assert!(is_heavy(over("max_iterations", json!([10, 100_000_000]))));
    assert!(is_heavy(over("problem.rows", json!([10, 1_000_000]))));
}

#[test]
fn every_numeric_setting_of_every_chapter_can_be_swept() {
    for kind in catalogue().iter().filter(|kind| kind.name != "data") {
        let base = scenario(json!({ "version": 1, "problem": { "kind": kind.name } }));
        let tables =
            [("", &kind.run), ("problem.", &kind.params), ("methods.*.", &base.method_kind(&base.methods[0]).params)];
        for (prefix, param) in tables.iter().flat_map(|(prefix, table)| table.iter().map(move |param| (prefix, param)))
        {
            let Domain::Number { slider: [from, to], .. } = param.domain else { continue };
            let range = json!({ "setting": format!("{prefix}{}", param.name), "from": from, "to": to, "count": 3 });
            let study = Study::sweep(&edited(&base, json!({ "view.sweep": { "x": range } }))).unwrap();
            assert!((0..study.cells.len()).any(|cell| study.scenario(cell).is_ok()), "{}: {range}", kind.name);
            assert!(drawn(&figure(&study, Some(0))).contains("to tolerance"));
            drawn(&family(&study, None));
        }
    }
}

fn with_table(table: Value) -> Value {
    let mut document = document(Value::Null);
    document["lesson"] = json!({ "table": table });
    document
}

#[test]
fn a_table_runs_each_column_beside_its_published_figures() {
    let column =
        json!({ "label": "Tall", "set": { "problem.rows": 200, "max_iterations": 30 }, "published": [0.5, null] });
    let lesson = scenario(with_table(json!({ "measure": "error", "columns": [column, { "set": { "rows": 1 } }] })));
    let summary = finished(Study::table(&lesson).unwrap()).summary();
    let (cell, direct) = (&summary["cells"][0], outcomes(&edited(&lesson, column["set"].clone())));
    assert_eq!((&cell["label"], &cell["published"]), (&column["label"], &column["published"]));
    assert_eq!(cell["methods"][1]["value"].as_f64(), direct[1].median_error);
    assert!(summary["cells"][1]["refused"].as_str().unwrap().starts_with("rows: unknown field"));

    assert!(
        refusal(with_table(json!({ "columns": [] }))).starts_with("lesson.table.columns: must be a list of 1 to 12")
    );
    let pinned =
        |set: Value| finished(Study::table(&scenario(with_table(json!({ "set": set, "columns": [{}] })))).unwrap());
    assert_eq!(
        pinned(json!({ "methods": [{ "kind": "sbbp", "label": "Mine" }] })).summary()["labels"],
        json!(["Mine"])
    );
    assert!(pinned(json!({ "trials": 0 })).summary()["notes"].to_string().contains("trials: must be"));
    let faulty = with_table(json!({ "columns": [{ "published": ["12"] }] }));
    assert!(refusal(faulty).starts_with("lesson.table.columns[0].published: must be a list with a number or null"));
}

#[test]
fn only_a_timed_table_has_times() {
    let column = json!({ "published_seconds": [0.25, null] });
    let summary = |timed: bool| {
        finished(Study::table(&scenario(with_table(json!({ "timed": timed, "columns": [column] })))).unwrap()).summary()
    };
    let mut timed = summary(true);
    let cell = timed["cells"][0].as_object_mut().unwrap();
    assert_eq!(cell.remove("published_seconds"), Some(json!([0.25, null])));
    for method in [0, 1] {
        assert!(cell["methods"][method].as_object_mut().unwrap().remove("seconds").unwrap().as_f64() > Some(0.0));
    }
    assert_eq!(timed, summary(false));
    let faulty = with_table(json!({ "columns": [{ "published_seconds": 3 }] }));
    assert!(refusal(faulty).starts_with("lesson.table.columns[0].published_seconds: must be a list"));
}

#[test]
fn the_examples_in_the_manual_run() {
    let pages = [include_str!("../docs/sweeps.md"), include_str!("../docs/lessons.md")];
    for page in pages {
        let example = page.split("```json\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
        let example = Scenario::from_json(example).unwrap();
        let study = finished(Study::sweep(&example).or_else(|| Study::table(&example)).unwrap());
        assert_eq!(study.summary()["notes"], json!([]));
        let tries = example.lesson.iter().flat_map(|lesson| lesson.get("tries").as_array().unwrap());
        tries.for_each(|prompt| drop(edited(&example, prompt["set"].clone())));
    }
}
