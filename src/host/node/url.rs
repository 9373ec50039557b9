//! Between paths and `file:` URLs, and `native/url`.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, percent_decode_str, percent_encode};

use super::buffer;
use crate::bytecode::ErrorKind;
use crate::host::string;
use crate::host::web::coded_error;
use crate::host::web::url::{Url, host, invalid_url, percent, url_text};
use crate::platform::files::{path_bytes, path_from_bytes};
use crate::runtime::prelude::*;

pub static MODULE: Builtin = Builtin::object().with(&[
    Member::method("domainToASCII", 1, |vm, call| {
        let domain = host::parse(&url_text(vm, call.arg(0))?);
        string(vm, &domain.unwrap_or_default())
    }),
    Member::method("domainToUnicode", 1, |vm, call| {
        let domain = host::parse(&url_text(vm, call.arg(0))?).unwrap_or_default();
        let (unicode, outcome) = idna::domain_to_unicode(&domain);
        string(vm, if outcome.is_ok() { &unicode } else { &domain })
    }),
    Member::method("percentDecode", 1, |vm, call| {
        let bytes: Vec<_> = percent_decode_str(&url_text(vm, call.arg(0))?).collect();
        buffer::create(vm, &bytes)
    }),
    Member::method("urlOfPath", 1, |vm, call| {
        let path = url_text(vm, call.arg(0))?;
        string(vm, &url_of_path(Path::new(&path)))
    }),
]);

/// The `file:` URL of an absolute path.
pub fn url_of_path(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &percent::PATH.add(b'%').add(b'[').add(b'\\').add(b']').add(b'|').add(b'~');
    format!("file://{}", percent_encode(path_bytes(path), ESCAPED))
}

pub fn path_of_url(vm: &Vm, url: &str) -> JsResult<PathBuf> {
    let url = Url::parse(url).ok_or_else(|| invalid_url(vm, url, None))?;
    file_path(&url).map_err(|(code, message)| coded_error(vm, ErrorKind::Type, code, message))
}

/// The path that a URL names, or else the code and the message of node's error.
pub fn file_path(url: &Url) -> Result<PathBuf, (&'static str, &'static str)> {
    if !url.is_file() {
        return Err(("ERR_INVALID_URL_SCHEME", "The URL must be of scheme file"));
    }
    if !url.hostname().is_empty() {
        return Err(("ERR_INVALID_FILE_URL_HOST", "File URL host must be \"localhost\" or empty"));
    }
    if url.pathname().to_ascii_lowercase().contains("%2f") {
        return Err(("ERR_INVALID_FILE_URL_PATH", "File URL path must not include encoded / characters"));
    }
    Ok(path_from_bytes(percent_decode_str(url.pathname()).collect()))
}
