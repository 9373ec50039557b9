//! Percent-encoding: the URI functions (ECMA-262, sec-uri-handling-functions), and Annex B's `escape` and `unescape`.

use crate::bytecode::ErrorKind;
use crate::runtime::prelude::*;
use crate::text::digit_value;

pub static ENCODE_URI: Builtin =
    Builtin::function("encodeURI", 1, |vm, call| encode(vm, call, UNRESERVED.or(RESERVED)));
pub static ENCODE_URI_COMPONENT: Builtin =
    Builtin::function("encodeURIComponent", 1, |vm, call| encode(vm, call, UNRESERVED));
pub static DECODE_URI: Builtin = Builtin::function("decodeURI", 1, |vm, call| decode(vm, call, RESERVED));
pub static DECODE_URI_COMPONENT: Builtin =
    Builtin::function("decodeURIComponent", 1, |vm, call| decode(vm, call, AsciiSet::of(b"")));
pub static ESCAPE: Builtin = Builtin::function("escape", 1, escape);
pub static UNESCAPE: Builtin = Builtin::function("unescape", 1, unescape);

const WORD: AsciiSet = AsciiSet::of(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");
const UNRESERVED: AsciiSet = WORD.or(AsciiSet::of(b"-.!~*'()"));
const RESERVED: AsciiSet = AsciiSet::of(b";/?:@&=+$,#");
const NOT_ESCAPED: AsciiSet = WORD.or(AsciiSet::of(b"@*+-./"));

#[derive(Clone, Copy)]
struct AsciiSet(u128);

impl AsciiSet {
    const fn of(members: &[u8]) -> AsciiSet {
        match members {
            [] => AsciiSet(0),
            [first, rest @ ..] => AsciiSet(1 << *first).or(AsciiSet::of(rest)),
        }
    }

    const fn or(self, other: AsciiSet) -> AsciiSet {
        AsciiSet(self.0 | other.0)
    }

    fn contains(self, unit: u16) -> bool {
        self.0.unbounded_shr(unit.into()) & 1 != 0
    }
}

/// Copies the argument, except where `next` finds something to change. There `change` writes the new text and says how
/// many code units it stands for, or gives `None` if they are malformed.
fn rewrite(
    vm: &mut Vm,
    call: Call,
    next: &dyn Fn(Chars) -> Option<usize>,
    change: &dyn Fn(Chars, &mut StringBuilder) -> Option<usize>,
) -> JsResult<Value> {
    let string = call.arg(0).to_string(vm)?;
    let mut rest = string.chars(vm);
    let Some(mut kept) = next(rest) else { return Ok(string.into()) };
    let mut result = StringBuilder::with_capacity(rest.len());
    loop {
        result.push_chars(rest.slice(0..kept));
        rest = rest.skip(kept);
        if rest.is_empty() {
            return Ok(result.finish(vm)?.into());
        }
        rest = rest.skip(change(rest, &mut result).ok_or_else(|| vm.error(ErrorKind::Uri, "URI malformed"))?);
        kept = next(rest).unwrap_or(rest.len());
        result.check(vm)?;
    }
}

fn next_percent(text: Chars) -> Option<usize> {
    if text.get(0) == Some(b'%'.into()) { Some(0) } else { text.find(Chars::Latin1(b"%"), 0) }
}

fn hex_digits(byte: u8) -> [u8; 2] {
    [byte >> 4, byte & 15].map(|digit| b"0123456789ABCDEF"[usize::from(digit)])
}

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
fn encode(vm: &mut Vm, call: Call, unescaped: AsciiSet) -> JsResult<Value> {
    rewrite(vm, call, &|text| text.iter().position(|unit| !unescaped.contains(unit)), &|text, out| {
        let (code_point, length) = text.code_point_at(0);
        char::from_u32(code_point)?.encode_utf8(&mut [0; 4]).bytes().for_each(|octet| push_octet(out, octet));
        Some(length)
    })
}

/// Decode (ECMA-262, sec-decode)
fn decode(vm: &mut Vm, call: Call, preserved: AsciiSet) -> JsResult<Value> {
    rewrite(vm, call, &next_percent, &|text, out| {
        let octet = |index: usize| escaped_value(text.skip(3 * index), b"%", 2).map(|octet| octet as u8);
        let mut octets = [octet(0)?; 4];
        let count = octets[0].leading_ones().max(1) as usize;
        for (index, place) in octets.get_mut(..count)?.iter_mut().enumerate().skip(1) {
            *place = octet(index)?;
        }
        if preserved.contains(octets[0].into()) {
            out.push_chars(text.slice(0..3));
        } else {
            out.push_code_point(str::from_utf8(&octets[..count]).ok()?.chars().next()?.into());
        }
        Some(3 * count)
    })
}

/// `escape` (ECMA-262, sec-escape-string)
fn escape(vm: &mut Vm, call: Call) -> JsResult<Value> {
    rewrite(vm, call, &|text| text.iter().position(|unit| !NOT_ESCAPED.contains(unit)), &|text, out| {
        match text.at(0).to_be_bytes() {
            [0, octet] => push_octet(out, octet),
            [high, low] => out.push_chars(Chars::Latin1([*b"%u", hex_digits(high), hex_digits(low)].as_flattened())),
        }
        Some(1)
    })
}

/// `unescape` (ECMA-262, sec-unescape-string)
fn unescape(vm: &mut Vm, call: Call) -> JsResult<Value> {
    rewrite(vm, call, &next_percent, &|text, out| {
        let (unit, length) = match (escaped_value(text, b"%u", 4), escaped_value(text, b"%", 2)) {
            (Some(unit), _) => (unit, 6),
            (_, Some(unit)) => (unit, 3),
            _ => (b'%'.into(), 1),
        };
        out.push(unit as u16);
        Some(length)
    })
}
