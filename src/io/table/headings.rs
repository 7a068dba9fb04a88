//! What a column's heading proposes. Headings are matched by whole words, and decide nothing alone.

use std::cmp::Reverse;

use crate::io::rows::Row;

/// Two columns, numbered from 0.
pub type Pair = (usize, usize);

/// What headings call an edge's ends. These say so much that their row is a header.
const ENDS: &str = "source-target source-destination source-dest src-dst src-dest src-tgt \
    src-trg sender-receiver from-to origin-destination tail-head parent-child start-end";

/// These head other things too, and may be vertices themselves.
const MAYBE_ENDS: &str = "f-t 0-1 1-2 a-b u-v i-j o-d us-ds up-down upstream-downstream begin-end \
    init-term orig-dest left-right first-second caller-callee von-nach start-ziel quelle-ziel \
    origen-destino origem-destino origine-destination";

/// What headings call a vertex, alone or with one of the above: `FromNodeId`, `protein1`.
const VERTICES: &str = "node vertex bus site station junction location place knoten standort \
    protein gene participant interactor name label";

/// What a heading says of its own column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Unknown,
    Vertex,
    /// It names a vertex, an edge or a row.
    Id,
    RowNumber,
    Coordinate,
    /// A time, a category or the like, which is neither a name nor a cost.
    Measure,
    Quantity,
}

/// The last words of the headings of some roles.
const ROLES: [(Role, &str); 5] = [
    (Role::Quantity, "cost price weight value capacity count amount score"),
    (Role::Measure, "year date time timestamp zone type kind class category center centre"),
    (Role::Measure, "length distance km kv"),
    (Role::RowNumber, "fid oid objectid rowid row index idx rank order seq no nr unnamed"),
    (Role::Id, "id edge code"),
];
const COORDINATES: &str = "x y z lat lon lng long latitude longitude easting northing coord";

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

pub fn role(heading: &str) -> Role {
    let words = words(heading.split('(').next().unwrap_or_default());
    let nouns = words.iter().take_while(|word| *word != "per");
    let last = nouns.filter(|word| !word.starts_with(char::is_numeric)).last();
    let listed = ROLES.iter().find(|(_, list)| last.is_some_and(|word| is_among(word, list)));
    let has = |list| words.iter().any(|word| is_among(word.trim_end_matches("id"), list));
    match listed.map_or(Role::Unknown, |&(role, _)| role) {
        role @ (Role::Quantity | Role::Measure) => role,
        _ if has(COORDINATES) => Role::Coordinate,
        _ if has(VERTICES) => Role::Vertex,
        role => role,
    }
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

/// A heading's words without those for a vertex, and whether it had any of those.
fn stems(heading: &str) -> (Vec<String>, bool) {
    let nouns = || VERTICES.split(' ').chain(["id"]);
    let stem = |word: &String| {
        let start = nouns().fold(&**word, |word, noun| word.strip_prefix(noun).unwrap_or(word));
        let start = start.strip_suffix("id").unwrap_or(start);
        nouns().find_map(|noun| start.strip_suffix(noun)).unwrap_or(start).to_owned()
    };
    let words = if heading.contains(char::is_alphabetic) { words(heading) } else { Vec::new() };
    // R's `V1` is a vertex too.
    let nameless = words.iter().skip(usize::from(words.len() == 2 && words[0] == "v"));
    let stems: Vec<_> = nameless.map(stem).filter(|stem| !stem.is_empty()).collect();
    let has_noun = stems != words;
    (stems, has_noun)
}

/// The pairs of columns whose headings differ as the names of two ends do, the firmest first.
pub fn proposals(header: &Row<'_>) -> Vec<(Pair, Proposal)> {
    let stems: Vec<_> = header.fields.iter().take(100).map(|heading| stems(heading)).collect();
    let with = |mark: &'static str| {
        stems.iter().enumerate().filter_map(move |(at, (stems, has_noun))| {
            let place = stems.iter().position(|stem| stem == mark)?;
            Some((at, [&stems[..place], &stems[place + 1..]].concat(), *has_noun))
        })
    };
    let mut found = Vec::new();
    for marks in ENDS.split(' ').chain(MAYBE_ENDS.split(' ')) {
        let (first, second) = marks.split_once('-').unwrap_or_default();
        for (u, rest, has_noun) in with(first) {
            let alike = |mark| with(mark).filter(|other| other.1 == rest);
            // `from_id` goes with `to_id`, and `from_name` with `to_name`.
            let earlier = alike(first).filter(|other| other.0 < u).count();
            let Some((v, ..)) = alike(second).filter(|it| it.0 != u).nth(earlier) else { continue };
            // `node1`, `node2` and `node3` head a matrix or lists.
            let has = |mark| alike(mark).any(|other| other.2 == has_noun);
            let proposal = match (is_among(marks, ENDS), rest.is_empty()) {
                _ if is_among(first, "0 1") && has("2") && (has("0") || has("3")) => continue,
                (true, true) => Proposal::Firm,
                (true, false) => Proposal::Likely,
                (false, true) if has_noun && stems[v].1 || first.len() > 2 => Proposal::Likely,
                (false, _) => Proposal::Weak,
            };
            found.push(((u, v), proposal));
        }
    }
    found.sort_by_key(|&(_, proposal)| Reverse(proposal));
    found
}

/// The firmest proposal, if it is firm enough to make its row a header.
pub fn named_ends(row: &Row<'_>) -> Option<(Pair, Proposal)> {
    proposals(row).first().copied().filter(|&(_, proposal)| proposal > Proposal::Weak)
}
