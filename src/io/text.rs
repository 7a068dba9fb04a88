//! The lines, words and numbers of a text.

use std::borrow::Cow;

use super::error::ReadError;

/// A line's number and its text.
pub(super) type Line<'a> = (u64, &'a str);

pub(super) const COMMENT: &[char] = &['#', '%'];

/// The lines, trimmed, each with its number.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (u64, &str)> + Clone {
    (1..).zip(text.split_terminator('\n').map(str::trim))
}

/// The lines that are neither blank nor begin with one of the `comment` marks.
pub(super) fn content_lines<'a>(
    text: &'a str,
    comment: &[char],
) -> impl Iterator<Item = Line<'a>> + Clone {
    lines(text).filter(move |(_, line)| !line.is_empty() && !line.starts_with(comment))
}

/// The words of the lines, each with the number of its line.
pub(super) fn words<'a>(lines: impl Iterator<Item = Line<'a>>) -> impl Iterator<Item = Line<'a>> {
    lines.flat_map(|(line, text)| text.split_whitespace().map(move |word| (line, word)))
}

/// What is left of a text, and the line on which that begins.
#[derive(Clone, Default)]
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a str,
    pub(super) line: u64,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|&b| b == b'\n').count() as u64;
        taken
    }

    /// Moves to the start of `part`, which is a slice of the rest, and gives its line.
    pub(super) fn go_to(&mut self, part: &str) -> u64 {
        self.take(part.as_ptr().addr() - self.rest.as_ptr().addr());
        self.line
    }

    /// Passes over the blanks that `trim` removes, and over comments that end with their line.
    #[inline]
    pub(super) fn skip(&mut self, trim: impl Fn(&str) -> &str, is_comment: impl Fn(&str) -> bool) {
        loop {
            let trimmed = trim(self.rest);
            // The last line is the place of a file's end.
            if trimmed.is_empty() {
                self.rest = trimmed;
            }
            self.take(self.rest.len() - trimmed.len());
            if !is_comment(trimmed) {
                return;
            }
            self.take(trimmed.find('\n').unwrap_or(trimmed.len()));
        }
    }

    pub(super) fn fault(&self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.line, cause)
    }
}

/// The number of the line that holds the byte at `offset`.
pub(super) fn line_at(text: &str, offset: usize) -> u64 {
    let before = &text.as_bytes()[..offset.min(text.len().saturating_sub(1))];
    memchr::memchr_iter(b'\n', before).count() as u64 + 1
}

/// The number of the line on which `part`, a slice of `text`, begins.
pub(super) fn line_of(text: &str, part: &str) -> u64 {
    line_at(text, part.as_ptr().addr().saturating_sub(text.as_ptr().addr()))
}

/// The value of a word of digits alone.
#[inline]
pub(super) fn whole_number(word: &str) -> Option<u64> {
    word.parse().ok().filter(|_| !word.starts_with('+'))
}

/// The value of a finite decimal number, with a point or a comma.
pub(super) fn real_number(word: &str) -> Option<f64> {
    let with_comma = || word.contains(',').then(|| word.replacen(',', ".", 1).parse().ok())?;
    word.parse().ok().or_else(with_comma).filter(|value: &f64| value.is_finite())
}

/// The number that a vertex's name spells. Data frames write 7 as `7.0` and NumPy as
/// `7.000000000000000000e+00`; `007` is a name, and so is `7.000`, which may be 7000.
#[inline]
pub(super) fn number(name: &str) -> Option<u32> {
    let digits = name.strip_suffix(".0").unwrap_or(name);
    let whole = digits.parse().ok().filter(|_| digits == "0" || !digits.starts_with(['0', '+']));
    whole.or_else(|| {
        let value: f64 =
            name.split_once('.').filter(|(_, rest)| rest.len() > 5).and(name.parse().ok())?;
        (f64::from(value as u32) == value).then_some(value as u32)
    })
}

/// A name, with a number spelt plainly.
pub(super) fn plain_name(name: &str) -> Cow<'_, str> {
    name.contains('.').then(|| number(name)).flatten().map_or(name.into(), |n| n.to_string().into())
}

/// Whether `field` is a number, or stands for a missing one.
#[inline]
pub(super) fn is_value(field: &str) -> bool {
    field.bytes().all(|b| b.is_ascii_digit()) || real_number(field).is_some() || is_missing(field)
}

/// Whether `field` is what R, Python or a database writes for want of a number.
pub(super) fn is_missing(field: &str) -> bool {
    ["NA", "None", "null", "NULL", "NaN", "nan", "inf", "-inf", "Inf", "-Inf"].contains(&field)
}

/// Whether `text` begins with what a spreadsheet shows in place of a value.
pub(super) fn is_failed_formula(text: &str) -> bool {
    let marks = ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!"];
    text.starts_with('#') && marks.iter().any(|mark| text.starts_with(mark))
}

/// The first word of a line, and the rest without the blanks before it.
pub(super) fn first_word(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (word, rest.trim_start())
}

/// The names that HTML gives to the characters of ISO 8859-1, from U+00A0 on.
const LATIN_1_ENTITIES: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo \
    not shy reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 \
    frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc \
    Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave \
    Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave \
    eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide \
    oslash ugrave uacute ucirc uuml yacute thorn yuml";

/// Replaces the entities of XML and ISO 8859-1, and numbered characters. Any other `&` stands for
/// itself.
pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('&') {
        return text.into();
    }
    let character = |name: &str| {
        let mut latin = ('\u{a0}'..).zip(LATIN_1_ENTITIES.split(' '));
        let xml = quick_xml::escape::unescape(&format!("&{name};")).map(Cow::into_owned);
        xml.ok().or_else(|| Some(latin.find(|(_, known)| *known == name)?.0.into()))
    };
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest))) {
            Some((character, rest)) => plain.extend([&character, rest]),
            None => plain.extend(["&", piece]),
        }
    }
    plain.into()
}
