//! From tokens to postfix steps, by the shunting-yard method, which needs no recursion.

use super::{Dialect, Kind, Relation, Token, Tokens, advice};
use crate::expr::Operator;
use crate::format::builtin::{self, Builtin};
use crate::format::text::{Parsed, refuse};
use crate::limits;

/// What a step does to a stack of values. A count says how many values it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::format) enum Action {
    Number,
    Name,
    Negate,
    Binary(Operator),
    /// `name(a, b)`, which in Minibex may also be an entry of a vector or matrix.
    Call(usize),
    /// `v(i, j)` if `first` is 1, and `v[i]` if it is 0. It also takes `v`.
    Index {
        count: usize,
        first: i32,
    },
    /// `a:b`
    Range,
    /// `:`
    Everything,
    /// `(a, b)`
    Row(usize),
    /// `(a; b)`
    Column(usize),
    /// `[a, b]`
    Interval,
    Transpose,
    /// 1 or 0. In a chain, it leaves its right side on top of that for the next comparison, which
    /// `follows` and multiplies the two.
    Compare {
        relation: Relation,
        follows: bool,
        is_chained: bool,
    },
    /// Takes a range, and adds or multiplies the next `length` steps for each value of the name in it.
    Repeat {
        operator: Operator,
        length: usize,
    },
}

#[derive(Clone, Copy, Debug)]
pub(in crate::format) struct Step<'a> {
    pub(in crate::format) action: Action,
    pub(in crate::format) token: Token<'a>,
}

/// An open bracket. Its step is emitted when it closes, with the final count.
struct Bracket<'a> {
    step: Step<'a>,
    closer: char,
    items: usize,
    /// Where the last separator's steps end, and the first comma that may be a decimal comma.
    last_item: usize,
    tight_comma: Option<usize>,
}

enum Open<'a> {
    /// An operator and how tightly it binds. A leading plus has no step.
    Operator(Option<Step<'a>>, u8),
    Bracket(Bracket<'a>),
}

struct Parser<'a, 't> {
    tokens: &'t mut Tokens<'a>,
    minibex: bool,
    steps: Vec<Step<'a>>,
    open: Vec<Open<'a>>,
}

const COMPARISON: u8 = 1;
const RANGE: u8 = 2;
const SUM: u8 = 3;
const PRODUCT: u8 = 4;
const SIGN: u8 = 5;
const POWER: u8 = 6;

const REPEAT_FORM: &str = "`sum(i = first:last, term)`, or the same with `prod`";

/// Reads one expression, and stops before the first token that cannot continue it.
pub(in crate::format) fn parse<'a>(tokens: &mut Tokens<'a>) -> Parsed<Vec<Step<'a>>> {
    Parser::run(tokens)?.finish()
}

/// Like [`parse`], but `((a = b))` gives `a` and the number of brackets around the relation.
pub(in crate::format) fn parse_left_side<'a>(tokens: &mut Tokens<'a>) -> Parsed<(Vec<Step<'a>>, usize)> {
    let mut parser = Parser::run(tokens)?;
    let is_group = |open: &Open<'_>| {
        matches!(open, Open::Bracket(Bracket { step: Step { action: Action::Row(_), .. }, items: 1, .. }))
    };
    let at_relation = matches!(parser.tokens.peek().kind, Kind::Relation(_) | Kind::In);
    let around =
        if at_relation && parser.open.iter().all(is_group) { parser.open.drain(..).count() } else { 0 };
    Ok((parser.finish()?, around))
}

impl<'a, 't> Parser<'a, 't> {
    fn run(tokens: &'t mut Tokens<'a>) -> Parsed<Self> {
        let minibex = tokens.dialect == Dialect::Minibex;
        let mut parser = Self { tokens, minibex, steps: Vec::new(), open: Vec::new() };
        loop {
            while !parser.operand_or_prefix()? {}
            while parser.suffix()? {}
            if !parser.infix()? {
                return Ok(parser);
            }
        }
    }

    fn finish(self) -> Parsed<Vec<Step<'a>>> {
        let Some(Open::Bracket(bracket)) = self.open.last() else { return Ok(self.steps) };
        if matches!(self.tokens.peek().kind, Kind::LineBreak | Kind::End | Kind::Relation(_)) {
            let (token, closer) = (bracket.step.token, bracket.closer);
            return refuse(token.at, format!("the bracket opened here is never closed with `{closer}`"));
        }
        Err(self.tokens.unexpected(&format!("an operator or `{}`", bracket.closer)))
    }

    /// Takes a value and says true, or takes a sign or an opening bracket and says false.
    fn operand_or_prefix(&mut self) -> Parsed<bool> {
        let token = self.tokens.peek();
        if self.open.len() >= limits::NESTING {
            return refuse(token.at, format!("a formula may be nested at most {} deep", limits::NESTING));
        }
        let step = |action| Step { action, token };
        // In Minibex a leading sign binds as loosely as a sum, so `a/-b*c` is `a/-(b*c)`.
        let sign = if self.minibex { SUM } else { SIGN };
        let before = self.steps.len();
        match token.kind {
            Kind::Name if self.tokens.ahead(1).kind == Kind::Sign('(') => self.open_call(')')?,
            Kind::Name if self.is_mathematica_call() => self.open_call(']')?,
            Kind::Name => self.steps.push(step(Action::Name)),
            Kind::Number => self.steps.push(step(Action::Number)),
            Kind::Sign(':') if self.minibex => self.steps.push(step(Action::Everything)),
            Kind::Sign('-') => self.open.push(Open::Operator(Some(step(Action::Negate)), sign)),
            Kind::Sign('+') => self.open.push(Open::Operator(None, sign)),
            Kind::Sign('(') => self.open_bracket(step(Action::Row(0)), ')'),
            Kind::Sign('[') if self.minibex => self.open_bracket(step(Action::Interval), ']'),
            _ => return Err(self.tokens.unexpected("a number, a name or `(`")),
        }
        self.tokens.take();
        Ok(self.steps.len() > before)
    }

    /// Whether the next tokens are like `Sqrt[`.
    fn is_mathematica_call(&self) -> bool {
        let name = self.tokens.peek().text;
        !self.minibex
            && self.tokens.ahead(1).kind == Kind::Sign('[')
            && name.starts_with(char::is_uppercase)
            && builtin::find(name).is_some()
    }

    /// Takes all of `name(` or `sum(i =` but the last token.
    fn open_call(&mut self, closer: char) -> Parsed<()> {
        let mut step = Step { action: Action::Call(0), token: self.tokens.take() };
        let counts = (self.tokens.ahead(1).kind, self.tokens.ahead(2).kind)
            == (Kind::Name, Kind::Relation(Relation::Equal));
        let operator = match step.token.text {
            "sum" if counts || self.minibex => Some(Operator::Add),
            "prod" if counts => Some(Operator::Multiply),
            _ => None,
        };
        if let Some(operator) = operator {
            self.tokens.take();
            step = Step {
                action: Action::Repeat { operator, length: 0 },
                token: self.tokens.expect(Kind::Name, REPEAT_FORM)?,
            };
            if !counts {
                return Err(self.tokens.unexpected(REPEAT_FORM));
            }
        }
        self.open_bracket(step, closer);
        Ok(())
    }

    fn open_bracket(&mut self, step: Step<'a>, closer: char) {
        self.open.push(Open::Bracket(Bracket { step, closer, items: 1, last_item: 0, tight_comma: None }));
    }

    /// Takes something that follows a value and leaves a value, if there is one.
    fn suffix(&mut self) -> Parsed<bool> {
        let token = self.tokens.peek();
        let step = |action| Step { action, token };
        match token.kind {
            Kind::Superscript => {
                self.steps.extend([Action::Number, Action::Binary(Operator::Power)].map(step))
            }
            Kind::Sign('\'') => self.steps.push(step(Action::Transpose)),
            Kind::Sign(closer @ (')' | ']')) => {
                self.emit_operators(0);
                match self.open.pop_if(|open| matches!(open, Open::Bracket(last) if last.closer == closer)) {
                    Some(Open::Bracket(bracket)) => self.close(&bracket)?,
                    _ => return Ok(false),
                }
            }
            _ => return Ok(false),
        }
        self.tokens.take();
        if token.kind == Kind::Superscript && self.tokens.peek().kind == Kind::Sign('^') {
            return refuse(token.at, "a raised exponent before `^` is ambiguous: add brackets");
        }
        Ok(true)
    }

    fn close(&mut self, bracket: &Bracket<'a>) -> Parsed<()> {
        let Bracket { step: Step { action, token }, items: count, .. } = *bracket;
        // `max(0,5)` is plain, but `max(0,5, x)` and `sin(0,5)` are not.
        let is_unclear = || match builtin::find(token.text).filter(|_| matches!(action, Action::Call(_))) {
            Some(Builtin::Fold(_)) => count > 2,
            Some(Builtin::Unary(_)) => builtin::is_elementary(token.text),
            _ => false,
        };
        if let Some(at) = bracket.tight_comma.filter(|_| is_unclear()) {
            let message = advice::decimal_comma(self.tokens.text, at).unwrap_or_default();
            return refuse(at, message + ", or put a space after a comma between arguments");
        }
        let action = match action {
            Action::Row(_) if count == 1 => return Ok(()),
            Action::Row(_) => Action::Row(count),
            Action::Column(_) => Action::Column(count),
            Action::Call(_) => Action::Call(count),
            Action::Index { first, .. } => Action::Index { count, first },
            Action::Repeat { operator, .. }
                if count == 2
                    && (self.minibex || self.steps[bracket.last_item - 1].action == Action::Range) =>
            {
                let length = self.steps.len() - bracket.last_item - 1;
                self.steps[bracket.last_item].action = Action::Repeat { operator, length };
                return Ok(());
            }
            Action::Repeat { .. } => return refuse(token.at, format!("write {REPEAT_FORM}")),
            _ if count == 2 => Action::Interval,
            _ => return refuse(token.at, "write an interval as `[lower, upper]`, with decimal points"),
        };
        self.steps.push(Step { action, token });
        Ok(())
    }

    /// Takes something that follows a value and needs another, if there is one.
    fn infix(&mut self) -> Parsed<bool> {
        let token = self.tokens.peek();
        let after_number = self.tokens.previous().is_some_and(|previous| previous.kind == Kind::Number);
        let index = |first| Step { action: Action::Index { count: 0, first }, token };
        match token.kind {
            Kind::Sign('+') => self.open_operator(Action::Binary(Operator::Add), SUM),
            Kind::Sign('-') => self.open_operator(Action::Binary(Operator::Subtract), SUM),
            Kind::Sign('*') => self.open_operator(Action::Binary(Operator::Multiply), PRODUCT),
            Kind::Sign('/') => self.open_operator(Action::Binary(Operator::Divide), PRODUCT),
            Kind::Sign('^') => self.open_operator(Action::Binary(Operator::Power), POWER),
            Kind::Sign(':') if self.minibex || self.awaits_range() => {
                self.open_operator(Action::Range, RANGE)
            }
            Kind::Relation(relation) if self.may_compare(token) => self.open_comparison(relation),
            Kind::Sign('(') if self.minibex && !after_number => self.open_bracket(index(1), ')'),
            Kind::Sign('[') if self.minibex => self.open_bracket(index(0), ']'),
            _ => {
                self.emit_operators(0);
                if !self.separator(token) {
                    return Ok(false);
                }
            }
        }
        self.tokens.take();
        Ok(true)
    }

    /// Whether the innermost bracket is a sum's, and has had neither its `:` nor its comma.
    fn awaits_range(&mut self) -> bool {
        self.emit_operators(SUM);
        matches!(
            self.open.last(),
            Some(Open::Bracket(Bracket { step: Step { action: Action::Repeat { .. }, .. }, items: 1, .. }))
        )
    }

    /// A comparison stands in brackets. There a single `=` more likely follows a bracket that was left open.
    fn may_compare(&mut self, sign: Token<'_>) -> bool {
        self.emit_operators(SUM);
        let Some(Open::Bracket(bracket)) = self.open.iter().rfind(|open| matches!(open, Open::Bracket(_)))
        else {
            return false;
        };
        let is_in_range = matches!(bracket.step.action, Action::Repeat { .. }) && bracket.items == 1;
        let is_test = bracket.step.token.text == "if" && bracket.items == 1;
        !self.minibex
            && !is_in_range
            && (sign.text.chars().count() > 1 || sign.kind != Kind::Relation(Relation::Equal) || is_test)
    }

    /// `a < b < c` is `(a < b)*(b < c)`.
    fn open_comparison(&mut self, relation: Relation) {
        let mut follows = false;
        if let Some(Open::Operator(Some(Step { action: Action::Compare { is_chained, .. }, .. }), _)) =
            self.open.last_mut()
        {
            (*is_chained, follows) = (true, true);
        }
        self.open_operator(Action::Compare { relation, follows, is_chained: false }, COMPARISON);
    }

    fn open_operator(&mut self, action: Action, strength: u8) {
        let binds_to_the_right = strength == POWER && !self.minibex;
        self.emit_operators(strength + u8::from(binds_to_the_right));
        self.open.push(Open::Operator(Some(Step { action, token: self.tokens.peek() }), strength));
    }

    /// Whether `token` starts the next item of the innermost bracket.
    fn separator(&mut self, token: Token<'a>) -> bool {
        let Some(Open::Bracket(bracket)) = self.open.last_mut() else { return false };
        bracket.last_item = self.steps.len();
        match (token.kind, bracket.step.action) {
            (Kind::Sign(';'), Action::Row(_)) if self.minibex && bracket.items == 1 => {
                bracket.step.action = Action::Column(0);
            }
            (Kind::Sign(';'), Action::Column(_)) => {}
            (Kind::Sign(','), Action::Column(_)) => return false,
            (Kind::Sign(','), Action::Row(_)) if !self.minibex => return false,
            (Kind::Sign(','), Action::Repeat { .. }) => self.steps.push(bracket.step),
            (Kind::Sign(','), _) if self.minibex || bracket.tight_comma.is_some() => {}
            (Kind::Sign(','), _) => {
                bracket.tight_comma = advice::decimal_comma(self.tokens.text, token.at).map(|_| token.at);
            }
            _ => return false,
        }
        bracket.items += 1;
        true
    }

    /// Emits the waiting operators that bind at least this tightly.
    fn emit_operators(&mut self, weakest: u8) {
        while let Some(&Open::Operator(step, strength)) = self.open.last()
            && strength >= weakest
        {
            self.steps.extend(step);
            self.open.pop();
        }
    }
}
