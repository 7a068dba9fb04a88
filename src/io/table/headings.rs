//! What a column's heading proposes. Headings are matched by whole words, and decide nothing alone.

use crate::io::rows::Row;

/// Two columns, numbered from 0.
pub type Pair = (usize, usize);

/// What headings call an edge's ends. These say so much that their row is a header.
const ENDS: &str = "source-target source-destination source-dest src-dst src-dest src-tgt src-trg \
    sender-receiver from-to origin-destination tail-head parent-child start-end";

/// These head other things too, and may be vertices themselves.
const MAYBE_ENDS: &str = "f-t 0-1 1-2 a-b u-v i-j o-d us-ds up-down upstream-downstream begin-end \
    init-term orig-dest left-right first-second caller-callee von-nach start-ziel quelle-ziel \
    origen-destino origem-destino origine-destination";

/// What headings call a vertex, alone or with one of the above: `FromNodeId`, `protein1`.
const VERTICES: &str = "node vertex bus site station junction location place knoten standort \
    protein gene participant interactor name label";

/// The last words of headings over what numbers the rows, and over what measures or sorts them.
const ROW_NUMBERS: &str = "fid oid objectid rowid row index idx rank order seq no nr unnamed";
const COORDINATES: &str = "x y z lat lon lng long latitude longitude easting northing coord";
const MEASURES: &str = "year date time timestamp zone type kind class category code center centre length distance km kv";
const QUANTITIES: &str = "cost price weight value capacity count amount score";

/// A heading's words in lower case. `FromNode_2` has `from`, `node` and `2`.
pub fn words(heading: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in heading.chars().take(100) {
        let goes_on = last.is_alphanumeric()
            && last.is_numeric() == c.is_numeric()
            && !(last.is_lowercase() && c.is_uppercase());
        match words.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(word) if goes_on => word.extend(c.to_lowercase()),
            _ => words.push(c.to_lowercase().collect()),
        }
        last = c;
    }
    words
}

pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// Whether the last word that is no number is in the `list`.
fn ends_in(heading: &str, list: &str) -> bool {
    words(heading)
        .iter()
        .rfind(|w| !w.starts_with(char::is_numeric))
        .is_some_and(|w| is_among(w, list))
}

pub fn numbers_rows(heading: &str) -> bool {
    ends_in(heading, ROW_NUMBERS) && !names_vertices(heading) || heading == "#"
}

pub fn is_coordinate(heading: &str) -> bool {
    words(heading).iter().any(|word| is_among(word, COORDINATES))
}

/// Whether it heads coordinates, times, categories or the like: neither names nor costs.
pub fn is_measure(heading: &str) -> bool {
    ends_in(heading, MEASURES) || is_coordinate(heading)
}

pub fn is_quantity(heading: &str) -> bool {
    ends_in(heading, QUANTITIES)
}

pub fn names_vertices(heading: &str) -> bool {
    let is_noun = |word: &String| is_among(word.strip_suffix("id").unwrap_or(word), VERTICES);
    words(heading).iter().any(is_noun) && !is_measure(heading) && !is_quantity(heading)
}

/// How firmly two headings name an edge's ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Proposal {
    /// `u` and `v`, or `team1` and `team2`, which may as well be vertices.
    Weak,
    /// `from_stop` and `to_stop`, `von` and `nach`, or `node1` and `node2`.
    Likely,
    /// `source` and `target`, or `FromNodeId` and `ToNodeId`.
    Firm,
}

/// The pairs of columns whose headings differ as the names of two ends do, the firmest first.
pub fn proposals(header: &Row<'_>) -> Vec<(Pair, Proposal)> {
    // Each heading's words without those for a vertex, and whether it had any of those.
    let stems = header.fields.iter().take(100).map(|heading| {
        let nouns = || VERTICES.split(' ').chain(["id"]);
        let stem = |word: &String| {
            let start = nouns().fold(&**word, |word, noun| word.strip_prefix(noun).unwrap_or(word));
            let start = start.strip_suffix("id").unwrap_or(start);
            nouns().find_map(|noun| start.strip_suffix(noun)).unwrap_or(start).to_owned()
        };
        let words = if heading.contains(char::is_alphabetic) { words(heading) } else { vec![] };
        let stems: Vec<_> = words.iter().map(stem).filter(|stem| !stem.is_empty()).collect();
        let has_noun = stems != words || words.len() == 2 && words[0] == "v";
        (stems, has_noun)
    });
    let stems: Vec<_> = stems.collect();
    let with = |mark: &'static str| {
        stems.iter().enumerate().filter_map(move |(at, (stems, has_noun))| {
            let place = stems.iter().position(|stem| stem == mark)?;
            let rest = [&stems[..place], &stems[place + 1..]].concat();
            Some((at, rest, *has_noun))
        })
    };
    let mut found = Vec::new();
    for (names, is_firm) in [(ENDS, true), (MAYBE_ENDS, false)] {
        for (first, second) in names.split(' ').filter_map(|pair| pair.split_once('-')) {
            for (u, rest, has_noun) in with(first) {
                // `node1`, `node2` and `node3` head a matrix or lists.
                let has = |mark| with(mark).any(|other| (&other.1, other.2) == (&rest, has_noun));
                let is_series = ["0", "1"].contains(&first) && has("2") && (has("0") || has("3"));
                let is_plain = rest.iter().all(|word| word == "v");
                // `from_id` goes with `to_id`, and `from_name` with `to_name`.
                let earlier = with(first).filter(|other| other.1 == rest && other.0 < u).count();
                let other =
                    with(second).filter(|other| other.1 == rest && other.0 != u).nth(earlier);
                found.extend(other.filter(|_| !is_series).map(|(v, _, both)| match is_firm {
                    true if is_plain => ((u, v), Proposal::Firm),
                    true => ((u, v), Proposal::Likely),
                    _ if is_plain && (has_noun && both || first.len() > 2) => {
                        ((u, v), Proposal::Likely)
                    }
                    _ => ((u, v), Proposal::Weak),
                }));
            }
        }
    }
    found.sort_by_key(|&(_, proposal)| std::cmp::Reverse(proposal));
    found
}

/// The firmest proposal, if it is firm enough to make its row a header.
pub fn named_ends(row: &Row<'_>) -> Option<(Pair, Proposal)> {
    proposals(row).first().copied().filter(|&(_, proposal)| proposal > Proposal::Weak)
}
