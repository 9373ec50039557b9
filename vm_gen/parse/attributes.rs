//! Helpers for reading attributes and their options.

use quote::ToTokens;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Expr, Ident, Lit, LitStr, Meta};

use super::super::pattern::Pattern;
use super::fault;

/// The attribute called `name`, which may be written at most once.
pub fn find<'a>(attributes: &'a [Attribute], name: &str) -> syn::Result<Option<&'a Attribute>> {
    let mut found = attributes.iter().filter(|attribute| attribute.path().is_ident(name));
    let first = found.next();
    match found.next() {
        Some(second) => fault(second, format!("`#[{name}]` is given twice")),
        None => Ok(first),
    }
}

/// Rejects any attribute but doc comments and those in `allowed`. `item` says what they stand on, for the complaint.
pub fn allow_only(attributes: &[Attribute], allowed: &[&str], item: &str) -> syn::Result<()> {
    for attribute in attributes {
        let name = attribute.path().to_token_stream().to_string();
        if name != "doc" && !allowed.contains(&name.as_str()) {
            return fault(attribute, format!("`#[{name}]` means nothing on {item}"));
        }
    }
    Ok(())
}

/// The doc comment of the item called `name`, as one line.
pub fn doc(name: &Ident, attributes: &[Attribute]) -> syn::Result<String> {
    let mut lines = Vec::new();
    for attribute in attributes {
        if let Meta::NameValue(pair) = &attribute.meta
            && pair.path.is_ident("doc")
            && let Some(line) = string_literal(&pair.value)
        {
            lines.push(line.value().trim().to_owned());
        }
    }
    if lines.is_empty() {
        return fault(name, format!("`{name}` needs a doc comment: the opcode reference is made from it"));
    }
    Ok(lines.join(" "))
}

pub fn string_literal(expression: &Expr) -> Option<&LitStr> {
    match expression {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(literal), .. }) => Some(literal),
        _ => None,
    }
}

pub fn pattern(literal: &LitStr) -> Pattern {
    Pattern { text: literal.value(), line: literal.span().start().line }
}

pub fn option_name(option: &ParseNestedMeta) -> String {
    option.path.to_token_stream().to_string()
}

/// The options that an item has been given so far. A second use of one would silently replace the first.
#[derive(Default)]
pub struct SeenOptions(Vec<String>);

impl SeenOptions {
    pub fn add(&mut self, option: &ParseNestedMeta) -> syn::Result<()> {
        let name = option_name(option);
        if self.0.contains(&name) {
            return fault(&option.path, format!("`{name}` is given twice"));
        }
        self.0.push(name);
        Ok(())
    }
}

/// The names inside `option(A, B, ..)`.
pub fn listed_names(option: &ParseNestedMeta) -> syn::Result<Vec<Ident>> {
    let mut names = Vec::new();
    option.parse_nested_meta(|inner| {
        names.push(inner.path.require_ident()?.clone());
        Ok(())
    })?;
    Ok(names)
}

pub fn to_strings(names: &[Ident]) -> Vec<String> {
    names.iter().map(Ident::to_string).collect()
}
