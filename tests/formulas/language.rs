//! Reading formulas: spellings, mistakes, limits, and text that is no formula at all.

use bregman_lab::formula::{Role, inspect};
use bregman_lab::lab::{self, NoFiles, Scenario};
use bregman_lab::random::Random;
use rayon::prelude::*;
use serde_json::json;

use crate::common::refusal;
use crate::{race, value_of};

/// A function of x, with up to `depth` operations inside one another.
pub fn random_expression(random: &mut Random, depth: usize) -> String {
    const FORMS: [&str; 22] = [
        "(# + #)",
        "(# - #)",
        "# * #",
        "# / (1 + (#)^2)",
        "(#)^3",
        "(1 + |#|)^(#)",
        "-(#)",
        "sqrt(1 + (#)^2)",
        "exp(#)",
        "log(2 + |#|)",
        "sin(#)",
        "cos(#)",
        "atan(#)",
        "sinh(#)",
        "cosh(#)",
        "tanh(#)",
        "asinh(#)",
        "abs(#)",
        "min(#, #)",
        "max(#, #)",
        "if(x < 0.8, #, #)",
        "(x^1.7 + #)",
    ];
    if depth == 0 {
        return if random.index(3) == 0 { format!("{:.2}", random.uniform(0.1, 1.5)) } else { "x".into() };
    }
    let mut parts = FORMS[random.index(FORMS.len())].split('#');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, rest| {
        let inner = random.index(depth);
        format!("{text}({}){rest}", random_expression(random, inner))
    })
}

#[test]
fn it_accepts_what_people_type() {
    let cases = [
        ("2k", 6.0),
        ("2k^2", 18.0),
        ("2**k", 8.0),
        ("2^k^2 / 2^8", 2.0),
        ("−k²", -9.0),
        ("2^-1", 0.5),
        ("|1 − k|", 2.0),
        ("|k - |k - 5||", 1.0),
        ("(k + 1)(k - 1)", 8.0),
        ("ln e^2", 2.0),
        ("√(k + 1)", 2.0),
        ("6 / 2k", 9.0),
        ("λ / 2γ_b", 0.025),
        ("1e−3 · 1E3", 1.0),
        ("λk + lambda", 2.0),
        ("γ_b + gamma_b + \\gamma_{b}", 30.0),
        ("min(4, k, 7) × max(1, 2)", 6.0),
        ("if(1 < k ≤ 3 and k > 0, 5, 7)", 5.0),
        ("mod(k + 4, 5)  # a comment", 2.0),
        ("½ k", 1.5),
    ];
    for (text, value) in cases {
        assert!((value_of(text, json!({ "λ": 0.5, "gamma_b": 10 })) - value).abs() < 1e-14, "{text}");
    }
}

#[test]
fn a_mistake_is_marked_at_its_place_with_a_way_to_mend_it() {
    let cases = [
        (Role::Stepsize, "1 / sqr(k)", "sqr", Some("sqrt")),
        (Role::Stepsize, "γ / (k + 1", "(k + 1", Some("(k + 1)")),
        (Role::Stepsize, "0,5 f", ",", Some(".")),
        (Role::Stepsize, "f / N)", ")", Some("")),
        (Role::Stepsize, "f * / N", "/", None),
        (Role::Stepsize, "p = min(p, f)", "p", None),
        (Role::Stepsize, "N = 2\nN", "N", None),
        (Role::Stepsize, "min(f/N; 1)", ";", Some(",")),
        (Role::Stepsize, "1 / log10(k + 2)", "log10", None),
        (Role::Set, "x >= 0, y >= 0", ",", Some(" and")),
        (Role::Kernel, "x log(x) $", "$", None),
        (Role::Method, "x = P(x, 1)", "P(x, 1)", None),
        (Role::Method, "x = norm(x)", "norm(x)", None),
    ];
    for (role, text, marked, replacement) in cases {
        let mistake = inspect(role, text, &[]).mistake.expect(text);
        let units = Vec::from_iter(text.encode_utf16());
        assert_eq!(
            String::from_utf16(&units[mistake.place[0]..mistake.place[1]]).unwrap(),
            marked,
            "{text}: {}",
            mistake.message
        );
        assert_eq!(mistake.replacement.as_deref(), replacement, "{text}");
    }
    let found = inspect(Role::Stepsize, "c f / L_mx + β", &[("c".into(), 2.0)]);
    assert_eq!(
        Vec::from_iter(found.constants.iter().map(|own| (&*own.symbol, own.value))),
        [("c", Some(2.0)), ("L_mx", None), ("β", None)]
    );
    assert_eq!(found.doubt.unwrap().replacement.unwrap(), "L_max");
}

#[test]
fn formulas_past_the_limits_are_refused() {
    let cases = [
        ("1+".repeat(100_000) + "1", "up to 2000 characters"),
        ("(".repeat(900) + "k" + &")".repeat(900), "32 levels"),
        ("-".repeat(1900) + "k", "32 levels"),
        ("k^".repeat(900) + "k", "32 levels"),
        ("k+".repeat(900) + "k", "200 operations"),
        ("u = k\n".repeat(50), "40 lines"),
        ("f / (c N)".into(), "column 6: c has no value"),
    ];
    for (formula, words) in cases {
        let message = refusal(race(json!([{ "kind": "sbbp", "step": "formula", "step_formula": formula }]), 1));
        assert!(message.starts_with("methods[0].step_formula") && message.contains(words), "{message}");
    }
}

/// `FUZZ_CASES=1000000 cargo test --test formulas fuzzed` goes on for longer.
#[test]
fn fuzzed_text_is_refused_or_runs_and_never_panics() {
    let pieces = Vec::from_iter(
        "x y k f N t m n L mu exact c λ γ_b start = <= < and or + - * / ^ ** ² ⁻¹ ( ) ( ) [ ] | ‖ ⟨ ⟩ , ; \n 0 1 2 .5 1e308 1e-320 inf e \
         log sqrt exp min max if mod floor sign P R grad F row rhs mirror dual dot norm sum random sample \\ _ { } # 😀 \u{0301} ₁"
            .split(' '),
    );
    let seeds = [
        (Role::Stepsize, "start p = 1 ; p = min ( p , f / N ) ; t = p / c"),
        (Role::Kernel, "x log ( x ) + | x - 1 | + x ^ 2"),
        (Role::Set, "x ^ 2 + y ^ 2 <= 1 and y < x"),
        (
            Role::Method,
            "start z = dual ( x ) ; z = z - grad ( sample ( 2 ) , x ) ; x = P ( random ( m ) , mirror ( z ) )",
        ),
    ];
    let count = std::env::var("FUZZ_CASES").map_or(6000, |count| count.parse().unwrap());
    let has_run = |seed: &u64| {
        let mut random = Random::new(*seed);
        let (role, start) = seeds[*seed as usize % 4];
        let mut words = Vec::from_iter(start.split(' '));
        let most = if random.index(4) == 0 { 30 } else { 2 };
        for _ in 0..1 + random.index(most) {
            let (at, piece) = (random.index(words.len()), pieces[random.index(pieces.len())]);
            words.splice(at..at + random.index(2), [piece]);
        }
        let text = words.join(["", " ", " "][random.index(3)]);
        let read = inspect(role, &text, &[]);
        let constants = serde_json::Map::from_iter(read.constants.into_iter().map(|own| (own.name, json!(0.5))));
        let (mut set, mut method) = (json!({ "shape": "disc" }), json!({ "kind": "sbbp", "step": "exact" }));
        match role {
            Role::Stepsize => {
                method = json!({ "kind": "sbbp", "step": "formula", "step_formula": text, "constants": constants })
            }
            Role::Kernel => {
                method = json!({ "kind": "sbbp", "step": "exact", "kernel": "formula", "kernel_formula": text, "constants": constants })
            }
            Role::Set => set = json!({ "shape": "formula", "formula": text, "constants": constants }),
            _ => method = json!({ "kind": "formula", "formula": text, "constants": constants }),
        }
        let problem = json!({ "kind": "plane", "sets": [set, { "shape": "line", "y": 0.5 }] });
        let scenario =
            Scenario::from_value(json!({ "version": 1, "max_iterations": 5, "problem": problem, "methods": [method] }));
        assert!(read.mistake.is_none() || scenario.is_err(), "{text}");
        scenario.is_ok_and(|scenario| lab::run(&scenario, &NoFiles).unwrap().report().methods.len() == 1)
    };
    let ran = (0..count).into_par_iter().filter(has_run).count() as u64;
    assert!(20 * ran > count, "only {ran} ran");
}
