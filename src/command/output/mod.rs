//! Where results go.

mod destination;
mod whole_file;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::command::failure::{Failure, Outcome};
use destination::Destination;
use whole_file::WholeFile;

/// A stream that is written as results come, or a file that appears whole or not at all.
pub struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    file: Option<WholeFile>,
}

impl Output {
    /// No path, or `-`, is standard output.
    pub fn open(path: Option<&Path>) -> Outcome<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::new(io::stdout(), None));
        };
        let opened = destination::find(path).and_then(|destination| match destination {
            Destination::Stream(stream) => Ok(Self::new(stream, None)),
            Destination::File(path) => {
                let file = WholeFile::begin(path)?;
                Ok(Self::new(file.writer()?, Some(file)))
            }
        });
        opened.map_err(|error| Failure::at(format!("cannot write {}", path.display()), error))
    }

    fn new(writer: impl Write + Send + 'static, file: Option<WholeFile>) -> Self {
        Self { writer: BufWriter::new(Box::new(writer)), file }
    }

    /// The last step of a command: without it, a file stays as it was.
    pub fn finish(mut self) -> Outcome {
        self.writer.flush()?;
        Ok(self.file.map_or(Ok(()), WholeFile::finish)?)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
