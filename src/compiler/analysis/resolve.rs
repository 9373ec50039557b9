//! Ties each use of a name to its variable, and records what the uses demand of it.

use super::{Analyzer, Usage, Use};
use crate::bytecode::scopes::*;
use crate::bytecode::{FunctionKind, NameId};

impl Analyzer<'_> {
    pub(super) fn resolve_uses(&mut self) {
        let arguments = self.table.names.get("arguments");
        for found in std::mem::take(&mut self.uses) {
            self.resolve(found, arguments);
        }
        for site in std::mem::take(&mut self.eval_sites) {
            self.expose_to_eval(site);
        }
        if let Some(arguments) = arguments {
            let functions = self.table.top_level.0..self.table.functions.len() as u32;
            functions.for_each(|function| self.map_arguments_if_observable(FunctionIndex(function), arguments));
        }
        self.table.writes.sort_unstable();
    }

    fn resolve(&mut self, Use { name, scope: user, position, mut usage }: Use, arguments: Option<NameId>) {
        let mut next = Some(user);
        while let Some(scope) = next {
            let Scope { kind, flags, parent, function, .. } = self.table[scope];
            let mut variable = self.table.visible(scope, name);
            if Some(name) == arguments
                && kind == ScopeKind::Function
                && !self.table[function].flags.contains(FunctionFlags::LEXICAL_THIS)
            {
                variable.get_or_insert_with(|| self.table.add_variable(scope, name, VariableKind::Arguments));
                if usage != Usage::Peek {
                    self.table[function].flags |= FunctionFlags::ARGUMENTS_ESCAPE;
                }
            }
            if let Some(variable) = variable {
                return self.mark(variable, user, position, usage);
            }
            if flags.contains(ScopeFlags::DYNAMIC)
                && let Some(object) = self.table.named(scope, hidden::OBJECT)
            {
                self.mark(object, user, position, Usage::Read);
                // The object may take the write in the variable's place.
                if matches!(usage, Usage::Define { .. }) {
                    usage = Usage::Write;
                }
            }
            next = parent;
        }
        if usage == Usage::Export {
            self.fail(format!("Export '{}' is not defined in the module", self.table.names.text(name)), position);
        }
    }

    /// Records a use of `id` by code in the scope `user`.
    pub(super) fn mark(&mut self, id: VariableId, user: ScopeId, position: u32, usage: Usage) {
        let user = self.table[user].function;
        let is_own = self.table.owner(id) == user;
        let is_initialized = self.table.is_initialized(id, user, position);
        let variable = &mut self.table[id];
        if usage == Usage::Read && is_initialized && variable.constant.is_some() {
            return;
        }
        variable.flags |= VariableFlags::USED;
        if !is_own || usage == Usage::Export {
            variable.flags |= VariableFlags::CAPTURED;
        }
        let unset_var = variable.kind == VariableKind::Var && !variable.ready.contains(&position);
        if !is_initialized || unset_var && matches!(usage, Usage::Read | Usage::Peek) {
            variable.flags |= VariableFlags::USED_EARLY;
        }
        match usage {
            Usage::Read | Usage::Peek | Usage::Export => {}
            _ if !is_own => variable.flags |= VariableFlags::ASSIGNED | VariableFlags::ASSIGNED_ELSEWHERE,
            Usage::Write => {
                variable.flags |= VariableFlags::ASSIGNED;
                self.table.writes.push((id, position));
            }
            Usage::Define { until } => {
                variable.flags |= VariableFlags::ASSIGNED;
                if unset_var {
                    variable.ready = position..until;
                }
            }
        }
    }

    /// The code of an `eval` may read or write any variable that it can see.
    fn expose_to_eval(&mut self, site: ScopeId) {
        let mut next = Some(site);
        while let Some(scope) = next.filter(|&scope| !self.table[scope].flags.contains(ScopeFlags::SEEN_BY_EVAL)) {
            self.table[scope].flags |= ScopeFlags::SEEN_BY_EVAL;
            for variable in self.table[scope].variables.clone() {
                expose(&mut self.table[variable]);
            }
            next = self.table[scope].parent;
        }
    }

    /// Mapped parameters live in the context, so they are mapped only if script could tell.
    fn map_arguments_if_observable(&mut self, function: FunctionIndex, arguments: NameId) {
        let table = &mut self.table;
        let FunctionInfo { kind, flags, scope, .. } = table[function];
        let has_object = table.declared(scope, arguments).is_some_and(|variable| {
            table[variable].kind == VariableKind::Arguments && table[variable].flags.contains(VariableFlags::USED)
        });
        let could_map =
            flags & (FunctionFlags::STRICT | FunctionFlags::SIMPLE_PARAMETERS) == FunctionFlags::SIMPLE_PARAMETERS;
        if !has_object || !could_map || kind == FunctionKind::TopLevel {
            return;
        }
        let mut parameters = table[scope].variables.clone();
        parameters.retain(|&mut variable| table[variable].kind == VariableKind::Parameter);
        let observes = |&parameter: &VariableId| {
            flags.contains(FunctionFlags::ARGUMENTS_ESCAPE) || table[parameter].flags.contains(VariableFlags::ASSIGNED)
        };
        if parameters.iter().any(observes) {
            table[function].flags |= FunctionFlags::MAPS_ARGUMENTS;
            parameters.into_iter().for_each(|parameter| expose(&mut table[parameter]));
        }
    }
}

/// Prepares a variable for uses that the analysis cannot see.
fn expose(variable: &mut Variable) {
    variable.flags |= VariableFlags::USED | VariableFlags::CAPTURED;
    if variable.kind.is_mutable() && variable.kind != VariableKind::Hidden {
        variable.flags |= VariableFlags::ASSIGNED | VariableFlags::ASSIGNED_ELSEWHERE;
    }
}
