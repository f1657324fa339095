//! Expressions from the flat programs that `vroots/_tape.py` records.

use pyo3::buffer::PyBuffer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use vroots::Expr;
use vroots::ndarray::ArrayD;

use crate::errors::raised;

/// Steps, each a name and its argument. The last step's value is the program's.
pub(crate) type Program<'py> = Vec<(String, Bound<'py, PyAny>)>;

/// The sorted names of the variables in a formula.
#[pyfunction]
pub(crate) fn formula_variables(text: &str) -> PyResult<Vec<String>> {
    let expr: Expr = text.parse().map_err(raised)?;
    Ok(expr.variables().into_iter().map(String::from).collect())
}

pub(crate) fn expression(program: &Program<'_>, variables: &[String]) -> PyResult<Expr> {
    let mut values: Vec<Expr> = Vec::with_capacity(program.len());
    for (name, argument) in program {
        let value = match name.as_str() {
            "variable" => Ok(Expr::var(argument.extract()?)),
            "double" => Ok(argument.extract::<f64>()?.into()),
            "decimal" => Expr::decimal(argument.extract()?),
            "pi" => Ok(Expr::pi()),
            "e" => Ok(Expr::e()),
            "i" => Ok(Expr::i()),
            "complex_formula" => Expr::parse_complex(argument.extract()?, variables),
            "formula" => Expr::parse_with_variables(argument.extract()?, variables),
            "chebyshev_tensor" => Expr::chebyshev_tensor(&array(argument)?),
            "power_tensor" => Expr::power_tensor(&array(argument)?),
            _ => {
                let indices: Vec<usize> = argument.extract()?;
                let operands: Option<Vec<&Expr>> = indices.iter().map(|&i| values.get(i)).collect();
                let value = operands.and_then(|operands| apply(name, &operands));
                Ok(value.ok_or_else(|| PyValueError::new_err(format!("the step `{name}` is malformed")))?)
            }
        };
        values.push(value.map_err(raised)?);
    }
    values.pop().ok_or_else(|| PyValueError::new_err("the program is empty"))
}

fn array(object: &Bound<'_, PyAny>) -> PyResult<ArrayD<f64>> {
    let buffer = PyBuffer::<f64>::get(object)?;
    ArrayD::from_shape_vec(buffer.shape(), buffer.to_vec(object.py())?)
        .map_err(|error| PyValueError::new_err(error.to_string()))
}

/// The operations have the names of NumPy's functions.
fn apply(name: &str, operands: &[&Expr]) -> Option<Expr> {
    Some(match (name, operands) {
        ("add", &[x, y]) => x + y,
        ("subtract", &[x, y]) => x - y,
        ("multiply", &[x, y]) => x * y,
        ("divide", &[x, y]) => x / y,
        ("power", &[x, y]) => x.pow(y),
        ("minimum", &[x, y]) => x.min(y),
        ("maximum", &[x, y]) => x.max(y),
        ("hypot", &[x, y]) => (x.powi(2) + y.powi(2)).sqrt(),
        ("negative", &[x]) => -x,
        ("absolute", [x]) => x.abs(),
        ("real", [x]) => x.re(),
        ("imag", [x]) => x.im(),
        ("conjugate", [x]) => x.conj(),
        ("angle", [x]) => x.arg(),
        ("sqrt", [x]) => x.sqrt(),
        ("cbrt", [x]) => x.cbrt(),
        ("exp", [x]) => x.exp(),
        ("expm1", [x]) => x.exp() - 1,
        ("log", [x]) => x.ln(),
        ("log1p", &[x]) => (x + 1).ln(),
        ("log2", [x]) => x.log2(),
        ("log10", [x]) => x.log10(),
        ("sin", [x]) => x.sin(),
        ("cos", [x]) => x.cos(),
        ("tan", [x]) => x.tan(),
        ("arcsin", [x]) => x.asin(),
        ("arccos", [x]) => x.acos(),
        ("arctan", [x]) => x.atan(),
        ("sinh", [x]) => x.sinh(),
        ("cosh", [x]) => x.cosh(),
        ("tanh", [x]) => x.tanh(),
        ("arcsinh", [x]) => x.asinh(),
        ("arccosh", [x]) => x.acosh(),
        ("arctanh", [x]) => x.atanh(),
        _ => return None,
    })
}
