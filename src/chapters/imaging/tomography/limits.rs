//! Keeping a scan's matrix, and the cuts that its methods remember, within memory.

use serde_json::json;

use super::is_simplex;
use crate::chapters::imaging::Scan;
use crate::lab::Scenario;
use crate::lab::algorithms::settings_of;
use crate::settings::Settings;
use crate::solvers::sbbp::SbbpSettings;
use crate::{Error, Result};

/// The most matrix entries: 192 MB, and enough for 256 × 256 pixels at 180 angles.
const MAX_ENTRIES: u64 = 16_000_000;

/// The most numbers in one method's earlier cuts, each of which is a whole picture.
const MAX_REMEMBERED: usize = 1 << 20;

/// Whether `scan` fits, counting the second matrix that a Simplex curve needs.
fn fits(scan: Scan, scenario: &Scenario) -> bool {
    scan.entries() * (1 + u64::from(scenario.methods.iter().any(is_simplex))) <= MAX_ENTRIES
}

fn most_angles(scan: Scan, scenario: &Scenario) -> usize {
    (1..=scan.angles).rfind(|&angles| fits(Scan { angles, ..scan }, scenario)).unwrap_or(1)
}

fn most_cuts(side: usize) -> usize {
    MAX_REMEMBERED / (side * side)
}

fn remembers_more(method: &Settings, cuts: usize) -> bool {
    settings_of(method).is_some_and(|sbbp: SbbpSettings| sbbp.earlier_cuts() > cuts)
}

pub(super) fn check(scan: Scan, scenario: &Scenario) -> Result<()> {
    let (Scan { side, angles, .. }, most, cuts) = (scan, most_angles(scan, scenario), most_cuts(scan.side));
    if angles > most {
        let limit = format!("the limit is {MAX_ENTRIES} matrix entries, or half that with the Simplex kernel");
        return Err(Error::at("problem.angles", format!("must be at most {most} at {side} × {side}; {limit}")));
    }
    match scenario.methods.iter().position(|method| remembers_more(method, cuts)) {
        Some(index) => {
            Err(Error::at(&format!("methods[{index}].memory"), format!("must be at most {cuts} at {side} × {side}")))
        }
        None => Ok(()),
    }
}

pub(super) fn reconcile(mut scan: Scan, scenario: &mut Scenario, path: &str) -> Vec<String> {
    let (most, mut notes) = (most_angles(scan, scenario), Vec::new());
    if scan.angles > most && path == "problem.angles" {
        let side = (1..scan.side).rfind(|&side| fits(Scan { side, ..scan }, scenario)).unwrap_or(scan.side);
        scan.side = side;
        scenario.problem.set("size", side);
        notes.push(format!("The matrix would not fit in memory, so the picture is now {side} × {side}."));
    } else if scan.angles > most {
        scenario.problem.set("angles", most);
        notes.push(format!("The matrix would not fit in memory, so there are now {most} angles."));
    }
    let cuts = most_cuts(scan.side);
    if scenario.set_methods(|method| remembers_more(method, cuts), "memory", &json!(cuts)) {
        notes.push(format!("Each earlier cut is a whole picture, so at this size a curve keeps {cuts} at most."));
    }
    notes
}
