//! The walk that finds a program's entities, and the definitions of those that may be constants.

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{ScopeFlags, ScopeId, Scoping};
use rustc_hash::FxHashSet;

use super::constants::{Definition, Formula};
use super::entities::{Block, BlockKind, Entities, EntityId, Meaning, Traits};
use super::namespaces::is_instantiated;
use super::nodes::{Text, member_name};

pub struct Declarations<'a, 's> {
    pub entities: Entities<'a, 's>,
    pub definitions: Vec<Definition<'a>>,
    aliases: Vec<Alias<'a>>,
    /// Whether the walk is at an `export import`.
    is_exported: bool,
    /// Whether the walk is inside something that is only declared.
    is_ambient: bool,
}

#[derive(Clone, Copy)]
struct Alias<'a> {
    entity: EntityId,
    declaration: &'a TSImportEqualsDeclaration<'a>,
    is_exported: bool,
}

impl<'a, 's> Declarations<'a, 's> {
    pub fn of(program: &Program<'a>, scoping: &'s Scoping) -> Self {
        let entities = Entities::new(scoping);
        let mut found = Declarations {
            entities,
            definitions: Vec::new(),
            aliases: Vec::new(),
            is_exported: false,
            is_ambient: false,
        };
        found.visit_program(program);
        found.resolve_aliases();
        found.find_unused_aliases();
        found
    }

    /// Makes what a statement of a namespace declares a member of it.
    fn export(&mut self, namespace: EntityId, declaration: &Declaration<'a>) {
        match declaration {
            Declaration::VariableDeclaration(variables) => {
                for declarator in &variables.declarations {
                    for name in declarator.id.get_binding_identifiers() {
                        self.export_name(namespace, name, Traits::VALUE | Traits::PROPERTY);
                    }
                }
            }
            Declaration::TSImportEqualsDeclaration(alias) => self.export_name(namespace, &alias.id, Traits::PROPERTY),
            Declaration::TSNamespaceDeclaration(inner) => self.export_name(namespace, &inner.id, Traits::empty()),
            // A variable may have the same name and symbol as a type, without being exported.
            Declaration::TSTypeAliasDeclaration(_) | Declaration::TSInterfaceDeclaration(_) => {
                if let Some(name) = declaration.id() {
                    self.entities.declare_member(namespace, Text::of_name(name.name.as_str()));
                }
            }
            _ => {
                if let Some(name) = declaration.id() {
                    self.export_name(namespace, name, Traits::VALUE);
                }
            }
        }
    }

    fn export_name(&mut self, namespace: EntityId, name: &BindingIdentifier<'a>, traits: Traits) {
        let member = self.entities.declare_member(namespace, Text::of_name(name.name.as_str()));
        self.entities[member].traits |= traits;
        if let Some(symbol) = name.symbol_id.get() {
            self.entities.by_symbol.insert(symbol, member);
        }
    }

    fn declare(&mut self, name: &BindingIdentifier<'a>, traits: Traits) -> EntityId {
        let entity = self.entities.declare(name.symbol_id());
        self.entities[entity].traits |= traits;
        entity
    }

    fn define(&mut self, entity: EntityId, offset: u32, scope: ScopeId, formula: Formula<'a>) {
        let scoping = self.entities.scoping;
        let function = scoping.scope_ancestors(scope).find(|&scope| scoping.scope_flags(scope).is_function());
        self.entities[entity].definition.get_or_insert(self.definitions.len());
        let is_member = self.entities[entity].traits.contains(Traits::ENUM_MEMBER);
        self.definitions.push(Definition { offset, function, is_member, is_ambient: self.is_ambient, formula });
    }

    /// An alias may name a later one, so each round settles those whose paths have become known.
    fn resolve_aliases(&mut self) {
        let mut pending = self.aliases.clone();
        loop {
            let count = pending.len();
            pending.retain(|alias| {
                let target = match &alias.declaration.module_reference {
                    TSModuleReference::ExternalModuleReference(_) => Meaning::Imported,
                    TSModuleReference::IdentifierReference(first) => self.resolve_container(first),
                    TSModuleReference::QualifiedName(name) => self.resolve_qualified(name),
                };
                self.entities[alias.entity].target = target;
                target == Meaning::Other
            });
            if pending.len() == count {
                return;
            }
        }
    }

    /// The last comes first, since an alias is not needed for the sake of a later one that is not needed either.
    fn find_unused_aliases(&mut self) {
        let scoping = self.entities.scoping;
        let mut idle = FxHashSet::default();
        for alias in self.aliases.iter().rev().filter(|alias| !alias.is_exported) {
            let references = scoping.get_resolved_reference_ids(alias.declaration.id.symbol_id());
            if references.iter().any(|id| scoping.get_reference(*id).is_value() && !idle.contains(id)) {
                continue;
            }
            self.entities[alias.entity].traits |= Traits::UNUSED;
            let first = match &alias.declaration.module_reference {
                TSModuleReference::ExternalModuleReference(_) => None,
                TSModuleReference::IdentifierReference(first) => Some(&**first),
                TSModuleReference::QualifiedName(name) => name.left.get_identifier_reference(),
            };
            idle.extend(first.map(IdentifierReference::reference_id));
        }
    }

    fn resolve_container(&self, name: &IdentifierReference<'a>) -> Meaning {
        self.entities.resolve(name, Traits::CONTAINER).meaning
    }

    fn resolve_qualified(&self, name: &TSQualifiedName<'a>) -> Meaning {
        let container = match &name.left {
            TSTypeName::IdentifierReference(first) => self.resolve_container(first),
            TSTypeName::QualifiedName(left) => self.resolve_qualified(left),
            TSTypeName::ThisExpression(_) => Meaning::Other,
        };
        self.entities.member(container, &Text::of_name(name.right.name.as_str()))
    }
}

impl<'a> Visit<'a> for Declarations<'a, '_> {
    fn visit_ts_namespace_declaration(&mut self, namespace: &TSNamespaceDeclaration<'a>) {
        let was_ambient = self.is_ambient;
        self.is_ambient |= namespace.declare;
        let entity = self.declare(&namespace.id, Traits::CONTAINER);
        let is_merged_with_value = self.entities.scoping.symbol_flags(namespace.id.symbol_id()).is_value();
        if is_merged_with_value || is_instantiated(namespace) {
            self.entities[entity].traits |= Traits::VALUE;
        }
        self.entities.blocks.insert(namespace.scope_id(), Block { entity, kind: BlockKind::Namespace });
        match &namespace.body {
            TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => {
                self.export_name(entity, &inner.id, Traits::empty());
            }
            TSNamespaceDeclarationBody::TSModuleBlock(block) => {
                // An ambient namespace exports all but its aliases, unless it has a list such as `export {}`.
                let has_list = block.body.iter().any(|it| matches!(it, Statement::ExportNamedDeclaration(_)));
                for statement in &block.body {
                    match statement {
                        Statement::ExportDeclaration(export) => self.export(entity, &export.declaration),
                        Statement::TSImportEqualsDeclaration(_) => {}
                        _ if self.is_ambient && !has_list && statement.is_declaration() => {
                            self.export(entity, statement.to_declaration());
                        }
                        _ => {}
                    }
                }
            }
        }
        self.visit_ts_namespace_declaration_body(&namespace.body);
        self.is_ambient = was_ambient;
    }

    fn visit_ts_enum_declaration(&mut self, declaration: &TSEnumDeclaration<'a>) {
        let was_ambient = self.is_ambient;
        self.is_ambient |= declaration.declare;
        let entity = self.declare(&declaration.id, Traits::VALUE | Traits::CONTAINER);
        self.entities[entity].traits.set(Traits::CONST_ENUM, declaration.r#const);
        let scope = declaration.body.scope_id();
        self.entities.blocks.insert(scope, Block { entity, kind: BlockKind::Enum });
        for (index, member) in declaration.body.members.iter().enumerate() {
            let formula = match &member.initializer {
                Some(initializer) => Formula::Expression(self.alloc(initializer)),
                None if self.is_ambient && !declaration.r#const => Formula::Unknown,
                None if index == 0 => Formula::Zero,
                None => Formula::Successor,
            };
            let member_entity = self.entities.declare_member(entity, member_name(member));
            let traits = &mut self.entities[member_entity].traits;
            *traits |= Traits::VALUE | Traits::PROPERTY | Traits::ENUM_MEMBER;
            traits.set(Traits::INLINED, declaration.r#const);
            self.define(member_entity, member.span.start, scope, formula);
        }
        // The initializers come afterwards, so that the definitions of the members are consecutive.
        self.visit_ts_enum_body(&declaration.body);
        self.is_ambient = was_ambient;
    }

    fn visit_function(&mut self, function: &Function<'a>, flags: ScopeFlags) {
        self.entities.parameter_ends.insert(function.scope_id(), function.params.span.end);
        walk::walk_function(self, function, flags);
    }

    fn visit_arrow_function_expression(&mut self, arrow: &ArrowFunctionExpression<'a>) {
        self.entities.parameter_ends.insert(arrow.scope_id(), arrow.params.span.end);
        walk::walk_arrow_function_expression(self, arrow);
    }

    fn visit_variable_declaration(&mut self, variables: &VariableDeclaration<'a>) {
        for declarator in &variables.declarations {
            if variables.kind.is_const()
                && declarator.type_annotation.is_none()
                && let BindingPattern::BindingIdentifier(name) = &declarator.id
                && let Some(initializer) = &declarator.init
            {
                let entity = self.declare(name, Traits::VALUE);
                let scope = self.entities.scoping.symbol_scope_id(name.symbol_id());
                self.define(entity, name.span.start, scope, Formula::Expression(self.alloc(initializer)));
            }
        }
        walk::walk_variable_declaration(self, variables);
    }

    fn visit_ts_import_equals_declaration(&mut self, alias: &TSImportEqualsDeclaration<'a>) {
        let entity = self.declare(&alias.id, Traits::ALIAS);
        self.aliases.push(Alias { entity, declaration: self.alloc(alias), is_exported: self.is_exported });
    }

    fn visit_export_declaration(&mut self, export: &ExportDeclaration<'a>) {
        self.is_exported = matches!(export.declaration, Declaration::TSImportEqualsDeclaration(_));
        walk::walk_export_declaration(self, export);
        self.is_exported = false;
    }

    fn visit_ts_global_declaration(&mut self, global: &TSGlobalDeclaration<'a>) {
        let was_ambient = std::mem::replace(&mut self.is_ambient, true);
        self.entities.global_blocks.push(global.scope_id());
        walk::walk_ts_global_declaration(self, global);
        self.is_ambient = was_ambient;
    }
}
