//! Where the vertices lie, in the input's own coordinates.

/// The radius of the sphere on which longitudes and latitudes are measured, as in OSMnx.
const EARTH_METRES: f64 = 6_371_009.0;

/// Each vertex's place, as the input gives it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coordinates {
    /// `(x, y)` or `(longitude, latitude)`, finite, for each vertex in turn.
    pub points: Vec<(f64, f64)>,
    /// They are longitudes and latitudes, in degrees. Distances are then in metres.
    pub is_geographic: bool,
    /// The coordinate reference system, if the input names one, such as `EPSG:32613`.
    pub crs: Option<String>,
}

impl Coordinates {
    /// The `crs` says whether they are degrees. Without one the values must: they lie within a few
    /// degrees of each other, far from 0, and have more than three decimal places.
    pub(super) fn new(points: Vec<(f64, f64)>, crs: Option<String>, is_stated: bool) -> Self {
        let values = || points.iter().flat_map(|&(x, y)| [x, y]);
        let is_fine = values().any(|value| ((value * 1e3).round() / 1e3 - value).abs() > 1e-9);
        let (x, y) = points.first().copied().unwrap_or_default();
        let span =
            points.iter().map(|it| (it.0 - x).abs().max((it.1 - y).abs())).fold(0.0, f64::max);
        let is_likely = is_fine && span < 10.0 && x.abs().max(y.abs()) > 5.0 * span.max(1.0);
        let fits = points.iter().all(|(x, y)| x.abs() <= 360.0 && y.abs() <= 90.0);
        let is_geographic = fits && crs.as_deref().map_or(is_stated || is_likely, is_in_degrees);
        Self { points, is_geographic, crs }
    }

    /// The points with `y` growing downwards, as a map's and degrees' do not.
    pub(super) fn positions(&self, is_map: bool) -> Vec<(f64, f64)> {
        let sign = if is_map || self.is_geographic { -1.0 } else { 1.0 };
        self.points.iter().map(|&(x, y)| (x, sign * y)).collect()
    }

    /// A point in a space whose straight lines rank distances as the input's own measure does.
    pub(crate) fn in_space(&self, (x, y): (f64, f64)) -> [f64; 3] {
        if !self.is_geographic {
            return [x, y, 0.0];
        }
        let ((sin_x, cos_x), (sin_y, cos_y)) = (x.to_radians().sin_cos(), y.to_radians().sin_cos());
        [cos_y * cos_x, cos_y * sin_x, sin_y].map(|part| part * EARTH_METRES)
    }

    /// The distance between two points [in space](Self::in_space), along the ground.
    pub(crate) fn distance(&self, a: [f64; 3], b: [f64; 3]) -> f64 {
        let line = (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt();
        let arc = || 2.0 * EARTH_METRES * (line / 2.0 / EARTH_METRES).min(1.0).asin();
        if self.is_geographic { arc() } else { line }
    }
}

/// Only a projected system has coordinates so small within a few hundred metres of its origin.
fn is_in_degrees(crs: &str) -> bool {
    let crs = crs.to_ascii_lowercase();
    epsg_code(&crs)
        .is_some_and(|code| (4000..5000).contains(&code) || [6318, 6668, 7844].contains(&code))
        || ["crs84", "longlat", "latlong"].iter().any(|name| crs.contains(name))
        || crs.starts_with("geog")
}

/// The number that ends the name of a reference system, as in `EPSG:4326`.
pub(crate) fn epsg_code(crs: &str) -> Option<u32> {
    crs.rsplit(':').next()?.trim().parse().ok()
}

/// Whether distances from a coordinate of this size stay within their limit.
pub(super) fn is_coordinate(value: f64) -> bool {
    value.abs() <= 1e9
}
