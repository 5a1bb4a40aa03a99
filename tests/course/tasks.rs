use bregman_lab::formats::{FileStore, link};
use bregman_lab::lab::Scenario;
use bregman_lab::lab::lesson::{Mark, Task, evaluate};
use serde_json::{Value, json};

use crate::common::{command, edited, refusal, results, scenario};

/// Kaczmarz on two lines at 60°, from a point of the second at distance 1 from their crossing. Each step halves that.
fn with(task: Value) -> Value {
    let sets = json!([{ "shape": "line", "angle": 60 }, { "shape": "line", "angle": 0 }]);
    let method = json!({ "kind": "sbbp", "kernel": "energy", "step": "exact", "block": 1, "sampling": "cyclic" });
    let problem = json!({ "kind": "plane", "sets": sets, "start_x": 1, "start_y": 0 });
    json!({ "version": 1, "problem": problem, "methods": [method], "lesson": { "tasks": [task] } })
}

fn posed(task: Value, seed: u64) -> Task {
    Task::pose(&scenario(with(task)), 0, seed).unwrap()
}

fn judged(task: &Task, answer: &[f64], now: &Scenario) -> Mark {
    task.judge(
        answer,
        &results(now),
        &results(&scenario(with(json!({ "kind": "compute", "text": "?", "answer": "1" })))),
    )
    .unwrap()
}

fn goal() -> Value {
    json!({ "kind": "goal", "text": "?", "change": ["methods.0.relaxation"], "goal": "steps < old_steps - 2", "solution": { "methods.0.relaxation": 1.1 } })
}

#[test]
fn formulas_read_the_run() {
    let run = results(&scenario(with(goal())));
    let stopped = results(&edited(run.scenario(), json!({ "max_iterations": 2 })));
    let cases = [
        ("old_steps", 20.0),
        ("old_passes_1", 10.0),
        ("steps > 1e300 and taken == 2", 1.0),
        ("2 steps < 70 or start_x + block_1 < 2", 0.0),
        ("4 x1_1 + zeros", 2.0),
        ("old_success - success + negatives", 1.0),
        ("error / at1_error", 0.5),
        ("most_error - least_error", 0.75),
    ];
    for (text, value) in cases {
        assert!((evaluate(text, &stopped, &run, &[]).unwrap().0 - value).abs() < 1e-12, "{text}");
    }
    for (text, words) in
        [("1 + stpes", "column 5: stpes is not measured"), ("steps_2", "no curve 2"), ("x0", "not measured")]
    {
        assert!(evaluate(text, &run, &run, &[]).unwrap_err().to_string().contains(words), "{text}");
    }
}

#[test]
fn the_solver_picks_the_right_option() {
    let options =
        json!([{ "text": "Fewer", "if": "steps < old_steps" }, { "text": "More", "if": "steps >= old_steps" }]);
    for (relaxation, right) in [(1.1, 0.0), (0.5, 1.0)] {
        let task = posed(
            json!({ "kind": "predict", "text": "?", "set": { "methods.0.relaxation": relaxation }, "options": options }),
            1,
        );
        assert!(
            judged(&task, &[right], task.start()).is_right && !judged(&task, &[1.0 - right], task.start()).is_right
        );
    }
}

#[test]
fn a_sketch_is_held_against_the_curve() {
    let range = [2_f64.powi(-10), 1.0];
    let task = posed(json!({ "kind": "sketch", "text": "?", "plot": "distance", "steps": 10, "range": range }), 1);
    let is_right = |heights: &[f64]| judged(&task, heights, task.start()).is_right;
    assert!(is_right(&[0.9, 0.9, 0.5, 0.5, 0.1, 0.1]));
    assert!(!is_right(&[1.0, 0.3, 0.2, 0.1, 0.0, 0.0]) && !is_right(&[0.5; 6]) && !is_right(&[1.0]));
}

#[test]
fn a_goal_is_reached_only_by_the_settings_that_it_allows() {
    let task = posed(goal(), 1);
    let after = |changes: Value| judged(&task, &[], &task.start().control(&changes).unwrap().scenario);
    assert!(!after(json!({})).is_right);
    assert!(after(json!({ "methods.0.relaxation": 1.1, "view.x_log": true, "methods.0.label": "Mine" })).is_right);
    let cheated = after(json!({ "tolerance": 0.1 }));
    assert_eq!((cheated.is_right, cheated.strayed), (false, vec!["tolerance".to_owned()]));

    // KL makes the signal positive, and mSPS moves c: neither is the student's doing.
    let task =
        json!({ "kind": "goal", "text": "?", "change": ["methods.*.kernel", "methods.0.step"], "goal": "taken == 3" });
    let race = scenario(
        json!({ "version": 1, "max_iterations": 3, "methods": [{ "kind": "sbbp" }], "lesson": { "tasks": [task] } }),
    );
    let now = race.control(&json!({ "methods.0.kernel": "entropy", "methods.0.step": "msps" })).unwrap().scenario;
    assert!(["problem.signal", "methods.0.c"].iter().all(|path| race.changes_to(&now).contains_key(*path)));
    assert!(judged(&Task::pose(&race, 0, 1).unwrap(), &[], &now).is_right);
}

#[test]
fn each_student_computes_with_numbers_of_their_own() {
    let written = json!({ "kind": "compute", "text": "From (@a, 0), me@home", "draw": { "a": [0.1, 5, 0.1] },
        "set": { "problem.start_x": "@a", "max_iterations": 2 }, "answer": "x1" });
    let mut starts = Vec::new();
    for seed in 1..=20 {
        let task = posed(written.clone(), seed);
        let start = task.start().problem.real("start_x");
        assert_eq!(task.fields()["text"], format!("From ({}, 0), me@home", (10.0 * start).round() / 10.0));
        assert!(
            judged(&task, &[0.252 * start], task.start()).is_right
                && !judged(&task, &[0.254 * start], task.start()).is_right
        );
        assert_eq!(posed(written.clone(), seed).fields(), task.fields());
        starts.push(start.to_bits());
    }
    starts.sort_unstable();
    starts.dedup();
    assert!(starts.len() > 10);
}

#[test]
fn an_unsound_task_is_found_out() {
    let changed = |changes: Value| {
        let mut task = goal();
        task.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        task
    };
    let cases = [
        (changed(json!({ "goal": "steps < 100" })), "reached at the start"),
        (changed(json!({ "goal": "steps < 2" })), "does not reach"),
        (changed(json!({ "solution": { "tolerance": 0.1 } })), "does not list"),
        (json!({ "kind": "compute", "text": "?", "answer": "x1" }), "already on show"),
        (json!({ "kind": "compute", "text": "?", "set": { "max_iterations": 1 }, "answer": "steps" }), "not a number"),
    ];
    assert!(posed(goal(), 1).try_out(&FileStore::default()).is_ok());
    for (task, words) in cases {
        assert!(posed(task, 1).try_out(&FileStore::default()).unwrap_err().message.contains(words), "{words}");
    }
}

#[test]
fn a_mistake_in_a_task_is_refused_by_its_field() {
    let cases = [
        (json!({ "kind": "quiz" }), "lesson.tasks[0].kind"),
        (json!({ "kind": "compute", "answer": "x1" }), "lesson.tasks[0].text: is missing"),
        (json!({ "kind": "compute", "text": "?", "answer": "x1 +" }), "lesson.tasks[0].answer: column"),
        (json!({ "kind": "compute", "text": "?", "answer": "x1", "draw": { "a": [2, 1, 1] } }), "lesson.tasks[0].draw"),
        (json!({ "kind": "sketch", "text": "?", "goal": "steps < 3" }), "unknown field"),
        (
            json!({ "kind": "predict", "text": "?", "options": [{ "text": "Yes" }, { "text": "No" }] }),
            "lesson.tasks[0].options",
        ),
    ];
    for (task, words) in cases {
        assert!(refusal(with(task.clone())).contains(words), "{}", refusal(with(task)));
    }
}

#[test]
fn tasks_travel_in_links_and_recorded_changes_lead_back_to_their_scenario() {
    let start = scenario(with(goal()));
    assert_eq!(link::decode(&link::encode(&start).unwrap()).unwrap().to_value(), start.to_value());
    let others = [
        json!({ "methods.0.step": "decmsps", "seed": 4, "view.plots": ["residual"] }),
        json!({ "methods": [{ "kind": "dykstra" }, { "kind": "cg" }] }),
        json!({ "problem": { "kind": "transport", "epsilon": 0.1 } }),
    ];
    for other in others.map(|changes| edited(&start, changes)) {
        assert_eq!(edited(&start, start.changes_to(&other).into()).to_value(), other.to_value());
    }
}

#[test]
fn the_command_checks_a_course_and_a_claim() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("course.json");
    let mut reached = goal();
    reached["goal"] = json!("steps < 100");
    std::fs::write(&path, json!({ "version": 1, "course": { "lessons": [with(goal()), with(reached)] } }).to_string())
        .unwrap();
    let cases = [
        (vec![path.to_str().unwrap()], 1, "lesson 2, task 1 is unsound"),
        (
            vec!["kaczmarz-in-the-plane", "--prompt", "2", "--claim", "steps < old_steps", "--seeds", "3"],
            0,
            "3 of 3 seeds",
        ),
        (vec!["kaczmarz-in-the-plane", "--claim", "steps < 5"], 1, "0 of 1 seeds"),
    ];
    for (arguments, code, words) in cases {
        let output = command(&["check"]).args(&arguments).output().unwrap();
        assert!(
            output.status.code() == Some(code) && String::from_utf8_lossy(&output.stdout).contains(words),
            "{output:?}"
        );
    }
}
