//! A module's tables of requests, imports and exports.

use oxc_ast::ast::*;
use oxc_span::GetSpan;
use rustc_hash::FxHashMap;

use super::SyntaxError;
use super::emit::Unit;
use crate::bytecode::scopes::{Place, ScopeId, hidden};
use crate::bytecode::{Export, ExportSource, Import, ImportName, ModuleRequest, StoredModule, Text};
use crate::syntax::string_text;
use crate::syntax::tree::{default_export_name, for_each_declared_name, phase_of};

pub(super) fn assemble(unit: &Unit, program: &Program) -> Result<StoredModule, SyntaxError> {
    let scope = unit.table[unit.table.top_level].scope;
    let mut tables = Tables { unit, scope, requests: FxHashMap::default(), imported: FxHashMap::default() };
    let mut imports = Vec::new();
    for declaration in program.body.iter().filter_map(Statement::as_module_declaration) {
        tables.add_imports(declaration, &mut imports);
    }
    let (mut exports, mut star_exports) = (Vec::new(), Vec::new());
    for declaration in program.body.iter().filter_map(Statement::as_module_declaration) {
        tables.add_exports(declaration, &mut exports, &mut star_exports);
    }
    let record_slot = tables.slot(hidden::MODULE);
    let mut requests: Vec<_> = tables.requests.into_iter().collect();
    requests.sort_unstable_by_key(|&(_, index)| index);
    Ok(StoredModule {
        context_size: unit.table[scope].context_size,
        context_defined: unit.table[scope].context_defined,
        record_slot,
        hoist: unit.module_hoisting(program)?,
        body: unit.program(program)?,
        requests: requests.into_iter().map(|(request, _)| request).collect(),
        imports,
        exports,
        star_exports,
    })
}

struct Tables<'a> {
    unit: &'a Unit<'a>,
    scope: ScopeId,
    requests: FxHashMap<ModuleRequest, usize>,
    /// What each imported local name stands for.
    imported: FxHashMap<&'a str, ExportSource>,
}

impl<'a> Tables<'a> {
    fn slot(&self, name: &str) -> u32 {
        match self.unit.table.named(self.scope, name).map(|variable| self.unit.table[variable].place) {
            Some(Place::Slot(slot)) => slot,
            _ => unreachable!("the analysis gives a slot to whatever a module imports or exports"),
        }
    }

    fn text(&self, name: &ModuleExportName) -> Text {
        match name {
            ModuleExportName::StringLiteral(literal) => string_text(literal, self.unit.source),
            _ => name.name().as_str().into(),
        }
    }

    /// The index of the request that `declaration` makes, if it makes one.
    fn request(&mut self, declaration: &ModuleDeclaration) -> Option<usize> {
        let source = self.unit.source;
        let specifier = string_text(declaration.source()?, source);
        let entries = declaration.with_clause().into_iter().flat_map(|clause| &clause.with_entries);
        let key = |key: &ImportAttributeKey| match key {
            ImportAttributeKey::Identifier(name) => name.name.as_str().into(),
            ImportAttributeKey::StringLiteral(literal) => string_text(literal, source),
        };
        let mut attributes: Vec<(Text, _)> =
            entries.map(|entry| (key(&entry.key), string_text(&entry.value, source))).collect();
        attributes.sort_by(|(a, _), (b, _)| a.chars().iter().cmp(b.chars().iter()));
        let phase = match declaration {
            ModuleDeclaration::ImportDeclaration(import) => phase_of(import.phase),
            _ => phase_of(None),
        };
        let next = self.requests.len();
        Some(*self.requests.entry(ModuleRequest { specifier, attributes, phase }).or_insert(next))
    }

    fn add_imports(&mut self, declaration: &'a ModuleDeclaration<'a>, imports: &mut Vec<Import>) {
        let (Some(request), ModuleDeclaration::ImportDeclaration(import)) = (self.request(declaration), declaration)
        else {
            return;
        };
        for specifier in import.specifiers.iter().flatten() {
            let name = match specifier {
                _ if import.phase == Some(ImportPhase::Source) => ImportName::Namespace,
                ImportDeclarationSpecifier::ImportSpecifier(named) => ImportName::Named(self.text(&named.imported)),
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => ImportName::Named("default".into()),
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => ImportName::Namespace,
            };
            let local = specifier.local().name.as_str();
            self.imported.insert(local, ExportSource::Indirect { request, name: name.clone() });
            imports.push(Import { request, name, slot: self.slot(local), position: specifier.span().start });
        }
    }

    fn add_exports(
        &mut self,
        declaration: &'a ModuleDeclaration<'a>,
        exports: &mut Vec<Export>,
        stars: &mut Vec<usize>,
    ) {
        let request = self.request(declaration);
        let position = declaration.span().start;
        let local =
            |name: &str| self.imported.get(name).cloned().unwrap_or_else(|| ExportSource::Local(self.slot(name)));
        let mut export = |name, source| exports.push(Export { name, source, position });
        match (declaration, request) {
            (ModuleDeclaration::ExportDeclaration(it), _) => {
                for_each_declared_name(&it.declaration, &mut |name| {
                    export(name.name.as_str().into(), local(&name.name))
                });
            }
            (ModuleDeclaration::ExportDefaultDeclaration(it), _) => {
                export("default".into(), local(default_export_name(it).unwrap_or(hidden::DEFAULT)));
            }
            (ModuleDeclaration::ExportNamedDeclaration(it), _) => {
                it.specifiers
                    .iter()
                    .for_each(|specifier| export(self.text(&specifier.exported), local(&specifier.local.name())));
            }
            (ModuleDeclaration::ExportFromDeclaration(it), Some(request)) => {
                for specifier in &it.specifiers {
                    let name = ImportName::Named(self.text(&specifier.local));
                    export(self.text(&specifier.exported), ExportSource::Indirect { request, name });
                }
            }
            (ModuleDeclaration::ExportAllDeclaration(it), Some(request)) => match &it.exported {
                Some(name) => export(self.text(name), ExportSource::Indirect { request, name: ImportName::Namespace }),
                None => stars.push(request),
            },
            _ => {}
        }
    }
}
