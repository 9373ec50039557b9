//! The settings of `tsconfig.json` that change how a source is translated. They come in a comment on its last line.

use oxc_transformer::{HelperLoaderMode, JsxRuntime, TransformOptions};

use crate::syntax::SETTINGS_COMMENT;

pub fn options_for(text: &str) -> TransformOptions {
    let mut options = TransformOptions::default();
    options.helper_loader.mode = HelperLoaderMode::External;
    let last_line = text.rfind('\n').map_or("", |start| &text[start..]);
    let words = last_line.strip_prefix(SETTINGS_COMMENT).unwrap_or_default().split(' ');
    let settings: Vec<_> = words.filter_map(|word| word.split_once('=')).collect();
    let setting = |name: &str| settings.iter().find(|&&(known, _)| known == name).map(|&(_, value)| value);
    let is_on = |name: &str| setting(name) == Some("true");

    options.decorator.legacy = is_on("experimentalDecorators");
    options.decorator.emit_decorator_metadata = options.decorator.legacy && is_on("emitDecoratorMetadata");
    options.decorator.strict_null_checks = is_on("strictNullChecks");
    options.typescript.only_remove_type_imports = is_on("verbatimModuleSyntax");
    if setting("useDefineForClassFields") == Some("false") {
        options.assumptions.set_public_class_fields = true;
        options.typescript.remove_class_fields_without_initializer = true;
    }
    let style = setting("jsx").unwrap_or_default().to_ascii_lowercase();
    // Where tsc would leave the elements for another tool, a factory shows which kind of call is wanted.
    if style == "react" || (!style.starts_with("react-jsx") && setting("jsxFactory").is_some()) {
        options.jsx.runtime = JsxRuntime::Classic;
        options.jsx.pragma = setting("jsxFactory").map(str::to_owned);
        options.jsx.pragma_frag = setting("jsxFragmentFactory").map(str::to_owned);
        if let Some(factory) = &options.jsx.pragma {
            options.typescript.jsx_pragma = factory.clone().into();
        }
        if let Some(factory) = &options.jsx.pragma_frag {
            options.typescript.jsx_pragma_frag = factory.clone().into();
        }
    } else {
        options.jsx.import_source = setting("jsxImportSource").map(str::to_owned);
        options.jsx.development = style == "react-jsxdev";
    }
    options
}
