//! Which part of a layout a map shows, and at what scale.

use crate::picture::{Point, corners};

/// A map leaves up to one point in so many to an overview, if the rest then grow by `LEAST_GAIN`.
const OUTLYING: usize = 40;
const LEAST_GAIN: f64 = 1.4;

/// A box of the layout.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) from: Point,
    pub(super) to: Point,
}

impl Frame {
    pub(super) fn around(points: &[Point]) -> Self {
        let (from, to) = corners(points);
        Self { from, to }
    }

    /// The box without the outer twentieth of the points on each side.
    pub(super) fn around_most(points: &[Point]) -> Self {
        let range = |axis: fn(&Point) -> f64| {
            let mut values: Vec<_> = points.iter().map(axis).collect();
            values.sort_by(f64::total_cmp);
            let (low, high) = (values.iter(), values.iter().rev());
            [low.copied().nth(points.len() / 20), high.copied().nth(points.len() / 20)]
        };
        let [[left, right], [top, bottom]] =
            [range(|p| p.0), range(|p| p.1)].map(|ends| ends.map(Option::unwrap_or_default));
        Self { from: (left, top), to: (right, bottom) }
    }

    /// The town itself, if a few roads out of it would leave it small in this `room`.
    pub(super) fn around_core(points: &[Point], room: Point) -> Option<Self> {
        let most = Self::around_most(points);
        let fence = most.grown(most.size().0.max(most.size().1) / 4.0);
        let inside: Vec<_> = points.iter().copied().filter(|&point| fence.holds(point)).collect();
        let core = Self::around(&inside);
        let gain = core.scale(room) / Self::around(points).scale(room);
        let are_few = points.len() - inside.len() <= points.len() / OUTLYING;
        (are_few && gain >= LEAST_GAIN && gain.is_finite()).then_some(core)
    }

    pub(super) fn size(self) -> Point {
        (self.to.0 - self.from.0, self.to.1 - self.from.1)
    }

    pub(super) fn grown(self, by: f64) -> Self {
        Self { from: (self.from.0 - by, self.from.1 - by), to: (self.to.0 + by, self.to.1 + by) }
    }

    pub(super) fn holds(self, (x, y): Point) -> bool {
        (self.from.0..=self.to.0).contains(&x) && (self.from.1..=self.to.1).contains(&y)
    }

    /// The greatest scale at which it fits in a `room` of this width and height.
    pub(super) fn scale(self, room: Point) -> f64 {
        (room.0 / self.size().0).min(room.1 / self.size().1)
    }

    /// Where a point goes when the frame's first corner goes to `corner`.
    pub(super) fn place(self, (x, y): Point, scale: f64, corner: Point) -> Point {
        (corner.0 + scale * (x - self.from.0), corner.1 + scale * (y - self.from.1))
    }
}
