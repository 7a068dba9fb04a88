//! A table of points: two columns of coordinates, and perhaps names and costs.

use super::columns::Kind;
use super::headings::{Pair, Role, is_among, words};
use super::sample::Sample;
use super::{delimiter, header};
use crate::io::coordinates::{Coordinates, is_coordinate};
use crate::io::draft::Draft;
use crate::io::error::{Result, quote, refuse};
use crate::io::names::{Names, Texts};
use crate::io::rows::Row;
use crate::io::text::{plain_name, real_number};
use crate::io::{Format, ReadOptions};

/// What headings call the two axes, those in degrees first.
const AXES: [[&str; 2]; 2] =
    [["lon lng long longitude", "lat latitude"], ["x easting", "y northing"]];

const ADVICE: &str = "give --columns with those of x or longitude, and of y or latitude";

pub fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let mut rows = delimiter::rows(text, options)?;
    let mut body = rows.large_sample();
    let titles = header::count_titles(&body[..body.len().min(200)], rows.delimiter, options)?;
    let is_header =
        |row: &Row<'_>| !row.has_value() && row.fields.iter().all(|it| well_known(it).is_none());
    let has_header = options.header.unwrap_or_else(|| body.get(titles).is_some_and(is_header));
    let mut above: Vec<_> =
        body.drain(..(titles + usize::from(has_header)).min(body.len())).collect();
    let last_above = above.last().map_or(0, |row| row.line);
    let header = above.pop().filter(|_| has_header).unwrap_or_default();
    let Some(width) = body.first().map(|row| row.fields.len().max(header.fields.len())) else {
        refuse!("there are no points")
    };
    let table = Sample::new(header, body, width, rows.delimiter);
    let ((x, y), is_stated) = axes(&table, options)?;
    let cost = options.cost_attribute.as_ref().and_then(|key| table.header.find(key));
    let name = name_column(&table, (x, y), cost);

    let mut draft = Draft::new(Format::Csv).with_attributes(options);
    let (mut points, mut names, mut row) = (Vec::new(), Texts::default(), Row::default());
    while rows.next_into(&mut row)? {
        let (line, vertex) = (row.line, points.len() as u32);
        if line <= last_above || row.fields == table.header.fields {
            continue;
        } else if row.fields.len() > width || table.has_blanks && row.fields.len() < width {
            refuse!(line, "this row has {} fields, and others have {width}", row.fields.len());
        }
        let cells = if x == y { well_known(row.field(x)) } else { None };
        let coordinate = |cell: &str| match real_number(cell).filter(|&value| is_coordinate(value))
        {
            Some(value) => Ok(value),
            None => refuse!(line, "{} is no coordinate", quote(cell)),
        };
        let (first, second) = cells.unwrap_or((row.field(x), row.field(y)));
        points.push((coordinate(first)?, coordinate(second)?));
        let own =
            name.map_or_else(|| (vertex + 1).to_string().into(), |at| plain_name(row.field(at)));
        if own.is_empty() || names.add(&own, line)? != vertex {
            refuse!(line, "each point needs a name of its own, and this has {}", quote(&own));
        }
        let others = (0..table.header.fields.len())
            .filter(|at| ![Some(x), Some(y), name].contains(&Some(*at)));
        others.for_each(|at| {
            draft.attributes.set(vertex, table.header.field(at), row.field(at), line)
        });
    }
    draft.attributes.costs.doubts_points = rows.delimiter == b';';
    let places = Coordinates::new(points, None, is_stated);
    if is_stated && !places.is_geographic {
        return Err(table.refusal("a longitude is past 360 or a latitude past 90", ADVICE));
    } else if places.is_geographic && !table.has_header && options.columns.is_none() {
        return Err(
            table.refusal("these look like degrees, which may stand in either order", ADVICE)
        );
    }
    let units = if places.is_geographic {
        "as degrees, for distances in metres"
    } else {
        "for distances in their own units"
    };
    let named = name.map_or("numbered from 1".into(), |at| {
        format!("named by the column {}", quote(&table.title(at)))
    });
    draft.note(format!(
        "{}, {units}; the points are {named}",
        table.used("the coordinates", (x, y))
    ));
    (draft.names, draft.coordinates, draft.is_points) = (Names::Texts(names), Some(places), true);
    Ok(draft)
}

/// The column that has a name for each point. Numbers after the coordinates need a heading to say
/// so, as they may be heights.
fn name_column(table: &Sample<'_>, (x, y): Pair, cost: Option<usize>) -> Option<usize> {
    let rank = |at: usize| {
        let column = &table.columns[at];
        let is_geometry = table.cells(at).next().and_then(well_known).is_some();
        let is_taken = is_geometry || [Some(x), Some(y), cost].contains(&Some(at));
        match (column.role, column.kind) {
            _ if is_taken || !column.is_key() => None,
            (Role::Vertex | Role::Id, _) => Some((0, at)),
            (Role::Unknown, Kind::Words) => Some((1, at)),
            (Role::Unknown, Kind::Whole) if at < x.min(y) => Some((1, at)),
            (Role::RowNumber, _) => Some((2, at)),
            _ => None,
        }
    };
    (0..table.columns.len()).filter_map(rank).min().map(|(_, at)| at)
}

/// The coordinates in `POINT (1 2)`, as GeoPandas writes a geometry.
fn well_known(cell: &str) -> Option<(&str, &str)> {
    cell.strip_prefix("POINT")?.trim_start().strip_prefix('(')?.strip_suffix(')')?.split_once(' ')
}

/// The columns of x and y, which are one for a geometry, and whether they are headed as degrees.
fn axes(table: &Sample<'_>, options: &ReadOptions) -> Result<(Pair, bool)> {
    let all = 0..table.columns.len();
    let says = |at, list| words(table.header.field(at)).iter().any(|word| is_among(word, list));
    if let Some(given) = &options.columns {
        let (x, y) = table.given(given, "--columns")?;
        let (x, y) = if says(x, AXES[0][1]) && says(y, AXES[0][0]) { (y, x) } else { (x, y) };
        return Ok(((x, y), says(x, AXES[0][0]) && says(y, AXES[0][1])));
    }
    for (kind, axes) in AXES.iter().enumerate() {
        match axes.map(|list| all.clone().filter(|&at| says(at, list)).collect::<Vec<_>>()) {
            [x, y] if x.len() == 1 && y.len() == 1 && x != y => {
                return Ok(((x[0], y[0]), kind == 0));
            }
            [x, y] if x.len() > 1 && y.len() > 1 => {
                return Err(table.refusal("a row has several points", ADVICE));
            }
            _ => {}
        }
    }
    let is_geometry = |&at: &usize| table.cells(at).next().and_then(well_known).is_some();
    let is_number = |&at: &usize| matches!(table.columns[at].kind, Kind::Whole | Kind::Fractions);
    let is_counter = |&at: &usize| at == 0 && table.width > 2 && table.columns[0].is_rank();
    let numbers: Vec<_> = all.clone().filter(|at| is_number(at) && !is_counter(at)).collect();
    match (all.clone().find(is_geometry), &numbers[..]) {
        (Some(at), _) => Ok(((at, at), false)),
        (None, &[x, y]) if !table.has_header => Ok(((x, y), false)),
        _ => Err(table.refusal("no two columns are clearly coordinates", ADVICE)),
    }
}
