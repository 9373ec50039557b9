//! Decorators. Their expressions are evaluated here, and the rest is calls of the runtime's [`DecoratorStep`]s.

use oxc_ast::ast::*;

use super::expression::Later;
use super::{Emitter, if_true};
use crate::bytecode::scopes::{ScopeId, hidden};
use crate::bytecode::{Constant, Decorated, DecoratorStep, Instr, Reg, Src};
use crate::syntax::tree::decorators_of;

fn kind_of(element: &ClassElement) -> Decorated {
    match element.method_definition_kind() {
        None if matches!(element, ClassElement::AccessorProperty(_)) => Decorated::Accessor,
        None => Decorated::Field,
        Some(MethodDefinitionKind::Get) => Decorated::Getter,
        Some(MethodDefinitionKind::Set) => Decorated::Setter,
        Some(_) => Decorated::Method,
    }
}

/// The hidden variables that hold the functions of a private element, each with the step that gives it decorated.
fn private_functions(element: &ClassElement) -> Vec<(String, DecoratorStep)> {
    let Some(name) = element.property_key().and_then(PropertyKey::private_name) else { return Vec::new() };
    let main = hidden::private(&name);
    let setter = hidden::private_setter(&name);
    match kind_of(element) {
        Decorated::Field => Vec::new(),
        Decorated::Method | Decorated::Getter => vec![(main, DecoratorStep::Function)],
        Decorated::Setter => vec![(setter, DecoratorStep::Function)],
        Decorated::Accessor => vec![(main, DecoratorStep::Function), (setter, DecoratorStep::Setter)],
    }
}

impl<'a> Emitter<'a> {
    /// A temporary array with the receiver and the function of each decorator, unless there are none.
    pub(super) fn decorator_list(&mut self, decorators: &'a [Decorator<'a>]) -> Option<Reg> {
        decorators.first()?;
        let list = self.temporary();
        self.array(&[], list);
        for decorator in decorators {
            self.with_temporaries(|this| {
                let callee = this.callee(&decorator.expression, Later::NOTHING);
                this.emit(Instr::append(list, callee.this));
                this.emit(Instr::append(list, callee.function.kept()));
            });
        }
        Some(list)
    }

    /// Calls one step, and gives its result in a temporary.
    pub(super) fn decorator_step(&mut self, step: DecoratorStep, record: Src, arguments: &[Src]) -> Src {
        let function = self.temporary();
        self.emit(Instr::load_decorator_step(function, step as u32));
        let arguments: Vec<Src> = arguments.iter().map(|argument| argument.kept()).collect();
        self.call_with(function, function.into(), record.kept(), &arguments)
    }

    /// The record of the class whose scope is `body`, if it has decorators.
    fn class_record(&mut self, body: ScopeId) -> Option<Src> {
        Some(self.read_hidden(Some(body), hidden::DECORATED_CLASS)).filter(|&record| record != Src::Undefined)
    }

    pub(super) fn begin_decoration(&mut self, constructor: Reg) {
        if self.table.named(self.scope, hidden::DECORATED_CLASS).is_some() {
            let record = self.decorator_step(DecoratorStep::Begin, Src::Undefined, &[constructor.into()]);
            self.initialize_named(hidden::DECORATED_CLASS, record);
        }
    }

    /// Makes the record of the class's element number `index`, which has just been defined with this `key`.
    pub(super) fn add_decorated_element(&mut self, element: &ClassElement, index: usize, decorators: Reg, key: Src) {
        let Some(class) = self.class_record(self.scope) else { return };
        let kind = kind_of(element);
        let is_static = self.asm.value(Constant::Bool(element.r#static()));
        let mut arguments = vec![decorators.into(), Src::Int(kind as i32), is_static];
        match element.property_key().and_then(PropertyKey::private_name).map(|name| hidden::private(&name)) {
            Some(name) => {
                arguments.push(Src::Const(self.string(name.as_str())));
                let private_name = if kind == Decorated::Field { &name } else { hidden::brand(element.r#static()) };
                arguments.push(self.read_hidden(Some(self.scope), private_name));
            }
            None => arguments.push(key),
        }
        for (variable, _) in private_functions(element) {
            arguments.push(self.read_hidden(Some(self.scope), &variable));
        }
        let record = self.decorator_step(DecoratorStep::AddElement, class, &arguments);
        self.initialize_named(&hidden::decorated_element(index), record);
    }

    /// Calls the decorators of the elements and then those of the class, which may put another in `constructor`.
    pub(super) fn decorate(&mut self, class: &'a Class<'a>, constructor: Reg, decorators: Option<Reg>) {
        let Some(record) = self.class_record(self.scope) else { return };
        self.at(class.span.start);
        self.decorator_step(DecoratorStep::DecorateElements, record, &[]);
        for (index, element) in class.body.body.iter().enumerate() {
            if decorators_of(element).is_empty() {
                continue;
            }
            for (variable, step) in private_functions(element) {
                self.with_temporaries(|this| {
                    let record = this.read_hidden(Some(this.scope), &hidden::decorated_element(index));
                    let function = this.decorator_step(step, record, &[]);
                    this.initialize_named(&variable, function);
                });
            }
        }
        let decorators = decorators.map_or(Src::Undefined, Src::from);
        let result = self.decorator_step(DecoratorStep::DecorateClass, record, &[decorators]).kept();
        self.unless(
            |unchanged| Instr::strict_eq(if_true(unchanged), result, constructor),
            |this| {
                this.asm.copy(constructor, result);
                this.add_brand(hidden::STATIC_BRAND, constructor, this.scope);
            },
        );
    }

    /// Runs on `receiver` one of the lists of `addInitializer`, if the class whose scope is `body` has decorators.
    pub(super) fn run_added_initializers(&mut self, step: DecoratorStep, body: ScopeId, receiver: Reg) {
        self.with_temporaries(|this| {
            if let Some(record) = this.class_record(body) {
                this.decorator_step(step, record, &[receiver.into()]);
            }
        });
    }
}
