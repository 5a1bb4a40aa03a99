use std::fmt::Write;

use crate::lab::Results;

/// Every measured curve as CSV, one row for each method, metric and step. There is no column of
/// times, so that a scenario gives the same file everywhere.
pub fn traces_csv(results: &Results) -> String {
    let scenario = results.scenario();
    let mut csv = String::from("method,label,metric,iteration,passes,median,lower_quartile,upper_quartile\r\n");
    for (method, description) in scenario.descriptions().iter().enumerate() {
        let (label, pass) = (text_cell(&description.label), results.step_length(method, "passes"));
        for (index, metric) in scenario.kind.metrics.iter().enumerate() {
            let curve = results.curve(method, index);
            for (at, step) in curve.steps.iter().enumerate() {
                let [median, low, high] = [&curve.median, &curve.low, &curve.high].map(|values| values[at]);
                let passes = (step * pass) as f32;
                let _ = write!(csv, "{method},{label},{},{step},{passes},{median:e},{low:e},{high:e}\r\n", metric.name);
            }
        }
    }
    csv
}

/// Quotes `text`, behind an apostrophe if a spreadsheet would take it for a formula.
fn text_cell(text: &str) -> String {
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || text.starts_with(['\t', '\n']);
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
}
