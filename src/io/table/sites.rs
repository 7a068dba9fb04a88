//! The vertices that may hold a guard: a list of them, or a table with a row for each.

use super::columns::{filled, leaders, title};
use super::headings::is_among;
use super::keyed::{Keyed, find, no_vertex};
use crate::graph::Vertex;
use crate::io::ReadOptions;
use crate::io::brackets::{self, pieces};
use crate::io::error::{ReadError, Result, quote};
use crate::io::names::Names;
use crate::io::rows::Rows;
use crate::io::text::is_value;

/// The sites, in order.
pub fn read(text: &str, names: &Names, notes: &mut Vec<String>) -> Result<Vec<Vertex>> {
    let mut sites = match list(text, names, notes)? {
        Some(sites) => sites,
        None => table(text, names, notes)?,
    };
    sites.sort_unstable();
    sites.dedup();
    if sites.is_empty() { Err(ReadError::new("the list of sites is empty")) } else { Ok(sites) }
}

/// Names in brackets, on one line, or one on each line below a heading or none.
fn list(text: &str, names: &Names, notes: &mut Vec<String>) -> Result<Option<Vec<Vertex>>> {
    let vertex = |name: &str, line| find(names, name).ok_or_else(|| no_vertex(names, name, line));
    if let Some((_, within)) = brackets::group(text).filter(|_| find(names, text.trim()).is_none())
    {
        let name = |piece| serde_json::from_str(piece).unwrap_or_else(|_| brackets::name(piece));
        return pieces(within, &[',']).map(|piece| vertex(&name(piece), 1).map(Some)).collect();
    }
    // No text has a NUL, so each line is one field.
    let (mut lines, mut line, mut found) = (Rows::new(text, 0), Default::default(), Vec::new());
    while lines.next_or_comment(&mut line)? {
        let name =
            Some(line.field(0)).filter(|name| !line.is_comment || find(names, name).is_some());
        found.extend(name.map(|name| (line.line, name.to_owned())));
    }
    let known = found.iter().filter(|(_, name)| find(names, name).is_some()).count();
    match &found[..] {
        [(line, all)] if known == 0 => {
            let marks: &[char] =
                if all.contains([',', ';', '\t']) { &[',', ';', '\t'] } else { &[' '] };
            pieces(all, marks)
                .map(|piece| vertex(&brackets::name(piece), *line).map(Some))
                .collect()
        }
        [(line, first), rest @ ..] if known > 0 => {
            let is_heading = find(names, first).is_none() && !is_value(first);
            notes.extend(is_heading.then(|| {
                format!("line {line} of the sites, {}, was read as a heading", quote(first))
            }));
            let all = if is_heading { rest } else { &found };
            all.iter().map(|(line, name)| vertex(name, *line).map(Some)).collect()
        }
        [] => Ok(Some(Vec::new())),
        _ => Ok(None),
    }
}

fn table(text: &str, names: &Names, notes: &mut Vec<String>) -> Result<Vec<Vertex>> {
    const ADVICE: &str = "keep only the names of the sites, one on each line";
    let table = Keyed::new(text, names, &ReadOptions::default())?;
    let are_all = |at, is: &dyn Fn(&str) -> bool| filled(&table.body, at).all(is);
    let is_flag = |cell: &str| is_among(&cell.to_lowercase(), "0 1 true false yes no y n x");
    let is_list = table.header.line == 0
        && (0..table.width).all(|at| are_all(at, &|cell| find(names, cell).is_some()));
    let ([at], false) = (&leaders(table.name_columns(), 3.0)[..], is_list) else {
        return Err(table.doubt("no column, or more than one, holds the sites", ADVICE));
    };
    if (0..table.width).any(|other| other != *at && are_all(other, &is_flag))
        && table.body.len() == names.len()
    {
        return Err(table.doubt("every vertex has a row, and a column may mark the sites", ADVICE));
    }
    let mut sites = Vec::new();
    table.each(*at, |row, vertex| {
        sites.push(vertex.ok_or_else(|| no_vertex(names, row.field(*at), row.line))?);
        Ok(())
    })?;
    notes.push(format!("the sites were read from the column {}", title(&table.header, *at)));
    Ok(sites)
}
