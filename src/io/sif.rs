//! Cytoscape's SIF: a vertex, a type of interaction and its targets; or a vertex alone.

use std::collections::HashSet;

use super::attributes::Keys;
use super::draft::Draft;
use super::error::{Result, quote, refuse};
use super::names::{Names, Texts};
use super::rows::{BLANKS, Row, Rows, are_ragged};
use super::table::{edges, header};
use super::text::{real_number, whole_number};
use super::{Format, ReadOptions};

/// The types in Cytoscape's manual and in Pathway Commons, or how they begin.
const TYPES: &[&str] = &["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"];
const TYPE_STEMS: &[&str] = &["interacts", "controls-", "in-complex-with", "activates", "inhibits"];

/// If the file has a tab, only tabs separate.
fn rows<'a>(text: &'a str, options: &ReadOptions) -> Result<Rows<'a>> {
    let has_tabs = || text.lines().any(|line| line.trim().contains('\t'));
    let given = options.given_delimiter()?;
    Ok(Rows::new(text, given.unwrap_or_else(|| if has_tabs() { b'\t' } else { BLANKS })))
}

/// Whether the second of three or more fields is always a well-known type.
pub(super) fn is_sif(top: &[Row<'_>]) -> bool {
    let is_type =
        |kind: &str| TYPES.contains(&kind) || TYPE_STEMS.iter().any(|stem| kind.starts_with(stem));
    let mut full = top.iter().filter(|row| row.fields.len() > 1).peekable();
    full.peek().is_some() && full.all(|row| row.fields.len() > 2 && is_type(row.field(1)))
}

/// Whether rows that are no table are borne out as SIF: a few types, which are no vertices, stand
/// between names that come again.
pub(super) fn may_be(text: &str, top: &[Row<'_>], options: &ReadOptions) -> bool {
    let full = || top.iter().filter(|row| row.fields.len() > 2);
    let types: HashSet<_> = full().map(|row| row.field(1)).collect();
    let targets: HashSet<_> = full().flat_map(|row| &row.fields[2..]).map(|name| &**name).collect();
    2 * types.len() <= full().count()
        && are_ragged(top)
        && types.iter().all(|kind| !targets.contains(kind) && real_number(kind).is_none())
        && top.iter().any(|row| targets.contains(row.field(0)))
        && read(text, options).is_ok()
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let mut rows = rows(text, options)?;
    let top = rows.sample();
    if header::has_header(&top, options) {
        return edges::read(text, options);
    }
    let (mut draft, mut types) = (Draft::new(Format::Sif), Keys::default());
    let (mut names, mut targets, mut row) = (Texts::default(), Texts::default(), Row::default());
    while rows.next_or_comment(&mut row)? {
        if row.is_comment {
            if is_sif(std::slice::from_ref(&row)) && draft.notes.is_empty() {
                draft.note(format!("line {} was taken for a comment", row.line));
            }
            continue;
        }
        check(&row, &top, rows.delimiter)?;
        let u = names.add(row.field(0), row.line)?;
        for target in row.fields.iter().skip(2).filter(|target| !target.is_empty()) {
            let side = if options.two_mode { &mut targets } else { &mut names };
            draft.add_edge(u, side.add(target, row.line)?, row.line)?;
            types.add(row.field(1));
        }
    }
    if names.len() == 0 {
        refuse!("there are no vertices");
    }
    if let Some(types) = types.listed("interaction type") {
        draft.assume(format!("read as SIF, and ignored {types}"), "");
    }
    if options.two_mode {
        draft.join_sides([("left", names), ("right", targets)], row.line)?;
    } else {
        draft.names = Names::Texts(names);
    }
    Ok(draft)
}

/// Other tables are saved as `.sif` too: pairs, or pairs with a weight or a type after them.
fn check(row: &Row<'_>, top: &[Row<'_>], delimiter: u8) -> Result<()> {
    let is_weight = |field: &&str| real_number(field).is_some() && whole_number(field).is_none();
    let is_in_top = top.last().is_some_and(|last| row.line <= last.line);
    let (source, kind) = (row.field(0), row.field(1));
    let is_alone = row.fields.len() == 1;
    let has_no_targets = || top.iter().all(|row| row.fields.len() <= 2);
    let is_vertex = |name| top.iter().any(|row| row.field(0) == name);
    let cause = if source.is_empty() || row.fields.len() == 2 {
        "a row of SIF has a vertex, a type and a target, or a vertex alone"
    } else if is_alone && source.contains([',', ';', ' ']) && has_no_targets() {
        "the fields of SIF have tabs or blanks between them"
    } else if is_alone && delimiter != BLANKS && is_sif(&Rows::new(source, BLANKS).sample()) {
        "other rows have tabs between their fields, and this one has blanks"
    } else if let Some(weight) = row.fields.iter().skip(2).map(|field| &**field).find(is_weight) {
        &format!("{} stands where SIF has a target", quote(weight))
    } else if is_in_top && real_number(kind).is_none() && is_vertex(kind) {
        &format!("{} is a vertex, and stands where SIF has a type", quote(kind))
    } else {
        return Ok(());
    };
    refuse!(row.line, "{cause}; if this is a table, name the two columns of ends with --columns")
}
