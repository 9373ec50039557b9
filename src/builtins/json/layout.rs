//! What `JSON.stringify` keeps for the shapes that it has seen lately: their keys, already quoted.

use std::ops::Range;

use super::quote::quote;
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;
use crate::runtime::recent::ByAddress;
use crate::runtime::shape::Shape;

/// What is written for an object of a shared shape.
pub(super) struct Layout {
    /// It keeps the keys alive.
    shape: Gc<Shape>,
    /// Each key, quoted and with its colon.
    pub labels: StringBuilder,
    pub members: Vec<LaidOut>,
}
trace_fields!(Layout { shape });

pub(super) struct LaidOut {
    pub key: Key,
    /// `None` unless the slot simply holds the value.
    pub slot: Option<u32>,
    pub label: Range<usize>,
}

static LAYOUTS: RealmLocal<ByAddress<Layout, 256>> = RealmLocal::new();

#[derive(Clone, Copy)]
pub(super) struct Layouts(Gc<ByAddress<Layout, 256>>);

impl Layouts {
    pub fn of_realm(vm: &Vm) -> Layouts {
        Layouts(LAYOUTS.get(vm))
    }

    #[inline]
    pub fn of(self, vm: &mut Vm, shape: Gc<Shape>) -> JsResult<Gc<Layout>> {
        match self.0.get(Value::from(shape).bits()) {
            Some(layout) if layout.shape == shape => Ok(layout),
            _ => self.add(vm, shape),
        }
    }

    #[cold]
    fn add(self, vm: &mut Vm, shape: Gc<Shape>) -> JsResult<Gc<Layout>> {
        let mut labels = StringBuilder::with_capacity(16 * shape.count() as usize);
        let mut members = Vec::with_capacity(shape.count() as usize);
        for (slot, key, attributes) in shape.properties().filter(|(.., attributes)| attributes.is_enumerable()) {
            let Some(name) = key.as_atom() else { continue };
            let start = labels.len();
            quote(&mut labels, name.chars(vm));
            labels.push(b':'.into());
            members.push(LaidOut { key, slot: attributes.is_plain().then_some(slot), label: start..labels.len() });
        }
        labels.check(vm)?;
        vm.heap.note_allocated(labels.len() + size_of_val(members.as_slice()));
        let layout = vm.heap.alloc(Layout { shape, labels, members });
        self.0.set(Value::from(shape).bits(), layout);
        Ok(layout)
    }
}
