//! Declarations: those that are hoisted to the start of their scope, and those that run where they stand.

use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::Emitter;
use super::expression::{Later, Want};
use super::function::Naming;
use super::pattern::Target;
use crate::bytecode::scopes::*;
use crate::bytecode::{Constant, Declarations, Instr, Reg, Src};
use crate::syntax::tree::{Callable, declaration_of};

fn hoisted_function<'a>(statement: &'a Statement<'a>) -> Option<&'a Function<'a>> {
    match (statement, declaration_of(statement)) {
        (_, Some(Declaration::FunctionDeclaration(function))) => Some(function),
        (Statement::ExportDefaultDeclaration(export), _) => match &export.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(function) => Some(function),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Emitter<'a> {
    /// Creates the bindings that a script or a sloppy `eval` adds to the global scope, or to the function around it.
    pub(super) fn declare_outside(&mut self) {
        let table = self.table;
        let variables = table[self.scope].variables.iter().map(|&variable| &table[variable]);
        let variables = variables.filter(|variable| matches!(variable.place, Place::Outside | Place::Global));
        if let Some(holder) = table.var_holder(self.scope) {
            for variable in variables.filter(|variable| table.declared(holder, variable.name).is_none()) {
                let object = self.with_temporaries(|this| this.read_hidden(Some(holder), hidden::OBJECT));
                let name = self.name(table.names.text(variable.name));
                self.emit(Instr::declare_var(object, name));
            }
            return;
        }
        let mut variables = variables.peekable();
        if variables.peek().is_none() {
            return;
        }
        let mut all = Declarations { deletable: table[self.scope].kind == ScopeKind::Eval, ..Declarations::default() };
        for variable in variables {
            let list = match variable.kind {
                VariableKind::Let => &mut all.lets,
                VariableKind::Const => &mut all.consts,
                VariableKind::Function => &mut all.functions,
                _ if variable.flags.contains(VariableFlags::ANNEX_B) => &mut all.block_functions,
                _ => &mut all.vars,
            };
            list.push(table.names.text(variable.name).into());
        }
        let all = self.asm.constant(Constant::Declarations(Box::new(all)));
        self.emit(Instr::declare_globals(all));
    }

    /// Creates the functions that `statements` declare in the current scope, if anything uses them.
    pub(super) fn hoist_functions(&mut self, statements: &'a [Statement<'a>]) {
        for function in statements.iter().filter_map(hoisted_function) {
            let name = function.name().map(|name| name.as_str());
            let variable = self.table.named(self.scope, name.unwrap_or(hidden::DEFAULT));
            let name = name.unwrap_or("default");
            let Some(variable) = variable.filter(|&variable| self.table[variable].place != Place::Unused) else {
                // Coverage reports it all the same, and learns what is in it by compiling it.
                if let Some(callable) = self.points().and_then(|_| Callable::function(function)) {
                    self.nested_function(callable, function.span, name.into());
                }
                continue;
            };
            self.with_temporaries(|this| {
                let closure = this.temporary();
                let closure = this.method_closure(function, function.span, closure, Naming::Identifier(name));
                if this.table[variable].place != Place::Outside {
                    return this.initialize(variable, closure);
                }
                let deletable = this.table[this.scope].kind == ScopeKind::Eval;
                this.at(function.span.start);
                if !this.assign_var(name, closure) {
                    let name = this.name(name);
                    this.emit(Instr::init_global_function(name, closure, deletable));
                }
            });
        }
    }

    /// Assigns to the `var` called `name`, whatever hides it here. Returns false, and does not, if it is a global.
    fn assign_var(&mut self, name: &'a str, value: Src) -> bool {
        let Some(holder) = self.table.var_holder(self.scope) else { return false };
        if let Some(variable) = self.table.named(holder, name) {
            self.initialize(variable, value);
        } else {
            let (object, name) = (self.read_hidden(Some(holder), hidden::OBJECT), self.name(name));
            self.emit(Instr::set_binding(object, name, value, false));
        }
        true
    }

    pub(super) fn declaration(&mut self, declaration: &'a Declaration<'a>) {
        match declaration {
            Declaration::VariableDeclaration(it) => self.variable_declaration(it),
            Declaration::FunctionDeclaration(it) => {
                it.id.iter().for_each(|id| self.copy_block_function(id.name.as_str()))
            }
            Declaration::ClassDeclaration(it) => self.class_declaration(it),
            _ => {
                self.unsupported(declaration.span());
            }
        }
    }

    /// Annex B: when the declaration of a function in a block is reached, its `var` gets the function too.
    fn copy_block_function(&mut self, name: &'a str) {
        let is_hoisted =
            |&id: &VariableId| self.table[id].flags.contains(VariableFlags::SLOPPY_FUNCTION | VariableFlags::ANNEX_B);
        let Some(variable) = self.table.named(self.scope, name).filter(is_hoisted) else { return };
        let function = self.operand_from(|this, dst| this.read_unchecked(variable, dst));
        if !self.assign_var(name, function) {
            let name = self.name(name);
            self.emit(Instr::hoist_global_function(name, function));
        }
    }

    fn class_declaration(&mut self, class: &'a Class<'a>) {
        let constructor = self.class(class, self.top, Naming::Identifier("default"));
        self.initialize_named(class.name().map_or(hidden::DEFAULT, |name| name.as_str()), constructor);
    }

    pub(super) fn export_default(&mut self, export: &'a ExportDefaultDeclaration<'a>) {
        if let ExportDefaultDeclarationKind::ClassDeclaration(class) = &export.declaration {
            self.class_declaration(class);
        } else if let Some(expression) = export.declaration.as_expression() {
            let value = self.lower_named(expression, self.top, Naming::Identifier("default"));
            self.initialize_named(hidden::DEFAULT, value);
        }
    }

    pub(super) fn variable_declaration(&mut self, declaration: &'a VariableDeclaration<'a>) {
        for declarator in &declaration.declarations {
            if declarator.init.is_some() || !declaration.kind.is_var() {
                self.with_temporaries(|this| this.declarator(declarator, declaration.kind));
            }
        }
    }

    fn declarator(&mut self, declarator: &'a VariableDeclarator<'a>, kind: VariableDeclarationKind) {
        let target = Target::of_declaration(&declarator.id, kind);
        let naming = target.name().map_or(Naming::Anonymous, Naming::Identifier);
        let lower = |this: &mut Self, dst: Reg| {
            let Some(init) = &declarator.init else { return Src::Undefined };
            if !kind.is_using() {
                return this.lower_named(init, dst, naming);
            }
            let value = this.operand_from(|this, dst| this.lower_named(init, dst, naming));
            this.at(init.span().start);
            this.acquire(kind, value)
        };

        match (self.simple_target(target, Later::NOTHING), &declarator.init) {
            (Some(reference), _) => {
                self.store_from(reference, target.span(), Want::Effect, lower);
            }
            (None, Some(init)) => {
                let value = self.held(init, Later::anything_in(target.span()));
                let value = self.in_register(value);
                self.destructure(target, value, init.span());
            }
            (None, None) => {}
        }
    }
}
