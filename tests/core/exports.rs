//! Figures and tables.

use bregman_lab::formats::traces_csv;
use bregman_lab::lab::Results;
use bregman_lab::plot;
use bregman_lab::plot::{Axis, CurveOptions, Figure, Layer, Style, format_number};
use serde_json::{Value, json};

use crate::common::{results, scenario};

fn labelled(labels: &[&str]) -> Results {
    let methods: Vec<Value> = labels.iter().map(|label| json!({ "kind": "sbbp", "label": label })).collect();
    results(&scenario(json!({ "version": 1, "max_iterations": 40, "methods": methods })))
}

fn figure(results: &Results, metric: &str, until: Option<f64>) -> Figure {
    plot::curves(results, None, &CurveOptions { metric: metric.into(), until, ..CurveOptions::default() }).unwrap()
}

#[test]
fn labels_stay_text_in_svg() {
    let svg = plot::svg(&figure(&labelled(&["<script>alert(1)</script> & \"co\""]), "error", None), &Style::default())
        .unwrap();
    assert!(svg.starts_with("<svg width=\"720\" height=\"450\"") && !svg.contains("<script"));
    assert!(svg.contains("&lt;script&gt;alert(1)&lt;/script&gt; &amp; &quot;co&quot;"));
}

#[test]
fn labels_stay_text_in_csv() {
    let results = labelled(&["=HYPERLINK(\"x\")", " @sum", "-1+1", "a,\"b\"\nc"]);
    let csv = traces_csv(&results);
    let rows: Vec<csv::StringRecord> = csv::Reader::from_reader(csv.as_bytes()).records().map(Result::unwrap).collect();
    let mut labels: Vec<&str> = rows.iter().map(|row| &row[1]).collect();
    labels.dedup();
    assert_eq!(labels, ["'=HYPERLINK(\"x\")", "' @sum", "'-1+1", "a,\"b\"\nc"]);
    let last = rows.iter().rfind(|row| &row[0] == "0" && &row[2] == "error").unwrap();
    assert_eq!((&last[3], &last[4], last[5].parse().ok()), ("40", "0.8", results.summary().methods[0].median_error));
}

#[test]
fn an_error_of_exactly_zero_is_drawn_on_a_floor() {
    let problem = json!({ "kind": "data", "a": [[1]], "b": [2], "truth": [2] });
    let results = results(&scenario(
        json!({ "version": 1, "problem": problem, "methods": [{ "kind": "sbbp", "step": "exact" }] }),
    ));
    let figure = figure(&results, "error", None);
    assert!(figure.y.zero_floor && figure.y.share(0.0) == 0.0 && figure.message.is_none());
    assert!(
        figure
            .layers
            .iter()
            .any(|layer| matches!(layer, Layer::Line(points, _) if points == &[(0.0, 1.0), (1.0, 0.0)]))
    );
}

#[test]
fn playback_reveals_the_curve_between_steady_axes() {
    let results = labelled(&["a"]);
    let (part, whole) = (figure(&results, "error", Some(10.5)), figure(&results, "error", None));
    assert_eq!((&part.x, &part.y), (&whole.x, &whole.y));
    assert!(
        part.layers.iter().any(|layer| matches!(layer, Layer::Line(points, _) if points.last().unwrap().0 == 10.5))
    );
}

#[test]
fn axes_survive_zero_infinity_and_nan() {
    for values in [vec![], vec![0.0], vec![f64::NAN, f64::INFINITY], vec![1e-320, 1e308], vec![3.0, 3.0], vec![-1.0]] {
        for axis in [Axis::logarithmic("", values.clone()), Axis::linear("", values.clone())] {
            assert!(
                axis.range[0] < axis.range[1] && values.iter().all(|&value| axis.share(value).is_finite()),
                "{values:?}"
            );
        }
    }
    assert_eq!([20000.0, 0.1 + 0.2, -1234567.0, 1e-5].map(format_number), ["20,000", "0.3", "−1,234,570", "1e−5"]);
}
