//! The arguments of `console.log` as one text, with the format specifiers of the first filled from the rest.

use super::display;
use crate::builtins::json;
use crate::host::inspect::{Color, Options, inspect, number};
use crate::runtime::prelude::*;
use crate::text::number::{parse_float, parse_int};

/// The characters that mean something after a `%`.
const SPECIFIERS: &str = "sdifjoOc%";

/// A `JSON.stringify` that script cannot replace.
static STRINGIFY: Builtin = Builtin::function("stringify", 3, json::stringify);

pub fn format(vm: &mut Vm, values: &[Value], options: Options) -> JsResult<String> {
    let Some((&first, rest)) = values.split_first() else { return Ok(String::new()) };
    let mut line = show(vm, first, options)?;
    let mut rest = rest.iter().copied();
    if first.is_string() && values.len() > 1 && line.contains('%') {
        line = fill(vm, &line, &mut rest, options)?;
    }
    for value in rest {
        line.push(' ');
        line += &show(vm, value, options)?;
        vm.check_string_length(line.len())?;
    }
    Ok(line)
}

/// A string as it is, and any other value as `inspect` shows it.
fn show(vm: &mut Vm, value: Value, options: Options) -> JsResult<String> {
    match value.as_string() {
        Some(string) => Ok(string.to_rust(vm)),
        None => inspect(vm, value, options),
    }
}

/// Replaces each specifier in `template` with the next of `values`. A specifier stays as it is once they run out.
fn fill(vm: &mut Vm, template: &str, values: &mut impl Iterator<Item = Value>, options: Options) -> JsResult<String> {
    let mut line = String::new();
    let mut characters = template.chars().peekable();
    while let Some(character) = characters.next() {
        let specifier = if character == '%' { characters.next_if(|&next| SPECIFIERS.contains(next)) } else { None };
        match specifier {
            None | Some('%') => line.push(character),
            Some(specifier) => match values.next() {
                Some(value) => line += &convert(vm, specifier, value, options)?,
                None => line.extend(['%', specifier]),
            },
        }
        vm.check_string_length(line.len())?;
    }
    Ok(line)
}

fn convert(vm: &mut Vm, specifier: char, value: Value, options: Options) -> JsResult<String> {
    let plain = Options { color: Color::Off, ..options };
    match specifier {
        'c' => Ok(String::new()),
        'o' => inspect(vm, value, Options { depth: 4.0, shows_hidden: true, shows_proxies: true, ..options }),
        'O' => inspect(vm, value, options),
        'j' => json_text(vm, value),
        's' if value.as_object().is_some_and(|object| has_custom_text(vm, object)) => display(vm, value),
        's' => show(vm, value, Options { depth: 0.0, ..plain }),
        _ if value.as_symbol().is_some() => Ok("NaN".to_owned()),
        'd' | 'i' if value.as_bigint().is_some() => inspect(vm, value, plain),
        'd' => value.to_number(vm).map(number),
        'i' => Ok(number(parse_int(value.to_string(vm)?.chars(vm), 0))),
        _ => Ok(number(parse_float(value.to_string(vm)?.chars(vm)))),
    }
}

/// The text for `%j`, which is JSON.
fn json_text(vm: &mut Vm, value: Value) -> JsResult<String> {
    let outcome = vm.intrinsic(&STRINGIFY).call(vm, Value::UNDEFINED, &[value]);
    let error = match vm.completion(outcome)? {
        Ok(text) => return display(vm, text),
        Err(error) => error,
    };
    let message = error.as_object().and_then(|error| error.peek(vm, "message")?.as_string());
    if message.is_some_and(|message| message.to_rust(vm).starts_with("Converting circular structure")) {
        return Ok("[Circular]".to_owned());
    }
    Err(vm.rethrow(error))
}

/// Whether the object is a function, or has a `toString` or a `Symbol.toPrimitive` that a script wrote.
fn has_custom_text(vm: &Vm, object: Object) -> bool {
    let is_written = |key: Key| object.peek(vm, key).and_then(Value::as_object).and_then(Object::as_closure).is_some();
    object.is_callable() || is_written("toString".key(vm)) || is_written(keys::named(vm, "@@toPrimitive"))
}
