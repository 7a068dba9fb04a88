//! Which two columns are an edge's ends. Headings and places propose, and the values are weighed.

use std::cmp::Reverse;

use super::columns::{Column, Kind};
use super::headings::{Pair, Proposal, Role, proposals};
use super::pool::{Pool, describes};
use super::sample::{Sample, leaders, weigh};
use crate::io::pasted::is_edge;
use crate::io::rows::are_lists;
use crate::io::text::{is_value, whole_number};

/// What it weighs that two columns come first.
const FIRST_COLUMNS: f64 = 7.0;

/// The evidence that a pair needs if nothing proposes it.
const UNPROPOSED: f64 = 5.0;

/// Doubts that no choice of columns would settle.
pub const LISTS: &str = "a row may hold several edges, as a list of neighbours does";
pub const PLACES: &str = "these are coordinates, and no names";

pub struct Reading {
    pub ends: Pair,
    pub pool: Pool,
    /// Its headings call it an edge's ends.
    pub is_named: bool,
    /// What its headings and its place weigh.
    prior: f64,
}

/// The one reading that is borne out, or the doubt.
pub fn choose(table: &Sample<'_>) -> Result<Reading, String> {
    let mut all = readings(table);
    let weight = |reading: &Reading| reading.prior + reading.pool.weight;
    all.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
    all.truncate(8);
    let echoes: Vec<_> = all.iter().map(|a| all.iter().any(|b| is_echo(table, a, b))).collect();
    let own = all.into_iter().zip(echoes).filter(|(_, is_echo)| !is_echo);
    let mut best = leaders(own.map(|(reading, _)| (weight(&reading), reading)).collect());
    let numbers = |reading: &Reading| format!("{} and {}", reading.ends.0 + 1, reading.ends.1 + 1);
    match (best.first().map_or(Some("no columns share names"), |it| doubt(table, it)), &best[..]) {
        (Some(doubt), _) => Err(doubt.into()),
        (_, [a, b, ..]) => {
            Err(format!("the ends may be columns {}, or {}", numbers(a), numbers(b)))
        }
        _ => Ok(best.swap_remove(0)),
    }
}

/// Every pair that is proposed, comes first, or shares names.
fn readings(table: &Sample<'_>) -> Vec<Reading> {
    let Sample { header, columns, .. } = table;
    let (proposals, width) = (proposals(header), columns.len());
    // Spreadsheets leave a margin, and programs name the rows in a column of their own.
    let is_margin = |at: usize| {
        let is_id = header.says(at, "id,edge")
            && columns.get(at + 2).is_none_or(|it| it.role != Role::Quantity);
        let names_rows = is_id && at == 0 || columns[at].role == Role::RowNumber;
        width > 2 && (columns[at].kind == Kind::Empty || names_rows && columns[at].is_key())
    };
    let first = (0..width - 2).take_while(|&at| is_margin(at)).count();
    let is_other = |at| is_margin(at) || columns[at].is_attribute() && !(at < 2 && has_x_y(table));
    let read = |(u, v): Pair| {
        let (ends, proposal) =
            proposals.iter().copied().find(|it| [(u, v), (v, u)].contains(&it.0)).unzip();
        let (a, b, is_first) = (&columns[u], &columns[v], (u, v) == (first, first + 1));
        let is_proposed = is_first || proposal.is_some();
        let pool =
            (is_proposed || a.kind == b.kind && a.kind != Kind::Empty).then(|| Pool::of(a, b))?;
        let shares_names = pool.shared > usize::from(a.kind != Kind::Words) && pool.weight > 0.0;
        let named = weigh(&[
            (proposal.is_some(), 8.0),
            (proposal > Some(Proposal::Weak), 8.0),
            (proposal == Some(Proposal::Firm) && !header.says(u, "start"), 14.0),
            (is_other(u), -10.0),
            (is_other(v), -10.0),
        ]);
        // A rank has the very names of a tree's children, and then the place says little.
        let is_double = |it: &Column| {
            it.is_key() && !it.is_counter() && [&a.names, &b.names].contains(&&it.names)
        };
        let has_double = is_first && a.cells.len() > 5 && columns[v + 1..].iter().any(is_double);
        let is_plain =
            pool.is_linked && 8 * pool.loops <= a.cells.len() && !a.is_rank() && !b.is_rank();
        let place = weigh(&[(true, FIRST_COLUMNS), (is_plain, 4.0), (has_double, -5.0)]);
        let prior = named + if is_first { place } else { 0.0 };
        let ends = ends.unwrap_or((u, v));
        (is_proposed || shares_names).then_some(Reading {
            ends,
            pool,
            is_named: named > 8.0,
            prior,
        })
    };
    (0..width).flat_map(|u| (u + 1..width).map(move |v| (u, v))).filter_map(read).collect()
}

fn pair<'a>(table: &'a Sample<'_>, (u, v): Pair) -> [&'a Column; 2] {
    [&table.columns[u], &table.columns[v]]
}

/// `x,y` heads edges as well as coordinates.
fn has_x_y(table: &Sample<'_>) -> bool {
    table.header.says(0, "x") && table.header.says(1, "y")
}

/// Whether `echo` only describes the vertices of `reading`, or names them a second time.
fn is_echo(table: &Sample<'_>, echo: &Reading, reading: &Reading) -> bool {
    let rank = |it: &Reading| (it.is_named, it.pool.size, it.prior as i64, Reverse(it.ends));
    let is_apart = |at| at != reading.ends.0 && at != reading.ends.1;
    (reading.prior >= echo.prior || !echo.is_named && !table.has_blanks)
        && rank(reading) > rank(echo)
        && (reading.is_named || reading.pool.is_linked)
        && is_apart(echo.ends.0)
        && is_apart(echo.ends.1)
        && describes(pair(table, echo.ends), pair(table, reading.ends))
}

/// What else the table may be, though this pair leads.
fn doubt(table: &Sample<'_>, reading: &Reading) -> Option<&'static str> {
    let Sample { header, rows, columns, has_header, .. } = table;
    let (&Reading { ends: (u, v), ref pool, .. }, [a, b]) = (reading, pair(table, reading.ends));
    let shared_words = |x: usize, y: usize| {
        let are_words = columns[x].kind == Kind::Words && columns[y].kind == Kind::Words;
        are_words.then(|| Pool::of(&columns[x], &columns[y])).filter(|pool| pool.shared > 0)
    };
    if (1..columns.len()).contains(&header.fields.len()) && columns[0].is_key() {
        return Some("the header lacks a name, and the first column may name the rows");
    } else if has_cells_of_names(table, reading.ends) {
        return Some(LISTS);
    } else if reading.is_named {
        let is_rival = |at: usize| {
            shared_words(at - 1, at).is_some_and(|pool| pool.is_linked)
                && !describes(pair(table, (at - 1, at)), [a, b])
        };
        let is_weak = !pool.is_linked || header.says(u, "from,start") && a.kind == Kind::Whole;
        let doubt = "the header may name times or kinds, since earlier columns share names";
        return (is_weak && (1..u.min(v)).any(is_rival)).then_some(doubt);
    }
    let (first, others) = (rows.first()?, || (0..columns.len()).filter(|&at| at != u && at != v));
    let is_size = first.says(0, "n,nodes,vertices,n:,nodes:,vertices:")
        && whole_number(first.field(1)).is_some()
        && !rows[1..].iter().any(|row| row.fields.contains(&first.fields[0]));
    let is_odd = |name: &&str| {
        name.ends_with([',', ';', ':']) || name.contains(" -> ") || name.contains(" -- ")
    };
    let are_odd = |at: usize| {
        columns[at].kind == Kind::Fractions
            || 2 * table.cells(at).filter(is_odd).count() > rows.len()
    };
    let holds_edges = a.kind != b.kind && a.is_key() && table.cells(u).all(is_edge);
    // With no heading, a word may be part of a name, unless the ends clearly share theirs.
    let is_stray = |at: usize| {
        let is_mixed =
            table.cells(at).any(is_value) || (0..at).any(|x| shared_words(at, x).is_some());
        !table.cells(at).all(is_value) && (pool.shared == 0 || table.has_blanks && is_mixed)
    };
    // Between blanks, what parts the ends may be the rest of a name, as in `Room 2 Room 3`.
    let is_rest = |step: isize| {
        let [x, y] = [u, v].map(|at| columns.get(at.wrapping_add_signed(step)).map(|it| it.kind));
        x.is_some() && x == y && [x, Some(a.kind)].contains(&Some(Kind::Words))
    };
    let is_split = table.has_blanks && !has_header && u + 1 < v && (is_rest(1) || is_rest(-1));
    let has_third_end = others().any(|at| shared_words(at, u).or(shared_words(at, v)).is_some());
    let runs_on = !has_header && a.kind == Kind::Whole && columns.len() > rows.len().max(5);
    let stem = |at| header.field(at).strip_suffix(|c: char| c.is_ascii_digit());
    let is_series =
        columns[0].is_key() && stem(0).is_none() && stem(v).is_some() && stem(v) == stem(v + 1);
    let has_lists =
        are_lists(rows) || runs_on || is_series || has_third_end && (a.is_key() || !has_header);
    let is_graph =
        a.kind == Kind::Words || pool.weight > 2.5 || pool.is_linked && pool.is_numbering;
    let are_places = [a.role, b.role] == [Role::Coordinate; 2] && !(has_x_y(table) && is_graph);
    let is_faint = columns.len() > 2 && reading.prior <= 0.0 && pool.weight < UNPROPOSED;
    let doubts = [
        (is_size, "this may state the size: if so, write `# Nodes: N` in its place"),
        (pool.shared == 0 && (are_odd(u) || are_odd(v)), "the ends look like no names"),
        (holds_edges, "the first field may be a whole edge"),
        (others().any(|at| at >= header.fields.len() && is_stray(at)), "a word is left over"),
        (is_split, "a name may have a blank in it"),
        (pool.loops == rows.len() && reading.prior <= 0.0, "no two columns hold edges"),
        (has_lists, LISTS),
        (are_places, PLACES),
        (describes_nodes(table, reading), "this looks like a table of nodes, not of edges"),
        (is_faint, "no two columns clearly share names"),
    ];
    doubts.into_iter().find_map(|(applies, doubt)| applies.then_some(doubt))
}

/// Whether one column has a name for each row, and the other says something about that.
fn describes_nodes(table: &Sample<'_>, Reading { ends: (u, v), pool, .. }: &Reading) -> bool {
    let (&Sample { ref header, has_header, .. }, [a, b]) = (table, pair(table, (*u, *v)));
    let (rows, is_wide) = (table.rows.len(), table.columns.len() > 2);
    let is_apart = is_wide && pool.shared == 0 && !pool.is_numbering;
    let is_graph = pool.is_numbering && pool.loops == 0;
    let describes = |key: &Column, other: &Column| {
        let is_weak =
            is_wide && pool.weight < 0.0 && (has_header || pool.shared > 0 || key.is_counter());
        let has_kinds = 4 * other.names.len() <= rows || has_header && other.is_category();
        // A tree's children count its rows too, and its parents may be few.
        let is_sorted = rows > 5 && is_weak && !is_graph || has_kinds && pool.size != rows + 1;
        let is_own = rows > 5 && key.kind != other.kind && 2 * other.names.len() > rows;
        key.is_key() && (is_own || other.is_attribute() && !has_x_y(table))
            || key.is_rank() && other.names.len() > 1 && is_sorted
    };
    let has_labels = header.says(*v, "label") || header.says(*u, "id") && header.says(2, "label");
    describes(a, b)
        || describes(b, a)
        || a.is_key() && (has_labels || is_apart && has_header && rows > 2)
        || has_header && header.field(*u).is_empty()
        || is_apart && a.kind != b.kind && (a.is_key() || a.names.len() == 1)
}

/// Whether many second ends are made of other vertices, as `b;c` is.
fn has_cells_of_names(table: &Sample<'_>, (u, v): Pair) -> bool {
    let rows = &table.rows[..table.rows.len().min(200)];
    let is_vertex = |part: &str| {
        table.columns[u].kind == Kind::Whole && whole_number(part).is_some()
            || rows.iter().any(|row| row.field(u) == part || row.field(v) == part)
    };
    let is_list = |cell: &&str| {
        let mut parts = cell.split(|c| ",;| []{}'".contains(c)).filter(|part| !part.is_empty());
        parts.clone().count() > 1 && parts.all(is_vertex)
    };
    4 * rows.iter().map(|row| row.field(v)).filter(is_list).count() > rows.len()
}
