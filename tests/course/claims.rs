//! What the lessons say of their runs is true. `claims/NAME.json` lists the claims, and `docs/lessons.md` their fields.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use bregman_lab::chapters::race::theory::bound;
use bregman_lab::lab::lesson::{Task, evaluate};
use bregman_lab::lab::sweep::Study;
use bregman_lab::lab::{Results, Scenario};
use rayon::prelude::*;
use regex_lite::Regex;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::common::{edited, lesson, results, scenario};
use crate::texts::{names, passages, read, words};

const SEEDS: u64 = 20;
const ENOUGH: usize = 18;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Claim {
    says: String,
    holds: Option<String>,
    prompt: Option<usize>,
    task: Option<usize>,
    option: Option<usize>,
    runs: BTreeMap<String, Value>,
    trials: Option<usize>,
    instance: bool,
}

impl Claim {
    /// All that must hold. Of a prediction's options, the right one is the first that holds.
    fn formula(&self, lesson: &Scenario) -> String {
        let options = self.option.into_iter().flat_map(|right| {
            let options = words(lesson)["tasks"][self.task.unwrap() - 1]["options"].clone();
            (1..=right).map(move |own| (options[own - 1]["if"].as_str().unwrap().to_owned(), u8::from(own == right)))
        });
        let tests = options.chain(self.holds.clone().map(|holds| (holds, 1)));
        Vec::from_iter(tests.map(|(test, wanted)| format!("if({test}, 1, 0) == {wanted}"))).join(" and ")
    }

    /// The experiment that names with this prefix are about.
    fn experiment(&self, lesson: &Scenario, prefix: &str) -> Scenario {
        let task = self.task.map(|number| Task::pose(lesson, number - 1, 1).unwrap());
        let own = match (&task, self.prompt) {
            (Some(task), _) => task.start().clone(),
            (_, Some(number)) => edited(lesson, words(lesson)["tries"][number - 1]["set"].clone()),
            _ => lesson.clone(),
        };
        let meant = match (prefix, self.runs.get(prefix)) {
            (_, Some(Value::String(label))) => cell(&own, label),
            (_, Some(changes)) => edited(&own, changes.clone()),
            ("old", _) => lesson.clone(),
            ("solved", _) => task.unwrap().solved().unwrap(),
            _ => own,
        };
        let trials = self.trials.unwrap_or(usize::MAX).min(meant.trials());
        edited(&Scenario { lesson: None, ..meant }, json!({ "view.sweep": null, "trials": trials }))
    }
}

/// The cell of the sweep, or the column of the table, that has this label.
fn cell(scenario: &Scenario, label: &str) -> Scenario {
    let mut studies = Study::sweep(scenario).into_iter().chain(Study::table(scenario));
    let found = studies.find_map(|study| Some(study.scenario(study.cells.iter().position(|own| own.label == label)?)));
    found.unwrap_or_else(|| panic!("no cell is labelled {label}")).unwrap()
}

/// A name in a claim's formula: `[RUN_]WHAT[_CURVE]`.
struct Name {
    whole: String,
    /// The place of its experiment among [`Experiments::all`].
    experiment: usize,
    what: String,
    curve: usize,
}

/// The experiments that one lesson's claims are about. Each is run once for a seed, with only the curves that are
/// named, since no curve's run depends on another's.
#[derive(Default)]
struct Experiments {
    /// With the curves that are named, and whether it is run on its own seed alone.
    all: Vec<(Scenario, BTreeSet<usize>, bool)>,
    done: HashMap<(usize, u64), Results>,
}

impl Experiments {
    /// The names in the `formula` of a `claim`. Their experiments are added.
    fn names(&mut self, lesson: &Scenario, claim: &Claim, formula: &str) -> Vec<Name> {
        let prefixes = Vec::from_iter(claim.runs.keys().map(String::as_str).chain(["old", "solved"])).join("|");
        let pattern = Regex::new(&format!(r"\b(?:({prefixes})_)?([a-z]\w*?)(?:_(\d+))?\b")).unwrap();
        let (mut places, mut names) = (HashMap::new(), BTreeMap::new());
        for found in pattern.captures_iter(formula) {
            let is_function = formula[found.get(0).unwrap().end()..].starts_with('(');
            if is_function || ["and", "or", "pi"].contains(&&found[0]) {
                continue;
            }
            let prefix = found.get(1).map_or("", |prefix| prefix.as_str());
            let curve = found.get(3).map_or(0, |number| number.as_str().parse::<usize>().unwrap() - 1);
            let experiment =
                *places.entry(prefix).or_insert_with(|| self.place(claim.experiment(lesson, prefix), claim));
            self.all[experiment].1.insert(curve);
            names
                .insert(found[0].to_owned(), Name { whole: found[0].into(), experiment, what: found[2].into(), curve });
        }
        assert!(!names.is_empty(), "“{}” measures nothing", claim.says);
        names.into_values().collect()
    }

    fn place(&mut self, wanted: Scenario, claim: &Claim) -> usize {
        let is_same = |(own, _, is_single): &(Scenario, _, bool)| {
            *is_single == claim.instance && own.to_value() == wanted.to_value()
        };
        self.all.iter().position(is_same).unwrap_or_else(|| {
            self.all.push((wanted, BTreeSet::new(), claim.instance));
            self.all.len() - 1
        })
    }

    fn value(&mut self, name: &Name, seed: u64) -> f64 {
        let (whole, curves, is_single) = &self.all[name.experiment];
        let run = self.done.entry((name.experiment, seed)).or_insert_with(|| {
            let methods = curves.iter().map(|&curve| whole.methods[curve].clone()).collect();
            let named = Scenario { methods, ..whole.clone() };
            results(&if *is_single { named } else { edited(&named, json!({ "seed": seed })) })
        });
        let curve = curves.range(..name.curve).count();
        match name.what.strip_prefix("bound_at").and_then(|rest| rest.split_once('_')) {
            Some((step, metric)) => bound_at(run, curve, metric, step.parse().unwrap()),
            None => evaluate(&format!("{}_{}", name.what, curve + 1), run, run, &[]).unwrap().0,
        }
    }

    /// Whether the `formula` holds on this seed, and what it has read.
    fn test(&mut self, formula: &str, names: &[Name], seed: u64) -> (bool, Vec<(String, f64)>) {
        let values = Vec::from_iter(names.iter().map(|name| (name.whole.clone(), self.value(name, seed))));
        let unread = &self.done[&(names[0].experiment, seed)];
        let (value, _) =
            evaluate(formula, unread, unread, &values).unwrap_or_else(|error| panic!("{formula}: {error}"));
        (value == 1.0, values)
    }
}

/// The height of the theory's dashed line, which is straight between its points on a logarithmic axis.
fn bound_at(run: &Results, curve: usize, metric: &str, step: f64) -> f64 {
    let line = bound(run, curve, metric).expect("the curve has a bound");
    let after = line.partition_point(|&(own, _)| own <= step);
    let [(from, high), (to, low)] = [line[after - 1], line[after]];
    high * (low / high).powf((step - from) / (to - from))
}

/// Whether another seed gives another run.
fn is_random(scenario: &Scenario) -> bool {
    let first_steps = |seed: u64| {
        let results = results(&edited(scenario, json!({ "seed": seed, "trials": 1, "max_iterations": 4 })));
        Vec::from_iter(results.summary().methods.into_iter().map(|outcome| (outcome.x, outcome.metrics)))
    };
    let first = first_steps(1);
    (2..6).any(|seed| first_steps(seed) != first)
}

/// What is wrong with a lesson's claims.
fn faults(lesson: &Scenario, claims: Value) -> Vec<String> {
    let claims: Vec<Claim> = serde_json::from_value(claims).unwrap();
    let (words, instance) = (words(lesson), Regex::new(r"(?i)this \[?(instance|run)\b").unwrap());
    let (passages, mut experiments) = (passages(&words), Experiments::default());
    let mut faults = Vec::from_iter(claims.is_empty().then(|| "it has no claim".to_owned()));
    for (number, task) in (1..).zip(words["tasks"].as_array().unwrap()) {
        let explains =
            |claim: &Claim| claim.task == Some(number) && task["why"].as_str().unwrap().contains(&claim.says);
        if task["kind"] == "predict" && !claims.iter().any(|claim| claim.option.is_some() && explains(claim)) {
            faults.push(format!("no claim says which option the why of task {number} explains"));
        }
    }
    let formulas = Vec::from_iter(claims.iter().map(|claim| claim.formula(lesson)));
    let names = claims.iter().zip(&formulas).map(|(claim, formula)| experiments.names(lesson, claim, formula));
    for ((names, claim), formula) in Vec::from_iter(names).iter().zip(&claims).zip(&formulas) {
        let own = Vec::from_iter(passages.iter().filter(|passage| passage.contains(&claim.says)));
        let (seeds, enough) = if claim.instance { (1, 1) } else { (SEEDS, ENOUGH) };
        let (mut held, mut missed) = (0, Vec::new());
        for seed in 1..=seeds {
            match experiments.test(formula, names, seed) {
                (true, _) => held += 1,
                (false, values) => missed.push(values),
            }
            if held == enough {
                break;
            }
        }
        let varies = || names.iter().any(|name| is_random(&experiments.all[name.experiment].0));
        let fault = if own.is_empty() {
            "is not in the text".to_owned()
        } else if held < enough {
            format!("holds on {held} of {seeds} seeds, and not with {:?}", &missed[..missed.len().min(3)])
        } else if claim.instance && !own.iter().all(|passage| instance.is_match(passage)) && varies() {
            "is about one instance, and its own paragraph does not say so".to_owned()
        } else {
            continue;
        };
        faults.push(format!("“{}” {fault}", claim.says));
    }
    faults
}

#[test]
fn a_claim_holds_on_eighteen_seeds_of_twenty_or_says_that_it_is_about_this_instance() {
    let check = |name: &&str| {
        let found = faults(&lesson(name), read(&format!("tests/course/claims/{name}.json")));
        Vec::from_iter(found.iter().map(|fault| format!("{name}: {fault}")))
    };
    let faults: Vec<String> = names().par_iter().with_max_len(1).flat_map(check).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_claim_that_is_false_lucky_or_unmarked_is_found() {
    let kaczmarz = |relaxation: f64| json!({ "kind": "sbbp", "kernel": "energy", "step": "exact", "block": 1, "relaxation": relaxation });
    let options = json!([{ "text": "Fewer", "if": "steps_2 < old_steps_2" }, { "text": "Some", "if": "steps_2 > 0" }]);
    let lesson = scenario(json!({
        "version": 1,
        "problem": { "kind": "linear", "rows": 40, "cols": 4, "relation": "=" },
        "methods": [kaczmarz(1.0), kaczmarz(0.2)],
        "view": { "bound": true, "sweep": { "x": { "setting": "problem.cols", "values": [2, 20] } } },
        "lesson": {
            "text": ["One thing.", "In this run, another."],
            "table": { "columns": [{ "label": "Wide", "set": { "problem.cols": 20 } }] },
            "tasks": [{ "kind": "predict", "text": "?", "set": { "methods.1.relaxation": 1 }, "options": options, "why": "Further." }]
        }
    }));
    let found = |claim: Value| faults(&lesson, json!([{ "says": "Further", "task": 1, "option": 1 }, claim])).concat();
    let lucky = format!("steps_2 == {}", results(&lesson).end(1));
    let cells = json!({ "few": "n = 2", "many": "n = 20", "wide": "Wide" });
    for sound in [
        json!({ "says": "another", "holds": lucky, "instance": true }),
        json!({ "says": "One", "holds": "few_steps < many_steps and many_steps == wide_steps", "runs": cells }),
        json!({ "says": "One", "holds": "abs(bound_at30_error^2 / bound_at60_error - 1) < 1e-9 and bound_at30_error < 1" }),
    ] {
        assert_eq!(found(sound), "");
    }
    for (unsound, fault) in [
        (json!({ "says": "another", "holds": lucky }), "of 20 seeds"),
        (json!({ "says": "One", "holds": lucky, "instance": true }), "its own paragraph"),
        (json!({ "says": "Three", "holds": "steps > 0" }), "not in the text"),
        (json!({ "says": "Further", "task": 1, "option": 2 }), "holds on 0 of 20"),
    ] {
        assert!(found(unsound).contains(fault), "{fault}");
    }
    assert!(faults(&lesson, json!([{ "says": "One", "holds": "steps > 0" }])).concat().contains("task 1"));
}
