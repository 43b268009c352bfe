//! The README's bar chart.

use crate::race::{Row, SUBJECT, Standings};
use anyhow::{Context, Result};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::path::Path;

const PANEL_WIDTH: i32 = 450;
const HEADING_HEIGHT: i32 = 48;
const ROW_HEIGHT: i32 = 26;
const LABEL_WIDTH: i32 = 235;
const LONGEST_BAR: f64 = 170.0;
const INK: RGBColor = RGBColor(0x24, 0x29, 0x2f);
const ACCENT: RGBColor = RGBColor(0x09, 0x69, 0xda);
const MUTED: RGBColor = RGBColor(0xaf, 0xb8, 0xc1);

/// Writes an SVG with the panels side by side, each on a scale of its own.
pub fn write(path: &Path, panels: &[Standings]) -> Result<()> {
    let rows = panels.iter().map(|panel| shown(panel).count()).max().unwrap_or(0) as i32;
    let size = (PANEL_WIDTH as u32 * panels.len() as u32, (HEADING_HEIGHT + ROW_HEIGHT * rows + ROW_HEIGHT / 2) as u32);
    let canvas = SVGBackend::new(path, size).into_drawing_area();
    // An opaque background keeps the text readable on a dark page.
    canvas.fill(&WHITE)?;
    for (area, panel) in canvas.split_evenly((1, panels.len())).iter().zip(panels) {
        draw_panel(area, panel)?;
    }
    canvas.present().with_context(|| format!("cannot write {path:?}"))
}

fn draw_panel(area: &DrawingArea<SVGBackend<'_>, Shift>, panel: &Standings) -> Result<()> {
    let font = |size, side| ("sans-serif", size).into_font().color(&INK).pos(Pos::new(side, VPos::Center));
    let heading = format!("{}: MB/s, building and dropping a tree", panel.title);
    area.draw_text(&heading, &font(18, HPos::Center), (PANEL_WIDTH / 2, HEADING_HEIGHT / 2))?;

    let fastest = shown(panel).map(|row| panel.megabytes_per_second(row)).fold(0.0, f64::max);
    for (row, index) in shown(panel).zip(0..) {
        let speed = panel.megabytes_per_second(row);
        let middle = HEADING_HEIGHT + ROW_HEIGHT * index + ROW_HEIGHT / 2;
        let end = LABEL_WIDTH + (LONGEST_BAR * speed / fastest).round() as i32;
        let colour = if row.name == SUBJECT { ACCENT } else { MUTED };
        area.draw_text(row.name, &font(15, HPos::Right), (LABEL_WIDTH - 8, middle))?;
        area.draw(&Rectangle::new([(LABEL_WIDTH, middle - 9), (end, middle + 9)], colour.filled()))?;
        area.draw_text(&format!("{speed:.0}"), &font(15, HPos::Left), (end + 6, middle))?;
    }
    Ok(())
}

/// Leaves out the variants that only explain the others' figures, and that no user would choose.
fn shown(panel: &Standings) -> impl Iterator<Item = &Row> {
    panel.rows.iter().filter(|row| !row.name.ends_with("no tree") && !row.name.ends_with("each level"))
}
