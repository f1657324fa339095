//! The graphs of functions of one variable.

use super::axis::Axis;
use super::sampler::{Sampler, crossing, runs};
use super::scene::{Curve, Scene, Shape, Spot};

const STEPS: std::ops::RangeInclusive<usize> = 100..=4000;

pub(super) fn scene(sampler: &mut Sampler<'_>, across: Axis) -> Scene {
    let steps = sampler.affordable_samples().clamp(*STEPS.start(), *STEPS.end());
    let share = |step: f64| step / steps as f64;
    let values_at = |step: f64| sampler.values(&[across.at(share(step))]);
    let values: Vec<Vec<f64>> = (0..=steps).map(|i| values_at(i as f64)).collect();
    let up = Axis::new(format!("f({})", across.name()), span(&values.concat()));

    let graph = |equation: usize| {
        let mut pieces: Vec<Vec<Spot>> = Vec::new();
        for i in 0..steps {
            let pair = [values[i][equation], values[i + 1][equation]];
            let changes_sign = (pair[0] < 0.0) != (pair[1] < 0.0);
            let is_broken = pair.iter().any(|value| value.is_nan())
                || (changes_sign && crossing(pair, |t| values_at(i as f64 + t)[equation]).is_none());
            let segment = [0, 1].map(|k| [share((i + k) as f64), up.share_of(pair[k]).clamp(-1e6, 1e6)]);
            let Some([from, to]) = clipped(segment).filter(|_| !is_broken) else { continue };
            match pieces.last_mut().filter(|piece| piece.last() == Some(&from)) {
                Some(piece) => piece.push(to),
                None => pieces.push(vec![from, to]),
            }
        }
        pieces
    };
    let curves = Curve::of_equations((0..sampler.equations()).map(graph).collect(), "equation");

    let is_shaded = |(i, values): (usize, &Vec<f64>)| {
        values.iter().any(|value| value.is_nan())
            || sampler.breaks_an_inequality(&[across.at(share(i as f64))])
    };
    let shaded: Vec<bool> = values.iter().enumerate().map(is_shaded).collect();
    let bands = runs(&shaded).filter(|(first, last)| first < last);
    let shade = bands.map(|(first, last)| [[share(first as f64), 0.0], [share(last as f64), 1.0]]).collect();
    Scene { axes: [across, up], places: [Some(0), None], shape: Shape::Wide, curves, shade }
}

/// The values to show: zero and all the others, unless a few are so large that they flatten the rest.
fn span(values: &[f64]) -> [f64; 2] {
    let mut sorted: Vec<f64> = values.iter().copied().filter(|value| value.is_finite()).collect();
    sorted.sort_by(f64::total_cmp);
    let without = |skipped: usize| {
        let [lo, hi] =
            [sorted.get(skipped), sorted.iter().nth_back(skipped)].map(|end| end.map_or(0.0, |x| x / 4.0));
        [lo.min(0.0), hi.max(0.0)]
    };
    let (all, most) = (without(0), without(sorted.len() / 20));
    let bulk = most[1] - most[0];
    let [lo, hi] = if bulk > 0.0 && all[1] - all[0] > 8.0 * bulk {
        [all[0].max(most[0] - 0.25 * bulk), all[1].min(most[1] + 0.25 * bulk)]
    } else {
        all
    };
    // The quarters keep the differences from overflowing.
    let margin = 0.06 * (hi - lo);
    [4.0 * (lo - margin), 4.0 * (hi + margin)]
}

/// The part of a segment between the bottom and the top of the picture.
fn clipped([from, to]: [Spot; 2]) -> Option<[Spot; 2]> {
    if from[1].max(to[1]) < 0.0 || from[1].min(to[1]) > 1.0 {
        return None;
    }
    Some([from, to].map(|end| match end[1].clamp(0.0, 1.0) {
        height if height == end[1] => end,
        height => [from[0] + (to[0] - from[0]) * (height - from[1]) / (to[1] - from[1]), height],
    }))
}
