//! Runs the steps of a formula, with its sums and the functions that its file defines.

use std::cell::Cell;
use std::rc::Rc;

use super::{NO_COMPLEX_UNKNOWN, Numbers, Scope};
use crate::Expr;
use crate::expr::Operator;
use crate::format::budget::check_depth;
use crate::format::builtin;
use crate::format::syntax::{Action, Relation, Step, Token};
use crate::format::text::{Parsed, quoted, refuse};

const BALANCED: &str = "the parser emits operands before their operator";

/// Counters and arguments, the innermost last.
type Locals<'s> = Vec<(&'s str, Expr)>;

pub(super) struct OwnFunction<'a> {
    /// Each with whether the body takes a derivative by it.
    parameters: Vec<(&'a str, bool)>,
    body: Vec<Step<'a>>,
    is_used: Cell<bool>,
}

impl<'a> Scope<'a> {
    /// The body may use only what stands above it, so no function calls itself.
    pub(in crate::format) fn define_function(
        &mut self,
        name: Token<'a>,
        parameters: &[Token<'a>],
        body: Vec<Step<'a>>,
    ) -> Parsed<()> {
        if builtin::is_elementary(name.text) {
            return refuse(name.at, format!("{} has a fixed meaning: choose another name", name.shown()));
        }
        let counters = body.iter().filter(|step| matches!(step.action, Action::Repeat { .. }));
        let locals: rustc_hash::FxHashSet<&str> = parameters
            .iter()
            .copied()
            .chain(counters.map(|step| step.token))
            .map(|token| token.text)
            .collect();
        for step in &body {
            match step.action {
                Action::Name if !locals.contains(step.token.text) => drop(self.value_of(step.token)?),
                Action::Call(_) => {
                    self.check_is_function(step.token)?;
                    self.functions.get(step.token.text).inspect(|called| called.is_used.set(true));
                }
                _ => {}
            }
        }
        let is_derivative = |step: &Step<'_>| {
            step.action == Action::Call(2)
                && !self.functions.contains_key(step.token.text)
                && builtin::without_module(step.token.text).eq_ignore_ascii_case("diff")
        };
        let by: Vec<&str> =
            body.windows(2).filter(|pair| is_derivative(&pair[1])).map(|pair| pair[0].token.text).collect();
        let parameters =
            parameters.iter().map(|parameter| (parameter.text, by.contains(&parameter.text))).collect();
        self.functions
            .insert(name.text, Rc::new(OwnFunction { parameters, body, is_used: Cell::new(false) }));
        Ok(())
    }

    pub(in crate::format) fn is_used(&self, function: &str) -> bool {
        self.functions.get(function).is_some_and(|function| function.is_used.get())
    }

    pub(super) fn run<'s>(&mut self, mut steps: &[Step<'s>], locals: &mut Locals<'s>) -> Parsed<Expr> {
        let mut stack: Vec<Expr> = Vec::new();
        while let Some(&Step { action, token }) = steps.split_off_first() {
            if self.depth > 0 {
                // A long name, or one among many, takes longer to find.
                self.budget.spend(1 + (token.text.len() + locals.len()) / 64, token.at)?;
            }
            let mut pair = || stack.pop().zip(stack.pop()).map(|(b, a)| (a, b)).expect(BALANCED);
            let value = match action {
                Action::Number => self.number(token, locals)?,
                Action::Name => match locals.iter().rfind(|local| local.0 == token.text) {
                    Some((_, value)) => value.clone(),
                    None => self.value_of(token)?,
                },
                Action::Negate => self.budget.negate(stack.pop().expect(BALANCED), token.at)?,
                Action::Binary(operator) => {
                    let (a, b) = pair();
                    self.budget.binary(operator, a, b, token.at)?
                }
                Action::Compare { relation, follows, is_chained } => {
                    let (a, b) = pair();
                    self.budget.weigh(&a, token.at).and(self.budget.weigh(&b, token.at))?;
                    let holds = compare(&a, relation, &b);
                    let holds = if follows { stack.pop().expect(BALANCED) * holds } else { holds };
                    if is_chained {
                        stack.push(holds);
                        b
                    } else {
                        holds
                    }
                }
                Action::Call(count) => {
                    let arguments = stack.split_off(stack.len() - count);
                    self.call(token, arguments, locals)?
                }
                // Its two ends stay on the stack for the sum.
                Action::Range => continue,
                Action::Repeat { operator, length } => {
                    self.repeat(token, operator, pair(), steps.split_off(..length).expect(BALANCED), locals)?
                }
                _ => return refuse(token.at, format!("{} is only for Minibex", token.shown())),
            };
            stack.push(value);
        }
        Ok(stack.pop().expect(BALANCED))
    }

    fn number(&mut self, token: Token<'_>, locals: &Locals<'_>) -> Parsed<Expr> {
        let Some(factor) = token.imaginary_factor() else { return self.budget.number(token) };
        if self.numbers == Numbers::Real {
            let unit = &token.text[factor.text.len()..];
            let mut message = format!("{} is imaginary, but {NO_COMPLEX_UNKNOWN}", token.shown());
            if self.is_value(unit) || locals.iter().any(|local| local.0 == unit) {
                message += &format!("; for a product, write {}", quoted(&format!("{}*{unit}", factor.text)));
            }
            return refuse(token.at, message);
        }
        let factor = self.budget.number(factor)?;
        Ok(if factor.as_integer() == Some(1) { Expr::i() } else { factor * Expr::i() })
    }

    /// All recursion passes through here.
    fn nested<'s>(&mut self, at: usize, steps: &[Step<'s>], locals: &mut Locals<'s>) -> Parsed<Expr> {
        check_depth(self.depth, at)?;
        self.depth += 1;
        let value = self.run(steps, locals);
        self.depth -= 1;
        value
    }

    fn call(&mut self, name: Token<'_>, arguments: Vec<Expr>, locals: &Locals<'_>) -> Parsed<Expr> {
        if locals.iter().any(|local| local.0 == name.text) {
            return refuse(
                name.at,
                format!("{} is not a function: for a product, write `*` before the bracket", name.shown()),
            );
        }
        self.check_is_function(name)?;
        let Some(function) = self.functions.get(name.text).cloned() else {
            return builtin::call(name, &arguments, &mut self.budget).expect("it is a function");
        };
        let (needed, given) = (function.parameters.len(), arguments.len());
        if needed != given {
            let plural = if needed == 1 { "" } else { "s" };
            return refuse(name.at, format!("{} takes {needed} argument{plural}, not {given}", name.shown()));
        }
        function.is_used.set(true);
        let bind = |(&(name, is_marked), value): (&(&'a str, bool), Expr)| {
            (name, if is_marked { value.marked() } else { value })
        };
        self.nested(
            name.at,
            &function.body,
            &mut function.parameters.iter().zip(arguments).map(bind).collect(),
        )
    }

    fn repeat<'s>(
        &mut self,
        counter: Token<'s>,
        operator: Operator,
        (first, last): (Expr, Expr),
        term: &[Step<'s>],
        locals: &mut Locals<'s>,
    ) -> Parsed<Expr> {
        let Some((first, last)) = first.as_integer().zip(last.as_integer()) else {
            return refuse(counter.at, format!("{} must run between two integer constants", counter.shown()));
        };
        let mut total: Option<Expr> = None;
        for value in first..=last {
            locals.push((counter.text, value.into()));
            let term = self.nested(counter.at, term, locals)?;
            locals.pop();
            total = Some(match total {
                Some(total) => self.budget.binary(operator, total, term, counter.at)?,
                None => term,
            });
        }
        Ok(total.unwrap_or_else(|| i32::from(operator == Operator::Multiply).into()))
    }
}

fn compare(a: &Expr, relation: Relation, b: &Expr) -> Expr {
    match relation {
        Relation::Less => a.is_less(b),
        Relation::LessOrEqual => a.is_less_or_equal(b),
        Relation::Greater => b.is_less(a),
        Relation::GreaterOrEqual => b.is_less_or_equal(a),
        Relation::Equal => (a - b).choose(0, 1),
    }
}
