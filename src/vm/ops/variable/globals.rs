//! The global environment: lexical bindings, then the global object.

use std::cell::Cell;

use crate::bytecode::{Constant, Declarations, Text};
use crate::heap::Stored;
use crate::runtime::object::GlobalCell;
use crate::runtime::prelude::*;
use crate::vm::exec::backtrace::CodeSite;
use crate::vm::exec::dispatch::states;
use crate::vm::link::site::Site;
use crate::vm::ops::property::Strictness;
use crate::vm::ops::variable;

/// The cell of the global that a site names, once the site has found it.
pub struct GlobalCache(Cell<Option<Gc<GlobalCell>>>);

impl Trace for GlobalCache {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.0.get());
    }
}

impl GlobalCache {
    /// Reads a global, and has the site read its cell from now on if it can.
    pub fn load(&self, vm: &mut Vm, site: Site, name: Key, optional: bool) -> JsResult<Value> {
        if vm.running_site().is_some_and(CodeSite::is_in_library) {
            let value = vm.library_global(name).ok_or_else(|| variable::not_defined(vm, name))?;
            self.0.set(Some(GlobalCell::new(vm, value)));
            site.quicken(vm, states::LoadGlobal::Cell);
            return Ok(value);
        }
        self.fill(vm, site, states::LoadGlobal::Cell, name, Attributes::NONE);
        load(vm, name, optional)
    }

    pub fn fill_for_resolve(&self, vm: &Vm, site: Site, name: Key) {
        self.fill(vm, site, states::ResolveGlobal::Cell, name, Attributes::NONE);
    }

    pub fn fill_for_write(&self, vm: &Vm, site: Site, name: Key) {
        self.fill(vm, site, states::StoreGlobal::Cell, name, Attributes::WRITABLE);
    }

    /// Moves the site to `state`, if the global has a cell and all the `needed` attributes.
    fn fill(&self, vm: &Vm, site: Site, state: impl Into<u8>, name: Key, needed: Attributes) {
        let global = vm.realm().global();
        let binding = lexical(vm, name).or_else(|| {
            let slot = global.find_own(vm, name).filter(|_| vm.caches())?;
            Some((global.attach_global_cell(vm, name, slot)?, slot.attributes))
        });
        if let Some((cell, attributes)) = binding
            && attributes.contains(needed)
        {
            self.0.set(Some(cell));
            site.quicken(vm, state);
        }
    }

    #[inline(always)]
    fn cell(&self) -> Gc<GlobalCell> {
        // SAFETY: a site is in the state that reads the cell only once it has one, and it never loses it.
        unsafe { self.0.get().unwrap_unchecked() }
    }

    #[inline(always)]
    pub fn read(&self) -> Option<Value> {
        self.cell().value.get().present()
    }

    #[inline(always)]
    pub fn write(&self, value: Value) -> Option<Stored> {
        // A cell that holds the hole sends a write to the slow path too.
        self.read()?;
        Some(self.cell().value.store(self.cell(), value))
    }
}

/// The cell and the attributes of a global `let`, `const` or `class`.
fn lexical(vm: &Vm, name: Key) -> Option<(Gc<GlobalCell>, Attributes)> {
    let slot = vm.realm().lexicals.find_own(vm, name)?;
    let cell: Gc<GlobalCell> = slot.field.get().as_gc()?;
    // A program's `const crypto = require("crypto")` is no business of the CommonJS modules that it loads.
    let is_hidden = vm.running_site().is_some_and(|site| site.code.function.source.preamble > 0)
        && (cell.value.get().is_hole() || vm.realm().global().find_own(vm, name).is_some());
    (!is_hidden).then_some((cell, slot.attributes))
}

/// What the host makes of a name that is neither declared nor a property of the global object.
fn undeclared(vm: &mut Vm, name: Key, is_probe: bool) -> JsResult<Option<Value>> {
    vm.embedder().cloned().map_or(Ok(None), |embedder| embedder.undeclared_global(vm, name, is_probe))
}

pub fn exists(vm: &mut Vm, name: Key) -> JsResult<bool> {
    Ok(lexical(vm, name).is_some()
        || vm.realm().global().has_property(vm, name)?
        || undeclared(vm, name, false)?.is_some())
}

pub fn load(vm: &mut Vm, name: Key, optional: bool) -> JsResult<Value> {
    if let Some((cell, _)) = lexical(vm, name) {
        return cell.value.get().present().ok_or_else(|| variable::dead_zone_error(vm, name));
    }
    let global = vm.realm().global();
    if global.has_property(vm, name)? {
        return global.get_with_receiver(vm, name, global.into());
    }
    if let Some(value) = undeclared(vm, name, optional)? {
        return Ok(value);
    }
    if optional { Ok(Value::UNDEFINED) } else { Err(variable::not_defined(vm, name)) }
}

pub fn store(vm: &mut Vm, name: Key, value: Value, strictness: Strictness) -> JsResult<()> {
    let Some((cell, attributes)) = lexical(vm, name) else {
        let global = vm.realm().global();
        // Strict code may assign to a name that the host provides, as in `exports = module.exports = {}`.
        let is_provided = strictness == Strictness::Strict
            && global.find_own(vm, name).is_none()
            && undeclared(vm, name, false)?.is_some();
        let strictness = if is_provided { Strictness::Sloppy } else { strictness };
        return variable::set_binding(vm, global.into(), name, value, strictness);
    };
    if cell.value.get().is_hole() {
        return Err(variable::dead_zone_error(vm, name));
    }
    if !attributes.is_writable() {
        return Err(vm.type_error("Assignment to constant variable."));
    }
    cell.write(value);
    Ok(())
}

pub fn delete(vm: &mut Vm, name: Key) -> JsResult<bool> {
    Ok(lexical(vm, name).is_none() && vm.realm().global().delete(vm, name)?)
}

/// GlobalDeclarationInstantiation (ECMA-262, sec-globaldeclarationinstantiation). The global object is ordinary, so no
/// script runs, and either every name is declared or none.
pub fn declare(vm: &Vm, declarations: &Constant) -> JsResult<()> {
    let Constant::Declarations(declarations) = declarations else { return Ok(()) };
    let Declarations { vars, functions, block_functions, lets, consts, deletable } = &**declarations;
    let realm = vm.realm();
    let global = realm.global();
    let key = |name: &Text| name.chars().key(vm);
    let own = |name: &Text| global.find_own(vm, key(name));
    let is_lexical = |name: &&Text| lexical(vm, key(name)).is_some();

    let is_fixed = |name: &&Text| own(name).is_some_and(|slot| !slot.attributes.is_configurable());
    let taken = lets.iter().chain(consts).find(|name| is_lexical(name) || is_fixed(name));
    if let Some(name) = taken.or_else(|| vars.iter().chain(functions).find(is_lexical)) {
        return Err(vm.syntax_error(format!("Identifier '{name}' has already been declared")));
    }
    let can_be_var = |name: &&Text| global.ordinary_is_extensible() || own(name).is_some();
    let is_plain_var = |name: &Text| {
        own(name).is_some_and(|slot| slot.attributes.contains(Attributes::WRITABLE | Attributes::ENUMERABLE))
    };
    let refused = functions.iter().find(|name| !can_be_var(name) || (is_fixed(name) && !is_plain_var(name)));
    if let Some(name) = refused.or_else(|| vars.iter().find(|name| !can_be_var(name))) {
        return Err(vm.type_error(format!("Cannot declare the global '{name}'")));
    }

    for (names, attributes) in [(lets, Attributes::WRITABLE), (consts, Attributes::NONE)] {
        for name in names {
            if let Some(slot) = own(name) {
                global.detach_global_cell(vm, slot);
            }
            realm.lexicals.add(vm, key(name), GlobalCell::new(vm, Value::HOLE).into(), attributes);
        }
    }
    let hoisted = block_functions.iter().filter(|name| !is_lexical(name) && can_be_var(name));
    for name in hoisted.chain(functions).chain(vars).filter(|name| own(name).is_none()) {
        global.add(vm, key(name), Value::UNDEFINED, binding_attributes(*deletable));
    }
    Ok(())
}

fn binding_attributes(deletable: bool) -> Attributes {
    if deletable { Attributes::ALL } else { Attributes::WRITABLE | Attributes::ENUMERABLE }
}

pub fn init_function(vm: &mut Vm, name: Key, function: Value, deletable: bool) -> JsResult<()> {
    let global = vm.realm().global();
    let is_replaceable = global.own_attributes(vm, name)?.is_none_or(Attributes::is_configurable);
    let descriptor = if is_replaceable {
        Descriptor::data(function, binding_attributes(deletable))
    } else {
        Descriptor::value(function)
    };
    global.define_property_or_throw(vm, name, descriptor)
}

pub fn init_lexical(vm: &Vm, name: Key, value: Value) {
    if let Some((cell, _)) = lexical(vm, name) {
        cell.write(value);
    }
}

pub fn hoist_block_function(vm: &mut Vm, name: Key, function: Value) -> JsResult<()> {
    if lexical(vm, name).is_some() { Ok(()) } else { store(vm, name, function, Strictness::Sloppy) }
}
