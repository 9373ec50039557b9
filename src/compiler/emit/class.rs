//! Classes, and the functions that they have without any being written: initialisers and default constructors.

use std::sync::Arc;

use oxc_ast::ast::*;
use oxc_span::Span;

use super::Emitter;
use super::function::{Naming, Signature};
use super::reference::Key;
use crate::bytecode::scopes::{FunctionFlags, ScopeId, ScopeKind, VariableKind, hidden};
use crate::bytecode::{self, FunctionKind, Instr, MethodKind, Reg, Src, Text};
use crate::compiler::fold::{joined, literal_key};
use crate::syntax::tree::{Callable, ClassAnchors, constructor_of};

/// The name of a method with this key.
fn method_name(kind: MethodKind, key: Text) -> Text {
    match kind {
        MethodKind::Method => key,
        MethodKind::Getter => joined(&"get ".into(), &key),
        MethodKind::Setter => joined(&"set ".into(), &key),
    }
}

impl<'a> Emitter<'a> {
    /// ClassDefinitionEvaluation.
    pub(super) fn class(&mut self, class: &'a Class<'a>, dst: Reg, naming: Naming) -> Src {
        let naming = class.id.as_ref().map_or(naming, |id| Naming::Identifier(id.name.as_str()));
        let constructor = self.workspace(dst);
        let strict = std::mem::replace(&mut self.strict, true);
        self.in_scope(ScopeKind::ClassName, class.span.start, |this| {
            let heritage = match &class.heritage {
                Some(heritage) => Src::Temp(this.evaluate_to_temporary(&heritage.expression)),
                None => this.hole(),
            };
            let name = class.id.as_ref().and_then(|id| this.table.named(this.scope, &id.name));
            this.in_scope(ScopeKind::ClassBody, class.span.start, |this| {
                this.create_private_names(&naming.text());
                let function = this.constructor(class, naming.text());
                let function = this.asm.function(function);
                this.at(class.span.start);
                this.emit(Instr::new_class(constructor, this.context, function, heritage));
                if let Naming::Computed(key) = naming {
                    this.emit(Instr::set_function_name(constructor, key));
                }
                this.define_elements(class, constructor);
                name.into_iter().for_each(|name| this.initialize(name, constructor.into()));
                this.initialize_statics(class, constructor);
            });
        });
        self.strict = strict;
        Src::Temp(constructor)
    }

    fn create_private_names(&mut self, class_name: &Text) {
        for &id in &self.table[self.scope].variables {
            let variable = &self.table[id];
            let description = match self.table.names.text(variable.name) {
                hidden::BRAND | hidden::STATIC_BRAND => self.string(class_name.clone()),
                name if variable.kind == VariableKind::PrivateField => self.name(name),
                _ => continue,
            };
            let name = self.produce(self.top, |dst| Instr::new_private_name(dst, description));
            self.initialize(id, name);
        }
    }

    fn constructor(&mut self, class: &'a Class<'a>, name: Text) -> Arc<bytecode::Function> {
        match constructor_of(class).and_then(Callable::function) {
            Some(callable) => self.nested_function(callable, class.span, name),
            None => self.synthetic_function(
                ClassAnchors::of(class).default_constructor,
                class.span,
                name,
                Self::default_constructor,
            ),
        }
    }

    fn synthetic_function(
        &mut self,
        anchor: u32,
        span: Span,
        name: Text,
        emit: impl FnOnce(&mut Self),
    ) -> Arc<bytecode::Function> {
        let index = self.unit.function_at(anchor);
        let mut emitter = Emitter::new(self.unit, index);
        emitter.at(span.start);
        emit(&mut emitter);
        emitter.emit(Instr::ret(Src::Undefined));
        let body = self.absorb(emitter.finish(0));
        self.unit.stored(index, Signature { name, length: 0, span: self.range(span) }, body)
    }

    fn default_constructor(&mut self) {
        if self.info.kind == FunctionKind::DerivedConstructor {
            let [arguments, new_target, parent] = [(); 3].map(|()| self.temporary());
            self.emit(Instr::create_rest(arguments, 0));
            self.emit(Instr::load_new_target(new_target));
            self.emit(Instr::super_base(parent, Reg::CALLEE));
            let window = self.asm.arguments(self.top, &[]);
            self.emit(Instr::construct_spread(Reg::THIS, parent, new_target, arguments, window));
        }
        self.initialize_fields(Reg::THIS);
    }

    /// Defines the methods, evaluates the computed keys of the fields, and stores the instance initialiser.
    fn define_elements(&mut self, class: &'a Class<'a>, constructor: Reg) {
        let (prototype, name) = (self.temporary(), self.name("prototype"));
        self.emit(Instr::get_property(prototype, constructor, name));
        self.initialize_named(hidden::HOME, prototype.into());
        self.initialize_named(hidden::STATIC_HOME, constructor.into());
        for (index, element) in class.body.body.iter().enumerate() {
            self.with_temporaries(|this| match element {
                ClassElement::MethodDefinition(method) => {
                    this.define_method(if method.r#static { constructor } else { prototype }, method)
                }
                ClassElement::PropertyDefinition(field) if field.computed => {
                    let key = this.property_key(&field.key);
                    this.initialize_named(&hidden::field_key(index), key.operand());
                }
                _ => {}
            });
        }
        if let Some(closure) =
            self.initializer(class, ClassAnchors::of(class).instance_initializer, "<instance_members_initializer>")
        {
            self.initialize_named(hidden::FIELDS, closure);
        }
    }

    fn define_method(&mut self, home: Reg, method: &'a MethodDefinition<'a>) {
        let kind = match method.kind {
            MethodDefinitionKind::Constructor => return,
            MethodDefinitionKind::Method => MethodKind::Method,
            MethodDefinitionKind::Get => MethodKind::Getter,
            MethodDefinitionKind::Set => MethodKind::Setter,
        };
        let span = self.span_without_static(method);
        let Some(name) = method.key.private_name() else {
            let (key, closure) = self.keyed_method(&method.key, &method.value, span, kind);
            return self.emit(Instr::define_method(home, key, closure, kind as u32, false));
        };
        let private = hidden::private(&name);
        let closure = self.method_closure(
            &method.value,
            span,
            self.top,
            Naming::Text(&method_name(kind, private.as_str().into())),
        );
        self.initialize_named(
            &if kind == MethodKind::Setter { hidden::private_setter(&name) } else { private },
            closure,
        );
    }

    /// The source text of a method starts after `static`, and after any space and comments that follow it.
    fn span_without_static(&self, method: &MethodDefinition) -> Span {
        let range = self.range(method.span);
        let text = &self.unit.source.text[range.start as usize..range.end as usize];
        let Some(mut rest) = text.strip_prefix("static").filter(|_| method.r#static) else { return method.span };
        loop {
            rest = rest.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{FEFF}');
            let after_comment = match rest.as_bytes() {
                [b'/', b'*', ..] => rest[2..].split_once("*/"),
                [b'/', b'/', ..] => rest.split_once(['\n', '\r', '\u{2028}', '\u{2029}']),
                _ => None,
            };
            match after_comment {
                Some((_, after)) => rest = after,
                None => return Span::new(method.span.end - rest.len() as u32, method.span.end),
            }
        }
    }

    /// The key and the closure of a method of a class or an object literal, for `DefineMethod`.
    pub(super) fn keyed_method(
        &mut self,
        key: &'a PropertyKey<'a>,
        function: &'a Function<'a>,
        span: Span,
        kind: MethodKind,
    ) -> (Src, Src) {
        let name = literal_key(key, self.unit.source).map(|text| method_name(kind, text));
        let key = self.property_key(key).operand();
        let closure = self.temporary();
        (key, self.method_closure(function, span, closure, name.as_ref().map_or(Naming::Anonymous, Naming::Text)))
    }

    fn initialize_statics(&mut self, class: &'a Class<'a>, constructor: Reg) {
        self.add_brand(hidden::STATIC_BRAND, constructor, self.scope);
        if let Some(closure) =
            self.initializer(class, ClassAnchors::of(class).static_initializer, "<static_initializer>")
        {
            self.call_with(self.top, closure, constructor.into(), &[]);
        }
    }

    /// Marks `object` as having the private methods of the class whose body is `scope`, if there are any.
    fn add_brand(&mut self, brand: &str, object: Reg, scope: ScopeId) {
        let brand = self.read_hidden(Some(scope), brand);
        if brand != Src::Undefined {
            self.emit(Instr::set_private(object, brand, Src::Undefined, true));
        }
    }

    /// A closure of the initialiser found at `anchor`, if the class has that one.
    fn initializer(&mut self, class: &'a Class<'a>, anchor: u32, name: &str) -> Option<Src> {
        self.scope_at(ScopeKind::Function, anchor)?;
        let class_scope = self.scope;
        let function = self.synthetic_function(anchor, class.span, name.into(), |this| {
            let incoming = this.receive_hidden();
            this.enter_function(incoming);
            let is_static = this.info.flags.contains(FunctionFlags::STATIC);
            if !is_static {
                this.add_brand(hidden::BRAND, Reg::THIS, class_scope);
            }
            for (index, element) in class.body.body.iter().enumerate() {
                this.with_temporaries(|this| match element {
                    ClassElement::PropertyDefinition(field) if field.r#static == is_static => {
                        this.define_field(field, index)
                    }
                    ClassElement::StaticBlock(block) if is_static => {
                        this.in_scope(ScopeKind::Body, block.span.start, |this| this.block_contents(&block.body));
                    }
                    _ => {}
                });
            }
        });
        let (closure, context, function) = (self.temporary(), self.context, self.asm.function(function));
        Some(self.produce(closure, |dst| Instr::new_closure(dst, context, function)))
    }

    /// DefineField, in an initialiser, of the class's element number `index`.
    fn define_field(&mut self, field: &'a PropertyDefinition<'a>, index: usize) {
        field.value.iter().for_each(|value| self.mark_as_statement(value));
        let private = field.key.private_name().map(|name| hidden::private(&name));
        let text = private.as_deref().map(Text::from).or_else(|| literal_key(&field.key, self.unit.source));
        let key = match (&private, &text) {
            (Some(name), _) => Key::Value(self.read_hidden(self.info.outer, name)),
            (None, Some(text)) => self.text_key(text.clone()),
            (None, None) => Key::Value(self.read_hidden(self.info.outer, &hidden::field_key(index)).kept()),
        };
        let naming = text.as_ref().map_or(Naming::Computed(key.operand()), Naming::Text);
        let value = field
            .value
            .as_ref()
            .map_or(Src::Undefined, |it| self.operand_from(|this, dst| this.lower_named(it, dst, naming)));
        self.at(field.span.start);
        match private {
            Some(_) => self.emit(Instr::set_private(Reg::THIS, key.operand(), value, true)),
            None => self.define(Reg::THIS, key, value),
        }
    }
}
