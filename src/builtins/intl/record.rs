//! The plain objects and arrays that `Intl` gives back: resolved options, parts and lists of names.

use crate::runtime::prelude::*;
use crate::text::intl::Named;

/// Builds an ordinary object, whose properties are in the order of the calls. A value of `None` adds nothing.
#[derive(Clone, Copy)]
pub struct Record<'vm> {
    vm: &'vm Vm,
    object: Object,
}

impl<'vm> Record<'vm> {
    pub fn new(vm: &'vm Vm) -> Record<'vm> {
        Record { vm, object: vm.new_object() }
    }

    /// An element of what `formatToParts` gives, to which `source` or `unit` may be added.
    pub fn part(vm: &'vm Vm, kind: &str, value: &str) -> Record<'vm> {
        Record::new(vm).text("type", kind).text("value", value)
    }

    pub fn value(self, name: &'static str, value: impl Into<Value>) -> Self {
        self.object.put(self.vm, name, value.into(), Attributes::ALL);
        self
    }

    pub fn optional(self, name: &'static str, value: Option<impl Into<Value>>) -> Self {
        value.map_or(self, |value| self.value(name, value))
    }

    pub fn text<'text>(self, name: &'static str, text: impl Into<Option<&'text str>>) -> Self {
        self.optional(name, text.into().map(|text| self.vm.string(text)))
    }

    pub fn choice(self, name: &'static str, choice: impl Named) -> Self {
        self.text(name, choice.name())
    }

    pub fn optional_choice(self, name: &'static str, choice: Option<impl Named>) -> Self {
        self.text(name, choice.map(Named::name))
    }

    pub fn finish(self) -> Value {
        self.object.into()
    }
}

/// CreateArrayFromList. It does not poll, so it is for lists whose length a script does not control.
pub fn array(vm: &Vm, values: impl IntoIterator<Item = Value>) -> Value {
    let array = vm.new_array(&[]);
    for value in values {
        array.push(vm, value);
    }
    array.object().into()
}

pub fn string_array(vm: &Vm, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Value {
    array(vm, texts.into_iter().map(|text| vm.string(text.as_ref()).into()))
}
