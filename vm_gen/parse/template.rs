//! Reads a template: a function that declares opcodes, with its `#[family]` and `#[spec]`.

use syn::{Attribute, GenericArgument, Ident, ItemFn, Type};

use super::super::model::{
    Input, MAX_OPERANDS, Member, Operand, Outcome, Parameter, ResultKind, Rules, Template, camel_case,
};
use super::attributes::{self, SeenOptions, listed_names, option_name, to_strings};
use super::signature::{self, TypeParts};
use super::{body, fault};

pub fn parse(function: &ItemFn) -> syn::Result<Template> {
    attributes::allow_only(&function.attrs, &["family", "spec"], "a template")?;
    let name = &function.sig.ident;
    let Inputs { parameters, operands, cache } = inputs(function)?;

    let inside_js_result = signature::wrapped_return_type(function, "JsResult");
    let may_throw = inside_js_result.is_some();
    let (outcome, results) = match inside_js_result.or(signature::return_type(function)) {
        Some(returned) => (signature::outcome(returned)?, signature::result_kinds(returned)?),
        None => (Outcome::Unit, vec![ResultKind::None]),
    };

    let rules = rules(function)?;
    if may_throw && rules.inline {
        return fault(&function.sig.output, "an `inline` body cannot throw: make it generic, and add a state");
    }
    if may_throw && parameters.first().is_some_and(|first| first.input != Input::Vm) {
        return fault(name, "a body that may throw takes `vm: &mut Vm` first");
    }
    let family = attributes::find(&function.attrs, "family")?;
    let members = match family {
        Some(list) => members(list)?,
        None => vec![Member { name: camel_case(&name.to_string()), mirror: None, provable: false }],
    };
    let generic = body(function, parameters, outcome, may_throw)?;
    Ok(Template { members, is_family: family.is_some(), rules, operands, cache, results, generic, states: Vec::new() })
}

/// What the parameters of a template declare.
#[derive(Default)]
struct Inputs {
    parameters: Vec<Parameter>,
    operands: Vec<Operand>,
    cache: Option<Type>,
}

fn inputs(function: &ItemFn) -> syn::Result<Inputs> {
    let mut inputs = Inputs::default();
    for (name, written) in signature::parameters(function)? {
        let parts = TypeParts::of(written);
        let input = if let Some(input) = signature::implicit_input(&parts.name) {
            input
        } else if parts.name == "Cache" {
            let [GenericArgument::Type(contents)] = parts.arguments[..] else {
                return fault(written, "`Cache` takes one type");
            };
            if inputs.cache.is_some() {
                return fault(written, "a template has at most one `Cache`");
            }
            inputs.cache = Some(contents.clone());
            Input::Cache
        } else {
            inputs.operands.push(signature::operand(name, written)?);
            Input::Operand(inputs.operands.len() - 1)
        };
        inputs.parameters.push(Parameter { name: name.clone(), input, written: None });
    }
    if inputs.operands.len() > MAX_OPERANDS {
        return fault(&function.sig.ident, format!("a template has at most {MAX_OPERANDS} operands"));
    }
    Ok(inputs)
}

/// Reads every `#[spec(..)]` of the function.
fn rules(function: &ItemFn) -> syn::Result<Rules> {
    let mut rules = Rules::default();
    let mut seen = SeenOptions::default();
    for list in function.attrs.iter().filter(|attribute| attribute.path().is_ident("spec")) {
        list.parse_nested_meta(|option| {
            let name = option_name(&option);
            if name != "prune" {
                seen.add(&option)?;
            }
            match name.as_str() {
                "inline" => rules.inline = true,
                "ends_block" => rules.ends_block = true,
                "no_const_const" => rules.no_const_const = true,
                "pure" => rules.pure = true,
                "numeric" => rules.numeric = true,
                "gives" => rules.gives = to_strings(&listed_names(&option)?),
                "passes" => rules.passes = to_strings(&listed_names(&option)?),
                "prune" => rules.pruned.push(attributes::pattern(&option.value()?.parse()?)),
                other => return fault(&option.path, format!("unknown rule `{other}`")),
            }
            Ok(())
        })?;
    }
    Ok(rules)
}

/// Reads `#[family(..)]`.
fn members(list: &Attribute) -> syn::Result<Vec<Member>> {
    let mut members = Vec::new();
    list.parse_nested_meta(|member| {
        let name = option_name(&member);
        let mut mirror = None;
        if member.input.peek(syn::token::Paren) {
            member.parse_nested_meta(|option| {
                if mirror.is_some() {
                    return fault(&option.path, format!("`{name}` already has a mirror"));
                }
                match option_name(&option).as_str() {
                    "commutative" => mirror = Some(name.clone()),
                    "mirror" => mirror = Some(option.value()?.parse::<Ident>()?.to_string()),
                    other => return fault(&option.path, format!("unknown option `{other}`")),
                }
                Ok(())
            })?;
        }
        members.push(Member { name, mirror, provable: false });
        Ok(())
    })?;
    Ok(members)
}
