//! `structuredClone` (HTML, "Safe passing of structured data").

use super::{coded_error, dom_error, dom_exception, require_arguments};
use crate::builtins::array_buffer::{self, Buffer};
use crate::builtins::collection::map::Map;
use crate::builtins::collection::set::Set;
use crate::builtins::collection::{Flavour, Table};
use crate::builtins::data_view::{self, DataView};
use crate::builtins::date::{self, DateValue};
use crate::builtins::error;
use crate::builtins::regexp::RegExp;
use crate::builtins::typed_array::TypedArray;
use crate::bytecode::ErrorKind;
use crate::host::{enumerable_names, library, text};
use crate::runtime::bytes;
use crate::runtime::object::Wrapper;
use crate::runtime::prelude::*;

pub(super) static STRUCTURED_CLONE: Builtin = Builtin::function("structuredClone", 1, structured_clone);

/// Once an object has been marked as uncloneable, the library puts the function `isRefused` here.
pub(super) static HOOKS: Builtin = Builtin::object().inheriting(None);

fn structured_clone(vm: &mut Vm, call: Call) -> JsResult<Value> {
    require_arguments(vm, call, &["value"])?;
    let transferred = transfer_list(vm, call.arg(1))?;
    check_transferable(vm, transferred)?;
    let cloner = Cloner { copies: Table::new(vm, vm.intrinsic(Map::PROTOTYPE)) };
    let copy = cloner.value(vm, call.arg(0))?;
    for buffer in transferred.iter().filter_map(Buffer::of) {
        buffer.detach();
    }
    Ok(copy)
}

/// The items of the option `transfer`.
fn transfer_list(vm: &mut Vm, options: Value) -> JsResult<List> {
    let invalid = |vm: &Vm, message| coded_error(vm, ErrorKind::Type, "ERR_INVALID_ARG_TYPE", message);
    if options.is_nullish() {
        return Ok(List::new(vm));
    }
    if !options.is_object() {
        return Err(invalid(vm, "The options of structuredClone must be an object"));
    }
    match options.get(vm, "transfer")?.defined() {
        None => Ok(List::new(vm)),
        Some(transfer) if transfer.is_object() => transfer.collect(vm),
        Some(_) => Err(invalid(vm, "The option 'transfer' must be an iterable object")),
    }
}

/// Only an `ArrayBuffer` that is not detached can be transferred, and only once.
fn check_transferable(vm: &mut Vm, transferred: List) -> JsResult<()> {
    let seen = Table::<Set>::new(vm, vm.intrinsic(Set::PROTOTYPE));
    for value in transferred.iter() {
        let is_detachable =
            |buffer: Buffer| buffer.shared().is_none() && !buffer.is_detached() && !buffer.is_immutable();
        if !Buffer::of(value).is_some_and(is_detachable) {
            return Err(dom_error(vm, "DataCloneError", &format!("{} could not be transferred.", value.describe(vm))));
        }
        if seen.get(vm, value).is_some() {
            return Err(dom_error(vm, "DataCloneError", "Transfer list contains duplicate ArrayBuffer"));
        }
        seen.insert(vm, value, value)?;
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Cloner {
    /// The copy of each object that has been met.
    copies: Table<Map>,
}

fn refusal(vm: &mut Vm, value: Value) -> Thrown {
    dom_error(vm, "DataCloneError", &format!("{} could not be cloned.", value.describe(vm)))
}

fn construct(vm: &mut Vm, constructor: &'static Builtin, arguments: &[Value]) -> JsResult<Object> {
    vm.intrinsic(constructor).construct(vm, arguments, vm.intrinsic(constructor))
}

/// The copy of an instance of one of the library's classes that can be serialised, if `object` is one.
fn library_copy(vm: &mut Vm, object: Object) -> JsResult<Option<Object>> {
    let Some(tag) = object.peek(vm, keys::named(vm, "@@toStringTag")).and_then(Value::as_string) else {
        return Ok(None);
    };
    match tag.to_rust(vm).as_str() {
        "Blob" | "File" => {
            let clone = library::export_of(vm, "internal/blob", "cloneBlob")?;
            Ok(clone.call(vm, Value::UNDEFINED, &[object.into()])?.as_object())
        }
        "DOMException" => {
            let name = object.get(vm, keys::NAME)?;
            let message = object.get(vm, keys::MESSAGE)?;
            let stack = object.get(vm, keys::STACK)?.to_string(vm)?;
            let copy = dom_exception(vm, name, message)?;
            copy.set(vm, keys::STACK, stack.into())?;
            Ok(Some(copy))
        }
        _ => Ok(None),
    }
}

impl Cloner {
    fn value(self, vm: &mut Vm, value: Value) -> JsResult<Value> {
        vm.poll()?;
        vm.check_stack()?;
        let Some(object) = value.as_object() else {
            return if value.as_symbol().is_some() { Err(refusal(vm, value)) } else { Ok(value) };
        };
        if let Some(copy) = self.copies.get(vm, value) {
            return Ok(copy);
        }
        if let Some(is_refused) = vm.intrinsic(&HOOKS).peek(vm, "isRefused")
            && is_refused.call(vm, Value::UNDEFINED, &[value])? == Value::TRUE
        {
            return Err(refusal(vm, value));
        }
        if let Some(copy) = library_copy(vm, object)? {
            self.copies.insert(vm, value, copy.into())?;
            return Ok(copy.into());
        }
        let copy = self.empty_copy(vm, object)?;
        self.copies.insert(vm, value, copy.into())?;
        self.entries::<Map>(vm, value, copy)?;
        self.entries::<Set>(vm, value, copy)?;
        if object.kind() == Kind::Error {
            self.error_parts(vm, object, copy)?;
        } else if matches!(copy.kind(), Kind::Ordinary | Kind::Array) {
            self.properties(vm, object, copy)?;
        }
        Ok(copy.into())
    }

    fn error_parts(self, vm: &mut Vm, error: Object, copy: Object) -> JsResult<()> {
        for key in [keys::STACK, keys::MESSAGE, "cause".key(vm)] {
            if let Some(part) = error.get_own_property(vm, key)?.and_then(Property::value) {
                let part = self.value(vm, part)?;
                copy.put(vm, key, part, Attributes::HIDDEN);
            } else {
                copy.delete_property_or_throw(vm, key)?;
            }
        }
        Ok(())
    }

    fn properties(self, vm: &mut Vm, source: Object, copy: Object) -> JsResult<()> {
        for key in enumerable_names(vm, source)?.iter() {
            // The getter of an earlier property may have deleted this one.
            if source.has_own_property(vm, key)? {
                let value = source.get(vm, key)?;
                let value = self.value(vm, value)?;
                copy.create_data_property(vm, key, value)?;
            }
        }
        Ok(())
    }

    /// Copies the entries of `source`, if it is a collection of this flavour.
    fn entries<F: Flavour>(self, vm: &mut Vm, source: Value, copy: Object) -> JsResult<()> {
        let Some(source) = Table::<F>::of(source) else { return Ok(()) };
        let Some(copy) = Table::<F>::of(copy.into()) else { return Ok(()) };
        // The entries are listed first, since a getter that is met on the way may change the source.
        let entries = List::from_iter(vm, source.cursor(vm).flat_map(|(key, value)| [key, value]));
        let mut parts = entries.iter();
        while let Some(key) = parts.next()
            && let Some(value) = parts.next()
        {
            let key = self.value(vm, key)?;
            let value = self.value(vm, value)?;
            copy.insert(vm, key, value)?;
        }
        Ok(())
    }

    /// A copy that has no properties or entries yet. They are added once it is recorded, as they may form a cycle.
    fn empty_copy(self, vm: &mut Vm, object: Object) -> JsResult<Object> {
        let value = Value::from(object);
        #[cfg(feature = "node")]
        if crate::host::node::is_environment(object) {
            return Ok(vm.new_object());
        }
        if let Some(array) = value.as_array() {
            vm.array_create_for(array.len() as u64, object).map(Dense::object)
        } else if matches!(object.kind(), Kind::Ordinary | Kind::Arguments | Kind::MappedArguments) {
            Ok(vm.new_object())
        } else if object.kind() == Kind::Error {
            let name = object.get(vm, keys::NAME).and_then(|name| text(vm, name))?;
            Ok(error::create(vm, vm.realm(), error_kind(&name), JsStr::EMPTY))
        } else if Table::<Map>::of(value).is_some() {
            Ok(Table::<Map>::new(vm, vm.intrinsic(Map::PROTOTYPE)).object())
        } else if Table::<Set>::of(value).is_some() {
            Ok(Table::<Set>::new(vm, vm.intrinsic(Set::PROTOTYPE)).object())
        } else if let Some(date) = object.payload::<DateValue>() {
            construct(vm, &date::CONSTRUCTOR, &[date.time().into()])
        } else if let Some(regexp) = RegExp::of(value) {
            Ok(regexp.duplicate(vm))
        } else if !value.unwrapped().is_object() && value.unwrapped().as_symbol().is_none() {
            Wrapper::around(vm, value.unwrapped())
        } else if let Some(memory) = array_buffer::shared_memory(value) {
            Ok(array_buffer::wrap_shared(vm, memory))
        } else if let Some(buffer) = Buffer::of(value).filter(|buffer| !buffer.is_detached()) {
            let prototype = vm.intrinsic(&array_buffer::PROTOTYPE);
            let copy = Buffer::allocate(vm, prototype, buffer.length(), buffer.max_length())?;
            bytes::copy(buffer.bytes(vm), copy.bytes(vm));
            Ok(if buffer.is_immutable() { copy.into_immutable() } else { copy }.object())
        } else if let Some(array) = TypedArray::of(value).filter(|array| !array.is_out_of_bounds()) {
            let buffer = self.value(vm, array.buffer(vm).object().into())?;
            let length = if array.tracks_length() { Value::UNDEFINED } else { array.length().into() };
            construct(vm, array.element().constructor(), &[buffer, array.byte_offset().into(), length])
        } else if let Some(view) = object.payload::<DataView>().filter(|view| !view.is_out_of_bounds()) {
            let buffer = self.value(vm, view.buffer().object().into())?;
            let length = view.fixed_length().map_or(Value::UNDEFINED, Value::from);
            construct(vm, &data_view::CONSTRUCTOR, &[buffer, view.byte_offset().into(), length])
        } else {
            Err(refusal(vm, value))
        }
    }
}

fn error_kind(name: &str) -> ErrorKind {
    match name {
        "EvalError" => ErrorKind::Eval,
        "RangeError" => ErrorKind::Range,
        "ReferenceError" => ErrorKind::Reference,
        "SyntaxError" => ErrorKind::Syntax,
        "TypeError" => ErrorKind::Type,
        "URIError" => ErrorKind::Uri,
        _ => ErrorKind::Error,
    }
}
