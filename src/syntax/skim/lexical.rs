//! Where comments, literals and words end.
//!
//! Each function takes the source and the position just inside a token, and gives the position after the token. They
//! agree with the parser's lexer wherever it goes on, which it does after some errors.

use memchr::{memchr_iter, memchr3};
use oxc_syntax::identifier::{is_identifier_part_unicode, is_identifier_start, is_irregular_whitespace};

/// The first byte of U+2028 and of U+2029.
const SEPARATOR_LEAD: u8 = 0xE2;

/// The ASCII characters that may continue a word.
const IS_IN_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 0x80 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
        byte += 1;
    }
    table
};

fn starts_with_separator(bytes: &[u8]) -> bool {
    matches!(bytes, [SEPARATOR_LEAD, 0x80, 0xA8 | 0xA9, ..])
}

/// The position of the next line terminator, or the end of `source`.
pub fn line_end(source: &[u8], mut at: usize) -> usize {
    while let Some(found) = memchr3(b'\n', b'\r', SEPARATOR_LEAD, &source[at..]) {
        at += found;
        if source[at] != SEPARATOR_LEAD || starts_with_separator(&source[at..]) {
            return at;
        }
        at += 1;
    }
    source.len()
}

pub fn block_comment_end(source: &[u8], at: usize) -> usize {
    let inside = &source[at..];
    let closing = memchr_iter(b'/', inside).find(|&slash| inside[..slash].ends_with(b"*"));
    closing.map_or(source.len(), |slash| at + slash + 1)
}

/// The position of the first token at or after `at`, which is between tokens. HTML comments count as comments.
pub fn token_start(text: &str, mut at: usize) -> usize {
    let source = text.as_bytes();
    let mut is_on_new_line = false;
    while let Some(character) = text[at..].chars().next() {
        let end = match &source[at..] {
            [b' ', ..] => {
                at = spaces_end(source, at + 1);
                continue;
            }
            [b'\n', ..] => {
                at += 1;
                is_on_new_line = true;
                continue;
            }
            [b'/', b'/', ..] | [b'<', b'!', b'-', b'-', ..] => line_end(source, at),
            [b'-', b'-', b'>', ..] if is_on_new_line => line_end(source, at),
            [b'/', b'*', ..] => block_comment_end(source, at + 2),
            _ if character.is_whitespace() || is_irregular_whitespace(character) => at + character.len_utf8(),
            _ => break,
        };
        is_on_new_line = is_on_new_line || line_end(&source[..end], at) < end;
        at = end;
    }
    at
}

#[inline(always)]
pub fn spaces_end(source: &[u8], mut at: usize) -> usize {
    const SPACES: u64 = u64::from_le_bytes([b' '; 8]);
    while let Some(chunk) = source[at..].first_chunk() {
        let others = u64::from_le_bytes(*chunk) ^ SPACES;
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += chunk.len();
    }
    at
}

#[inline(always)]
pub fn ascii_word_end(source: &[u8], mut at: usize) -> usize {
    // Whole chunks need one bounds check for eight bytes.
    while let Some(chunk) = source[at..].first_chunk::<8>() {
        for (index, &byte) in chunk.iter().enumerate() {
            if !IS_IN_WORD[usize::from(byte)] {
                return at + index;
            }
        }
        at += chunk.len();
    }
    at + source[at..].iter().take_while(|&&byte| IS_IN_WORD[usize::from(byte)]).count()
}

/// The word at `start`, which may have escapes and any letters, and its end.
///
/// The parser reads on past a bad escape, and leaves it out of the word, so this does the same.
pub fn word(text: &str, start: usize) -> (String, usize) {
    let mut word = String::new();
    let mut at = start;
    while let Some(character) = text[at..].chars().next() {
        if character == '\\' {
            let fits = if at == start { is_identifier_start } else { is_in_word };
            let (escaped, length) = escape(&text[at + 1..]);
            word.extend(escaped.filter(|&escaped| fits(escaped)));
            at += 1 + length;
        } else if is_in_word(character) {
            word.push(character);
            at += character.len_utf8();
        } else {
            break;
        }
    }
    (word, at)
}

pub fn is_in_word(character: char) -> bool {
    if character.is_ascii() { IS_IN_WORD[character as usize] } else { is_identifier_part_unicode(character) }
}

/// The character that the text after a backslash stands for, if any, and how much of that text the parser takes.
fn escape(text: &str) -> (Option<char>, usize) {
    if !text.starts_with('u') {
        return (None, text.chars().next().map_or(0, char::len_utf8));
    }
    let is_braced = text.starts_with("u{");
    let first = if is_braced { 2 } else { 1 };
    let mut at = first;
    let mut value = 0;
    for digit in text[first..].chars().map_while(|character| character.to_digit(16)) {
        value = value * 16 + digit;
        at += 1;
        if value > u32::from(char::MAX) || !is_braced && at == first + 4 {
            return (char::from_u32(value), at);
        }
    }
    if is_braced && at > first && text[at..].starts_with('}') { (char::from_u32(value), at + 1) } else { (None, at) }
}

/// `start` is the number's first digit, or the point before it.
#[inline(always)]
pub fn number_end(source: &[u8], start: usize) -> usize {
    let mut at = start;
    while let Some(&byte) = source.get(at) {
        match byte {
            b'0'..=b'9' => at += 1,
            b'.' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => return any_number_end(source, start),
            _ => break,
        }
    }
    at
}

fn any_number_end(source: &[u8], start: usize) -> usize {
    let digits_end = |at: usize| at + source[at..].iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'_')).count();
    let mut at = digits_end(start);
    let is_legacy_octal = matches!(&source[start..at], [b'0', rest @ ..] if is_octal(rest));
    if !is_legacy_octal && source.get(at) == Some(&b'.') {
        at = digits_end(at + 1);
    }
    match source[at..] {
        [b'e' | b'E', b'+' | b'-', ..] => digits_end(at + 2),
        [b'e' | b'E', ..] => digits_end(at + 1),
        _ => ascii_word_end(source, at),
    }
}

fn is_octal(digits: &[u8]) -> bool {
    !digits.is_empty() && digits.iter().all(|digit| matches!(digit, b'0'..=b'7'))
}

/// A string that is not closed gives `Err` with the end of its line.
pub fn string_end(source: &[u8], mut at: usize, quote: u8) -> Result<usize, usize> {
    // A lone carriage return is an error too, but to read on past an error is safe.
    while let Some(found) = source.get(at..).and_then(|rest| memchr3(quote, b'\n', b'\\', rest)) {
        at += found;
        match source[at..] {
            [b'\\', b'\r', b'\n', ..] => at += 3,
            [b'\\', ..] => at += 2,
            [b'\n', ..] => return Err(at),
            _ => return Ok(at + 1),
        }
    }
    Err(source.len())
}

/// The end of a template's text, which is after a backquote or a `${`.
pub fn template_end(source: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr3(b'`', b'$', b'\\', source.get(at..)?)?;
        match source[at..] {
            [b'\\', ..] => at += 2,
            [b'$', b'{', ..] => return Some(at + 2),
            [b'$', ..] => at += 1,
            _ => return Some(at + 1),
        }
    }
}

/// The end of a regular expression's flags. One that is not closed gives `Err` with the end of its line.
pub fn regexp_end(source: &[u8], start: usize) -> Result<usize, usize> {
    let mut is_in_class = false;
    let mut is_escaped = false;
    for (at, &byte) in source.iter().enumerate().skip(start) {
        match byte {
            b'\n' | b'\r' => return Err(at),
            SEPARATOR_LEAD if starts_with_separator(&source[at..]) => return Err(at),
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'[' => is_in_class = true,
            b']' => is_in_class = false,
            b'/' if !is_in_class => return Ok(ascii_word_end(source, at + 1)),
            _ => {}
        }
    }
    Err(source.len())
}
