//! Symbols, and private names, which are symbols that script never gets hold of.

use super::prelude::*;
use crate::heap::{CellPtr, GcBox, Header, cell_handle};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SymbolKind {
    Plain,
    /// From `Symbol.for`.
    Registered,
    Private,
}

pub struct SymbolData {
    description: Option<JsStr>,
    kind: SymbolKind,
}
trace_fields!(SymbolData { description });

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Symbol(Gc<SymbolData>);
cell_handle!(Symbol);

/// A well-known symbol, which every engine shares.
#[repr(transparent)]
pub struct StaticSymbol(GcBox<SymbolData>);

// SAFETY: a symbol is immutable, and the collector does not write to an immortal cell.
unsafe impl Sync for StaticSymbol {}

impl StaticSymbol {
    pub const fn new(description: JsStr) -> StaticSymbol {
        let value = SymbolData { description: Some(description), kind: SymbolKind::Plain };
        StaticSymbol(GcBox { header: Header::immortal(Kind::Symbol, 0), value })
    }
}

impl Symbol {
    pub fn new(vm: &Vm, description: Option<JsStr>, kind: SymbolKind) -> Symbol {
        Symbol(vm.heap.alloc_as(Kind::Symbol, SymbolData { description, kind }, 0))
    }

    /// `Symbol.for`. A registered symbol lives as long as its engine.
    pub fn registered(vm: &Vm, name: JsStr) -> Symbol {
        let name = name.intern(vm);
        let mut registry = vm.tables.symbol_registry.borrow_mut();
        *registry.entry(name).or_insert_with(|| Symbol::new(vm, Some(name), SymbolKind::Registered))
    }

    /// # Safety
    /// `cell` must be a symbol.
    #[inline(always)]
    pub unsafe fn from_cell(cell: CellPtr) -> Symbol {
        // SAFETY: as the caller says.
        Symbol(unsafe { Gc::from_cell(cell) })
    }

    pub fn description(self) -> Option<JsStr> {
        self.0.description
    }

    pub fn kind(self) -> SymbolKind {
        self.0.kind
    }

    /// SymbolDescriptiveString, as Rust text.
    pub fn describe(self, vm: &Vm) -> String {
        let description = self.description().map(|text| text.to_rust(vm)).unwrap_or_default();
        if self.kind() == SymbolKind::Private { description } else { format!("Symbol({description})") }
    }
}
