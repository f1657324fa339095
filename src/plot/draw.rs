//! Draws scenes and the roots' marks with plotters.

use std::collections::BTreeSet;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use super::canvas::{Canvas, Drawn, Pixel, WIDTH, ZOOM, font};
use super::legend::Legend;
use super::mark::{self, Mark};
use super::scene::{Scene, Shape, Spot};
use crate::format::Row;

const MARGIN: i32 = 8;
const RIGHT_MARGIN: i32 = 28;
/// Beneath the last panel, for its numbers and name.
const FOOT: i32 = 44;
/// Between two panels.
const GAP: i32 = 20;
const TALLEST: i32 = 528;
/// The heights, in widths, that a panel may take in order to be to scale.
const PROPORTIONS: std::ops::RangeInclusive<f64> = 0.2..=3.0;
const SHADE: RGBColor = RGBColor(226, 226, 226);
const GRID: RGBAColor = RGBAColor(0, 0, 0, 0.07);

/// The scenes stand one above another, and have the same axis across.
pub(super) fn svg(scenes: &[Scene], rows: &[Row<'_>], shade_label: &str) -> Drawn<String> {
    let first = scenes.first().ok_or("there is no panel")?;
    let statuses: BTreeSet<&str> = rows.iter().map(|row| row.status.as_str()).collect();
    let curves =
        first.curves.iter().filter_map(|curve| Some((Mark::Line(curve.colour), curve.label.clone()?)));
    let shade = (!first.shade.is_empty()).then(|| (Mark::Patch(SHADE.into()), shade_label.to_owned()));
    let marks = statuses.iter().rev().map(|&status| (Mark::of_status(status), status.to_owned()));
    let legend = Legend::new(curves.chain(shade).chain(marks));

    let mut panel = Panel::topmost(scenes, first, legend.height());
    let height = panel.top + scenes.len() as i32 * (panel.height + GAP) - GAP + FOOT + MARGIN;
    let size = |zoom: i32| format!(r#"width="{}" height="{}""#, WIDTH * zoom, height * zoom);
    let mut text = String::new();
    let canvas = SVGBackend::with_string(&mut text, ((WIDTH * ZOOM) as u32, (height * ZOOM) as u32))
        .into_drawing_area();
    canvas.fill(&WHITE)?;
    for (scene, number) in scenes.iter().zip(1..) {
        let frame = Frame::draw(&canvas, scene, panel, number == scenes.len())?;
        frame.draw_shade()?;
        frame.draw_rows(rows, "branch")?;
        frame.draw_curves()?;
        statuses
            .iter()
            .filter(|&&status| status != "branch")
            .try_for_each(|status| frame.draw_rows(rows, status))?;
        frame.draw_counts(rows)?;
        panel.top += panel.height + GAP;
    }
    legend.draw(&canvas)?;
    canvas.present()?;
    drop(canvas);
    Ok(text.replacen(&size(ZOOM), &size(1), 1))
}

fn longest_label(axis: &Axis) -> i32 {
    axis.label(axis.at(0.37) / axis.unit()).len() as i32
}

/// Where the area inside the axes lies, in the pixels that are shown.
#[derive(Clone, Copy)]
struct Panel {
    left: i32,
    top: i32,
    width: i32,
    height: i32,
    /// To its left, for the numbers and the name.
    labels: i32,
}

impl Panel {
    fn topmost(scenes: &[Scene], first: &Scene, top: i32) -> Self {
        let labels = 32 + 7 * scenes.iter().map(|scene| longest_label(&scene.axes[1])).fold(5, i32::max);
        let room = WIDTH - MARGIN - labels - RIGHT_MARGIN;
        let proportion = first.axes[1].span() / first.axes[0].span();
        let (width, height) = match first.shape {
            Shape::Wide => (room, if scenes.len() == 1 { 308 } else { 190 }),
            Shape::ToScale if PROPORTIONS.contains(&proportion) => {
                let width = f64::from(room).min(f64::from(TALLEST) / proportion);
                (width.round() as i32, (width * proportion).round() as i32)
            }
            Shape::ToScale if proportion < 1.0 => (room, 308),
            Shape::Square | Shape::ToScale => (room, TALLEST),
        };
        Self { left: MARGIN + labels + (room - width) / 2, top, width, height, labels }
    }
}

/// The area inside the axes.
struct Frame<'a, 'b> {
    canvas: &'a Canvas<'b>,
    scene: &'a Scene,
    pixels: (std::ops::Range<i32>, std::ops::Range<i32>),
}

impl<'a, 'b> Frame<'a, 'b> {
    fn draw(canvas: &'a Canvas<'b>, scene: &'a Scene, panel: Panel, is_last: bool) -> Drawn<Self> {
        let [across, up] = &scene.axes;
        let in_units = |axis: &Axis| axis.at(0.0) / axis.unit()..axis.at(1.0) / axis.unit();
        let mut chart = ChartBuilder::on(canvas)
            .margin_left((panel.left - panel.labels) * ZOOM)
            .margin_right((WIDTH - panel.left - panel.width) * ZOOM)
            .margin_top(panel.top * ZOOM)
            .margin_bottom(canvas.dim_in_pixel().1 as i32 - (panel.top + panel.height + FOOT) * ZOOM)
            .x_label_area_size(FOOT * ZOOM)
            .y_label_area_size(panel.labels * ZOOM)
            .build_cartesian_2d(in_units(across), in_units(up))?;
        let label_width = if longest_label(across) > 7 { 96 } else { 48 };
        chart
            .configure_mesh()
            .x_labels((panel.width / label_width).clamp(3, 10) as usize)
            .y_labels((panel.height / 28).clamp(5, 11) as usize)
            .max_light_lines(0)
            .bold_line_style(GRID.stroke_width(ZOOM as u32))
            .axis_style(BLACK.stroke_width(ZOOM as u32))
            .set_all_tick_mark_size(4 * ZOOM)
            .label_style(font())
            .x_desc(if is_last { across.name() } else { "" })
            .y_desc(up.name())
            .x_label_formatter(&|&units| if is_last { across.label(units) } else { String::new() })
            .y_label_formatter(&|&units| up.label(units))
            .draw()?;
        Ok(Self { canvas, scene, pixels: chart.plotting_area().get_pixel_range() })
    }

    fn pixel(&self, spot: Spot) -> Pixel {
        let along = |range: &std::ops::Range<i32>, share: f64| {
            range.start + (share.clamp(0.0, 1.0) * f64::from(range.end - 1 - range.start)).round() as i32
        };
        (along(&self.pixels.0, spot[0]), along(&self.pixels.1, 1.0 - spot[1]))
    }

    fn spot(&self, point: &[f64]) -> Spot {
        [0, 1].map(|k| self.scene.axes[k].share_of(self.scene.places[k].map_or(0.0, |place| point[place])))
    }

    fn draw_path(&self, spots: &[Spot], colour: RGBColor, width: i32) -> Drawn {
        let path = simplified(spots.iter().map(|&spot| self.pixel(spot)).collect());
        Ok(self.canvas.draw(&PathElement::new(path, colour.stroke_width(width as u32)))?)
    }

    fn draw_shade(&self) -> Drawn {
        for corners in &self.scene.shade {
            let [(left, bottom), (right, top)] = corners.map(|corner| self.pixel(corner));
            // The overlap hides the seams between rectangles.
            self.canvas.draw(&Rectangle::new(
                [(left, top - ZOOM / 2), (right, bottom + ZOOM / 2)],
                SHADE.filled(),
            ))?;
        }
        Ok(())
    }

    fn draw_curves(&self) -> Drawn {
        if self.scene.places[1].is_none() {
            let zero = self.scene.axes[1].share_of(0.0);
            self.draw_path(&[[0.0, zero], [1.0, zero]], RGBColor(130, 130, 130), ZOOM)?;
        }
        for curve in &self.scene.curves {
            let width = (curve.width * f64::from(ZOOM)) as i32;
            curve.pieces.iter().try_for_each(|piece| self.draw_path(piece, curve.colour, width))?;
        }
        Ok(())
    }

    fn draw_rows(&self, rows: &[Row<'_>], status: &str) -> Drawn {
        let marks = rows.iter().filter(|row| row.status != "branch").count();
        let (mark, radius) = (Mark::of_status(status), if marks > 50 { 5 * ZOOM / 2 } else { 4 * ZOOM });
        // Boxes that fall on the same pixels are drawn once, which bounds the file's size.
        let mut drawn = BTreeSet::new();
        for row in rows.iter().filter(|row| row.status == status) {
            let corners = self.corners(row);
            if drawn.insert(corners.map(|(x, y)| (x / ZOOM, y / ZOOM))) {
                self.draw_box(mark, corners, self.pixel(self.spot(row.point)), radius)?;
            }
        }
        Ok(())
    }

    /// A label that would overlap an earlier one is left out, which also bounds their number.
    fn draw_counts(&self, rows: &[Row<'_>]) -> Drawn {
        let mut taken: Vec<(Pixel, i32)> = Vec::new();
        for row in rows {
            let Some(label) = row.count.map(mark::label) else { continue };
            let (x, y) = self.pixel(self.spot(row.point));
            let width = 8 * ZOOM * label.chars().count() as i32;
            let overlaps = |&((left, bottom), extent): &(Pixel, i32)| {
                x < left + extent && left < x + width && (y - bottom).abs() < 12 * ZOOM
            };
            if !taken.iter().any(overlaps) {
                taken.push(((x, y), width));
                let is_undecided = matches!(Mark::of_status(&row.status), Mark::Cross);
                let style = font().pos(Pos::new(HPos::Left, VPos::Bottom));
                let style = style.color(if is_undecided { &Mark::UNDECIDED } else { &BLACK });
                self.canvas.draw_text(&label, &style, (x + 5 * ZOOM, y - 5 * ZOOM))?;
            }
        }
        Ok(())
    }

    /// The top left and bottom right of a row's box.
    fn corners(&self, row: &Row<'_>) -> [Pixel; 2] {
        let end = |k: usize| row.bounds.iter().map(|side| side[k]).collect::<Vec<f64>>();
        let [(left, bottom), (right, top)] = [0, 1].map(|k| self.pixel(self.spot(&end(k))));
        [(left, top), (right, bottom)]
    }

    /// A box too large to pass for a point is filled instead.
    fn draw_box(
        &self,
        mark: Mark,
        [(left, top), (right, bottom)]: [Pixel; 2],
        centre: Pixel,
        radius: i32,
    ) -> Drawn {
        let is_small = (right - left).max(bottom - top) <= 2 * radius;
        let (colour, least_radius) = match mark {
            Mark::Band => (Mark::BRANCH.into(), 2 * ZOOM),
            Mark::Patch(colour) if !is_small => (colour, radius),
            Mark::Cross if !is_small => (Mark::UNDECIDED.mix(0.35), radius),
            _ => return mark.draw(self.canvas, centre, radius),
        };
        // The overlap hides the seams between a branch's boxes.
        let overlap = if matches!(mark, Mark::Band) { ZOOM / 2 } else { 0 };
        let padding = |extent: i32| (least_radius - extent / 2).max(overlap);
        let (x, y) = (padding(right - left), padding(bottom - top));
        Ok(self
            .canvas
            .draw(&Rectangle::new([(left - x, top - y), (right + x, bottom + y)], colour.filled()))?)
    }
}

/// Drops the points that a straight line passes within a unit of.
fn simplified(path: Vec<Pixel>) -> Vec<Pixel> {
    /// Looking further ahead would take quadratic time.
    const LONGEST_RUN: usize = 64;
    let is_straight = |run: &[Pixel]| {
        let offset = |(x, y): Pixel| (f64::from(x - run[0].0), f64::from(y - run[0].1));
        let (dx, dy) = offset(run[run.len() - 1]);
        let length = dx.hypot(dy);
        let is_near = |(x, y): (f64, f64)| {
            (x * dy - y * dx).abs() <= length && x.hypot(y) <= length && x * dx + y * dy >= 0.0
        };
        run.iter().copied().map(offset).all(is_near)
    };
    let next = |&from: &usize| {
        (from + 1..path.len()).take(LONGEST_RUN).take_while(|&to| is_straight(&path[from..=to])).last()
    };
    std::iter::successors((!path.is_empty()).then_some(0), next).map(|i| path[i]).collect()
}
