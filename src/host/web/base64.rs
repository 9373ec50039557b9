//! `atob` and `btoa` (HTML, "Base64 utility methods").

use super::encoding::{byte_array, bytes_of};
use super::{dom_error, require_arguments};
use crate::builtins::typed_array::encoding::{base64_of, parse_base64};
use crate::runtime::prelude::*;

pub(super) static BTOA: Builtin = Builtin::function("btoa", 1, |vm, call| {
    require_arguments(vm, call, &["input"])?;
    let bytes: Result<Vec<_>, _> = call.arg(0).to_string(vm)?.chars(vm).iter().map(u8::try_from).collect();
    let bytes = bytes.map_err(|_| dom_error(vm, "InvalidCharacterError", "Invalid character"))?;
    let array = byte_array(vm, &bytes)?;
    base64_of(vm, array)
});

pub(super) static ATOB: Builtin = Builtin::function("atob", 1, |vm, call| {
    require_arguments(vm, call, &["input"])?;
    let encoded = call.arg(0).to_string(vm)?;
    let decoded = parse_base64(vm, encoded);
    let Ok(decoded) = vm.completion(decoded)? else {
        return Err(dom_error(vm, "InvalidCharacterError", "The string to be decoded is not correctly encoded."));
    };
    let bytes = bytes_of(vm, decoded)?;
    Ok(vm.string_from(Chars::Latin1(&bytes)).into())
});
