//! Attributes, properties and property descriptors.

use crate::runtime::prelude::*;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[repr(transparent)]
    pub struct Attributes: u8 {
        const WRITABLE = 1;
        const ENUMERABLE = 2;
        const CONFIGURABLE = 4;
        /// The slot holds an [`Accessor`].
        const ACCESSOR = 8;
        /// The slot may hold a cell that stands for the value: a global's cell, or a stack trace not yet formatted.
        const INDIRECT = 16;
        /// The property is as a built-in's table made it. Caches never write to it.
        const PRISTINE = 32;
        /// A field of a class whose type is checked at each assignment.
        const ANNOTATED = 64;

        const NONE = 0;
        /// What an assignment gives.
        const ALL = 7;
        /// What a method has: writable and configurable.
        const HIDDEN = 5;
    }
}

impl Attributes {
    #[inline(always)]
    pub fn is_writable(self) -> bool {
        self.contains(Attributes::WRITABLE)
    }

    #[inline(always)]
    pub fn is_enumerable(self) -> bool {
        self.contains(Attributes::ENUMERABLE)
    }

    #[inline(always)]
    pub fn is_configurable(self) -> bool {
        self.contains(Attributes::CONFIGURABLE)
    }

    #[inline(always)]
    pub fn is_accessor(self) -> bool {
        self.contains(Attributes::ACCESSOR)
    }

    /// Whether the slot simply holds the value.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        !self.intersects(Attributes::ACCESSOR | Attributes::INDIRECT)
    }

    /// Whether an assignment simply overwrites the slot.
    #[inline(always)]
    pub fn is_plainly_writable(self) -> bool {
        self.difference(Attributes::ENUMERABLE | Attributes::CONFIGURABLE) == Attributes::WRITABLE
    }
}

/// A getter and a setter, each a function or `undefined`.
pub struct Accessor {
    getter: Value,
    setter: Value,
}
trace_fields!(Accessor { getter, setter });

impl Accessor {
    pub fn new(vm: &Vm, getter: Value, setter: Value) -> Gc<Accessor> {
        vm.heap.alloc(Accessor { getter, setter })
    }

    /// # Safety
    /// `value` must be from a slot with the `ACCESSOR` attribute.
    #[inline(always)]
    pub unsafe fn in_slot(value: Value) -> Gc<Accessor> {
        // SAFETY: as the caller says.
        unsafe { Gc::from_cell(crate::heap::CellPtr::new(value.bits() as *const u8)) }
    }

    #[inline(always)]
    pub fn getter(&self) -> Value {
        self.getter
    }

    #[inline(always)]
    pub fn setter(&self) -> Value {
        self.setter
    }
}

/// A property that exists: a complete descriptor. Its attributes are only the spec's three.
#[derive(Clone, Copy)]
pub enum Property {
    Data { value: Value, attributes: Attributes },
    Accessor { getter: Value, setter: Value, attributes: Attributes },
}

impl Property {
    #[inline]
    pub fn attributes(self) -> Attributes {
        let (Property::Data { attributes, .. } | Property::Accessor { attributes, .. }) = self;
        attributes
    }

    /// The value of a data property.
    pub fn value(self) -> Option<Value> {
        if let Property::Data { value, .. } = self { Some(value) } else { None }
    }
}

/// A property descriptor, any of whose fields may be absent.
#[derive(Clone, Copy, Default)]
pub struct Descriptor {
    pub value: Option<Value>,
    pub writable: Option<bool>,
    pub get: Option<Value>,
    pub set: Option<Value>,
    pub enumerable: Option<bool>,
    pub configurable: Option<bool>,
}

impl Descriptor {
    pub fn data(value: Value, attributes: Attributes) -> Descriptor {
        Property::Data { value, attributes }.into()
    }

    /// `{ value }`.
    pub fn value(value: Value) -> Descriptor {
        Descriptor { value: Some(value), ..Descriptor::default() }
    }

    pub fn is_accessor(&self) -> bool {
        self.get.is_some() || self.set.is_some()
    }

    pub fn is_data(&self) -> bool {
        self.value.is_some() || self.writable.is_some()
    }

    /// IsCompatiblePropertyDescriptor: whether defining this over `current` is allowed.
    pub fn is_compatible(&self, vm: &Vm, extensible: bool, current: Option<Property>) -> bool {
        let Some(current) = current else { return extensible };
        let attributes = current.attributes();
        if attributes.is_configurable() {
            return true;
        }
        let keeps = |given: Option<Value>, old: Value| given.is_none_or(|given| given.same_value(vm, old));
        self.configurable != Some(true)
            && self.enumerable.is_none_or(|enumerable| enumerable == attributes.is_enumerable())
            && match current {
                Property::Accessor { getter, setter, .. } => {
                    !self.is_data() && keeps(self.get, getter) && keeps(self.set, setter)
                }
                Property::Data { value, .. } => {
                    !self.is_accessor()
                        && (attributes.is_writable() || (self.writable != Some(true) && keeps(self.value, value)))
                }
            }
    }

    /// The property that defining this over `current` leaves. With `None`, it is CompletePropertyDescriptor.
    pub fn applied_to(&self, current: Option<Property>) -> Property {
        let old = current.map_or_else(Descriptor::default, Descriptor::from);
        let or_undefined = |new: Option<Value>, old| new.or(old).unwrap_or(Value::UNDEFINED);
        let mut attributes = Attributes::NONE;
        attributes.set(Attributes::ENUMERABLE, self.enumerable.or(old.enumerable) == Some(true));
        attributes.set(Attributes::CONFIGURABLE, self.configurable.or(old.configurable) == Some(true));
        if self.is_accessor() || (old.is_accessor() && !self.is_data()) {
            return Property::Accessor {
                getter: or_undefined(self.get, old.get),
                setter: or_undefined(self.set, old.set),
                attributes,
            };
        }
        attributes.set(Attributes::WRITABLE, self.writable.or(old.writable) == Some(true));
        Property::Data { value: or_undefined(self.value, old.value), attributes }
    }
}

impl From<Property> for Descriptor {
    fn from(property: Property) -> Descriptor {
        let attributes = property.attributes();
        let (enumerable, configurable) = (Some(attributes.is_enumerable()), Some(attributes.is_configurable()));
        let common = Descriptor { enumerable, configurable, ..Descriptor::default() };
        match property {
            Property::Data { value, .. } => {
                Descriptor { value: Some(value), writable: Some(attributes.is_writable()), ..common }
            }
            Property::Accessor { getter, setter, .. } => Descriptor { get: Some(getter), set: Some(setter), ..common },
        }
    }
}
