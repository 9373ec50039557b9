//! `node:url`: between paths and `file:` URLs.

use std::fmt::Write;
use std::path::PathBuf;

use url::Url;

use super::arguments::{invalid_type, invalid_value, option, string_argument};
use super::{export, path};
use crate::bytecode::ErrorKind;
use crate::host::string;
use crate::host::web::url::UrlData;
use crate::host::web::{self, coded_error};
use crate::platform::files::{path_bytes, path_from_bytes};
use crate::runtime::prelude::*;

pub static MODULE: Builtin = Builtin::object().with(&[
    export("fileURLToPath", 1, file_url_to_path),
    export("pathToFileURL", 1, path_to_file_url),
    Member::link("URL", &web::url::CONSTRUCTOR).attributes(Attributes::ALL),
]);

fn refuse_windows(vm: &mut Vm, options: Value) -> JsResult<()> {
    let windows = option(vm, options, "windows")?;
    if windows.to_boolean() {
        return Err(invalid_value(vm, windows, "options.windows", "is not supported"));
    }
    Ok(())
}

fn file_url_to_path(vm: &mut Vm, call: Call) -> JsResult<Value> {
    refuse_windows(vm, call.arg(1))?;
    let given = call.arg(0);
    let path = if let Some((_, data)) = given.with_payload::<UrlData>() {
        path_of_url(vm, data.url.borrow().as_str())?
    } else if let Some(url) = given.as_string() {
        path_of_url(vm, &url.to_rust(vm))?
    } else {
        return Err(invalid_type(vm, given, "path", "a string or a URL"));
    };
    string(vm, &path.to_string_lossy())
}

fn path_to_file_url(vm: &mut Vm, call: Call) -> JsResult<Value> {
    refuse_windows(vm, call.arg(1))?;
    let mut path = path::absolute(vm, &[call.arg(0)])?;
    if string_argument(vm, call.arg(0), "path")?.ends_with('/') && !path.ends_with('/') {
        path.push('/');
    }
    let mut href = String::from("file://");
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-_.!$&'()*+,:;=@".contains(&byte) {
            href.push(byte.into());
        } else {
            _ = write!(href, "%{byte:02X}");
        }
    }
    Ok(web::url::create(vm, parse(vm, &href)?).into())
}

fn parse(vm: &Vm, url: &str) -> JsResult<Url> {
    Url::parse(url).map_err(|_| coded_error(vm, ErrorKind::Type, "ERR_INVALID_URL", "Invalid URL"))
}

pub fn path_of_url(vm: &Vm, url: &str) -> JsResult<PathBuf> {
    let refuse = |code, message| Err(coded_error(vm, ErrorKind::Type, code, message));
    let url = parse(vm, url)?;
    if url.scheme() != "file" {
        return refuse("ERR_INVALID_URL_SCHEME", "The URL must be of scheme file");
    }
    if url.host().is_some() {
        return refuse("ERR_INVALID_FILE_URL_HOST", "File URL host must be \"localhost\" or empty");
    }
    if url.path().to_ascii_lowercase().contains("%2f") {
        return refuse("ERR_INVALID_FILE_URL_PATH", "File URL path must not include encoded / characters");
    }
    let Ok(path) = url.to_file_path() else { return refuse("ERR_INVALID_FILE_URL_PATH", "The URL has no path") };
    // The `url` crate adds a slash after what looks like the letter of a drive, and that is taken off again.
    let mut bytes = path_bytes(&path).to_vec();
    bytes.pop_if(|last| *last == b'/' && !url.path().ends_with('/'));
    Ok(path_from_bytes(bytes))
}
