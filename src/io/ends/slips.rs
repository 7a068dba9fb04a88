//! Names that may be slips. An edge list declares no vertices, so every slip makes a new one.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::io::error::quote;
use crate::io::names::Texts;
use crate::io::text::is_missing;

pub(super) fn about_names(names: &Texts) -> impl Iterator<Item = String> {
    let odd = word_among_numbers(names).or_else(|| missing_value(names));
    odd.into_iter().chain(look_alikes(names))
}

fn word_among_numbers(names: &Texts) -> Option<String> {
    let mut words = names.iter().filter(|name| !name.bytes().all(|b| b.is_ascii_digit()));
    let word = words.next().filter(|_| 2 * (words.count() + 1) < names.len())?;
    Some(format!("most vertices are numbers, but {} is a vertex too", quote(word)))
}

fn missing_value(names: &Texts) -> Option<String> {
    let name = names.iter().find(|name| is_missing(name))?;
    Some(format!("{} was read as a vertex, and not as a missing value", quote(name)))
}

/// Two names that differ only in case, Unicode form, a last full stop, or how a number is spelt.
fn look_alikes(names: &Texts) -> Option<String> {
    /// Longer lists are not typed by hand.
    const CHECKED_NAMES: usize = 100_000;
    let mut seen = HashMap::new();
    names.iter().take(CHECKED_NAMES).find_map(|name| {
        let plain = name.nfkc().collect::<String>().trim_end_matches('.').to_lowercase();
        // Longer numbers are identifiers, which a float would round together.
        let value = plain.parse::<f64>().ok().filter(|value| value.abs() < 1e15);
        let earlier = seen.insert(value.map_or(plain, |value| value.to_string()), name)?;
        Some(format!("{} and {} were read as two vertices", quote(earlier), quote(name)))
    })
}
