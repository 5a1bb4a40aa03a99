// Generated from the Rust types of the same names by `cargo xtask types`. Do not edit.

import type { Json } from "../types.ts";

/**
 * What was found out about the system.
 */
export type Account = { verdict: "solved" | "least_squares" | "not_reached", residual: number, 
/**
 * ‖b‖.
 */
size: number, rank: number | null, condition: number | null, notes: Array<string>, 
/**
 * The time to the verdict.
 */
seconds: number, };

/**
 * A horizontal or vertical scale.
 */
export type Axis = { 
/**
 * Its caption; may be empty.
 */
label: string, 
/**
 * Its ends. Positive on a logarithmic axis, and never equal.
 */
range: [number, number], 
/**
 * Whether it is logarithmic.
 */
log: boolean, 
/**
 * Whether the low end of a logarithmic axis stands for an exact zero.
 */
zero_floor: boolean, };

/**
 * Why a run did not reach what was sought.
 */
export type Cause = "slow" | "dead_zone" | "overshoot" | "inconsistent" | "outside_domain" | "other_solution" | "unknown";

export type CellReading = { curve: number, label: string, status: Status, 
/**
 * The measure, if the run has one.
 */
value: number | null, median_iterations: number, success: number, 
/**
 * In a timed table, the solver's time for the median trial, unless that diverged.
 */
seconds?: number, };

export type CellSummary = { label: string, set: Record<string, Json>, at: (number | null)[], done: boolean, refused: string | null, methods: Array<CellReading>, published?: (number | null)[], 
/**
 * Only in a timed table.
 */
published_seconds?: (number | null)[], };

/**
 * One option of a [`Domain::Choice`].
 */
export type Choice = { 
/**
 * The name in a scenario.
 */
name: string, 
/**
 * The name on the page.
 */
label: string, };

/**
 * Their weights, and histograms of all the right and all the wrong labels' weights.
 */
export type CleaningFrame = { weights: Float64Array, right: Float64Array, wrong: Float64Array, };

/**
 * The digits on show, with their given and their true labels.
 */
export type CleaningScene = { pictures: Float64Array, labels: Array<number>, truths: Array<string>, };

/**
 * How a row of Ax stands to its b.
 */
export type Comparison = "=" | "<=" | ">=";

/**
 * A name that is neither built in nor set by the formula.
 */
export type Constant = { 
/**
 * With Greek letters written out.
 */
name: string, 
/**
 * As it is shown.
 */
symbol: string, 
/**
 * Its value, if it has been given one.
 */
value: number | null, };

/**
 * The solution; the outlines of the feasible set, of each constraint and of g's level there; and half X's side.
 */
export type ConstrainedScene = { solution: Float64Array, feasible: Float64Array, disc: Float64Array, diamond: Float64Array, half_plane: Float64Array, level: Float64Array, reach: number, };

/**
 * What the page says of A. A sparse one has `entries`.
 */
export type DataScene = { rows: number, cols: number, entries: number | null, has_relations: boolean, };

/**
 * The blurred and noisy picture.
 */
export type DeblurScene = { data: Float64Array, data_psnr: number, };

/**
 * A method in words and formulas.
 */
export type Description = { 
/**
 * A short name, used where the curve has no label of its own.
 */
label: string, 
/**
 * The name that this special case has in the literature.
 */
classical: string | null, 
/**
 * The update rule, as TeX formulas.
 */
rule: Array<string>, 
/**
 * One line on why it works.
 */
why: string, 
/**
 * Where these settings leave the theory.
 */
caveats: Array<string>, 
/**
 * Whether this goes beyond the chapter's paper.
 */
extension: boolean, };

/**
 * An [`Outcome`] with its [`Diagnosis`].
 */
export type Diagnosed = { 
/**
 * The curve's name.
 */
label: string, 
/**
 * How the median trial ended, with trials ranked by their ending and then by their steps.
 */
status: Status, 
/**
 * The median number of steps.
 */
median_iterations: number, 
/**
 * The median final error, if it is known.
 */
median_error: number | null, 
/**
 * The median final residual, if the chapter has one.
 */
median_residual: number | null, 
/**
 * The steps of all trials together.
 */
total_iterations: number, 
/**
 * The time of all trials together, without building the instance or the costly measurements.
 */
solve_seconds: number, 
/**
 * The median final value of each metric that was measured.
 */
metrics: Record<string, number | null>, 
/**
 * The rate fitted to the first plot's curve.
 */
rate: Rate | null, 
/**
 * What a reader should know about this result.
 */
notes: Array<string>, 
/**
 * The first trial's last iterate.
 */
x: Array<number>, 
/**
 * `None` if it reached what was sought, or has not ended.
 */
cause: Cause | null, 
/**
 * The ending in a few words.
 */
ending: string, 
/**
 * What was measured, in a sentence or two. Empty where the ending or the result's notes say it all.
 */
explanation: string, 
/**
 * For a slow run, about how many more steps would reach the tolerance.
 */
more_steps: number | null, };

/**
 * How a run ended, and why.
 */
export type Diagnosis = { 
/**
 * `None` if it reached what was sought, or has not ended.
 */
cause: Cause | null, 
/**
 * The ending in a few words.
 */
ending: string, 
/**
 * What was measured, in a sentence or two. Empty where the ending or the result's notes say it all.
 */
explanation: string, 
/**
 * For a slow run, about how many more steps would reach the tolerance.
 */
more_steps: number | null, };

/**
 * In one dimension.
 */
export type DivergenceGraph = { 
/**
 * The graph of ψ.
 */
graph: Float64Array, 
/**
 * ψ and its slope at x, and then at y.
 */
tangents: Float64Array, };

/**
 * In the plane.
 */
export type DivergencePlane = { 
/**
 * The edges of the balls about x through y, about x through p, and about p through y.
 */
whole: Float64Array, second: Float64Array, first: Float64Array, set: Float64Array, 
/**
 * The kernel's domain, which is not everything if it is `confined`.
 */
domain: Float64Array, 
/**
 * The mirror step's way as t grows.
 */
way: Float64Array, 
/**
 * Evenly spaced values of a coordinate, each with its dual value.
 */
rulings: Float64Array, confined: boolean, };

/**
 * The points as they are drawn, with their dual points. `p` may be empty.
 */
export type DivergencePoints = { x: Float64Array, y: Float64Array, p: Float64Array, x_dual: Float64Array, y_dual: Float64Array, 
/**
 * The least and the greatest value of a coordinate.
 */
ends: Float64Array, 
/**
 * D(y, x) and D(x, y); with a third point, also D(y, p), D(p, x) and the cross term.
 */
terms: Float64Array, notes: Array<string>, };

/**
 * The values that a setting may take.
 */
export type Domain = { "type": "number", 
/**
 * The least value allowed.
 */
min: number, 
/**
 * The greatest value allowed.
 */
max: number, 
/**
 * Whether fractions are refused.
 */
whole: boolean, 
/**
 * The part of the range that the slider covers; the rest can be typed.
 */
slider: [number, number], 
/**
 * Whether the slider is logarithmic.
 */
log: boolean, 
/**
 * A word accepted in place of a number.
 */
word: Choice | null, } | { "type": "flag", 
/**
 * The buttons' captions.
 */
labels: [string, string] | null, } | { "type": "choice", 
/**
 * The options.
 */
choices: Array<Choice>, } | { "type": "text", 
/**
 * The most characters allowed.
 */
max: number, } | { "type": "data", 
/**
 * What is allowed, in words.
 */
shape: string, };

/**
 * What is known of the drawing before any method runs.
 */
export type DrawingSummary = { 
/**
 * The solution nearest the start.
 */
solution: Float64Array, 
/**
 * Each with its defaults.
 */
sets: Json[], most_sets: number, most_points: number, convex: boolean, consistent: boolean, unique: boolean, 
/**
 * The minimum of F.
 */
least: number, notes: Array<string>, };

/**
 * That task's probabilities, by query and class, and which weights are zero.
 */
export type FewShotFrame = { predictions: Float64Array, pattern: Float64Array, sparsity: number, };

/**
 * The task on show, and where the characters come from.
 */
export type FewShotScene = { pictures: Float64Array, split: Record<"training" | "held_out", { characters: number, alphabets: string[] }>, ways: number, shots: number, generated: boolean, };

export type FileSummary = { rows: number, cols: number, entries: number | null, format: string, 
/**
 * Whether the file itself says that its last column is b.
 */
has_b: boolean, notes: Array<string>, };

/**
 * How a formula was read.
 */
export type Inspection = { 
/**
 * Each line in TeX, if all can be read.
 */
tex: Array<string>, 
/**
 * The names that need a value.
 */
constants: Array<Constant>, 
/**
 * Why it cannot be read.
 */
mistake: Remark | null, 
/**
 * A constant that may be a misspelling.
 */
doubt: Remark | null, };

/**
 * The point that a method's metrics describe.
 */
export type Iterate = { x: Float64Array, };

/**
 * A [`Family`] with its complete parameter tables. The page builds its controls from this.
 */
export type Kind = { 
/**
 * The problem's `kind`.
 */
name: string, 
/**
 * Its caption.
 */
label: string, 
/**
 * The view that shows it.
 */
view: string, 
/**
 * The scenario's own table, with this family's defaults.
 */
run: Array<Param>, 
/**
 * The problem's table, `kind` first.
 */
params: Array<Param>, 
/**
 * The methods, each with `kind` first in its table, and `label` and `hidden` last.
 */
methods: Array<MethodKind>, 
/**
 * What can be plotted.
 */
metrics: Array<Metric>, 
/**
 * Every panel that an author may hide.
 */
panels: Array<Choice>, 
/**
 * The methods of a scenario that lists none.
 */
default_methods: Json, };

/**
 * How a curve falls.
 */
export type Law = { "kind": "linear", 
/**
 * What each step multiplies it by.
 */
factor: number, 
/**
 * The steps in which it falls tenfold.
 */
steps_per_digit: number, } | { "kind": "sublinear", 
/**
 * Positive.
 */
exponent: number, };

/**
 * Where a figure's data went, so that a pointer's position can be read back.
 */
export type Layout = { 
/**
 * The box's left edge, in CSS pixels.
 */
left: number, 
/**
 * Its top edge.
 */
top: number, 
/**
 * Its right edge.
 */
right: number, 
/**
 * Its bottom edge.
 */
bottom: number, 
/**
 * The horizontal axis.
 */
x: Axis, 
/**
 * The vertical axis.
 */
y: Axis, };

/**
 * A kind of method.
 */
export type MethodKind = { 
/**
 * The method's `kind` in a scenario.
 */
name: string, 
/**
 * Its caption.
 */
label: string, 
/**
 * Its parameter table, without `kind`, `label` and `hidden`.
 */
params: Array<Param>, 
/**
 * Named settings to start a curve from: a caption, and the fields to set.
 */
presets: [string, Record<string, Json>][], };

/**
 * Something to plot against the steps.
 */
export type Metric = { 
/**
 * The name in a scenario, and for [`Method::measure`].
 */
name: string, 
/**
 * The plot's title.
 */
label: string, 
/**
 * Its definition, in a line.
 */
help: string, 
/**
 * Whether its axis is logarithmic.
 */
log: boolean, 
/**
 * Whether it costs a pass over the data, and so is measured at fewer steps.
 */
costly: boolean, 
/**
 * Whether it is measured only while it is plotted.
 */
on_demand: boolean, };

/**
 * How one method came out.
 */
export type Outcome = { 
/**
 * The curve's name.
 */
label: string, 
/**
 * How the median trial ended, with trials ranked by their ending and then by their steps.
 */
status: Status, 
/**
 * The median number of steps.
 */
median_iterations: number, 
/**
 * The median final error, if it is known.
 */
median_error: number | null, 
/**
 * The median final residual, if the chapter has one.
 */
median_residual: number | null, 
/**
 * The steps of all trials together.
 */
total_iterations: number, 
/**
 * The time of all trials together, without building the instance or the costly measurements.
 */
solve_seconds: number, 
/**
 * The median final value of each metric that was measured.
 */
metrics: Record<string, number | null>, 
/**
 * The rate fitted to the first plot's curve.
 */
rate: Rate | null, 
/**
 * What a reader should know about this result.
 */
notes: Array<string>, 
/**
 * The first trial's last iterate.
 */
x: Array<number>, };

/**
 * The paper that a curve is sketched on.
 */
export type Paper = { 
/**
 * The steps at which a sketch has its heights, evenly spaced on the horizontal axis.
 */
steps: Array<number>, 
/**
 * The values at evenly spaced heights, from the bottom to the top.
 */
levels: Array<number>, 
/**
 * Whether the vertical axis is logarithmic.
 */
is_log: boolean, 
/**
 * What is plotted.
 */
label: string, };

/**
 * A row of the parameter table.
 */
export type Param = { 
/**
 * The field's name in a scenario.
 */
name: string, 
/**
 * The control's caption.
 */
label: string, 
/**
 * A sentence or two for the tooltip and the reference page.
 */
help: string, 
/**
 * The values allowed.
 */
domain: Domain, 
/**
 * The default; for a derived one, the rule in words.
 */
default: Json, 
/**
 * Whether the control is in view without unfolding anything.
 */
primary: boolean, 
/**
 * The setting has an effect only while each named setting has one of the listed values.
 * A method's table names its problem's settings as `problem.NAME`.
 */
when: [string, Json[]][], 
/**
 * How many of a choice's options are in view, if the rest are to be kept in a list.
 */
featured: number | null, 
/**
 * A sentence on each of the options, in their order. Any may be empty.
 */
hints: Array<string>, 
/**
 * The control is also in view while this setting has one of these values.
 */
primary_when: [string, Array<string>] | null, 
/**
 * At its word it also has an effect while this setting has this value.
 */
word_applies_when: [string, string] | null, 
/**
 * It also has an effect while this setting has this value.
 */
also_when: [string, string] | null, 
/**
 * For a text that is a formula, what that stands for.
 */
formula: Role | null, };

/**
 * What the frames of every method that forms a picture have.
 */
export type PictureFrame = { 
/**
 * That of each of the frame's pictures.
 */
psnr: { [key in string]: number }, 
/**
 * The name of the picture that is measured.
 */
output: string, snapshots: Array<Snapshot>, };

/**
 * What the scene of every picture problem has.
 */
export type PictureScene = { truth: Float64Array, width: number, };

/**
 * The polygons and curves that lie under the paths.
 */
export type PlaneBackdrop = { sets: Float64Array, solutions: Float64Array, 
/**
 * What a method can reach, which is not everything if it is `confined`.
 */
domain: Float64Array, 
/**
 * Those of F, if the sets have no common point.
 */
contours: Float64Array, confined: boolean, };

/**
 * The iterate, and its dual point.
 */
export type PlaneFrame = { x: Float64Array, z: Float64Array, };

/**
 * A method's iterates.
 */
export type PlanePath = { x: Float64Array, z: Float64Array, 
/**
 * What its metrics look at.
 */
output: Float64Array, 
/**
 * The point that x is the shadow of, or nothing.
 */
governing: Float64Array, 
/**
 * The point that its kernel selects, or nothing.
 */
selected: Float64Array, 
/**
 * Whether the run ends here.
 */
complete: boolean, 
/**
 * The names of the stages of each step.
 */
stages: Array<string>, notes: Array<string>, };

/**
 * The signal that errors are measured against.
 */
export type Planted = { truth: Float64Array, };

/**
 * A `data` problem as far as it could be read.
 */
export type Preview = { 
/**
 * What the files of `a`, `b` and `truth` held.
 */
parts: { [key in string]: FileSummary }, 
/**
 * The problem's, or a suggestion if it has none.
 */
b?: Json, system?: SystemSummary, 
/**
 * The fields that name files, written out, if a link can hold them.
 */
inline?: Record<string, Json>, 
/**
 * A refusal, after which the rest is absent.
 */
fault?: { field: string, message: string }, };

/**
 * The iterate with its worst violation, and the constraints drawn and violated so far.
 */
export type QuasiFrame = { x: Float64Array, error: number, drawn: number, violated: number, };

/**
 * In the plane, the feasible set's edge and any curve of sensors.
 */
export type QuasiOutlines = { feasible: Float64Array, stations: Float64Array, };

/**
 * The planted point, the ends of the box, and the Hölder constants.
 */
export type QuasiScene = { truth: Float64Array, box: Float64Array, order: number, modulus: number, };

/**
 * The path and the kernel's ball as points; the first constraints, and those of the last batch, as shapes.
 */
export type QuasiTrail = { path: Float64Array, ball: Float64Array, pile: Float64Array, broken: Float64Array, met: Float64Array, };

export type RangeSummary = { setting: string, label: string, values: Array<number>, log: boolean, };

/**
 * A rate fitted to a curve.
 */
export type Rate = { 
/**
 * The rate in words, for the legend.
 */
text: string, } & ({ "kind": "linear", 
/**
 * What each step multiplies it by.
 */
factor: number, 
/**
 * The steps in which it falls tenfold.
 */
steps_per_digit: number, } | { "kind": "sublinear", 
/**
 * Positive.
 */
exponent: number, });

/**
 * The last iterate and the average. `block` is the first coordinate that the last step changed, and the one after the last.
 */
export type RbirgFrame = { x: Float64Array, average: Float64Array, block: [number, number], eta: number, stepsize: number, };

/**
 * The value of one name in a formula.
 */
export type Reading = { 
/**
 * What was measured, in words.
 */
label: string, 
/**
 * Infinite for the steps of a run that has not converged, and NaN for what the run does not measure.
 */
value: number, };

/**
 * Words about a part of the text.
 */
export type Remark = { 
/**
 * A sentence or two.
 */
message: string, 
/**
 * Where the part begins and ends, counted in UTF-16 as a browser does.
 */
place: [number, number], 
/**
 * What to put in that part's place.
 */
replacement: string | null, };

/**
 * A change that may mend one curve.
 */
export type Remedy = { 
/**
 * The caption of its button.
 */
label: string, 
/**
 * What to give to [`Scenario::control`].
 */
changes: Record<string, Json>, };

/**
 * How a scenario came out, with each ending explained: what `bregman run` prints.
 */
export type Report = { 
/**
 * One entry for each method.
 */
methods: Array<Diagnosed>, 
/**
 * What a reader should know about the problem.
 */
notes: Array<string>, };

/**
 * What a formula stands for.
 */
export type Role = "stepsize" | "kernel" | "set" | "method" | "check";

/**
 * The weights, and their way so far: the first two experts' weights in turn.
 */
export type SimplexFrame = { x: Float64Array, trail: Float64Array, };

export type Snapshot = { step: number, psnr: number, 
/**
 * A byte for each pixel, in base64.
 */
levels: string, };

/**
 * A's singular values, the largest first; none if it is too large.
 */
export type Spectrum = { 
/**
 * With unit rows.
 */
singular_values: Float64Array, 
/**
 * With the rows as given and the longest as the unit, if their lengths differ by much.
 */
given_singular_values: Float64Array, };

/**
 * One part of a step. Its marks stay for the stages after it, and its arrows fade two stages on.
 */
export type Stage = { 
/**
 * A word or two for its button.
 */
name: string, 
/**
 * What to look at, with TeX between dollar signs.
 */
text: string, 
/**
 * What it adds to the picture.
 */
marks: Array<StageMark>, };

/**
 * Something drawn in a [`Stage`]. A `name` says what it stands for, and is kept in the page's SVG.
 */
export type StageMark = { "type": "sets", sets: Array<number>, } | { "type": "arrow", name: string, from: Vector, to: Vector, faint: boolean, } | { "type": "ring", name: string, at: Vector, } | { "type": "label", text: string, at: Vector, } | { "type": "outline", name: string, points: Array<Vector>, dashed: boolean, };

/**
 * A problem in a line and a formula, for someone who meets it for the first time.
 */
export type Statement = { 
/**
 * A sentence or two, with TeX between dollar signs.
 */
text: string, 
/**
 * In TeX.
 */
formula: string, };

/**
 * How a run stands. The order is that of a better ending first.
 */
export type Status = "converged" | "max_iterations" | "diverged" | "running";

export type StudySummary = { title: string, measure: string, unit: string | null, trials: number, curve: number, labels: Array<string>, ranges: Array<RangeSummary>, cells: Array<CellSummary>, notes: Array<string>, };

/**
 * How a scenario came out.
 */
export type Summary = { 
/**
 * One entry for each method.
 */
methods: Array<Outcome>, 
/**
 * What a reader should know about the problem.
 */
notes: Array<string>, };

export type SystemSummary = { rows: number, cols: number, columns: { number: number, name: string | null }[], 
/**
 * The first rows: the entries in `columns`, then b.
 */
values: Array<Array<number>>, 
/**
 * A relation, and the number of rows that have it in turn.
 */
runs: Array<[Comparison, number]>, has_relations: boolean, 
/**
 * The least relative residual, where it is known that no x satisfies every row.
 */
misfit: number | null, 
/**
 * The nonzeros of a planted signal that suit its size.
 */
sparsity: number, 
/**
 * The curve that a new experiment gains, as the yardstick for the row methods.
 */
yardstick: { kind: string, scaling: string }, };

/**
 * How an answer came out.
 */
export type TaskMark = { 
/**
 * Whether the answer is right, or the goal reached.
 */
is_right: boolean, 
/**
 * The right answer: an option's place, counted from 0; a number; or a sketch's heights. It is empty for a goal.
 */
truth: Array<number>, 
/**
 * What was measured to decide.
 */
readings: Array<Reading>, 
/**
 * The settings that a goal keeps fixed, and which have been changed.
 */
strayed: Array<string>, };

/**
 * A typed kernel, for its editor.
 */
export type ThetaFigure = { 
/**
 * The graphs of θ, and of the mirror map from z to x.
 */
theta: Float64Array, map: Float64Array, 
/**
 * The ends of each interval on which θ is not strictly convex.
 */
flaws: Float64Array, 
/**
 * Those of the domain.
 */
domain: Float64Array, remarks: Array<string>, };

/**
 * The measurements, angle by angle, and the largest of them.
 */
export type TomographyScene = { sinogram: Float64Array, sinogram_peak: number, };

/**
 * The path of the measured point, and the minimiser of f + ηₖg.
 */
export type TrailFrame = { trail: Float64Array, regularised: Float64Array, };

/**
 * The plan with its sums, and the side and the one line, if any, that were fitted last.
 */
export type TransportFrame = { x: Float64Array, row_sums: Float64Array, column_sums: Float64Array, side: number | null, line: number | null, };

/**
 * The masses that the plan's rows and columns must sum to.
 */
export type TransportScene = { source: Float64Array, target: Float64Array, };

/**
 * A point or a direction in the plane.
 */
export type Vector = [number, number];

/**
 * A built-in variable or function.
 */
export type Word = { 
/**
 * As it is typed.
 */
name: string, 
/**
 * A function's arguments; empty for a variable.
 */
arguments: string, 
/**
 * What it stands for.
 */
meaning: string, };
