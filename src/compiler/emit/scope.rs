//! Entering a scope: its context, and the registers of its variables. Leaving one takes no instruction.

use super::Emitter;
use crate::bytecode::scopes::*;
use crate::bytecode::{Instr, Reg, Regs, Src};

impl Emitter<'_> {
    /// The scope of this kind that starts at a position in the tree. The analysis omits blocks that declare nothing.
    pub(super) fn scope_at(&self, kind: ScopeKind, start: u32) -> Option<ScopeId> {
        self.table.scope_at(kind, self.position(start))
    }

    /// Emits `body` inside the scope that starts at `start`, if there is one. Its registers stay allocated.
    pub(super) fn in_scope<T>(&mut self, kind: ScopeKind, start: u32, body: impl FnOnce(&mut Self) -> T) -> T {
        let Some(scope) = self.scope_at(kind, start) else { return body(self) };
        let outer = (self.scope, self.context);
        self.enter(scope);
        let result = body(self);
        (self.scope, self.context) = outer;
        for variable in &self.table[scope].variables {
            if let Some(register) = self.registers.remove(variable) {
                self.tenants.remove(&Src::Reg(register));
            }
        }
        result
    }

    /// Makes `register` the home of `variable`. Entering its scope will then leave it alone.
    pub(super) fn settle(&mut self, variable: VariableId, register: Reg) {
        self.registers.insert(variable, register);
        self.tenants.insert(Src::Reg(register), variable);
    }

    pub(super) fn enter(&mut self, id: ScopeId) {
        let table = self.table;
        let scope = &table[id];
        self.scope = id;
        if scope.host == Some(id) {
            if scope.kind != ScopeKind::Module {
                let context = self.temporary();
                self.emit(Instr::new_context(context, self.context, scope.context_size, scope.context_defined));
                self.context = context;
            }
            self.contexts.insert(id, self.context);
        }

        // The `var`s that must start as `undefined` come first, so that one instruction clears them.
        let in_registers =
            || scope.variables.iter().copied().filter(|&variable| table[variable].place == Place::Register);
        let is_used_early = |variable: VariableId| table[variable].flags.contains(VariableFlags::USED_EARLY);
        let first = self.top;
        for variable in
            in_registers().filter(|&variable| table[variable].kind == VariableKind::Var && is_used_early(variable))
        {
            let register = self.temporary();
            self.settle(variable, register);
        }
        match self.top.0 - first.0 {
            0 => {}
            1 => self.asm.copy(first, Src::Undefined),
            count => self.emit(Instr::clear(Regs { first, count })),
        }
        for variable in in_registers() {
            if !self.registers.contains_key(&variable) {
                let register = self.temporary();
                self.settle(variable, register);
                if is_used_early(variable) && table[variable].flags.contains(VariableFlags::HAS_DEAD_ZONE) {
                    let hole = self.hole();
                    self.asm.copy(register, hole);
                }
            }
        }

        if scope.flags.contains(ScopeFlags::DYNAMIC | ScopeFlags::HOLDS_VARS) {
            let object = self.produce(self.top, Instr::new_var_object);
            self.initialize_named(hidden::OBJECT, object);
        }
    }
}
