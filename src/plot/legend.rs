//! The legend above the panels.

use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::canvas::{Canvas, Drawn, WIDTH, ZOOM, font};
use super::mark::Mark;

const LINE_HEIGHT: i32 = 20;

type Entry = (Mark, String);

pub(super) struct Legend {
    lines: Vec<Vec<Entry>>,
}

fn width(entries: &[Entry]) -> i32 {
    entries.iter().map(|(_, label)| 38 + 13 * label.len() as i32 / 2).sum()
}

impl Legend {
    pub(super) fn new(entries: impl IntoIterator<Item = Entry>) -> Self {
        let mut lines: Vec<Vec<Entry>> = Vec::new();
        for entry in entries {
            match lines.last_mut() {
                Some(line) if width(line) + width(std::slice::from_ref(&entry)) <= WIDTH => line.push(entry),
                _ => lines.push(vec![entry]),
            }
        }
        Self { lines }
    }

    pub(super) fn height(&self) -> i32 {
        (self.lines.len().max(1) as i32 + 1) * LINE_HEIGHT
    }

    pub(super) fn draw(&self, canvas: &Canvas<'_>) -> Drawn {
        let style = font().pos(Pos::new(HPos::Left, VPos::Center));
        for (line, number) in self.lines.iter().zip(1..) {
            let y = number * LINE_HEIGHT * ZOOM;
            for (k, (mark, label)) in line.iter().enumerate() {
                let x = (WIDTH - width(line)) * ZOOM / 2 + width(&line[..k]) * ZOOM;
                mark.draw(canvas, (x + 10 * ZOOM, y), 4 * ZOOM)?;
                canvas.draw_text(label, &style, (x + 22 * ZOOM, y))?;
            }
        }
        Ok(())
    }
}
