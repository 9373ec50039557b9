//! Turns formatted text into a string or an array of parts.

use crate::builtins::intl::record::Record;
use crate::runtime::prelude::*;
use crate::text::intl::Named;
use crate::text::intl::number::{Part, Text};

pub fn to_string(vm: &mut Vm, text: &Text) -> JsResult<Value> {
    let mut builder = StringBuilder::with_capacity(text.chars().len());
    for character in text.chars() {
        builder.push_code_point(character.into());
    }
    Ok(builder.finish(vm)?.into())
}

/// A part that belongs to a unit of time says which.
pub fn parts(vm: &mut Vm, text: Text) -> JsResult<Value> {
    parts_with(vm, text, |record, part| record.text("unit", part.owner))
}

pub fn parts_with_source(vm: &mut Vm, text: Text) -> JsResult<Value> {
    parts_with(vm, text, |record, part| record.text("source", part.owner.unwrap_or("shared")))
}

fn parts_with(vm: &mut Vm, text: Text, extend: for<'vm> fn(Record<'vm>, &Part) -> Record<'vm>) -> JsResult<Value> {
    let array = vm.new_array(&[]);
    for part in text.into_parts() {
        vm.poll()?;
        array.push(vm, extend(Record::part(vm, part.kind.name(), &part.value), &part).finish());
    }
    Ok(array.object().into())
}

/// The result of a step that fails only if data that every locale inherits is missing.
pub fn require_data<T>(vm: &Vm, made: Option<T>, service: &str) -> JsResult<T> {
    made.ok_or_else(|| vm.range_error(format!("{service} has no data for this locale")))
}
