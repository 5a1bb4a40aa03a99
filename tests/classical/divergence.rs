use bregman_lab::kernel::KernelKind;
use bregman_lab::lab::Outcome;
use bregman_lab::random::Random;
use bregman_lab::settings::Choices;
use serde_json::{Value, json};

use crate::{apart, solve};

fn picture(mut problem: Value, kernel: &str) -> Outcome {
    problem["kind"] = json!("divergence");
    solve(&problem, json!({ "kind": "kernel", "kernel": kernel, "kernel_formula": "cosh x + |x|" }), 0, 1e-10)
}

#[test]
fn the_gap_has_its_textbook_value() {
    let (x, y) = (0.2_f64, 0.9_f64);
    let expected = [
        ("energy", 0.5 * (y - x) * (y - x)),
        ("entropy", y * (y / x).ln() - y + x),
        ("burg", y / x - (y / x).ln() - 1.0),
        ("simplex", y * (y / x).ln() + (1.0 - y) * ((1.0 - y) / (1.0 - x)).ln()),
        ("formula", y.cosh() - x.cosh() - x.sinh() * (y - x)),
    ];
    for (kernel, gap) in expected {
        let [forth, back] = [[x, y], [y, x]].map(|[from, to]| picture(json!({ "from_x": from, "to_x": to }), kernel));
        assert!((forth.metric("divergence").unwrap() - gap).abs() < 1e-12, "{kernel}");
        assert!((back.metric("reverse").unwrap() - gap).abs() < 1e-12, "{kernel}");
    }
}

#[test]
fn three_points_add_up_and_a_projection_obeys_pythagoras_under_every_kernel() {
    let (mut random, mut projections) = (Random::new(1), 0);
    for kernel in KernelKind::ALL.repeat(30) {
        let (subject, set) =
            [("three_points", "disc"), ("projection", "disc"), ("projection", "halfplane"), ("projection", "line")]
                [random.index(4)];
        let mut problem = json!({ "picture": subject, "set": set, "angle": random.uniform(-180.0, 180.0) });
        for name in ["from", "to", "via", "set"] {
            ["x", "y"]
                .into_iter()
                .for_each(|axis| problem[format!("{name}_{axis}")] = json!(random.uniform(-0.4, 1.1)));
        }
        let outcome = picture(problem.clone(), kernel.name());
        let Some(cross) = outcome.metric("cross") else {
            assert!(outcome.notes[0].contains("misses the kernel's domain"));
            continue;
        };
        let [whole, first, second] = ["divergence", "first", "second"].map(|name| outcome.metric(name).unwrap());
        let slack = 1e-6 * (1.0 + whole.abs().max(cross.abs()));
        assert!((whole - first - second - cross).abs() <= slack, "{kernel:?} on {problem}");
        if subject == "projection" {
            assert!(cross >= -slack && (set != "line" || cross <= slack), "{kernel:?} has {cross} on {problem}");
            projections += 1;
        }
    }
    assert!(projections > 150);
}

#[test]
fn a_mirror_step_under_kl_multiplies() {
    let y = picture(
        json!({ "picture": "mirror_step", "t": 2, "from_x": 0.2, "from_y": 0.3, "pull_x": 0.5, "pull_y": -1 }),
        "entropy",
    )
    .x;
    assert!(apart(&y, &[0.2 * 1.0_f64.exp(), 0.3 * (-2.0_f64).exp()]) < 1e-14);
}
