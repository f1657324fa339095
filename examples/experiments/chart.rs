//! One kind of plot for all experiments: named curves on linear or logarithmic axes.

use std::ops::Range;
use std::path::Path;

use plotters::element::DashedPathElement;
use plotters::prelude::*;

use crate::tools::Outcome;

/// Okabe and Ito's colours, which readers with any kind of colour vision can tell apart.
const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
];
const FONT: (&str, u32) = ("sans-serif", 15);

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Line,
    Dashes,
    Dots,
}

pub struct Curve {
    /// Its name in the legend; none if empty.
    pub label: String,
    pub colour: usize,
    pub mark: Mark,
    pub points: Vec<(f64, f64)>,
}

pub enum Axis {
    Linear(&'static str, Range<f64>),
    /// plotters draws no ticks below 1e-16, so smaller values are plotted by their logarithms.
    Log(&'static str, Range<f64>),
}

impl Curve {
    pub fn new(label: impl Into<String>, colour: usize, mark: Mark, points: Vec<(f64, f64)>) -> Self {
        Self { label: label.into(), colour, mark, points }
    }
}

/// Saves `target/experiments/experiment-NAME.svg`.
pub fn save(name: &str, [x, y]: [Axis; 2], legend: SeriesLabelPosition, curves: &[Curve]) -> Outcome {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/experiments");
    std::fs::create_dir_all(&folder)?;
    let path = folder.join(format!("experiment-{name}.svg"));
    let area = SVGBackend::new(&path, (640, 380)).into_drawing_area();
    area.fill(&WHITE)?;
    // Each pair of scales is a type of its own in plotters.
    macro_rules! draw {
        ($x_name:expr, $x:expr, $y_name:expr, $y:expr) => {{
            let mut chart = ChartBuilder::on(&area)
                .margin(16)
                .x_label_area_size(42)
                .y_label_area_size(66)
                .build_cartesian_2d($x, $y)?;
            (chart.configure_mesh().max_light_lines(0).bold_line_style(BLACK.mix(0.1)).label_style(FONT))
                .x_desc($x_name)
                .y_desc($y_name)
                .x_label_formatter(&tick)
                .y_label_formatter(&tick)
                .draw()?;
            for curve in curves {
                let (colour, points) = (COLOURS[curve.colour], curve.points.iter().copied());
                let (line, mark) = (colour.stroke_width(2), curve.mark);
                let drawn = match mark {
                    Mark::Line => chart.draw_series(LineSeries::new(points, line)),
                    Mark::Dashes => chart.draw_series(DashedLineSeries::new(points, 7, 5, line)),
                    Mark::Dots => {
                        chart.draw_series(points.map(|point| Circle::new(point, 3, colour.filled())))
                    }
                }?;
                if !curve.label.is_empty() {
                    drawn.label(&curve.label).legend(move |(x, y)| match mark {
                        Mark::Line => PathElement::new([(x, y), (x + 19, y)], line).into_dyn(),
                        Mark::Dashes => DashedPathElement::new([(x, y), (x + 19, y)], 7, 5, line).into_dyn(),
                        Mark::Dots => Circle::new((x + 10, y), 3, colour.filled()).into_dyn(),
                    });
                }
            }
            chart
                .configure_series_labels()
                .position(legend)
                .label_font(FONT)
                .background_style(WHITE.mix(0.8))
                .draw()?;
        }};
    }
    match (x, y) {
        (Axis::Linear(a, x), Axis::Linear(b, y)) => draw!(a, x, b, y),
        (Axis::Linear(a, x), Axis::Log(b, y)) => draw!(a, x, b, y.log_scale()),
        (Axis::Log(a, x), Axis::Linear(b, y)) => draw!(a, x.log_scale(), b, y),
        (Axis::Log(a, x), Axis::Log(b, y)) => draw!(a, x.log_scale(), b, y.log_scale()),
    }
    Ok(area.present()?)
}

fn tick(value: &f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        ..0.001 => format!("{value:.0e}"),
        _ => format!("{}", (value * 1e3).round() / 1e3),
    }
}
