//! Reads a file of `vm_def/` into the model, and rejects a faulty one with its line.
//!
//! rustc never sees those files, only what is generated from them. So whatever the generator would drop is an error.

mod attributes;
mod signature;
mod state;
mod template;

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Expr, Item, ItemConst, ItemFn, Type};

use super::model::{Body, MAX_PARTS, Module, Outcome, Parameter, PatternList};
use super::pattern::Pattern;
use super::{Error, File};

pub fn module(source: &File) -> Result<Module, Error> {
    items(source).map_err(|error| Error {
        file: source.name.clone(),
        line: error.span().start().line,
        cause: error.to_string(),
    })
}

fn fault<T>(place: impl Spanned, cause: impl std::fmt::Display) -> syn::Result<T> {
    Err(syn::Error::new(place.span(), cause))
}

fn items(source: &File) -> syn::Result<Module> {
    let name = source.name.trim_end_matches(".rs").to_owned();
    let mut module = Module { name, imports: Vec::new(), templates: Vec::new(), fusions: Vec::new(), arms: Vec::new() };
    let file = syn::parse_file(&source.text)?;
    attributes::allow_only(&file.attrs, &[], "a file of templates")?;
    for item in file.items {
        match item {
            Item::Use(import) => module.imports.push(import),
            Item::Fn(function) => match attributes::find(&function.attrs, "state")? {
                Some(attribute) => state::add_to_template(&function, attribute, &mut module.templates)?,
                None => module.templates.push(template::parse(&function)?),
            },
            Item::Const(list) => match attributes::find(&list.attrs, "arms")? {
                Some(_) => module.arms.extend(pattern_list(&list)?.patterns),
                None => module.fusions.push(fusion(&list)?),
            },
            other => {
                return fault(other, "only `use` items, templates and fusions belong here; helpers live in src/vm");
            }
        }
    }
    Ok(module)
}

fn fusion(constant: &ItemConst) -> syn::Result<PatternList> {
    let list = pattern_list(constant)?;
    if !(2..=MAX_PARTS).contains(&list.patterns.len()) {
        return fault(&constant.ident, format!("a fusion has 2 to {MAX_PARTS} patterns"));
    }
    Ok(list)
}

/// Reads `const NAME: [&str; N] = [..];`.
fn pattern_list(constant: &ItemConst) -> syn::Result<PatternList> {
    attributes::allow_only(&constant.attrs, &["arms"], "a list of patterns")?;
    let name = &constant.ident;
    let Expr::Array(array) = &*constant.expr else { return fault(name, "a list of patterns is an array of strings") };
    let mut patterns: Vec<Pattern> = Vec::new();
    for element in &array.elems {
        let Some(literal) = attributes::string_literal(element) else { return fault(element, "a pattern is a string") };
        patterns.push(attributes::pattern(literal));
    }
    let count = patterns.len().to_string();
    if !matches!(&*constant.ty, Type::Array(declared) if declared.len.to_token_stream().to_string() == count) {
        return fault(&constant.ty, format!("the type of `{name}` should be `[&str; {count}]`"));
    }
    Ok(PatternList { doc: attributes::doc(name, &constant.attrs)?, line: name.span().start().line, patterns })
}

fn body(function: &ItemFn, parameters: Vec<Parameter>, outcome: Outcome, fallible: bool) -> syn::Result<Body> {
    let name = &function.sig.ident;
    Ok(Body {
        name: name.to_string(),
        doc: attributes::doc(name, &function.attrs)?,
        line: name.span().start().line,
        parameters,
        outcome,
        fallible,
        block: (*function.block).clone(),
    })
}
