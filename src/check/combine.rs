//! Sums of multiples of the equations, in which terms cancel. Each is zero at every root.

use std::collections::BTreeMap;

use rug::Rational;

use super::problem::{Id, Node, Parsed};

/// Larger systems, longer equations and longer multipliers are left as they are.
const MOST_EQUATIONS: usize = 32;
const MOST_PARTS: usize = 256;
const MOST_BITS: u32 = 512;

/// For each product of nodes, its multiplier.
type Sum = BTreeMap<Vec<Id>, Rational>;

fn terms(nodes: &[Node], root: Id) -> Option<Sum> {
    let (mut sum, mut pending) = (Sum::new(), vec![(Rational::from(1), vec![root])]);
    for _ in 0..MOST_PARTS {
        let Some((mut multiplier, mut factors)) = pending.pop() else { return Some(sum) };
        let is_open = |&a: &Id| matches!(nodes[a], Node::Multiply(..) | Node::Negate(_) | Node::Number(_));
        if let Some(place) = factors.iter().position(is_open) {
            match nodes[factors.swap_remove(place)] {
                Node::Multiply(a, b) => factors.extend([a, b]),
                Node::Negate(a) => (multiplier, factors) = (-multiplier, [factors, vec![a]].concat()),
                Node::Number(ref x) => multiplier *= x,
                _ => return None,
            }
            pending.push((multiplier, factors));
            continue;
        }
        factors.sort_unstable();
        match factors.first().filter(|_| factors.len() == 1).map(|&only| &nodes[only]) {
            Some(&Node::Add(a, b)) => pending.extend([(multiplier.clone(), vec![a]), (multiplier, vec![b])]),
            Some(&Node::Subtract(a, b)) => {
                pending.extend([(multiplier.clone(), vec![a]), (-multiplier, vec![b])])
            }
            _ => *sum.entry(factors).or_default() += multiplier,
        }
    }
    None
}

fn written(nodes: &mut Vec<Node>, sum: Sum) -> Option<Id> {
    let mut add = |node: Node| (nodes.len(), nodes.push(node)).0;
    let term = |(factors, multiplier): (Vec<Id>, Rational)| {
        factors.into_iter().fold(add(Node::Number(multiplier)), |a, b| add(Node::Multiply(a, b)))
    };
    let terms: Vec<Id> = sum.into_iter().map(term).collect();
    terms.into_iter().reduce(|a, b| add(Node::Add(a, b)))
}

/// Eliminates the terms that are not linear, and adds nodes for the sums that come out shorter.
pub(super) fn implied(problem: &mut Parsed) -> Vec<Id> {
    let equations = problem.equations.iter().filter(|_| problem.equations.len() <= MOST_EQUATIONS);
    let mut sums: Vec<Sum> = equations.filter_map(|&root| terms(&problem.nodes, root)).collect();
    sums.iter_mut().for_each(|sum| sum.retain(|_, x| !x.is_zero()));
    let lengths: Vec<usize> = sums.iter().map(Sum::len).collect();
    for k in 0..sums.len() {
        let pivot = sums[k].clone();
        let is_shared = |key: &Vec<Id>| sums[k + 1..].iter().any(|sum| sum.contains_key(key));
        let is_curved = |key: &Vec<Id>| key.len() > 1 || key.iter().any(|&a| a >= problem.sides.len());
        let is_short =
            pivot.values().all(|x| (x.numer().clone() * x.denom()).significant_bits() <= MOST_BITS);
        let Some(key) = pivot.keys().rfind(|key| is_short && is_curved(key) && is_shared(key)) else {
            continue;
        };
        for sum in sums[k + 1..].iter_mut().filter(|sum| sum.contains_key(key)) {
            let ratio = sum[key].clone() / &pivot[key];
            pivot.iter().for_each(|(own, x)| *sum.entry(own.clone()).or_default() -= ratio.clone() * x);
            sum.retain(|_, x| !x.is_zero());
        }
    }
    let shorter = sums.into_iter().zip(lengths).filter(|(sum, length)| sum.len() < *length);
    shorter.filter_map(|(sum, _)| written(&mut problem.nodes, sum)).collect()
}
