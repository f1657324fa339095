//! A polynomial curve along which some equations nearly vanish. How it is found is not trusted;
//! only its evaluation is.

use rug::Float;

use crate::arith::round::exponent_of;
use crate::arith::{Constant, Enclosure, Iv, Number, Precise};
use crate::linear::Preconditioner;
use crate::tape::{Graph, NodeId, Op, Row, System, Transplant};
use crate::watch::Watch;

/// Each variable as a polynomial in the variable `free`, in Newton's form.
pub(super) struct Curve {
    pub(super) free: usize,
    /// The precision in which the equations' values along it can be seen.
    pub(super) bits: u32,
    nodes: Vec<f64>,
    /// For each variable, the divided differences.
    coefficients: Vec<Vec<Float>>,
}

impl Curve {
    /// Interpolates the solutions of `regular` less its equation `fixed`, which is the variable
    /// `free` itself.
    pub(super) fn through(
        regular: &System,
        fixed: usize,
        free: usize,
        region: &[Iv],
        degree: usize,
        max_bits: u32,
        watch: &Watch,
    ) -> Option<Self> {
        let side = region[free];
        // Each degree gains about as many bits as the side is narrow.
        let gain = (exponent_of(side.mag().max(1.0)) - exponent_of(side.width())).clamp(4, 64) as u32;
        let bits = (96 + (degree as u32 + 2) * (gain + 2)).min(max_bits);
        let angle = |j: usize| std::f64::consts::PI * (j as f64 + 0.5) / (degree as f64 + 1.0);
        let nodes: Vec<f64> =
            (0..=degree).map(|j| side.mid() + 0.5 * side.width() * angle(j).cos()).collect();
        nodes.is_sorted_by(|a, b| a > b).then_some(())?;

        let mut x: Vec<Float> = region.iter().map(|side| Float::with_val(bits, side.mid())).collect();
        let mut coefficients = vec![Vec::new(); region.len()];
        for &node in &nodes {
            x[free] = Float::with_val(bits, node);
            converge(regular, fixed, &mut x, watch)?;
            coefficients.iter_mut().zip(&x).for_each(|(values, x)| values.push(x.clone()));
        }
        for values in &mut coefficients {
            for (order, j) in (1..=degree).flat_map(|order| (order..=degree).rev().map(move |j| (order, j))) {
                values[j] = Float::with_val(bits, &values[j] - &values[j - 1])
                    / (Float::with_val(bits, nodes[j]) - nodes[j - order]);
            }
        }
        let is_moderate =
            |c: &Float| c.is_finite() && c.get_exp().is_none_or(|exponent| exponent.abs() < 1 << 16);
        coefficients.iter().flatten().all(is_moderate).then_some(Self { free, bits, nodes, coefficients })
    }

    /// Contains the curve's points for s in `side`.
    pub(super) fn enclose(&self, side: Iv) -> Vec<Iv> {
        let s = Precise::from_iv(side, self.bits);
        let value = |(variable, coefficients): (usize, &Vec<Float>)| {
            let terms = coefficients.iter().zip(&self.nodes).rev();
            let horner = |sum: Precise, (c, &node)| {
                sum.times(&s.minus(&s.like(node))).plus(&Precise::from_float(c, self.bits))
            };
            if variable == self.free { side } else { terms.fold(s.like(0.0), horner).to_iv() }
        };
        self.coefficients.iter().enumerate().map(value).collect()
    }

    /// The system's equations on the curve, as rows on a tape with the one variable s.
    pub(super) fn substitute(&self, system: &System) -> (System, Vec<Row>) {
        const S: NodeId = 0;
        let mut graph = Graph::new(1);
        let mut images: Vec<NodeId> = Vec::with_capacity(system.size());
        for (variable, coefficients) in self.coefficients.iter().enumerate() {
            let mut sum = graph.constant(&Constant::Double(0.0));
            for (c, &node) in coefficients.iter().zip(&self.nodes).rev() {
                let [c, node] =
                    [Constant::from_rational(c.to_rational().unwrap_or_default()), Constant::Double(node)]
                        .map(|c| graph.constant(&c));
                let factor = graph.node(Op::Subtract(S, node));
                let product = graph.node(Op::Multiply(sum, factor));
                sum = graph.node(Op::Add(product, c));
            }
            images.push(if variable == self.free { S } else { sum });
        }
        let mut copy = Transplant::substituting(&system.graph, images);
        let roots: Vec<NodeId> = system.equations.iter().map(|row| copy.of(row.root, &mut graph)).collect();
        let rows = roots.into_iter().map(|root| Row::of(&graph, root, &mut Vec::new())).collect();
        (System::new(graph, &[S], &[]), rows)
    }
}

/// Whether the equation `flat` of `system` seems to vanish all along the curve of `regular`, so
/// that no valley is there to narrow: it is all rounding error at an unremarkable point.
pub(super) fn is_made_of_roots(
    system: &System,
    regular: &System,
    flat: usize,
    free: usize,
    region: &[Iv],
    max_bits: u32,
    watch: &Watch,
) -> bool {
    const AMPLE_BITS: u32 = 1024;
    const LOST_BITS: f64 = 96.0;
    let bits = max_bits.min(AMPLE_BITS);
    let mut x: Vec<Float> = region.iter().map(|side| Float::with_val(bits, side.mid())).collect();
    x[free] += 0.137 * region[free].width();
    converge(regular, flat, &mut x, watch).is_some() && {
        let (mut slots, row) = (system.precise_slots(bits), &system.equations[flat]);
        system.run_values(&mut slots, x.iter().map(|x| Precise::from_float(x, bits)));
        system.run_slopes(&mut slots);
        let terms = row.variables.iter().zip(&row.partials);
        let change = terms.map(|(&j, &slope)| slots[slope].log2_magnitude() + region[j].log2_magnitude());
        slots[row.root].possibly_zero()
            || slots[row.root].log2_magnitude()
                < change.fold(f64::MIN, f64::max) - f64::from(bits) + LOST_BITS
    }
}

/// Newton's method, until its step is rounding error. The equation `fixed` counts as met.
fn converge(system: &System, fixed: usize, x: &mut [Float], watch: &Watch) -> Option<()> {
    const MOST_STEPS: usize = 16;
    let bits = x[0].prec();
    let mut slots = system.precise_slots(bits);
    for _ in 0..MOST_STEPS {
        system
            .enclose_slopes(&mut slots, x.iter().map(|x| Precise::from_float(x, bits)))
            .is_lipschitz()
            .then_some(())?;
        let residual =
            |(i, row): (usize, &Row)| if i == fixed { slots.zero().clone() } else { slots[row.root].clone() };
        let residuals: Vec<Precise> = system.equations.iter().enumerate().map(residual).collect();
        let step = Preconditioner::new(system, &slots, watch)?.newton_step(&residuals);
        step.iter().all(Precise::is_bounded).then_some(())?;
        let size = x.iter().filter_map(Float::get_exp).max().map_or(0.0, f64::from);
        x.iter_mut().zip(&step).for_each(|(x, step)| *x += step.mid());
        // The step after this one would be below the last bit.
        if step
            .iter()
            .all(|step| step.possibly_zero() || step.log2_magnitude() < size - f64::from(bits / 2 + 8))
        {
            return Some(());
        }
    }
    None
}
