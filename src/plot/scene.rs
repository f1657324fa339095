//! What a panel shows beneath the boxes of the answer.

use plotters::style::RGBColor;

use super::axis::Axis;

/// Readers who confuse red and green can tell these apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(120, 94, 60),
];

/// A place in a panel, as shares of its width and height.
pub(super) type Spot = [f64; 2];

pub(super) struct Scene {
    pub(super) axes: [Axis; 2],
    /// The coordinate along each axis. A graph has none upward, and its roots lie on the line of zero.
    pub(super) places: [Option<usize>; 2],
    pub(super) shape: Shape,
    pub(super) curves: Vec<Curve>,
    /// Opposite corners of the rectangles where no root can be.
    pub(super) shade: Vec<[Spot; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Wide,
    Square,
    /// Both axes have one scale, unless that makes the panel too thin.
    ToScale,
}

pub(super) struct Curve {
    /// Each is unbroken.
    pub(super) pieces: Vec<Vec<Spot>>,
    pub(super) colour: RGBColor,
    /// In pixels.
    pub(super) width: f64,
    pub(super) label: Option<String>,
}

impl Curve {
    pub(super) fn plain(pieces: Vec<Vec<Spot>>) -> Self {
        Self { pieces, colour: COLOURS[0], width: 1.5, label: None }
    }

    /// One for each equation. More than there are colours for all look alike.
    pub(super) fn of_equations(all: Vec<Vec<Vec<Spot>>>, noun: &str) -> Vec<Self> {
        match all.len() {
            1 => all.into_iter().map(Self::plain).collect(),
            count if count > COLOURS.len() => {
                vec![Self { label: Some(format!("{count} {noun}s")), ..Self::plain(all.concat()) }]
            }
            _ => {
                let curve = |(i, pieces)| Self {
                    colour: COLOURS[i],
                    label: Some(format!("{noun} {}", i + 1)),
                    ..Self::plain(pieces)
                };
                all.into_iter().enumerate().map(curve).collect()
            }
        }
    }

    /// The zero curves of a complex function's two parts. They stay behind the roots: the more there
    /// is of them, the paler they are, and a thicket is left out.
    pub(super) fn of_parts(parts: Vec<Vec<Vec<Spot>>>) -> Vec<Self> {
        /// In widths of the panel.
        const AMPLE_LENGTH: f64 = 25.0;
        const MOST_LENGTH: f64 = 100.0;
        let steps = parts.iter().flatten().flat_map(|piece| piece.windows(2));
        let length: f64 = steps.map(|ends| (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1])).sum();
        if length > MOST_LENGTH {
            return Vec::new();
        }
        let strength = 0.6 * (AMPLE_LENGTH / length).sqrt().clamp(0.5, 1.0);
        let paler = |level: u8| 255 - (f64::from(255 - level) * strength) as u8;
        let curve = |((pieces, RGBColor(red, green, blue)), label): (_, &str)| Self {
            pieces,
            colour: RGBColor(paler(red), paler(green), paler(blue)),
            width: 1.0,
            label: Some(label.to_owned()),
        };
        parts.into_iter().zip(COLOURS).zip(["Re f = 0", "Im f = 0"]).map(curve).collect()
    }
}
