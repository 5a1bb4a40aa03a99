//! Released scenarios give the same bits for ever: every lesson, prompt, preset and default of format 1.
//!
//! A case is a scenario, the changes of a prompt, and a digest for each curve. When a result is
//! corrected on purpose, `RECORD_BITS=1 cargo test --test released` writes the new digests.

use bregman_lab::lab::Trace;
use rayon::prelude::*;
use serde_json::Value;

use crate::common;

const FIXTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/released-bits.jsonl");

/// FNV-1a over all that the trials of one curve record, except their times.
fn digest(traces: &[Trace]) -> String {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for trace in traces {
        let ending = [trace.status as u8 as f64, trace.steps as f64, trace.steps_per_pass];
        let series = trace.series.iter().flat_map(|series| series.steps.iter().chain(&series.values));
        for byte in ending.iter().chain(series).chain(&trace.x).flat_map(|value| value.to_le_bytes()) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }
    format!("{hash:016x}")
}

fn bits(case: &Value) -> Value {
    let mut scenario = common::scenario(case["scenario"].clone());
    if let Some(changes) = case.get("changes") {
        scenario = common::edited(&scenario, changes.clone());
    }
    let results = common::results(&scenario);
    (0..scenario.methods.len()).map(|method| digest(results.traces(method))).collect()
}

#[test]
fn released_scenarios_give_their_recorded_bits() {
    let fixture = std::fs::read_to_string(FIXTURE).unwrap();
    let mut cases: Vec<Value> = fixture.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(cases.len() > 100);
    let now: Vec<Value> = cases.par_iter().with_max_len(1).map(bits).collect();
    if std::env::var_os("RECORD_BITS").is_some() {
        cases.iter_mut().zip(&now).for_each(|(case, bits)| case["bits"] = bits.clone());
        std::fs::write(FIXTURE, cases.iter().map(|case| format!("{case}\n")).collect::<String>()).unwrap();
    }
    let changed: Vec<_> = cases.iter().zip(&now).filter(|(case, bits)| case["bits"] != **bits).collect();
    let names: Vec<_> =
        changed.iter().map(|(case, bits)| format!("{}: {} is now {bits}", case["name"], case["bits"])).collect();
    assert!(names.is_empty(), "{}", names.join("\n"));
}
