//! Edges and arrows. One that would pass through another vertex bends, as the wrap-around edges of
//! a torus and the long moves of a queen do, or it would hide behind shorter ones.

use std::fmt::{self, Display};
use std::io::{self, Write};

use rstar::{AABB, RTree};

use super::sheet::Px;
use crate::Vertex;
use crate::picture::{Point, distance};

/// In distances between close vertices: how near a line may pass to one, and how far it swerves.
const CLEARANCE: f64 = 0.1;
const SWERVE: f64 = 0.6;
/// In pixels, so that a bend stays within a picture's border.
const WIDEST_UNIT: f64 = 44.0;
/// Among more edges than this, a bend is not worth finding.
const MOST_BENDS: usize = 50_000;
/// Lines in one element. Some readers of XML refuse a very long attribute.
const BATCH: usize = 500;

/// A straight line, or a cubic curve with two control points.
#[derive(Clone, Copy)]
pub(super) struct Line {
    start: Point,
    controls: Option<[Point; 2]>,
    end: Point,
}

fn between(a: Point, b: Point, share: f64) -> Point {
    (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1))
}

impl Line {
    pub(super) fn straight(start: Point, end: Point) -> Self {
        Self { start, controls: None, end }
    }

    pub(super) fn first_half(self) -> Self {
        let middle = |a, b| between(a, b, 0.5);
        let Some([a, b]) = self.controls else {
            return Self { end: middle(self.start, self.end), ..self };
        };
        let [first, second, third] = [middle(self.start, a), middle(a, b), middle(b, self.end)];
        let end = middle(middle(first, second), middle(second, third));
        Self { controls: Some([first, middle(first, second)]), end, ..self }
    }

    /// The line that stops `gap` before its end.
    pub(super) fn short_of(self, gap: f64) -> Self {
        let before = self.controls.map_or(self.start, |[_, last]| last);
        let share = (gap / distance(self.end, before)).min(0.9);
        Self { end: between(self.end, before, share), ..self }
    }
}

impl Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (x, y) = self.start;
        write!(f, "M{} {}{}", Px(x), Px(y), if self.controls.is_some() { 'c' } else { 'l' })?;
        for control in self.controls.iter().flatten() {
            write!(f, "{} {} ", Px(control.0 - x), Px(control.1 - y))?;
        }
        write!(f, "{} {}", Px(self.end.0 - x), Px(self.end.1 - y))
    }
}

/// Finds the line between two vertices.
pub(super) struct Router<'a> {
    points: &'a [Point],
    obstacles: RTree<[f64; 2]>,
    /// The distance between close vertices.
    unit: f64,
}

impl<'a> Router<'a> {
    pub(super) fn straight(points: &'a [Point]) -> Self {
        Self { points, obstacles: RTree::new(), unit: 0.0 }
    }

    pub(super) fn bending(points: &'a [Point], unit: f64, edges: usize) -> Self {
        let obstacles = points.iter().filter(|_| edges <= MOST_BENDS).map(|&point| point.into());
        Self {
            points,
            obstacles: RTree::bulk_load(obstacles.collect()),
            unit: unit.min(WIDEST_UNIT),
        }
    }

    pub(super) fn line(&self, from: Vertex, to: Vertex) -> Line {
        let (start, end) = (self.points[from as usize], self.points[to as usize]);
        let (length, near) = (distance(start, end), CLEARANCE * self.unit);
        let (dx, dy) = ((end.0 - start.0) / length, (end.1 - start.1) / length);
        let is_in_the_way = |&[x, y]: &[f64; 2]| {
            let (x, y) = (x - start.0, y - start.1);
            (near..length - near).contains(&(x * dx + y * dy)) && (x * dy - y * dx).abs() < near
        };
        let around = AABB::from_corners(
            [start.0.min(end.0) - near, start.1.min(end.1) - near],
            [start.0.max(end.0) + near, start.1.max(end.1) + near],
        );
        // Both directions bend to one side, so that an arrow lies on its edge.
        let aside = SWERVE * if from < to { self.unit } else { -self.unit };
        let inset = (0.4 * self.unit / length).min(0.3);
        let control = |share| between(start, end, share);
        let controls =
            [inset, 1.0 - inset].map(control).map(|(x, y)| (x + aside * dy, y - aside * dx));
        let bends = self.obstacles.locate_in_envelope(around).any(is_in_the_way);
        Line { start, controls: bends.then_some(controls), end }
    }
}

pub(super) fn write_lines(
    out: &mut dyn Write,
    style: &str,
    lines: impl Iterator<Item = Line>,
) -> io::Result<()> {
    let mut lines = lines.peekable();
    while lines.peek().is_some() {
        write!(out, r#"<path fill="none" {style} d=""#)?;
        lines.by_ref().take(BATCH).try_for_each(|line| write!(out, "{line}"))?;
        writeln!(out, r#""/>"#)?;
    }
    Ok(())
}

pub(super) fn write_arrows(
    out: &mut dyn Write,
    colour: &str,
    width: f64,
    lines: impl Iterator<Item = Line>,
) -> io::Result<()> {
    let mut lines = lines.peekable();
    if lines.peek().is_none() {
        return Ok(());
    }
    // Pictures on one page share their ids, so an id says all that its marker depends on.
    let (id, width) = (colour.replace('#', "head-"), Px(width));
    writeln!(
        out,
        r#"<marker id="{id}" viewBox="0 0 8 8" refX="6" refY="4" markerWidth="4" markerHeight="4" orient="auto"><path d="M0 0L8 4L0 8z" fill="{colour}"/></marker>
<g fill="none" stroke="{colour}" stroke-width="{width}" marker-end="url(#{id})">"#
    )?;
    lines.try_for_each(|line| writeln!(out, r#"<path d="{line}"/>"#))?;
    writeln!(out, "</g>")
}
