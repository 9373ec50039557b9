//! Whole functions and top levels: their prologues, and the closures that other code makes of them.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use oxc_ast::ast::{self, BindingPattern, Expression, Program};
use oxc_span::{GetSpan, Span};

use super::pattern::Target;
use super::statement::Nesting;
use super::{Emitter, Unit};
use crate::bytecode::annotations::Checked;
use crate::bytecode::scopes::*;
use crate::bytecode::{Args, Body, Constant, CoroutineKind, Deferred, Function, FunctionKind, Instr, Reg, Src, Text};
use crate::syntax::SyntaxError;
use crate::syntax::tree::{Callable, CallableBody};

/// The name that an anonymous function or class takes from the place where it stands.
#[derive(Clone, Copy)]
pub(super) enum Naming<'a> {
    Anonymous,
    Identifier(&'a str),
    Text(&'a Text),
    /// A property key that is known only at run time.
    Computed(Src),
}

impl Naming<'_> {
    /// The name, as far as it is known at compile time.
    pub fn text(self) -> Text {
        match self {
            Naming::Identifier(name) => name.into(),
            Naming::Text(text) => text.clone(),
            Naming::Anonymous | Naming::Computed(_) => "".into(),
        }
    }
}

/// What a stored function shows of itself.
pub(super) struct Signature {
    pub name: Text,
    pub length: u32,
    /// The source that `toString` returns.
    pub span: Range<u32>,
}

impl Unit<'_> {
    /// The top level of the source.
    pub fn program(&self, program: &Program) -> Result<Arc<Function>, SyntaxError> {
        let mut emitter = Emitter::new(self, self.table.top_level);
        emitter.top_level(program);
        Ok(self.stored(self.table.top_level, self.whole_source(), Some(emitter.finish(0)?)))
    }

    /// The function that creates the functions which a module declares.
    pub fn module_hoisting(&self, program: &Program) -> Result<Arc<Function>, SyntaxError> {
        let mut emitter = Emitter::new(self, self.table.top_level);
        emitter.contexts.insert(emitter.scope, Reg::CONTEXT);
        emitter.hoist_functions(&program.body);
        emitter.emit(Instr::ret(Src::Undefined));
        let signature = Signature { name: "<declarations>".into(), ..self.whole_source() };
        let function = self.describe(self.table.top_level, signature, Some(emitter.finish(0)?));
        Ok(Arc::new(Function { coroutine: None, ..function }))
    }

    pub fn dynamic_function(&self, callable: Callable) -> Result<Arc<Function>, SyntaxError> {
        let index = self.function_at(callable.parameters.span.start);
        let signature = Signature { name: "anonymous".into(), length: callable.length(), ..self.whole_source() };
        Ok(self.stored(index, signature, Some(self.body(index, callable)?)))
    }

    pub fn body(&self, index: FunctionIndex, callable: Callable) -> Result<Body, SyntaxError> {
        let mut emitter = Emitter::new(self, index);
        emitter.function_body(callable);
        emitter.finish(callable.parameters.items.len())
    }

    fn whole_source(&self) -> Signature {
        Signature { name: "".into(), length: 0, span: 0..self.source.text.len() as u32 }
    }

    /// The function whose parameters start at a position in the tree.
    pub(super) fn function_at(&self, anchor: u32) -> FunctionIndex {
        match self.table.scope_at(ScopeKind::Function, anchor.wrapping_add(self.shift)) {
            Some(scope) => self.table[scope].function,
            None => unreachable!("the analysis has seen every function"),
        }
    }

    pub(super) fn stored(&self, index: FunctionIndex, signature: Signature, body: Option<Body>) -> Arc<Function> {
        Arc::new(self.describe(index, signature, body))
    }

    fn describe(
        &self,
        index: FunctionIndex,
        Signature { name, length, span }: Signature,
        body: Option<Body>,
    ) -> Function {
        let FunctionInfo { kind, coroutine, flags, .. } = self.table[index];
        Function {
            name,
            kind,
            coroutine,
            strict: flags.contains(FunctionFlags::STRICT),
            length,
            source: self.source.clone(),
            span,
            deferred: body.is_none().then(|| Deferred::Source { table: self.table.clone(), index }),
            body: body.map_or_else(OnceLock::new, OnceLock::from),
        }
    }
}

/// The values that a call brings, and the variables that must get them once their scope exists.
type Incoming = Vec<(VariableId, Reg)>;

impl<'a> Emitter<'a> {
    /// Like `lower`, where an anonymous function or class takes its name from `naming`.
    pub(super) fn lower_named(&mut self, expression: &'a Expression<'a>, dst: Reg, naming: Naming) -> Src {
        let (callable, naming) = match expression.without_parentheses() {
            Expression::ClassExpression(class) => return self.class(class, dst, naming),
            Expression::ArrowFunctionExpression(arrow) => (Some(Callable::arrow(arrow)), naming),
            Expression::FunctionExpression(function) => (
                Callable::function(function),
                function.id.as_ref().map_or(naming, |id| Naming::Identifier(id.name.as_str())),
            ),
            other => return self.lower(other, dst),
        };
        let Some(callable) = callable else { return self.unsupported(expression.span()) };
        let Naming::Computed(key) = naming else { return self.closure(callable, callable.span, dst, naming) };
        let closure = self.workspace(dst);
        self.closure(callable, callable.span, closure, naming);
        self.emit(Instr::set_function_name(closure, key));
        Src::Temp(closure)
    }

    /// The closure of a declared function or a method, whose source text is at `span`.
    pub(super) fn method_closure(
        &mut self,
        function: &'a ast::Function<'a>,
        span: Span,
        dst: Reg,
        naming: Naming,
    ) -> Src {
        match Callable::function(function) {
            Some(callable) => self.closure(callable, span, dst, naming),
            None => self.unsupported(span),
        }
    }

    fn closure(&mut self, callable: Callable<'a>, span: Span, dst: Reg, naming: Naming) -> Src {
        let function = self.nested_function(callable, span, naming.text());
        let (context, function) = (self.context, self.asm.function(function));
        self.produce(dst, |dst| Instr::new_closure(dst, context, function))
    }

    pub(super) fn nested_function(&mut self, callable: Callable<'a>, span: Span, name: Text) -> Arc<Function> {
        let index = self.unit.function_at(callable.parameters.span.start);
        self.name_covered_function(callable.parameters.span.start, span.start, &name);
        let is_eager = self.table[index].flags.contains(FunctionFlags::EAGER);
        let body = is_eager.then(|| self.unit.body(index, callable)).and_then(|body| self.absorb(body));
        self.unit.stored(index, Signature { name, length: callable.length(), span: self.range(span) }, body)
    }

    /// Makes the failure of a nested function this one's.
    pub(super) fn absorb(&mut self, body: Result<Body, SyntaxError>) -> Option<Body> {
        body.map_err(|error| self.error.get_or_insert(error)).ok()
    }

    fn top_level(&mut self, program: &'a Program<'a>) {
        let incoming = self.receive_hidden();
        self.start_async();
        self.enter_function(incoming);
        if self.table.is_module {
            self.statements(&program.body, Nesting::Outermost);
            self.return_value(Src::Undefined);
        } else {
            self.declare_outside();
            self.hoist_functions(&program.body);
            self.statements_with_completion(program);
        }
        self.end_coroutine();
    }

    fn function_body(&mut self, callable: Callable<'a>) {
        let parameters = &callable.parameters.items;
        self.at(callable.parameters.span.start);
        self.reserve(Reg(Args::slot(Reg(0), parameters.len().min(Reg::MAX_FRAME_SIZE) as u16).0 - 1));
        if !self.strict && self.table.named(self.scope, hidden::THIS).is_some() {
            self.emit(Instr::coerce_this());
        }
        self.cover_function(callable.parameters.span.start);
        let arguments =
            self.table.named(self.scope, "arguments").filter(|&it| self.is_used_as(it, VariableKind::Arguments));
        let arguments = arguments.map(|variable| (variable, self.temporary()));
        if let Some((_, object)) = arguments {
            let sloppy = !self.strict && self.info.flags.contains(FunctionFlags::SIMPLE_PARAMETERS);
            self.emit(Instr::create_arguments(object, sloppy));
        }
        let rest = callable.rest().map(|pattern| (pattern, None, self.temporary()));
        if let Some((_, _, array)) = rest {
            let first = parameters.len() as u32;
            self.emit(
                arguments
                    .map_or(Instr::create_rest(array, first), |(_, all)| Instr::rest_of_arguments(array, all, first)),
            );
        }
        let mut incoming = self.receive_hidden();
        incoming.extend(arguments);
        self.start_async();
        if self.info.kind == FunctionKind::BaseConstructor {
            self.initialize_fields(Reg::THIS);
        }

        let slots = (Reg::FIRST_ARGUMENT.0..Reg::MAX_FRAME_SIZE as u16).map(Reg);
        let listed = parameters.iter().zip(slots).map(|(it, slot)| (&it.pattern, it.initializer.as_deref(), slot));
        self.bind_parameters(listed.chain(rest).collect(), incoming);
        if let Some((_, object)) = arguments.filter(|_| self.info.flags.contains(FunctionFlags::MAPS_ARGUMENTS)) {
            self.map_arguments(callable, object);
        }
        if self.info.flags.contains(FunctionFlags::SEPARATE_BODY) {
            self.enter_separate_body(callable.body_span());
        }
        self.hoist_functions(callable.statements());
        self.start_generator();
        match callable.body {
            CallableBody::Block(block) => self.statements(&block.statements, Nesting::Outermost),
            CallableBody::Expression(expression) => {
                self.mark_as_statement(expression);
                self.return_expression(expression);
            }
        }
        self.at(callable.span.end - 1);
        let check = self.check_at(callable.body_span().start, Checked::Result);
        let result = self.checked_operand(Src::Undefined, check.map(|check| check.blamed_on(callable.span.end - 1)));
        self.return_value(result);
        self.end_coroutine();
    }

    fn is_used_as(&self, variable: VariableId, kind: VariableKind) -> bool {
        self.table[variable].kind == kind && self.table[variable].place != Place::Unused
    }

    /// Fetches those of `this`, `new.target` and the running function that the code uses.
    pub(super) fn receive_hidden(&mut self) -> Incoming {
        let table = self.table;
        let own = |name| table.named(self.info.scope, name);
        let name_scope = table[self.scope].parent.filter(|&scope| table[scope].function == self.function);
        let own_name = name_scope.and_then(|scope| table[scope].variables.first().copied());
        let fixed = [(own(hidden::THIS), Reg::THIS), (own(hidden::CALLEE), Reg::CALLEE), (own_name, Reg::CALLEE)];
        let mut incoming: Incoming =
            fixed.into_iter().filter_map(|(variable, register)| Some((variable?, register))).collect();
        if let Some(variable) = own(hidden::NEW_TARGET) {
            let register = self.temporary();
            self.emit(Instr::load_new_target(register));
            incoming.push((variable, register));
        }
        self.start_record();
        incoming
    }

    /// Enters the function's outermost scopes, with the `incoming` values in their variables.
    pub(super) fn enter_function(&mut self, incoming: Incoming) {
        let table = self.table;
        for &(variable, register) in &incoming {
            // A captured variable that never changes can also stay where it came.
            let is_fixed = !table[variable].flags.intersects(VariableFlags::ASSIGNED | VariableFlags::HAS_DEAD_ZONE);
            if table[variable].place == Place::Register || is_fixed {
                self.settle(variable, register);
            }
        }
        let scope = self.info.scope;
        table[scope]
            .parent
            .filter(|&parent| table[parent].function == self.function)
            .into_iter()
            .for_each(|it| self.enter(it));
        self.enter(scope);
        for (variable, register) in incoming {
            if matches!(table[variable].place, Place::Slot(_))
                && !table[variable].flags.contains(VariableFlags::HAS_DEAD_ZONE)
            {
                self.initialize(variable, register.into());
            }
        }
    }

    /// Enters the function, and binds each pattern, or its default, to the value in its register.
    fn bind_parameters(
        &mut self,
        parameters: Vec<(&'a BindingPattern<'a>, Option<&'a Expression<'a>>, Reg)>,
        mut incoming: Incoming,
    ) {
        let mut remaining = Vec::new();
        for (pattern, default, register) in parameters {
            let variable = Target::Declared(pattern).name().and_then(|name| self.table.named(self.scope, name));
            let stays = variable.filter(|&variable| {
                let Variable { place, flags, .. } = self.table[variable];
                !flags.contains(VariableFlags::HAS_DEAD_ZONE)
                    || place == Place::Register && !flags.contains(VariableFlags::USED_EARLY)
            });
            incoming.extend(stays.map(|variable| (variable, register)));
            if stays.is_none() || default.is_some() || self.check_at(pattern.span().start, Checked::Target).is_some() {
                remaining.push((Target::Declared(pattern).with_default(default), register));
            }
        }
        self.enter_function(incoming);
        for (element, register) in remaining {
            if let Some((default, naming)) = element.default {
                self.apply_default(register, default, naming);
            }
            self.destructure(element.target, register, element.target.span());
        }
    }

    fn map_arguments(&mut self, callable: Callable<'a>, object: Reg) {
        let mut seen = rustc_hash::FxHashSet::default();
        let slot_of = |parameter: &ast::FormalParameter| {
            let variable = self.table.named(self.scope, Target::Declared(&parameter.pattern).name()?)?;
            match self.table[variable].place {
                Place::Slot(slot) if seen.insert(slot) => Some(slot),
                _ => None,
            }
        };
        // Of several parameters with one name, the last is mapped.
        let mut slots: Box<[_]> = callable.parameters.items.iter().rev().map(slot_of).collect();
        slots.reverse();
        let slots = self.asm.constant(Constant::Slots(slots));
        self.emit(Instr::map_arguments(object, self.context, slots));
    }

    /// Enters the scope of a body apart from the parameters, whose `var`s start as the parameters that they hide.
    fn enter_separate_body(&mut self, span: Span) {
        let Some(body) = self.scope_at(ScopeKind::Body, span.start) else { return };
        self.enter(body);
        for &variable in &self.table[body].variables {
            if self.is_used_as(variable, VariableKind::Var)
                && let Some(parameter) = self.table.declared(self.info.scope, self.table[variable].name)
            {
                let value = self.read_unchecked(parameter, self.top);
                self.initialize(variable, value);
            }
        }
    }

    /// An async function makes its coroutine before its parameters are bound, so that their errors reject its promise.
    fn start_async(&mut self) {
        if self.info.coroutine == Some(CoroutineKind::Async) {
            self.start_coroutine();
        }
    }

    fn start_generator(&mut self) {
        if matches!(self.info.coroutine, Some(CoroutineKind::Generator | CoroutineKind::AsyncGenerator)) {
            self.start_coroutine();
            self.initial_yield();
        }
    }
}
