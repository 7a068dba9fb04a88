//! A table of vertices and their costs.

use super::columns::{self, Column, Kind, WEIGHED_COLUMNS, filled, leaders, title};
use super::headings::{Pair, is_among, is_measure, names_vertices, numbers_rows, words};
use super::keyed::{Keyed, no_vertex};
use crate::graph::Vertex;
use crate::io::ReadOptions;
use crate::io::costs::{StatedCosts, currency, is_amount};
use crate::io::error::{ReadError, Result, plural, quote};
use crate::io::names::Names;
use crate::io::rows::BLANKS;
use crate::io::text::real_number;
use crate::problem::Costs;

/// What headings call a cost, and how firmly.
const HEADINGS: [(&str, f64); 3] = [
    ("cost costs", 24.0),
    ("price prices", 18.0),
    ("weight amount rent fee kosten preis betrag coût cout prix coste costo precio custo", 12.0),
];

/// The lead that a reading needs over the next.
const MARGIN: f64 = 3.0;

pub fn read(
    text: &str,
    (names, sites): (&Names, Option<&[Vertex]>),
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Costs> {
    let table = Keyed::new(text, names, options)?;
    let (header, width) = (&table.header, table.width);
    let given = options.cost_columns.as_ref().or(options.columns.as_ref());
    let (name_at, cost_at) = match given {
        Some(given) => columns::given(header, given, "--cost-columns")?,
        None => choose(&table)?,
    };
    let (mut costs, mut stranger, mut strangers) = (StatedCosts::default(), None, 0);
    costs.doubts_points = table.rows.delimiter == b';';
    table.each(name_at, |row, vertex| {
        let name = row.field(name_at);
        let Some(vertex) = vertex else {
            stranger.get_or_insert_with(|| (row.line, name.to_owned()));
            strangers += 1;
            return Ok(());
        };
        // Between blanks, or with no header to count them, a cost that was split shifts the fields.
        let is_short = row.fields.len() < width && width > 2 && table.rows.delimiter == BLANKS;
        if is_short
            || row.fields.len() > width
                && (given.is_none() || header.line > 0 && options.columns.is_none())
        {
            let fault = match row.fields.get(width) {
                Some(field) => format!("a field {} that no header names", quote(field)),
                None => "fewer fields than the others".into(),
            };
            let advice = "put quotes round a name or a cost that holds the delimiter";
            let cause = format!("the row of vertex {} has {fault}: {advice}", quote(name));
            return Err(ReadError::at(row.line, cause));
        }
        costs.set(vertex, row.field(cost_at), row.line);
        Ok(())
    })?;
    let titles = table.above.len() - usize::from(header.line > 0);
    if titles > 0 {
        notes.push(format!("{} above the table gave no cost", plural(titles as u64, "row")));
    }
    if width > 2 || name_at > 0 {
        let [name, cost] = [name_at, cost_at].map(|at| title(header, at));
        let first = if header.line > 0 { "a header" } else { "a vertex and its cost" };
        notes.push(format!(
            "vertices were read from the column {name}, costs from {cost}, and the first row as {first}"
        ));
        notes.extend(columns::dropped(header, width, (name_at, cost_at)));
    }
    // A misspelt name must not leave its vertex with the default.
    match stranger {
        Some((line, name)) if costs.lacking(names, sites).next().is_some() => {
            return Err(no_vertex(names, &name, line));
        }
        Some((line, name)) => notes.push(format!(
            "ignored {} whose name is no vertex, such as {} on line {line}",
            plural(strangers, "row"),
            quote(&name)
        )),
        None => {}
    }
    costs.finish(names, sites, options.default_cost.as_deref(), notes)
}

/// The columns of names and of costs, if one reading leads.
fn choose(table: &Keyed<'_>) -> Result<Pair> {
    let (mut names, width) = (table.name_columns(), table.width);
    let has_pairs = table.body.iter().any(|row| row.fields.len() > 1);
    let has_amounts = table.above.iter().chain(&table.body).any(|row| is_amount(row.field(0)));
    if width == 2 && names.is_empty() && has_pairs || !has_pairs && !has_amounts {
        return Ok((0, 1));
    } else if names.is_empty()
        || !has_pairs
        || table.body.len() == 1 && table.header.line == 0 && width > 2
    {
        let advice = "write a row for each vertex, with its name and its cost";
        return Err(ReadError::new(format!("no column holds the graph's vertices: {advice}")));
    }
    let weights: Vec<_> = (0..width.min(WEIGHED_COLUMNS)).map(|at| weigh(table, at)).collect();
    let readings = names.drain(..).flat_map(|(weight, name_at)| {
        let costs = weights.iter().enumerate().filter(move |&(at, _)| at != name_at);
        costs.filter_map(move |(at, cost)| Some((weight + (*cost)?, (name_at, at))))
    });
    let is_spaced = |&(name_at, _): &Pair| {
        let has_words = |at: usize| {
            at != name_at && weights[at].is_none() && !Column::of(&table.body, at).is_key()
        };
        table.rows.delimiter == BLANKS
            && table.header.line == 0
            && (0..weights.len()).any(has_words)
    };
    match leaders(readings.collect(), MARGIN)[..] {
        [only] if !is_spaced(&only) => Ok(only),
        _ => Err(table.doubt(
            "no column, or more than one, may hold the names or the costs",
            "give --cost-columns with those two, by heading or number",
        )),
    }
}

/// The weight of the evidence that a column holds the costs, if it may. A heading's claim stands
/// whatever the cells are, so that an unreadable one is an error and no reason to look elsewhere.
fn weigh(table: &Keyed<'_>, at: usize) -> Option<f64> {
    let (heading, column) = (table.header.field(at), Column::of(&table.body, at));
    let words = words(heading);
    let is_other =
        is_measure(heading) || numbers_rows(heading) || words.last().is_some_and(|w| w == "id");
    let claim = HEADINGS.iter().find_map(|&(list, weight)| {
        let is_cost =
            |word: &String| is_among(word, list) || weight > 20.0 && word.ends_with("cost");
        let place =
            words.iter().position(is_cost).filter(|_| !is_other || heading.contains('('))?;
        let is_unit = |word: &String| currency(&word.to_uppercase()).1.is_empty();
        Some(match words[place + 1..].iter().all(is_unit) {
            true if is_among(&words[0], list) => weight,
            true => weight - 3.0,
            false => weight - 5.0,
        })
    });
    let cells = filled(&table.body, at);
    let is_numeric = column.kind != Kind::Times && cells.clone().any(is_amount);
    // R heads its one column of values `x`.
    let is_decoy = is_other && (heading != "x" || table.header.find("y").is_some())
        || names_vertices(heading)
        || table.header.line > 0 && heading.is_empty()
        || column.is_counter();
    let values = || cells.clone().filter_map(real_number);
    let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
    // Coordinates are long, and close together or below zero.
    let is_place =
        high < 0.0 || high - low < low / 20.0 && cells.clone().all(|cell| cell.len() > 5);
    let by_values = match () {
        () if table.width == 2 => 0.0,
        () if is_place || column.has_times() || column.is_rank() => -4.0,
        () if column.is_category() => -2.0,
        () => 0.0,
    };
    let is_money = cells.clone().any(|cell| is_amount(cell) && !currency(cell).0.is_empty());
    let weight = claim.or((table.width == 2 || is_numeric && !is_decoy).then_some(by_values))?;
    Some(weight + if is_money { 8.0 } else { 0.0 })
}
