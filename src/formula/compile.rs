//! From lines to a graph: giving each name its meaning, and checking that numbers and vectors fit.

use super::constants::{Constants, constant};
use super::graph::{Binary, Graph, Id, Op, Primitive, Sort, Unary};
use super::syntax::{Expression, Form, Line};
use super::{Mistake, Role, Span, parser, tex};

/// A constant may take one of these names, since a scenario may have had it before they were built in.
const YIELDING: [&str; 6] = ["mu", "exact", "tight", "pi", "e", "inf"];

/// A variable that lasts from step to step.
#[derive(Debug, Clone)]
pub(crate) struct Remembered {
    /// Where a step reads it, its value before the first step, and its value after a step.
    pub input: Id,
    pub first: Option<Id>,
    pub next: Id,
}

#[derive(Debug, Clone)]
pub(crate) struct Compiled {
    pub graph: Graph,
    /// The stepsize, θ, the new x, or for a set what is at most zero in it.
    pub result: Id,
    /// Whether a set is only the curve on which its result is zero.
    pub is_curve: bool,
    /// The built-in variables that it reads.
    pub inputs: Vec<(&'static str, Id)>,
    pub remembered: Vec<Remembered>,
    /// The names that are neither built in nor set, each with its first use.
    pub constants: Vec<(String, Span)>,
    role: Role,
    lines: Vec<Line>,
}

struct Compiler<'a> {
    out: Compiled,
    given: &'a Constants,
    known: Known<'a>,
    /// The variables' present values. A later entry hides an earlier one.
    scope: Vec<(String, Id)>,
}

/// The built-in variables whose values will not change, which saves work in every step.
pub(crate) type Known<'a> = &'a [(&'a str, f64)];

/// Reads a formula.
pub(crate) fn compile(role: Role, text: &str, constants: &Constants, known: Known) -> Result<Compiled, Mistake> {
    let compiled = lenient(role, text, constants, known)?;
    let Some((name, span)) = compiled.constants.iter().find(|(name, _)| constant(constants, name).is_none()) else {
        return Ok(compiled);
    };
    let guess = role.nearest(name, false).map(|near| format!(" Or did you mean {near}?")).unwrap_or_default();
    Err(Mistake::new(*span, format!("{name} has no value: give it one in \"constants\".{guess}")))
}

/// [`compile`], with 1 for each constant that has no value.
pub(crate) fn lenient(role: Role, text: &str, given: &Constants, known: Known) -> Result<Compiled, Mistake> {
    let lines = parser::parse(role, text, &|name| constant(given, name).is_some())?;
    let (graph, inputs, remembered, constants) = Default::default();
    let out = Compiled { graph, result: 0, is_curve: false, inputs, remembered, constants, role, lines: lines.clone() };
    let mut compiler = Compiler { out, given, known, scope: Vec::new() };
    compiler.program(&lines, Span { start: 0, end: text.len() })?;
    Ok(compiler.out)
}

impl Compiled {
    /// Each line.
    pub fn tex(&self) -> Vec<String> {
        let (result, assigns) = match self.role {
            Role::Stepsize => ("t = ", r"\leftarrow"),
            Role::Kernel => (r"\theta(x) = ", "="),
            Role::Set | Role::Check => ("", "="),
            Role::Method => (r"x \leftarrow ", r"\leftarrow"),
        };
        self.lines.iter().map(|line| tex::line_tex(line, result, assigns)).collect()
    }

    /// The node of the built-in variable `name`, if the formula reads it.
    pub fn input(&self, name: &str) -> Option<Id> {
        self.inputs.iter().find(|(own, _)| *own == name).map(|(_, id)| *id)
    }

    /// The node of the coordinate `name`, even if the formula does not read it.
    pub fn coordinate(&mut self, name: &str) -> Id {
        self.input(name).unwrap_or_else(|| self.graph.input(Sort::Vector))
    }

    /// Refuses a formula that is to be evaluated at many points, if it has more than `most` operations.
    pub fn limit(&self, most: usize) -> Result<(), Mistake> {
        let fits = self.graph.needed(&[self.result]).len() <= most;
        fits.then_some(()).ok_or_else(|| self.mistake(format!("This formula may have {most} operations at most.")))
    }

    /// A mistake in the whole, which is marked at the last line.
    pub fn mistake(&self, message: impl Into<String>) -> Mistake {
        Mistake::new(self.lines.last().map(|line| line.value.span).unwrap_or_default(), message)
    }
}

fn is_test(expression: &Expression) -> bool {
    matches!(expression.form, Form::Apply("<" | "<=" | ">" | ">=" | "==" | "and" | "or", _))
}

impl Compiler<'_> {
    fn sort(&self, id: Id) -> Sort {
        self.out.graph.nodes[id].sort
    }

    /// The variable that a formula's result becomes.
    fn own_name(&self) -> Option<&'static str> {
        match self.out.role {
            Role::Stepsize => Some("t"),
            Role::Method => Some("x"),
            Role::Kernel | Role::Set | Role::Check => None,
        }
    }

    fn program(&mut self, lines: &[Line], whole: Span) -> Result<(), Mistake> {
        let (role, own) = (self.out.role, self.own_name());
        let (starts, steps): (Vec<&Line>, Vec<&Line>) = lines.iter().partition(|line| line.is_start);
        let mut kept: Vec<(String, Id, Option<Id>, Span)> = Vec::new();
        for line in starts {
            let (name, span) = self.target(line)?.expect("the parser asks for a name");
            if own.is_none() || kept.iter().any(|(other, ..)| *other == name) {
                let why = if own.is_none() {
                    "Only a stepsize or a method remembers anything."
                } else {
                    "This has been started already."
                };
                return Err(Mistake::new(span, why));
            }
            let first = self.value(&line.value)?;
            let input =
                if Some(&*name) == own { self.name(&name, span)? } else { self.out.graph.input(self.sort(first)) };
            self.scope.push((name.clone(), first));
            kept.push((name, input, Some(first), span));
        }
        self.scope = kept.iter().map(|(name, input, ..)| (name.clone(), *input)).collect();

        let Some((last, earlier)) = steps.split_last() else {
            return Err(Mistake::new(whole, "The formula is empty."));
        };
        for line in earlier {
            let (name, _) = self
                .target(line)?
                .ok_or_else(|| Mistake::new(line.value.span, "Nothing uses this line. Give it a name, as in: u = …"))?;
            let value = self.value(&line.value)?;
            self.scope.push((name, value));
        }
        let value = match role {
            Role::Set => self.level(&last.value, true)?,
            Role::Check => self.any(&last.value)?,
            _ => self.value(&last.value)?,
        };
        self.scope.extend(self.target(last)?.map(|(name, _)| name).or(own.map(Into::into)).map(|name| (name, value)));
        let is_set = |name: &&str| steps.iter().any(|line| line.target.as_ref().is_none_or(|(own, _)| own == name));
        self.out.result = match own.filter(is_set) {
            Some(name) => self.name(name, whole)?,
            None if role == Role::Method => {
                return Err(Mistake::new(last.value.span, "No line sets x, so nothing would move."));
            }
            None => value,
        };
        if role == Role::Method && self.sort(self.out.result) != Sort::Vector {
            return Err(Mistake::new(last.value.span, "The new x must be a vector, and this is a number."));
        } else if own.is_none() && role != Role::Check && self.out.inputs.is_empty() {
            return Err(Mistake::new(last.value.span, "This does not depend on x."));
        }

        if let Some(name) = own.filter(|name| kept.iter().all(|(other, ..)| other != name)) {
            self.scope.retain(|(other, _)| other != name);
            kept.push((name.into(), self.name(name, whole)?, None, whole));
        }
        for (name, input, first, span) in kept {
            let next = if Some(&*name) == own { self.out.result } else { self.name(&name, span)? };
            if self.sort(next) > self.sort(input) || self.sort(input) == Sort::Block {
                let message = format!(
                    "{name} starts as a number, but becomes a vector. For a vector of zeros, write: start {name} = 0x"
                );
                return Err(Mistake::new(
                    span,
                    if self.sort(next) == Sort::Block { "A block cannot be remembered.".into() } else { message },
                ));
            }
            self.out.remembered.push(Remembered { input, first, next });
        }
        Ok(())
    }

    fn target(&self, line: &Line) -> Result<Option<(String, Span)>, Mistake> {
        match &line.target {
            Some((name, span))
                if self.out.role.word(name).is_some()
                    && Some(&**name) != self.own_name()
                    && !YIELDING.contains(&&**name) =>
            {
                Err(Mistake::new(*span, format!("{name} is built in, so it cannot be set. Choose another name.")))
            }
            target => Ok(target.clone()),
        }
    }

    fn name(&mut self, name: &str, span: Span) -> Result<Id, Mistake> {
        if let Some((_, id)) = self.scope.iter().rfind(|(own, _)| own == name) {
            return Ok(*id);
        }
        let (out, given) = (&mut self.out, constant(self.given, name));
        let word = out.role.word(name).filter(|_| given.is_none() || !YIELDING.contains(&name));
        let known = self.known.iter().find(|(own, _)| *own == name).map(|(_, value)| *value);
        let value = match word.map(|word| word.name) {
            Some("pi") => std::f64::consts::PI,
            Some("e") => std::f64::consts::E,
            Some("inf") => f64::INFINITY,
            Some(_) if known.is_some() => known.unwrap_or_default(),
            Some(name) => {
                let sort = if matches!(name, "x" | "y") { Sort::Vector } else { Sort::Number };
                if out.input(name).is_none() {
                    out.inputs.push((name, out.graph.input(sort)));
                }
                return Ok(out.input(name).unwrap_or_default());
            }
            None if out.lines.iter().any(|line| line.target.as_ref().is_some_and(|(own, _)| own == name)) => {
                let help = if matches!(out.role, Role::Stepsize | Role::Method) {
                    format!(" To remember it from step to step, add: start {name} = …")
                } else {
                    String::new()
                };
                return Err(Mistake::new(span, format!("{name} has no value yet.{help}")));
            }
            None => {
                if out.constants.iter().all(|(own, _)| own != name) {
                    out.constants.push((name.into(), span));
                }
                given.unwrap_or(1.0)
            }
        };
        Ok(out.graph.number(value))
    }

    fn value(&mut self, expression: &Expression) -> Result<Id, Mistake> {
        if is_test(expression) {
            return Err(Mistake::new(expression.span, "A comparison belongs in if(test, u, v)."));
        }
        self.any(expression)
    }

    /// What is at most zero where `test` holds.
    fn level(&mut self, test: &Expression, is_whole: bool) -> Result<Id, Mistake> {
        let (op, u, v) = match &test.form {
            Form::Apply(sign @ ("and" | "or"), both) => (
                if *sign == "and" { Binary::Max } else { Binary::Min },
                self.level(&both[0], false)?,
                self.level(&both[1], false)?,
            ),
            Form::Apply("==", _) if !is_whole => {
                return Err(Mistake::new(test.span, "An equation must stand alone. Add the rest as another set."));
            }
            Form::Apply(sign, sides) if is_test(test) => {
                let (left, right) = (self.value(&sides[0])?, self.value(&sides[1])?);
                self.out.is_curve = *sign == "==";
                if sign.starts_with('>') { (Binary::Subtract, right, left) } else { (Binary::Subtract, left, right) }
            }
            _ => return Err(Mistake::new(test.span, "A set needs a comparison, as in: x^2 + y^2 <= 1")),
        };
        Ok(self.out.graph.binary(op, u, v))
    }

    fn any(&mut self, expression: &Expression) -> Result<Id, Mistake> {
        let span = expression.span;
        let (name, operands) = match &expression.form {
            Form::Number(value) => return Ok(self.out.graph.number(*value)),
            Form::Name(name) => return self.name(name, span),
            Form::Apply(name, operands) => (*name, operands),
        };
        let mut ids = Vec::new();
        for (place, operand) in operands.iter().enumerate() {
            let wants_test = matches!(name, "and" | "or") || (name == "if" && place == 0);
            if wants_test && !is_test(operand) {
                return Err(Mistake::new(operand.span, "A comparison should stand here, as in: k < 100"));
            }
            let id = if wants_test { self.any(operand)? } else { self.value(operand)? };
            if self.sort(id) == Sort::Block && !(place == 0 && operands.len() == 2 && matches!(name, "grad" | "f")) {
                return Err(Mistake::new(operand.span, "A block of sets can only go to grad or f."));
            }
            ids.push(id);
        }
        self.out.graph.span = span;
        let applied = self.arithmetic(name, &ids).or_else(|| self.on_vectors(name, &ids));
        applied.ok_or_else(|| {
            Mistake::new(
                span,
                match self.out.role.word(name) {
                    _ if name == "sample" && ids.len() == 1 => "A block's size must be the same in every step.".into(),
                    Some(word) if self.out.role == Role::Method => {
                        format!("Write {name}({}). Here i is a number, and x, z, u and v are vectors.", word.arguments)
                    }
                    Some(word) => format!("Write {name}({}).", word.arguments),
                    None => "Only a method has vectors.".into(),
                },
            )
        })
    }

    fn arithmetic(&mut self, name: &str, ids: &[Id]) -> Option<Id> {
        use {Binary::*, Unary::*};
        const UNARY: [(&str, Unary); 13] = [
            ("abs", Abs),
            ("sqrt", Sqrt),
            ("exp", Exp),
            ("log", Log),
            ("floor", Floor),
            ("sign", Sign),
            ("sin", Sin),
            ("cos", Cos),
            ("atan", Atan),
            ("sinh", Sinh),
            ("cosh", Cosh),
            ("tanh", Tanh),
            ("asinh", Asinh),
        ];
        const BINARY: [(&str, Binary); 13] = [
            ("+", Add),
            ("-", Subtract),
            ("*", Multiply),
            ("/", Divide),
            ("^", Power),
            ("mod", Mod),
            ("<", Less),
            ("<=", AtMost),
            ("==", Equal),
            ("min", Min),
            ("max", Max),
            ("and", Min),
            ("or", Max),
        ];
        let graph = &mut self.out.graph;
        Some(match (name, ids) {
            ("-", &[u]) => {
                let minus_one = graph.number(-1.0);
                graph.binary(Multiply, minus_one, u)
            }
            ("if", &[test, u, v]) => graph.choose(test, u, v),
            (">" | ">=", &[u, v]) => graph.binary(if name == ">" { Less } else { AtMost }, v, u),
            ("^", &[u, v]) if graph.value(u) == Some(std::f64::consts::E) => graph.unary(Exp, v),
            (_, &[u]) => graph.unary(UNARY.iter().find(|(own, _)| *own == name)?.1, u),
            (_, [first, rest @ ..]) if rest.len() == 1 || matches!(name, "min" | "max") => {
                let op = BINARY.iter().find(|(own, _)| *own == name)?.1;
                rest.iter().fold(*first, |u, &v| graph.binary(op, u, v))
            }
            _ => return None,
        })
    }

    fn on_vectors(&mut self, name: &str, ids: &[Id]) -> Option<Id> {
        use Sort::{Block, Number, Vector};
        let sorts = Vec::from_iter(ids.iter().map(|&id| self.sort(id)));
        let (graph, u, v) = (&mut self.out.graph, ids[0], ids[ids.len() - 1]);
        let call = |primitive| Op::Call(primitive, u, v);
        let (op, sort) = match (name, &sorts[..]) {
            _ if self.out.role != Role::Method => return None,
            ("random", [Number]) => (call(Primitive::Random(graph.nodes.len())), Number),
            ("sample", [Number]) if graph.is_fixed(u) => (call(Primitive::Sample(graph.nodes.len())), Block),
            ("P" | "R", [Number, Vector]) => (call(Primitive::Project), Vector),
            ("grad", [Number | Block, Vector]) => (call(Primitive::Gradient), Vector),
            ("f", [Number | Block, Vector]) => (call(Primitive::Deviation), Number),
            ("grad", [Vector]) => (call(Primitive::FullGradient), Vector),
            ("F", [Vector]) => (call(Primitive::Objective), Number),
            ("row", [Number]) => (call(Primitive::Row), Vector),
            ("rhs", [Number]) => (call(Primitive::Rhs), Number),
            ("mirror", [Vector]) => (call(Primitive::Mirror), Vector),
            ("dual", [Vector]) => (call(Primitive::Dual), Vector),
            ("dot", [Vector, Vector]) | ("norm", [Vector]) => (Op::Dot(u, v), Number),
            ("sum", [Vector]) => (Op::Sum(u), Number),
            _ => return None,
        };
        let id = graph.push(op, sort);
        Some(match name {
            "norm" => graph.unary(Unary::Sqrt, id),
            "R" => {
                let twice = graph.binary(Binary::Add, id, id);
                graph.binary(Binary::Subtract, twice, v)
            }
            _ => id,
        })
    }
}
