//! Text with brackets and strings, as programs print their lists. It is cut into slices level by
//! level, so no tree is built and nothing recurses.

use std::borrow::Cow;

pub(super) const OPENERS: [char; 3] = ['(', '[', '{'];
const CLOSERS: [char; 3] = [')', ']', '}'];

/// Each character with its offset, and whether it is part of a string.
pub(super) fn marked(text: &str) -> impl Iterator<Item = (usize, char, bool)> + Clone {
    let (mut quote, mut previous) = (None, ' ');
    text.char_indices().map(move |(at, c)| {
        let was_quoted = quote.is_some();
        if quote == Some(c) && previous != '\\' {
            quote = None;
        } else if !was_quoted && (c == '"' || c == '\'' && !previous.is_alphanumeric()) {
            quote = Some(c);
        }
        previous = if previous == '\\' { ' ' } else { c };
        (at, c, was_quoted || quote.is_some())
    })
}

/// The characters outside strings and brackets, and the outermost brackets themselves.
pub(super) fn outside(text: &str) -> impl Iterator<Item = (usize, char)> + Clone {
    let mut depth = 0usize;
    marked(text).filter(|&(.., is_quoted)| !is_quoted).filter_map(move |(at, c, _)| {
        depth = depth.saturating_sub(usize::from(CLOSERS.contains(&c)));
        let is_outside = depth == 0;
        depth += usize::from(OPENERS.contains(&c));
        is_outside.then_some((at, c))
    })
}

/// What stands between the outermost `separators`, trimmed, if it is not empty.
pub(super) fn pieces<'a>(
    text: &'a str,
    separators: &[char],
) -> impl Iterator<Item = &'a str> + Clone {
    let cuts = outside(text).filter(|(_, c)| separators.contains(c)).map(|(at, _)| at);
    let mut start = 0;
    let between =
        cuts.chain([text.len()]).map(move |end| &text[std::mem::replace(&mut start, end + 1)..end]);
    between.map(str::trim).filter(|piece| !piece.is_empty())
}

/// Splits at the first `mark` outside strings and brackets.
pub(super) fn split_at(text: &str, mark: char) -> Option<(&str, &str)> {
    let (at, _) = outside(text).find(|&(_, c)| c == mark)?;
    Some((text[..at].trim(), text[at + 1..].trim()))
}

/// What stands before, within and after the first pair of brackets.
pub(super) fn first_group(text: &str) -> Option<[&str; 3]> {
    let mut rest = outside(text).skip_while(|(_, c)| !OPENERS.contains(c));
    let ((open, _), (close, _)) = (rest.next()?, rest.next()?);
    Some([text[..open].trim(), text[open + 1..close].trim(), text[close + 1..].trim()])
}

/// The word before the brackets and what is within them, if `text` ends with its first pair.
pub(super) fn group(text: &str) -> Option<(&str, &str)> {
    first_group(text).filter(|[.., after]| after.is_empty()).map(|[word, within, _]| (word, within))
}

/// A line without its Python comment.
pub(super) fn uncommented(line: &str) -> &str {
    let comment = marked(line).find(|&(at, c, is_quoted)| {
        c == '#' && !is_quoted && (at == 0 || line[at + 1..].starts_with(' '))
    });
    &line[..comment.map_or(line.len(), |(at, ..)| at)]
}

/// The name that a string, a tuple or a word stands for.
pub(super) fn name(text: &str) -> Cow<'_, str> {
    let unquoted = |mark| text.strip_prefix(mark)?.strip_suffix(mark);
    match unquoted('\'').or_else(|| unquoted('"')) {
        Some(name) => name.into(),
        None if text.starts_with(OPENERS) => as_tuple(text).into(),
        None => text.into(),
    }
}

/// A list spelt as Python spells a tuple, so that `[0,1]` and `(0, 1)` are one name.
pub(super) fn as_tuple(text: &str) -> String {
    let mut name = String::new();
    for (_, c, is_quoted) in marked(text) {
        match c {
            '"' => name.push('\''),
            _ if is_quoted => name.push(c),
            '[' => name.push('('),
            ']' => name.push(')'),
            ',' => name.push_str(", "),
            _ if c.is_whitespace() => {}
            _ => name.push(c),
        }
    }
    name
}
