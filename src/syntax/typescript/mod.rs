//! TypeScript and JSX to JavaScript. Types are dropped, and no newer syntax is rewritten as older. Under
//! [strict types](strict), a table of what to check at run time goes with the text.
//!
//! Enums and namespaces are lowered here, since `oxc_transformer` does not give tsc's result for them. The transformer
//! then does the rest: annotations, classes, imports and JSX.

mod constants;
mod declarations;
mod entities;
mod enums;
mod legacy_decorators;
mod lowering;
mod namespaces;
mod nodes;
mod parameter_properties;
mod references;
mod settings;
mod strict;

use std::path::Path;

use oxc_allocator::Allocator;
use oxc_ast::ast::{Program, Statement};
use oxc_codegen::{Codegen, CodegenOptions, CommentOptions};
use oxc_semantic::{Scoping, SemanticBuilder};
use oxc_span::SourceType;
use oxc_transformer::Transformer;

use self::settings::Settings;
use super::workarounds::{conditional_arrow, radix_literal};
use super::{SyntaxError, with_stack_for};
use crate::bytecode::{Origin, Source};

/// The transformer's warnings that change nothing. Each is about a JSX comment that tsc ignores in the same way.
const HARMLESS_WARNINGS: [&str; 2] = [
    "pragma and pragmaFrag cannot be set when runtime is automatic.",
    "importSource cannot be set when runtime is classic.",
];

/// Ends a source that has `export =`, and runs as an ECMAScript module because it also has an `import`.
const EXPORT_ASSIGNED: &str =
    "const exports$ = module.exports; export { exports$ as default, exports$ as 'module.exports' };\n";

/// The JavaScript for a source whose name says that it is something else. Its positions are those of `source`.
pub fn translate(source: &Source) -> Result<Option<Source>, SyntaxError> {
    let language = match source.extension().as_deref() {
        Some("ts" | "mts" | "cts") => SourceType::ts(),
        Some("tsx") => SourceType::tsx(),
        Some("jsx") => SourceType::jsx(),
        _ => return Ok(None),
    };
    with_stack_for(&source.text, language.into(), || transform(source, language.with_unambiguous(true))).map(Some)
}

fn transform(source: &Source, language: SourceType) -> Result<Source, SyntaxError> {
    let arena = Allocator::default();
    let path = Path::new(&source.name);
    let mut program = conditional_arrow::parse(&arena, &source.text, language)?;
    radix_literal::correct_all(&mut program);
    let settings = Settings::of(&source.text);
    let mut options = settings::options_for(&settings);
    if language.is_jsx() {
        // The elements of a script would otherwise need `require`.
        program.source_type = program.source_type.with_module(true);
        options.jsx.display_name_plugin = false;
        options.jsx.throw_if_namespace = false;
    }
    let assigns_exports = program.body.iter().any(|it| matches!(it, Statement::TSExportAssignment(_)));
    let mut scoping = scoping_of(&program);
    let annotations = settings.strict_types().map(|always| strict::annotations(&program, source, &scoping, always));
    if annotations.is_some() {
        strict::add_returns(&arena, &mut program);
    }
    if lowering::is_needed(&scoping) {
        lowering::lower(&arena, &mut program, &scoping);
        scoping = scoping_of(&program);
    }
    let transformed = Transformer::new(&arena, path, &options).build_with_scoping(scoping, &mut program);
    for diagnostic in transformed.diagnostics.iter() {
        if !HARMLESS_WARNINGS.contains(&diagnostic.message.as_ref()) {
            let offset = diagnostic.labels.first().map_or(0, |label| label.span().start);
            return Err(SyntaxError::new(diagnostic.message.as_ref(), offset));
        }
    }
    parameter_properties::assign_after_super(&mut program);
    if assigns_exports || source.extension().as_deref() == Some("cts") {
        // The transformer leaves an `export {}` where it has dropped imports of types, and CommonJS has no such thing.
        program.body.retain(|it| !matches!(it, Statement::ExportNamedDeclaration(list) if list.specifiers.is_empty()));
    }
    let needs_helpers = options.decorator.legacy && legacy_decorators::redirect_helpers(&arena, &mut program);
    let mut printed = print(&program, &source.name);
    printed.annotations = annotations.map(Box::new);
    if needs_helpers {
        printed.text += legacy_decorators::HELPERS;
    }
    if assigns_exports && program.body.iter().any(Statement::is_module_declaration) {
        printed.text += EXPORT_ASSIGNED;
    }
    Ok(printed)
}

/// The analysis reports only names that are declared twice. tsc emits code for those too, and the compiler refuses any
/// that JavaScript does not allow.
fn scoping_of(program: &Program) -> Scoping {
    SemanticBuilder::new().with_enum_eval(true).build(program).semantic.into_scoping()
}

fn print(program: &Program, name: &str) -> Source {
    let options = CodegenOptions {
        comments: CommentOptions::disabled(),
        source_map_path: Some(name.into()),
        ..CodegenOptions::default()
    };
    let printed = Codegen::new().with_options(options).build(program);
    let mut origins = Vec::new();
    if let Some(map) = &printed.map {
        let mut tokens = map.get_tokens().peekable();
        while let Some(token) = tokens.next() {
            // The `N` of `N.name` was never written, so it takes the place of the name.
            let is_qualifier = token.get_name_id().and_then(|id| map.get_name(id)) == Some(references::QUALIFIER_TEXT);
            let written = tokens.peek().filter(|_| is_qualifier).unwrap_or(&token);
            origins.push(Origin {
                here: (token.get_dst_line() + 1, token.get_dst_col() + 1),
                written: (written.get_src_line() + 1, written.get_src_col() + 1),
            });
        }
    }
    Source::new(name, printed.code).with_origins(origins.into())
}
