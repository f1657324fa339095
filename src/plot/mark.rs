//! The marks of the statuses and of the legend.

use plotters::prelude::*;

use super::canvas::{Canvas, Drawn, Pixel};
use crate::format::{Count, Row};

/// How something shows, in the picture and in the legend.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    Dot(RGBColor),
    Ring,
    Cross,
    Patch(RGBAColor),
    /// The boxes of a branch, which lie beneath the curves.
    Band,
    Line(RGBColor),
}

impl Mark {
    pub(super) const UNDECIDED: RGBColor = RGBColor(204, 37, 41);
    pub(super) const BRANCH: RGBColor = RGBColor(166, 206, 234);

    pub(super) fn of_status(status: &str) -> Self {
        match status {
            "unique" => Self::Dot(BLACK),
            "boundary" => Self::Ring,
            "undecided" => Self::Cross,
            "branch" => Self::Band,
            "pending" => Self::Patch(RGBAColor(123, 80, 180, 0.25)),
            _ => Self::Dot(RGBColor(0, 158, 115)),
        }
    }

    pub(super) fn draw(self, canvas: &Canvas<'_>, at @ (x, y): Pixel, radius: i32) -> Drawn {
        let stroke = |colour: RGBColor| colour.stroke_width(radius as u32 / 2);
        match self {
            Self::Dot(colour) => canvas.draw(&Circle::new(at, radius, colour.filled()))?,
            Self::Ring => {
                Self::Dot(WHITE).draw(canvas, at, radius)?;
                canvas.draw(&Circle::new(at, radius, stroke(BLACK)))?;
            }
            Self::Cross => canvas.draw(&Cross::new(at, radius, stroke(Self::UNDECIDED)))?,
            Self::Patch(colour) => {
                canvas.draw(&Rectangle::new(
                    [(x - radius, y - radius), (x + radius, y + radius)],
                    colour.filled(),
                ))?;
            }
            Self::Band => Self::Patch(Self::BRANCH.into()).draw(canvas, at, radius)?,
            Self::Line(colour) => {
                canvas.draw(&PathElement::new([(x - 2 * radius, y), (x + 2 * radius, y)], stroke(colour)))?;
            }
        }
        Ok(())
    }
}

/// What stands beside a mark.
pub(super) fn label(count: Count) -> String {
    match count {
        Count::Multiplicity(order) => format!("×{order}"),
        Count::Exactly(count) => format!("={count}"),
        Count::Between(least, most) => format!("{least}–{most}"),
        Count::AtLeast(least) => format!("≥{least}"),
        Count::AtMost(most) => format!("≤{most}"),
    }
}

/// Whether a row stands for a point rather than for a region.
pub(super) fn is_narrow(row: &Row<'_>) -> bool {
    let is_small = |([lo, hi], x): (&[f64; 2], &f64)| hi - lo <= 1e-3 * x.abs().max(1.0);
    row.bounds.iter().zip(row.point).all(is_small)
        && !matches!(Mark::of_status(&row.status), Mark::Patch(_) | Mark::Band)
}
