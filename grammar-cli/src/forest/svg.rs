//! Draws a forest in rows: the tokens at the bottom in the order of the text, and each other shape above its own.

use std::fmt::Write;

use super::picture::{Kind, Picture, Shape};

/// No one can read a larger picture.
pub const MOST_SHAPES: usize = 5000;

/// In pixels.
const CHARACTER: f64 = 8.0;
const HEIGHT: f64 = 22.0;
const ROW: f64 = 60.0;
const GAP: f64 = 14.0;

const STYLE: &str = "text{font:13px monospace;text-anchor:middle;white-space:pre}\
    line{stroke:#777}line.Ambiguity{stroke:#b58900;stroke-dasharray:4 3}\
    rect{fill:#fff;stroke:#333}rect.Token{fill:#eee;stroke:none}rect.Ambiguity{fill:gold}";

fn width(shape: &Shape) -> f64 {
    CHARACTER * shape.label.chars().count() as f64 + GAP
}

/// For each shape, the length of the longest way down from it.
fn rows(shapes: &[Shape]) -> Vec<usize> {
    let mut rows = vec![None; shapes.len()];
    let mut pending = vec![0];
    while let Some(&id) = pending.last() {
        let (children, known) = (&shapes[id].children, pending.len());
        pending.extend(children.iter().filter(|&&child| rows[child].is_none()));
        if pending.len() == known {
            let least = usize::from(shapes[id].kind != Kind::Token);
            rows[id] =
                Some(children.iter().filter_map(|&child| rows[child]).fold(least, |row, below| row.max(below + 1)));
            pending.pop();
        }
    }
    rows.into_iter().flatten().collect()
}

/// The middle of each shape: above that of its children, as far as its neighbours leave room.
fn middles(shapes: &[Shape], rows: &[usize]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..shapes.len()).collect();
    order.sort_by_key(|&id| (rows[id], shapes[id].span.start, shapes[id].span.end));
    let widest = shapes.iter().filter(|shape| shape.kind != Kind::Token).map(width).fold(0.0, f64::max);
    let (mut middles, mut tokens) = (vec![0.0; shapes.len()], &[][..]);
    for row in order.chunk_by(|&a, &b| rows[a] == rows[b]) {
        let wanted = |&id: &usize| match &shapes[id].children[..] {
            [] => {
                let before =
                    &tokens[..tokens.partition_point(|&it: &usize| shapes[it].span.start < shapes[id].span.start)];
                (before.last().map_or(0.0, |&token| middles[token] + GAP), id)
            }
            children => (children.iter().map(|&child| middles[child]).sum::<f64>() / children.len() as f64, id),
        };
        let mut wishes: Vec<(f64, usize)> = row.iter().map(wanted).collect();
        wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut edge = GAP;
        for (wish, id) in wishes {
            // Tokens lie so far apart that a row of nodes fits above them.
            let room = if rows[id] == 0 { width(&shapes[id]).max(widest * 0.6) } else { width(&shapes[id]) };
            middles[id] = f64::max(wish, edge + room / 2.0);
            edge = middles[id] + room / 2.0 + GAP;
        }
        tokens = if rows[row[0]] == 0 { row } else { tokens };
    }
    middles
}

pub fn draw(Picture { shapes }: &Picture) -> String {
    let rows = rows(shapes);
    let middles = middles(shapes, &rows);
    let top = |id: usize| GAP + ROW * (rows[0] - rows[id]) as f64;
    let right =
        shapes.iter().zip(&middles).map(|(shape, middle)| middle + width(shape) / 2.0).fold(0.0, f64::max) + GAP;
    let bottom = ROW * rows[0] as f64 + HEIGHT + 2.0 * GAP;
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{right:.0}\" height=\"{bottom:.0}\" style=\"background:#fff\">\n\
         <style>{STYLE}</style>\n"
    );
    for (id, shape) in shapes.iter().enumerate() {
        let (x, y, class) = (middles[id], top(id) + HEIGHT, shape.kind);
        for &child in &shape.children {
            let (to_x, to_y) = (middles[child], top(child));
            _ = writeln!(
                text,
                "<line class=\"{class:?}\" x1=\"{x:.0}\" y1=\"{y:.0}\" x2=\"{to_x:.0}\" y2=\"{to_y:.0}\"/>"
            );
        }
    }
    for (id, shape) in shapes.iter().enumerate() {
        let (x, y, width, class) = (middles[id], top(id), width(shape), shape.kind);
        let label = shape.label.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let (left, baseline) = (x - width / 2.0, y + HEIGHT - 7.0);
        _ = writeln!(
            text,
            "<rect class=\"{class:?}\" x=\"{left:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{HEIGHT}\" rx=\"4\"/>\
             <text x=\"{x:.0}\" y=\"{baseline:.0}\">{label}</text>"
        );
    }
    text + "</svg>\n"
}
