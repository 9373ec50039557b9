//! Declarations, and the early errors about names that clash.

use std::ops::Range;

use oxc_ast::ast::*;
use oxc_ast_visit::Visit;
use oxc_span::GetSpan;

use super::{Analyzer, Usage};
use crate::bytecode::scopes::*;
use crate::bytecode::{Constant, NameId};
use crate::compiler::fold::Folder;
use crate::syntax::tree::{declaration_of, for_each_declared_name, for_each_name};

/// Whether any of `statements` needs a scope of its block's own.
pub(super) fn declares_lexically(statements: &[Statement]) -> bool {
    let is_var = |it: &Declaration| matches!(it, Declaration::VariableDeclaration(it) if it.kind.is_var());
    !statements.iter().filter_map(declaration_of).all(is_var)
}

impl<'a> Analyzer<'_> {
    pub(super) fn redeclared(&mut self, name: NameId, position: u32) {
        self.fail(format!("Identifier '{}' has already been declared", self.table.names.text(name)), position);
    }

    /// The variable `name` of `scope`, which is added if it is not there.
    pub(super) fn ensure(&mut self, scope: ScopeId, name: &str, kind: VariableKind) -> VariableId {
        let name = self.table.names.intern(name);
        self.table.declared(scope, name).unwrap_or_else(|| self.table.add_variable(scope, name, kind))
    }

    /// Declares a variable of the current scope that has a slot whether or not anything uses it.
    pub(super) fn declare_captured(&mut self, name: &str, kind: VariableKind) -> VariableId {
        let variable = self.ensure(self.scope, name, kind);
        self.table[variable].flags |= VariableFlags::USED | VariableFlags::CAPTURED;
        variable
    }

    /// Declares a name that the current scope may have only once.
    pub(super) fn declare_unique(&mut self, name: &str, position: u32, kind: VariableKind) -> VariableId {
        let name = self.table.names.intern(name);
        if self.table.declared(self.scope, name).is_some() {
            self.redeclared(name, position);
        }
        let variable = self.table.add_variable(self.scope, name, kind);
        if self.table[self.scope].kind == ScopeKind::Script {
            self.table[variable].place = Place::Global;
        }
        variable
    }

    /// Declares a name that is in its dead zone except within `ready`.
    pub(super) fn declare_lexical(
        &mut self,
        name: &str,
        position: u32,
        kind: VariableKind,
        ready: Range<u32>,
    ) -> VariableId {
        let variable = self.declare_unique(name, position, kind);
        self.table[variable].flags |= VariableFlags::HAS_DEAD_ZONE;
        self.table[variable].ready = ready;
        variable
    }

    pub(super) fn declare_pattern(&mut self, pattern: &BindingPattern, kind: VariableKind, ready: Range<u32>) {
        for_each_name(pattern, &mut |name| {
            self.declare_lexical(&name.name, name.span.start, kind, ready.clone());
        });
    }

    fn add_var(&mut self, scope: ScopeId, name: NameId) -> VariableId {
        let Scope { kind, flags, function, .. } = self.table[scope];
        let is_arguments = self.table.names.text(name) == "arguments"
            && kind == ScopeKind::Function
            && !self.table[function].flags.contains(FunctionFlags::LEXICAL_THIS);
        let variable = self.table.add_variable(
            scope,
            name,
            if is_arguments { VariableKind::Arguments } else { VariableKind::Var },
        );
        if !flags.contains(ScopeFlags::HOLDS_VARS) {
            self.table[variable].place = Place::Outside;
        }
        variable
    }

    pub(super) fn declare_var(&mut self, identifier: &BindingIdentifier) -> VariableId {
        let name = self.table.names.intern(&identifier.name);
        self.hoisted_vars.push((name, self.scope, identifier.span.start));
        self.table.declared(self.var_scope, name).unwrap_or_else(|| self.add_var(self.var_scope, name))
    }

    pub(super) fn declare_function(&mut self, function: &Function) {
        let Some(identifier) = &function.id else {
            self.declare_captured(hidden::DEFAULT, VariableKind::BlockFunction);
            return;
        };
        if self.table[self.scope].kind == ScopeKind::Module {
            // The code that creates these functions is not the module's body.
            self.declare_unique(&identifier.name, identifier.span.start, VariableKind::BlockFunction);
            self.declare_captured(&identifier.name, VariableKind::BlockFunction);
        } else if self.scope == self.var_scope {
            let variable = self.declare_var(identifier);
            let variable = &mut self.table[variable];
            match variable.kind {
                VariableKind::Var | VariableKind::Arguments => variable.kind = VariableKind::Function,
                VariableKind::Parameter => variable.flags |= VariableFlags::ASSIGNED,
                _ => {}
            }
        } else {
            let is_sloppy = !self.strict && !function.r#async && !function.generator;
            let earlier = self.table.named(self.scope, &identifier.name);
            if is_sloppy
                && earlier.is_some_and(|earlier| self.table[earlier].flags.contains(VariableFlags::SLOPPY_FUNCTION))
            {
                return;
            }
            let variable = self.declare_unique(&identifier.name, identifier.span.start, VariableKind::BlockFunction);
            if is_sloppy {
                self.table[variable].flags |= VariableFlags::SLOPPY_FUNCTION;
                self.block_functions.push((variable, self.var_scope));
            }
        }
    }

    pub(super) fn declarator(&mut self, declarator: &VariableDeclarator<'a>, kind: VariableDeclarationKind) {
        declarator.init.iter().for_each(|init| self.visit_expression(init));
        self.visit_binding_pattern(&declarator.id);
        let end = declarator.span.end;
        if kind.is_var() {
            return for_each_name(&declarator.id, &mut |name| {
                self.declare_var(name);
                if declarator.init.is_some() {
                    self.note_use(&name.name, name.span.start, Usage::Write);
                    self.note_definition(&name.name, end);
                }
            });
        }
        if kind.is_await() {
            self.note_await();
        }
        let variable_kind = if kind == VariableDeclarationKind::Let { VariableKind::Let } else { VariableKind::Const };
        let (BindingPattern::BindingIdentifier(name), Some(init)) = (&declarator.id, &declarator.init) else {
            return self.declare_pattern(&declarator.id, variable_kind, end..self.region_end);
        };
        // A function that is the initialiser itself cannot be called before it is stored.
        let start = if init.is_function() && !kind.is_using() { init.span().start } else { end };
        let variable = self.declare_lexical(&name.name, name.span.start, variable_kind, start..self.region_end);
        if kind.is_const() {
            self.table[variable].constant = self.constant_value(init).map(Box::new);
        }
    }

    /// The value of an initialiser made of literals and of earlier constants of the same scope.
    fn constant_value(&self, init: &Expression) -> Option<Constant> {
        let lookup = |name: &IdentifierReference| {
            let variable = &self.table[self.table.named(self.scope, &name.name)?];
            variable.constant.as_deref().filter(|_| variable.ready.contains(&name.span.start)).cloned()
        };
        Folder { source: self.source, lookup: &lookup }.fold(init)
    }

    /// Marks the variables that the first `statements` of a body initialise before any other code can run.
    pub(super) fn note_quiet_start(&mut self, statements: &[Statement]) {
        // A module that imports may be part of a cycle, and then its functions can be called before its body runs.
        if statements.iter().filter_map(Statement::as_module_declaration).any(|it| it.source().is_some()) {
            return;
        }
        // A `var` that lives outside may be a global with a setter.
        let holds_vars = self.table[self.scope].flags.contains(ScopeFlags::HOLDS_VARS);
        for declaration in statements.iter().map_while(declaration_of) {
            let is_quiet = |it: &VariableDeclarator| {
                it.id.is_binding_identifier()
                    && it.init.as_ref().is_none_or(|init| init.is_function() || self.constant_value(init).is_some())
            };
            match declaration {
                Declaration::FunctionDeclaration(_) => {}
                Declaration::VariableDeclaration(it)
                    if !it.kind.is_using()
                        && (holds_vars || !it.kind.is_var())
                        && it.declarations.iter().all(is_quiet) =>
                {
                    for_each_declared_name(declaration, &mut |name| {
                        if let Some(variable) = self.table.named(self.scope, &name.name) {
                            self.table[variable].flags |= VariableFlags::READY_FOR_CLOSURES;
                        }
                    });
                }
                _ => return,
            }
        }
    }

    /// Rejects a lexical name of `body` that `parameters`, of a function or `catch`, also has.
    pub(super) fn check_against_parameters(&mut self, body: ScopeId, parameters: ScopeId) {
        let table = &self.table;
        let is_parameter = |variable: VariableId| table[variable].kind != VariableKind::Arguments;
        let mut lexicals =
            table[body].variables.iter().map(|&variable| &table[variable]).filter(|it| it.kind.is_lexical());
        if let Some(clash) = lexicals.find(|it| table.declared(parameters, it.name).is_some_and(is_parameter)) {
            self.redeclared(clash.name, table[body].start);
        }
    }

    /// Whether a `var` of this name, declared in `scope`, would be hoisted through or into a declaration that forbids it.
    fn blocks_var(&self, scope: ScopeId, name: NameId) -> bool {
        for scope in self.table.ancestors(scope) {
            let Scope { kind, flags, function, .. } = self.table[scope];
            let declared = self.table.declared(scope, name);
            // Only an `eval` among the parameters can add a `var` to them.
            let among_parameters =
                kind == ScopeKind::Function && self.table[function].flags.contains(FunctionFlags::SEPARATE_BODY);
            if declared.is_some_and(|variable| among_parameters || self.table[variable].kind.is_lexical()) {
                return true;
            }
            if flags.contains(ScopeFlags::HOLDS_VARS) {
                break;
            }
        }
        false
    }

    pub(super) fn check_hoisted_vars(&mut self) {
        if let Some(&(name, _, position)) =
            self.hoisted_vars.iter().find(|&&(name, scope, _)| self.blocks_var(scope, name))
        {
            self.redeclared(name, position);
        }
    }

    /// Annex B: a function in a block is also a `var`, unless that would be an error or hide a parameter.
    pub(super) fn hoist_block_functions(&mut self) {
        for (function, var_scope) in std::mem::take(&mut self.block_functions) {
            let Variable { name, scope: block, .. } = self.table[function];
            let parameters = self.table[self.table[block].function].scope;
            let is_parameter = self.table[parameters].kind == ScopeKind::Function
                && (self.table.names.text(name) == "arguments"
                    || self
                        .table
                        .declared(parameters, name)
                        .is_some_and(|it| self.table[it].kind == VariableKind::Parameter));
            if is_parameter || self.table[block].parent.is_some_and(|parent| self.blocks_var(parent, name)) {
                continue;
            }
            let var = self.table.declared(var_scope, name).unwrap_or_else(|| {
                let var = self.add_var(var_scope, name);
                self.table[var].flags |= VariableFlags::ANNEX_B;
                var
            });
            self.table[var].flags |= VariableFlags::ASSIGNED;
            self.table[function].flags |= VariableFlags::USED | VariableFlags::ANNEX_B;
        }
    }
}
