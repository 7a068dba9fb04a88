//! From the bytes of a whole input to its text.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::ReadOptions;
use super::error::{ReadError, Result};
use super::source::{Source, encoding_named};

/// Reads any text, such as a list of guards, as graph files are read: unpacked if it is gzip,
/// decoded, and with one `\n` ending each line. `encoding` is as in
/// [`ReadOptions`](ReadOptions::encoding).
///
/// # Errors
///
/// When the source fails, is not text, or is past the limits on size.
pub fn read_text(source: impl Read + Send, encoding: Option<&str>) -> Result<String> {
    let options = ReadOptions { encoding: encoding.map(Into::into), ..ReadOptions::default() };
    Ok(decode(Source::past_titles(source, &options)?.into_rest()?)?.0)
}

/// The bytes as text, and a note if their encoding was a guess.
pub(super) fn decode(mut bytes: Vec<u8>) -> Result<(String, Option<String>)> {
    // DOS programs end a file with Ctrl-Z.
    if bytes.ends_with(b"\x1a\n") {
        bytes.remove(bytes.len() - 2);
    }
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return Ok((text, None)),
        Err(error) => error.into_bytes(),
    };
    if let Some(encoding) = declared_in_xml(&bytes) {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        let invalid = || ReadError::new(format!("this is not valid {} text", encoding.name()));
        return Ok((text.ok_or_else(invalid)?.into_owned(), None));
    }
    // Piece by piece, because a file that two programs added to may hold both encodings.
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        let guessed = WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        text.try_reserve(chunk.valid().len() + guessed.len())
            .map_err(|_| ReadError::new("out of memory"))?;
        text.extend([chunk.valid(), &guessed]);
    }
    let note =
        "the text is not UTF-8 and was read as windows-1252; if names look wrong, give --encoding";
    Ok((text, Some(note.into())))
}

/// The code page in `<?xml version="1.0" encoding="..."?>`.
fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&b| b == b'>').next()?;
    let (_, rest) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = encoding_named(rest.split(['"', '\'']).nth(1)?)?;
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}
