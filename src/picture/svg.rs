//! A self-contained SVG, with the guards filled.

use std::io::{self, Write};

use super::{Picture, Point, layout, xml};
use crate::Vertex;

/// In pixels: the distance between close vertices, the border, and a vertex.
const UNIT: f64 = 44.0;
const MARGIN: f64 = 56.0;
const RADIUS: f64 = 11.0;
/// A larger picture is shown scaled down to this size.
const LARGEST: f64 = 1400.0;
/// Beyond this many vertices, names appear on hover only.
const MOST_LABELS: usize = 400;
const GUARD_COLOUR: &str = "#1d4e89";
const ARROW_COLOUR: &str = "#d1495b";

pub(super) fn write(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    let (network, graph) = (picture.network, picture.network.graph());
    let place = |(x, y): Point| (MARGIN + UNIT * x, MARGIN + UNIT * y);
    let points: Vec<Point> = layout::positions(network).into_iter().map(place).collect();
    let extent = |axis: fn(&Point) -> f64| MARGIN + points.iter().map(axis).fold(MARGIN, f64::max);
    let width = extent(|p| p.0).max(8.0 * picture.caption.chars().count() as f64 + 24.0);
    let height = extent(|p| p.1);
    let scale = (LARGEST / width.max(height)).min(1.0);
    let (shown_width, shown_height) = (width * scale, height * scale);
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{shown_width:.0}" height="{shown_height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="sans-serif">
<marker id="head" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="4" markerHeight="4" orient="auto"><path d="M0 0L8 4L0 8z" fill="{ARROW_COLOUR}"/></marker>
<rect width="100%" height="100%" fill="white"/>
<text x="12" y="22" font-size="14" fill="#222">{}</text>"##,
        xml(&picture.caption)
    )?;

    let opacity =
        (4.0 * graph.vertex_count() as f64 / graph.edge_count().max(1) as f64).clamp(0.15, 1.0);
    writeln!(
        out,
        r##"<g fill="none" stroke="#a9b1ba" stroke-width="1.3" stroke-opacity="{opacity:.2}">"##
    )?;
    graph.edges().try_for_each(|(u, v)| {
        writeln!(out, r#"<path d="{}"/>"#, path(picture, &points, u, v, 0.0))
    })?;
    writeln!(out, "</g>\n<g fill=\"none\" stroke=\"{ARROW_COLOUR}\" stroke-width=\"2\">")?;
    for line in picture.arrows() {
        let path = path(picture, &points, line.guard, line.attacked, RADIUS + 1.5);
        writeln!(out, r#"<path d="{path}" marker-end="url(#head)"/>"#)?;
    }
    writeln!(out, "</g>\n<g text-anchor=\"middle\" font-size=\"10\">")?;
    for (v, &(x, y)) in graph.vertices().zip(&points) {
        let (name, is_guard) = (network.name(v).to_string(), picture.guards[v as usize] > 0);
        let (fill, class) = if is_guard { (GUARD_COLOUR, "guard") } else { ("white", "vertex") };
        let text = xml(&name);
        if picture.guards[v as usize] > 1 {
            let ring = format!(r#"cx="{x:.1}" cy="{y:.1}" r="{}""#, RADIUS + 4.0);
            writeln!(
                out,
                r#"<circle class="second" {ring} fill="none" stroke="{GUARD_COLOUR}" stroke-width="2.5"/>"#
            )?;
        }
        writeln!(
            out,
            r#"<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="{RADIUS}" fill="{fill}" stroke="{GUARD_COLOUR}" stroke-width="1.5"><title>{text}</title></circle>"#
        )?;
        if points.len() <= MOST_LABELS {
            let fits = name.chars().count() <= 3;
            let (y, colour) = (
                y + if fits { 3.5 } else { RADIUS + 11.0 },
                if fits && is_guard { "white" } else { "#222" },
            );
            writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" fill="{colour}">{text}</text>"#)?;
        }
    }
    writeln!(out, "</g>\n</svg>")
}

/// An edge that stops `short` of its end. On a board, one that would pass through other vertices
/// bends, as the wrap-around edges of a torus and the long moves of a queen do.
fn path(picture: &Picture, points: &[Point], from: Vertex, to: Vertex, short: f64) -> String {
    let (start, end) = (points[from as usize], points[to as usize]);
    let (dx, dy) = (end.0 - start.0, end.1 - start.1);
    let is_in_line = [dx, dy, dx.abs() - dy.abs()].iter().any(|offset| offset.abs() < 1e-6);
    let is_board = picture.network.format().is_none()
        && picture.network.title().is_some()
        && points.get(1).is_some_and(|next| next.1 == points[0].1);
    let length = dx.hypot(dy);
    let bend =
        if is_board && is_in_line && length > 1.5 * UNIT { 0.9 * UNIT / length } else { 0.0 };
    let bend = if from < to { bend } else { -bend };
    let control = (start.0 + dx / 2.0 + bend * dy, start.1 + dy / 2.0 - bend * dx);
    let back = (control.0 - end.0, control.1 - end.1);
    let share = short / back.0.hypot(back.1).max(1e-9);
    let end = (end.0 + share * back.0, end.1 + share * back.1);
    match bend == 0.0 {
        true => format!("M{:.1} {:.1}L{:.1} {:.1}", start.0, start.1, end.0, end.1),
        false => format!(
            "M{:.1} {:.1}Q{:.1} {:.1} {:.1} {:.1}",
            start.0, start.1, control.0, control.1, end.0, end.1
        ),
    }
}
