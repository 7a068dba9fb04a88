//! From a source to its networks: a batch is streamed, any other format is read whole.

use std::io::Read;

use super::draft::Draft;
use super::error::{ReadError, Result};
use super::source::Source;
use super::{Format, Network, ReadOptions, decode, detect, graph6};

/// Reads the graphs in `source`, which needs no buffer and is first touched by `next`.
///
/// graph6 and sparse6 give an item for each line, in constant memory, and go on after a bad line.
/// Every other format gives exactly one item.
pub fn read<'a>(source: impl Read + Send + 'a, options: &ReadOptions) -> Networks<'a> {
    Networks { unopened: Some(Box::new(source)), batch: None, options: options.clone() }
}

/// The graphs of one input, in order; see [`read`].
pub struct Networks<'a> {
    unopened: Option<Box<dyn Read + Send + 'a>>,
    /// One draft serves all lines, so that its edge list is allocated once.
    batch: Option<Box<(Source<'a>, Draft)>>,
    options: ReadOptions,
}

impl Iterator for Networks<'_> {
    type Item = Result<Network>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

impl std::iter::FusedIterator for Networks<'_> {}

impl Networks<'_> {
    /// The batch is gone unless put back, so a failure of the source ends the iteration.
    fn advance(&mut self) -> Result<Option<Network>> {
        if let Some(bytes) = self.unopened.take() {
            let mut source = Source::past_titles(bytes, &self.options)?;
            if !detect::is_batch(&mut source, &self.options)? {
                return read_whole(source, &self.options).map(Some);
            }
            self.batch = Some(Box::new((source, Draft::new(Format::Graph6))));
        }
        let Some(mut batch) = self.batch.take() else { return Ok(None) };
        let (source, draft) = &mut *batch;
        let decoded = loop {
            let Some(code) = source.next_line()?.map(graph6::code) else { return Ok(None) };
            if !code.is_empty() {
                break graph6::read(code, draft);
            }
        };
        let network = decoded.and_then(|()| Network::finish(draft, &self.options));
        let line = Some(source.line);
        self.batch = Some(batch);
        let mut network = network.map_err(|error| ReadError { line, ..error })?;
        network.line = line;
        Ok(Some(network))
    }
}

fn read_whole(source: Source<'_>, options: &ReadOptions) -> Result<Network> {
    let (text, encoding_note) = decode::decode(source.into_rest()?)?;
    let mut draft = detect::parse(&text, options)?;
    drop(text);
    draft.notes.extend(encoding_note);
    Network::finish(&mut draft, options)
}
