//! What sort of thing an object is: the text that comes before its contents, and which of its properties are shown.

use super::contents::Contents;
use super::primitive::{Paint, paint_of};
use super::properties::is_enumerable;
use super::{Inspector, Options};
use crate::builtins::date::DateValue;
use crate::builtins::regexp::RegExp;
use crate::bytecode::CoroutineKind;
use crate::host::display;
use crate::runtime::prelude::*;
use crate::runtime::value::Unpacked;
use crate::text::date::to_iso_string;

pub(super) struct Outline {
    /// What a function, a date, an error or the like shows even with no properties.
    pub base: String,
    /// The colour of the base, which it has only when it stands alone.
    pub paint: Option<Paint>,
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
        if !self.keys.is_empty() || !self.contents.is_empty() {
            return None;
        }
        if !self.base.is_empty() {
            return Some(self.base.clone());
        }
        let (open, close) = self.contents.brackets();
        Some(format!("{}{open}{close}", self.prefix))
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
    fn of(vm: &mut Vm, object: Object, options: &Options) -> JsResult<Names> {
        let class = class_name(vm, object)?;
        let tag_key = keys::named(vm, "@@toStringTag");
        let tag = object.get(vm, tag_key);
        let tag = vm.completion(tag)?.ok().and_then(Value::as_string);
        let tag = tag.map(|tag| tag.to_rust(vm)).unwrap_or_default();
        if tag.is_empty() || Some(&tag) == class.as_ref() {
            return Ok(Names { class, tag: String::new() });
        }
        let is_listed = if options.shows_hidden {
            object.has_own_property(vm, tag_key)?
        } else {
            is_enumerable(vm, object, tag_key)?
        };
        Ok(Names { class, tag: if is_listed { String::new() } else { format!(" [{tag}]") } })
    }

    /// The class, the size and the tag, as in `Map(2) `. The `kind` stands in for the class of an object with none.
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
    let Some(mut prototype) = object.get_prototype_of(vm)? else { return Ok(None) };
    // The search ends at a proxy, since its traps must not run.
    while !prototype.is_proxy() {
        let constructor = prototype.get_own_property(vm, "constructor".key(vm))?.and_then(Property::value);
        if let Some(constructor) = constructor.and_then(Value::as_callable)
            && let Some(name) = name_of(vm, constructor)?
        {
            return Ok(Some(name));
        }
        match prototype.get_prototype_of(vm)? {
            Some(next) => prototype = next,
            None => return Ok(Some("Object <[Object: null prototype] {}>".to_owned())),
        }
    }
    Ok(Some("Object".to_owned()))
}

fn name_of(vm: &mut Vm, function: Object) -> JsResult<Option<String>> {
    Ok(function.get(vm, keys::NAME)?.as_string().filter(|name| !name.is_empty()).map(|name| name.to_rust(vm)))
}

impl Inspector {
    pub(super) fn outline(&self, vm: &mut Vm, object: Object, contents: Contents) -> JsResult<Outline> {
        let names = Names::of(vm, object, &self.options)?;
        let keys = self.shown_keys(vm, object)?;
        let (base, paint) = self.base(vm, object, &names, keys)?;
        let prefix = match contents {
            _ if !base.is_empty() => String::new(),
            _ if matches!(object.kind(), Kind::Arguments | Kind::MappedArguments) => "[Arguments] ".to_owned(),
            Contents::Elements { length, .. } => names.unusual_prefix("Array", Some(length)),
            Contents::Map(table) => names.prefix("Map", Some(table.len())),
            Contents::Set(table) => names.prefix("Set", Some(table.len())),
            Contents::Iterator(name, _) => format!("[{name}] "),
            _ => names.unusual_prefix("Object", None),
        };
        let kind = match contents {
            Contents::Elements { .. } => "Array",
            Contents::Map(_) => "Map",
            Contents::Set(_) => "Set",
            _ => "Object",
        };
        let name = names.prefix(kind, None).trim_end().to_owned();
        let abbreviation = if names.class.is_some() { format!("[{name}]") } else { name };
        Ok(Outline { base, paint, prefix, abbreviation, contents, keys })
    }

    /// The [`Outline::base`] of an object, and its colour.
    fn base(&self, vm: &mut Vm, object: Object, names: &Names, keys: List<Key>) -> JsResult<(String, Option<Paint>)> {
        // A URL gets here only when its custom method is not called.
        #[cfg(feature = "web")]
        if let Some(data) = object.payload::<crate::host::web::url::UrlData>() {
            return Ok((data.url.borrow().to_string(), None));
        }
        #[cfg(feature = "temporal")]
        if let Some(description) = crate::builtins::temporal::describe(object.into()) {
            let type_name = description.type_name;
            let subclass = names.class.as_deref().filter(|&class| type_name.strip_prefix("Temporal.") != Some(class));
            let name = subclass.map_or(type_name.to_owned(), |class| format!("{class} [{type_name}]"));
            return Ok((format!("{name} <{}>", description.text), Some(Paint::Magenta)));
        }
        Ok(if object.is_callable() {
            (function_base(vm, object, names)?, Some(Paint::Cyan))
        } else if object.kind() == Kind::Error {
            let stack = stack_of(vm, object)?;
            if !self.options.shows_hidden {
                choose_error_keys(vm, object, &stack, keys)?;
            }
            (self.indented(&error_base(stack, names)), None)
        } else if let Some(date) = object.payload::<DateValue>() {
            let time = to_iso_string(date.time()).unwrap_or_else(|| "Invalid Date".to_owned());
            (names.unusual_prefix("Date", None) + &time, Some(Paint::Magenta))
        } else if let Some(regexp) = RegExp::of(object.into()) {
            let source = regexp.source(vm)?.to_rust(vm);
            let flags = object.get(vm, "flags")?;
            let literal = format!("{}/{source}/{}", names.unusual_prefix("RegExp", None), display(vm, flags)?);
            // A regular expression keeps its colour even beside properties.
            (self.paint(Paint::Red, &literal), None)
        } else if let Some(primitive) = Value::from(object).unwrapped().present().filter(|value| !value.is_object()) {
            let kind = match primitive.unpack() {
                Unpacked::Number(_) => "Number",
                Unpacked::String(_) => "String",
                Unpacked::Symbol(_) => "Symbol",
                Unpacked::BigInt(_) => "BigInt",
                _ => "Boolean",
            };
            (format!("[{kind}: {}]{}", self.unpainted(vm, primitive), names.tag), Some(paint_of(primitive)))
        } else {
            (String::new(), None)
        })
    }
}

fn function_base(vm: &mut Vm, function: Object, names: &Names) -> JsResult<String> {
    let name = name_of(vm, function)?;
    if function.kind() == Kind::ClassConstructor {
        let mut heritage = String::new();
        if let Some(parent) = function.get_prototype_of(vm)?
            && let Some(parent_name) = name_of(vm, parent)?
        {
            heritage = format!(" extends {parent_name}");
        }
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

/// An error's stack trace, or its `toString` if it has none.
fn stack_of(vm: &mut Vm, error: Object) -> JsResult<String> {
    let stack = error.get(vm, keys::STACK)?;
    let has_stack = stack.is_string() && stack.to_boolean();
    display(vm, if has_stack { stack } else { error.into() })
}

/// Drops from `shown` the keys of what the `stack` says already, and adds `cause` and `errors`.
fn choose_error_keys(vm: &mut Vm, error: Object, stack: &str, shown: List<Key>) -> JsResult<()> {
    let enumerable = List::from_iter(vm, shown.iter());
    shown.truncate(0);
    for key in enumerable.iter() {
        if [keys::NAME, keys::MESSAGE, keys::STACK].contains(&key)
            && let Some(value) = error.peek(vm, key).and_then(Value::as_string)
            && stack.contains(&value.to_rust(vm))
        {
            continue;
        }
        shown.push(vm, key);
    }
    for key in ["cause".key(vm), "errors".key(vm)] {
        if error.has_own_property(vm, key)? && !enumerable.iter().any(|listed| listed == key) {
            shown.push(vm, key);
        }
    }
    Ok(())
}

/// The stack trace, in brackets if it has no frames. It names the error's class even if that has not set its `name`.
fn error_base(mut stack: String, names: &Names) -> String {
    let (name, rest) = stack.split_at(stack.find([':', '\n', ' ']).unwrap_or(stack.len()));
    if let Some(class) = &names.class
        && class.ends_with("Error")
        && name.ends_with("Error")
        && !name.contains(class)
    {
        stack = if class.contains(name) { format!("{class}{rest}") } else { format!("{class} [{name}]{rest}") };
    }
    if stack.contains("\n    at ") { stack } else { format!("[{stack}]") }
}
