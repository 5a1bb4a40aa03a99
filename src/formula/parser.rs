//! From tokens to lines, by recursive descent.

use super::syntax::{Expression, Form, Line};
use super::token::{Kind, Token, greek_letter, tokens};
use super::{MAX_HEIGHT, MAX_LINES, MAX_NESTING, Mistake, Role, Span};

type Parsed = Result<Expression, Mistake>;

const COMPARISONS: [&str; 6] = ["<", "<=", ">", ">=", "==", "="];

struct Parser<'a> {
    text: &'a str,
    role: Role,
    /// The next is the last.
    tokens: Vec<Token>,
    last: Span,
    nesting: usize,
    /// Whether a bar would close one that is open.
    in_bars: bool,
}

/// The lines of `text`. A name for which `is_given` holds is never taken apart into a product.
pub(super) fn parse(role: Role, text: &str, is_given: &dyn Fn(&str) -> bool) -> Result<Vec<Line>, Mistake> {
    let all = tokens(text)?;
    let is_set = |name: &str| {
        all.windows(2)
            .any(|pair| matches!(&pair[0].kind, Kind::Name(own) if own == name) && pair[1].kind == Kind::Sign("="))
    };
    let is_whole = |name: &str| role == Role::Check || is_given(name) || (role != Role::Set && is_set(name));
    let mut tokens = Vec::from_iter(all.iter().flat_map(|token| factors(role, token, &is_whole)));
    tokens.reverse();
    let (mut parser, mut lines) =
        (Parser { text, role, tokens, last: Span::default(), nesting: 0, in_bars: false }, Vec::new());
    while parser.peek(0) != &Kind::End {
        if parser.peek(0) == &Kind::LineEnd {
            parser.next();
        } else if lines.len() == MAX_LINES {
            return Err(Mistake::new(parser.next().span, format!("A formula may have {MAX_LINES} lines at most.")));
        } else {
            lines.push(parser.line()?);
        }
    }
    Ok(lines)
}

/// `token`, or its factors if it is built-in names run together, as in `xy` and `xlogx`.
fn factors(role: Role, token: &Token, is_whole: &dyn Fn(&str) -> bool) -> Vec<Token> {
    let Kind::Name(name) = &token.kind else { return vec![token.clone()] };
    let is_word = role.word(name).is_some() || greek_letter(name).is_some() || is_whole(name) || name == "start";
    let (mut found, mut at) = (Vec::new(), 0);
    while at < name.len()
        && !is_word
        && name.len() == token.span.end - token.span.start
        && !name.contains('_')
        && name.len() < 12
    {
        // Not `e`, which would make a product of too many words.
        let is_factor = |end: &usize| {
            &name[at..*end] != "e"
                && role.word(&name[at..*end]).is_some_and(|word| word.arguments.is_empty() || end - at > 1)
        };
        let Some(end) = (at + 1..=name.len()).rfind(is_factor) else { break };
        let span = Span { start: token.span.start + at, end: token.span.start + end };
        found.push(Token { kind: Kind::Name(name[at..end].into()), span, is_tight: at > 0 || token.is_tight });
        at = end;
    }
    if at == name.len() { found } else { vec![token.clone()] }
}

fn apply(name: &'static str, span: Span, operands: Vec<Expression>) -> Parsed {
    let height = 1 + operands.iter().map(|own| own.height).max().unwrap_or(0);
    if height > MAX_HEIGHT {
        return Err(Mistake::new(span, format!("A line may chain {MAX_HEIGHT} operations at most.")));
    }
    Ok(Expression { form: Form::Apply(name, operands), span, height })
}

fn binary(sign: &'static str, left: Expression, right: Expression) -> Parsed {
    apply(sign, left.span.to(right.span), vec![left, right])
}

impl Parser<'_> {
    fn peek(&self, ahead: usize) -> &Kind {
        self.tokens.iter().rev().nth(ahead).map_or(&Kind::End, |token| &token.kind)
    }

    fn upcoming(&self) -> &Token {
        self.tokens.last().expect("the end is never taken")
    }

    fn next(&mut self) -> Token {
        let token = self.upcoming().clone();
        self.tokens.truncate(self.tokens.len() - usize::from(token.kind != Kind::End));
        self.last = token.span;
        token
    }

    fn take(&mut self, signs: &[&'static str]) -> Option<&'static str> {
        let sign = signs.iter().find(|sign| *self.peek(0) == Kind::Sign(sign))?;
        self.next();
        Some(sign)
    }

    fn spelling(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    fn line(&mut self) -> Result<Line, Mistake> {
        let is_name = |kind: &Kind, name: &str| matches!(kind, Kind::Name(own) if own == name);
        let is_start = is_name(self.peek(0), "start");
        if is_start {
            self.next();
        }
        // "θ(x) =" before a kernel's formula says nothing new.
        if self.role == Role::Kernel
            && self.peek(1) == &Kind::Sign("(")
            && is_name(self.peek(2), "x")
            && self.peek(4) == &Kind::Sign("=")
        {
            (0..5).for_each(|_| drop(self.next()));
        }
        let mut target = None;
        if let (Kind::Name(name), Kind::Sign("=")) = (self.peek(0).clone(), self.peek(1)) {
            // In a set, "y = x^2" is the curve.
            if self.role != Role::Set || self.role.word(&name).is_none() {
                target = Some((name, self.next().span));
                self.next();
            }
        }
        if is_start && target.is_none() {
            return Err(Mistake::new(self.last, "After start come a name and its first value, as in: start p = 1"));
        }
        let value = self.either()?;
        let Token { kind, span, is_tight } = self.upcoming().clone();
        match kind {
            Kind::LineEnd | Kind::End => Ok(Line { is_start, target, value }),
            Kind::Sign(",") if is_tight && matches!(self.peek(1), Kind::Number(_)) => {
                Err(Mistake::new(span, "Write a decimal point, not a comma.").suggesting("."))
            }
            Kind::Sign(")" | "]" | "⟩") => Err(Mistake::new(span, "This bracket closes nothing.").suggesting("")),
            _ => Err(Mistake::new(span, format!("An operator is missing before “{}”.", self.spelling(span)))),
        }
    }

    fn chain(&mut self, signs: &[&'static str], operand: fn(&mut Self) -> Parsed) -> Parsed {
        let mut left = operand(self)?;
        while let Some(sign) = self.take(signs) {
            left = binary(sign, left, operand(self)?)?;
        }
        Ok(left)
    }

    fn either(&mut self) -> Parsed {
        self.chain(&["or"], |parser| parser.chain(&["and"], Self::comparison))
    }

    /// `a < b < c` asks for both.
    fn comparison(&mut self) -> Parsed {
        let (mut left, mut all) = (self.sum()?, None);
        while let Some(sign) = self.take(&COMPARISONS) {
            let right = self.sum()?;
            let own =
                binary(if sign == "=" { "==" } else { sign }, std::mem::replace(&mut left, right.clone()), right)?;
            // A shared operand is copied, so comparisons inside one another would double at each level.
            if own.height > 2 && all.is_some() && self.nesting > 3 {
                return Err(Mistake::new(own.span, "Write this chain of comparisons with “and”."));
            }
            all = Some(match all {
                Some(earlier) => binary("and", earlier, own)?,
                None => own,
            });
        }
        Ok(all.unwrap_or(left))
    }

    fn sum(&mut self) -> Parsed {
        self.chain(&["+", "-"], Self::product)
    }

    /// Whether a factor follows with no sign before it.
    fn factor_follows(&self) -> bool {
        match self.peek(0) {
            Kind::Name(_) | Kind::Sign("(" | "[" | "⟨") => true,
            Kind::Sign("|" | "‖") => !self.in_bars,
            Kind::Number(_) => !self.spelling(self.last).ends_with(|letter: char| letter.is_ascii_digit()),
            _ => false,
        }
    }

    fn product(&mut self) -> Parsed {
        let mut left = self.signed()?;
        loop {
            let Some(sign) = self.take(&["*", "/"]).or(self.factor_follows().then_some("*")) else { return Ok(left) };
            let mut right = self.signed()?;
            // f/2N is f/(2N), but 1/2x is a half of x.
            let is_fraction = matches!((&left.form, &right.form), (Form::Number(_), Form::Number(_)));
            let is_coefficient = sign == "/" && matches!(right.form, Form::Number(_) | Form::Name(_)) && !is_fraction;
            while is_coefficient && self.upcoming().is_tight && self.factor_follows() {
                right = binary("*", right, self.signed()?)?;
            }
            left = binary(sign, left, right)?;
        }
    }

    fn signed(&mut self) -> Parsed {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(Mistake::new(
                self.upcoming().span,
                format!("A formula may nest {MAX_NESTING} levels deep at most."),
            ));
        }
        let parsed = match (self.take(&["-", "+"]), self.last) {
            (Some("-"), span) => self.signed().and_then(|operand| apply("-", span.to(operand.span), vec![operand])),
            (Some(_), _) => self.signed(),
            (None, _) => self.power(),
        };
        self.nesting -= 1;
        parsed
    }

    fn power(&mut self) -> Parsed {
        let base = self.atom()?;
        if let Kind::Raised(power) = *self.peek(0) {
            return binary("^", base, Expression { form: Form::Number(power), span: self.next().span, height: 0 });
        }
        if self.take(&["^"]).is_some() { binary("^", base, self.signed()?) } else { Ok(base) }
    }

    /// The expressions up to `closing`, whose opening bracket is at `opened`.
    fn enclosed(&mut self, opened: Span, closing: &[&'static str], is_list: bool) -> Result<Vec<Expression>, Mistake> {
        let outer = std::mem::replace(&mut self.in_bars, matches!(closing[0], "|" | "‖"));
        let mut list = vec![self.either()?];
        while is_list && self.take(&[","]).is_some() {
            list.push(self.either()?);
        }
        self.in_bars = outer;
        if closing.iter().all(|sign| self.take(&[sign]).is_some()) {
            return Ok(list);
        }
        let (Token { kind, span, is_tight }, end) = (self.upcoming().clone(), self.last);
        Err(match kind {
            Kind::Sign(",") if is_tight => Mistake::new(span, "Write a decimal point, not a comma.").suggesting("."),
            Kind::End | Kind::LineEnd => {
                let whole = opened.to(end);
                let message = format!("This “{}” is never closed.", self.spelling(opened));
                Mistake::new(whole, message).suggesting(format!("{}{}", self.spelling(whole), closing.concat()))
            }
            _ => Mistake::new(span, format!("“{}” should stand here.", closing.concat())),
        })
    }

    fn atom(&mut self) -> Parsed {
        let before = self.last;
        let Token { kind, span, .. } = self.next();
        let is_norm = self.role == Role::Method;
        let (name, closing): (_, &[_]) = match kind {
            Kind::Number(value) => return Ok(Expression { form: Form::Number(value), span, height: 0 }),
            Kind::Name(name) => return self.named(name, span),
            Kind::Sign("(") => ("", &[")"]),
            Kind::Sign("[") => ("", &["]"]),
            Kind::Sign("|") if is_norm && self.upcoming().is_tight && self.take(&["|"]).is_some() => {
                ("norm", &["|", "|"])
            }
            Kind::Sign("|") => ("abs", &["|"]),
            Kind::Sign("‖") => (if is_norm { "norm" } else { "abs" }, &["‖"]),
            Kind::Sign("⟨") => ("dot", &["⟩"]),
            Kind::End | Kind::LineEnd => {
                return Err(Mistake::new(before, format!("Something is missing after “{}”.", self.spelling(before))));
            }
            _ => {
                return Err(Mistake::new(
                    span,
                    format!("A number or a name is missing before “{}”.", self.spelling(span)),
                ));
            }
        };
        let mut inner = self.enclosed(span, closing, name == "dot")?;
        let span = span.to(self.last);
        if name.is_empty() { Ok(Expression { span, ..inner.remove(0) }) } else { apply(name, span, inner) }
    }

    fn named(&mut self, name: String, span: Span) -> Parsed {
        let (word, is_called) = (self.role.word(&name), *self.peek(0) == Kind::Sign("("));
        let Some(function) = word.filter(|word| !word.arguments.is_empty()) else {
            // c(k + 1) is a product, but a longer word before a bracket was meant as a function.
            let is_long = name.len() > 2 && name.bytes().take(3).all(|letter| letter.is_ascii_alphabetic());
            if is_called
                && self.upcoming().is_tight
                && is_long
                && word.is_none()
                && greek_letter(name.split('_').next().unwrap_or_default()).is_none()
            {
                return Err(match self.role.nearest(&name, true) {
                    Some(near) => Mistake::new(span, format!("There is no function {name}. Did you mean {near}?"))
                        .suggesting(near),
                    None => {
                        Mistake::new(span, format!("There is no function {name}. For a product, write {name} * (…)."))
                    }
                });
            }
            return Ok(Expression { form: Form::Name(word.map_or(name, |word| word.name.into())), span, height: 0 });
        };
        if is_called {
            let opened = self.next().span;
            let arguments = self.enclosed(opened, &[")"], true)?;
            return apply(function.name, span.to(self.last), arguments);
        }
        let is_plain = |parser: &Self| !matches!(parser.peek(0), Kind::Name(name) if parser.role.word(name).is_some_and(|word| !word.arguments.is_empty()));
        let has_operand = self.factor_follows() || matches!(self.peek(0), Kind::Number(_));
        if function.arguments.contains(',') || function.name.len() == 1 || !has_operand {
            return Err(Mistake::new(span, format!("{name} is a function: write {name}({}).", function.arguments)));
        }
        // log 2x is log(2x), and log x y is y times log x.
        let mut argument = self.signed()?;
        while self.upcoming().is_tight && self.factor_follows() && is_plain(self) {
            argument = binary("*", argument, self.signed()?)?;
        }
        apply(function.name, span.to(argument.span), vec![argument])
    }
}
