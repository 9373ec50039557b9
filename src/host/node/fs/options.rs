//! The arguments that many calls share: paths, flags, modes and encodings.

use std::cell::Cell;
use std::path::PathBuf;

use crate::builtins::typed_array::{Element, TypedArray};
use crate::host::node::arguments::{integer_argument, invalid_type, invalid_value, option};
use crate::host::node::encoding::Encoding;
use crate::host::node::url::path_of_url;
use crate::host::web::url::UrlData;
use crate::platform::files::flags::{O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_RDWR, O_SYNC, O_TRUNC, O_WRONLY};
use crate::platform::files::{PATH_LIMIT, path_bytes, path_from_bytes};
use crate::runtime::prelude::*;

pub const READ: i32 = O_RDONLY;
pub const WRITE: i32 = O_WRONLY | O_CREAT | O_TRUNC;
pub const APPEND: i32 = O_WRONLY | O_CREAT | O_APPEND;

/// The permissions of a new file and of a new folder, before the umask.
pub const FILE_MODE: u32 = 0o666;
pub const FOLDER_MODE: u32 = 0o777;

/// A path, given as a string, as bytes or as a `file:` URL.
pub fn path_argument(vm: &Vm, value: Value) -> JsResult<PathBuf> {
    let path = if let Some(string) = value.as_string() {
        string.to_rust(vm).into()
    } else if let Some((_, data)) = value.with_payload::<UrlData>() {
        path_of_url(vm, data.url.borrow().as_str())?
    } else if let Some(array) = TypedArray::of(value).filter(|array| array.element() == Element::Uint8) {
        // Only so much is copied, since the system refuses a path of this length as it would a longer one.
        path_from_bytes(array.bytes(vm).iter().take(PATH_LIMIT).map(Cell::get).collect())
    } else {
        return Err(invalid_type(vm, value, "path", "a string, a Uint8Array or a URL"));
    };
    if path_bytes(&path).contains(&0) {
        return Err(invalid_value(vm, value, "path", "must not have null bytes"));
    }
    Ok(path)
}

/// The flags of `open`, given as a number or as letters.
pub fn flags_argument(vm: &Vm, value: Value, default: i32) -> JsResult<i32> {
    if value.is_nullish() {
        return Ok(default);
    }
    if value.is_number() {
        return Ok(integer_argument(vm, value, "flags", i32::MIN.into()..=i32::MAX.into())? as i32);
    }
    let letters = value.as_string().map(|letters| letters.to_rust(vm)).unwrap_or_default();
    let flags = match letters.strip_suffix('+').unwrap_or(&letters) {
        "r" => READ,
        "rs" | "sr" => READ | O_SYNC,
        "w" => WRITE,
        "wx" | "xw" => WRITE | O_EXCL,
        "a" => APPEND,
        "ax" | "xa" => APPEND | O_EXCL,
        "as" | "sa" => APPEND | O_SYNC,
        _ => return Err(invalid_value(vm, value, "flags", "is not known")),
    };
    Ok(if letters.ends_with('+') { (flags & !O_WRONLY) | O_RDWR } else { flags })
}

/// Permissions, given as a number or as octal digits.
pub fn mode_argument(vm: &Vm, value: Value, default: u32) -> JsResult<u32> {
    if value.is_nullish() {
        return Ok(default);
    }
    let Some(digits) = value.as_string().map(|digits| digits.to_rust(vm)) else {
        return Ok(integer_argument(vm, value, "mode", 0..=u32::MAX.into())? as u32);
    };
    match u32::from_str_radix(&digits, 8) {
        Ok(mode) if !digits.starts_with('+') => Ok(mode),
        _ => Err(invalid_value(vm, value, "mode", "must be a 32-bit unsigned integer or an octal string")),
    }
}

/// The `mode` of `accessSync` or `copyFileSync`, which is a set of three flags.
pub fn three_flags_argument(vm: &Vm, value: Value) -> JsResult<i64> {
    if value.is_nullish() { Ok(0) } else { integer_argument(vm, value, "mode", 0..=7) }
}

/// The name of an encoding that `options` is, or has as its `encoding`. It is `None` if none is given.
fn encoding_name(vm: &mut Vm, options: Value) -> JsResult<Option<Value>> {
    if !(options.is_nullish() || options.is_string() || options.is_object()) {
        return Err(invalid_type(vm, options, "options", "a string or an object"));
    }
    let name = if options.is_string() { options } else { option(vm, options, "encoding")? };
    Ok(name.to_boolean().then_some(name))
}

/// The encoding that `options` names, or else `default`. `None` stands for bytes, which `"buffer"` asks for.
pub fn encoding_option(vm: &mut Vm, options: Value, default: Option<Encoding>) -> JsResult<Option<Encoding>> {
    let Some(name) = encoding_name(vm, options)? else { return Ok(default) };
    let text = name.as_string().map(|name| name.to_rust(vm)).unwrap_or_default();
    if text == "buffer" {
        return Ok(None);
    }
    Encoding::named(&text).map(Some).ok_or_else(|| invalid_value(vm, name, "encoding", "is not a known encoding"))
}
