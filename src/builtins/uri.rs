//! Percent-encoding: the URI functions (ECMA-262, sec-uri-handling-functions), and Annex B's `escape` and `unescape`.

use crate::bytecode::ErrorKind;
use crate::runtime::prelude::*;
use crate::text::digit_value;

pub static ENCODE_URI: Builtin =
    Builtin::function("encodeURI", 1, |vm, call| encode(vm, call, &UNRESERVED_OR_RESERVED));
pub static ENCODE_URI_COMPONENT: Builtin =
    Builtin::function("encodeURIComponent", 1, |vm, call| encode(vm, call, &UNRESERVED));
pub static DECODE_URI: Builtin = Builtin::function("decodeURI", 1, |vm, call| decode(vm, call, &RESERVED));
pub static DECODE_URI_COMPONENT: Builtin =
    Builtin::function("decodeURIComponent", 1, |vm, call| decode(vm, call, &const { AsciiSet::of(b"") }));
pub static ESCAPE: Builtin = Builtin::function("escape", 1, escape);
pub static UNESCAPE: Builtin = Builtin::function("unescape", 1, unescape);

const WORD: AsciiSet = AsciiSet::of(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");
const UNRESERVED: AsciiSet = WORD.and(b"-.!~*'()");
const RESERVED_UNITS: &[u8] = b";/?:@&=+$,#";
const RESERVED: AsciiSet = AsciiSet::of(RESERVED_UNITS);
const UNRESERVED_OR_RESERVED: AsciiSet = UNRESERVED.and(RESERVED_UNITS);
const NOT_ESCAPED: AsciiSet = WORD.and(b"@*+-./");

#[derive(Clone, Copy)]
struct AsciiSet([bool; 128]);

impl AsciiSet {
    const fn of(members: &[u8]) -> AsciiSet {
        AsciiSet([false; 128]).and(members)
    }

    const fn and(mut self, members: &[u8]) -> AsciiSet {
        let mut index = 0;
        while index < members.len() {
            self.0[members[index] as usize] = true;
            index += 1;
        }
        self
    }

    #[inline]
    fn contains(&self, unit: u16) -> bool {
        self.0.get(usize::from(unit)) == Some(&true)
    }
}

/// Copies the argument, but for the units that are not `kept`. At each of those, `change` writes the new text and says
/// how many code units it stands for, or gives `None` if they are malformed.
#[inline(always)]
fn rewrite(
    vm: &mut Vm,
    call: Call,
    is_kept: impl Fn(u16) -> bool,
    change: impl Fn(Chars, &mut StringBuilder) -> Option<usize>,
) -> JsResult<Value> {
    /// How many units are read between two checks of the result's size.
    const STRETCH: usize = 1 << 12;
    let string = call.arg(0).to_string(vm)?;
    let text = string.chars(vm);
    let Some(mut position) = text.iter().position(|unit| !is_kept(unit)) else { return Ok(string.into()) };
    let mut result = StringBuilder::with_capacity(text.len() + text.len() / 2);
    result.push_chars(text.slice(0..position));
    while position < text.len() {
        let end = text.len().min(position + STRETCH);
        while position < end {
            let stretch = text.slice(position..end);
            let kept = match stretch {
                Chars::Latin1(bytes) => bytes.iter().take_while(|&&byte| is_kept(byte.into())).count(),
                Chars::Utf16(units) => units.iter().take_while(|&&unit| is_kept(unit)).count(),
            };
            if kept > 0 {
                result.push_chars(stretch.slice(0..kept));
                position += kept;
            }
            if position < end {
                let read = change(text.skip(position), &mut result);
                position += read.ok_or_else(|| vm.error(ErrorKind::Uri, "URI malformed"))?;
            }
        }
        result.check(vm)?;
    }
    Ok(result.finish(vm)?.into())
}

fn is_not_percent(unit: u16) -> bool {
    unit != u16::from(b'%')
}

fn hex_digits(byte: u8) -> [u8; 2] {
    [byte >> 4, byte & 15].map(|digit| b"0123456789ABCDEF"[usize::from(digit)])
}

#[inline]
fn push_octet(out: &mut StringBuilder, octet: u8) {
    let [high, low] = hex_digits(octet);
    out.push_chars(Chars::Latin1(&[b'%', high, low]));
}

/// The number that `count` hexadecimal digits after `prefix` spell.
#[inline]
fn escaped_value(text: Chars, prefix: &[u8], count: usize) -> Option<u32> {
    let has_prefix = prefix.iter().enumerate().all(|(index, &byte)| text.get(index) == Some(byte.into()));
    let append = |value: u32, index| Some(value << 4 | digit_value(text.get(index)?, 16)?);
    (prefix.len()..prefix.len() + count).try_fold(0, append).filter(|_| has_prefix)
}

/// Encode (ECMA-262, sec-encode)
fn encode(vm: &mut Vm, call: Call, unescaped: &AsciiSet) -> JsResult<Value> {
    rewrite(
        vm,
        call,
        |unit| unescaped.contains(unit),
        |text, out| {
            let (code_point, length) = text.code_point_at(0);
            char::from_u32(code_point)?.encode_utf8(&mut [0; 4]).bytes().for_each(|octet| push_octet(out, octet));
            Some(length)
        },
    )
}

/// Decode (ECMA-262, sec-decode)
fn decode(vm: &mut Vm, call: Call, preserved: &AsciiSet) -> JsResult<Value> {
    rewrite(vm, call, is_not_percent, |text, out| {
        let octet = |index: usize| escaped_value(text.skip(3 * index), b"%", 2).map(|octet| octet as u8);
        let first = octet(0)?;
        let (count, least) = match first {
            ..0x80 if preserved.contains(first.into()) => {
                out.push_chars(text.slice(0..3));
                return Some(3);
            }
            ..0x80 => {
                out.push(first.into());
                return Some(3);
            }
            0xC0..0xE0 => (2, 0x80),
            0xE0..0xF0 => (3, 0x800),
            0xF0..0xF8 => (4, 0x1_0000),
            _ => return None,
        };
        let mut code_point = u32::from(first) & 0x7F >> count;
        for index in 1..count {
            code_point = code_point << 6 | u32::from(octet(index).filter(|next| next & 0xC0 == 0x80)? & 0x3F);
        }
        // An encoding must be the shortest, and not that of a surrogate.
        out.push_code_point(char::from_u32(code_point).filter(|_| code_point >= least)?.into());
        Some(3 * count)
    })
}

/// `escape` (ECMA-262, sec-escape-string)
fn escape(vm: &mut Vm, call: Call) -> JsResult<Value> {
    rewrite(
        vm,
        call,
        |unit| NOT_ESCAPED.contains(unit),
        |text, out| {
            match text.at(0).to_be_bytes() {
                [0, octet] => push_octet(out, octet),
                [high, low] => {
                    out.push_chars(Chars::Latin1([*b"%u", hex_digits(high), hex_digits(low)].as_flattened()))
                }
            }
            Some(1)
        },
    )
}

/// `unescape` (ECMA-262, sec-unescape-string)
fn unescape(vm: &mut Vm, call: Call) -> JsResult<Value> {
    rewrite(vm, call, is_not_percent, |text, out| {
        let (unit, length) = match (escaped_value(text, b"%u", 4), escaped_value(text, b"%", 2)) {
            (Some(unit), _) => (unit, 6),
            (_, Some(unit)) => (unit, 3),
            _ => (b'%'.into(), 1),
        };
        out.push(unit as u16);
        Some(length)
    })
}
