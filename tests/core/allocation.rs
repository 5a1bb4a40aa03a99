//! The hot loop allocates nothing.

use std::sync::Arc;

use bregman_lab::kernel::KernelKind;
use bregman_lab::lab::{NoFiles, Trial};
use bregman_lab::random::Random;
use bregman_lab::settings::Choices;
use bregman_lab::solvers::sbbp::sampling::Sampling;
use bregman_lab::solvers::sbbp::stepsize::StepRule;
use serde_json::json;

use crate::common::scenario;

#[test]
fn steps_allocate_nothing() {
    for kind in ["linear", "split"] {
        let rules = StepRule::ALL
            .iter()
            .map(|rule| ("step", rule.name()))
            .chain(Sampling::ALL.iter().map(|rule| ("sampling", rule.name())));
        for ((field, rule), kernel) in
            rules.flat_map(|rule| KernelKind::ALL.iter().map(move |kernel| (rule, kernel.name())))
        {
            let problem = json!({ "kind": kind, "rows": 80, "cols": 15, "signal": "simplex" });
            let method = json!({ "kind": "sbbp", "kernel": kernel, field: rule, "block": 4, "t": 0.01 });
            let scenario = scenario(json!({ "version": 1, "problem": problem, "methods": [method] }));
            let instance: Arc<_> = Trial::instance(&scenario, 0, &NoFiles).unwrap();
            let mut method = instance.start(&scenario.methods[0], Random::new(1)).unwrap();
            (0..3).for_each(|_| method.step());
            let counted = allocation_counter::measure(|| {
                for _ in 0..100 {
                    method.step();
                    method.verdict(1e-10, false);
                }
            });
            assert_eq!(counted.count_total, 0, "{kind}, {kernel}, {rule}");
        }
    }
}
