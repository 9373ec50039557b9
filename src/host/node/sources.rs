//! From the name of a module to the text that an import of it compiles.

use std::collections::BTreeSet;
use std::{fs, io};

use super::exports::{self, Survey};
use super::facade::facade;
use super::resolve::{Format, Resolver, Rules, extension, file_of, is_translated};
use super::{builtin_name, data_url};
use crate::bytecode::Source;
use crate::host::library::{self, Module};
use crate::syntax;

/// The name under which a CommonJS module exports its `module.exports`, and an ECMAScript module what `require` gives.
pub(super) const WHOLE_EXPORT: &str = "module.exports";

/// The names that a built-in module exports, which for one in JavaScript are those that its text shows.
fn builtin_exports(name: &str) -> io::Result<BTreeSet<String>> {
    let mut names = BTreeSet::new();
    match library::find(name) {
        Some(Module::Native(table)) => {
            names.extend(table.member_names().filter(|name| !name.starts_with("@@")).map(str::to_owned));
        }
        Some(Module::Script(text)) => {
            let survey = exports::survey(&Source::new(name, text))?.unwrap_or_default();
            names.extend(survey.names);
            for reexported in survey.reexports {
                names.append(&mut builtin_exports(&reexported)?);
            }
        }
        None => {}
    }
    Ok(names)
}

impl Resolver {
    fn read(&self, file: &str) -> io::Result<String> {
        self.with_settings(file, syntax::decode(fs::read(file)?)?)
    }

    /// The `text` of `file`, with a last line for whatever its `tsconfig.json` says about translating it. So a cache
    /// or a bytecode file, which knows only the text, follows those settings too.
    pub fn with_settings(&self, file: &str, mut text: String) -> io::Result<String> {
        if !is_translated(file) {
            return Ok(text);
        }
        let found = self.finder(Rules::LooseImport).find_tsconfig(file);
        // What it extends may be outside the sandbox, and a script must learn nothing of that.
        let explain = |error| match self.sandbox {
            Some(_) => io::Error::other("its tsconfig.json cannot be loaded"),
            None => Rules::LooseImport.explain(error),
        };
        let Some(config) = found.map_err(explain)? else { return Ok(text) };
        let options = &config.compiler_options;
        let predates_fields = |target: &String| {
            let target = target.to_ascii_lowercase();
            matches!(&*target, "es3" | "es5" | "es6") || ("es2015".."es2022").contains(&&*target)
        };
        let defines_fields =
            options.use_define_for_class_fields.or(options.target.as_ref().map(|target| !predates_fields(target)));
        let flag = |value: Option<bool>| value.map(|value| value.to_string());
        let settings = [
            ("emitDecoratorMetadata", flag(options.emit_decorator_metadata)),
            ("experimentalDecorators", flag(options.experimental_decorators)),
            ("jsx", options.jsx.clone()),
            ("jsxFactory", options.jsx_factory.clone()),
            ("jsxFragmentFactory", options.jsx_fragment_factory.clone()),
            ("jsxImportSource", options.jsx_import_source.clone()),
            ("strictNullChecks", flag(options.strict_null_checks.or(options.strict))),
            ("useDefineForClassFields", flag(defines_fields)),
            ("verbatimModuleSyntax", flag(options.verbatim_module_syntax)),
        ];
        text += syntax::SETTINGS_COMMENT;
        for (name, value) in settings {
            if let Some(value) = value {
                text += &format!(" {name}={}", value.replace(char::is_whitespace, ""));
            }
        }
        Ok(text)
    }

    /// What an import of the module `name` is to compile.
    pub fn load(&self, name: &str) -> io::Result<String> {
        if let Some(builtin) = name.strip_prefix("node:").and_then(|_| builtin_name(name)) {
            return Ok(facade(name, builtin_exports(builtin)?.iter().map(String::as_str)));
        }
        if let Some(rest) = name.strip_prefix("data:") {
            return syntax::decode(data_url::content(rest)?);
        }
        let file = &*file_of(name);
        let text = self.read(file)?;
        let format = self.declared_format(file)?;
        let is_presumed_commonjs = file.contains("/node_modules/") || extension(file) == "cts";
        let may_be_commonjs = match format {
            Some(format) => format == Format::CommonJs,
            None => is_presumed_commonjs || exports::COMMONJS_NAMES.iter().any(|name| text.contains(name)),
        };
        if !may_be_commonjs {
            return Ok(text);
        }
        let source = Source::new(file, text);
        let survey = exports::survey(&source)?;
        let looks_like_commonjs = survey.as_ref().is_some_and(|survey| survey.uses_commonjs || is_presumed_commonjs);
        if format.is_none() && !looks_like_commonjs {
            return Ok(source.text);
        }
        let names = self.exported_names(file, survey)?;
        Ok(facade(file, names.iter().map(String::as_str)))
    }

    /// What an import of `name` as text or bytes gives. That is reading a file, which a sandbox forbids.
    pub fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        if let Some(rest) = name.strip_prefix("data:") {
            return data_url::content(rest);
        }
        if self.sandbox.is_some() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the sandbox allows no file to be read"));
        }
        if name.starts_with("node:") {
            return Err(io::Error::other("a built-in module is not a file"));
        }
        fs::read(&*file_of(name))
    }

    /// The names that a CommonJS module exports itself, and those of the modules that it re-exports.
    fn exported_names(&self, name: &str, survey: Option<Survey>) -> io::Result<BTreeSet<String>> {
        let mut names = BTreeSet::from([WHOLE_EXPORT.to_owned()]);
        let mut seen = BTreeSet::new();
        let mut pending = Vec::new();
        if let Some(survey) = survey {
            pending.push((name.to_owned(), survey));
        }
        while let Some((name, survey)) = pending.pop() {
            names.extend(survey.names);
            for specifier in &survey.reexports {
                let Ok(file) = self.resolve(specifier, &name, Rules::for_requires_of(&name)) else { continue };
                if let Some(builtin) = file.strip_prefix("node:") {
                    names.append(&mut builtin_exports(builtin)?);
                } else if seen.insert(file.clone())
                    && let Ok(text) = self.read(&file)
                    && let Some(survey) = exports::survey(&Source::new(&file, text))?
                {
                    pending.push((file, survey));
                }
            }
        }
        Ok(names)
    }
}
