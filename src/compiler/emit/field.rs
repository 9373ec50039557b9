//! The fields of a class, the initialisers that define them, and the getter and setter of an `accessor`.

use oxc_ast::ast::*;

use super::Emitter;
use super::class::method_name;
use super::function::{Naming, Signature};
use super::reference::Key;
use crate::bytecode::annotations::Checked;
use crate::bytecode::scopes::{FunctionFlags, ScopeId, ScopeKind, hidden};
use crate::bytecode::{DecoratorStep, Instr, MethodKind, Reg, Src, Text};
use crate::compiler::fold::literal_key;
use crate::syntax::tree::{ClassField, is_decorated_instance_method};

impl<'a> Emitter<'a> {
    /// The name of a field, with its `#` if it has one, unless that is known only at run time.
    fn field_name(&self, field: ClassField) -> Option<Text> {
        match field.key.private_name() {
            Some(name) => Some(hidden::private(&name).as_str().into()),
            None => literal_key(field.key, self.unit.source),
        }
    }

    /// Does what the class's element number `index` needs as the class is defined. It gives the field's key, or
    /// `undefined` if it is private or nothing needs it yet.
    pub(super) fn declare_field(&mut self, home: Reg, field: ClassField<'a>, index: usize) -> Src {
        let private_name = field.key.private_name();
        let has = |name: String| self.table.named(self.scope, &name).is_some();
        if !field.is_accessor && !has(hidden::field_key(index)) && !has(hidden::decorated_element(index)) {
            return Src::Undefined;
        }
        let key = if private_name.is_some() { Src::Undefined } else { self.property_key(field.key).operand().kept() };
        self.initialize_named(&hidden::field_key(index), key);
        if !field.is_accessor {
            return key;
        }
        for kind in [MethodKind::Getter, MethodKind::Setter] {
            let closure = self.accessor_function(field, index, kind);
            match (private_name, kind) {
                (None, _) => self.emit(Instr::define_method(home, key, closure, kind as u32, false)),
                (Some(name), MethodKind::Setter) => self.initialize_named(&hidden::private_setter(&name), closure),
                (Some(name), _) => self.initialize_named(&hidden::private(&name), closure),
            }
        }
        key
    }

    /// A closure of the getter or the setter of an `accessor`.
    fn accessor_function(&mut self, field: ClassField<'a>, index: usize, kind: MethodKind) -> Src {
        let is_setter = kind == MethodKind::Setter;
        let anchor = if is_setter { field.setter_anchor() } else { field.getter_anchor() };
        let name = self.field_name(field).map_or("".into(), |name| method_name(kind, name));
        let signature = Signature { name, length: is_setter.into(), span: self.range(field.span) };
        self.synthetic_closure(anchor, signature, |this| {
            let value = this.temporary();
            let storage = this.read_hidden(this.info.outer, &hidden::accessor_storage(index));
            if is_setter {
                let value = this.checked_operand(value.into(), this.check_at(field.span.start, Checked::Field));
                this.emit(Instr::set_private(Reg::THIS, storage, value, false));
            } else {
                let value = this.produce(value, |dst| Instr::get_private(dst, Reg::THIS, storage));
                this.emit(Instr::ret(value));
            }
        })
    }

    fn synthetic_closure(&mut self, anchor: u32, signature: Signature, emit: impl FnOnce(&mut Self)) -> Src {
        let function = self.synthetic_function(anchor, signature, emit);
        let function = self.asm.function(function);
        let closure = self.temporary();
        let context = self.context;
        self.produce(closure, |dst| Instr::new_closure(dst, context, function))
    }

    /// A closure of the initialiser found at `anchor`, if the class has that one.
    pub(super) fn initializer(&mut self, class: &'a Class<'a>, anchor: u32, name: &str) -> Option<Src> {
        self.scope_at(ScopeKind::Function, anchor)?;
        let class_scope = self.scope;
        let signature = Signature { name: name.into(), length: 0, span: self.range(class.span) };
        Some(self.synthetic_closure(anchor, signature, |this| this.initializer_body(class, class_scope)))
    }

    fn initializer_body(&mut self, class: &'a Class<'a>, class_scope: ScopeId) {
        let incoming = self.receive_hidden();
        self.enter_function(incoming);
        let is_static = self.info.flags.contains(FunctionFlags::STATIC);
        if !is_static {
            self.add_brand(hidden::BRAND, Reg::THIS, class_scope);
            if class.body.body.iter().any(is_decorated_instance_method) {
                self.run_added_initializers(DecoratorStep::InitializeInstance, class_scope, Reg::THIS);
            }
        }
        for (index, element) in class.body.body.iter().enumerate() {
            self.with_temporaries(|this| match (element, ClassField::of(element)) {
                (_, Some(field)) if field.is_static == is_static => this.define_field(field, index),
                (ClassElement::StaticBlock(block), _) if is_static => {
                    this.in_scope(ScopeKind::Body, block.span.start, |this| this.block_contents(&block.body));
                }
                _ => {}
            });
        }
    }

    /// DefineField, in an initialiser, of the class's element number `index`.
    fn define_field(&mut self, field: ClassField<'a>, index: usize) {
        if let Some(value) = field.value {
            self.mark_as_statement(value);
        }
        let class_scope = self.info.outer;
        let name = self.field_name(field);
        let computed_key = self.read_hidden(class_scope, &hidden::field_key(index)).kept();
        let naming = name.as_ref().map_or(Naming::Computed(computed_key), Naming::Text);
        let mut value = match field.value {
            Some(value) => self.operand_from(|this, dst| this.lower_named(value, dst, naming)),
            None => Src::Undefined,
        };
        self.at(field.span.start);
        let record = self.read_hidden(class_scope, &hidden::decorated_element(index)).kept();
        if record != Src::Undefined {
            value = self.decorator_step(DecoratorStep::InitialValue, record, &[Reg::THIS.into(), value]);
        }
        value = self.checked_operand(value, field.value.and_then(|_| self.check_at(field.span.start, Checked::Field)));
        let private_name = match field.is_accessor {
            true => Some(hidden::accessor_storage(index)),
            false => field.key.private_name().map(|name| hidden::private(&name)),
        };
        match (private_name, name) {
            (Some(private_name), _) => {
                let key = self.read_hidden(class_scope, &private_name);
                self.emit(Instr::set_private(Reg::THIS, key, value, true));
            }
            (None, Some(name)) => {
                let key = self.text_key(name);
                self.define(Reg::THIS, key, value);
            }
            (None, None) => self.define(Reg::THIS, Key::Value(computed_key), value),
        }
        if record != Src::Undefined {
            self.decorator_step(DecoratorStep::Initialize, record, &[Reg::THIS.into()]);
        }
    }
}
