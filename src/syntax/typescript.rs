//! TypeScript and JSX to JavaScript, with `oxc_transformer`. Types are dropped, not checked, and no newer syntax is
//! rewritten as older.

use std::path::Path;

use oxc_allocator::Allocator;
use oxc_codegen::{Codegen, CodegenOptions, CommentOptions};
use oxc_parser::Parser;
use oxc_semantic::SemanticBuilder;
use oxc_span::SourceType;
use oxc_transformer::{TransformOptions, Transformer};

use super::{SyntaxError, with_stack_for};
use crate::bytecode::{Origin, Source};

/// The JavaScript for a source whose name says that it is something else. Its positions are those of `source`.
pub fn translate(source: &Source) -> Result<Option<Source>, SyntaxError> {
    let extension = source.name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
    let language = match extension.as_deref() {
        Some("ts" | "mts" | "cts") => SourceType::ts(),
        Some("tsx") => SourceType::tsx(),
        Some("jsx") => SourceType::jsx(),
        _ => return Ok(None),
    };
    with_stack_for(&source.text, language.into(), || transform(source, language.with_unambiguous(true))).map(Some)
}

fn transform(source: &Source, language: SourceType) -> Result<Source, SyntaxError> {
    let (arena, path) = (Allocator::default(), Path::new(&source.name));
    let mut parsed = Parser::new(&arena, &source.text, language).parse();
    if let Some((message, span)) = super::first_error(&parsed, super::Context::empty()) {
        return Err(SyntaxError::new(message, span.start));
    }
    let mut options = TransformOptions::default();
    if language.is_jsx() {
        // The elements of a script would otherwise need `require`.
        parsed.program.source_type = parsed.program.source_type.with_module(true);
        options.jsx.display_name_plugin = false;
    }
    let scoping = SemanticBuilder::new().with_enum_eval(true).build(&parsed.program).semantic.into_scoping();
    let transformed = Transformer::new(&arena, path, &options).build_with_scoping(scoping, &mut parsed.program);
    if let Some(error) = transformed.diagnostics.errors().next() {
        let offset = error.labels.first().map_or(0, |label| label.span().start);
        return Err(SyntaxError::new(error.message.as_ref(), offset));
    }
    let (comments, source_map_path) = (CommentOptions::disabled(), Some(path.to_owned()));
    let options = CodegenOptions { comments, source_map_path, ..CodegenOptions::default() };
    let printed = Codegen::new().with_options(options).build(&parsed.program);
    let origins = printed.map.iter().flat_map(|map| map.get_tokens()).map(|token| Origin {
        here: (token.get_dst_line() + 1, token.get_dst_col() + 1),
        written: (token.get_src_line() + 1, token.get_src_col() + 1),
    });
    let origins = origins.collect();
    Ok(Source::new(&source.name, printed.code).with_origins(origins))
}
