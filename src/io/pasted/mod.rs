//! Edges as people type them, and as Python, Sage and Mathematica print them: `a -- b`,
//! `[(1, 2), (2, 3)]`, `Graph[{1 <-> 2}]`, `{0: [1, 2]}`.

mod arrows;

use super::attributes::Keys;
use super::brackets::{self, OPENERS, group, name, pieces, split_at};
use super::draft::Draft;
use super::ends::{Counts, Ends};
use super::error::{ReadError, Result, quote};
use super::lists::fit::{Evidence, Lists};
use super::rows::{are_mirrored, comment_or_edge};
use super::text::{content_lines, is_value, line_of, real_number, whole_number};
use super::{Format, ReadOptions};

const SEPARATORS: &[char] = &[',', ';', '\n'];
const SAMPLE_ITEMS: usize = 200;

/// Functions that make the graph of the list that they are given, in lower case.
const WRAPPERS: &str = "graph digraph multigraph multidigraph array list set add_edges \
    add_edges_from add_weighted_edges_from from_edgelist from_dict_of_lists";

pub(super) fn is_pasted(text: &str) -> bool {
    const SAMPLE_LINES: usize = 20;
    let lines = content_lines(text, &['#', '%']).map(|(_, line)| brackets::uncommented(line));
    let lines: Vec<_> = lines.map(str::trim_end).take(SAMPLE_LINES).collect();
    let has_arrows = |line: &&&str| {
        let chains: Option<Vec<_>> =
            pieces(line, SEPARATORS).take(SAMPLE_ITEMS).map(arrows::chain).collect();
        // `Paris - Nord,Lyon - Est` is a row of a table.
        let is_row = |chains: &[arrows::Chain<'_>]| {
            let is_pair = chains.len() == 2 && !line.contains(", ");
            (lines.len() > 1 && chains.len() > 1 || is_pair) && chains[0].is_weak
        };
        chains.is_some_and(|chains| !chains.is_empty() && !is_row(&chains))
    };
    lines.first().is_some_and(|line| prompted(line).is_some() || runs_on(line, lines.len() == 1))
        || is_bracketed(&lines)
        || 2 * lines.iter().filter(has_arrows).count() > lines.len()
}

/// Whether `item` is one edge, as `a--b` and `(1, 2)` are.
pub(super) fn is_edge(item: &str) -> bool {
    arrows::chain(item).is_some() || fields(item).is_some()
}

/// Whether blanks alone stand between edges, and there are too many for a row of two names. On
/// several lines, `(0, 1)` and `a-1` are likelier to be vertices in lists of neighbours.
fn runs_on(first_line: &str, is_alone: bool) -> bool {
    let mut items = pieces(first_line, &[' ']).take(SAMPLE_ITEMS);
    let is_bare = |item: &str| {
        let has_sign = arrows::chain(item).is_some_and(|chain| !chain.is_weak);
        (has_sign || is_alone && is_edge(item)) && !item.ends_with([',', ';', '}'])
    };
    items.clone().count() > 2 && items.all(is_bare)
}

/// What follows the prompt of an interactive session.
fn prompted(line: &str) -> Option<&str> {
    let numbered = || line.strip_prefix("In[").and_then(|rest| Some(rest.split_once("]:=")?.1));
    line.strip_prefix("sage: ").or_else(|| line.strip_prefix(">>> ")).or_else(numbered)
}

/// Whether the lines open with a list, and not with a row whose first name is a tuple.
fn is_bracketed(lines: &[&str]) -> bool {
    let is_in_word = |c: char| c.is_alphanumeric() || "._".contains(c);
    let opens = |text: &str| text.trim_start_matches(is_in_word).starts_with(OPENERS);
    let first = lines.first().map(|line| without_assignment(line));
    let Some(first) = first.filter(|line| opens(line)) else { return false };
    let Some([.., after]) = brackets::first_group(first) else { return true };
    match after.strip_prefix([',', ';']).map(str::trim_start) {
        None if !after.is_empty() => false,
        None | Some("") => lines.get(1).is_none_or(|next| next.contains(OPENERS)),
        Some(next) => opens(next) && (lines.len() == 1 || first.ends_with(',')),
    }
}

/// Without `edges =` or `Out[1]=`.
fn without_assignment(text: &str) -> &str {
    let is_variable =
        |name: &str| name.starts_with(char::is_alphabetic) && !name.contains([' ', '\n', ',']);
    split_at(text, '=')
        .filter(|(name, value)| is_variable(name) && !value.starts_with('>'))
        .map_or(text, |(_, value)| value)
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let mut bare = String::with_capacity(text.len());
    let mut is_at_top = true;
    for (line, content) in (1..).zip(text.lines()) {
        let is_comment = content.starts_with('#') || is_at_top && content.starts_with('%');
        let touches_mark = is_comment && content[1..].starts_with(char::is_alphanumeric);
        if touches_mark && arrows::chain(content).is_some() {
            return Err(comment_or_edge(line));
        }
        is_at_top &= is_comment || content.trim().is_empty();
        let content = if is_comment { "" } else { brackets::uncommented(content) };
        // Mathematica ends a line that goes on with a backslash.
        bare.extend([content.strip_suffix(" \\").unwrap_or(content), "\n"]);
    }
    Pasted { text: &bare, options, draft: Draft::new(Format::EdgeList).with_attributes(options) }
        .read()
}

struct Pasted<'a> {
    text: &'a str,
    options: &'a ReadOptions,
    draft: Draft,
}

impl<'a> Pasted<'a> {
    fn read(mut self) -> Result<Draft> {
        // The edges are what a command printed, or else the command itself.
        let whole = prompted(self.text.trim()).map_or(self.text, |command| {
            split_at(command, '\n').map_or(command, |(_, printed)| printed)
        });
        let whole = without_assignment(whole.trim()).trim_end_matches(';').trim_end();
        let is_item = |item: &str| {
            item.ends_with([')', ']', '}'])
                || arrows::chain(item).is_some()
                || split_at(item, ':').is_some()
        };
        let is_function = |word| !is_edge_word(word) && arrows::chain(whole).is_none();
        let top = whole.lines().next().unwrap_or_default();
        let (vertices, list) = match group(whole) {
            Some(("", within)) if pieces(within, &[',']).next().is_none_or(is_item) => {
                (None, within)
            }
            Some((word, within)) if !word.is_empty() && is_function(word) => {
                self.arguments(word, within)?
            }
            None if brackets::first_group(whole).is_none() && top.contains(OPENERS) => {
                let cause = "opens a bracket that is not closed; is the file cut short?";
                return Err(self.fault(whole, cause));
            }
            _ if runs_on(top, top == whole) => {
                return self.edges(None, pieces(whole, &[' ', '\n']));
            }
            _ => return self.edges(None, pieces(whole, SEPARATORS)),
        };
        let first = pieces(list, &[',']).next().unwrap_or_default();
        if split_at(first, ':').is_some() {
            return self.dictionary(list);
        }
        // NumPy prints no commas.
        let has_commas = first.len() < list.len() || !first.starts_with('[');
        self.edges(vertices, pieces(list, if has_commas { &[','] } else { &[' ', '\n'] }))
    }

    /// The lists of vertices and of edges that a function such as `Graph` is given.
    fn arguments(&mut self, function: &str, within: &'a str) -> Result<(Option<&'a str>, &'a str)> {
        let name = function.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        if !WRAPPERS.split(' ').any(|known| known == name) && !name.ends_with("view") {
            return Err(self.fault(function, "is not known to take edges; paste only their list"));
        }
        let (mut lists, mut settings) = (Vec::new(), Keys::default());
        for argument in pieces(within, &[',']) {
            let is_setting = argument.starts_with(char::is_alphabetic)
                && (argument.contains("->") || argument.contains('='));
            match group(argument) {
                Some(("", list)) if lists.len() < 2 => lists.push(list),
                Some(("", list)) if list.starts_with(char::is_uppercase) => settings.add(list),
                _ if is_setting && !argument.starts_with("n=") => settings.add(argument),
                _ => return Err(self.fault(argument, "is no list of vertices or edges")),
            }
        }
        self.draft.notes.extend(settings.listed("setting").map(|all| format!("ignored {all}")));
        // Sage takes `[vertices, edges]` as one list.
        if let [both] = lists[..]
            && let [Some(("", vertices)), Some(("", edges))] =
                pieces(both, &[',']).take(3).map(group).collect::<Vec<_>>()[..]
            && both.starts_with('[')
            && edges.starts_with(OPENERS)
            && !vertices.starts_with(OPENERS)
        {
            lists = vec![vertices, edges];
        }
        let edges = lists.pop().ok_or_else(|| self.fault(function, "is given no list of edges"))?;
        Ok((lists.pop(), edges))
    }

    fn edges(
        mut self,
        vertices: Option<&str>,
        items: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<Draft> {
        self.refuse_look_alikes(&items.clone().take(SAMPLE_ITEMS).collect::<Vec<_>>())?;
        let (mut ends, mut counts) = (Ends::new(self.options.two_mode), Counts::default());
        for vertex in pieces(vertices.unwrap_or_default(), &[',']) {
            ends.declare(&name(vertex))?;
            counts = Counts::new(1, ends.extent(), None);
        }
        let mut width = None;
        for item in items {
            let mut add = |u, v, more: Option<&str>| {
                more.iter()
                    .for_each(|it| self.draft.edge_attributes.set_written(ends.edges.len(), it, 0));
                ends.add(&name(u), &name(v), 0)
            };
            let added = if let Some(chain) = arrows::chain(item) {
                self.draft.directed |= chain.is_directed;
                self.draft.weighted |= chain.attributes.is_some();
                chain.names.windows(2).try_for_each(|pair| add(pair[0], pair[1], chain.attributes))
            } else {
                let fields = fields(item)
                    .filter(|fields| *width.get_or_insert(fields.len()) == fields.len());
                let Some([u, v, values @ ..]) = fields.as_deref() else {
                    let cause = "is not an edge like the others: two vertices, and at most numbers \
                                 or attributes";
                    return Err(self.fault(item, cause));
                };
                self.draft.weighted |= values.iter().any(|value| !["None", "{}"].contains(value));
                self.draft.directed |= item.starts_with("DirectedEdge");
                add(u, v, values.last().copied())
            };
            added.map_err(|error| ReadError::at(line_of(self.text, item), error.cause))?;
        }
        self.draft.assume("read as a list of edges", "");
        ends.finish(&mut self.draft, &counts, false, self.options)?;
        Ok(self.draft)
    }

    /// Rows of a matrix, lists of neighbours and names with weights can all pass for edges.
    fn refuse_look_alikes(&self, items: &[&'a str]) -> Result<()> {
        let chains: Vec<_> = items.iter().filter_map(|item| arrows::chain(item)).collect();
        if let Some(name) = arrows::doubtful_name(&chains) {
            let cause = "may be one name, or a name and more: put quotes round a name with blanks, \
                         or pick the two ends with --columns";
            return Err(self.fault(name, cause));
        }
        let numbers = |item: &&str| fields(item)?.into_iter().map(whole_number).collect();
        let Some(rows) = items.iter().map(numbers).collect::<Option<Vec<Vec<u64>>>>() else {
            return Ok(());
        };
        let is_wide = rows.first().is_some_and(|row| row.len() > 2);
        let is_small =
            rows.len() == 1 || rows.len() <= 3 && !items.iter().any(|item| item.starts_with('('));
        let is_binary = rows.iter().flatten().all(|&entry| entry < 2);
        if is_wide && (is_small || is_binary) || are_mirrored(&rows, 0) {
            let cause = "may be an edge, a row of a matrix or a list of neighbours: write the \
                         edges as a table without brackets, or as `VERTEX: NEIGHBOURS`";
            return Err(self.fault(items[0], cause));
        }
        Ok(())
    }

    /// Each key is a vertex, and its value a list of neighbours or a dictionary with them as keys.
    fn dictionary(self, entries: &'a str) -> Result<Draft> {
        let mut lists = Lists::new(self.options);
        for entry in pieces(entries, &[',']) {
            let parts = split_at(entry, ':').and_then(|(key, value)| Some((key, group(value)?)));
            let Some((key, ("", value) | ("set", value @ ""))) = parts else {
                return Err(self.fault(entry, "is not a vertex with a list of its neighbours"));
            };
            let is_cell = |(other, value)| other == key || real_number(value) == Some(0.0);
            if pieces(value, &[',']).filter_map(|item| split_at(item, ':')).any(is_cell) {
                let cause = "may be a column of a table or a matrix: save that as CSV";
                return Err(self.fault(entry, cause));
            }
            let neighbours =
                pieces(value, &[',']).map(|item| split_at(item, ':').map_or(item, |(key, _)| key));
            let first = lists.draft.edges.len();
            let added = lists.add(&name(key), neighbours.map(name), 0);
            added.map_err(|error| ReadError::at(line_of(self.text, entry), error.cause))?;
            for (item, edge) in pieces(value, &[',']).zip(first..) {
                split_at(item, ':')
                    .iter()
                    .for_each(|it| lists.draft.edge_attributes.set_written(edge, it.1, 0));
            }
        }
        let mut draft = lists.finish(Evidence::Brackets)?;
        draft.notes.extend(self.draft.notes);
        Ok(draft)
    }

    fn fault(&self, part: &str, cause: &str) -> ReadError {
        ReadError::at(line_of(self.text, part), format!("{} {cause}", quote(part)))
    }
}

/// As in `UndirectedEdge[1, 2]` and `G.add_edge(1, 2)`.
fn is_edge_word(word: &str) -> bool {
    word.ends_with("Edge") || word.ends_with("add_edge")
}

/// The two ends in an item such as `(1, 2, 0.5)`, then its key and its weight or attributes.
fn fields(item: &str) -> Option<Vec<&str>> {
    let (_, within) = group(item).filter(|(word, _)| word.is_empty() || is_edge_word(word))?;
    let separators: &[char] = if split_at(within, ',').is_some() { &[','] } else { &[' '] };
    let fields: Vec<_> = pieces(within, separators).take(5).collect();
    let is_attributes = |field: &str| {
        field.starts_with('{') && (field == "{}" || field.contains(':'))
            || split_at(field, '=').is_some()
    };
    let is_sound = match fields[..] {
        [_, _] => true,
        [_, _, value] => is_value(value) || is_attributes(value),
        [_, _, key, value] => is_value(key) && is_attributes(value),
        _ => false,
    };
    is_sound.then_some(fields)
}
