//! The bytes of a file as text. Nothing is guessed, and nothing is replaced.

use std::io;

/// Reads UTF-8, or UTF-16 of either byte order, and drops a byte order mark.
///
/// UTF-16 without a mark is known by its first character, which in a source is ASCII and so has a zero byte.
pub fn decode(mut bytes: Vec<u8>) -> io::Result<String> {
    match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(refusal(b"", "is UTF-32")),
        [0xFF, 0xFE, rest @ ..] | rest @ [1..0x80, 0, _, 0, ..] => return utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] | rest @ [0, 1..0x80, 0, _, ..] => return utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => drop(bytes.drain(..3)),
        _ => {}
    }
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let byte = rest.first().copied().unwrap_or_default();
        refusal(valid, &format!("is not valid UTF-8 (byte 0x{byte:02X}), and may be in a legacy encoding"))
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> io::Result<String> {
    let ((pairs, odd), mut text) = (bytes.as_chunks(), String::with_capacity(bytes.len() / 2));
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| refusal(text.as_bytes(), "is not valid UTF-16 (a lone surrogate)"))?);
    }
    if odd.is_empty() { Ok(text) } else { Err(refusal(text.as_bytes(), "is not valid UTF-16 (half a character)")) }
}

/// The error for a fault that comes just after the text `before`.
fn refusal(before: &[u8], fault: &str) -> io::Error {
    let ends = memchr::memchr2_iter(b'\n', b'\r', before).filter(|&at| before.get(at..at + 2) != Some(b"\r\n"));
    io::Error::new(io::ErrorKind::InvalidData, format!("line {} {fault}; save the file as UTF-8", ends.count() + 1))
}
