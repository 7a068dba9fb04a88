//! Edges written with a sign between their ends: `a -- b`, `1 <-> 2`, `u -> v`.

use crate::io::brackets::{self, OPENERS};
use crate::io::text::first_word;

/// Longer signs come before those that they begin with.
const UNDIRECTED: &[&str] =
    &["<-->", "<->", "<=>", "\\[UndirectedEdge]", "\u{f3d4}", "↔", "⟷", "•-•", "—", "–"];
const DIRECTED: &[&str] =
    &["-->", "->", "<--", "<-", "=>", "\\[DirectedEdge]", "\\[Rule]", "\u{f3d5}", "→", "⟶", "←"];
const DASHES: &[&str] = &["---", "--", "-"];

/// Vertices with a sign between each two.
pub(super) struct Chain<'a> {
    pub(super) names: Vec<&'a str>,
    pub(super) is_directed: bool,
    /// The sign is one that names hold too, as in `Jean-Luc` and `Paris - Nord`.
    pub(super) is_weak: bool,
    pub(super) attributes: Option<&'a str>,
}

/// The chain that `item` is, if it has a sign and nothing that casts doubt on its names.
pub(super) fn chain(item: &str) -> Option<Chain<'_>> {
    const LONGEST_CHAIN: usize = 100_000;
    let attributes = brackets::outside(item).filter(|&(_, c)| c == '[').last().map(|(at, _)| at);
    let attributes = attributes.filter(|&at| item[at..].contains('=') && item.ends_with(']'));
    let (item, attributes) = attributes.map_or((item, None), |at| (&item[..at], Some(&item[at..])));
    let item = item.trim_end();
    let marks = brackets::outside(item).filter(|&(at, c)| at > 0 && !c.is_alphanumeric());
    let signs = marks.filter_map(|(at, _)| {
        let mut all = UNDIRECTED.iter().chain(DIRECTED).chain(DASHES);
        let sign = *all.find(|sign| item[at..].starts_with(**sign))?;
        let is_spaced = item[..at].ends_with(char::is_whitespace)
            && item[at + sign.len()..].starts_with(char::is_whitespace);
        Some((at, sign, is_spaced))
    });
    let is_weak = |sign: &str| ["-", "–", "—"].contains(&sign);
    // Of `Jean-Luc -- Bo`, the sign that stands out most.
    let (_, sign, is_spaced) =
        signs.clone().min_by_key(|&(_, sign, spaced)| (is_weak(sign), !spaced))?;
    let (mut names, mut start) = (Vec::new(), 0);
    let chosen = signs.filter(|found| (found.1, found.2) == (sign, is_spaced));
    for (at, ..) in chosen.take(LONGEST_CHAIN) {
        if at >= start {
            names.push(item[start..at].trim());
            start = at + sign.len();
        }
    }
    names.push(item[start..].trim());
    let is_tuple = names[0].starts_with(OPENERS);
    let is_name = |name: &&str| {
        let ends_key = || name.contains(": ") || name.ends_with(':');
        let splits = |c| c == '\t' || c == '|' || c == ':' && ends_key() || c == ' ' && !is_spaced;
        let has_sign = ["--", "->", "<-"].iter().any(|sign| name.contains(sign))
            && !name.starts_with(['"', '\'']);
        !name.is_empty()
            && !has_sign
            && name.starts_with(OPENERS) == is_tuple
            && !brackets::outside(name).any(|(_, c)| splits(c))
    };
    // `0 -> 1 -> 2` is how a list of neighbours is printed, and `2024-01-31` is a date.
    let is_directed = DIRECTED.contains(&sign);
    let may_go_on = !is_directed && (is_spaced || !is_weak(sign));
    let is_sound = names.iter().all(is_name) && (names.len() == 2 || may_go_on);
    is_sound.then(|| Chain { names, is_directed, is_weak: is_weak(sign), attributes })
}

/// An unquoted last name that may be a name with a weight or further neighbours after it.
pub(super) fn doubtful_name<'a>(chains: &[Chain<'a>]) -> Option<&'a str> {
    let firsts = || chains.iter().map(|chain| chain.names[0]);
    let lasts = || chains.iter().flat_map(|chain| chain.names.last().copied());
    let is_spaced = |name: &&str| brackets::outside(name).any(|(_, c)| c == ' ');
    let is_shared = lasts().any(|name| firsts().any(|first| first == name));
    let begins_with_vertex = |name: &str| {
        let shorter = name.rsplit_once(' ').map_or(name, |(start, _)| start.trim_end());
        firsts().any(|first| first == shorter || first == first_word(name).0)
    };
    lasts().filter(is_spaced).find(|name| !is_shared || begins_with_vertex(name))
}
