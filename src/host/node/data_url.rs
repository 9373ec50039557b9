//! The content of a `data:` URL that is imported.

use std::io;

use super::encoding::from_base64;
use crate::vm::modules::LoadFailure;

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
    Ok(if heading.ends_with(";base64") { from_base64(&bytes) } else { bytes })
}
