//! What analyticity adds to the search in real and imaginary parts.
//!
//! The search takes the [factors] of each numerator as its cases, so poles cost it nothing. Roots that
//! it cannot part are [counted](disc) by Rouché's theorem. A [polynomial] needs no search once as many
//! roots are proved as its degree allows.

mod aberth;
mod balance;
mod disc;
mod factors;
mod floating;
mod polynomial;
mod reduced;
mod spots;
#[cfg(test)]
mod tests;
mod written_out;

use std::sync::OnceLock;

use self::balance::balances;
use self::factors::{Factoriser, Factors};
pub(crate) use self::polynomial::{Polynomials, Roots};
pub(crate) use self::written_out::in_blocks;
use crate::arith::{Function, Iv};
use crate::exact::Factored;
use crate::tape::{ComplexGraph, Condition, Graph, NodeId, Op, Row, Splitter, System};
use crate::watch::{Pacer, Watch};

/// Each choice of factors is a search of its own. With more, the longest lists stay whole.
const MOST_CHOICES: usize = 64;

/// As many equations as complex unknowns, all analytic but for poles and cuts.
#[derive(Debug)]
pub(crate) struct Analytic {
    form: ComplexGraph,
    equations: Vec<NodeId>,
    conditions: Vec<Condition>,
    domain: Vec<Iv>,
    factored: OnceLock<(ComplexGraph, Vec<Factors>)>,
}

/// One factor of each equation, with the product of their exponents unless that is huge.
pub(crate) struct Choice<'a> {
    form: &'a ComplexGraph,
    nodes: Vec<NodeId>,
    pub(crate) exponent: Option<u32>,
}

/// Further nodes that are zero at each root: the [balances] of the equations, and unless the search has
/// their factors as its cases, the numerators that tell a root from a pole.
pub(crate) fn consequences(form: &mut ComplexGraph, equations: &[NodeId], has_cases: bool) -> Vec<NodeId> {
    let (watch, mut nodes) = (Watch::default(), Vec::new());
    if let Some(mut factoriser) = (!has_cases).then(|| Factoriser::new(form.clone(), &watch)).flatten() {
        nodes.extend(equations.iter().filter_map(|&equation| factoriser.numerator(equation)));
        *form = factoriser.form;
    }
    nodes.extend(equations.iter().flat_map(|&equation| balances(form, equation)));
    nodes
}

impl Analytic {
    /// Whether a problem is of that kind.
    pub(crate) fn suits(form: &ComplexGraph, equations: &[NodeId]) -> bool {
        let (graph, depends) = (&form.graph, form.graph.dependence());
        let breaks_analyticity = |&node: &NodeId| {
            depends[node as usize] && matches!(graph.op(node), Op::Unary(Function::Abs | Function::Re, _))
        };
        form.variables.iter().all(|parts| parts.as_real().is_none())
            && equations.len() == form.variables.len()
            && !graph.ancestors(equations.iter().copied(), &mut Vec::new()).iter().any(breaks_analyticity)
    }

    pub(crate) fn new(
        form: ComplexGraph,
        equations: Vec<NodeId>,
        conditions: Vec<Condition>,
        domain: &[Iv],
    ) -> Self {
        Self { form, equations, conditions, domain: domain.into(), factored: OnceLock::new() }
    }

    /// `None` if the run is interrupted.
    fn factored(&self, watch: &Watch) -> Option<&(ComplexGraph, Vec<Factors>)> {
        if self.factored.get().is_none() {
            let mut factoriser = Factoriser::new(self.form.clone(), watch)?;
            let factors = self.equations.iter().map(|&equation| factoriser.factors(equation)).collect();
            watch.cut_short().is_none().then(|| self.factored.get_or_init(|| (factoriser.form, factors)));
        }
        self.factored.get()
    }

    /// Every root is a common zero of one of them.
    pub(crate) fn choices(&self, watch: &Watch) -> Option<Vec<Choice<'_>>> {
        let (form, factors) = self.factored(watch)?;
        let mut choices = vec![Choice { form, nodes: Vec::new(), exponent: Some(1) }];
        for (factors, &whole) in factors.iter().zip(&self.equations) {
            let has_room = choices.len() == 1 || choices.len() * factors.len() <= MOST_CHOICES;
            let with = |choice: &Choice, (node, k): (NodeId, u32)| Choice {
                form,
                nodes: [&choice.nodes[..], &[node]].concat(),
                exponent: choice.exponent.and_then(|own| own.checked_mul(k)),
            };
            let factors = if has_room { factors.clone() } else { vec![(whole, 1)] };
            choices = factors
                .into_iter()
                .flat_map(|factor| choices.iter().map(move |choice| with(choice, factor)))
                .collect();
        }
        Some(choices)
    }

    fn splitter<'a>(&self, form: &'a ComplexGraph) -> Splitter<'a> {
        Splitter::new(form, Graph::new(self.domain.len()), &self.domain)
    }

    /// Real systems whose roots include all of the problem's, unless they would be the problem itself.
    /// Its own equations stay as implied ones, since they know where it is defined.
    pub(crate) fn cases(&self, watch: &Watch) -> Option<Vec<System>> {
        let choices = self.choices(watch)?;
        (!matches!(&choices[..], [only] if only.nodes == self.equations)).then_some(())?;
        let case = |choice: &Choice| {
            let mut form = choice.form.clone();
            let mut implied = consequences(&mut form, &choice.nodes, true);
            implied.extend(self.equations.iter().filter(|node| !choice.nodes.contains(node)));
            let mut splitter = self.splitter(&form);
            let (equations, implied) = (splitter.pairs(&choice.nodes)?, splitter.parts(&implied)?);
            let real = |own: &Condition| Some(Condition { root: splitter.pairs(&[own.root])?[0], ..*own });
            let conditions: Vec<Condition> = self.conditions.iter().map(real).collect::<Option<_>>()?;
            Some(
                System::try_new(splitter.graph, &equations, &conditions, &Pacer::new(watch))?
                    .implying(&implied),
            )
        };
        choices.iter().map(case).collect()
    }

    /// The problem's real equations, on one graph with the parts of each choice's factors.
    pub(crate) fn in_parts(&self, choices: &[Choice]) -> Option<(Factored, Vec<Vec<NodeId>>)> {
        let mut splitter = self.splitter(choices.first().map_or(&self.form, |choice| choice.form));
        let equations = splitter.pairs(&self.equations)?;
        let parts: Vec<Vec<NodeId>> =
            choices.iter().map(|choice| splitter.pairs(&choice.nodes)).collect::<Option<_>>()?;
        let factors = vec![parts.iter().flatten().map(|&node| (node, 1)).collect()];
        Some((Factored { graph: splitter.graph, equations, factors }, parts))
    }
}

impl Choice<'_> {
    /// In one unknown: a bound on the factor's degree, if it is a polynomial that may not be constant.
    fn degree(&self) -> Option<u32> {
        let row = Row::of(&self.form.graph, self.nodes[0], &mut Vec::new());
        row.degrees(&self.form.graph).first()?.filter(|&degree| degree > 0)
    }
}

/// A choice of factors on a graph of its own, and in real and imaginary parts.
struct Holomorphic {
    /// Only complex numbers may run it.
    system: System,
    unit: NodeId,
    real: System,
}

impl Holomorphic {
    fn new(choice: &Choice, watch: &Watch) -> Option<Self> {
        let ((form, roots), pacer) = (choice.form.extract(&choice.nodes), Pacer::new(watch));
        let plane = vec![Iv::ENTIRE; 2 * roots.len()];
        let mut splitter = Splitter::new(&form, Graph::new(plane.len()), &plane);
        let equations = splitter.pairs(&roots)?;
        let real = System::try_new(splitter.graph, &equations, &[], &pacer)?;
        Some(Self { system: System::try_new(form.graph, &roots, &[], &pacer)?, unit: form.unit, real })
    }
}
