//! The code for the block of a namespace, and for what it exports.
//!
//! An exported variable or alias exists only as a property. An exported function, class, enum or namespace is also a
//! variable of the block that declares it.

use oxc_allocator::{ArenaBox, TakeIn};
use oxc_ast::ast::*;
use oxc_span::{GetSpan, SPAN, Span};

use super::entities::{Meaning, Traits};
use super::lowering::{Export, Listing, LoweredBlock, Lowering, OpenBlock, Statements};

/// How much of a namespace's block exists at run time: tsc's `ModuleInstanceState`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Contents {
    Types,
    ConstEnums,
    Values,
}

pub fn is_instantiated(namespace: &TSNamespaceDeclaration) -> bool {
    contents(namespace) != Contents::Types
}

fn contents(namespace: &TSNamespaceDeclaration) -> Contents {
    let block = match &namespace.body {
        TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => return contents(inner),
        TSNamespaceDeclarationBody::TSModuleBlock(block) => block,
    };
    let mut most = if block.directives.is_empty() { Contents::Types } else { Contents::Values };
    for statement in &block.body {
        if most == Contents::Values {
            break;
        }
        let declaration = match statement {
            Statement::TSImportEqualsDeclaration(_) | Statement::ExportNamedDeclaration(_) => continue,
            Statement::ExportDeclaration(export) => Some(&export.declaration),
            _ => statement.as_declaration(),
        };
        most = most.max(match declaration {
            Some(Declaration::TSInterfaceDeclaration(_) | Declaration::TSTypeAliasDeclaration(_)) => Contents::Types,
            Some(Declaration::TSEnumDeclaration(declaration)) if declaration.r#const => Contents::ConstEnums,
            Some(Declaration::TSNamespaceDeclaration(inner)) => contents(inner),
            _ => Contents::Values,
        });
    }
    most
}

impl<'a> Lowering<'a, '_> {
    pub fn namespace_block(&mut self, namespace: TSNamespaceDeclaration<'a>) -> LoweredBlock<'a> {
        let listing = if contents(&namespace) == Contents::Values { Listing::Listed } else { Listing::Hidden };
        let scope = namespace.scope_id();
        let TSNamespaceDeclaration { span, id: name, body, .. } = namespace;
        let open = self.open_block(scope, &name, span.end);
        let function = match body {
            // `namespace A.B {}` is `namespace A { export namespace B {} }`.
            TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => {
                let mut statements = self.nodes.list();
                let inner = Declaration::TSNamespaceDeclaration(inner);
                self.declaration(span, inner, Export::FromNamespace(open), &mut statements);
                self.nodes.function(span, open.parameter, self.nodes.list(), statements)
            }
            TSNamespaceDeclarationBody::TSModuleBlock(block) => {
                let TSModuleBlock { directives, mut body, .. } = block.unbox();
                self.statements(&mut body, Some(open));
                body.retain(|statement| !matches!(statement, Statement::TSNamespaceDeclaration(_)));
                self.nodes.function(span, open.parameter, directives, body)
            }
        };
        self.open_blocks.remove(&scope);
        LoweredBlock { span, name, listing, function }
    }

    /// Adds the code for exported variables, or for an exported function or class.
    pub fn export_from(
        &self,
        namespace: OpenBlock<'a>,
        span: Span,
        declaration: Declaration<'a>,
        out: &mut Statements<'a>,
    ) {
        let nodes = &self.nodes;
        if let Declaration::VariableDeclaration(variables) = declaration {
            for declarator in variables.unbox().declarations {
                if let Some(value) = declarator.init {
                    let target = self.assignment_target(namespace, declarator.id);
                    out.push(nodes.statement(declarator.span, nodes.assign(target, value)));
                }
            }
            return;
        }
        let name = declaration.id().map(|name| name.name.as_str());
        out.push(declaration.into());
        if let Some(name) = name {
            let property = nodes.property(SPAN, nodes.name(namespace.parameter), name);
            out.push(nodes.statement(span, nodes.assign(property, nodes.name(name))));
        }
    }

    /// The pattern that assigns to properties of `namespace` what `pattern` would bind.
    fn assignment_target(&self, namespace: OpenBlock<'a>, pattern: BindingPattern<'a>) -> AssignmentTarget<'a> {
        let builder = &self.nodes.builder;
        let rest_target = |rest: ArenaBox<'a, BindingRestElement<'a>>| {
            AssignmentTargetRest::boxed(rest.span, self.assignment_target(namespace, rest.unbox().argument), builder)
        };
        match pattern {
            BindingPattern::BindingIdentifier(name) => self.qualified(namespace, name.span, name.name.as_str()).into(),
            BindingPattern::AssignmentPattern(pattern) => self.assignment_target(namespace, pattern.unbox().left),
            BindingPattern::ArrayPattern(pattern) => {
                let ArrayPattern { span, elements, rest, .. } = pattern.unbox();
                let mut targets = self.nodes.list();
                for element in elements {
                    targets.push(element.map(|element| self.target_with_default(namespace, element)));
                }
                AssignmentTarget::new_array_assignment_target(span, targets, rest.map(rest_target), builder)
            }
            BindingPattern::ObjectPattern(pattern) => {
                let ObjectPattern { span, properties, rest, .. } = pattern.unbox();
                let mut targets = self.nodes.list();
                for BindingProperty { span, key, value, computed, .. } in properties {
                    let target = self.target_with_default(namespace, value);
                    targets.push(AssignmentTargetProperty::new_assignment_target_property_property(
                        span, key, target, computed, builder,
                    ));
                }
                AssignmentTarget::new_object_assignment_target(span, targets, rest.map(rest_target), builder)
            }
        }
    }

    fn target_with_default(
        &self,
        namespace: OpenBlock<'a>,
        pattern: BindingPattern<'a>,
    ) -> AssignmentTargetMaybeDefault<'a> {
        let BindingPattern::AssignmentPattern(pattern) = pattern else {
            return self.assignment_target(namespace, pattern).into();
        };
        let AssignmentPattern { span, left, right, .. } = pattern.unbox();
        let target = self.assignment_target(namespace, left);
        AssignmentTargetMaybeDefault::new_assignment_target_with_default(span, target, right, &self.nodes.builder)
    }

    /// Adds the code for `import name = path`. The transformer turns one that is not a property into a variable.
    pub fn alias(
        &self,
        span: Span,
        mut alias: ArenaBox<'a, TSImportEqualsDeclaration<'a>>,
        export: Export<'a>,
        out: &mut Statements<'a>,
    ) {
        let builder = &self.nodes.builder;
        if self.is_only_a_type(&alias, export) {
            let any = TSType::new_ts_any_keyword(SPAN, builder);
            let declaration =
                Declaration::new_ts_type_alias_declaration(span, alias.id.clone(), None, any, false, builder);
            return self.emit(span, declaration, export, out);
        }
        match &mut alias.module_reference {
            TSModuleReference::ExternalModuleReference(_) => {}
            TSModuleReference::QualifiedName(name) => self.qualify_path(&mut name.left),
            TSModuleReference::IdentifierReference(first) => {
                if let Some(qualified) = self.qualified_start(first) {
                    alias.module_reference = TSModuleReference::QualifiedName(qualified);
                }
            }
        }
        let Export::FromNamespace(namespace) = export else {
            return self.emit(span, Declaration::TSImportEqualsDeclaration(alias), export, out);
        };
        let value = match alias.module_reference.take_in(builder) {
            TSModuleReference::QualifiedName(name) => self.path_value(TSTypeName::QualifiedName(name)),
            TSModuleReference::IdentifierReference(name) => Expression::Identifier(name),
            TSModuleReference::ExternalModuleReference(module) => {
                let specifier = Expression::StringLiteral(ArenaBox::new_in(module.unbox().expression, builder));
                self.nodes.call(span, self.nodes.name("require"), [specifier])
            }
        };
        let property = self.qualified(namespace, alias.id.span, alias.id.name.as_str());
        out.push(self.nodes.statement(span, self.nodes.assign(property, value)));
    }

    fn is_only_a_type(&self, alias: &TSImportEqualsDeclaration, export: Export) -> bool {
        let entities = &self.entities;
        let Some(&entity) = entities.by_symbol.get(&alias.id.symbol_id()) else { return false };
        let is_const_enum =
            matches!(entities[entity].target, Meaning::Entity(it) if entities[it].traits.contains(Traits::CONST_ENUM));
        entities[entity].traits.contains(Traits::UNUSED)
            || !entities.may_have(entity, Traits::VALUE)
            || (is_const_enum && matches!(export, Export::FromNamespace(_)))
    }

    fn qualify_path(&self, path: &mut TSTypeName<'a>) {
        match path {
            TSTypeName::QualifiedName(name) => self.qualify_path(&mut name.left),
            TSTypeName::IdentifierReference(first) => {
                if let Some(qualified) = self.qualified_start(first) {
                    *path = TSTypeName::QualifiedName(qualified);
                }
            }
            TSTypeName::ThisExpression(_) => {}
        }
    }

    /// `N.first`, if the first name of an alias's path is a property.
    fn qualified_start(&self, first: &IdentifierReference<'a>) -> Option<ArenaBox<'a, TSQualifiedName<'a>>> {
        let builder = &self.nodes.builder;
        let holder = self.entities.resolve(first, Traits::CONTAINER).holder?;
        let block = self.open_blocks.get(&holder)?;
        let object = TSTypeName::new_identifier_reference(block.closing_brace, block.parameter, builder);
        Some(TSQualifiedName::boxed(first.span, object, IdentifierName::new(first.span, first.name, builder), builder))
    }

    fn path_value(&self, path: TSTypeName<'a>) -> Expression<'a> {
        match path {
            TSTypeName::IdentifierReference(name) => Expression::Identifier(name),
            TSTypeName::ThisExpression(this) => Expression::ThisExpression(this),
            TSTypeName::QualifiedName(name) => {
                let TSQualifiedName { left, right, .. } = name.unbox();
                self.nodes.property(right.span(), self.path_value(left), right.name.as_str()).into()
            }
        }
    }
}
