//! The functions that the tools have come across, each under the name and the number that they report it by.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;

use super::location::Location;
use super::observers::Listener;
use crate::bytecode::{Function, FunctionKind};
use crate::runtime::function::{NamePrefix, Native};
use crate::runtime::prelude::*;
use crate::vm::Root;

/// A function as it was written. All the closures that are made from it are the same one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionInfo {
    /// No other function of the engine has it.
    pub id: u64,
    /// Its first `name`; or else the property that it is assigned to, as `Point.prototype.move`; or else nothing. Code
    /// that is in no function is `<top level>`.
    pub name: String,
    /// Where it starts. A native function has none.
    pub location: Option<Location>,
}

pub struct KnownFunction {
    pub info: FunctionInfo,
    /// Where the function profile keeps its figures.
    pub(super) profile_row: Cell<Option<usize>>,
    /// The listeners that are told when it begins and ends.
    pub(super) wanted_by: Box<[Rc<dyn Listener>]>,
}

impl KnownFunction {
    pub(super) fn is_wanted(&self) -> bool {
        !self.wanted_by.is_empty()
    }
}

/// A function in a table whose key holds an address. The anchor keeps that address from being used again.
struct Entry<Anchor> {
    anchor: Anchor,
    function: Rc<KnownFunction>,
}

pub struct Functions {
    listeners: Rc<[Rc<dyn Listener>]>,
    scripts: RefCell<FxHashMap<*const Function, Entry<Weak<Function>>>>,
    /// By [`Native::identity`].
    natives: RefCell<FxHashMap<(usize, Key, NamePrefix), Entry<Root>>>,
    last_id: Cell<u64>,
}

impl Functions {
    pub fn new(listeners: Rc<[Rc<dyn Listener>]>) -> Functions {
        Functions { listeners, scripts: RefCell::default(), natives: RefCell::default(), last_id: Cell::new(0) }
    }

    /// The function of a frame's callee.
    pub fn of_callee(&self, vm: &Vm, callee: Object) -> Option<Rc<KnownFunction>> {
        match callee.as_closure() {
            Some(closure) => Some(self.of_script(vm, &closure.code().function)),
            None => callee.as_native().map(|native| self.of_native(vm, &native)),
        }
    }

    pub fn of_script(&self, vm: &Vm, function: &Arc<Function>) -> Rc<KnownFunction> {
        let mut scripts = self.scripts.borrow_mut();
        if let Some(entry) = scripts.get(&Arc::as_ptr(function)) {
            return Rc::clone(&entry.function);
        }
        // Dead functions are dropped when the table is full. The room that is then added pays for the pass.
        if scripts.len() == scripts.capacity() {
            scripts.retain(|_, entry| entry.anchor.strong_count() > 0);
            let live = scripts.len();
            scripts.reserve(live);
        }
        let is_top_level = function.kind == FunctionKind::TopLevel && function.name.chars().is_empty();
        let name = if is_top_level {
            "<top level>".to_owned()
        } else {
            function.source.function_label(&function.name, function.span.start)
        };
        let known = self.offer_to_listeners(vm, name, Some(Location::new(&function.source, function.span.start)));
        scripts.insert(Arc::as_ptr(function), Entry { anchor: Arc::downgrade(function), function: Rc::clone(&known) });
        known
    }

    pub fn of_native(&self, vm: &Vm, native: &Native) -> Rc<KnownFunction> {
        let identity = native.identity();
        let mut natives = self.natives.borrow_mut();
        let entry = natives.entry(identity).or_insert_with(|| {
            let (_, name, _) = identity;
            let function = self.offer_to_listeners(vm, native.name(vm).to_rust(vm), None);
            Entry { anchor: vm.root(name.to_value(vm)), function }
        });
        Rc::clone(&entry.function)
    }

    /// Something that is no function, but has a row in the profile. No listener is asked about it.
    pub fn pseudo_function(&self, name: &str) -> Rc<KnownFunction> {
        let info = self.new_info(name.to_owned(), None);
        Rc::new(KnownFunction { info, profile_row: Cell::new(None), wanted_by: Box::default() })
    }

    fn offer_to_listeners(&self, vm: &Vm, name: String, location: Option<Location>) -> Rc<KnownFunction> {
        let info = self.new_info(name, location);
        let wanted_by = self.listeners.iter().filter(|listener| listener.wants(vm, &info)).cloned().collect();
        Rc::new(KnownFunction { info, profile_row: Cell::new(None), wanted_by })
    }

    fn new_info(&self, name: String, location: Option<Location>) -> FunctionInfo {
        self.last_id.set(self.last_id.get() + 1);
        FunctionInfo { id: self.last_id.get(), name, location }
    }
}
