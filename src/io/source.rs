//! From raw bytes to lines: gzip, UTF-16 and other declared encodings, and line ends.

use std::io::{self, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;
use memchr::{memchr, memrchr};

use super::error::{ReadError, Result, quote};
use super::limits::{HARMLESS_GZIP_BYTES, MAX_GZIP_RATIO, MAX_LINE_BYTES, MAX_TEXT_BYTES};
use super::{ReadOptions, foreign};

const CHUNK_BYTES: usize = 64 << 10;
const GZIP_MARK: &[u8] = b"\x1f\x8b";

type Bytes<'a> = Box<dyn Read + Send + 'a>;

/// A stream of text in which every line ends with one LF, whether it had LF, CR LF, CR or
/// CR CR LF. It is UTF-8 if the encoding was marked or given, and the input's own bytes if not.
#[derive(Default)]
pub(super) struct Source<'a> {
    /// `None` once the input has ended.
    bytes: Option<Bytes<'a>>,
    decoder: Option<Decoder>,
    chunk: Vec<u8>,
    /// `text[start..]` is read and not yet handed out.
    text: Vec<u8>,
    start: usize,
    /// The length of the last line of `text`, which has no end yet.
    open_line: usize,
    /// CRs whose meaning depends on whether an LF follows.
    returns: usize,
    /// How many lines were handed out.
    pub(super) line: u64,
}

impl<'a> Source<'a> {
    /// Opens the input as the options say, and passes over the lines that they skip.
    pub(super) fn past_titles(bytes: impl Read + Send + 'a, options: &ReadOptions) -> Result<Self> {
        let unknown = |label| ReadError::new(format!("{} is not a known encoding", quote(label)));
        let label = options.encoding.as_deref();
        let given = label.map(|label| encoding_named(label).ok_or_else(|| unknown(label)));
        let given = given.transpose()?;
        let (mut mark, mut bytes) = peek(Box::new(bytes))?;
        if mark.starts_with(GZIP_MARK) {
            let packed = MultiGzDecoder::new(bytes.take(u64::MAX));
            (mark, bytes) = peek(Box::new(Gunzip { packed, unpacked: 0 }))?;
        }
        let marked = match mark[..] {
            [0xef, 0xbb] => Some(UTF_8),
            [0xff, 0xfe] | [1..=255, 0] => Some(UTF_16LE),
            [0xfe, 0xff] | [0, 1..=255] => Some(UTF_16BE),
            _ => None,
        };
        let (decoder, chunk) = (given.or(marked).map(Encoding::new_decoder), vec![0; CHUNK_BYTES]);
        let mut source = Self { bytes: Some(bytes), decoder, chunk, ..Self::default() };
        while source.line < options.skip_lines && source.next_line()?.is_some() {}
        Ok(source)
    }

    /// What has been read ahead.
    pub(super) fn ahead(&self) -> &[u8] {
        &self.text[self.start..]
    }

    /// Reads ahead to the end of the next line, if there is one, and waits for no input beyond it.
    pub(super) fn line_length(&mut self) -> Result<Option<usize>> {
        let mut searched = 0;
        loop {
            if let Some(at) = memchr(b'\n', &self.ahead()[searched..]) {
                return Ok(Some(searched + at));
            }
            searched = self.ahead().len();
            if !self.read_more()? {
                return Ok(None);
            }
        }
    }

    /// The next line, without its end.
    pub(super) fn next_line(&mut self) -> Result<Option<&[u8]>> {
        let Some(length) = self.line_length()? else { return Ok(None) };
        let start = self.start;
        (self.start, self.line) = (start + length + 1, self.line + 1);
        Ok(Some(&self.text[start..][..length]))
    }

    /// All that was not handed out, after an empty line for each that was.
    pub(super) fn into_rest(mut self) -> Result<Vec<u8>> {
        let (mut checked, mut goes_on) = (0, true);
        while goes_on {
            foreign::refuse_binary(self.ahead(), memchr(0, &self.ahead()[checked..]).is_some())?;
            checked = self.ahead().len();
            goes_on = self.read_more()?;
        }
        if self.line > (MAX_TEXT_BYTES - checked) as u64 {
            return Err(too_much_text());
        }
        self.text.splice(..self.start, std::iter::repeat_n(b'\n', self.line as usize));
        self.text.shrink_to_fit();
        Ok(self.text)
    }

    /// Reads a chunk ahead; false if the input had already ended.
    fn read_more(&mut self) -> Result<bool> {
        let Some(bytes) = &mut self.bytes else { return Ok(false) };
        self.text.drain(..std::mem::take(&mut self.start));
        let mut chunk = std::mem::take(&mut self.chunk);
        let length = loop {
            match bytes.read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                other => break other.map_err(ReadError::new)?,
            }
        };
        self.decode(&chunk[..length])?;
        self.chunk = chunk;
        if length == 0 {
            self.bytes = None;
            let line_ends = self.returns.max(usize::from(self.open_line > 0));
            self.append(&vec![b'\n'; line_ends])?;
        }
        Ok(true)
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<()> {
        let Some(decoder) = &mut self.decoder else { return self.mend_line_ends(bytes) };
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(room.unwrap_or(0));
        let (result, _) =
            decoder.decode_to_string_without_replacement(bytes, &mut text, bytes.is_empty());
        let encoding = decoder.encoding().name();
        self.mend_line_ends(text.as_bytes())?;
        match result {
            DecoderResult::InputEmpty => Ok(()),
            _ => Err(self.fault(format!("this is not valid {encoding} text"))),
        }
    }

    fn mend_line_ends(&mut self, bytes: &[u8]) -> Result<()> {
        if self.returns == 0 && memchr(b'\r', bytes).is_none() {
            return self.append(bytes);
        }
        let mut mended = Vec::with_capacity(bytes.len());
        for &byte in bytes {
            if byte == b'\r' {
                self.returns += 1;
                continue;
            }
            let returns = std::mem::take(&mut self.returns);
            if byte != b'\n' && returns > 0 {
                mended.resize(mended.len() + returns, b'\n');
            }
            mended.push(byte);
        }
        self.append(&mended)
    }

    fn append(&mut self, bytes: &[u8]) -> Result<()> {
        let first_line = self.open_line + memchr(b'\n', bytes).unwrap_or(bytes.len());
        // Programs write JSON and XML on one line.
        let is_document =
            || self.text.trim_ascii_start().first().is_some_and(|b| b"{[<".contains(b));
        if self.returns > MAX_LINE_BYTES || first_line > MAX_LINE_BYTES && !is_document() {
            let limit = MAX_LINE_BYTES >> 20;
            return Err(self.fault(format!("the line is longer than the limit of {limit} MiB")));
        }
        self.open_line = memrchr(b'\n', bytes).map_or(first_line, |at| bytes.len() - at - 1);
        let length = self.text.len() + bytes.len();
        if length > MAX_TEXT_BYTES {
            return Err(too_much_text());
        }
        // Powers of two, so that the capacity stops at the limit and not at twice that.
        let room = length.next_power_of_two() - self.text.len();
        self.text.try_reserve_exact(room).map_err(|_| ReadError::new("out of memory"))?;
        self.text.extend_from_slice(bytes);
        Ok(())
    }

    /// An error on the line that is being read ahead.
    fn fault(&self, cause: String) -> ReadError {
        let lines_ahead = memchr::memchr_iter(b'\n', self.ahead()).count() as u64;
        ReadError::at(self.line + lines_ahead + 1, cause)
    }
}

/// Takes the labels of the WHATWG Encoding Standard, and spellings such as `latin-1`.
pub(super) fn encoding_named(label: &str) -> Option<&'static Encoding> {
    let named = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    named(label).or_else(|| named(&label.replace(['-', '_'], "")))
}

/// The first two bytes, and a stream that still has them.
fn peek(mut bytes: Bytes<'_>) -> Result<(Vec<u8>, Bytes<'_>)> {
    let mut start = Vec::new();
    bytes.by_ref().take(2).read_to_end(&mut start).map_err(ReadError::new)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(bytes))))
}

fn too_much_text() -> ReadError {
    ReadError::new(format!("the text is longer than the limit of {} MiB", MAX_TEXT_BYTES >> 20))
}

/// Unpacks gzip, and stops at a decompression bomb.
struct Gunzip<'a> {
    /// The `Take` counts the packed bytes, down from `u64::MAX`.
    packed: MultiGzDecoder<io::Take<Bytes<'a>>>,
    unpacked: u64,
}

impl Read for Gunzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |error| format!("the gzip data is damaged or cut short: {error}");
        let length = self.packed.read(buffer).map_err(|e| io::Error::new(e.kind(), damaged(e)))?;
        self.unpacked += length as u64;
        let packed = u64::MAX - self.packed.get_ref().limit();
        if self.unpacked > HARMLESS_GZIP_BYTES && self.unpacked / MAX_GZIP_RATIO > packed {
            return Err(io::Error::other(format!(
                "the gzip data unpacks past the limit of {MAX_GZIP_RATIO} times its size; \
                 if you trust it, unpack it first"
            )));
        }
        Ok(length)
    }
}
