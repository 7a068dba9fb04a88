//! The words and marks of DOT.

use std::borrow::Cow;

use crate::io::error::{ReadError, Result, quote, refuse};
use crate::io::text::Cursor;

#[derive(Clone, Default, PartialEq)]
pub(super) enum Token<'a> {
    /// A word, a number, or a string without its quotes.
    Id(Cow<'a, str>),
    Keyword(&'static str),
    /// One of `{ } [ ] = ; , :`.
    Mark(char),
    /// `--` or `->`.
    Edge,
    #[default]
    End,
}

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

#[derive(Default)]
pub(super) struct Tokens<'a> {
    pub(super) at: Cursor<'a>,
    /// The token that `next` will give.
    pub(super) ahead: Token<'a>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        let mut tokens = Self { at: Cursor { rest: text, line: 1 }, ahead: Token::End };
        tokens.next()?;
        Ok(tokens)
    }

    pub(super) fn next(&mut self) -> Result<Token<'a>> {
        let following = self.scan()?;
        Ok(std::mem::replace(&mut self.ahead, following))
    }

    /// Passes over `token` if it is next.
    pub(super) fn accept(&mut self, token: Token<'_>) -> Result<bool> {
        if self.ahead == token { self.next().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn optional_id(&mut self) -> Result<Option<Cow<'a, str>>> {
        let Token::Id(id) = &mut self.ahead else { return Ok(None) };
        let id = std::mem::take(id);
        self.next()?;
        Ok(Some(id))
    }

    pub(super) fn id(&mut self) -> Result<Cow<'a, str>> {
        self.optional_id()?.ok_or_else(|| self.expected("a name"))
    }

    pub(super) fn expected(&self, what: &str) -> ReadError {
        let found = match &self.ahead {
            Token::Id(id) => quote(id),
            Token::Keyword(word) => quote(word),
            Token::Mark(mark) => format!("`{mark}`"),
            Token::Edge => "an edge".into(),
            Token::End => "the end; is the file cut short?".into(),
        };
        self.at.fault(format!("expected {what}, and found {found}"))
    }

    fn scan(&mut self) -> Result<Token<'a>> {
        self.skip_comments()?;
        let Some(first) = self.at.rest.chars().next() else { return Ok(Token::End) };
        let (token, length) = match first {
            '{' | '}' | '[' | ']' | '=' | ';' | ',' | ':' => (Token::Mark(first), 1),
            '-' if self.at.rest[1..].starts_with(['-', '>']) => (Token::Edge, 2),
            '"' => return self.strings().map(Token::Id),
            '<' => return self.html().map(|html| Token::Id(html.into())),
            _ => return self.word(first),
        };
        self.at.take(length);
        Ok(token)
    }

    fn skip_comments(&mut self) -> Result<()> {
        loop {
            self.at.skip(str::trim_ascii_start, |rest| {
                rest.starts_with("//") || rest.starts_with('#')
            });
            let Some(comment) = self.at.rest.strip_prefix("/*") else { return Ok(()) };
            let end = comment.find("*/").ok_or_else(|| self.at.fault("a comment is not closed"))?;
            self.at.take(end + "/**/".len());
        }
    }

    /// Graphviz would split `2a` or `a-1` into two names, which is never what was meant.
    fn word(&mut self, first: char) -> Result<Token<'a>> {
        let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii();
        let tail =
            self.at.rest[first.len_utf8()..].trim_start_matches(|c| is_letter(c) || c == '.');
        let word = self.at.take(self.at.rest.len() - tail.len());
        let is_sound = match first {
            '0'..='9' | '.' | '-' => word.parse::<f64>().is_ok(),
            _ => is_letter(first) && !word.contains('.'),
        };
        if !is_sound || tail.starts_with('-') && !tail[1..].starts_with(['-', '>']) {
            refuse!(self.at.line, "the name that begins with {} needs quotes", quote(word));
        }
        let keyword = KEYWORDS.into_iter().find(|keyword| word.eq_ignore_ascii_case(keyword));
        Ok(keyword.map_or(Token::Id(word.into()), Token::Keyword))
    }

    /// A quoted string, and any that `+` joins to it.
    fn strings(&mut self) -> Result<Cow<'a, str>> {
        let mut joined = self.string()?;
        loop {
            self.skip_comments()?;
            if !self.at.rest.starts_with('+') {
                return Ok(joined);
            }
            self.at.take(1);
            self.skip_comments()?;
            *joined.to_mut() += &self.string()?;
        }
    }

    fn string(&mut self) -> Result<Cow<'a, str>> {
        let body =
            self.at.rest.strip_prefix('"').ok_or_else(|| self.at.fault("`+` needs a string"))?;
        let mut is_escaped = false;
        let end = body.bytes().position(|byte| {
            let closes = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            closes
        });
        let end =
            end.ok_or_else(|| self.at.fault("a quote is not closed; is the file cut short?"))?;
        self.at.take(end + 2);
        let body = &body[..end];
        let unescaped = || body.replace("\\\"", "\"").replace("\\\n", "").into();
        Ok(if body.contains('\\') { unescaped() } else { body.into() })
    }

    fn html(&mut self) -> Result<&'a str> {
        let mut depth = 0;
        let end = self.at.rest.bytes().position(|byte| {
            depth += i64::from(byte == b'<') - i64::from(byte == b'>');
            depth == 0
        });
        let end =
            end.ok_or_else(|| self.at.fault("a `<` is not closed; is the file cut short?"))?;
        Ok(&self.at.take(end + 1)[1..end])
    }
}
