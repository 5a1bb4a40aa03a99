//! Links, and the promise that what was saved with a release opens the same in every later one.

use base64::Engine;
use bregman_lab::formats::link;
use bregman_lab::lab::{Scenario, lesson};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::common::{self, cases, edited, outcomes, scenario};

fn sample() -> String {
    link::encode(&scenario(json!({ "version": 1 }))).unwrap()
}

#[test]
fn every_lesson_survives_a_link_and_a_file() {
    for (name, _) in lesson::BUILT_IN {
        let lesson = common::lesson(name);
        let url = format!("https://example.org/lab/#{}", link::encode(&lesson).unwrap());
        assert_eq!(link::decode(&url).unwrap().to_value(), lesson.to_value());
        assert_eq!(Scenario::from_json(&lesson.to_value().to_string()).unwrap().to_value(), lesson.to_value());
    }
}

#[test]
fn a_link_cut_anywhere_is_refused() {
    let link = sample();
    for length in 3..link.len() {
        assert!(link::decode(&link[..length]).unwrap_err().to_string().contains("cut off"), "{length}");
    }
    assert!(link::decode(&format!("{link}).")).is_ok());
}

#[test]
fn newer_foreign_and_oversized_links_say_so() {
    let message = |link: &str| link::decode(link).unwrap_err().to_string();
    assert!(message(&sample().replacen("v1", "v2", 1)).contains("newer Bregman Lab"));
    assert!(message("#section-3").contains("not a Bregman Lab link"));
    let bomb = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 8 << 20], 6);
    assert!(
        message(&format!("v1.{}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(bomb)))
            .contains("limit of 1 MiB")
    );

    let rows: Vec<_> = (0..100).map(|seed| bregman_lab::random::Random::new(seed).normals(100)).collect();
    let big = scenario(json!({ "version": 1, "problem": { "kind": "data", "a": rows } }));
    assert!(link::encode(&big).unwrap_err().to_string().contains("too big for a link"));
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn a_changed_character_is_noticed_or_harmless(place in 0.0..1.0, letter: char) {
        let link = sample();
        let at = (place * link.len() as f64) as usize;
        if let Ok(opened) = link::decode(&format!("{}{letter}{}", &link[..at], &link[at + 1..])) {
            prop_assert_eq!(link::encode(&opened).unwrap(), link);
        }
    }
}

/// Whether `now` has everything in `saved`. A later release may add fields.
fn holds(now: &Value, saved: &Value) -> bool {
    match (now, saved) {
        (_, Value::Object(saved)) => saved.iter().all(|(name, value)| holds(&now[name], value)),
        (Value::Array(now), Value::Array(saved)) => {
            now.len() == saved.len() && now.iter().zip(saved).all(|(now, saved)| holds(now, saved))
        }
        _ => now == saved || now.as_f64().is_some_and(|now| Some(now) == saved.as_f64()),
    }
}

/// Entries are only ever added to this fixture (`scripts/save_links.py`), and never changed.
#[test]
fn saved_links_and_scenarios_keep_their_meaning_and_results() {
    let saved: Vec<Value> = serde_json::from_str(include_str!("../fixtures/saved-links.json")).unwrap();
    assert!(!saved.is_empty());
    for entry in saved {
        let (name, link) = (&entry["name"], entry["link"].as_str().unwrap());
        let meaning: Value = serde_json::from_str(&link::unpack(link).unwrap()).unwrap();
        let from_file = scenario(entry["scenario"].clone());
        assert!(holds(&link::decode(link).unwrap().to_value(), &meaning), "{name}: the link");
        assert!(holds(&from_file.to_value(), &meaning), "{name}: a default has changed");

        let found = outcomes(&edited(&from_file, entry["shortened"].clone()));
        let (expected, slack) = (entry["results"].as_array().unwrap(), entry["tolerance"].as_f64().unwrap());
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.iter().zip(expected) {
            assert_eq!(
                (json!(found.status), json!(found.total_iterations)),
                (expected["status"].clone(), expected["total_iterations"].clone()),
                "{name}"
            );
            for (metric, value) in expected["metrics"].as_object().unwrap() {
                let (found, value) = (found.metric(metric).unwrap(), value.as_f64().unwrap());
                assert!(
                    (found - value).abs() <= slack * value.abs() + 1e-13,
                    "{name}, {metric}: {found} is not {value}"
                );
            }
        }
    }
}
