//! The methods of `RegExp.prototype` that work on any object, through its `exec`, `flags` and `lastIndex`.

use super::{CONSTRUCTOR, RegExp};
use crate::builtins::string::Pieces;
use crate::builtins::string::replace::{Groups, Piece, Replacer};
use crate::runtime::prelude::*;

pub fn has_flag(flags: Chars, letter: u8) -> bool {
    flags.iter().any(|unit| unit == u16::from(letter))
}

/// How far a search moves on after an empty match.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    CodeUnit,
    CodePoint,
}

impl Step {
    pub fn for_flags(flags: Chars) -> Step {
        if has_flag(flags, b'u') || has_flag(flags, b'v') { Step::CodePoint } else { Step::CodeUnit }
    }

    /// AdvanceStringIndex (ECMA-262, sec-advancestringindex)
    pub fn advance(self, subject: Chars, index: usize) -> usize {
        index + if self == Step::CodePoint && index < subject.len() { subject.code_point_at(index).1 } else { 1 }
    }

    /// The text of a global search's match. If it is empty, `lastIndex` is moved past it.
    pub fn pass(self, vm: &mut Vm, regexp: Object, subject: JsStr, result: Object) -> JsResult<JsStr> {
        let matched = result.get(vm, 0u32)?.to_string(vm)?;
        if matched.is_empty() {
            let index = regexp.get(vm, keys::LAST_INDEX)?.to_length(vm)? as usize;
            regexp.set(vm, keys::LAST_INDEX, self.advance(subject.chars(vm), index).into())?;
        }
        Ok(matched)
    }
}

#[inline]
pub(super) fn this_and_subject(vm: &mut Vm, call: Call, method: &str) -> JsResult<(Object, JsStr)> {
    let object = call.this().as_object().ok_or_else(|| call.incompatible(vm, method))?;
    Ok((object, call.arg(0).to_string(vm)?))
}

pub(super) fn get_flags(vm: &mut Vm, regexp: Object) -> JsResult<JsStr> {
    regexp.get(vm, "flags")?.to_string(vm)
}

/// RegExpExec (ECMA-262, sec-regexpexec)
pub(super) fn exec(vm: &mut Vm, object: Object, subject: JsStr) -> JsResult<Option<Object>> {
    vm.poll()?;
    if let Some(regexp) = RegExp::plain(vm, object.into()) {
        return regexp.exec(vm, subject);
    }
    let Some(exec) = object.get(vm, keys::EXEC)?.as_callable() else {
        let regexp = RegExp::of(object.into()).ok_or_else(|| {
            let receiver = Value::from(object).describe(vm);
            vm.type_error(format!("Method RegExp.prototype.exec called on incompatible receiver {receiver}"))
        })?;
        return regexp.exec(vm, subject);
    };
    let result = exec.call(vm, object.into(), &[subject.into()])?;
    if !result.is_object() && !result.is_null() {
        return Err(vm.type_error(format!("exec returned {}, which is not an object or null", result.describe(vm))));
    }
    Ok(result.as_object())
}

/// `RegExp.prototype.test` (ECMA-262, sec-regexp.prototype.test)
pub(super) fn test(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (regexp, subject) = this_and_subject(vm, call, "RegExp.prototype.test")?;
    match RegExp::plain(vm, regexp.into()) {
        Some(plain) => Ok(plain.test(vm, subject)?.into()),
        None => Ok(exec(vm, regexp, subject)?.is_some().into()),
    }
}

/// `RegExp.prototype[Symbol.match]` (ECMA-262, sec-regexp.prototype-%symbol.match%)
pub(super) fn match_(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (regexp, subject) = this_and_subject(vm, call, "RegExp.prototype.@@match")?;
    if let Some(plain) = RegExp::plain(vm, regexp.into()) {
        return plain.match_(vm, subject);
    }
    let flags = get_flags(vm, regexp)?;
    let flags = flags.chars(vm);
    if !has_flag(flags, b'g') {
        return Ok(exec(vm, regexp, subject)?.into());
    }
    let step = Step::for_flags(flags);
    regexp.set(vm, keys::LAST_INDEX, Value::int(0))?;
    let pieces = Pieces::new(vm, u32::MAX);
    while let Some(result) = exec(vm, regexp, subject)? {
        let matched = step.pass(vm, regexp, subject, result)?;
        pieces.push(vm, matched.into())?;
    }
    Ok(pieces.into_array_or_null())
}

/// `RegExp.prototype[Symbol.replace]` (ECMA-262, sec-regexp.prototype-%symbol.replace%)
pub(super) fn replace(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (regexp, subject) = this_and_subject(vm, call, "RegExp.prototype.@@replace")?;
    let replacer = Replacer::new(vm, call.arg(1))?;
    if let Some(plain) = RegExp::plain(vm, regexp.into()) {
        return plain.replace(vm, subject, replacer);
    }
    let flags = get_flags(vm, regexp)?;
    let flags = flags.chars(vm);
    let global_step = has_flag(flags, b'g').then(|| Step::for_flags(flags));
    if global_step.is_some() {
        regexp.set(vm, keys::LAST_INDEX, Value::int(0))?;
    }
    let results = List::new(vm);
    while let Some(result) = exec(vm, regexp, subject)? {
        results.push(vm, result);
        let Some(step) = global_step else { break };
        step.pass(vm, regexp, subject, result)?;
    }
    let (mut accumulated, mut copied) = (StringBuilder::new(), 0);
    for result in results.iter() {
        let found = ExecResult::read(vm, subject, result)?;
        let (position, length) = (found.position, found.length);
        let replacement = match replacer {
            Replacer::Function(function) => found.call(vm, function)?,
            Replacer::Template(template) => found.substitute(vm, template)?,
        };
        if position >= copied {
            accumulated.push_chars(subject.chars(vm).slice(copied..position));
            accumulated.push_string(vm, replacement);
            copied = position + length;
        }
        accumulated.check(vm)?;
    }
    accumulated.push_chars(subject.chars(vm).skip(copied));
    Ok(accumulated.finish(vm)?.into())
}

/// What `replace` reads from the result of an `exec`.
struct ExecResult {
    subject: JsStr,
    position: usize,
    length: usize,
    /// Each is a string or `undefined`, and the first is the whole match.
    captures: List,
    groups: Option<Value>,
}

impl ExecResult {
    fn read(vm: &mut Vm, subject: JsStr, result: Object) -> JsResult<ExecResult> {
        let count = result.length_of_array_like(vm)?;
        if count > Dense::MAX_CAPACITY as u64 {
            return Err(vm.range_error("Invalid array length"));
        }
        let matched = result.get(vm, 0u32)?.to_string(vm)?;
        let position = result.get(vm, keys::INDEX)?.to_clamped_index(vm, subject.len() as u64)? as usize;
        let captures = List::from_iter(vm, [Value::from(matched)]);
        for group in 1..count {
            vm.poll()?;
            let capture = result.get(vm, group)?;
            let capture = if capture.is_undefined() { capture } else { capture.to_string(vm)?.into() };
            captures.push(vm, capture);
        }
        let groups = result.get(vm, keys::GROUPS)?.defined();
        Ok(ExecResult { subject, position, length: matched.len(), captures, groups })
    }

    fn call(self, vm: &mut Vm, function: Object) -> JsResult<JsStr> {
        let arguments = self.captures;
        [self.position.into(), self.subject.into()]
            .into_iter()
            .chain(self.groups)
            .for_each(|more| arguments.push(vm, more));
        function.call_with(vm, Value::UNDEFINED, arguments)?.to_string(vm)
    }

    /// GetSubstitution (ECMA-262, sec-getsubstitution)
    fn substitute(self, vm: &mut Vm, template: JsStr) -> JsResult<JsStr> {
        let named = self.groups.map(|groups| groups.to_object(vm)).transpose()?;
        let groups = Groups { count: self.captures.len(), has_names: named.is_some() };
        let text = |vm: &mut Vm, capture: Option<Value>| {
            capture.and_then(Value::defined).map_or(Ok(JsStr::EMPTY), |capture| capture.to_string(vm))
        };
        let mut result = StringBuilder::new();
        for piece in groups.pieces(template.chars(vm)) {
            let capture;
            result.push_chars(match piece {
                Piece::Text(literal) => literal,
                Piece::Before => self.subject.chars(vm).slice(0..self.position),
                Piece::After => self.subject.chars(vm).skip(self.position + self.length),
                Piece::Capture(group) => {
                    capture = text(vm, self.captures.get(group))?;
                    capture.chars(vm)
                }
                Piece::Named(name) => {
                    let value = named.map(|named| named.get(vm, name)).transpose()?;
                    capture = text(vm, value)?;
                    capture.chars(vm)
                }
            });
        }
        result.finish(vm)
    }
}

/// `RegExp.prototype[Symbol.search]` (ECMA-262, sec-regexp.prototype-%symbol.search%)
pub(super) fn search(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (regexp, subject) = this_and_subject(vm, call, "RegExp.prototype.@@search")?;
    if let Some(plain) = RegExp::plain(vm, regexp.into()) {
        return plain.search(vm, subject);
    }
    let exchange_last_index = |vm: &mut Vm, new: Value| {
        let old = regexp.get(vm, keys::LAST_INDEX)?;
        if old.same_value(vm, new) { Ok(old) } else { regexp.set(vm, keys::LAST_INDEX, new).map(|()| old) }
    };
    let previous = exchange_last_index(vm, Value::int(0))?;
    let result = exec(vm, regexp, subject)?;
    exchange_last_index(vm, previous)?;
    result.map_or(Ok(Value::int(-1)), |result| result.get(vm, keys::INDEX))
}

/// `RegExp.prototype[Symbol.split]` (ECMA-262, sec-regexp.prototype-%symbol.split%)
pub(super) fn split(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (regexp, subject) = this_and_subject(vm, call, "RegExp.prototype.@@split")?;
    if let Some(plain) = RegExp::plain(vm, regexp.into()).filter(|_| !call.arg(1).is_object()) {
        let limit = Pieces::to_limit(vm, call.arg(1))?;
        return plain.split(vm, subject, limit);
    }
    let constructor = regexp.species_constructor(vm, &CONSTRUCTOR)?;
    let mut flags = get_flags(vm, regexp)?;
    let step = Step::for_flags(flags.chars(vm));
    if !has_flag(flags.chars(vm), b'y') {
        flags = flags.concat(vm, JsStr::character(b'y'))?;
    }
    let splitter = constructor.construct(vm, &[regexp.into(), flags.into()], constructor)?;
    let limit = Pieces::to_limit(vm, call.arg(1))?;
    let pieces = Pieces::new(vm, limit);
    if limit == 0 || (subject.is_empty() && exec(vm, splitter, subject)?.is_some()) {
        return Ok(pieces.into_array());
    }
    let (mut start, mut position) = (0, 0);
    while position < subject.len() && !pieces.is_full() {
        splitter.set(vm, keys::LAST_INDEX, position.into())?;
        let result = exec(vm, splitter, subject)?;
        let end = match result {
            Some(_) => splitter.get(vm, keys::LAST_INDEX)?.to_clamped_index(vm, subject.len() as u64)? as usize,
            None => start,
        };
        let Some(result) = result.filter(|_| end != start) else {
            position = step.advance(subject.chars(vm), position);
            continue;
        };
        pieces.push_substring(vm, subject, start, position)?;
        let count = if pieces.is_full() { 0 } else { result.length_of_array_like(vm)? };
        for group in (1..count).take_while(|_| !pieces.is_full()) {
            let capture = result.get(vm, group)?;
            pieces.push(vm, capture)?;
        }
        (start, position) = (end, end);
    }
    pieces.push_substring(vm, subject, start, subject.len())?;
    Ok(pieces.into_array())
}
