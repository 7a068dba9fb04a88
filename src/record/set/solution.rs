//! Solution files: a JSON report, a PACE solution, or a list on one line or many.

use serde_json::Value;

use super::list::Lists;
use super::{Set, syntax};
use crate::io::Network;

pub(super) fn read(text: &str, network: &Network) -> Result<Set, String> {
    if is_json_object(text) {
        return read_report(text, network);
    }
    let lists = Lists::new(network);
    let is_pace_comment = |line: &str| line == "c" || line.starts_with("c ");
    let is_comment = |line: &str| {
        (is_pace_comment(line) || line.starts_with(['#', '%'])) && lists.read_line(line).is_err()
    };
    let (comments, lines): (Vec<_>, Vec<_>) = (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty())
        .partition(|(_, line)| is_comment(line));

    let whole = lines.iter().map(|&(_, line)| line).collect::<Vec<_>>().join("\n");
    if syntax::collection(&whole).is_some() {
        return lists.read(&whole);
    }
    let Some((&(number, first), rest)) = lines.split_first() else { return Ok(Set::default()) };
    let Ok(stated) = first.parse::<usize>() else { return read_lines(&lists, &lines) };

    // A lone number at the top is a PACE solution's size or a list's first vertex. It is taken for
    // a vertex only where it stands alone, or the lines below are too many for a cut solution.
    let mut below = read_lines(&lists, rest)?;
    let listed = below.vertices.len();
    let may_be_vertex = network.vertex(first).filter(|vertex| {
        !below.vertices.contains(vertex) && !comments.iter().any(|(_, line)| is_pace_comment(line))
    });
    let advice = "if it is a vertex, put the list in brackets, as in [1, 2]";
    match may_be_vertex {
        Some(vertex) if rest.is_empty() || stated < listed && rises(&lines) => {
            below.vertices.insert(0, vertex);
            below.notes.push(format!(
                "line {number} was read as the vertex {first}, and not as a PACE solution's size"
            ));
        }
        Some(_) if stated == listed => {
            below.notes.push(format!("line {number} was read as a PACE solution's size; {advice}"));
        }
        None if stated == listed => {}
        _ => {
            let cause = format!(
                "line {number}: a PACE solution's size is {stated} here, but it lists {listed}"
            );
            return Err(match (may_be_vertex, network.vertex(first)) {
                (Some(_), _) => format!("{cause}; {advice}"),
                (None, None) => format!("{cause}, and the graph has no vertex `{first}`"),
                (None, Some(_)) => cause,
            });
        }
    }
    Ok(below)
}

fn read_lines(lists: &Lists, lines: &[(usize, &str)]) -> Result<Set, String> {
    let mut set = Set::default();
    for (number, line) in lines {
        let placed = |words| format!("line {number}: {words}");
        let on_line = lists.read_line(line).map_err(placed)?;
        set.vertices.extend(on_line.vertices);
        set.notes.extend(on_line.notes.into_iter().map(placed));
    }
    Ok(set)
}

/// Whether each line is a number above the one before, as in a sorted list.
fn rises(lines: &[(usize, &str)]) -> bool {
    let numbers: Result<Vec<u64>, _> = lines.iter().map(|(_, line)| line.parse()).collect();
    numbers.is_ok_and(|numbers| numbers.is_sorted_by(|a, b| a < b))
}

/// `{"a": ...` starts an object, and `{"a", ...` a set.
fn is_json_object(text: &str) -> bool {
    let Some(inside) = text.trim_start().strip_prefix('{') else { return false };
    let mut keys = serde_json::Deserializer::from_str(inside).into_iter::<String>();
    keys.next().is_some_and(|key| key.is_ok())
        && inside[keys.byte_offset()..].trim_start().starts_with(':')
}

fn read_report(text: &str, network: &Network) -> Result<Set, String> {
    let report: Value =
        serde_json::from_str(text).map_err(|error| format!("expected one JSON report: {error}"))?;
    let guards = report["guards"].as_array().ok_or("it has no `guards` array")?;
    if report["size"].as_u64().is_some_and(|size| size != guards.len() as u64) {
        return Err(format!("its size is {}, but it lists {}", report["size"], guards.len()));
    }
    let mut set = Lists::new(network).read_collection(&report["guards"].to_string())?;
    if let Some(radius) = report["radius"].as_f64().filter(|_| network.radius().is_none()) {
        set.notes.push(format!("the report is for a radius of {radius}, and no --radius is given"));
    }
    Ok(Set { problem: report["problem"].as_str().and_then(|name| name.parse().ok()), ..set })
}
