//! The vertices that may hold a guard: a list of them, or a table with a row for each.

use super::columns::distinct;
use super::headings::is_among;
use super::keyed::{Keyed, find, no_vertex};
use super::sample::leaders;
use crate::graph::Vertex;
use crate::io::ReadOptions;
use crate::io::brackets::{self, pieces};
use crate::io::error::{ReadError, Result, quote};
use crate::io::names::Names;
use crate::io::rows::{Row, Rows};
use crate::io::text::is_value;

/// The sites, in order.
pub fn read(text: &str, names: &Names, notes: &mut Vec<String>) -> Result<Vec<Vertex>> {
    // No text has a NUL, so each line is one field.
    let (mut rows, mut row, mut listed) = (Rows::new(text, 0), Row::default(), Vec::new());
    let is_vertex = |name: &str| find(names, name).is_some();
    while rows.next_or_comment(&mut row)? {
        if !row.is_comment || is_vertex(row.field(0)) {
            let whole = Some(row.field(0)).filter(|name| is_vertex(name));
            listed.push((
                row.line,
                whole.unwrap_or(row.field(0).trim_end_matches([',', ';'])).to_owned(),
            ));
        }
    }
    let bracketed = brackets::group(text).map(|(_, within)| within);
    if listed.iter().any(|(_, name)| is_vertex(name)) && (bracketed.is_none() || listed.len() == 1)
    {
        if !is_vertex(&listed[0].1) && !is_value(&listed[0].1) {
            notes.push(format!("{} was read as the sites' heading", quote(&listed.remove(0).1)));
        }
    } else if let Some(all) = bracketed.or((listed.len() == 1).then_some(text)) {
        let marks: &[char] =
            if all.contains([',', ';', '\t']) { &[',', ';', '\t'] } else { &[' '] };
        let name =
            |it| serde_json::from_str(it).unwrap_or_else(|_| brackets::name(it).into_owned());
        listed = pieces(all, marks).map(|piece| (1, name(piece))).collect();
    } else if !listed.is_empty() {
        listed = column(Keyed::new(text, names, &ReadOptions::default())?, names, notes)?;
    }
    let vertex = |(line, name): &(u64, String)| {
        find(names, name).ok_or_else(|| no_vertex(names, name, *line))
    };
    let sites = distinct(listed.iter().map(vertex).collect::<Result<Vec<_>>>()?.into_iter());
    if sites.is_empty() { Err(ReadError::new("the list of sites is empty")) } else { Ok(sites) }
}

/// The names in a table, each with its line.
fn column(
    mut keyed: Keyed<'_>,
    names: &Names,
    notes: &mut Vec<String>,
) -> Result<Vec<(u64, String)>> {
    const ADVICE: &str = "keep only the names of the sites, one on each line";
    let (table, all) = (&keyed.table, 0..keyed.table.columns.len());
    let has_vertices = |at| table.cells(at).all(|cell| find(names, cell).is_some());
    let is_list = !table.has_header && all.clone().all(has_vertices);
    let (&[at], false) = (&leaders(keyed.name_columns())[..], is_list) else {
        return Err(table.refusal("no column, or more than one, holds the sites", ADVICE));
    };
    let is_flag = |cell: &str| is_among(&cell.to_lowercase(), "0 1 true false yes no y n x");
    let has_flags = all.filter(|&other| other != at).any(|other| table.cells(other).all(is_flag));
    if has_flags && table.rows.len() == names.len() {
        return Err(
            table.refusal("every vertex has a row, and a column may mark the sites", ADVICE)
        );
    }
    notes.push(format!("the sites were read from the column {}", quote(&table.title(at))));
    let (mut listed, mut row) = (Vec::new(), Row::default());
    while keyed.next_into(&mut row, at)?.is_some() {
        listed.push((row.line, row.field(at).to_owned()));
    }
    Ok(listed)
}
