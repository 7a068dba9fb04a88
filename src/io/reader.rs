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
    Networks { state: State::Unopened(Box::new(source)), options: options.clone() }
}

/// The graphs of one input, in order; see [`read`].
pub struct Networks<'a> {
    state: State<'a>,
    options: ReadOptions,
}

enum State<'a> {
    Unopened(Box<dyn Read + Send + 'a>),
    /// One draft serves all lines, so that its edge list is allocated once.
    Batch(Box<(Source<'a>, Draft)>),
    Ended,
}

impl Iterator for Networks<'_> {
    type Item = Result<Network>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

impl std::iter::FusedIterator for Networks<'_> {}

impl Networks<'_> {
    /// The state is `Ended` unless put back, so a failure of the source ends the iteration.
    fn advance(&mut self) -> Result<Option<Network>> {
        let mut batch = match std::mem::replace(&mut self.state, State::Ended) {
            State::Ended => return Ok(None),
            State::Batch(batch) => batch,
            State::Unopened(bytes) => {
                let mut source = Source::past_titles(bytes, &self.options)?;
                if !detect::is_batch(&mut source, &self.options)? {
                    return read_whole(source, &self.options).map(Some);
                }
                Box::new((source, Draft::new(Format::Graph6)))
            }
        };
        let (source, draft) = &mut *batch;
        let decoded = loop {
            let Some(line) = source.next_line()? else { return Ok(None) };
            let code = graph6::code(line);
            if !code.is_empty() {
                break graph6::read(code, draft)
                    .and_then(|()| Network::finish(draft, &self.options));
            }
        };
        let line = Some(source.line);
        self.state = State::Batch(batch);
        match decoded {
            Ok(mut network) => {
                network.line = line;
                Ok(Some(network))
            }
            Err(error) => Err(ReadError { line, ..error }),
        }
    }
}

fn read_whole(source: Source<'_>, options: &ReadOptions) -> Result<Network> {
    let (text, encoding_note) = decode::decode(source.into_rest()?)?;
    let mut draft = detect::parse(&text, options)?;
    drop(text);
    draft.notes.extend(encoding_note);
    Network::finish(&mut draft, options)
}
