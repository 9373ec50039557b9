//! Escaping: of text, so that a pattern matches it, and of a pattern, so that a literal can hold it.

use crate::runtime::prelude::*;
use crate::text::{is_line_terminator, is_space};

/// The escape sequence for a character that has no plain backslashed form.
fn sequence(unit: u16) -> String {
    match unit {
        0x09..=0x0d => format!("\\{}", char::from(b"tnvfr"[usize::from(unit) - 0x09])),
        ..=0xff => format!("\\x{unit:02x}"),
        _ => format!("\\u{unit:04x}"),
    }
}

/// `RegExp.escape` (ECMA-262, sec-regexp.escape)
pub fn escape(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = call.arg(0).as_string().ok_or_else(|| vm.type_error("RegExp.escape requires a string"))?;
    let mut escaped = StringBuilder::new();
    for code_point in string.chars(vm).code_points() {
        let needs_sequence = |character: char| {
            (escaped.is_empty() && character.is_ascii_alphanumeric())
                || ",-=<>#&!%:;@~'`\"".contains(character)
                || u16::try_from(code_point).is_ok_and(is_space)
        };
        match char::from_u32(code_point) {
            Some(character) if "^$\\.*+?()[]{}|/".contains(character) => {
                escaped.push_chars(Chars::Latin1(&[b'\\', character as u8]));
            }
            Some(character) if !needs_sequence(character) => escaped.push_code_point(code_point),
            _ => escaped.push_str(&sequence(code_point as u16)),
        }
        escaped.check(vm)?;
    }
    Ok(escaped.finish(vm)?.into())
}

/// EscapeRegExpPattern (ECMA-262, sec-escaperegexppattern)
pub fn escape_pattern(vm: &mut Vm, source: JsStr) -> JsResult<JsStr> {
    let chars = source.chars(vm);
    if chars.is_empty() {
        return Ok(vm.string("(?:)"));
    }
    if !chars.iter().any(|unit| unit == u16::from(b'/') || is_line_terminator(unit)) {
        return Ok(source);
    }
    let mut escaped = StringBuilder::with_capacity(chars.len());
    let (mut after_backslash, mut in_class) = (false, false);
    for unit in chars.iter() {
        match u8::try_from(unit) {
            _ if is_line_terminator(unit) => escaped.push_str(&sequence(unit)[usize::from(after_backslash)..]),
            _ if after_backslash => escaped.push(unit),
            Ok(b'/') if !in_class => escaped.push_str("\\/"),
            Ok(bracket @ (b'[' | b']')) => {
                in_class = bracket == b'[';
                escaped.push(unit);
            }
            _ => escaped.push(unit),
        }
        after_backslash = !after_backslash && unit == u16::from(b'\\');
    }
    escaped.finish(vm)
}
