//! References: what an expression names before it is read, written, called or deleted.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::expression::Later;
use super::variable::{Binding, IfMissing};
use super::{Emitter, if_false, if_true};
use crate::bytecode::scopes::{VariableFlags, VariableId, VariableKind, hidden};
use crate::bytecode::{ConstId, Constant, Dst, ErrorKind, Instr, Reg, Src, Text};
use crate::compiler::fold::array_index;

/// A property key whose expression, if it has one, has been evaluated.
#[derive(Clone, Copy)]
pub(super) enum Key {
    /// A string that is not an array index.
    Name(ConstId),
    Value(Src),
}

impl Key {
    pub fn operand(self) -> Src {
        match self {
            Key::Name(name) => Src::Const(name),
            Key::Value(value) => value,
        }
    }

    pub fn kept(self) -> Key {
        match self {
            Key::Name(_) => self,
            Key::Value(value) => Key::Value(value.kept()),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Reference<'a> {
    Variable(Binding<'a>),
    /// A name that the object in `holder` has, or that is a variable if `holder` is `undefined`.
    Dynamic {
        binding: Binding<'a>,
        holder: Reg,
    },
    /// A global that strict code assigns to. `resolved` is the hole if it was missing before the value was computed.
    Global {
        binding: Binding<'a>,
        resolved: Reg,
    },
    /// A variable that is being declared.
    Uninitialized(VariableId),
    /// `at` is the position in the tree to which a failure is attributed.
    Property {
        object: Src,
        key: Key,
        at: u32,
    },
    Private {
        object: Src,
        name: &'a PrivateIdentifier<'a>,
    },
    Super {
        this: Src,
        base: Src,
        key: Key,
        at: u32,
    },
    /// Something that cannot be assigned. The code that throws has been emitted.
    Invalid,
}

impl Reference<'_> {
    /// The same reference, for a use that is not its last.
    pub fn kept(self) -> Self {
        match self {
            Reference::Property { object, key, at } => {
                Reference::Property { object: object.kept(), key: key.kept(), at }
            }
            Reference::Private { object, name } => Reference::Private { object: object.kept(), name },
            Reference::Super { this, base, key, at } => {
                Reference::Super { this: this.kept(), base: base.kept(), key: key.kept(), at }
            }
            other => other,
        }
    }
}

/// Whether `expression` cannot be an object, so that converting it to a key twice cannot be observed.
pub(super) fn is_primitive(expression: &Expression) -> bool {
    use Expression::*;
    matches!(
        expression.without_parentheses(),
        BinaryExpression(_) | UnaryExpression(_) | UpdateExpression(_) | TemplateLiteral(_)
    )
}

impl<'a> Emitter<'a> {
    pub(super) fn text_key(&mut self, text: Text) -> Key {
        match array_index(&text) {
            Some(index) => Key::Value(self.asm.value(Constant::Number(index.into()))),
            None => Key::Name(self.string(text)),
        }
    }

    fn computed_key(&mut self, expression: &'a Expression<'a>, later: Later) -> Key {
        match self.fold(expression) {
            Some(Constant::String(text)) => self.text_key(text),
            _ => Key::Value(self.held(expression, later)),
        }
    }

    pub(super) fn name_reference(&mut self, binding: Binding<'a>) -> Reference<'a> {
        if binding.is_dynamic {
            Reference::Dynamic { binding, holder: self.find_holder(binding) }
        } else {
            Reference::Variable(binding)
        }
    }

    /// A name that is assigned to after `later`, which must not be able to make a missing global count as found.
    pub(super) fn assigned_name(&mut self, binding: Binding<'a>, later: Later) -> Reference<'a> {
        if !self.strict || !later.runs_script || binding.variable.is_some() || binding.is_dynamic {
            return self.name_reference(binding);
        }
        let (name, resolved) = (self.name(binding.name), self.temporary());
        self.emit(Instr::resolve_global(resolved, name));
        Reference::Global { binding, resolved }
    }

    /// The target of an assignment, which is used after `later`.
    pub(super) fn target_reference(&mut self, target: &'a SimpleAssignmentTarget<'a>, later: Later) -> Reference<'a> {
        match (target, target.as_member_expression()) {
            (SimpleAssignmentTarget::AssignmentTargetIdentifier(it), _) => {
                self.assigned_name(self.identifier(it), later)
            }
            (_, Some(member)) if self.table.call_targets.ends.contains(&self.position(member.span().end)) => {
                self.respelled_call(member);
                self.throw_error(ErrorKind::Reference, "Invalid left-hand side in assignment");
                Reference::Invalid
            }
            (_, Some(member)) => self.member_reference(member, later),
            (_, None) => {
                self.unsupported(target.span());
                Reference::Invalid
            }
        }
    }

    pub(super) fn member_reference(&mut self, member: &'a MemberExpression<'a>, later: Later) -> Reference<'a> {
        let object = self.member_object(member);
        self.reference_into(object, member, later)
    }

    /// The object of `member`, or the receiver if that is `super`. An optional link leaves its chain here.
    pub(super) fn member_object(&mut self, member: &'a MemberExpression<'a>) -> Src {
        let object = match member.object() {
            Expression::Super(it) => self.operand_from(|this, dst| this.read_this(it.span.start, dst)),
            object => self.operand(object),
        };
        if member.optional() { self.leave_chain_if_nullish(object) } else { object }
    }

    /// The rest of `member`, once its `object` has been evaluated.
    pub(super) fn reference_into(
        &mut self,
        object: Src,
        member: &'a MemberExpression<'a>,
        later: Later,
    ) -> Reference<'a> {
        let (object, key, at) = match member {
            MemberExpression::PrivateFieldExpression(it) => {
                return Reference::Private { object: self.hold(object, later), name: &it.field };
            }
            MemberExpression::StaticMemberExpression(it) => {
                (self.hold(object, later), Key::Name(self.name(it.property.name.as_str())), it.property.span.start)
            }
            MemberExpression::ComputedMemberExpression(it) => {
                let object = self.hold(object, self.later(&it.expression).and(later));
                (object, self.computed_key(&it.expression, later), it.object.span().end)
            }
        };
        if !member.object().is_super() {
            return Reference::Property { object, key, at };
        }
        let method = self.this_function();
        let base = self.operand_from(|this, dst| {
            let home = this.read_hidden(method.outer, method.home());
            this.produce(dst, |dst| Instr::super_base(dst, home))
        });
        Reference::Super { this: object, base, key, at }
    }

    /// Converts a computed key now, for a reference that is both read and written.
    pub(super) fn with_settled_key(&mut self, mut reference: Reference<'a>) -> Reference<'a> {
        if let Reference::Property { object, key: Key::Value(key), at }
        | Reference::Super { base: object, key: Key::Value(key), at, .. } = &mut reference
            && !key.is_constant()
        {
            self.at(*at);
            let settled = self.temporary();
            *key = self.produce(settled, |dst| Instr::to_key_of(dst, object.kept(), *key));
        }
        reference
    }

    pub(super) fn member(&mut self, member: &'a MemberExpression<'a>, dst: Reg) -> Src {
        let reference = self.member_reference(member, Later::NOTHING);
        self.load(reference, dst)
    }

    pub(super) fn get(&mut self, dst: Reg, object: Src, key: Key) -> Src {
        self.produce(dst, |dst| match key {
            Key::Name(name) => Instr::get_property(dst, object, name),
            Key::Value(key) => Instr::get_element(dst, object, key),
        })
    }

    /// GetValue.
    pub(super) fn load(&mut self, reference: Reference<'a>, dst: Reg) -> Src {
        match reference {
            Reference::Variable(binding) | Reference::Global { binding, .. } => {
                self.read_static(binding, dst, IfMissing::Throw)
            }
            Reference::Dynamic { binding, holder } => {
                let (name, absent) = (self.name(binding.name), self.asm.label());
                self.emit(Instr::is_undefined(if_true(absent), holder));
                self.emit(Instr::get_binding(dst, holder, name, self.strict));
                self.otherwise(absent, |this| {
                    this.evaluate_from(dst, |this, dst| this.read_static(binding, dst, IfMissing::Throw))
                });
                self.result_in(dst)
            }
            Reference::Property { object, key, at } => {
                self.at(at);
                self.get(dst, object, key)
            }
            Reference::Private { object, name } => self.load_private(object, name, dst),
            Reference::Super { this, base, key, at } => {
                self.at(at);
                self.produce(dst, |dst| match key {
                    Key::Name(name) => Instr::get_super_property(dst, base, name, this),
                    Key::Value(key) => Instr::get_super_element(dst, base, key, this),
                })
            }
            Reference::Uninitialized(_) | Reference::Invalid => Src::Undefined,
        }
    }

    /// PutValue, or the initialisation of a variable that is being declared.
    pub(super) fn store(&mut self, reference: Reference<'a>, value: Src) {
        match reference {
            Reference::Variable(binding) => self.write_static(binding, value),
            Reference::Global { binding, resolved } => {
                self.unless(
                    |end| Instr::is_hole(if_false(end), resolved),
                    |this| this.throw_error(ErrorKind::Reference, &format!("{} is not defined", binding.name)),
                );
                self.write_static(binding, value);
            }
            Reference::Dynamic { binding, holder } => {
                let (name, absent) = (self.name(binding.name), self.asm.label());
                self.emit(Instr::is_undefined(if_true(absent), holder));
                self.emit(Instr::set_binding(holder, name, value, self.strict));
                self.otherwise(absent, |this| this.write_static(binding, value));
            }
            Reference::Uninitialized(variable) => self.initialize(variable, value),
            Reference::Property { object, key: Key::Name(name), .. } => {
                self.emit(Instr::set_property(object, name, value, self.strict))
            }
            Reference::Property { object, key: Key::Value(key), .. } => {
                self.emit(Instr::set_element(object, key, value, self.strict))
            }
            Reference::Private { object, name } => self.store_private(object, name, value),
            Reference::Super { this, base, key, .. } => {
                self.emit(Instr::set_super(base, key.operand(), value, this, self.strict))
            }
            Reference::Invalid => {}
        }
    }

    /// The variable of a private name, its kind, and the name under which an object keeps it: a method's is its
    /// class's brand.
    fn private(&mut self, name: &PrivateIdentifier) -> Option<(VariableId, VariableKind, Src)> {
        let id = self.table.find(self.scope, &hidden::private(&name.name))?;
        let variable = &self.table[id];
        let key = match variable.kind {
            VariableKind::PrivateField => self.operand_from(|this, dst| this.read_unchecked(id, dst)),
            _ if variable.flags.contains(VariableFlags::STATIC) => {
                self.read_hidden(Some(variable.scope), hidden::STATIC_BRAND)
            }
            _ => self.read_hidden(Some(variable.scope), hidden::BRAND),
        };
        self.at(name.span.start);
        Some((id, variable.kind, key))
    }

    fn load_private(&mut self, object: Src, name: &PrivateIdentifier, dst: Reg) -> Src {
        let Some((variable, kind, key)) = self.private(name) else { return Src::Undefined };
        if kind == VariableKind::PrivateField {
            return self.produce(dst, |dst| Instr::get_private(dst, object, key));
        }
        let object = if kind == VariableKind::PrivateMethod { object } else { object.kept() };
        self.emit(Instr::get_private(Dst::None, object, key));
        match kind {
            VariableKind::PrivateMethod => self.read_unchecked(variable, dst),
            VariableKind::PrivateGetter => {
                let getter = self.operand_from(|this, dst| this.read_unchecked(variable, dst));
                self.call_with(dst, getter, object, &[])
            }
            _ => {
                self.throw_error(ErrorKind::Type, &format!("'#{}' was defined without a getter", name.name));
                Src::Undefined
            }
        }
    }

    fn store_private(&mut self, object: Src, name: &PrivateIdentifier, value: Src) {
        let Some((variable, kind, key)) = self.private(name) else { return };
        if kind == VariableKind::PrivateField {
            return self.emit(Instr::set_private(object, key, value, false));
        }
        self.emit(Instr::get_private(Dst::None, object.kept(), key));
        match self.table.named(self.table[variable].scope, &hidden::private_setter(&name.name)) {
            Some(setter) => {
                let setter = self.operand_from(|this, dst| this.read_unchecked(setter, dst));
                self.call_with(self.top, setter, object, &[value]);
            }
            None if kind == VariableKind::PrivateMethod => {
                self.throw_error(ErrorKind::Type, &format!("Private method '#{}' is not writable", name.name));
            }
            None => self.throw_error(ErrorKind::Type, &format!("'#{}' was defined without a setter", name.name)),
        }
    }

    pub(super) fn private_in(&mut self, it: &'a PrivateInExpression<'a>, dst: Reg) -> Src {
        let object = self.operand(&it.right);
        let Some((_, _, key)) = self.private(&it.left) else { return Src::Undefined };
        self.produce(dst, |dst| Instr::has_private(dst, object, key))
    }

    pub(super) fn delete(&mut self, argument: &'a Expression<'a>, dst: Reg) -> Src {
        match argument.without_parentheses() {
            Expression::Identifier(it) => self.delete_name(self.identifier(it), dst),
            Expression::ChainExpression(chain) if chain.expression.is_member_expression() => {
                let member = chain.expression.to_member_expression();
                self.in_chain(
                    |this| this.evaluate_from(dst, |this, dst| this.delete_member(member, argument.span(), dst)),
                    |this| this.evaluate_from(dst, |this, _| this.asm.value(Constant::Bool(true))),
                );
                self.result_in(dst)
            }
            other => match other.as_member_expression() {
                Some(member) => self.delete_member(member, argument.span(), dst),
                None => {
                    self.effect(other);
                    self.asm.value(Constant::Bool(true))
                }
            },
        }
    }

    fn delete_member(&mut self, member: &'a MemberExpression<'a>, span: Span, dst: Reg) -> Src {
        let reference = self.member_reference(member, Later::NOTHING);
        self.at(span.start);
        let Reference::Property { object, key, .. } = reference else {
            self.throw_error(ErrorKind::Reference, "Unsupported reference to 'super'");
            return Src::Undefined;
        };
        let strict = self.strict;
        self.produce(dst, |dst| Instr::delete_property(dst, object, key.operand(), strict))
    }

    fn delete_name(&mut self, binding: Binding<'a>, dst: Reg) -> Src {
        let name = self.name(binding.name);
        let delete_static = |this: &mut Self, dst| match binding.variable {
            Some(_) => this.asm.value(Constant::Bool(false)),
            None => this.produce(dst, |dst| Instr::delete_global(dst, name)),
        };
        let Reference::Dynamic { holder, .. } = self.name_reference(binding) else { return delete_static(self, dst) };
        let absent = self.asm.label();
        self.emit(Instr::is_undefined(if_true(absent), holder));
        self.emit(Instr::delete_property(dst, holder, Src::Const(name), false));
        self.otherwise(absent, |this| this.evaluate_from(dst, delete_static));
        self.result_in(dst)
    }
}
