//! `String` (ECMA-262, sec-string-objects): the constructor, and the methods that cut and join by position.

#[cfg(not(feature = "intl"))]
mod collation;
mod html;
pub mod iterator;
#[cfg(feature = "intl")]
mod locale;
pub mod replace;
mod search;
mod unicode;

#[cfg(not(feature = "intl"))]
use self::collation::locale_compare;
#[cfg(feature = "intl")]
use self::locale::{locale_compare, to_locale_lower_case, to_locale_upper_case};
use self::search::Occurrences;
#[cfg(not(feature = "intl"))]
use self::unicode::{to_locale_lower_case, to_locale_upper_case};
use crate::runtime::function::Inline;
use crate::runtime::object::Wrapper;
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("String", 1, construct, &PROTOTYPE).with(&[
    Member::method("fromCharCode", 1, from_char_code),
    Member::method("fromCodePoint", 1, from_code_point),
    Member::method("raw", 1, raw),
]);

pub static PROTOTYPE: Builtin =
    Builtin::special(|vm, parent| Wrapper::create(vm, parent, JsStr::EMPTY.into())).with(&[
        Member::link("constructor", &CONSTRUCTOR),
        Member::method("at", 1, at),
        Member::inlined("charAt", 1, char_at, Inline::CharAt),
        Member::inlined("charCodeAt", 1, char_code_at, Inline::CharCodeAt),
        Member::method("codePointAt", 1, code_point_at),
        Member::method("concat", 1, concat),
        Member::method("endsWith", 1, search::ends_with),
        Member::method("includes", 1, search::includes),
        Member::method("indexOf", 1, search::index_of),
        Member::method("isWellFormed", 0, unicode::is_well_formed),
        Member::method("lastIndexOf", 1, search::last_index_of),
        Member::method("localeCompare", 1, locale_compare),
        Member::method("match", 1, search::match_),
        Member::method("matchAll", 1, search::match_all),
        Member::method("normalize", 0, unicode::normalize),
        Member::method("padEnd", 1, |vm, call| pad(vm, call, "padEnd", Side::End)),
        Member::method("padStart", 1, |vm, call| pad(vm, call, "padStart", Side::Start)),
        Member::method("repeat", 1, repeat),
        Member::method("replace", 2, |vm, call| search::replace(vm, call, "replace", Occurrences::First)),
        Member::method("replaceAll", 2, |vm, call| search::replace(vm, call, "replaceAll", Occurrences::All)),
        Member::method("search", 1, search::search),
        Member::method("slice", 2, slice),
        Member::method("split", 2, search::split),
        Member::method("startsWith", 1, search::starts_with),
        Member::method("substr", 2, substr),
        Member::method("substring", 2, substring),
        Member::method("toLocaleLowerCase", 0, to_locale_lower_case),
        Member::method("toLocaleUpperCase", 0, to_locale_upper_case),
        Member::method("toLowerCase", 0, unicode::to_lower_case),
        Member::method("toString", 0, |vm, call| this_string_value(vm, call, "toString")),
        Member::method("toUpperCase", 0, unicode::to_upper_case),
        Member::method("toWellFormed", 0, unicode::to_well_formed),
        Member::method("trim", 0, |vm, call| trim(vm, call, "trim", None)),
        Member::link("trimEnd", &TRIM_END),
        Member::link("trimLeft", &TRIM_START),
        Member::link("trimRight", &TRIM_END),
        Member::link("trimStart", &TRIM_START),
        Member::method("valueOf", 0, |vm, call| this_string_value(vm, call, "valueOf")),
        Member::method("anchor", 1, |vm, call| html::create(vm, call, "anchor", "a", Some("name"))),
        Member::method("big", 0, |vm, call| html::create(vm, call, "big", "big", None)),
        Member::method("blink", 0, |vm, call| html::create(vm, call, "blink", "blink", None)),
        Member::method("bold", 0, |vm, call| html::create(vm, call, "bold", "b", None)),
        Member::method("fixed", 0, |vm, call| html::create(vm, call, "fixed", "tt", None)),
        Member::method("fontcolor", 1, |vm, call| html::create(vm, call, "fontcolor", "font", Some("color"))),
        Member::method("fontsize", 1, |vm, call| html::create(vm, call, "fontsize", "font", Some("size"))),
        Member::method("italics", 0, |vm, call| html::create(vm, call, "italics", "i", None)),
        Member::method("link", 1, |vm, call| html::create(vm, call, "link", "a", Some("href"))),
        Member::method("small", 0, |vm, call| html::create(vm, call, "small", "small", None)),
        Member::method("strike", 0, |vm, call| html::create(vm, call, "strike", "strike", None)),
        Member::method("sub", 0, |vm, call| html::create(vm, call, "sub", "sub", None)),
        Member::method("sup", 0, |vm, call| html::create(vm, call, "sup", "sup", None)),
        Member::method("@@iterator", 0, iterator::create),
    ]);

static TRIM_START: Builtin =
    Builtin::function("trimStart", 0, |vm, call| trim(vm, call, "trimStart", Some(Side::Start)));
static TRIM_END: Builtin = Builtin::function("trimEnd", 0, |vm, call| trim(vm, call, "trimEnd", Some(Side::End)));

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Start,
    End,
}

/// `String` (ECMA-262, sec-string-constructor-string-value)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let value = call.args().first().copied().unwrap_or(JsStr::EMPTY.into());
    match (call.new_target(), value.as_symbol()) {
        (None, None) => Ok(value.to_string(vm)?.into()),
        (None, Some(symbol)) => {
            let description = symbol.description().unwrap_or(JsStr::EMPTY);
            Ok(vm.string("Symbol(").concat(vm, description)?.concat(vm, JsStr::character(b')'))?.into())
        }
        (Some(new_target), _) => {
            let string = value.to_string(vm)?;
            let prototype = new_target.prototype_for_instance(vm, &PROTOTYPE)?;
            Ok(Wrapper::create(vm, Some(prototype), string.into()).into())
        }
    }
}

#[inline]
fn from_unit(vm: &Vm, unit: u16) -> Value {
    u8::try_from(unit).map_or_else(|_| vm.string_from(Chars::Utf16(&[unit])), JsStr::character).into()
}

/// `String.fromCharCode` (ECMA-262, sec-string.fromcharcode)
fn from_char_code(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if let [code] = call.args() {
        return code.to_int32(vm).map(|code| from_unit(vm, code as u16));
    }
    let mut result = StringBuilder::with_capacity(call.args().len());
    for code in call.args() {
        result.push(code.to_int32(vm)? as u16);
    }
    Ok(result.finish(vm)?.into())
}

/// `String.fromCodePoint` (ECMA-262, sec-string.fromcodepoint)
fn from_code_point(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mut result = StringBuilder::new();
    for code in call.args() {
        let code = Value::from(code.to_number(vm)?);
        match code.as_exact_int() {
            Some(unit @ 0..=0xffff) if call.args().len() == 1 => return Ok(from_unit(vm, unit as u16)),
            Some(code_point @ 0..=0x10_ffff) => result.push_code_point(code_point as u32),
            _ => return Err(vm.range_error(format!("Invalid code point {}", code.describe(vm)))),
        }
    }
    Ok(result.finish(vm)?.into())
}

/// `String.raw` (ECMA-262, sec-string.raw)
fn raw(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let literals = call.arg(0).to_object(vm)?.get(vm, "raw")?.to_object(vm)?;
    let count = literals.length_of_array_like(vm)?;
    let mut result = StringBuilder::new();
    for index in 0..count {
        result.push_chars(literals.get(vm, index)?.to_string(vm)?.chars(vm));
        if let Some(substitution) = call.args_from(1).get(index as usize).filter(|_| index + 1 < count) {
            result.push_chars(substitution.to_string(vm)?.chars(vm));
        }
        result.check(vm)?;
    }
    Ok(result.finish(vm)?.into())
}

/// ThisStringValue (ECMA-262, sec-thisstringvalue)
fn this_string_value(vm: &Vm, call: Call, method: &str) -> JsResult<Value> {
    let string = Some(call.this().unwrapped()).filter(|value| value.is_string());
    string.ok_or_else(|| vm.type_error(format!("String.prototype.{method} requires that 'this' be a String")))
}

/// RequireObjectCoercible of the receiver.
#[inline]
fn this_coercible(vm: &Vm, call: Call, method: &str) -> JsResult<Value> {
    #[cold]
    fn refuse(vm: &Vm, method: &str) -> Thrown {
        vm.type_error(format!("String.prototype.{method} called on null or undefined"))
    }
    if call.this().is_nullish() { Err(refuse(vm, method)) } else { Ok(call.this()) }
}

/// The receiver of a generic method, as a string.
#[inline(always)]
fn this_string(vm: &mut Vm, call: Call, method: &str) -> JsResult<JsStr> {
    #[cold]
    fn convert(vm: &mut Vm, call: Call, method: &str) -> JsResult<JsStr> {
        this_coercible(vm, call, method)?.to_string(vm)
    }
    call.this().as_string().map_or_else(|| convert(vm, call, method), Ok)
}

/// A position argument, clamped to the string, and `default` for `undefined`.
#[inline]
fn to_position(vm: &mut Vm, position: Value, string: JsStr, default: usize) -> JsResult<usize> {
    position.defined().map_or(Ok(default), |position| Ok(position.to_clamped_index(vm, string.len() as u64)? as usize))
}

/// The receiver as a string, and the first argument, if that is an index of it.
#[inline]
fn this_and_index(vm: &mut Vm, call: Call, method: &str) -> JsResult<Option<(JsStr, usize)>> {
    let string = this_string(vm, call, method)?;
    let index = call.arg(0).to_integer_or_infinity(vm)?;
    Ok((0.0..string.len() as f64).contains(&index).then_some((string, index as usize)))
}

/// `String.prototype.at` (ECMA-262, sec-string.prototype.at)
fn at(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "at")?;
    let index = call.arg(0).to_relative_index(vm, string.len() as u64)?;
    Ok(index.map_or(Value::UNDEFINED, |index| from_unit(vm, string.chars(vm).at(index as usize))))
}

/// `String.prototype.charAt` (ECMA-262, sec-string.prototype.charat)
fn char_at(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_and_index(vm, call, "charAt")?
        .map_or(JsStr::EMPTY.into(), |(string, index)| from_unit(vm, string.chars(vm).at(index))))
}

/// `String.prototype.charCodeAt` (ECMA-262, sec-string.prototype.charcodeat)
fn char_code_at(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_and_index(vm, call, "charCodeAt")?
        .map_or(Value::NAN, |(string, index)| Value::int(string.chars(vm).at(index).into())))
}

/// `String.prototype.codePointAt` (ECMA-262, sec-string.prototype.codepointat)
fn code_point_at(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let place = this_and_index(vm, call, "codePointAt")?;
    Ok(place.map_or(Value::UNDEFINED, |(string, index)| string.chars(vm).code_point_at(index).0.into()))
}

/// `String.prototype.concat` (ECMA-262, sec-string.prototype.concat)
fn concat(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mut result = this_string(vm, call, "concat")?;
    for argument in call.args() {
        let next = argument.to_string(vm)?;
        result = result.concat(vm, next)?;
    }
    Ok(result.into())
}

/// The first `length` code units of endless copies of `unit`, which must not be empty.
fn cycle(vm: &mut Vm, unit: JsStr, length: usize) -> JsResult<JsStr> {
    vm.check_string_length(length)?;
    vm.reserve(length)?;
    let copies = length.div_ceil(unit.len());
    Ok(match unit.chars(vm) {
        Chars::Latin1(units) => vm.string_from(Chars::Latin1(&units.repeat(copies)[..length])),
        Chars::Utf16(units) => vm.string_from(Chars::Utf16(&units.repeat(copies)[..length])),
    })
}

/// StringPaddingBuiltinsImpl (ECMA-262, sec-stringpaddingbuiltinsimpl)
fn pad(vm: &mut Vm, call: Call, method: &str, side: Side) -> JsResult<Value> {
    let string = this_string(vm, call, method)?;
    let missing = (call.arg(0).to_length(vm)? as usize).saturating_sub(string.len());
    if missing == 0 {
        return Ok(string.into());
    }
    let filler = call.arg(1).defined().map_or(Ok(JsStr::character(b' ')), |filler| filler.to_string(vm))?;
    let padding = if filler.is_empty() { filler } else { cycle(vm, filler, missing)? };
    Ok(if side == Side::Start { padding.concat(vm, string) } else { string.concat(vm, padding) }?.into())
}

/// `String.prototype.repeat` (ECMA-262, sec-string.prototype.repeat)
fn repeat(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "repeat")?;
    let count = call.arg(0).to_integer_or_infinity(vm)?;
    if count < 0.0 || count.is_infinite() {
        return Err(vm.range_error(format!("Invalid count value: {}", Value::from(count).describe(vm))));
    }
    if string.is_empty() {
        return Ok(string.into());
    }
    Ok(cycle(vm, string, string.len().saturating_mul(count as usize))?.into())
}

/// `String.prototype.slice` (ECMA-262, sec-string.prototype.slice)
fn slice(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "slice")?;
    let length = string.len() as u64;
    let start = call.arg(0).to_relative_bound(vm, length, 0)?;
    let end = call.arg(1).to_relative_bound(vm, length, length)?;
    Ok(string.substring(vm, start as usize, end.max(start) as usize).into())
}

/// `String.prototype.substr` (ECMA-262, sec-string.prototype.substr)
fn substr(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "substr")?;
    let start = call.arg(0).to_relative_bound(vm, string.len() as u64, 0)? as usize;
    let length = to_position(vm, call.arg(1), string, string.len())?;
    Ok(string.substring(vm, start, string.len().min(start + length)).into())
}

/// `String.prototype.substring` (ECMA-262, sec-string.prototype.substring)
fn substring(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "substring")?;
    let start = to_position(vm, call.arg(0), string, 0)?;
    let end = to_position(vm, call.arg(1), string, string.len())?;
    Ok(string.substring(vm, start.min(end), start.max(end)).into())
}

/// TrimString (ECMA-262, sec-trimstring), of `only` one side or of both.
fn trim(vm: &mut Vm, call: Call, method: &str, only: Option<Side>) -> JsResult<Value> {
    let string = this_string(vm, call, method)?;
    let chars = string.chars(vm);
    let rest = if only == Some(Side::End) { chars } else { chars.trim_start() };
    let kept = if only == Some(Side::Start) { rest } else { rest.trim_end() };
    let start = chars.len() - rest.len();
    Ok(string.substring(vm, start, start + kept.len()).into())
}

/// The array that a `split` or a global `match` fills.
pub struct Pieces {
    array: Dense,
    limit: usize,
}

impl Pieces {
    pub fn new(vm: &Vm, limit: u32) -> Pieces {
        Pieces { array: vm.new_array(&[]), limit: limit as usize }
    }

    /// The `limit` argument of `split`.
    pub fn to_limit(vm: &mut Vm, limit: Value) -> JsResult<u32> {
        limit.defined().map_or(Ok(u32::MAX), |limit| limit.to_uint32(vm))
    }

    pub fn is_full(&self) -> bool {
        self.array.len() == self.limit
    }

    /// Adds a piece unless the array is full. It polls, and runs no script.
    #[inline]
    pub fn push(&self, vm: &mut Vm, piece: Value) -> JsResult<()> {
        if self.array.len() == Dense::MAX_CAPACITY {
            return Err(vm.range_error("Invalid array length"));
        }
        if !self.is_full() {
            self.array.push(vm, piece);
        }
        vm.poll()
    }

    #[inline]
    pub fn push_substring(&self, vm: &mut Vm, string: JsStr, start: usize, end: usize) -> JsResult<()> {
        self.push(vm, string.substring(vm, start, end).into())
    }

    pub fn into_array(self) -> Value {
        self.array.into()
    }

    pub fn into_array_or_null(self) -> Value {
        if self.array.is_empty() { Value::NULL } else { self.array.into() }
    }
}
