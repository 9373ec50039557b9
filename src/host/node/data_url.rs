//! The content of a `data:` URL that is imported.

use std::io;

use crate::vm::modules::LoadFailure;

const BASE64_DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// `rest` is what follows `data:`.
pub(super) fn content(rest: &str) -> io::Result<Vec<u8>> {
    let refuse = |code, reason: &str| LoadFailure::error(io::ErrorKind::InvalidData, code, reason.to_owned());
    let unfragmented = rest.split('#').next().unwrap_or_default();
    let (heading, body) = unfragmented.split_once(',').ok_or_else(|| refuse("ERR_INVALID_URL", "it has no comma"))?;
    let heading = heading.to_ascii_lowercase();
    let media_type = heading.split(';').next().unwrap_or_default().trim();
    if !matches!(media_type, "text/javascript" | "application/javascript" | "application/json") {
        return Err(refuse("ERR_UNKNOWN_MODULE_FORMAT", "its type is not text/javascript or application/json"));
    }
    let bytes: Vec<u8> = percent_encoding::percent_decode_str(body).collect();
    if !heading.ends_with(";base64") {
        return Ok(bytes);
    }
    base64_decoded(&bytes).ok_or_else(|| refuse("ERR_INVALID_URL", "it is not valid base64"))
}

fn base64_decoded(text: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len());
    let mut bits = 0;
    let mut count = 0;
    for &digit in text.iter().filter(|&&byte| byte != b'=' && !byte.is_ascii_whitespace()) {
        bits = bits << 6 | memchr::memchr(digit, BASE64_DIGITS)?;
        count += 6;
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
        }
    }
    Some(bytes)
}
