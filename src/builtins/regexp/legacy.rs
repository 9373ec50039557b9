//! `RegExp.$1` and its kin, as TC39's "Legacy RegExp features" has them. Their strings are made when they are read.

use super::CONSTRUCTOR;
use super::exec::{MATCHER, Matcher};
use crate::runtime::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Static {
    Input,
    Capture(usize),
    LastParen,
    LeftContext,
    RightContext,
}

fn this_matcher(vm: &Vm, call: Call) -> JsResult<Gc<Matcher>> {
    if call.this() != vm.intrinsic(&CONSTRUCTOR).into() {
        return Err(vm.type_error("The static properties of RegExp belong to RegExp alone"));
    }
    Ok(MATCHER.get(vm))
}

/// GetLegacyRegExpStaticProperty
pub fn get(vm: &Vm, call: Call, property: Static) -> JsResult<Value> {
    let matcher = this_matcher(vm, call)?;
    let string = if property == Static::Input { matcher.input.get() } else { matcher.subject.get() };
    let string =
        string.ok_or_else(|| vm.type_error("The static properties of RegExp are unset after a subclass's match"))?;
    let latest = matcher.latest();
    let captures = latest.captures();
    let range = match property {
        Static::Input => 0..string.len(),
        Static::Capture(group) => captures.get(group).unwrap_or_default(),
        Static::LastParen => captures.get(captures.count().max(2) - 1).unwrap_or_default(),
        Static::LeftContext => 0..captures.whole().start,
        Static::RightContext => captures.whole().end..string.len(),
    };
    Ok(string.substring(vm, range.start, range.end).into())
}

/// SetLegacyRegExpStaticProperty
pub fn set_input(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let matcher = this_matcher(vm, call)?;
    matcher.input.set(matcher, Some(call.arg(0).to_string(vm)?));
    Ok(Value::UNDEFINED)
}
