//! The settings that change how a source is translated: those of `tsconfig.json`, and strict types. They come in comments
//! on its last lines.

use oxc_transformer::{HelperLoaderMode, JsxRuntime, TransformOptions};

use crate::bytecode::annotations::Sorts;
use crate::syntax::SETTINGS_COMMENT;

/// Each name with its value.
pub struct Settings<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Settings<'a> {
    pub fn of(mut text: &'a str) -> Settings<'a> {
        let mut settings = Vec::new();
        while let Some(start) = text.rfind('\n')
            && let Some(words) = text[start..].strip_prefix(SETTINGS_COMMENT)
        {
            settings.extend(words.split(' ').filter_map(|word| word.split_once('=')));
            text = &text[..start];
        }
        Settings(settings)
    }

    fn get(&self, name: &str) -> Option<&'a str> {
        self.0.iter().find(|&&(known, _)| known == name).map(|&(_, value)| value)
    }

    /// Under strict types, the sorts of value that every type accepts.
    pub fn strict_types(&self) -> Option<Sorts> {
        let allows_nullish = self.get("strictNullChecks") == Some("false");
        let always = if allows_nullish { Sorts::NULL | Sorts::UNDEFINED } else { Sorts::empty() };
        (self.get("strictTypes") == Some("true")).then_some(always)
    }
}

pub fn options_for(settings: &Settings) -> TransformOptions {
    let mut options = TransformOptions::default();
    options.helper_loader.mode = HelperLoaderMode::External;
    let setting = |name: &str| settings.get(name);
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
