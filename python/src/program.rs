//! Expressions from the flat programs that `vroots/_tape.py` records.

use pyo3::buffer::PyBuffer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use vroots::Expr;
use vroots::internals::bindings::{self, NamedFunction, Statement};
use vroots::ndarray::ArrayD;

use crate::errors::raised;

/// Steps, each a name and its argument.
pub(crate) type Recorded<'py> = Vec<(Bound<'py, pyo3::types::PyString>, Bound<'py, PyAny>)>;

/// The names of the variables in a formula, and whether it is an equation rather than an inequality.
#[pyfunction]
pub(crate) fn read_formula(text: &str) -> PyResult<(Vec<String>, bool)> {
    let statements = bindings::statements(text, None, false).map_err(raised)?;
    let sides = statements.iter().flat_map(|statement| match statement {
        Statement::Equation(expr) => vec![expr],
        Statement::Less(small, large) | Statement::LessOrEqual(small, large) => vec![small, large],
    });
    let names = sides.flat_map(Expr::variables).map(String::from).collect();
    Ok((names, matches!(statements[..], [Statement::Equation(_)])))
}

/// A program that no longer needs Python, so that any thread can run it.
pub(crate) struct Program(Vec<Step>);

enum Step {
    Value(Expr),
    /// A place in the row of a sweep.
    Argument(usize),
    /// Of the values of earlier steps.
    Apply(Operation, Vec<usize>),
    State(fn(&[Expr]) -> Option<Statement>, Vec<usize>),
    Stated(Vec<Statement>),
}

#[derive(Clone, Copy)]
enum Operation {
    Unary(fn(&Expr) -> Expr),
    Binary(fn(&Expr, &Expr) -> Expr),
    /// With the order of its derivative by the last operand.
    Named(NamedFunction, usize),
}

impl Program {
    pub(crate) fn new(recorded: &Recorded<'_>, variables: &[String]) -> PyResult<Self> {
        let steps = recorded.iter().map(|(name, argument)| Step::new(name.to_str()?, argument, variables));
        steps.collect::<PyResult<_>>().map(Self)
    }

    /// What it states. With no such step, its last value is to be zero. `None` if it is malformed.
    pub(crate) fn run(&self, row: &[f64]) -> Option<Vec<Statement>> {
        let (mut values, mut statements) = (Vec::<Option<Expr>>::with_capacity(self.0.len()), Vec::new());
        let mut operands = Vec::new();
        for step in &self.0 {
            operands.clear();
            if let Step::Apply(_, places) | Step::State(_, places) = step {
                for &place in places {
                    operands.push(values.get(place)?.clone()?);
                }
            }
            values.push(match step {
                Step::Value(value) => Some(value.clone()),
                Step::Argument(place) => Some(Expr::from(*row.get(*place)?)),
                Step::Apply(operation, _) => Some(operation.of(&operands)?),
                Step::State(state, _) => {
                    statements.push(state(&operands)?);
                    None
                }
                Step::Stated(own) => {
                    statements.extend_from_slice(own);
                    None
                }
            });
        }
        if statements.is_empty() {
            statements.push(Statement::Equation(values.pop()??));
        }
        Some(statements)
    }

    /// The value of a program that states nothing else.
    pub(crate) fn value(&self) -> PyResult<Expr> {
        match self.run(&[]).as_deref() {
            Some([Statement::Equation(value)]) => Ok(value.clone()),
            _ => Err(PyValueError::new_err("expected a value, not an inequality")),
        }
    }
}

impl Step {
    fn new(name: &str, argument: &Bound<'_, PyAny>, variables: &[String]) -> PyResult<Self> {
        let state = |state: fn(&[Expr]) -> Option<Statement>| Ok(Self::State(state, argument.extract()?));
        let value = match name {
            "variable" => Ok(Expr::var(argument.extract()?)),
            "double" => Ok(argument.extract::<f64>()?.into()),
            "decimal" => Expr::decimal(argument.extract()?),
            "pi" => Ok(Expr::pi()),
            "e" => Ok(Expr::e()),
            "i" => Ok(Expr::i()),
            "chebyshev_tensor" => Expr::chebyshev_tensor(&array(argument)?),
            "power_tensor" => Expr::power_tensor(&array(argument)?),
            "argument" => return Ok(Self::Argument(argument.extract()?)),
            "formula" | "complex_formula" => {
                let statements =
                    bindings::statements(argument.extract()?, Some(variables), name != "formula");
                let statements = statements.map_err(raised)?;
                let [Statement::Equation(value)] = &statements[..] else {
                    return Ok(Self::Stated(statements));
                };
                Ok(value.clone())
            }
            "is zero" => return state(|x| Some(Statement::Equation(x.first()?.clone()))),
            "is less" => return state(|x| Some(Statement::Less(x.first()?.clone(), x.get(1)?.clone()))),
            "is at most" => {
                return state(|x| Some(Statement::LessOrEqual(x.first()?.clone(), x.get(1)?.clone())));
            }
            _ => {
                let unknown = || PyValueError::new_err(format!("there is no step `{name}`"));
                return Ok(Self::Apply(Operation::find(name).ok_or_else(unknown)?, argument.extract()?));
            }
        };
        value.map(Self::Value).map_err(raised)
    }
}

fn array(object: &Bound<'_, PyAny>) -> PyResult<ArrayD<f64>> {
    let buffer = PyBuffer::<f64>::get(object)?;
    ArrayD::from_shape_vec(buffer.shape(), buffer.to_vec(object.py())?)
        .map_err(|error| PyValueError::new_err(error.to_string()))
}

impl Operation {
    /// Operators have NumPy's names, and functions those of formulas, with a prime for each derivative.
    fn find(name: &str) -> Option<Self> {
        Some(match name {
            "add" => Self::Binary(|x, y| x + y),
            "subtract" => Self::Binary(|x, y| x - y),
            "multiply" => Self::Binary(|x, y| x * y),
            "divide" => Self::Binary(|x, y| x / y),
            "power" => Self::Binary(|x, y| x.pow(y)),
            "less" => Self::Binary(|x, y| x.is_less(y)),
            "less_equal" => Self::Binary(|x, y| x.is_less_or_equal(y)),
            "equal" => Self::Binary(|x, y| (x - y).choose(0, 1)),
            "negative" => Self::Unary(|x| -x),
            _ => {
                let plain = name.trim_end_matches('\'');
                Self::Named(NamedFunction::find(plain)?, name.len() - plain.len())
            }
        })
    }

    fn of(self, operands: &[Expr]) -> Option<Expr> {
        match (self, operands) {
            (Self::Unary(function), [x]) => Some(function(x)),
            (Self::Binary(function), [x, y]) => Some(function(x, y)),
            (Self::Named(function, 0), _) => function.of(operands),
            (Self::Named(function, order), [others @ .., last]) => bindings::slope(last, |x| {
                Self::Named(function, order - 1).of(&[others, std::slice::from_ref(x)].concat())
            }),
            _ => None,
        }
    }
}
