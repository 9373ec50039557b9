//! The walk that finds each annotation of a variable, a parameter, a field or a result, and makes its [`Check`].

use std::sync::Arc;

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{ScopeFlags, Scoping, SymbolId};
use oxc_span::{GetSpan, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::types::{Resolver, or_sorts};
use crate::bytecode::annotations::{Accepted, AnnotatedClass, Check, Sorts};
use crate::bytecode::{Source, Text};

/// A longer type is cut short in a message.
const LONGEST_SHOWN: usize = 120;

#[derive(Default)]
pub struct Declared {
    pub variables: FxHashMap<SymbolId, Arc<Check>>,
    /// Those of the `variables` that get a value as they are declared, and so never hold an unchecked `undefined`.
    pub initialized: FxHashSet<SymbolId>,
    /// The check of a pattern, a field or a function's result, by the start of that pattern, field or return type.
    pub by_start: FxHashMap<u32, Arc<Check>>,
    /// The check of the result of each declared function that is neither async nor a generator.
    pub results: FxHashMap<SymbolId, Arc<Check>>,
    pub classes: Vec<AnnotatedClass>,
}

struct Finder<'a, 's> {
    source: &'s Source,
    resolver: Resolver<'a, 's>,
    always: Sorts,
    declared: Declared,
    /// The index and the name of each class that the walk is inside.
    classes: Vec<(usize, &'a str)>,
    /// The name for the next function, which is the value of a variable, a method or a property.
    next_name: Option<String>,
}

impl Declared {
    pub fn of<'a>(program: &Program<'a>, source: &Source, scoping: &Scoping, always: Sorts) -> Declared {
        let resolver = Resolver::new(program, source, scoping);
        let mut finder =
            Finder { source, resolver, always, declared: Declared::default(), classes: Vec::new(), next_name: None };
        finder.visit_program(program);
        finder.declared
    }
}

fn optional_if(is_optional: bool) -> Sorts {
    if is_optional { Sorts::UNDEFINED } else { Sorts::empty() }
}

impl<'a> Finder<'a, '_> {
    /// The text at `span` on one line.
    fn shown(&self, span: Span) -> String {
        let words: Vec<_> = span.source_text(&self.source.text).split_whitespace().take(LONGEST_SHOWN).collect();
        let text = words.join(" ");
        if text.len() > LONGEST_SHOWN {
            format!("{}...", &text[..text.floor_char_boundary(LONGEST_SHOWN)])
        } else {
            text
        }
    }

    fn check_of(&self, subject: String, written: &TSType, accepted: Option<Arc<Accepted>>) -> Option<Arc<Check>> {
        let accepted = or_sorts(accepted, self.always)?;
        Some(Arc::new(Check { subject, written: self.shown(written.span()), accepted }))
    }

    fn check(&mut self, subject: String, annotation: Option<&TSTypeAnnotation<'a>>, more: Sorts) -> Option<Arc<Check>> {
        let written = &annotation?.type_annotation;
        let accepted = or_sorts(self.resolver.resolve(written), more);
        self.check_of(subject, written, accepted)
    }

    /// Notes the annotation of a variable or a parameter, as `role` says.
    fn binding(
        &mut self,
        role: &str,
        pattern: &BindingPattern,
        annotation: Option<&TSTypeAnnotation<'a>>,
        more: Sorts,
    ) {
        let Some(annotation) = annotation else { return };
        let name = pattern.get_identifier_name().map_or_else(|| self.shown(pattern.span()), |name| name.to_string());
        let Some(check) = self.check(format!("{role} '{name}'"), Some(annotation), more) else { return };
        match symbol_of(pattern) {
            Some(symbol) => self.declared.variables.insert(symbol, check),
            None => self.declared.by_start.insert(pattern.span().start, check),
        };
    }

    /// The check of the field `name` of the innermost class.
    fn field(&mut self, name: &str, annotation: Option<&TSTypeAnnotation<'a>>, more: Sorts) -> Option<Arc<Check>> {
        let subject = match self.classes.last()?.1 {
            "" => format!("field '{name}'"),
            class => format!("field '{class}.{name}'"),
        };
        self.check(subject, annotation, more)
    }

    /// Has the engine check each assignment to a public field of the innermost class.
    fn publish(&mut self, name: &str, is_static: bool, check: Arc<Check>) {
        if let Some(&(index, _)) = self.classes.last() {
            let class = &mut self.declared.classes[index];
            let fields = if is_static { &mut class.static_fields } else { &mut class.fields };
            fields.insert(Text::from(name), check);
        }
    }

    fn key_text(&self, key: &PropertyKey) -> String {
        key.static_name().map_or_else(|| self.shown(key.span()), Into::into)
    }

    /// Notes the return type of a function that is not a generator.
    fn result(
        &mut self,
        name: Option<String>,
        annotation: &TSTypeAnnotation<'a>,
        is_async: bool,
    ) -> Option<Arc<Check>> {
        let subject = name.map_or("return value".to_owned(), |name| format!("return value of '{name}'"));
        let written = &annotation.type_annotation;
        let accepted = if is_async { self.resolver.resolve_promised(written) } else { self.resolver.resolve(written) };
        let check = self.check_of(subject, written, accepted)?;
        self.declared.by_start.insert(annotation.span.start, Arc::clone(&check));
        Some(check)
    }
}

pub fn symbol_of(pattern: &BindingPattern) -> Option<SymbolId> {
    match pattern {
        BindingPattern::BindingIdentifier(name) => name.symbol_id.get(),
        _ => None,
    }
}

impl<'a> Visit<'a> for Finder<'a, '_> {
    fn visit_variable_declaration(&mut self, it: &VariableDeclaration<'a>) {
        for declarator in &it.declarations {
            self.binding("variable", &declarator.id, declarator.type_annotation.as_deref(), Sorts::empty());
            if declarator.init.is_some() && !it.kind.is_var() {
                self.declared.initialized.extend(symbol_of(&declarator.id));
            }
            self.visit_binding_pattern(&declarator.id);
            if let Some(init) = &declarator.init {
                self.next_name =
                    declarator.id.get_identifier_name().filter(|_| init.is_function()).map(|it| it.to_string());
                self.visit_expression(init);
            }
        }
    }

    fn visit_formal_parameter(&mut self, it: &FormalParameter<'a>) {
        let annotation = it.type_annotation.as_deref();
        self.binding("parameter", &it.pattern, annotation, optional_if(it.optional));
        self.declared.initialized.extend(symbol_of(&it.pattern));
        if let Some(name) = it.pattern.get_identifier_name().filter(|_| it.has_modifier())
            && let Some(check) = self.field(&name, annotation, optional_if(it.optional))
        {
            self.publish(&name, false, check);
        }
        walk::walk_formal_parameter(self, it);
    }

    fn visit_function(&mut self, it: &Function<'a>, flags: ScopeFlags) {
        let name = it.name().map(|name| name.to_string()).or(self.next_name.take());
        if let Some(annotation) = it.return_type.as_deref().filter(|_| !it.generator && it.body.is_some())
            && let Some(check) = self.result(name, annotation, it.r#async)
            && let Some(symbol) = it.id.as_ref().and_then(|id| id.symbol_id.get()).filter(|_| !it.r#async)
        {
            self.declared.results.insert(symbol, check);
        }
        walk::walk_function(self, it, flags);
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'a>) {
        let name = self.next_name.take();
        if let Some(annotation) = &it.return_type {
            self.result(name, annotation, it.r#async);
        }
        walk::walk_arrow_function_expression(self, it);
    }

    fn visit_object_property(&mut self, it: &ObjectProperty<'a>) {
        self.visit_property_key(&it.key);
        self.next_name = it.value.is_function().then(|| self.key_text(&it.key));
        self.visit_expression(&it.value);
    }

    fn visit_method_definition(&mut self, it: &MethodDefinition<'a>) {
        self.visit_decorators(&it.decorators);
        self.visit_property_key(&it.key);
        self.next_name = Some(self.key_text(&it.key));
        self.visit_function(&it.value, ScopeFlags::Function);
    }

    fn visit_class(&mut self, it: &Class<'a>) {
        let start = it.decorators.first().map_or(it.span.start, |first| first.span.start.min(it.span.start));
        let head = self.source.line_and_column(start)..self.source.line_and_column(it.body.span.start);
        self.classes.push((self.declared.classes.len(), it.name().map_or("", |name| name.as_str())));
        self.declared.classes.push(AnnotatedClass { head, ..AnnotatedClass::default() });
        walk::walk_class(self, it);
        self.classes.pop();
    }

    fn visit_property_definition(&mut self, it: &PropertyDefinition<'a>) {
        if let Some(check) =
            self.field(&self.key_text(&it.key), it.type_annotation.as_deref(), optional_if(it.optional))
        {
            self.declared.by_start.insert(it.span.start, Arc::clone(&check));
            if let Some(name) = it.key.static_name() {
                self.publish(&name, it.r#static, check);
            }
        }
        walk::walk_property_definition(self, it);
    }

    fn visit_accessor_property(&mut self, it: &AccessorProperty<'a>) {
        if let Some(check) = self.field(&self.key_text(&it.key), it.type_annotation.as_deref(), Sorts::empty()) {
            self.declared.by_start.insert(it.span.start, check);
        }
        walk::walk_accessor_property(self, it);
    }
}
