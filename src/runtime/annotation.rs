//! Whether a value fits a TypeScript annotation, under strict types.
//!
//! A check runs no script. A class is known by where its constructor was written, and an object's classes by the
//! `constructor` of each of its prototypes. A public field with an annotation is a property with the `ANNOTATED`
//! attribute, and its check is found through those classes.

use std::sync::Arc;

use super::prelude::*;
use crate::bytecode::annotations::{Accepted, Annotations, Check, Class, Sorts};
use crate::bytecode::{FunctionKind, Source, Text};

impl Value {
    /// Whether it is of one of these sorts, as far as its own bits and header tell.
    #[inline(always)]
    pub fn is_among(self, sorts: Sorts) -> bool {
        let among = |sort, is_sort: bool| sorts.contains(sort) && is_sort;
        among(Sorts::NUMBER, self.is_number())
            || among(Sorts::STRING, self.is_string())
            || among(Sorts::TRUE, self == Value::TRUE)
            || among(Sorts::FALSE, self == Value::FALSE)
            || among(Sorts::OBJECT, self.is_object())
            || among(Sorts::ARRAY, self.as_array().is_some())
            || among(Sorts::FUNCTION, self.as_callable().is_some())
            || among(Sorts::UNDEFINED, self.is_undefined())
            || among(Sorts::NULL, self.is_null())
            || among(Sorts::BIGINT, self.as_bigint().is_some())
            || among(Sorts::SYMBOL, self.as_symbol().is_some())
    }
}

/// A check, and the source that has it.
pub struct SourceCheck {
    pub source: Arc<Source>,
    pub check: Arc<Check>,
}

impl Vm {
    /// Throws a `TypeError` unless `value` passes `check`, which is one of those of `source`.
    pub fn require_type(&self, value: Value, check: &Check, source: &Source) -> JsResult<()> {
        if value.is_among(check.accepted.sorts) || is_particular(self, value, &check.accepted, source)? {
            return Ok(());
        }
        let Check { subject, written, .. } = check;
        let suffix = if value.as_bigint().is_some() { "n" } else { "" };
        Err(self
            .type_error(format!("The {subject} must be of type {written}, but got {}{suffix}", value.describe(self))))
    }
}

/// Whether `value` is one that `accepted` has, though not by its sort alone.
fn is_particular(vm: &Vm, value: Value, accepted: &Accepted, source: &Source) -> JsResult<bool> {
    if let Some(number) = value.as_number() {
        let is_flags = accepted.flags.is_some_and(|flags| f64::from(number as i32 & flags) == number);
        return Ok(is_flags || accepted.numbers.binary_search_by(|known| known.total_cmp(&(number + 0.0))).is_ok());
    }
    if let Some(string) = value.as_string() {
        let found = accepted.strings.binary_search_by(|known| known.chars().iter().cmp(string.chars(vm).iter()));
        return Ok(found.is_ok());
    }
    if let Some(bigint) = value.as_bigint() {
        return Ok(accepted.bigints.binary_search(&bigint.to_big()).is_ok());
    }
    let Some(mut object) = value.as_object() else { return Ok(false) };
    while object.is_proxy() {
        object = super::proxy::target(vm, object)?;
    }
    let is_accepted = |constructor: Object| match constructor.as_native() {
        Some(native) => {
            let is_named =
                |class: &Class| matches!(class, Class::BuiltIn(name) if native.name(vm).chars(vm).eq_str(name));
            accepted.classes.iter().any(is_named)
        }
        None => annotated_class(constructor).is_some_and(|(own, index)| {
            std::ptr::eq(&*own, source) && accepted.classes.contains(&Class::Declared(index))
        }),
    };
    Ok(accepted.sorts.contains(Sorts::ARRAY) && Value::from(object).is_array(vm)?
        || accepted.thenables && object.peek(vm, keys::THEN).is_some_and(|then| then.as_callable().is_some())
        || constructors(vm, object).any(is_accepted))
}

/// The constructor of each prototype of `object` that has one, nearest first.
fn constructors(vm: &Vm, object: Object) -> impl Iterator<Item = Object> {
    object.chain().skip(1).filter_map(|prototype| prototype.find_own(vm, keys::CONSTRUCTOR)?.peek(vm)?.as_object())
}

/// The source of a class that has been compiled under strict types, and its index among the classes there.
fn annotated_class(constructor: Object) -> Option<(Arc<Source>, usize)> {
    let code = constructor.as_closure()?.code();
    let function = &code.function;
    let annotations = function.source.annotations.as_ref()?;
    let is_class = matches!(function.kind, FunctionKind::BaseConstructor | FunctionKind::DerivedConstructor);
    let index = annotations.class_at(function.source.line_and_column(function.span.start)).filter(|_| is_class)?;
    Some((Arc::clone(&function.source), index))
}

impl Object {
    /// The check of its field `key`, if it is an instance of a class that declares one, or is such a class.
    pub fn field_check(self, vm: &Vm, key: Key) -> Option<SourceCheck> {
        let atom = key.as_atom()?;
        let is_class = self.kind() == Kind::ClassConstructor;
        let find = |constructor: Object| {
            let (source, index) = annotated_class(constructor)?;
            let Annotations { classes, .. } = source.annotations.as_deref()?;
            let fields = if is_class { &classes[index].static_fields } else { &classes[index].fields };
            let check = Arc::clone(fields.get(&Text::from_units(&atom.chars(vm).to_utf16()))?);
            Some(SourceCheck { source, check })
        };
        if is_class { self.chain().find_map(find) } else { constructors(vm, self).find_map(find) }
    }

    /// Throws a `TypeError` unless `value` may be put in its `ANNOTATED` property `key`.
    #[cold]
    pub(super) fn require_field_type(self, vm: &Vm, key: Key, value: Value) -> JsResult<()> {
        self.field_check(vm, key).map_or(Ok(()), |found| vm.require_type(value, &found.check, &found.source))
    }

    /// Assigns to its writable `ANNOTATED` property `key`.
    #[cold]
    pub(super) fn write_annotated(self, vm: &Vm, key: Key, value: Value) -> JsResult<bool> {
        self.require_field_type(vm, key, value)?;
        Ok(self.find_own(vm, key).map(|slot| slot.overwrite(value)).is_some())
    }
}
