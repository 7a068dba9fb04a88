//! Which two columns are an edge's ends. Headings and places propose, the values are weighed, and
//! a pair is taken only if it leads all others and the table cannot be something else.

use std::cmp::Reverse;

use super::columns::{Column, Kind, WEIGHED_COLUMNS, filled, leaders};
use super::headings::{self, Pair, Proposal, is_coordinate, is_measure, is_quantity, numbers_rows};
use super::pool::{Pool, describes};
use crate::io::pasted::is_edge;
use crate::io::rows::{Row, are_lists};
use crate::io::text::{is_value, whole_number};

/// What it weighs that two columns come first, and the lead that a pair needs over the next.
const FIRST_COLUMNS: f64 = 7.0;
const MARGIN: f64 = 3.0;

/// The evidence that a pair needs if nothing proposes it.
const UNPROPOSED: f64 = 5.0;

/// A sample of a table's rows.
pub struct Table<'a> {
    /// A table without one has an empty one, on line 0.
    header: &'a Row<'a>,
    rows: &'a [Row<'a>],
    columns: Vec<Column>,
    has_blanks: bool,
}

pub struct Reading {
    pub ends: Pair,
    pub pool: Pool,
    /// Its headings call it an edge's ends.
    pub is_named: bool,
    /// What its headings and its place weigh.
    prior: f64,
}

impl<'a> Table<'a> {
    pub fn new(header: &'a Row<'a>, rows: &'a [Row<'a>], width: usize, has_blanks: bool) -> Self {
        let columns = (0..width.clamp(2, 100)).map(|at| Column::of(rows, at)).collect();
        Self { header, rows, columns, has_blanks }
    }

    pub fn has_words(&self, at: usize) -> bool {
        self.columns.get(at).is_some_and(|column| matches!(column.kind, Kind::Words | Kind::Times))
    }

    /// The one reading that is borne out, or the doubt.
    pub fn choose(&self) -> Result<Reading, String> {
        let mut readings = self.readings();
        let weight = |reading: &Reading| reading.prior + reading.pool.weight;
        readings.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
        readings.truncate(8);
        let is_echo: Vec<_> =
            readings.iter().map(|a| readings.iter().any(|b| self.echoes(a, b))).collect();
        let readings = readings.into_iter().zip(is_echo).filter(|(_, is_echo)| !is_echo);
        let mut leaders = leaders(readings.map(|(it, _)| (weight(&it), it)).collect(), MARGIN);
        let doubt = leaders.first().map_or(Some("no two columns share names"), |it| self.doubt(it));
        match (doubt, &leaders[..]) {
            (Some(doubt), _) => Err(doubt.into()),
            (None, [a, b, ..]) => {
                let [a, b] = [a, b].map(|it| format!("{} and {}", it.ends.0 + 1, it.ends.1 + 1));
                Err(format!("the ends may be columns {a}, or {b}"))
            }
            _ => Ok(leaders.swap_remove(0)),
        }
    }

    /// Every pair that is proposed, comes first, or shares names.
    fn readings(&self) -> Vec<Reading> {
        let (header, width) = (self.header, self.columns.len());
        let proposals = headings::proposals(header);
        // Spreadsheets leave a margin, and programs name the rows in a column of their own.
        let is_margin = |at: usize| {
            let is_id = header.says(at, "id,edge") && !is_quantity(header.field(at + 2));
            self.columns[at].kind == Kind::Empty
                || header.line > 0 && header.field(at).is_empty()
                || self.columns[at].is_key() && (is_id || numbers_rows(header.field(at)))
        };
        let first = (0..width - 2).take_while(|&at| is_margin(at)).count();
        let against = |at: usize| {
            let heading = header.field(at);
            let is_other =
                (is_measure(heading) || is_quantity(heading)) && !(at < 2 && self.has_x_y());
            if is_other || width > 2 && is_margin(at) { 10.0 } else { 0.0 }
        };
        let against: Vec<_> = (0..width).map(against).collect();
        let pairs = (0..width).flat_map(|u| (u + 1..width).map(move |v| (u, v)));
        let read = |(u, v): Pair| {
            let proposal = proposals.iter().find(|(ends, _)| [(u, v), (v, u)].contains(ends));
            let (a, b, is_first) =
                (&self.columns[u], &self.columns[v], (u, v) == (first, first + 1));
            let is_alike = v < WEIGHED_COLUMNS && a.kind == b.kind && a.kind != Kind::Empty;
            let pool = (is_first || proposal.is_some() || is_alike).then(|| Pool::of(a, b))?;
            let named = match proposal {
                Some((_, Proposal::Firm)) if !header.says(u, "start") => 30.0,
                Some((_, Proposal::Firm | Proposal::Likely)) => 16.0,
                Some((_, Proposal::Weak)) => 8.0,
                None if is_first
                    || pool.shared > usize::from(a.kind != Kind::Words) && pool.weight > 0.0 =>
                {
                    0.0
                }
                None => return None,
            };
            let prior = named - against[u] - against[v];
            // A rank has the very names of a tree's children, and its place says little.
            let has_double = |end: &Column| {
                end.is_key()
                    && self.columns[v + 1..]
                        .iter()
                        .any(|it| it.names == end.names && !it.is_counter())
            };
            let place =
                if is_first && (has_double(a) || has_double(b)) { 2.0 } else { FIRST_COLUMNS };
            Some(Reading {
                ends: proposal.map_or((u, v), |(ends, _)| *ends),
                is_named: prior > 8.0,
                prior: prior + if is_first { place } else { 0.0 },
                pool,
            })
        };
        pairs.filter_map(read).collect()
    }

    fn pair(&self, (u, v): Pair) -> [&Column; 2] {
        [&self.columns[u], &self.columns[v]]
    }

    /// Whether `echo` only describes the vertices of `reading`, or names them a second time.
    fn echoes(&self, echo: &Reading, reading: &Reading) -> bool {
        let rank = |it: &Reading| (it.is_named, it.pool.size, it.prior as i64, Reverse(it.ends));
        (reading.prior >= echo.prior || echo.prior <= FIRST_COLUMNS && !self.has_blanks)
            && rank(reading) > rank(echo)
            && (reading.is_named || reading.pool.is_linked)
            && ![echo.ends.0, echo.ends.1]
                .iter()
                .any(|at| [reading.ends.0, reading.ends.1].contains(at))
            && describes(self.pair(echo.ends), self.pair(reading.ends))
    }

    /// What else the table may be, though this pair leads.
    fn doubt(&self, reading: &Reading) -> Option<&'static str> {
        let Self { header, rows, columns, .. } = self;
        let (Reading { ends: (u, v), pool, .. }, [a, b]) = (reading, self.pair(reading.ends));
        let (first, is_wide, has_header) = (rows.first()?, columns.len() > 2, header.line > 0);
        let others = || (0..columns.len().min(WEIGHED_COLUMNS)).filter(|at| at != u && at != v);
        let share_words = |x: usize, y: usize| {
            let are_words = columns[x].kind == Kind::Words && columns[y].kind == Kind::Words;
            x != y && are_words && Pool::of(&columns[x], &columns[y]).shared > 0
        };
        if (1..columns.len()).contains(&header.fields.len()) && columns[0].is_key() {
            return Some("the header lacks a name, and the first column may name the rows");
        } else if self.has_cells_of_names(reading.ends) {
            return Some("a row may hold several edges");
        } else if reading.is_named {
            let is_rival = |at: usize| {
                let earlier = self.pair((at - 1, at));
                let is_linked = || Pool::of(earlier[0], earlier[1]).is_linked;
                share_words(at - 1, at) && is_linked() && !describes(earlier, [a, b])
            };
            let may_be_times =
                header.says(*u, "from,start") && a.kind == Kind::Whole && !a.has_times();
            return ((may_be_times || !pool.is_linked) && (1..*u.min(v)).any(is_rival)).then_some(
                "the header may name times or kinds, since earlier columns share names",
            );
        }
        let is_size = first.says(0, "n,nodes,vertices,n:,nodes:,vertices:")
            && whole_number(first.field(1)).is_some()
            && !rows[1..].iter().any(|row| row.fields.contains(&first.fields[0]));
        let is_odd = |name: &&str| {
            name.ends_with([',', ';', ':']) || name.contains(" -> ") || name.contains(" -- ")
        };
        let are_odd = |at: usize| {
            columns[at].kind == Kind::Fractions
                || 2 * filled(rows, at).filter(is_odd).count() > rows.len()
        };
        let holds_edges = a.kind != b.kind && a.is_key() && filled(rows, *u).all(is_edge);
        let has_third_end = others().any(|at| share_words(at, *u) || share_words(at, *v));
        let is_running = a.kind == Kind::Whole && columns.len() > rows.len().max(5);
        let has_lists = are_lists(rows) || has_third_end && (a.is_key() || !has_header);
        // With no heading, a word may be part of a name, unless the ends clearly share theirs.
        let is_unaccounted = |at: usize| {
            let is_mixed =
                || filled(rows, at).any(is_value) || (0..at).any(|other| share_words(at, other));
            at >= header.fields.len()
                && !filled(rows, at).all(is_value)
                && (pool.shared == 0 || self.has_blanks && is_mixed())
        };
        let doubts = [
            (is_size, "this may state the size: if so, write `# Nodes: N` in its place"),
            (pool.shared == 0 && (are_odd(*u) || are_odd(*v)), "the ends look like no names"),
            (holds_edges, "the first field may be a whole edge"),
            (others().any(is_unaccounted), "a word is no end, and no header names it"),
            (
                has_lists || is_running && !has_header,
                "a row may hold several edges, as a list of neighbours does",
            ),
            (
                self.has_coordinates(reading),
                "these are coordinates, and an edge needs the names of its ends",
            ),
            (self.describes_nodes(reading), "this looks like a table of nodes, not of edges"),
            (
                is_wide && reading.prior <= 0.0 && pool.weight < UNPROPOSED,
                "no two columns clearly share names",
            ),
        ];
        doubts.into_iter().find_map(|(applies, doubt)| applies.then_some(doubt))
    }

    /// `x,y` heads edges too.
    fn has_x_y(&self) -> bool {
        self.header.says(0, "x") && self.header.says(1, "y")
    }

    fn has_coordinates(&self, Reading { ends: (u, v), pool, .. }: &Reading) -> bool {
        let is_graph =
            self.has_words(*u) || pool.loops == 0 && (pool.shared > 0 || pool.is_numbering);
        [u, v].iter().all(|&&at| is_coordinate(self.header.field(at)))
            && !(*v == 1 && self.has_x_y() && is_graph)
    }

    /// Whether one column has a name for each row, and the other says something about that.
    fn describes_nodes(&self, Reading { ends: (u, v), pool, .. }: &Reading) -> bool {
        let (header, [a, b]) = (self.header, self.pair((*u, *v)));
        let (is_wide, has_header, is_long) =
            (self.columns.len() > 2, header.line > 0, self.rows.len() > 5);
        let is_about = |at| {
            is_measure(header.field(at))
                || is_quantity(header.field(at))
                || header.says(at, "label")
        };
        let is_apart = pool.shared == 0 && !pool.is_numbering;
        let is_graph = pool.is_numbering && pool.loops == 0;
        let counts_rows = |key: &Column, other: &Column| {
            let is_sorted_into = other.is_category() && other.names.len() > 1;
            key.is_rank()
                && (is_long
                    && is_wide
                    && !is_graph
                    && pool.weight < 0.0
                    && other.names.len() > 1
                    && (has_header || pool.shared > 0 || key.is_counter())
                    || has_header && is_sorted_into && !is_graph)
        };
        a.is_key()
            && (is_about(*v) && !header.says(*u, "x")
                || header.says(*u, "id") && header.says(2, "label"))
            || b.is_key() && is_about(*u) && !header.says(*v, "y")
            || has_header && header.field(*u).is_empty()
            || is_apart
                && is_wide
                && a.is_key()
                && (has_header && self.rows.len() > 2 || a.kind != b.kind)
            || is_apart && is_wide && a.kind != b.kind && a.names.len() == 1
            || counts_rows(a, b)
            || counts_rows(b, a)
    }

    /// Whether many second ends are made of other vertices, as `b;c` is.
    fn has_cells_of_names(&self, (u, v): Pair) -> bool {
        let rows = &self.rows[..self.rows.len().min(200)];
        let is_numbered = self.columns[u].kind == Kind::Whole;
        let is_vertex = |part| {
            is_numbered && whole_number(part).is_some()
                || rows.iter().any(|row| row.field(u) == part || row.field(v) == part)
        };
        let is_list = |&cell: &&'a str| {
            let mut parts = cell.split(|c| ",;| []{}'".contains(c)).filter(|part| !part.is_empty());
            parts.clone().count() > 1 && parts.all(is_vertex)
        };
        4 * filled(rows, v).filter(is_list).count() > rows.len()
    }
}
