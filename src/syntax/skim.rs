//! Finds the brackets and the literals of a source without parsing it.
//!
//! Only a parser can tell a regular expression from a division for certain, so what this finds is a guess. Nothing
//! that uses it may depend on its being right.

use std::ops::{ControlFlow, Range};

use memchr::{memchr2, memchr3, memmem};

/// The words that an expression may follow.
const OPERATORS: [&[u8]; 10] =
    [b"return", b"typeof", b"case", b"in", b"of", b"else", b"void", b"throw", b"yield", b"await"];

const IS_SIGNIFICANT: [bool; 256] = {
    let (mut table, mut significant) = ([false; 256], b"()[]{}'\"`/".as_slice());
    while let [byte, rest @ ..] = significant {
        (table[*byte as usize], significant) = (true, rest);
    }
    table
};

/// What interrupts a run of words and operators.
pub(super) struct Mark<'a> {
    /// A bracket; `"` for a string, a template or a regular expression; or a space for a comment or the end. The
    /// brackets of a template's `${}` count as `[` and `]`.
    pub byte: u8,
    pub at: usize,
    /// The words and operators since the mark before.
    pub plain: &'a [u8],
    source: &'a [u8],
    /// The latest run of comments, from the end of the token before it.
    comments: &'a Range<usize>,
}

impl<'a> Mark<'a> {
    /// The source up to the end of the token before it.
    pub fn code_before(&self) -> &'a [u8] {
        code_before(self.source, self.at, self.comments)
    }
}

fn code_before<'a>(source: &'a [u8], at: usize, comments: &Range<usize>) -> &'a [u8] {
    let gap = source[comments.end..at].trim_ascii_end();
    &source[..if gap.is_empty() { comments.start } else { comments.end + gap.len() }]
}

/// The identifier, keyword or number that `code` ends in.
pub(super) fn last_word(code: &[u8]) -> &[u8] {
    &code[code.iter().rposition(|&byte| !is_in_word(byte)).map_or(0, |before| before + 1)..]
}

pub(super) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

pub(super) fn for_each_mark<B>(text: &str, mut visit: impl FnMut(Mark) -> ControlFlow<B>) -> ControlFlow<B> {
    let source = text.as_bytes();
    // For each open brace, whether it is that of a `${`.
    let mut braces = Vec::new();
    let (mut comments, mut plain_start, mut next) = (0..0, 0, 0);
    while let Some(skipped) = source[next..].iter().position(|&byte| IS_SIGNIFICANT[usize::from(byte)]) {
        let at = next + skipped;
        let (byte, rest, plain) = (source[at], &source[at + 1..], &source[plain_start..at]);
        let mut report = |byte, at, plain| visit(Mark { byte, at, plain, source, comments: &comments });
        next = at + 1;
        match (byte, rest.first()) {
            (b'"' | b'\'', _) => {
                report(b'"', at, plain)?;
                next += length_through(rest, byte, b'\n');
            }
            (b'/', Some(&second @ (b'/' | b'*'))) => {
                report(b' ', at, plain)?;
                next += match second {
                    b'/' => memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
                    _ => memmem::find(&rest[1..], b"*/").map_or(rest.len(), |end| end + 3),
                };
                comments = code_before(source, at, &comments).len()..next;
            }
            (b'/', _) if ends_in_operand(code_before(source, at, &comments)) => continue,
            (b'/', _) => {
                report(b'"', at, plain)?;
                next += pattern_length(rest);
            }
            (b'}' | b'`', _) if byte == b'`' || braces.pop() == Some(true) => {
                report(if byte == b'}' { b']' } else { b'"' }, at, plain)?;
                next += template_length(rest);
                if source[..next].ends_with(b"${") {
                    braces.push(true);
                    report(b'[', next - 1, &[])?;
                }
            }
            _ => {
                braces.extend((byte == b'{').then_some(false));
                report(byte, at, plain)?;
            }
        }
        plain_start = next;
    }
    visit(Mark { byte: b' ', at: source.len(), plain: &source[plain_start..], source, comments: &comments })
}

fn ends_in_operand(code: &[u8]) -> bool {
    match last_word(code) {
        [] => matches!(code, [.., b')' | b']' | b'"' | b'\'' | b'`' | b'.'] | [.., b'+', b'+'] | [.., b'-', b'-']),
        word => !OPERATORS.contains(&word),
    }
}

/// The length of `bytes` up to and including the first of these two that is not escaped.
fn length_through(bytes: &[u8], one: u8, other: u8) -> usize {
    let mut length = 0;
    while let Some(found) = bytes.get(length..).and_then(|rest| memchr3(one, other, b'\\', rest)) {
        length += found + 1;
        match bytes[length - 1..] {
            [b'\\', b'\r', b'\n', ..] => length += 2,
            [b'\\', ..] => length += 1,
            _ => return length,
        }
    }
    bytes.len()
}

/// The length of a template's text, with the backquote or the `${` that ends it.
fn template_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += length_through(&bytes[length..], b'`', b'$');
        match (bytes[..length].last(), bytes.get(length)) {
            (Some(b'$'), Some(b'{')) => return length + 1,
            (Some(b'$'), Some(_)) => {}
            _ => return length,
        }
    }
}

/// The length of a regular expression, with its closing slash. It ends with the line at the latest.
fn pattern_length(bytes: &[u8]) -> usize {
    let (mut in_class, mut is_escaped) = (false, false);
    let end = bytes.iter().position(|&byte| {
        let byte = if is_escaped { 0 } else { byte };
        (in_class, is_escaped) = (byte == b'[' || in_class && byte != b']', byte == b'\\');
        byte == b'\n' || byte == b'/' && !in_class
    });
    end.map_or(bytes.len(), |end| end + 1)
}
