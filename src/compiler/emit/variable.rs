//! Reading and writing variables, wherever they live.
//!
//! A name under `with`, or under a function with a sloppy direct `eval`, is first looked for in the objects of those
//! scopes, by a chain of tests that is fixed at compile time.

use oxc_ast::ast::IdentifierReference;
use smallvec::SmallVec;

use super::{Emitter, if_false, if_true};
use crate::bytecode::scopes::*;
use crate::bytecode::{Constant, ErrorKind, Instr, Reg, Src};

/// A name at one place in the source, and what it means there.
#[derive(Clone, Copy)]
pub(super) struct Binding<'a> {
    pub name: &'a str,
    /// The position in the tree.
    pub at: u32,
    /// `None` for a global that the source does not declare lexically.
    pub variable: Option<VariableId>,
    /// Whether an object scope may have the name instead.
    pub is_dynamic: bool,
}

/// What reading a global that does not exist does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum IfMissing {
    Throw,
    Undefined,
}

enum Location {
    Register(Reg),
    Slot { context: Reg, depth: u32, slot: u32 },
    Global,
    Nowhere,
}

impl<'a> Emitter<'a> {
    pub(super) fn binding(&self, name: &'a str, at: u32) -> Binding<'a> {
        let mut binding = Binding { name, at, variable: None, is_dynamic: false };
        let Some(name) = self.table.names.get(name) else { return binding };
        for scope in self.table.ancestors(self.scope) {
            binding.variable = self.table.visible(scope, name);
            if binding.variable.is_some() {
                break;
            }
            binding.is_dynamic |= self.table[scope].flags.contains(ScopeFlags::DYNAMIC);
        }
        binding
    }

    pub(super) fn identifier(&self, identifier: &IdentifierReference<'a>) -> Binding<'a> {
        self.binding(identifier.name.as_str(), identifier.span.start)
    }

    /// The function whose `this`, `new.target` and `super` the current code sees.
    pub(super) fn this_function(&self) -> &'a FunctionInfo {
        &self.table[self.table.this_function(self.function)]
    }

    fn locate(&self, variable: Option<VariableId>) -> Location {
        let Some(variable) = variable else { return Location::Global };
        if let Some(&register) = self.registers.get(&variable) {
            return Location::Register(register);
        }
        self.home_of(variable)
    }

    /// Where a variable is kept, unless that is a register. A function may have a copy of a captured one in a register.
    fn home_of(&self, variable: VariableId) -> Location {
        let Variable { place, scope, .. } = self.table[variable];
        match (place, self.table[scope].host) {
            (Place::Slot(slot), Some(host)) => match (self.contexts.get(&host), self.info.outer) {
                (Some(&context), _) => Location::Slot { context, depth: 0, slot },
                (None, outer) => {
                    let depth = outer.map_or(0, |outer| self.table[outer].level - self.table[host].level);
                    Location::Slot { context: Reg::CONTEXT, depth, slot }
                }
            },
            (Place::Global | Place::Outside, _) => Location::Global,
            _ => Location::Nowhere,
        }
    }

    fn is_initialized(&self, binding: Binding) -> bool {
        binding
            .variable
            .is_none_or(|variable| self.table.is_initialized(variable, self.function, self.position(binding.at)))
    }

    /// The value of the variable, if it is known, whatever an object scope may have.
    fn static_constant(&self, binding: Binding) -> Option<Constant> {
        match (binding.variable, binding.name) {
            (Some(variable), _) => {
                self.table[variable].constant.as_deref().filter(|_| self.is_initialized(binding)).cloned()
            }
            (None, "undefined") => Some(Constant::Undefined),
            (None, "NaN") => Some(Constant::Number(f64::NAN)),
            (None, "Infinity") => Some(Constant::Number(f64::INFINITY)),
            (None, _) => None,
        }
    }

    pub(super) fn constant_of(&self, binding: Binding) -> Option<Constant> {
        if binding.is_dynamic { None } else { self.static_constant(binding) }
    }

    /// Whether reading `binding` is certain to run no script.
    pub(super) fn reads_quietly(&self, binding: Binding) -> bool {
        !binding.is_dynamic
            && (!matches!(self.locate(binding.variable), Location::Global) || self.constant_of(binding).is_some())
    }

    /// The register to which an assignment to `binding` is nothing but a copy.
    pub(super) fn assignable_register(&self, binding: Binding) -> Option<Reg> {
        let variable = binding.variable.filter(|_| !binding.is_dynamic && self.is_initialized(binding))?;
        self.register_of(variable).filter(|_| self.table[variable].kind.is_mutable())
    }

    /// The register that is the one home of `variable`.
    pub(super) fn register_of(&self, variable: VariableId) -> Option<Reg> {
        self.registers.get(&variable).copied().filter(|_| self.table[variable].place == Place::Register)
    }

    /// The value of `binding`: the variable itself where an operand can name it, and otherwise loaded into `dst`.
    pub(super) fn read(&mut self, binding: Binding<'a>, dst: Reg, missing: IfMissing) -> Src {
        if !binding.is_dynamic {
            return self.read_static(binding, dst, missing);
        }
        self.read_dynamic(binding, dst, missing, None);
        self.result_in(dst)
    }

    /// Reads a dynamic `binding` into `dst`. A call through `with` takes the object for its `receiver`.
    pub(super) fn read_dynamic(&mut self, binding: Binding<'a>, dst: Reg, missing: IfMissing, receiver: Option<Reg>) {
        let name = self.name(binding.name);
        let done = self.asm.label();
        receiver.into_iter().for_each(|receiver| self.asm.copy(receiver, Src::Undefined));
        self.at(binding.at);
        for (variable, is_with) in self.object_scopes(binding) {
            let object = self.read_unchecked(variable, self.top).kept();
            self.unless(
                |next| Instr::has_binding(if_false(next), object, name, is_with),
                |this| {
                    receiver.filter(|_| is_with).into_iter().for_each(|receiver| this.asm.copy(receiver, object));
                    this.emit(Instr::get_binding(dst, object, name, this.strict));
                    this.asm.jump(done);
                },
            );
        }
        let value = self.read_static(binding, dst, missing);
        self.asm.copy(dst, value);
        self.asm.bind(done);
    }

    /// The variables of the objects that may have `binding`, innermost first, each with whether it is a `with`'s.
    fn object_scopes(&self, binding: Binding) -> SmallVec<[(VariableId, bool); 4]> {
        let table = self.table;
        let declared_in = binding.variable.map(|variable| table[variable].scope);
        let scopes = table.ancestors(self.scope).take_while(|&scope| Some(scope) != declared_in);
        scopes
            .filter_map(|scope| Some((table.named(scope, hidden::OBJECT)?, table[scope].kind == ScopeKind::With)))
            .collect()
    }

    /// A temporary with the object that has a dynamic `binding` now, or `undefined` if none has.
    pub(super) fn find_holder(&mut self, binding: Binding<'a>) -> Reg {
        let name = self.name(binding.name);
        let (holder, found) = (self.temporary(), self.asm.label());
        self.at(binding.at);
        for (variable, is_with) in self.object_scopes(binding) {
            let object = self.read_unchecked(variable, holder);
            self.asm.copy(holder, object);
            self.emit(Instr::has_binding(if_true(found), holder, name, is_with));
        }
        self.asm.copy(holder, Src::Undefined);
        self.asm.bind(found);
        holder
    }

    pub(super) fn read_static(&mut self, binding: Binding<'a>, dst: Reg, missing: IfMissing) -> Src {
        if let Some(constant) = self.static_constant(binding) {
            return self.asm.value(constant);
        }
        let is_import = binding.variable.is_some_and(|variable| self.table[variable].kind == VariableKind::Import);
        let location = self.locate(binding.variable);
        if let Some(variable) = binding.variable
            && !matches!(location, Location::Global)
            && !is_import
            && self.is_initialized(binding)
        {
            return self.read_unchecked(variable, dst);
        }
        let name = self.name(binding.name);
        self.at(binding.at);
        match location {
            Location::Register(register) => {
                self.emit(Instr::check_initialized(register, name));
                Src::Reg(register)
            }
            Location::Slot { context, depth, slot } if is_import => {
                self.produce(dst, |dst| Instr::load_import(dst, context, depth, slot, name))
            }
            Location::Slot { context, depth, slot } => {
                self.produce(dst, |dst| Instr::load_lexical(dst, context, depth, slot, name))
            }
            Location::Global | Location::Nowhere => {
                self.produce(dst, |dst| Instr::load_global(dst, name, missing == IfMissing::Undefined))
            }
        }
    }

    /// What `variable` holds, even if that is the hole.
    pub(super) fn read_unchecked(&mut self, variable: VariableId, dst: Reg) -> Src {
        match self.locate(Some(variable)) {
            Location::Register(register) => Src::Reg(register),
            Location::Slot { context, depth, slot } => match u16::try_from(slot) {
                Ok(slot) if depth == 0 => {
                    self.tenants.insert(Src::Ctx(context, slot), variable);
                    Src::Ctx(context, slot)
                }
                _ => self.produce(dst, |dst| Instr::load_context(dst, context, depth, slot)),
            },
            Location::Global | Location::Nowhere => Src::Undefined,
        }
    }

    /// The hidden variable `name` of `scope`, in a temporary unless an operand can name it.
    pub(super) fn read_hidden(&mut self, scope: Option<ScopeId>, name: &str) -> Src {
        match scope.and_then(|scope| self.table.named(scope, name)) {
            Some(variable) => self.operand_from(|this, dst| this.read_unchecked(variable, dst)),
            None => Src::Undefined,
        }
    }

    pub(super) fn read_this(&mut self, at: u32, dst: Reg) -> Src {
        let variable = self.table.named(self.this_function().scope, hidden::THIS);
        self.read_static(Binding { name: "this", at, variable, is_dynamic: false }, dst, IfMissing::Throw)
    }

    /// Assigns to the variable of `binding`, whatever an object scope may have.
    pub(super) fn write_static(&mut self, binding: Binding<'a>, value: Src) {
        let (Some(variable), false) = (binding.variable, matches!(self.locate(binding.variable), Location::Global))
        else {
            let name = self.name(binding.name);
            return self.emit(Instr::store_global(name, value, self.strict));
        };
        if !self.is_initialized(binding) {
            self.read_static(binding, self.top, IfMissing::Throw);
        }
        match self.table[variable].kind {
            VariableKind::FunctionName if !self.strict => {}
            kind if kind.is_mutable() => self.initialize(variable, value),
            _ => self.throw_error(ErrorKind::Type, "Assignment to constant variable."),
        }
    }

    /// Stores to `variable` without any check.
    pub(super) fn initialize(&mut self, variable: VariableId, value: Src) {
        if let Some(register) = self.register_of(variable) {
            return self.asm.copy(register, value);
        }
        match self.home_of(variable) {
            Location::Slot { context, depth, slot } => self.emit(Instr::store_context(context, depth, slot, value)),
            Location::Global => {
                let name = self.name(self.table.names.text(self.table[variable].name));
                self.emit(Instr::init_global_lexical(name, value));
            }
            Location::Register(_) | Location::Nowhere => {}
        }
    }

    /// Initialises the variable `name` of the current scope, if it has one.
    pub(super) fn initialize_named(&mut self, name: &str, value: Src) {
        if let Some(variable) = self.table.named(self.scope, name) {
            self.initialize(variable, value);
        }
    }
}
