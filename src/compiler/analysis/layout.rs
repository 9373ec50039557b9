//! Gives each variable its place, and each scope its share of a context.
//!
//! Only captured variables need a context. A scope puts them in the context of the nearest scope around it that has
//! one, provided that the two belong to one function and are entered equally often; so chains stay short.

use crate::bytecode::scopes::*;

/// The most registers that one function's variables may take. Any more variables go to a context.
const MAX_REGISTER_VARIABLES: u32 = 30_000;

/// Lays out the scopes from `first` on. Those before it surround an `eval`, and are laid out already.
pub(super) fn place_variables(table: &mut ScopeTable, first: ScopeId) {
    let scopes = (first.0..table.scopes.len() as u32).map(ScopeId);
    let mut registers = vec![0; table.functions.len()];
    let mut captured = Vec::new();
    for scope in scopes {
        let before = captured.len();
        let registers = &mut registers[table[scope].function.0 as usize];
        for index in 0..table[scope].variables.len() {
            let id = table[scope].variables[index];
            let variable = &mut table[id];
            if variable.place != Place::Unused || !variable.flags.contains(VariableFlags::USED) {
                continue;
            }
            let may_spill = variable.kind != VariableKind::Hidden;
            if variable.flags.contains(VariableFlags::CAPTURED) || may_spill && *registers >= MAX_REGISTER_VARIABLES {
                captured.push(id);
            } else {
                variable.place = Place::Register;
                *registers += 1;
            }
        }
        let shared = shared_host(table, scope);
        let has_own = captured.len() > before && (shared.is_none() || table[scope].kind == ScopeKind::Loop);
        table[scope].host = if has_own { Some(scope) } else { shared };
        table[scope].level = table[scope].parent.map_or(0, |parent| table[parent].level) + u32::from(has_own);
    }

    // The slots that start as `undefined` come before those that start as the hole.
    captured.sort_by_key(|&id| table[id].flags.contains(VariableFlags::HAS_DEAD_ZONE));
    for id in captured {
        let Some(host) = table[table[id].scope].host else { continue };
        table[id].place = Place::Slot(table[host].context_size);
        table[host].context_size += 1;
        if !table[id].flags.contains(VariableFlags::HAS_DEAD_ZONE) {
            table[host].context_defined += 1;
        }
    }
}

/// The scope whose context `scope` can share. That of a `for (let ...)` is copied for each turn, and is never shared.
fn shared_host(table: &ScopeTable, scope: ScopeId) -> Option<ScopeId> {
    let scope = &table[scope];
    let parent = &table[scope.parent?];
    let entered_together = parent.function == scope.function && !scope.flags.contains(ScopeFlags::REPEATS);
    parent.host.filter(|&host| entered_together && table[host].kind != ScopeKind::Loop)
}
