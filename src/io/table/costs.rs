//! A table of vertices and their costs.

use super::columns::{Kind, distinct};
use super::headings::{Pair, Role, is_among, words};
use super::keyed::{Keyed, no_vertex};
use super::sample::{Sample, leaders, weigh};
use crate::io::ReadOptions;
use crate::io::costs::{StatedCosts, currency, is_amount};
use crate::io::error::{ReadError, Result, plural, quote, refuse};
use crate::io::names::Names;
use crate::io::rows::Row;
use crate::io::text::real_number;

/// What headings call a cost, and how firmly.
const HEADINGS: [(&str, f64); 3] = [
    ("cost costs unitcost totalcost", 24.0),
    ("price prices", 18.0),
    ("weight amount rent fee kosten preis betrag coût cout prix coste costo precio custo", 12.0),
];

pub fn read(text: &str, names: &Names, options: &ReadOptions) -> Result<StatedCosts> {
    let mut keyed = Keyed::new(text, names, options)?;
    let given = options.cost_columns.as_ref().or(options.columns.as_ref());
    let chosen = given.map_or_else(|| choose(&keyed), |it| keyed.table.given(it, "--cost-columns"));
    let (columns @ (name_at, cost_at), Sample { width, has_header, .. }) = (chosen?, &keyed.table);
    // A name or a cost that was split shifts the fields, and so does an empty cell between blanks.
    let least = if *width > 2 && (keyed.table.has_blanks || !has_header) { *width } else { 0 };
    let lengths = if given.is_some() && !has_header { 0..=usize::MAX } else { least..=*width };

    let (mut costs, mut row, mut strangers) = (StatedCosts::default(), Row::default(), 0);
    costs.doubts_points = keyed.rows.delimiter == b';';
    while let Some(vertex) = keyed.next_into(&mut row, name_at)? {
        let Some(vertex) = vertex else {
            costs.stranger.get_or_insert_with(|| no_vertex(names, row.field(name_at), row.line));
            strangers += 1;
            continue;
        };
        if !lengths.contains(&row.fields.len()) {
            let extra = row.fields.get(*lengths.end()).map(|it| format!("a field {}", quote(it)));
            let (name, fault) = (quote(row.field(name_at)), extra.unwrap_or("a gap".into()));
            let advice = "that the others lack: quote a name or a cost that holds the delimiter";
            refuse!(row.line, "the row of vertex {name} has {fault} {advice}");
        }
        costs.set(vertex, row.field(cost_at), row.line);
    }
    if costs.is_empty() && text.contains(char::is_numeric) {
        return Err(costs.stranger.unwrap_or_else(no_names));
    }
    let table = &keyed.table;
    let titles = keyed.above.len() as u64 - u64::from(table.has_header);
    let stranger = costs.stranger.as_ref().and_then(|error| error.line);
    let notes = [
        (titles > 0).then(|| format!("{} above the table gave no cost", plural(titles, "row"))),
        (table.width > 2 || name_at > 0).then(|| table.used("the names and costs", columns)),
        table.dropped(table.width, &[name_at, cost_at]),
        stranger.map(|line| {
            format!(
                "ignored {} whose name is no vertex, from line {line}",
                plural(strangers, "row")
            )
        }),
    ];
    costs.notes.extend(notes.into_iter().flatten());
    Ok(costs)
}

fn no_names() -> ReadError {
    let advice = "write a row for each vertex, with its name and its cost";
    ReadError::new(format!("no column holds the graph's vertices: {advice}"))
}

/// The columns of names and of costs, if one reading leads.
fn choose(keyed: &Keyed<'_>) -> Result<Pair> {
    let (table, names) = (&keyed.table, keyed.name_columns());
    let has_pairs = table.rows.iter().any(|row| row.fields.len() > 1);
    let has_amounts = keyed.above.iter().chain(&table.rows).any(|row| is_amount(row.field(0)));
    // The first row's error, or the first missing cost, then says more than a list of columns.
    let is_plain = if has_pairs { table.width == 2 && names.is_empty() } else { !has_amounts };
    if is_plain {
        return Ok((0, 1));
    } else if names.is_empty()
        || !has_pairs
        || table.rows.len() < 2 && table.width > 2 && !table.has_header
    {
        return Err(no_names());
    }
    let costs = (0..table.columns.len()).filter_map(|at| Some((cost_weight(table, at)?, at)));
    let readings = costs.flat_map(|(cost, cost_at)| {
        let names = names.iter().filter(move |name| name.1 != cost_at);
        names.map(move |&(name, name_at)| (name + cost, (name_at, cost_at)))
    });
    // Between blanks and with no header, a word may belong to a cost, as in `5 k`.
    let is_spaced = |at: usize| table.columns.get(at).is_some_and(|it| it.kind == Kind::Words);
    match leaders(readings.collect())[..] {
        [(name, cost)]
            if table.has_header
                || !table.has_blanks
                || name == cost + 1
                || !is_spaced(cost + 1) =>
        {
            Ok((name, cost))
        }
        _ => Err(table.refusal(
            "no column, or more than one, may hold the names or the costs",
            "give --cost-columns with those two, by heading or number",
        )),
    }
}

/// The weight of a column that may hold the costs. A heading's claim stands whatever the cells are,
/// so that an unreadable one is an error and no reason to look elsewhere.
fn cost_weight(table: &Sample<'_>, at: usize) -> Option<f64> {
    let (column, words, cells) =
        (&table.columns[at], words(table.header.field(at)), table.cells(at));
    let claim = HEADINGS.iter().find_map(|&(list, weight)| {
        let place = words.iter().position(|word| is_among(word, list))?;
        let is_unit = |word: &String| currency(&word.to_uppercase()).1.is_empty();
        let is_last = words[place + 1..].iter().all(is_unit);
        let weight = weigh(&[(true, weight), (place > 0 || !is_last, -3.0), (!is_last, -2.0)]);
        matches!(column.role, Role::Unknown | Role::Quantity | Role::Vertex).then_some(weight)
    });
    // R heads its one column of values `x`.
    let is_free = matches!(column.role, Role::Unknown | Role::Quantity)
        || words == ["x"] && table.header.find("y").is_none();
    // Numbers that all have one unit, such as `30 p.a.`, may be the costs though we cannot read them.
    let unit = |cell: &str| cell.replace(|it: char| it.is_ascii_digit() || ".,".contains(it), "");
    let has_number = |cell: &str| cell.split(' ').any(|it| it.starts_with(char::is_numeric));
    let has_unit = cells.clone().all(has_number) && distinct(cells.clone().map(unit)).len() == 1;
    let is_numeric = column.kind != Kind::Times && (has_unit || cells.clone().any(is_amount));
    let values = || cells.clone().filter_map(real_number);
    let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
    // Coordinates are below zero, or long and close together.
    let is_place = high < 0.0 || high - low < low / 20.0 && cells.clone().all(|it| it.len() > 5);
    let is_money = cells.clone().any(|cell| is_amount(cell) && !currency(cell).0.is_empty());
    let is_rank = column.is_rank() && column.names[0] < 2 && column.cells.len() > 7;
    let is_decoy = !is_money && (is_place && low <= high || column.has_times() || is_rank);
    let by_values = weigh(&[(is_decoy, -4.0), (!is_decoy && column.is_category(), -2.0)]);
    let unclaimed = (is_free && is_numeric && !column.is_counter()).then_some(by_values);
    let weight = claim.or((table.width == 2).then_some(0.0)).or(unclaimed)?;
    Some(weight + weigh(&[(is_money, 8.0)]))
}
