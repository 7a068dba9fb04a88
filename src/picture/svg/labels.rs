//! Names on a map, where there is room for them.

use super::sheet::{text, text_width};
use crate::Vertex;
use crate::picture::{Picture, Point};

const SIZE: f64 = 15.0;
/// More letters than this would hide the streets.
const MOST_LETTERS: usize = 150;

/// The left, top, right and bottom.
type Area = [f64; 4];

/// The names of all `shown` vertices if they are few, or else of the guards if those are. Each is
/// `gap` from its point, and is left out if it would cover another, a guard or the sheet's edge.
pub(super) fn labels(
    picture: &Picture,
    points: &[Point],
    shown: &[Vertex],
    gap: f64,
    width: f64,
) -> String {
    let name = |v: usize| picture.network.name(v as Vertex).to_string();
    let are_few = |vertices: &[usize]| {
        vertices.len() <= MOST_LETTERS / 4
            && vertices.iter().map(|&v| name(v).chars().count()).sum::<usize>() <= MOST_LETTERS
    };
    let (guards, others): (Vec<_>, Vec<_>) =
        shown.iter().map(|&v| v as usize).partition(|&v| picture.guards[v] > 0);
    let all = [&guards[..], &others].concat();
    let Some(named) = [all, guards].into_iter().find(|it| are_few(it)) else { return "".into() };
    let mark = |(x, y): Point| [x - gap, y - gap, x + gap, y + gap];
    let mut taken: Vec<Area> = named.iter().map(|&v| mark(points[v])).collect();
    let overlap = |a: &Area, b: &Area| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
    let mut texts = String::new();
    for v in named {
        let ((x, y), long, away) = (points[v], 1.1 * text_width(&name(v), SIZE), gap + 1.0);
        let right_left_above_below = [
            (x + away, y - SIZE / 2.0),
            (x - away - long, y - SIZE / 2.0),
            (x - long / 2.0, y - away - SIZE),
            (x - long / 2.0, y + away),
        ];
        let mut areas = right_left_above_below.into_iter().map(|(x, y)| [x, y, x + long, y + SIZE]);
        let is_free =
            |it: &Area| it[0] > 0.0 && it[2] < width && !taken.iter().any(|by| overlap(it, by));
        if let Some(area) = areas.find(is_free) {
            let style = if picture.guards[v] > 0 { r#" font-weight="bold""# } else { "" };
            texts += &text((area[0] + long / 2.0, area[3] - 0.15 * SIZE), style, &name(v));
            taken.push(area);
        }
    }
    format!(
        r#"<g font-size="{SIZE}" text-anchor="middle" stroke="white" stroke-width="4" stroke-linejoin="round" paint-order="stroke" pointer-events="none">
{texts}</g>
"#
    )
}
