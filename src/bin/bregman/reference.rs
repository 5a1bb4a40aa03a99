//! The parameter tables as the page `docs/settings.md`.

use bregman_lab::lab::{Kind, catalogue, lesson, run_params, view_params};
use bregman_lab::settings::Param;

pub fn markdown() -> String {
    let mut page = String::from(
        "# Settings\n\nEvery field of a [scenario](scenarios.md). `bregman reference` writes this page from the parameter tables.\n",
    );
    page += &format!("\n## The scenario\n\n{}\n## `view`\n\n{}", table(&run_params()), table(&view_params()));
    page += &format!("\n## `lesson`\n\n{}", table(&lesson::params()));
    page += &format!("\n### A lesson's `tasks`\n\n{}", table(&lesson::task_params()));
    let mut seen: Vec<(&str, &str, Vec<String>)> = Vec::new();
    for kind in catalogue() {
        page += &format!("\n## Problem `{}`\n\n{}\n{}", kind.name, overview(kind), table(&kind.params[1..]));
        for method in &kind.methods {
            page += &format!("\n### Method `{}` on `{}`\n\n", method.name, kind.name);
            let params = &method.params[1..];
            match seen.iter().find(|(name, ..)| *name == method.name) {
                None => {
                    page += &table(params);
                    seen.push((method.name, kind.name, params.iter().map(row).collect()));
                }
                Some((_, first, rows)) => {
                    let changed: Vec<Param> =
                        params.iter().filter(|param| !rows.contains(&row(param))).cloned().collect();
                    let names = rows.iter().filter_map(|row| row.split('`').nth(1));
                    let gone: Vec<_> = names.filter(|name| params.iter().all(|param| param.name != *name)).collect();
                    let without = if gone.is_empty() { String::new() } else { format!(" without {}", code_list(gone)) };
                    page += &if changed.is_empty() {
                        format!("As on `{first}`{without}.\n")
                    } else {
                        format!("As on `{first}`{without}, but for:\n\n{}", table(&changed))
                    };
                }
            }
        }
    }
    page.trim_end().to_owned()
}

fn code_list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

fn overview(kind: &Kind) -> String {
    let own = kind.run.iter().zip(run_params()).filter(|(own, usual)| own.default != usual.default);
    let defaults: String = own.map(|(own, _)| format!("`{}` {}, ", own.name, own.default)).collect();
    format!(
        "- Defaults: {defaults}`methods` `{}`\n- Metrics: {}\n- Panels: {}\n",
        kind.default_methods,
        code_list(kind.metrics.iter().map(|metric| metric.name)),
        code_list(kind.panels.iter().map(|panel| panel.name)),
    )
}

fn table(params: &[Param]) -> String {
    params
        .iter()
        .map(row)
        .fold("| field | allowed | default | meaning |\n|---|---|---|---|\n".into(), |table, row| table + &row)
}

fn row(param: &Param) -> String {
    let default = match param.default.as_str() {
        Some(rule) if param.is_derived() => rule.to_owned(),
        _ => format!("`{}`", param.default),
    };
    let cells = [format!("`{}`", param.name), param.allowed(), default, param.help.to_owned()];
    format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
}
