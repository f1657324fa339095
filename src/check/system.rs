//! Values, derivatives and smoothness of some of a problem's nodes.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::number::{Interval, Long, Number, Range};
use super::problem::{Function, Id, Node, Parsed, Tensor};

/// What is certain of a node at every point of a box. Each from `Defined` on implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Smoothness {
    Undefined,
    Doubtful,
    Defined,
    /// Each difference is a mean of the derivatives times the step.
    Lipschitz,
    Analytic,
}

/// A problem, with its constants ready.
pub(super) struct Model<'a> {
    pub(super) problem: &'a Parsed,
    pub(super) varies: Vec<bool>,
    /// The constants in doubles, and the whole line for each other node.
    pub(super) short: Vec<Interval>,
    long: RefCell<BTreeMap<u32, Vec<Long>>>,
}

pub(super) struct Row {
    pub(super) root: Id,
    /// The operations that vary, in order.
    pub(super) steps: Vec<Id>,
    /// Of the constants.
    smoothness: Smoothness,
}

pub(super) struct System<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) rows: Vec<Row>,
    /// Those of all rows.
    pub(super) steps: Vec<Id>,
}

impl<'a> Model<'a> {
    pub(super) fn new(problem: &'a Parsed) -> Self {
        let mut model = Self { problem, varies: Vec::new(), short: Vec::new(), long: RefCell::default() };
        for node in 0..problem.nodes.len() {
            let varies =
                node < problem.sides.len() || problem.operands(node).iter().any(|&a| model.varies[a]);
            model.varies.push(varies);
        }
        let short = |(x, &varies): (&Long, &bool)| if varies { Interval::ENTIRE } else { x.scaled(0) };
        model.short = model.long(128).iter().zip(&model.varies).map(short).collect();
        model
    }

    /// A slot for each node, with the values of those that are constant.
    pub(super) fn slots<N: Number>(&self, zero: &N) -> Vec<N> {
        let mut values = Vec::with_capacity(self.varies.len());
        for (node, &varies) in self.varies.iter().enumerate() {
            values.push(if varies { zero.clone() } else { self.value(node, &values) });
        }
        values
    }

    pub(super) fn long(&self, bits: u32) -> Vec<Long> {
        self.long.borrow_mut().entry(bits).or_insert_with(|| self.slots(&Long::zero(bits))).clone()
    }

    pub(super) fn value<N: Number>(&self, node: Id, v: &[N]) -> N {
        match self.problem.nodes[node] {
            Node::Variable => v[node].clone(),
            Node::Number(ref x) => v[0].rational(x),
            Node::Pi => v[0].pi(),
            Node::Tensor(ref tensor) => tensor.at(v, None),
            Node::Add(a, b) => v[a].plus(&v[b]),
            Node::Subtract(a, b) => v[a].minus(&v[b]),
            Node::Multiply(a, b) => v[a].times(&v[b]),
            Node::Divide(a, b) => v[a].over(&v[b]),
            Node::Negate(a) => v[a].negated(),
            Node::Power(a, exponent) => v[a].power(exponent),
            Node::RealPower(a, b) => v[a].real_power(&v[b]),
            Node::Apply(function, a) => v[a].apply(function),
            Node::Angle(y, x) => v[y].angle(&v[x]),
            Node::Select(switch, a, b) => v[switch].select(&v[a], &v[b]),
        }
    }

    /// Of the node's own operation, whose operands are in `v`.
    fn smoothness<R: Range>(&self, node: Id, v: &[R]) -> Smoothness {
        use Smoothness::*;
        let unless = |may_fail: bool, then: Smoothness| if may_fail { then } else { Analytic };
        let divisor = |x: &R| if x.is_zero() { Undefined } else { unless(x.may_be_zero(), Doubtful) };
        match self.problem.nodes[node] {
            Node::Divide(_, a) | Node::Power(a, ..0) => divisor(&v[a]),
            Node::RealPower(a, _) if v[a].is_above(0.0, false) => Analytic,
            Node::RealPower(a, b) if v[a].is_below(0.0, v[b].is_below(0.0, false)) => Undefined,
            Node::RealPower(a, b) if v[a].is_above(0.0, true) && v[b].is_above(0.0, false) => Defined,
            Node::RealPower(..) => Doubtful,
            Node::Angle(y, x) if v[y].may_be_zero() && !v[x].is_above(0.0, false) => {
                if v[y].is_zero() { divisor(&v[x]) } else { unless(v[x].may_be_zero(), Doubtful) }
                    .min(Defined)
            }
            Node::Apply(Function::Abs, a) => unless(v[a].may_be_zero(), Lipschitz),
            Node::Apply(Function::Cbrt | Function::Sign | Function::Side, a) => {
                unless(v[a].may_be_zero(), Defined)
            }
            Node::Apply(Function::Floor, a) => unless(!v[a].minus(&v[node]).is_above(0.0, false), Defined),
            Node::Apply(function, a) => {
                let ((lo, hi, is_closed), x) = (function.domain(), &v[a]);
                let is_within = |ends: bool| {
                    (lo.is_infinite() || x.is_above(lo, ends)) && (hi.is_infinite() || x.is_below(hi, ends))
                };
                match () {
                    () if is_within(false) => Analytic,
                    () if is_within(is_closed) => Defined,
                    () if x.is_below(lo, !is_closed) || x.is_above(hi, !is_closed) => Undefined,
                    () => Doubtful,
                }
            }
            _ => Analytic,
        }
    }

    pub(super) fn row(&self, root: Id) -> Row {
        let (mut steps, constants): (Vec<Id>, Vec<Id>) =
            self.problem.ancestors(&[root]).into_iter().partition(|&node| self.varies[node]);
        steps.retain(|&node| node >= self.problem.sides.len());
        let long = self.long.borrow();
        let worst = constants.into_iter().map(|node| self.smoothness(node, &long[&128])).min();
        Row {
            root,
            steps,
            smoothness: worst.filter(|&own| own < Smoothness::Defined).unwrap_or(Smoothness::Analytic),
        }
    }

    pub(super) fn system(&'a self, roots: &[Id]) -> System<'a> {
        let rows: Vec<Row> = roots.iter().map(|&root| self.row(root)).collect();
        let steps: std::collections::BTreeSet<Id> = rows.iter().flat_map(|row| &row.steps).copied().collect();
        System { model: self, rows, steps: steps.into_iter().collect() }
    }
}

impl Row {
    /// After its steps have been run.
    pub(super) fn smoothness<R: Range>(&self, model: &Model, values: &[R]) -> Smoothness {
        self.steps.iter().map(|&node| model.smoothness(node, values)).fold(self.smoothness, Smoothness::min)
    }
}

impl System<'_> {
    pub(super) fn run<N: Number>(&self, values: &mut [N], point: &[N]) -> Vec<N> {
        values[..point.len()].clone_from_slice(point);
        self.steps.iter().for_each(|&node| values[node] = self.model.value(node, values));
        self.rows.iter().map(|row| values[row.root].clone()).collect()
    }

    /// After [`Self::run`].
    pub(super) fn smoothness<R: Range>(&self, values: &[R]) -> Smoothness {
        self.rows.iter().map(|row| row.smoothness(self.model, values)).min().unwrap_or(Smoothness::Analytic)
    }

    /// After [`Self::run`]: each row's derivatives, by the chain rule from its root down.
    pub(super) fn jacobian<N: Number>(&self, v: &[N]) -> Vec<Vec<N>> {
        let (n, mut weights) = (self.model.problem.sides.len(), vec![None::<N>; v.len()]);
        let mut gradient = |row: &Row| {
            weights[row.root] = self.model.varies[row.root].then(|| v[0].double(1.0));
            for &node in row.steps.iter().rev() {
                let Some(weight) = weights[node].take() else { continue };
                self.pass_down(node, &weight, v, &mut |operand, share| {
                    if self.model.varies[operand] {
                        weights[operand] =
                            Some(weights[operand].take().map_or_else(share, |sum| sum.plus(&share())));
                    }
                });
            }
            (0..n).map(|j| weights[j].take().unwrap_or_else(|| v[0].double(0.0))).collect()
        };
        self.rows.iter().map(&mut gradient).collect()
    }

    /// Gives each operand `w` times the node's derivative by it.
    fn pass_down<N: Number>(&self, node: Id, w: &N, v: &[N], add: &mut impl FnMut(Id, &dyn Fn() -> N)) {
        let (zero, norm) = (|| w.double(0.0), |y: Id, x: Id| v[x].squared().plus(&v[y].squared()));
        let mut both = |a: Id, first: &dyn Fn() -> N, b: Id, second: &dyn Fn() -> N| {
            add(a, first);
            add(b, second);
        };
        match self.model.problem.nodes[node] {
            Node::Add(a, b) => both(a, &|| w.clone(), b, &|| w.clone()),
            Node::Subtract(a, b) => both(a, &|| w.clone(), b, &|| w.negated()),
            Node::Multiply(a, b) => both(a, &|| w.times(&v[b]), b, &|| w.times(&v[a])),
            Node::Divide(a, b) => both(a, &|| w.over(&v[b]), b, &|| w.times(&v[node]).over(&v[b]).negated()),
            Node::RealPower(a, b) => {
                both(a, &|| w.times(&v[b]).times(&v[a].real_power(&v[b].minus(&w.double(1.0)))), b, &|| {
                    w.times(&v[node]).times(&v[a].apply(Function::Log))
                })
            }
            Node::Angle(y, x) => both(y, &|| w.times(&v[x]).over(&norm(y, x)), x, &|| {
                w.times(&v[y]).over(&norm(y, x)).negated()
            }),
            Node::Select(switch, a, b) => {
                both(a, &|| v[switch].select(w, &zero()), b, &|| v[switch].select(&zero(), w))
            }
            Node::Negate(a) => add(a, &|| w.negated()),
            Node::Power(a, k) if k != 0 => add(a, &|| w.times(&w.double(k.into())).times(&v[a].power(k - 1))),
            Node::Apply(Function::Exp, a) => add(a, &|| w.times(&v[node])),
            Node::Apply(function, a) => add(a, &|| w.times(&v[a].slope_of(function))),
            Node::Tensor(ref tensor) => {
                (0..tensor.extents.len()).for_each(|j| add(j, &|| w.times(&tensor.at(v, Some(j)))))
            }
            Node::Variable | Node::Number(_) | Node::Pi | Node::Power(..) => {}
        }
    }
}

impl Tensor {
    /// The value at a point, or the derivative along an axis.
    pub(super) fn at<N: Number>(&self, point: &[N], along: Option<usize>) -> N {
        let mut sums: Vec<Option<N>> =
            self.coefficients.iter().map(|&c| (c != 0.0).then(|| point[0].double(c))).collect();
        for (axis, &extent) in self.extents.iter().enumerate().rev() {
            let basis = self.basis(&point[axis], extent, along == Some(axis));
            let dot = |row: &[Option<N>]| {
                row.iter()
                    .zip(&basis)
                    .filter_map(|(c, value)| Some(value.times(c.as_ref()?)))
                    .reduce(|a, b| a.plus(&b))
            };
            sums = sums.chunks(extent).map(dot).collect();
        }
        sums.pop().flatten().unwrap_or_else(|| point[0].double(0.0))
    }

    /// Each polynomial comes from two of half its degree, so that widths grow only as a power of it:
    /// x^(i + j) = x^i x^j, and T_(i + j) = 2 T_i T_j - T_(j - i).
    fn basis<N: Number>(&self, x: &N, extent: usize, differentiated: bool) -> Vec<N> {
        let (mut values, mut slopes) = (vec![x.double(1.0), x.clone()], vec![x.double(0.0), x.double(1.0)]);
        let combined = |product: N, lower: &N| {
            if self.is_chebyshev { product.plus(&product).minus(lower) } else { product }
        };
        for (i, j) in (2..extent).map(|k| (k / 2, k.div_ceil(2))) {
            let product = if i == j { values[i].squared() } else { values[i].times(&values[j]) };
            values.push(combined(product, &values[j - i]));
            if differentiated {
                slopes.push(combined(
                    slopes[i].times(&values[j]).plus(&values[i].times(&slopes[j])),
                    &slopes[j - i],
                ));
            }
        }
        if differentiated { slopes } else { values }
    }
}
