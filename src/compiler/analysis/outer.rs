//! The scopes around a direct `eval`, copied into the table of its code.
//!
//! Their variables all have slots already. Their positions belong to another source, so none is kept. Of a large scope,
//! only the variables that the code could name are copied.

use crate::bytecode::EvalScope;
use crate::bytecode::scopes::*;
use crate::text::Chars;

/// No construct starts here, so no copied scope is ever found by position.
const NOWHERE: u32 = u32::MAX;

/// A scope with no more variables than this is copied whole.
const SMALL_SCOPE: usize = 32;

/// Whether code might name a variable that is not an ASCII word of its text: by an `eval` of its own, by an escape, or
/// beyond ASCII.
pub fn may_name_any_variable(text: Chars) -> bool {
    let has = |needle: &[u8]| text.find(Chars::Latin1(needle), 0).is_some();
    !matches!(text, Chars::Latin1(bytes) if bytes.is_ascii()) || has(b"eval") || has(b"\\u")
}

/// The variables of `scope` that the code `text` could use. `None` stands for any code.
fn needed_variables(table: &ScopeTable, scope: ScopeId, text: Option<&str>) -> Vec<VariableId> {
    let Scope { kind, variables, .. } = &table[scope];
    let can_choose = variables.len() > SMALL_SCOPE && *kind != ScopeKind::ClassBody;
    let Some(text) = text.filter(|text| can_choose && !may_name_any_variable(Chars::Latin1(text.as_bytes()))) else {
        return variables.to_vec();
    };
    let words = text.split(|character: char| !character.is_ascii_alphanumeric() && !matches!(character, '$' | '_'));
    let names = words.chain(hidden::OUTSIDE_CLASSES).chain(["arguments"]);
    let mut needed: Vec<_> = names.filter_map(|name| table.named(scope, name)).collect();
    needed.sort_unstable();
    needed.dedup();
    needed
}

/// Copies the chain of scopes at `place` for the code `text`, and returns the copy of the innermost.
pub(super) fn import(table: &mut ScopeTable, place: &EvalScope, text: Option<&str>) -> ScopeId {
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
        let needed = needed_variables(from, original, text);
        for variable in needed.iter().map(|&id| &from[id]).filter(|it| matches!(it.place, Place::Slot(_))) {
            let name = table.names.intern(from.names.text(variable.name));
            let id = table.add_variable(copy, name, variable.kind);
            table[id].flags = variable.flags;
            table[id].place = variable.place;
        }
    }
    ScopeId(chain.len() as u32 - 1)
}
