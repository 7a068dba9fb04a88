//! The marks of a map, and their sizes.

use super::frame::Frame;
use super::sheet::{INK, Px, circle};
use crate::picture::{Picture, Point};

/// A smaller guard has no room for a colour, and is a dark dot.
const LEAST_COLOURED_GUARD: f64 = 3.0;

/// In pixels: the width of a street, and the radii of a vertex and a guard.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub(super) street: f64,
    pub(super) dot: f64,
    pub(super) guard: f64,
}

impl Sizes {
    /// As large as the room around each of the `points` allows.
    pub(super) fn fitting(picture: &Picture, points: &[Point]) -> Self {
        let (width, height) = Frame::around_most(points).size();
        // Points along one line have room too.
        let side = (width * height).sqrt().max(width.max(height) / 2.0).max(100.0);
        let room = |count: usize| side / (count as f64).sqrt();
        let street = (room(points.len()) / 8.0).clamp(0.9, 3.0);
        let dot = street * if picture.network.streets().edge_count() > 0 { 1.15 } else { 1.6 };
        let guards = picture.guards.iter().filter(|&&guards| guards > 0).count();
        Self { street, dot, guard: (room(guards) / 8.0).max(1.5 * dot).min(8.0) }
    }

    pub(super) fn colours_guards(self) -> bool {
        self.guard >= LEAST_COLOURED_GUARD
    }
}

/// A disc of a `colour` with a dark rim, or else a dark dot. A second guard adds a ring.
pub(super) fn guard(
    at: Point,
    radius: f64,
    colour: Option<&str>,
    guards: usize,
    title: &str,
) -> String {
    let rim = |width| format!(r#" stroke="{INK}" stroke-width="{}""#, Px(radius * width));
    let below = match (guards, colour) {
        (2.., _) => circle(at, 1.6 * radius, &format!(r#" fill="white"{}"#, rim(0.25)), ""),
        // White clears the streets away.
        (_, Some(_)) => circle(at, 1.45 * radius, r#" fill="white""#, ""),
        (_, None) => String::new(),
    };
    let style = colour.map(|colour| format!(r#" fill="{colour}"{}"#, rim(0.38)));
    below + &circle(at, radius, &style.unwrap_or_default(), title)
}

/// A site that holds no guard.
pub(super) fn site(at: Point, radius: f64, colour: &str, title: &str) -> String {
    let style = format!(r#" fill="white" stroke="{colour}" stroke-width="{}""#, Px(radius / 2.0));
    circle(at, radius, &style, title)
}
