//! The scopes around a direct `eval`, copied into the table of its code.
//!
//! Their variables all have slots already. Their positions belong to another source, so none is kept.

use crate::bytecode::EvalScope;
use crate::bytecode::scopes::*;

/// No construct starts here, so no copied scope is ever found by position.
const NOWHERE: u32 = u32::MAX;

/// Copies the chain of scopes at `place`, and returns the copy of the innermost.
pub(super) fn import(table: &mut ScopeTable, place: &EvalScope) -> ScopeId {
    let from = &*place.table;
    let mut chain: Vec<_> = from.ancestors(place.scope).collect();
    chain.reverse();
    // The table is empty, so each copy's number is its place in the chain, and the chain is sorted.
    let copy_of = |scope: ScopeId| chain.binary_search(&scope).ok().map(|index| ScopeId(index as u32));
    let mut last_function = None;
    for &original in &chain {
        let scope = &from[original];
        if last_function.replace(scope.function) != Some(scope.function) {
            let info = &from[scope.function];
            let (outer, own) = (info.outer.and_then(copy_of), copy_of(info.scope).unwrap_or_default());
            table.functions.push(FunctionInfo { outer, scope: own, ..info.clone() });
        }
        let function = FunctionIndex(table.functions.len() as u32 - 1);
        let copy = table.add_scope(scope.kind, NOWHERE, scope.parent.and_then(copy_of), function);
        table[copy].flags = scope.flags;
        table[copy].host = scope.host.and_then(copy_of);
        table[copy].level = scope.level;
        for variable in scope.variables.iter().map(|&id| &from[id]).filter(|it| matches!(it.place, Place::Slot(_))) {
            let name = table.names.intern(from.names.text(variable.name));
            let id = table.add_variable(copy, name, variable.kind);
            table[id].flags = variable.flags;
            table[id].place = variable.place;
        }
    }
    ScopeId(chain.len() as u32 - 1)
}
