//! From an INPUT on the command line to its graphs.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::Family;
use crate::io::{Network, ReadOptions, read};

use crate::command::failure::{Failure, Outcome};
use crate::command::messages;
use crate::command::reading::Reading;

pub type Graphs = Box<dyn Iterator<Item = Result<Network, String>> + Send>;

/// How messages name an input.
pub fn label(input: &str) -> &str {
    if input == "-" { "standard input" } else { input }
}

/// How messages name one graph of an input.
pub fn place(input: &str, network: &Network) -> String {
    match (network.line(), network.format()) {
        (Some(line), _) => format!("{}: line {line}", label(input)),
        (None, None) => network.title().unwrap_or(input).to_owned(),
        (None, Some(_)) => label(input).to_owned(),
    }
}

/// How reports name one graph of an input: by its file, if it has one to itself.
pub fn title<'a>(input: &'a str, network: &'a Network) -> &'a str {
    let is_file = network.format().is_some() && network.line().is_none() && input != "-";
    network.title().filter(|_| !is_file).unwrap_or(input)
}

/// The input's graphs, whose notes are shown as they are read. An error names its place, and a
/// batch goes on after it. Only `next` waits for input.
pub fn graphs(input: &str, reading: &Reading) -> Graphs {
    let (options, radius, has_budget) =
        (reading.options(input), reading.radius, reading.has_budget);
    let (input, place) = (input.to_owned(), label(input).to_owned());
    let read: Graphs = match input != "-" && !Path::new(&input).exists() {
        true => Box::new(families(&input).map(move |network| described(network?, &options))),
        false => Box::new(std::iter::once_with(move || open(&input, &options)).flatten()),
    };
    Box::new(read.map(move |network| match (network?, radius) {
        (network, Some(radius)) => network.within(radius).map_err(|e| format!("{place}: {e}")),
        (network, None) if network.needs_radius() && !has_budget => {
            Err(format!("{place}: distances need a guard's reach, so give --radius or --budget"))
        }
        (network, None) => Ok(network),
    }))
}

/// A family's graph, with what the options say about its vertices.
fn described(network: Network, options: &ReadOptions) -> Result<Network, String> {
    if options.length.is_some() || options.points {
        return Err("a family has no lengths or points, so its distances count edges".into());
    }
    let Some(text) = &options.sites else { return Ok(network) };
    let network = network.with_sites(text).map_err(|error| format!("--sites: {error}"))?;
    messages::notes("--sites", network.notes());
    Ok(network)
}

fn open(input: &str, options: &ReadOptions) -> Graphs {
    let place = label(input).to_owned();
    let source: Box<dyn Read + Send> = match input {
        "-" => Box::new(std::io::stdin()),
        _ => match File::open(input) {
            Ok(file) => Box::new(file),
            Err(error) => return Box::new([Err(format!("{place}: {error}"))].into_iter()),
        },
    };
    Box::new(read(source, options).map(move |network| {
        let network = network.map_err(|error| format!("{place}: {error}"))?;
        messages::notes(&place, network.notes());
        Ok(network)
    }))
}

/// The graph of an input that must hold exactly one.
pub fn single(input: &str, reading: &Reading) -> Outcome<Network> {
    let mut graphs = graphs(input, reading);
    let network =
        graphs.next().ok_or_else(|| Failure::at(label(input), "there is no graph in it"))?;
    let network = network.map_err(Failure::Bad)?;
    if graphs.next().is_some() {
        return Err(Failure::at(
            label(input),
            "it holds several graphs, and this command takes one",
        ));
    }
    Ok(network)
}

fn families(input: &str) -> Graphs {
    let build = |text: &str| match text.parse::<Family>() {
        Ok(family) => Ok(Network::from(&family)),
        Err(error) => Err(explain(text, &error)),
    };
    let Some((before, after)) = input.split_once("..").filter(|(before, _)| before.contains(':'))
    else {
        return Box::new([build(input)].into_iter());
    };
    let prefix = before.trim_end_matches(|c: char| c.is_ascii_digit());
    let suffix = after.trim_start_matches(|c: char| c.is_ascii_digit());
    let ends =
        (before[prefix.len()..].parse::<u32>(), after[..after.len() - suffix.len()].parse::<u32>());
    let (prefix, suffix) = (prefix.to_owned(), suffix.to_owned());
    let member = move |k: u32| format!("{prefix}{k}{suffix}");
    let refusal = match ends {
        // If both ends are families, so is all between.
        (Ok(first), Ok(last)) if first <= last => {
            let check =
                |k| member(k).parse::<Family>().map_err(|error| explain(&member(k), &error));
            match check(first).and(check(last)) {
                Ok(_) => return Box::new((first..=last).map(move |k| build(&member(k)))),
                Err(message) => message,
            }
        }
        _ => format!("`{input}`: a range runs upwards between two numbers, as in grid:2..10"),
    };
    Box::new([Err(refusal)].into_iter())
}

fn explain(text: &str, error: &crate::Error) -> String {
    let (name, parameters) = text.split_once(':').unwrap_or((text, "K"));
    let names = || Family::FORMS.iter().filter_map(|form| form.split(':').next());
    if names().any(|known| known == name) {
        return match error {
            crate::Error::Family(cause) => cause.clone(),
            _ => format!("`{text}`: {error}"),
        };
    }
    let distance = |known: &&str| strsim::damerau_levenshtein(known, &name.to_lowercase());
    match names()
        .min_by_key(distance)
        .filter(|known| distance(known) <= 2 && distance(known) < name.len())
    {
        Some(known) => {
            format!("`{text}` is neither a file nor a family; did you mean `{known}:{parameters}`?")
        }
        None if text.contains(':') => {
            format!(
                "`{text}` is neither a file nor a family; the families are {}",
                Family::FORMS.join(" ")
            )
        }
        None => format!("{text}: no such file"),
    }
}
