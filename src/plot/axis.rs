//! What an axis spans, and how its numbers read.

/// The span stays between these sizes, so that its arithmetic neither overflows nor underflows.
const LARGEST: f64 = 1e300;
const SMALLEST: f64 = 1e-300;
/// Ticks closer than this share of their size would need too many digits.
const FINEST: f64 = 1e-9;
/// An interval this much wider than its roots' surroundings is cut down to them.
const MOST_EMPTY: f64 = 1e3;
/// A family that fills less than this share of an interval is shown closer.
const LEAST_FILLED: f64 = 0.6;
/// Of a branch that runs to infinity, the part beyond this is left out.
const FAR: f64 = 1e3;

pub(super) struct Axis {
    name: String,
    lo: f64,
    hi: f64,
}

impl Axis {
    pub(super) fn new(name: String, [lo, hi]: [f64; 2]) -> Self {
        let [lo, hi] = [lo, hi].map(|end| end.clamp(-LARGEST, LARGEST));
        let size = lo.abs().max(hi.abs());
        let least = if size == 0.0 { 1.0 } else { (size * FINEST).max(SMALLEST) };
        let padding = if hi - lo < least { least } else { 0.0 };
        Self { name, lo: lo - padding, hi: hi + padding }
    }

    /// The variable's interval or, if that is infinite or vast, the part of it around the roots.
    pub(super) fn of_variable(name: String, [lo, hi]: [f64; 2], roots: impl Iterator<Item = f64>) -> Self {
        let hull = roots
            .map(|x| x.clamp(-LARGEST, LARGEST))
            .map(|x| [x, x])
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let [first, last] = hull.unwrap_or([0.0_f64.clamp(lo, hi).clamp(-LARGEST, LARGEST); 2]);
        let margin = match hull {
            Some(_) if first < last => 0.25 * (last - first),
            Some(_) => first.abs().max(1.0),
            None => first.abs().max(10.0),
        };
        let near = [(first - margin).clamp(lo, hi), (last + margin).clamp(lo, hi)];
        let is_vast = hull.is_some() && hi - lo > MOST_EMPTY * (near[1] - near[0]).max(1.0);
        Self::new(name, if is_vast || !(hi - lo).is_finite() { near } else { [lo, hi] })
    }

    /// The variable's interval or, if the boxes' sides fill little of it, the part around them.
    pub(super) fn of_family(name: String, [lo, hi]: [f64; 2], sides: impl Iterator<Item = [f64; 2]>) -> Self {
        let ends: Vec<f64> = sides.flatten().collect();
        let (first, last) = ends.iter().fold((hi, lo), |(first, last), &end| (end.min(first), end.max(last)));
        if first > last || !(last - first).is_finite() {
            return Self::of_variable(name, [lo, hi], ends.into_iter().filter(|end| end.abs() < FAR));
        }
        if last - first >= LEAST_FILLED * (hi - lo) {
            return Self::new(name, [lo, hi]);
        }
        // A coordinate that is constant along the family has no extent to take a margin from.
        let size = first.abs().max(last.abs());
        let is_constant = last - first <= FINEST * size.max(FINEST * (hi - lo).min(1.0));
        let margin = 0.08 * if is_constant { size.max((hi - lo).min(1.0)) } else { last - first };
        Self::new(name, [(first - margin).max(lo), (last + margin).min(hi)])
    }

    pub(super) fn span(&self) -> f64 {
        self.hi - self.lo
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// The value this share of the way along.
    pub(super) fn at(&self, share: f64) -> f64 {
        (self.lo + share * (self.hi - self.lo)).clamp(self.lo, self.hi)
    }

    pub(super) fn share_of(&self, value: f64) -> f64 {
        (value - self.lo) / (self.hi - self.lo)
    }

    /// A power of ten to count in, since plotters' ticks need a span of moderate size.
    pub(super) fn unit(&self) -> f64 {
        10_f64.powi(self.lo.abs().max(self.hi.abs()).log10().floor() as i32)
    }

    /// The label of a tick at this many units.
    pub(super) fn label(&self, units: f64) -> String {
        let unit = self.unit();
        let decimals = (2.0 - ((self.hi - self.lo) / unit).log10().floor()).max(0.0) as usize;
        let power = unit.log10().round();
        // Reading the rounded text back drops the noise of the ticks' arithmetic.
        let value = format!("{units:.decimals$}e{power}").parse().unwrap_or(0.0) + 0.0;
        if value == 0.0 || (-3.0..5.0).contains(&power) { format!("{value}") } else { format!("{value:e}") }
    }
}
