//! Classes: their constructors and methods. Fields are in [`field`](super::field), and decorators in
//! [`decorators`](super::decorators).

use std::sync::Arc;

use oxc_ast::ast::*;
use oxc_span::Span;

use super::Emitter;
use super::function::{Naming, Signature};
use crate::bytecode::scopes::{ScopeId, ScopeKind, VariableKind, hidden};
use crate::bytecode::{self, DecoratorStep, FunctionKind, Instr, MethodKind, Reg, Src, Text};
use crate::compiler::fold::{joined, literal_key};
use crate::syntax::tree::{Callable, ClassAnchors, ClassField, constructor_of, decorators_of};

/// The name of a method with this key.
pub(super) fn method_name(kind: MethodKind, key: Text) -> Text {
    match kind {
        MethodKind::Method => key,
        MethodKind::Getter => joined(&"get ".into(), &key),
        MethodKind::Setter => joined(&"set ".into(), &key),
    }
}

/// `text` from its first token on.
fn skip_trivia(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{FEFF}');
        let after_comment = match text.as_bytes() {
            [b'/', b'*', ..] => text[2..].split_once("*/"),
            [b'/', b'/', ..] => text.split_once(['\n', '\r', '\u{2028}', '\u{2029}']),
            _ => None,
        };
        match after_comment {
            Some((_, after)) => text = after,
            None => return text,
        }
    }
}

impl<'a> Emitter<'a> {
    /// ClassDefinitionEvaluation.
    pub(super) fn class(&mut self, class: &'a Class<'a>, dst: Reg, naming: Naming) -> Src {
        let naming = class.id.as_ref().map_or(naming, |id| Naming::Identifier(id.name.as_str()));
        let constructor = self.workspace(dst);
        let decorators = self.decorator_list(&class.decorators);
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
                this.begin_decoration(constructor);
                this.define_elements(class, constructor);
                this.add_brand(hidden::STATIC_BRAND, constructor, this.scope);
                this.decorate(class, constructor, decorators);
                if let Some(name) = name {
                    this.initialize(name, constructor.into());
                }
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
                Signature { name, length: 0, span: self.range(class.span) },
                Self::default_constructor,
            ),
        }
    }

    /// A function that has no text of its own. It has as many parameters as its `length` says.
    pub(super) fn synthetic_function(
        &mut self,
        anchor: u32,
        signature: Signature,
        emit: impl FnOnce(&mut Self),
    ) -> Arc<bytecode::Function> {
        let index = self.unit.function_at(anchor);
        let mut emitter = Emitter::new(self.unit, index);
        emitter.asm.set_position(signature.span.start);
        emit(&mut emitter);
        emitter.emit(Instr::ret(Src::Undefined));
        let body = self.absorb(emitter.finish(signature.length as usize));
        self.unit.stored(index, signature, body)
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
            self.with_temporaries(|this| {
                let home = if element.r#static() { constructor } else { prototype };
                let decorators = this.decorator_list(decorators_of(element));
                let key = match (element, ClassField::of(element)) {
                    (ClassElement::MethodDefinition(method), _) => this.define_method(home, method),
                    (_, Some(field)) => this.declare_field(home, field, index),
                    _ => return,
                };
                if let Some(decorators) = decorators {
                    this.add_decorated_element(element, index, decorators, key);
                }
            });
        }
        if let Some(closure) =
            self.initializer(class, ClassAnchors::of(class).instance_initializer, "<instance_members_initializer>")
        {
            self.initialize_named(hidden::FIELDS, closure);
        }
    }

    /// Gives the method's key, or `undefined` if it is private.
    fn define_method(&mut self, home: Reg, method: &'a MethodDefinition<'a>) -> Src {
        let kind = match method.kind {
            MethodDefinitionKind::Constructor => return Src::Undefined,
            MethodDefinitionKind::Method => MethodKind::Method,
            MethodDefinitionKind::Get => MethodKind::Getter,
            MethodDefinitionKind::Set => MethodKind::Setter,
        };
        let span = self.span_without_static(method);
        let Some(name) = method.key.private_name() else {
            let (key, closure) = self.keyed_method(&method.key, &method.value, span, kind);
            let key = if method.decorators.is_empty() { key } else { key.kept() };
            self.emit(Instr::define_method(home, key, closure, kind as u32, false));
            return key;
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
        Src::Undefined
    }

    /// The source text of a method starts after its decorators and its `static`.
    fn span_without_static(&self, method: &MethodDefinition) -> Span {
        let start = method.decorators.last().map_or(method.span.start, |decorator| decorator.span.end);
        let range = self.range(Span::new(start, method.span.end));
        let mut text = skip_trivia(&self.unit.source.text[range.start as usize..range.end as usize]);
        if let Some(rest) = text.strip_prefix("static").filter(|_| method.r#static) {
            text = skip_trivia(rest);
        }
        Span::new(method.span.end - text.len() as u32, method.span.end)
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
        self.run_added_initializers(DecoratorStep::InitializeStatics, self.scope, constructor);
        if let Some(closure) =
            self.initializer(class, ClassAnchors::of(class).static_initializer, "<static_initializer>")
        {
            self.call_with(self.top, closure, constructor.into(), &[]);
        }
        self.run_added_initializers(DecoratorStep::Initialize, self.scope, constructor);
    }

    /// Marks `object` as having the private methods of the class whose body is `scope`, if there are any.
    pub(super) fn add_brand(&mut self, brand: &str, object: Reg, scope: ScopeId) {
        let brand = self.read_hidden(Some(scope), brand);
        if brand != Src::Undefined {
            self.emit(Instr::set_private(object, brand, Src::Undefined, true));
        }
    }
}
