//! Functions, and the hidden variables that they bring.

use oxc_ast::ast::*;
use oxc_ast_visit::Visit;
use oxc_span::GetSpan;

use super::{Analyzer, Usage};
use crate::bytecode::scopes::*;
use crate::bytecode::{CoroutineKind, FunctionKind};
use crate::syntax::tree::{Callable, CallableBody, for_each_name};

/// The entry of a function that has no text of its own.
pub(super) fn blank_info(
    kind: FunctionKind,
    flags: FunctionFlags,
    outer: Option<ScopeId>,
    scope: ScopeId,
) -> FunctionInfo {
    let next = FunctionIndex::default();
    FunctionInfo { kind, coroutine: None, flags, outer, scope, created_at: 0, text: 0..0, statements: 0..0, next }
}

/// What a function's place in the source says about it.
#[derive(Clone, Copy)]
pub(super) struct Role<'a> {
    pub kind: FunctionKind,
    pub flags: FunctionFlags,
    pub created_at: u32,
    /// The name by which a function expression can refer to itself.
    pub own_name: Option<&'a str>,
}

impl Role<'_> {
    pub fn new(kind: FunctionKind, flags: FunctionFlags, created_at: u32) -> Self {
        Role { kind, flags, created_at, own_name: None }
    }
}

impl<'a> Analyzer<'_> {
    /// Adds a function that is found by the position `anchor`, and returns the scope of its parameters.
    pub(super) fn add_function(&mut self, role: Role, anchor: u32) -> ScopeId {
        let index = FunctionIndex(self.table.functions.len() as u32);
        let mut parent = self.scope;
        if let Some(name) = role.own_name {
            parent = self.table.add_scope(ScopeKind::FunctionName, anchor, Some(parent), index);
            self.ensure(parent, name, VariableKind::FunctionName);
        }
        let scope = self.table.add_scope(ScopeKind::Function, anchor, Some(parent), index);
        self.table[scope].flags |= ScopeFlags::HOLDS_VARS;
        let mut info = blank_info(role.kind, role.flags, Some(self.scope), scope);
        info.created_at = role.created_at;
        info.flags.set(FunctionFlags::STRICT, self.strict || role.flags.contains(FunctionFlags::STRICT));
        self.table.functions.push(info);
        if role.kind == FunctionKind::DerivedConstructor {
            let this = self.ensure(scope, hidden::THIS, VariableKind::Hidden);
            self.table[this].flags |= VariableFlags::USED | VariableFlags::HAS_DEAD_ZONE;
        }
        scope
    }

    /// Visits something as part of the function whose parameters are in `scope`.
    pub(super) fn in_function(&mut self, scope: ScopeId, visit: impl FnOnce(&mut Self)) {
        let outer = (self.scope, self.var_scope, self.strict, self.repeats);
        (self.scope, self.var_scope, self.repeats) = (scope, scope, false);
        self.strict = self.table[self.function()].flags.contains(FunctionFlags::STRICT);
        self.in_region(u32::MAX, visit);
        (self.scope, self.var_scope, self.strict, self.repeats) = outer;
    }

    pub(super) fn written_function(&mut self, function: &Function<'a>, role: Role) {
        if let Some(callable) = Callable::function(self.alloc(function)) {
            self.callable(callable, role);
        }
    }

    pub(super) fn callable(&mut self, callable: Callable<'a>, mut role: Role) {
        let Some(blank) = self.outline.blank_of(callable) else {
            if self.invoked == Some(callable.span.start) || self.instrumentation.is_some() {
                role.flags |= FunctionFlags::EAGER;
            }
            return self.whole_callable(callable, role);
        };
        // The tree of its body will be gone by the time that the code around it is compiled.
        role.flags -= FunctionFlags::EAGER;
        if self.outline.fill(self.source, callable, blank, |filled| self.whole_callable(filled, role)).is_none() {
            self.fail("The outline of the source does not hold".to_owned(), callable.span.start);
        }
    }

    fn whole_callable(&mut self, callable: Callable<'a>, mut role: Role) {
        role.flags.set(FunctionFlags::STRICT, callable.says_use_strict());
        role.flags.set(FunctionFlags::SIMPLE_PARAMETERS, callable.has_simple_parameters());
        role.flags.set(FunctionFlags::SEPARATE_BODY, callable.has_parameter_expressions());
        let anchor = callable.parameters.span.start;
        let scope = self.add_function(role, anchor);
        let index = self.table[scope].function;
        let info = &mut self.table[index];
        info.coroutine = callable.coroutine;
        info.text = if role.kind == FunctionKind::Arrow { callable.span.start } else { anchor }..callable.span.end;
        if let CallableBody::Block(block) = callable.body {
            info.statements = block.span.start + 1..block.span.end - 1;
        }
        self.in_function(scope, |this| {
            this.note_first_super_call(callable.statements());
            this.parameters(callable, role);
            if role.flags.contains(FunctionFlags::SEPARATE_BODY) {
                let body = this.in_scope(ScopeKind::Body, callable.body_span().start, |this| this.body(callable));
                this.check_against_parameters(body, scope);
                this.note_shadowed_parameters(body);
            } else {
                this.body(callable);
            }
        });
        self.table[index].next = FunctionIndex(self.table.functions.len() as u32);
    }

    fn parameters(&mut self, callable: Callable<'a>, role: Role) {
        let may_repeat = !self.strict
            && role.kind == FunctionKind::Ordinary
            && role.flags.contains(FunctionFlags::SIMPLE_PARAMETERS);
        let items =
            callable.parameters.items.iter().map(|item| (&item.pattern, item.initializer.as_deref(), item.span));
        for (pattern, default, span) in items.chain(callable.rest().map(|rest| (rest, None, rest.span()))) {
            default.into_iter().for_each(|default| self.visit_expression(default));
            self.visit_binding_pattern(pattern);
            if role.flags.contains(FunctionFlags::SEPARATE_BODY) {
                self.declare_pattern(pattern, VariableKind::Parameter, span.end..u32::MAX);
                continue;
            }
            for_each_name(pattern, &mut |name| {
                if may_repeat {
                    self.ensure(self.scope, &name.name, VariableKind::Parameter);
                } else {
                    self.declare_unique(&name.name, name.span.start, VariableKind::Parameter);
                }
            });
        }
    }

    fn body(&mut self, callable: Callable<'a>) {
        match callable.body {
            CallableBody::Block(block) => {
                self.visit_statements(&block.statements);
                self.note_quiet_start(&block.statements);
            }
            CallableBody::Expression(expression) => self.like_statement(expression),
        }
    }

    /// A `var` of a separate body starts with the value of the parameter, or the `arguments`, that it hides.
    fn note_shadowed_parameters(&mut self, body: ScopeId) {
        let has_arguments = !self.table[self.function()].flags.contains(FunctionFlags::LEXICAL_THIS);
        for variable in self.table[body].variables.clone() {
            let Variable { name, kind, .. } = self.table[variable];
            let hides = self.table.declared(self.scope, name).is_some()
                || has_arguments && self.table.names.text(name) == "arguments";
            if kind == VariableKind::Var && hides {
                self.uses.push(super::Use {
                    name,
                    scope: self.scope,
                    position: self.table[body].start,
                    usage: Usage::Read,
                });
            }
        }
    }

    /// In a derived constructor, `this` is certainly bound after a `super()` that is a statement of the body itself.
    fn note_first_super_call(&mut self, statements: &[Statement]) {
        let Some(this) = self.table.named(self.scope, hidden::THIS) else { return };
        let end = statements.iter().find_map(|statement| match statement {
            Statement::ExpressionStatement(it) if it.expression.is_super_call_expression() => {
                Some(it.expression.span().end)
            }
            _ => None,
        });
        self.table[this].ready = end.map_or(0..0, |end| end..u32::MAX);
    }

    fn this_function(&self) -> &FunctionInfo {
        &self.table[self.table.this_function(self.function())]
    }

    /// Notes a use of `this`, `new.target` or the like, which belong to the nearest function that is not an arrow.
    pub(super) fn use_own(&mut self, name: &str, position: u32, usage: Usage) {
        let variable = self.ensure(self.this_function().scope, name, VariableKind::Hidden);
        self.mark(variable, self.scope, position, usage);
    }

    pub(super) fn use_super_property(&mut self, position: u32) {
        self.use_own(hidden::THIS, position, Usage::Read);
        let method = self.this_function();
        if let Some(holder) = method.outer {
            let home = self.ensure(holder, method.home(), VariableKind::Hidden);
            self.mark(home, self.scope, position, Usage::Read);
        }
    }

    /// Notes a `super()` whose last character is at `position`.
    pub(super) fn use_super_call(&mut self, position: u32) {
        self.use_own(hidden::THIS, position, Usage::Write);
        self.use_own(hidden::NEW_TARGET, position, Usage::Read);
        self.use_own(hidden::CALLEE, position, Usage::Read);
    }

    pub(super) fn use_private_name(&mut self, name: &PrivateIdentifier) {
        if self.table.find(self.scope, &hidden::private(&name.name)).is_none() {
            self.fail(
                format!("Private field '#{}' must be declared in an enclosing class", name.name),
                name.span.start,
            );
        }
    }

    /// In code that is debugged, prepares for a pause at `position`, where anything may be evaluated.
    #[inline]
    pub(super) fn note_stop(&mut self, position: impl FnOnce() -> u32) {
        if self.instrumentation.is_some_and(|instrumentation| instrumentation.stops.is_some()) {
            self.note_strict_eval(position());
        }
    }

    /// An expression before which a debugger can pause.
    pub(super) fn like_statement(&mut self, expression: &Expression<'a>) {
        self.note_stop(|| expression.span().start);
        self.visit_expression(expression);
    }

    /// Provides all that the code of a direct `eval` at `position` could ask for.
    pub(super) fn note_eval(&mut self, position: u32) {
        self.note_strict_eval(position);
        if !self.strict && self.table[self.var_scope].flags.contains(ScopeFlags::HOLDS_VARS) {
            self.table[self.var_scope].flags |= ScopeFlags::DYNAMIC;
            self.ensure(self.var_scope, hidden::OBJECT, VariableKind::Hidden);
        }
    }

    /// [`Analyzer::note_eval`], for code that cannot add variables to the scopes around it.
    fn note_strict_eval(&mut self, position: u32) {
        self.eval_sites.push(self.scope);
        let FunctionInfo { kind, flags, .. } = *self.this_function();
        self.use_own(hidden::THIS, position, Usage::Read);
        if kind != FunctionKind::TopLevel {
            self.use_own(hidden::NEW_TARGET, position, Usage::Read);
            if !flags.contains(FunctionFlags::INITIALIZER) {
                self.note_use("arguments", position, Usage::Read);
            }
        }
        if !matches!(kind, FunctionKind::TopLevel | FunctionKind::Ordinary) {
            self.use_super_property(position);
        }
        if kind == FunctionKind::DerivedConstructor {
            self.use_super_call(position);
        }
    }

    pub(super) fn note_await(&mut self) {
        let function = self.function();
        self.table[function].coroutine.get_or_insert(CoroutineKind::Async);
    }
}
