//! The string methods that look for text, or hand the search to a pattern object.

use super::replace::{Matches, Replacer};
use super::{Pieces, this_coercible, this_string, to_position};
use crate::builtins::regexp::{self, RegExp, protocol};
use crate::runtime::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Occurrences {
    First,
    All,
}

fn index_or_minus_one(index: Option<usize>) -> Value {
    Value::int(index.map_or(-1, |index| index as i32))
}

/// The receiver, and the first argument as text to look for, which must not be a regular expression.
#[inline]
fn this_and_needle(vm: &mut Vm, call: Call, method: &str) -> JsResult<(JsStr, JsStr)> {
    let string = this_string(vm, call, method)?;
    if regexp::is_regexp(vm, call.arg(0))? {
        return Err(
            vm.type_error(format!("First argument to String.prototype.{method} must not be a regular expression"))
        );
    }
    Ok((string, call.arg(0).to_string(vm)?))
}

/// `String.prototype.endsWith` (ECMA-262, sec-string.prototype.endswith)
pub fn ends_with(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (string, needle) = this_and_needle(vm, call, "endsWith")?;
    let end = to_position(vm, call.arg(1), string, string.len())?;
    Ok(string.chars(vm).slice(0..end).ends_with(needle.chars(vm)).into())
}

/// `String.prototype.includes` (ECMA-262, sec-string.prototype.includes)
pub fn includes(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (string, needle) = this_and_needle(vm, call, "includes")?;
    let start = to_position(vm, call.arg(1), string, 0)?;
    Ok(string.chars(vm).find(needle.chars(vm), start).is_some().into())
}

/// `String.prototype.startsWith` (ECMA-262, sec-string.prototype.startswith)
pub fn starts_with(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (string, needle) = this_and_needle(vm, call, "startsWith")?;
    let start = to_position(vm, call.arg(1), string, 0)?;
    Ok(string.chars(vm).skip(start).starts_with(needle.chars(vm)).into())
}

/// `String.prototype.indexOf` (ECMA-262, sec-string.prototype.indexof)
pub fn index_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "indexOf")?;
    let needle = call.arg(0).to_string(vm)?;
    let start = to_position(vm, call.arg(1), string, 0)?;
    Ok(index_or_minus_one(string.chars(vm).find(needle.chars(vm), start)))
}

/// `String.prototype.lastIndexOf` (ECMA-262, sec-string.prototype.lastindexof)
pub fn last_index_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "lastIndexOf")?;
    let needle = call.arg(0).to_string(vm)?;
    let position = call.arg(1).to_number(vm)?;
    let start = if position.is_nan() { usize::MAX } else { position as usize };
    Ok(index_or_minus_one(string.chars(vm).rfind(needle.chars(vm), start)))
}

/// Calls a pattern object's own way of doing a method, if it has one.
#[inline]
fn delegate(vm: &mut Vm, pattern: Value, key: Key, arguments: &[Value]) -> JsResult<Option<Value>> {
    let method = if pattern.is_object() { pattern.get_method(vm, key)? } else { None };
    method.map(|method| method.call(vm, pattern, arguments)).transpose()
}

/// What `match`, `matchAll` and `search` share: an argument that is no pattern object becomes a regular expression.
fn delegate_or_compile(vm: &mut Vm, this: Value, pattern: Value, key: Key, flags: JsStr) -> JsResult<Value> {
    if let Some(result) = delegate(vm, pattern, key, &[this])? {
        return Ok(result);
    }
    let string = this.to_string(vm)?;
    Value::from(regexp::create(vm, pattern, flags.into())?).invoke(vm, key, &[string.into()])
}

fn require_global(vm: &mut Vm, pattern: Value, method: &str) -> JsResult<()> {
    let is_global = match RegExp::plain(vm, pattern) {
        Some(regexp) => regexp.is_global(),
        None if regexp::is_regexp(vm, pattern)? => {
            let flags = pattern.get(vm, "flags")?;
            !flags.is_nullish() && protocol::has_flag(flags.to_string(vm)?.chars(vm), b'g')
        }
        None => true,
    };
    if !is_global {
        return Err(vm.type_error(format!("String.prototype.{method} called with a non-global RegExp argument")));
    }
    Ok(())
}

/// `String.prototype.match` (ECMA-262, sec-string.prototype.match)
pub fn match_(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let this = this_coercible(vm, call, "match")?;
    match (this.as_string(), RegExp::plain(vm, call.arg(0))) {
        (Some(string), Some(regexp)) => regexp.match_(vm, string),
        _ => delegate_or_compile(vm, this, call.arg(0), keys::SYMBOL_MATCH, JsStr::EMPTY),
    }
}

/// `String.prototype.matchAll` (ECMA-262, sec-string.prototype.matchall)
pub fn match_all(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let this = this_coercible(vm, call, "matchAll")?;
    require_global(vm, call.arg(0), "matchAll")?;
    delegate_or_compile(vm, this, call.arg(0), keys::SYMBOL_MATCH_ALL, JsStr::character(b'g'))
}

/// `String.prototype.search` (ECMA-262, sec-string.prototype.search)
pub fn search(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let this = this_coercible(vm, call, "search")?;
    match (this.as_string(), RegExp::plain(vm, call.arg(0))) {
        (Some(string), Some(regexp)) => regexp.search(vm, string),
        _ => delegate_or_compile(vm, this, call.arg(0), keys::SYMBOL_SEARCH, JsStr::EMPTY),
    }
}

/// `String.prototype.replace` (ECMA-262, sec-string.prototype.replace) and `replaceAll`
pub fn replace(vm: &mut Vm, call: Call, method: &str, occurrences: Occurrences) -> JsResult<Value> {
    let (this, pattern) = (this_coercible(vm, call, method)?, call.arg(0));
    if occurrences == Occurrences::All {
        require_global(vm, pattern, method)?;
    }
    if let Some(regexp) = RegExp::plain(vm, pattern)
        && let (Some(string), Some(replacer)) = (this.as_string(), Replacer::without_conversion(call.arg(1)))
    {
        return regexp.replace(vm, string, replacer);
    }
    if let Some(result) = delegate(vm, pattern, keys::SYMBOL_REPLACE, &[this, call.arg(1)])? {
        return Ok(result);
    }
    let string = this.to_string(vm)?;
    let needle = pattern.to_string(vm)?;
    let replacer = Replacer::new(vm, call.arg(1))?;
    let (mut matches, mut from) = (Matches::of_text(), 0);
    while let Some(start) = string.chars(vm).find(needle.chars(vm), from) {
        matches.push(vm, &[start as u32, (start + needle.len()) as u32])?;
        if occurrences == Occurrences::First {
            break;
        }
        from = start + needle.len().max(1);
    }
    matches.replace(vm, string, replacer)
}

/// `String.prototype.split` (ECMA-262, sec-string.prototype.split)
pub fn split(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (this, separator, limit) = (this_coercible(vm, call, "split")?, call.arg(0), call.arg(1));
    if let Some(result) = delegate(vm, separator, keys::SYMBOL_SPLIT, &[this, limit])? {
        return Ok(result);
    }
    let string = this.to_string(vm)?;
    let limit = Pieces::to_limit(vm, limit)?;
    let needle = separator.to_string(vm)?;
    let needle = needle.chars(vm);
    let (chars, pieces) = (string.chars(vm), Pieces::new(vm, limit));
    if separator.is_undefined() {
        pieces.push(vm, string.into())?;
    } else if needle.is_empty() {
        for unit in chars.iter().take(limit as usize) {
            pieces.push(vm, super::from_unit(vm, unit))?;
        }
    } else {
        let mut start = 0;
        while start <= chars.len() && !pieces.is_full() {
            let end = chars.find(needle, start).unwrap_or(chars.len());
            pieces.push_substring(vm, string, start, end)?;
            start = end + needle.len();
        }
    }
    Ok(pieces.into_array())
}
