//! What sort of thing an object is: the text that comes before its contents, and which of its properties are shown.

use super::contents::Contents;
use super::primitive::{Paint, paint_of, plain};
use super::{Inspector, is_enumerable};
use crate::builtins::date::DateValue;
use crate::builtins::regexp::RegExp;
use crate::bytecode::CoroutineKind;
use crate::host::display;
use crate::runtime::object::Wrapper;
use crate::runtime::prelude::*;
use crate::runtime::value::Unpacked;
use crate::text::date::to_iso_string;

pub(super) struct Outline {
    /// What a function, a date, an error or the like shows even with no properties.
    pub base: String,
    /// What goes just before the opening bracket: `Point `, `Map(2) `.
    pub prefix: String,
    /// What stands for the object when it lies too deep.
    pub abbreviation: String,
    pub contents: Contents,
    pub keys: List<Key>,
}

impl Outline {
    /// The whole text, if there is nothing to put between the brackets.
    pub fn without_contents(&self) -> Option<String> {
        let (open, close) = self.contents.brackets();
        (self.keys.is_empty() && self.contents.is_empty())
            .then(|| if self.base.is_empty() { format!("{}{open}{close}", self.prefix) } else { self.base.clone() })
    }
}

/// What an object says that it is.
struct Names {
    /// `None` for an object with no prototype.
    class: Option<String>,
    /// Its `Symbol.toStringTag` in brackets after a space, if that adds anything.
    tag: String,
}

impl Names {
    fn of(vm: &mut Vm, object: Object) -> JsResult<Names> {
        let class = class_name(vm, object)?;
        let tag_key = keys::named(vm, "@@toStringTag");
        let tag = object.get(vm, tag_key);
        let tag = vm.completion(tag)?.ok().and_then(Value::as_string).map(|tag| tag.to_rust(vm));
        let tag = tag.filter(|tag| !tag.is_empty() && Some(tag) != class.as_ref());
        let tag = if is_enumerable(vm, object, tag_key)? { None } else { tag };
        Ok(Names { class, tag: tag.map(|tag| format!(" [{tag}]")).unwrap_or_default() })
    }

    fn prefix(&self, kind: &str, size: Option<usize>) -> String {
        let size = size.map(|size| format!("({size})")).unwrap_or_default();
        match &self.class {
            Some(class) => format!("{class}{size}{} ", self.tag),
            None if self.tag == " [Module]" => "[Module: null prototype] ".to_owned(),
            None => format!("[{kind}{size}: null prototype]{} ", self.tag),
        }
    }

    /// The prefix, unless the object is a plain one of this `kind`.
    fn unusual_prefix(&self, kind: &str, size: Option<usize>) -> String {
        if self.class.as_deref() == Some(kind) && self.tag.is_empty() { String::new() } else { self.prefix(kind, size) }
    }
}

/// The name of the nearest constructor on the prototype chain of which the object is an instance.
fn class_name(vm: &mut Vm, object: Object) -> JsResult<Option<String>> {
    let mut link = object.get_prototype_of(vm)?;
    let fallback = link.map(|_| "Object <[Object: null prototype] {}>".to_owned());
    while let Some(prototype) = link.filter(|prototype| !prototype.is_proxy()) {
        let constructor = prototype.get_own_property(vm, "constructor".key(vm))?.and_then(Property::value);
        if let Some(constructor) = constructor.and_then(Value::as_callable)
            && let Some(name) = name_of(vm, constructor)?
        {
            return Ok(Some(name));
        }
        link = prototype.get_prototype_of(vm)?;
    }
    Ok(if link.is_some() { Some("Object".to_owned()) } else { fallback })
}

fn name_of(vm: &mut Vm, function: Object) -> JsResult<Option<String>> {
    Ok(function.get(vm, keys::NAME)?.as_string().filter(|name| !name.is_empty()).map(|name| name.to_rust(vm)))
}

impl Inspector {
    pub(super) fn outline(&self, vm: &mut Vm, object: Object) -> JsResult<Outline> {
        let (names, contents) = (Names::of(vm, object)?, Contents::of(vm, object, self.options.max_items));
        let keys = shown_keys(vm, object)?;
        let base = self.base(vm, object, &names, keys)?;
        let (kind, prefix) = match contents {
            _ if !base.is_empty() => ("Object", String::new()),
            _ if matches!(object.kind(), Kind::Arguments | Kind::MappedArguments) => {
                ("Object", "[Arguments] ".to_owned())
            }
            Contents::Elements { length, .. } => ("Array", names.unusual_prefix("Array", Some(length))),
            Contents::Map(table) => ("Map", names.prefix("Map", Some(table.len()))),
            Contents::Set(table) => ("Set", names.prefix("Set", Some(table.len()))),
            Contents::Iterator(name, _) => ("Object", format!("[{name}] ")),
            _ => ("Object", names.unusual_prefix("Object", None)),
        };
        let name = names.prefix(kind, None).trim_end().to_owned();
        let abbreviation = if names.class.is_some() { format!("[{name}]") } else { name };
        Ok(Outline { base, prefix, abbreviation, contents, keys })
    }

    fn base(&self, vm: &mut Vm, object: Object, names: &Names, keys: List<Key>) -> JsResult<String> {
        Ok(if object.is_callable() {
            self.special(&function_base(vm, object, names)?)
        } else if object.kind() == Kind::Error {
            self.indented(&error_base(vm, object, names, keys)?)
        } else if let Some(date) = object.payload::<DateValue>() {
            let time = to_iso_string(date.time()).unwrap_or_else(|| "Invalid Date".to_owned());
            self.paint(Paint::Magenta, &(names.unusual_prefix("Date", None) + &time))
        } else if let Some(regexp) = RegExp::of(object.into()) {
            let (source, flags) = (regexp.source(vm)?.to_rust(vm), object.get(vm, "flags")?);
            let literal = format!("{}/{source}/{}", names.unusual_prefix("RegExp", None), display(vm, flags)?);
            self.paint(Paint::Red, &literal)
        } else if let Some(primitive) = Value::from(object).unwrapped().present().filter(|value| !value.is_object()) {
            let kind = match primitive.unpack() {
                Unpacked::Number(_) => "Number",
                Unpacked::String(_) => "String",
                Unpacked::Symbol(_) => "Symbol",
                Unpacked::BigInt(_) => "BigInt",
                _ => "Boolean",
            };
            self.paint(paint_of(primitive), &format!("[{kind}: {}]{}", plain(vm, primitive), names.tag))
        } else {
            String::new()
        })
    }
}

/// The enumerable keys, but for those of elements.
fn shown_keys(vm: &mut Vm, object: Object) -> JsResult<List<Key>> {
    let is_list =
        object.kind() == Kind::Array || object.kind().is_typed_array() || object.payload::<Wrapper>().is_some();
    let keys = if is_list { object.own_named_keys(vm) } else { object.own_keys(vm)? };
    let shown = List::new(vm);
    for key in keys.iter() {
        vm.poll()?;
        if is_enumerable(vm, object, key)? {
            shown.push(vm, key);
        }
    }
    Ok(shown)
}

fn function_base(vm: &mut Vm, function: Object, names: &Names) -> JsResult<String> {
    let name = name_of(vm, function)?;
    if function.kind() == Kind::ClassConstructor {
        let parent = function.get_prototype_of(vm)?.map(|parent| name_of(vm, parent)).transpose()?.flatten();
        let heritage = parent.map(|parent| format!(" extends {parent}")).unwrap_or_default();
        return Ok(format!("[class {}{heritage}]", name.as_deref().unwrap_or("(anonymous)")));
    }
    let kind = match function.as_closure().and_then(|closure| closure.code().function.coroutine) {
        None => "Function",
        Some(CoroutineKind::Generator) => "GeneratorFunction",
        Some(CoroutineKind::Async) => "AsyncFunction",
        Some(CoroutineKind::AsyncGenerator) => "AsyncGeneratorFunction",
    };
    let name = name.map_or_else(|| " (anonymous)".to_owned(), |name| format!(": {name}"));
    Ok(format!("[{kind}{name}]{}", names.tag))
}

/// The stack trace. It drops from `shown` what the trace says already, and adds `cause` and `errors`.
fn error_base(vm: &mut Vm, error: Object, names: &Names, shown: List<Key>) -> JsResult<String> {
    let stack = error.get(vm, keys::STACK)?;
    let mut text = display(vm, if stack.is_string() && stack.to_boolean() { stack } else { error.into() })?;
    let listed = List::from_iter(vm, shown.iter());
    shown.truncate(0);
    for key in listed.iter() {
        let said = [keys::NAME, keys::MESSAGE, keys::STACK].contains(&key).then(|| error.peek(vm, key)?.as_string());
        if !said.flatten().is_some_and(|said| text.contains(&said.to_rust(vm))) {
            shown.push(vm, key);
        }
    }
    for key in ["cause".key(vm), "errors".key(vm)] {
        if error.has_own_property(vm, key)? && !listed.as_slice(vm).contains(&key) {
            shown.push(vm, key);
        }
    }
    // A subclass that has not set its `name` is still shown under it.
    let (first, rest) = text.split_at(text.find([':', '\n', ' ']).unwrap_or(text.len()));
    if let Some(class) = names.class.as_ref().filter(|class| class.ends_with("Error") && !first.contains(*class))
        && first.ends_with("Error")
    {
        text = if class.contains(first) { format!("{class}{rest}") } else { format!("{class} [{first}]{rest}") };
    }
    Ok(if text.contains("\n    at ") { text } else { format!("[{text}]") })
}
