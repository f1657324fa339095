//! Draws a scene and the roots' marks with plotters.

use std::collections::BTreeSet;
use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::mark::{self, Mark};
use super::{Axis, Scene, Spot};
use crate::format::Row;

/// plotters rounds to whole units, so it draws this much larger than the picture is shown.
const ZOOM: i32 = 4;
const WIDTH: i32 = 640;
const LEGEND_HEIGHT: i32 = 40;
const CURVES: [RGBColor; 2] = [RGBColor(0, 114, 178), RGBColor(230, 159, 0)];
const SHADE: RGBColor = RGBColor(226, 226, 226);
const GRID: RGBAColor = RGBAColor(0, 0, 0, 0.07);

pub(super) type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn<T = ()> = Result<T, Box<dyn Error>>;
pub(super) type Pixel = (i32, i32);

pub(super) fn svg(scene: &Scene, rows: &[Row<'_>], shade_label: &str) -> Drawn<String> {
    let height = if scene.curves.len() == 1 { 400 } else { 620 };
    let size = |zoom: i32| format!(r#"width="{}" height="{}""#, WIDTH * zoom, height * zoom);
    let mut text = String::new();
    let canvas = SVGBackend::with_string(&mut text, ((WIDTH * ZOOM) as u32, (height * ZOOM) as u32))
        .into_drawing_area();
    canvas.fill(&WHITE)?;
    let frame = Frame::draw(&canvas, &scene.axes)?;
    let mut legend = frame.draw_scene(scene, shade_label)?;
    legend.extend(frame.draw_rows(rows)?);
    frame.draw_counts(rows)?;
    draw_legend(&canvas, &legend)?;
    canvas.present()?;
    drop(canvas);
    Ok(text.replacen(&size(ZOOM), &size(1), 1))
}

fn font() -> TextStyle<'static> {
    ("sans-serif", 16 * ZOOM).into()
}

/// The area inside the axes.
struct Frame<'a, 'b> {
    canvas: &'a Canvas<'b>,
    axes: &'a [Axis; 2],
    pixels: (std::ops::Range<i32>, std::ops::Range<i32>),
}

impl<'a, 'b> Frame<'a, 'b> {
    fn draw(canvas: &'a Canvas<'b>, axes: &'a [Axis; 2]) -> Drawn<Self> {
        let [across, up] = axes;
        let in_units = |axis: &Axis| axis.at(0.0) / axis.unit()..axis.at(1.0) / axis.unit();
        let longest_label = |axis: &Axis| axis.label(axis.at(0.37) / axis.unit()).len() as i32;
        let mut chart = ChartBuilder::on(canvas)
            .margin(8 * ZOOM)
            .margin_top(LEGEND_HEIGHT * ZOOM)
            .margin_right(28 * ZOOM)
            .x_label_area_size(44 * ZOOM)
            .y_label_area_size((32 + 7 * longest_label(up).max(5)) * ZOOM)
            .build_cartesian_2d(in_units(across), in_units(up))?;
        chart
            .configure_mesh()
            .x_labels(if longest_label(across) > 7 { 5 } else { 10 })
            .max_light_lines(0)
            .bold_line_style(GRID.stroke_width(ZOOM as u32))
            .axis_style(BLACK.stroke_width(ZOOM as u32))
            .set_all_tick_mark_size(4 * ZOOM)
            .label_style(font())
            .x_desc(across.name())
            .y_desc(up.name())
            .x_label_formatter(&|&units| across.label(units))
            .y_label_formatter(&|&units| up.label(units))
            .draw()?;
        Ok(Self { canvas, axes, pixels: chart.plotting_area().get_pixel_range() })
    }

    fn pixel(&self, spot: Spot) -> Pixel {
        let along = |range: &std::ops::Range<i32>, share: f64| {
            range.start + (share.clamp(0.0, 1.0) * f64::from(range.end - 1 - range.start)).round() as i32
        };
        (along(&self.pixels.0, spot[0]), along(&self.pixels.1, 1.0 - spot[1]))
    }

    /// A point of one variable lies on the line of zero.
    fn spot(&self, point: &[f64]) -> Spot {
        [0, 1].map(|k| self.axes[k].share_of(point.get(k).copied().unwrap_or(0.0)))
    }

    fn draw_path(&self, spots: &[Spot], colour: RGBColor, width: i32) -> Drawn {
        let path = simplified(spots.iter().map(|&spot| self.pixel(spot)).collect());
        Ok(self.canvas.draw(&PathElement::new(path, colour.stroke_width(width as u32)))?)
    }

    fn draw_scene(&self, scene: &Scene, shade_label: &str) -> Drawn<Vec<(Mark, String)>> {
        let mut legend = Vec::new();
        for corners in &scene.shade {
            let [(left, bottom), (right, top)] = corners.map(|corner| self.pixel(corner));
            // The overlap hides the seams between rectangles.
            self.canvas.draw(&Rectangle::new(
                [(left, top - ZOOM / 2), (right, bottom + ZOOM / 2)],
                SHADE.filled(),
            ))?;
        }
        if scene.curves.len() == 1 {
            let zero = self.axes[1].share_of(0.0);
            self.draw_path(&[[0.0, zero], [1.0, zero]], RGBColor(130, 130, 130), ZOOM)?;
        }
        for (i, (pieces, colour)) in scene.curves.iter().zip(CURVES).enumerate() {
            pieces.iter().try_for_each(|piece| self.draw_path(piece, colour, 3 * ZOOM / 2))?;
            legend.extend(
                (scene.curves.len() > 1).then(|| (Mark::Line(colour), format!("equation {}", i + 1))),
            );
        }
        legend.extend((!scene.shade.is_empty()).then(|| (Mark::Patch(SHADE.into()), shade_label.to_owned())));
        Ok(legend)
    }

    fn draw_rows(&self, rows: &[Row<'_>]) -> Drawn<Vec<(Mark, String)>> {
        let radius = if rows.len() > 100 { 5 * ZOOM / 2 } else { 4 * ZOOM };
        let statuses: BTreeSet<&str> = rows.iter().map(|row| row.status.as_str()).collect();
        let mut legend = Vec::new();
        for status in statuses {
            let mark = Mark::of_status(status);
            // Boxes that fall on the same pixels are drawn once, which bounds the file's size.
            let mut drawn = BTreeSet::new();
            for row in rows.iter().filter(|row| row.status == status) {
                let corners = self.corners(row);
                if drawn.insert(corners.map(|(x, y)| (x / ZOOM, y / ZOOM))) {
                    self.draw_box(mark, corners, self.pixel(self.spot(row.point)), radius)?;
                }
            }
            legend.push((mark, status.to_owned()));
        }
        legend.reverse();
        Ok(legend)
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
        if (right - left).max(bottom - top) <= 2 * radius {
            return mark.draw(self.canvas, centre, radius);
        }
        let colour = match mark {
            Mark::Patch(colour) => colour,
            Mark::Cross => Mark::UNDECIDED.mix(0.35),
            _ => return mark.draw(self.canvas, centre, radius),
        };
        let padding = |extent: i32| (radius - extent / 2).max(0);
        let (x, y) = (padding(right - left), padding(bottom - top));
        Ok(self
            .canvas
            .draw(&Rectangle::new([(left - x, top - y), (right + x, bottom + y)], colour.filled()))?)
    }
}

fn draw_legend(canvas: &Canvas<'_>, entries: &[(Mark, String)]) -> Drawn {
    let width = |label: &str| (38 + 13 * label.len() as i32 / 2) * ZOOM;
    let mut x = (WIDTH * ZOOM - entries.iter().map(|(_, label)| width(label)).sum::<i32>()) / 2;
    let (y, style) = (LEGEND_HEIGHT * ZOOM / 2, font().pos(Pos::new(HPos::Left, VPos::Center)));
    for (mark, label) in entries {
        mark.draw(canvas, (x + 10 * ZOOM, y), 4 * ZOOM)?;
        canvas.draw_text(label, &style, (x + 22 * ZOOM, y))?;
        x += width(label);
    }
    Ok(())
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
