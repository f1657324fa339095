//! What everything is drawn on, and at which scale.

use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;

/// plotters rounds to whole units, so it draws this much larger than the picture is shown.
pub(super) const ZOOM: i32 = 4;
pub(super) const WIDTH: i32 = 640;

pub(super) type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn<T = ()> = Result<T, Box<dyn Error>>;
pub(super) type Pixel = (i32, i32);

pub(super) fn font() -> TextStyle<'static> {
    ("sans-serif", 16 * ZOOM).into()
}
