//! What a network's coordinates say about the ground: its proportions, north, and the unit.

use super::{Point, corners, distance};
use crate::io::{Coordinates, Measure, Network, epsg_code};

/// By how much the scale may differ between a map's top and bottom, if it is to have a bar.
const MOST_DISTORTION: f64 = 1.1;

/// The unit of [`flat`] positions.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit {
    Metres,
    /// The file's own, in which the radius is too.
    Unnamed,
}

/// The coordinates, unless the caller has given other positions to draw.
fn drawn(network: &Network) -> Option<&Coordinates> {
    let is_same = |(p, q): (&Point, &Point)| p.0 == q.0 && p.1.abs() == q.1.abs();
    let positions = network.positions()?;
    network.coordinates().filter(|all| all.points.iter().zip(positions).all(is_same))
}

/// The network's positions. Degrees become metres, in true proportions at the middle latitude.
pub(super) fn flat(network: &Network) -> Option<Vec<Point>> {
    let Some(all) = drawn(network).filter(|all| all.is_geographic) else {
        return network.positions().map(<[Point]>::to_vec);
    };
    let degree = all.distance(all.in_space((0.0, 0.0)), all.in_space((0.0, 1.0)));
    let ((west, south), (east, north)) = corners(&all.points);
    let narrowing = south.midpoint(north).to_radians().cos();
    // A country on the date line has longitudes near both 180 and -180, and none between.
    let is_split = east - west > 180.0 && all.points.iter().all(|(x, _)| x.abs() > 90.0);
    let joined = |x: f64| if is_split { x.rem_euclid(360.0) } else { x };
    Some(all.points.iter().map(|&(x, y)| (joined(x) * narrowing * degree, -y * degree)).collect())
}

pub(super) fn has_north(network: &Network) -> bool {
    drawn(network).is_some_and(|all| all.is_geographic || all.crs.is_some())
}

/// The unit for a scale bar, unless a bar would mislead.
pub(super) fn unit(network: &Network) -> Option<Unit> {
    let all = drawn(network)?;
    if all.is_geographic {
        let ((_, south), (_, north)) = corners(&all.points);
        let [widest, ends @ ..] =
            [0f64.clamp(south, north), south, north].map(|y| y.to_radians().cos());
        return ends.iter().all(|end| widest <= MOST_DISTORTION * end).then_some(Unit::Metres);
    }
    let unnamed = || measures_as_drawn(network, all).then_some(Unit::Unnamed);
    is_in_metres(all).then_some(Unit::Metres).or_else(unnamed)
}

/// Whether the radius is in metres.
pub(super) fn measures_metres(network: &Network) -> bool {
    network.coordinates().is_some_and(|all| is_in_metres(all) && measures_as_drawn(network, all))
}

/// Degrees, UTM zones and some national grids. Others may be in feet, or stretched as Mercator is.
fn is_in_metres(all: &Coordinates) -> bool {
    let crs = all.crs.as_deref().unwrap_or_default().to_ascii_lowercase();
    let code = epsg_code(&crs);
    let is_utm =
        matches!(code, Some(25828..=25838 | 26901..=26923 | 32601..=32660 | 32701..=32760));
    let is_national = matches!(code, Some(2056 | 2154 | 2193 | 3006 | 3067 | 27700 | 28992));
    let is_spelt_out = crs.contains("+proj=utm") && crs.contains("+units=m");
    all.is_geographic || is_utm || is_national || is_spelt_out
}

/// Whether distances are in the coordinates' unit. Lengths from a column are if the straighter
/// streets are as long as they look; they could as well be miles or minutes.
fn measures_as_drawn(network: &Network, all: &Coordinates) -> bool {
    let Measure::Lengths { edges, is_asked: true } = &network.measure else {
        return !matches!(network.measure, Measure::Steps);
    };
    let apart = |p, q| match all.is_geographic {
        true => all.distance(all.in_space(p), all.in_space(q)),
        false => distance(p, q),
    };
    let detour = |&(u, v, length): &(_, _, f64)| {
        length / apart(all.points[u as usize], all.points[v as usize])
    };
    let mut detours: Vec<_> = edges.iter().map(detour).filter(|it| it.is_finite()).collect();
    detours.sort_by(f64::total_cmp);
    detours.get(detours.len() / 4).is_some_and(|detour| (0.97..1.05).contains(detour))
}
