//! The functions that a formula may call, and what other systems call them.

use super::budget::Budget;
use super::syntax::Token;
use super::text::{Parsed, quoted, refuse};
use crate::Expr;
use crate::expr::Operator;

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Unary(fn(&Expr) -> Expr),
    /// Its arguments as the manual writes them, and its value.
    Of(&'static str, fn(&[Expr]) -> Expr),
    /// Of two or more arguments.
    Fold(Operator),
    Lambert,
}

impl Builtin {
    /// `None` for arguments that it does not take. Only two are folded, since more need a budget.
    fn of(self, arguments: &[Expr]) -> Option<Expr> {
        Some(match (self, arguments) {
            (Self::Unary(function), [x]) => function(x),
            (Self::Of(form, function), _) if form.split(',').count() == arguments.len() => {
                function(arguments)
            }
            (Self::Fold(operator), [a, b]) => Expr::binary(operator, a.clone(), b.clone()),
            (Self::Lambert, [x]) => x.lambertw(),
            (Self::Lambert, [x, branch]) if branch.as_integer() == Some(0) => x.lambertw(),
            (Self::Lambert, [x, branch]) if branch.as_integer() == Some(-1) => x.lambertw_lower(),
            _ => return None,
        })
    }
}

/// A function that formulas may call.
#[derive(Clone, Copy)]
pub struct NamedFunction(Builtin);

impl NamedFunction {
    /// By any of its spellings.
    pub fn find(name: &str) -> Option<Self> {
        find(name).map(Self)
    }

    /// `None` for arguments that it does not take.
    pub fn of(self, arguments: &[Expr]) -> Option<Expr> {
        self.0.of(arguments)
    }
}

/// A file may declare one of these names and still call the function.
#[rustfmt::skip]
const ELEMENTARY: &[(&str, Builtin)] = {
    use {Builtin::{Fold, Unary}, Expr as E};
    &[
        ("sqrt", Unary(E::sqrt)), ("cbrt", Unary(E::cbrt)), ("exp", Unary(E::exp)), ("abs", Unary(E::abs)),
        ("log", Unary(E::ln)), ("ln", Unary(E::ln)), ("log2", Unary(E::log2)), ("log10", Unary(E::log10)),
        ("sin", Unary(E::sin)), ("cos", Unary(E::cos)), ("tan", Unary(E::tan)),
        ("asin", Unary(E::asin)), ("acos", Unary(E::acos)), ("atan", Unary(E::atan)),
        ("sinh", Unary(E::sinh)), ("cosh", Unary(E::cosh)), ("tanh", Unary(E::tanh)),
        ("asinh", Unary(E::asinh)), ("acosh", Unary(E::acosh)), ("atanh", Unary(E::atanh)),
        ("min", Fold(Operator::Min)), ("max", Fold(Operator::Max)),
    ]
};

/// These names are the user's wherever they are declared, or stand without a bracket.
#[rustfmt::skip]
const FURTHER: &[(&str, Builtin)] = {
    use {Builtin::{Lambert, Of, Unary}, Expr as E};
    &[
        ("cot", Unary(E::cot)), ("sec", Unary(E::sec)), ("csc", Unary(E::csc)),
        ("coth", Unary(E::coth)), ("sech", Unary(E::sech)), ("csch", Unary(E::csch)),
        ("sind", Unary(E::sind)), ("cosd", Unary(E::cosd)), ("tand", Unary(E::tand)),
        ("expm1", Unary(E::expm1)), ("log1p", Unary(E::log1p)), ("sinc", Unary(E::sinc)),
        ("hypot", Of("x, y", |a| a[0].hypot(&a[1]))), ("atan2", Of("y, x", |a| a[0].atan2(&a[1]))),
        ("sign", Unary(E::sign)), ("floor", Unary(E::floor)), ("ceil", Unary(E::ceil)),
        ("erf", Unary(E::erf)), ("erfc", Unary(E::erfc)),
        ("gamma", Unary(E::gamma)), ("lgamma", Unary(E::lgamma)), ("digamma", Unary(E::digamma)),
        ("besselj", Of("nu, x", |a| a[1].besselj(&a[0]))), ("bessely", Of("nu, x", |a| a[1].bessely(&a[0]))),
        ("besseli", Of("nu, x", |a| a[1].besseli(&a[0]))), ("besselk", Of("nu, x", |a| a[1].besselk(&a[0]))),
        ("airyai", Unary(E::airyai)), ("airybi", Unary(E::airybi)),
        ("lambertw", Lambert), ("ellipk", Unary(E::ellipk)), ("ellipe", Unary(E::ellipe)),
        ("legendre", Of("n, x", |a| a[1].legendre(&a[0]))), ("hermite", Of("n, x", |a| a[1].hermite(&a[0]))),
        ("chebyt", Of("n, x", |a| a[1].chebyt(&a[0]))), ("chebyu", Of("n, x", |a| a[1].chebyu(&a[0]))),
        ("laguerre", Of("n, a, x", |a| a[2].laguerre(&a[0], &a[1]))),
        ("jacobi", Of("n, a, b, x", |a| a[3].jacobi(&a[0], &a[1], &a[2]))),
        ("if", Of("a < b, then, otherwise", |a| a[0].choose(&a[1], &a[2]))),
        ("diff", Of("f, x", |a| a[0].diff(&a[1]))),
    ]
};

/// Like [`FURTHER`], and a real problem does not know them at all.
const COMPLEX: &[(&str, Builtin)] = {
    use {Builtin::Unary, Expr as E};
    &[("re", Unary(E::re)), ("im", Unary(E::im)), ("conj", Unary(E::conj)), ("arg", Unary(E::arg))]
};

/// Names from C, NumPy, SciPy, SymPy, MATLAB and Mathematica that have one meaning, in lower case.
#[rustfmt::skip]
const ALIASES: &[(&str, &str)] = &[
    ("fabs", "abs"), ("absolute", "abs"), ("minimum", "min"), ("maximum", "max"), ("arctan2", "atan2"),
    ("ceiling", "ceil"), ("sgn", "sign"), ("where", "if"), ("tgamma", "gamma"), ("gammaln", "lgamma"),
    ("jv", "besselj"), ("yv", "bessely"), ("iv", "besseli"), ("kv", "besselk"),
    ("elliptick", "ellipk"), ("elliptic_k", "ellipk"), ("elliptice", "ellipe"), ("elliptic_e", "ellipe"),
    ("legendrep", "legendre"), ("hermiteh", "hermite"), ("chebyshevt", "chebyt"), ("chebyshevu", "chebyu"),
    ("laguerrel", "laguerre"), ("jacobip", "jacobi"),
    ("real", "re"), ("imag", "im"), ("conjugate", "conj"), ("angle", "arg"),
];

/// What a call means, for a name with no module.
fn known_as(name: &str) -> Option<(&'static str, Builtin)> {
    // `LOG` is to base 10 in a spreadsheet, so only a name such as `Sin` or `BesselJ` may have capitals.
    let is_capitalised = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    let name = if is_capitalised { name.to_lowercase() } else { name.to_owned() };
    let name = ALIASES.iter().find(|alias| alias.0 == name).map_or(&*name, |alias| alias.1);
    elementary(name).or_else(|| FURTHER.iter().chain(COMPLEX).copied().find(|entry| entry.0 == name))
}

fn elementary(name: &str) -> Option<(&'static str, Builtin)> {
    // `arcsin` is `asin`, and `arsinh` is `asinh`.
    let inverse = [name.strip_prefix("arc"), name.strip_prefix("ar").filter(|rest| rest.ends_with('h'))];
    let is_meant = |known: &str| {
        known == name || (known != "abs" && known.starts_with('a') && inverse.contains(&Some(&known[1..])))
    };
    ELEMENTARY.iter().copied().find(|(known, _)| is_meant(known))
}

/// `exp` for `np.exp`. The lexer lets only known modules through.
pub(super) fn without_module(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

pub(super) fn find(name: &str) -> Option<Builtin> {
    known_as(without_module(name)).map(|entry| entry.1)
}

pub(super) fn is_elementary(name: &str) -> bool {
    elementary(name).is_some()
}

pub(super) fn is_complex(name: &str) -> bool {
    known_as(without_module(name)).is_some_and(|(meaning, _)| COMPLEX.iter().any(|entry| entry.0 == meaning))
}

pub(super) fn names() -> impl Iterator<Item = &'static str> + Clone {
    ELEMENTARY.iter().chain(FURTHER).chain(COMPLEX).map(|entry| entry.0).chain(["sum", "prod"])
}

/// Calls a function of the tables above, or says `None` if there is none of this name.
pub(super) fn call(name: Token<'_>, arguments: &[Expr], budget: &mut Budget) -> Option<Parsed<Expr>> {
    let (at, given, shown) = (name.at, arguments.len(), name.shown());
    let (meaning, builtin) = known_as(without_module(name.text))?;
    let has_the_plain_sinc = |module: &str| ["sympy.", "mp.", "mpmath.", ""].contains(&module);
    if meaning == "sinc" && !has_the_plain_sinc(&name.text[..name.text.len() - meaning.len()]) {
        return Some(refuse(
            at,
            "NumPy's and SciPy's `sinc(x)` is `sinc(pi*x)` here: write that, with no module",
        ));
    }
    let misuse = || match builtin {
        Builtin::Unary(_) => format!("{shown} takes one argument, not {given}"),
        Builtin::Of(form, _) => format!("write {}", quoted(&format!("{meaning}({form})"))),
        Builtin::Fold(_) => format!("{shown} takes two or more arguments"),
        Builtin::Lambert => "the real branches are `lambertw(x)` and `lambertw(x, -1)`".to_owned(),
    };
    let value = match (builtin, arguments) {
        (Builtin::Fold(operator), [first, rest @ ..]) if given > 1 => {
            rest.iter().try_fold(first.clone(), |a, b| budget.binary(operator, a, b.clone(), at))
        }
        _ => builtin.of(arguments).map_or_else(|| refuse(at, misuse()), Ok),
    };
    Some(value.and_then(|value| budget.weigh(&value, at).map(|()| value)))
}
