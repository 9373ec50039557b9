//! Linking: finding the binding behind each import.
//!
//! It runs no script, so the spec's search for cycles cannot be observed and is left out: all the unlinked modules of a
//! graph are linked together, or none is.

use rustc_hash::FxHashSet;

use super::{Binding, Module, Status, syntax_error_at};
use crate::bytecode::{Export, ExportSource, ImportName, Phase, StoredModule, Text};
use crate::heap::CellPtr;
use crate::runtime::prelude::*;

/// A ResolvedBinding Record.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Resolved {
    Slot(Gc<Module>, u32),
    Whole(Gc<Module>, Phase),
}

/// What ResolveExport gives.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Resolution {
    Found(Resolved),
    /// No module has the name, or re-exports of it go round in a circle.
    Missing,
    Ambiguous,
}

/// The modules and names that a resolution has been through.
pub(super) type ResolveSet = FxHashSet<(CellPtr, Text)>;

impl Gc<Module> {
    /// Link (ECMA-262, sec-moduledeclarationlinking), for a module whose graph is loaded.
    pub(super) fn link(self, vm: &mut Vm) -> JsResult<()> {
        let unlinked = self.reachable(vm, |module| module.status.get() == Status::Unlinked, Self::dependencies);
        // The modules furthest from this one go first, so that a bad re-export is blamed where it is written.
        for module in (0..unlinked.len()).rev().filter_map(|index| unlinked.get(index)) {
            if let Some(stored) = &module.stored {
                module.initialize_environment(vm, stored)?;
            }
        }
        for module in unlinked.iter() {
            module.status.set(Status::Linked);
        }
        Ok(())
    }

    /// The `wanted` modules to which `edges` lead from this one, itself included, nearest first.
    pub(super) fn reachable<I: Iterator<Item = Gc<Module>>>(
        self,
        vm: &Vm,
        wanted: fn(Gc<Module>) -> bool,
        edges: fn(Gc<Module>) -> I,
    ) -> List<Gc<Module>> {
        let found = List::new(vm);
        let mut seen = FxHashSet::default();
        let mut add = |module: Gc<Module>| {
            if wanted(module) && seen.insert(CellPtr::from(module)) {
                found.push(vm, module);
            }
        };
        add(self);
        // The list grows meanwhile, and so serves as the queue of a breadth-first search.
        for module in found.iter() {
            for next in edges(module) {
                add(next);
            }
        }
        found
    }

    /// InitializeEnvironment (ECMA-262, sec-source-text-module-record-initialize-environment)
    fn initialize_environment(self, vm: &mut Vm, stored: &StoredModule) -> JsResult<()> {
        let resolve = |request: usize, name: &ImportName, position| {
            let problem = match self.resolve_import(vm, request, name, &mut ResolveSet::default())? {
                Resolution::Found(resolved) => return Ok(resolved),
                Resolution::Missing => "does not provide an export named",
                Resolution::Ambiguous => "has conflicting star exports named",
            };
            let specifier = &stored.requests[request].specifier;
            let name = if let ImportName::Named(name) = name { name.to_string() } else { "*".to_owned() };
            let message = format!("The requested module '{specifier}' {problem} '{name}'");
            Err(syntax_error_at(vm, self.realm, &stored.body.source, position, &message))
        };
        // TypeScript is translated a file at a time, so what it passes on may be a type, which leaves no export.
        let may_be_type = |request: usize, name: &ImportName| {
            let passes_on = |export: &Export| {
                matches!(&export.source, ExportSource::Indirect { request: from, name: as_named }
                    if *from == request && as_named == name)
            };
            if !stored.body.source.is_typescript() {
                return Ok(false);
            }
            let resolution = self.resolve_import(vm, request, name, &mut ResolveSet::default())?;
            JsResult::Ok(resolution == Resolution::Missing && stored.exports.iter().any(passes_on))
        };
        for import in &stored.imports {
            if may_be_type(import.request, &import.name)? {
                self.context.variable(import.slot).set(vm.heap.alloc(Binding::constant(vm, Value::UNDEFINED)).into());
                continue;
            }
            let content = match (resolve(import.request, &import.name, import.position)?, &import.name) {
                (Resolved::Whole(module, phase), ImportName::Namespace) if phase != Phase::Source => {
                    module.whole(vm, phase)?.into()
                }
                (Resolved::Whole(module, phase), _) => {
                    vm.heap.alloc(Binding::constant(vm, module.whole(vm, phase)?.into())).into()
                }
                (Resolved::Slot(module, slot), _) => vm.heap.alloc(Binding(module.context.variable(slot))).into(),
            };
            self.context.variable(import.slot).set(content);
        }
        for export in &stored.exports {
            if let ExportSource::Indirect { request, name } = &export.source
                && !may_be_type(*request, name)?
            {
                resolve(*request, name, export.position)?;
            }
        }
        self.call(vm, &stored.hoist).map(drop)
    }

    fn resolve_import(
        self,
        vm: &Vm,
        request: usize,
        name: &ImportName,
        resolve_set: &mut ResolveSet,
    ) -> JsResult<Resolution> {
        match (self.dependency(request), name) {
            (Some(module), ImportName::Named(name)) => module.resolve_export(vm, name, resolve_set),
            (Some(module), ImportName::Namespace) => {
                Ok(Resolution::Found(Resolved::Whole(module, self.phase(request))))
            }
            (None, _) => Ok(Resolution::Missing),
        }
    }

    /// ResolveExport (ECMA-262, sec-resolveexport)
    pub(super) fn resolve_export(self, vm: &Vm, name: &Text, resolve_set: &mut ResolveSet) -> JsResult<Resolution> {
        vm.check_stack()?;
        let own = self.exports.get(name);
        if let Some(&ExportSource::Local(slot)) = own {
            return Ok(Resolution::Found(Resolved::Slot(self, slot)));
        }
        let may_re_export = own.is_some() || self.star_exports().next().is_some();
        if !may_re_export || !resolve_set.insert((self.into(), name.clone())) {
            return Ok(Resolution::Missing);
        }
        if let Some(ExportSource::Indirect { request, name }) = own {
            return self.resolve_import(vm, *request, name, resolve_set);
        }
        let mut resolution = Resolution::Missing;
        if *name != Text::from("default") {
            for module in self.star_exports() {
                resolution = match module.resolve_export(vm, name, resolve_set)? {
                    Resolution::Missing => resolution,
                    found if resolution == Resolution::Missing || resolution == found => found,
                    _ => Resolution::Ambiguous,
                };
            }
        }
        Ok(resolution)
    }
}
