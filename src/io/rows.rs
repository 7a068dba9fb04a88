//! From text to rows of fields. Nothing here knows what the fields mean.

use std::borrow::Cow;

use super::brackets::{self, OPENERS};
use super::error::{ReadError, Result, refuse};
use super::limits::MAX_COLUMNS;
use super::text::{COMMENT, is_failed_formula, is_value, whole_number};

/// Stands for any run of blanks.
pub const BLANKS: u8 = b' ';

#[derive(Clone, Default)]
pub struct Row<'a> {
    pub line: u64,
    /// Trimmed, and without the empty ones at the end.
    pub fields: Vec<Cow<'a, str>>,
    /// NetworkX's `{...}` after the fields.
    pub attributes: &'a str,
    pub is_comment: bool,
    pub begins_with_quote: bool,
}

impl Row<'_> {
    pub fn field(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| field)
    }

    /// The column that has this heading, in any case.
    pub fn find(&self, heading: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.to_lowercase() == heading.trim().to_lowercase())
    }

    /// Whether a field is a number, or stands for a missing one.
    pub fn has_value(&self) -> bool {
        self.fields.iter().any(|field| !field.is_empty() && is_value(field))
    }

    /// Whether it reads `0,1,2`, as pandas heads columns that have no names.
    pub fn counts_columns(&self) -> bool {
        (0..).zip(&self.fields).all(|(at, field)| whole_number(field) == Some(at))
    }

    /// Markdown and databases draw lines round a table and under its header.
    fn is_rule(&self) -> bool {
        let is_drawn = |field: &Cow<'_, str>| field.bytes().all(|b| b"-=:+`".contains(&b));
        self.fields.last().is_some_and(|last| last.len() > 2) && self.fields.iter().all(is_drawn)
    }

    /// Whether a field is one of `words`, which have commas between them, in any case.
    pub fn says(&self, column: usize, words: &str) -> bool {
        let says = |field: &str| words.split(',').any(|word| word.eq_ignore_ascii_case(field));
        self.fields.get(column).is_some_and(|field| says(field))
    }
}

/// The rows that are not blank.
#[derive(Clone)]
pub struct Rows<'a> {
    rest: &'a str,
    line: u64,
    pub delimiter: u8,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        Self { rest: text, line: 0, delimiter }
    }

    /// The next rows, enough to tell the table's form by. A faulty row ends them.
    pub fn sample(&self) -> Vec<Row<'a>> {
        self.first(200, 4 * MAX_COLUMNS)
    }

    /// Enough to tell which columns share names.
    pub fn large_sample(&self) -> Vec<Row<'a>> {
        self.first(usize::MAX, MAX_COLUMNS)
    }

    fn first(&self, most: usize, most_fields: usize) -> Vec<Row<'a>> {
        let (mut rows, mut row, mut sample) = (self.clone(), Row::default(), Vec::new());
        let (mut goes_on, mut fields) = (true, 0);
        while goes_on && sample.len() < most && fields < most_fields {
            goes_on = rows.next_into(&mut row) == Ok(true);
            fields += row.fields.len();
            sample.extend((!row.fields.is_empty()).then(|| row.clone()));
        }
        sample
    }

    /// Fills `row`, so that its memory serves again; false at the end. Comments are passed over.
    pub fn next_into(&mut self, row: &mut Row<'a>) -> Result<bool> {
        while self.next_or_comment(row)? && row.is_comment {}
        Ok(!row.fields.is_empty())
    }

    pub fn next_or_comment(&mut self, row: &mut Row<'a>) -> Result<bool> {
        row.fields.clear();
        while row.fields.is_empty() && !self.rest.is_empty() {
            self.line += 1;
            let is_special = |b: u8| matches!(b, b'"' | b'(' | b'[' | b'{' | b'#' | b'%' | 0x80..);
            let stop = self.rest.bytes().position(|b| b == b'\n' || is_special(b));
            (row.line, row.attributes, row.is_comment, row.begins_with_quote) =
                (self.line, "", false, false);
            if !stop.is_some_and(|stop| self.split_plain(stop, row)) {
                self.split(row)?;
            }
            if row.fields.len() > MAX_COLUMNS && !row.is_comment {
                refuse!(row.line, "the row is past the limit of {MAX_COLUMNS} fields");
            }
            while row.fields.pop_if(|field| field.is_empty()).is_some() {}
            if row.is_rule() {
                row.fields.clear();
            }
        }
        Ok(!row.fields.is_empty())
    }

    /// What `split` does, and faster, if the first mark other than the delimiter is at `stop` and
    /// is the line's end or opens NetworkX's attributes.
    fn split_plain(&mut self, stop: usize, row: &mut Row<'a>) -> bool {
        let (content, rest) = self.rest.split_at(stop);
        let has_attributes = self.delimiter == BLANKS
            && rest.starts_with('{')
            && content.ends_with(' ')
            && content.trim_ascii().contains(' ');
        let (attributes, rest) = match rest.strip_prefix('\n') {
            Some(rest) => ("", rest),
            None if has_attributes => rest.split_once('\n').unwrap_or((rest, "")),
            None => return false,
        };
        (row.attributes, self.rest) = (attributes.trim_end(), rest);
        if self.delimiter == BLANKS {
            let fields = content.split_ascii_whitespace().take(MAX_COLUMNS + 1);
            row.fields.extend(fields.map(Cow::Borrowed));
        } else {
            let fields = content.split([char::from(self.delimiter)]).take(MAX_COLUMNS + 1);
            row.fields.extend(fields.map(|field| field.trim_ascii().into()));
        }
        true
    }

    /// Quotes protect the delimiter as in RFC 4180, and so do the brackets of a tuple or a list.
    fn split(&mut self, row: &mut Row<'a>) -> Result<()> {
        let (text, delimiter, has_blanks) =
            (self.rest, char::from(self.delimiter), self.delimiter == BLANKS);
        let is_delimiter = |c: char| if has_blanks { c.is_whitespace() } else { c == delimiter };
        let is_padding = |c: char| c != '\n' && c.is_whitespace() && (has_blanks || c != delimiter);
        let line_end = |from: usize| text[from..].find('\n').map_or(text.len(), |at| from + at);
        let (mut at, mut end) = (0, line_end(0));
        let content = text[..end].trim_matches(is_padding);
        row.is_comment = content.starts_with(COMMENT) && !is_failed_formula(content);
        row.begins_with_quote = content.starts_with('"');
        let mut has_tuples = true;
        while at < end && row.fields.len() <= MAX_COLUMNS {
            let line = text[at..end].trim_start_matches(is_padding);
            at = end - line.len();
            if has_blanks
                && line
                    .strip_prefix(COMMENT)
                    .is_some_and(|rest| rest.chars().next().is_none_or(is_delimiter))
            {
                break;
            }
            if row.fields.len() >= 2
                && line
                    .strip_prefix('{')
                    .is_some_and(|rest| rest.starts_with(['}', '\'', '"']) || has_blanks)
                && (has_blanks || content.ends_with('}'))
            {
                row.attributes = line.trim_end();
                break;
            }
            let reach = if has_blanks { line } else { &text[at..] };
            let ends_field = |rest: &str| {
                let rest = if has_blanks { rest } else { rest.trim_start_matches(is_padding) };
                rest.chars().next().is_none_or(|c| c == '\n' || is_delimiter(c))
            };
            let string = match reach.strip_prefix('"').filter(|_| !row.is_comment) {
                Some(body) if !body.contains('"') => {
                    refuse!(row.line, "a quote is not closed; is the file cut short?");
                }
                Some(body) => quoted(body, "\"\"", ends_field)
                    .or_else(|| quoted(&line[1..], "\\\"", ends_field)),
                None => None,
            };
            let start = at + string.as_ref().map_or(0, |(_, length)| *length);
            self.line += text[at..start].matches('\n').count() as u64;
            end = if start > end { line_end(start) } else { end };
            // Between blanks a word may come first, as in `frozenset({0, 1})`.
            let opens = |c: char| has_blanks && c.is_alphabetic();
            let is_tuple = has_tuples && line.trim_start_matches(opens).starts_with(OPENERS);
            has_tuples &= !is_tuple || brackets::first_group(line).is_some();
            let length = if is_tuple && has_tuples {
                brackets::outside(line).find(|&(_, c)| is_delimiter(c)).map(|(at, _)| at)
            } else {
                text[start..end].find(is_delimiter)
            };
            let stop = length.map_or(end, |length| start + length);
            row.fields
                .push(string.map_or_else(|| text[at..stop].trim().into(), |(field, _)| field));
            at = stop + usize::from(!has_blanks);
        }
        self.rest = text.get(end + 1..).unwrap_or_default();
        Ok(())
    }
}

pub fn are_ragged(rows: &[Row<'_>]) -> bool {
    rows.iter().any(|row| row.fields.len() != rows[0].fields.len())
}

/// Whether rows of numbers list each other, as lists of neighbours do. A row's vertex may be its
/// first field or its place, from 0 or 1, and its degree may come before the neighbours.
pub fn are_lists(rows: &[Row<'_>]) -> bool {
    let numbers = |row: &Row<'_>| row.fields.iter().map(|field| whole_number(field)).collect();
    let rows: Option<Vec<Vec<_>>> = rows.iter().map(numbers).collect();
    rows.is_some_and(|rows| (0..3).any(|skip| are_mirrored(&rows, skip)))
}

/// Whether row `k` can be the neighbours of vertex `k`, past `skip` fields.
pub fn are_mirrored(rows: &[Vec<u64>], skip: usize) -> bool {
    let fits = |first: u64| {
        let list = |v: u64| rows.get(v.checked_sub(first)? as usize)?.get(skip..);
        let lists = |v, u| v != u && list(v).is_some_and(|list| list.contains(&u));
        (first..)
            .take(rows.len())
            .all(|u| list(u).is_some_and(|all| all.iter().all(|&v| lists(v, u))))
    };
    // A triangle is the same graph either way.
    rows.len() > 3 && rows.iter().any(|row| row.len() > skip + 1) && (fits(0) || fits(1))
}

pub fn comment_or_edge(line: u64) -> ReadError {
    let advice = "put a blank after its first character, or quote the name";
    ReadError::at(line, format!("this may be a comment or an edge: {advice}"))
}

/// The field whose opening quote precedes `body`, and its length with both quotes. Within it a
/// quote is written as `escape`, which is `""` but for R's `\"`.
fn quoted<'a>(
    body: &'a str,
    escape: &str,
    ends_field: impl Fn(&str) -> bool,
) -> Option<(Cow<'a, str>, usize)> {
    let mut end = 0;
    loop {
        end += body[end..].find(['"', '\\'])?;
        match &body[end..] {
            rest if rest.starts_with(escape) => end += escape.len(),
            rest if rest.starts_with('\\') => end += 1,
            _ => break,
        }
    }
    let field = body[..end].trim();
    let field = if field.contains('"') { field.replace(escape, "\"").into() } else { field.into() };
    ends_field(&body[end + 1..]).then_some((field, end + 2))
}
