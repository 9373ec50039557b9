//! The limit on nesting, and a scan that rejects absurdly nested brackets before the parser spends memory on them.
//!
//! Safety does not depend on the scan, since the stack is large enough for any source. It cannot tell a regular
//! expression from a division for certain, so it rejects only what is far beyond the limit.

use super::SyntaxError;

/// How deeply statements, expressions and patterns may nest. Flat chains (`a + b + ...`, `else if`) do not count.
pub(super) const MAX_DEPTH: u32 = 10_000;

const ABSURD_DEPTH: usize = 5 * MAX_DEPTH as usize;

pub(super) fn too_deep(offset: u32) -> SyntaxError {
    SyntaxError::new("The source is nested too deeply", offset)
}

pub(super) fn check_brackets(text: &str) -> Result<(), SyntaxError> {
    let bytes = text.as_bytes();
    if bytes.len() <= ABSURD_DEPTH || !may_be_absurd(bytes) {
        return Ok(());
    }
    // The open brackets, with a backquote for each `${`.
    let mut open = Vec::new();
    let mut previous = b';';
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        let rest = &bytes[at..];
        match (byte, rest.first()) {
            (b'(' | b'[' | b'{', _) => open.push(byte),
            (b'"' | b'\'', _) => at += length_through(rest, |tail| tail[0] == byte),
            (b'/', Some(b'/')) => at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            (b'/', Some(b'*')) => at += memchr::memmem::find(&rest[1..], b"*/").map_or(rest.len(), |end| end + 3),
            (b'/', _) if !previous.is_ascii_alphanumeric() && !b")]".contains(&previous) => {
                at += length_through(rest, |tail| matches!(tail[0], b'/' | b'\n'));
            }
            (b')' | b']' | b'}' | b'`', _) if byte == b'`' || open.pop() == Some(b'`') => {
                at += length_through(rest, |tail| tail[0] == b'`' || tail.starts_with(b"${"));
                if bytes.get(at - 1..=at) == Some(b"${") {
                    open.push(b'`');
                    at += 1;
                }
            }
            _ => {}
        }
        if open.len() > ABSURD_DEPTH {
            return Err(too_deep(at as u32 - 1));
        }
        if !byte.is_ascii_whitespace() {
            previous = byte;
        }
    }
    Ok(())
}

/// A quick test that takes no account of strings or comments, and looks at the depth only between chunks.
fn may_be_absurd(bytes: &[u8]) -> bool {
    let mut depth = 0usize;
    bytes.chunks(128).any(|chunk| {
        let opened: u8 = chunk.iter().map(|byte| u8::from(matches!(byte, b'(' | b'[' | b'{'))).sum();
        let closed: u8 = chunk.iter().map(|byte| u8::from(matches!(byte, b')' | b']' | b'}'))).sum();
        depth = (depth + usize::from(opened)).saturating_sub(closed.into());
        depth > ABSURD_DEPTH
    })
}

/// The length of `bytes` up to and including the first unescaped byte at which `ends` holds.
fn length_through(bytes: &[u8], ends: impl Fn(&[u8]) -> bool) -> usize {
    let mut at = 0;
    while at < bytes.len() && !ends(&bytes[at..]) {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    (at + 1).min(bytes.len())
}
