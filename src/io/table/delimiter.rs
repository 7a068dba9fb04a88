//! Which character separates a table's fields.

use super::columns::Column;
use super::headings::named_ends;
use super::pool::Pool;
use crate::io::ReadOptions;
use crate::io::error::Result;
use crate::io::rows::{BLANKS, Row, Rows};
use crate::io::text::{COMMENT, content_lines, is_value, whole_number};

/// The rows of any table, split at the delimiter that is given or found.
pub fn rows<'a>(text: &'a str, options: &ReadOptions) -> Result<Rows<'a>> {
    Ok(Rows::new(text, options.given_delimiter()?.unwrap_or_else(|| find(text))))
}

/// The mark that splits most rows, unless another alone makes an edge list of them.
fn find(text: &str) -> u8 {
    let sample = |mark| Rows::new(text, mark).sample();
    // NetworkX puts its delimiter, whichever that is, before an edge's attributes.
    let first = content_lines(text, COMMENT).next().map_or("", |(_, line)| line);
    if let Some(mark) =
        first.split_once('{').and_then(|(ends, _)| ends.bytes().last()).filter(u8::is_ascii)
        && sample(mark).iter().all(|row| !row.attributes.is_empty())
    {
        return mark;
    }
    // A wrong mark leaves the quotes in the fields.
    let is_split = |row: &&Row<'_>| row.fields.len() > 1 && !row.field(0).starts_with('"');
    let count = |rows: &[Row<'_>]| rows.iter().filter(is_split).count();
    let marks = b"|,;\t".map(|mark| (mark, sample(mark))).into_iter();
    // The last of equals wins: a comma may be part of a name or a number, and a tab hardly ever.
    let (mark, rows) =
        marks.max_by_key(|(_, rows)| (is_headed(rows), count(rows))).unwrap_or_default();
    let words = sample(BLANKS);
    let numbered = |rows: &[Row<'_>]| {
        rows.iter().filter(|row| (0..2).all(|at| whole_number(row.field(at)).is_some())).count()
    };
    let is_edge =
        |row: &Row<'_>| row.fields.len() > 1 && row.fields[2..].iter().all(|field| is_value(field));
    let prefers_blanks = 2 * count(&rows) < count(&words).max(1)
        || numbered(&words) > numbered(&rows)
        || mark != b'\t'
            && words.iter().all(is_edge)
            && Pool::of(&Column::of(&words, 0), &Column::of(&words, 1)).shared > 0
            && !is_linked(&rows);
    let (usual, rows) =
        if prefers_blanks && !is_headed(&rows) { (BLANKS, words) } else { (mark, rows) };
    let is_better = |&mark: &u8| {
        let split = sample(mark);
        count(&split) == split.len()
            && !is_headed(&rows)
            && (is_headed(&split) || mark != b':' && is_linked(&split) && !is_linked(&rows))
    };
    let mut rare = b"#~^:".iter().copied().filter(|&mark| first.contains(char::from(mark)));
    rare.find(is_better).unwrap_or(usual)
}

fn is_headed(rows: &[Row<'_>]) -> bool {
    rows.iter().take(20).any(|row| named_ends(row).is_some())
}

/// Whether two of the first few columns share names.
fn is_linked(rows: &[Row<'_>]) -> bool {
    let columns: Vec<_> = (0..8).map(|at| Column::of(rows, at)).collect();
    (0..8).any(|u| (0..u).any(|v| Pool::of(&columns[u], &columns[v]).is_linked))
}
