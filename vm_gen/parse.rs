//! Reads a file of templates into the model, and rejects a faulty one with its line.

use std::ops::RangeInclusive;

use quote::ToTokens;
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{
    Attribute, Expr, FnArg, GenericArgument, Ident, Item, ItemFn, Lit, Meta, Pat, PathArguments, ReturnType, Type,
};

use super::model::*;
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
    for item in syn::parse_file(&source.text)?.items {
        match item {
            Item::Use(import) => module.imports.push(import),
            Item::Fn(function) => match attribute(&function, "state") {
                Some(options) => states(&function, options, &mut module.templates)?,
                None => module.templates.push(template(&function)?),
            },
            Item::Const(list) if list.attrs.iter().any(|attribute| attribute.path().is_ident("arms")) => {
                module.arms.push(patterns(&list, 1..=usize::MAX, "a list of arms is an array of strings")?);
            }
            Item::Const(list) => {
                let rule = format!("a fusion is an array of 2 to {MAX_PARTS} strings");
                module.fusions.push(patterns(&list, 2..=MAX_PARTS, &rule)?);
            }
            other => {
                return fault(other, "only `use` items, templates and fusions belong here; helpers live in src/vm");
            }
        }
    }
    Ok(module)
}

fn attribute<'a>(function: &'a ItemFn, name: &str) -> Option<&'a Attribute> {
    function.attrs.iter().find(|attribute| attribute.path().is_ident(name))
}

fn word(option: &ParseNestedMeta) -> String {
    option.path.to_token_stream().to_string()
}

/// The names inside `option(A, B, ..)`.
fn names(option: &ParseNestedMeta) -> syn::Result<Vec<Ident>> {
    let mut names = Vec::new();
    option.parse_nested_meta(|inner| {
        names.push(inner.path.require_ident()?.clone());
        Ok(())
    })?;
    Ok(names)
}

fn words(option: &ParseNestedMeta) -> syn::Result<Vec<String>> {
    Ok(names(option)?.iter().map(Ident::to_string).collect())
}

fn template(function: &ItemFn) -> syn::Result<Template> {
    let mut operands = Vec::new();
    let mut cache = None;
    let mut parameters = Vec::new();
    for (name, written) in inputs(function)? {
        let (head, arguments) = split(written);
        let input = match implicit(&head) {
            Some(input) => input,
            None if head == "Cache" => {
                let [GenericArgument::Type(layout)] = arguments[..] else {
                    return fault(written, "`Cache` takes one type");
                };
                cache = Some(layout.clone());
                Input::Cache
            }
            None => {
                operands.push(operand(name, written)?);
                Input::Operand(operands.len() - 1)
            }
        };
        parameters.push(Parameter { name: name.clone(), input, written: None });
    }
    if operands.len() > MAX_OPERANDS {
        return fault(&function.sig.ident, format!("a template has at most {MAX_OPERANDS} operands"));
    }

    let (fallible, returned) = unwrap_return(function, "JsResult");
    let (outcome, results) = match returned {
        Some(returned) => (outcome(returned)?, result_kinds(returned)?),
        None => (Outcome::Unit, vec![ResultKind::None]),
    };
    let rules = rules(function)?;
    if rules.inline && fallible {
        return fault(&function.sig.output, "an `inline` body cannot throw: make it generic, and add a state");
    }
    if !rules.inline && parameters.first().is_some_and(|first| first.input != Input::Vm) && fallible {
        return fault(&function.sig.ident, "a body that may throw takes `vm: &mut Vm` first");
    }
    let family = attribute(function, "family");
    let members = match family {
        Some(list) => members(list)?,
        None => vec![Member { name: camel_case(&function.sig.ident.to_string()), mirror: None, provable: false }],
    };
    let generic = body(function, parameters, outcome, fallible)?;
    Ok(Template { members, is_family: family.is_some(), rules, operands, cache, results, generic, states: Vec::new() })
}

fn rules(function: &ItemFn) -> syn::Result<Rules> {
    let mut rules = Rules::default();
    for list in function.attrs.iter().filter(|attribute| attribute.path().is_ident("spec")) {
        list.parse_nested_meta(|option| {
            *match word(&option).as_str() {
                "inline" => &mut rules.inline,
                "ends_block" => &mut rules.ends_block,
                "no_const_const" => &mut rules.no_const_const,
                "pure" => &mut rules.pure,
                "numeric" => &mut rules.numeric,
                "gives" => return words(&option).map(|types| rules.gives = types),
                "passes" => return words(&option).map(|types| rules.passes = types),
                "prune" => {
                    rules.pruned.push(option.value()?.parse::<syn::LitStr>()?.value());
                    return Ok(());
                }
                other => return fault(&option.path, format!("unknown rule `{other}`")),
            } = true;
            Ok(())
        })?;
    }
    Ok(rules)
}

fn members(list: &Attribute) -> syn::Result<Vec<Member>> {
    let mut members = Vec::new();
    list.parse_nested_meta(|member| {
        let name = word(&member);
        let mut mirror = None;
        if member.input.peek(syn::token::Paren) {
            member.parse_nested_meta(|option| {
                match word(&option).as_str() {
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

/// Adds a state to its template: one, or one for each name in `each(..)`.
fn states(function: &ItemFn, options: &Attribute, templates: &mut [Template]) -> syn::Result<()> {
    let (mut initial, mut of, mut provable) = (false, None, Vec::new());
    let (mut only, mut each, mut without, mut with) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    options.parse_nested_meta(|option| {
        match word(&option).as_str() {
            "of" => of = Some(option.value()?.parse::<Ident>()?),
            "initial" => initial = true,
            "only" => only = names(&option)?,
            "provable" => provable = names(&option)?,
            "each" => each = names(&option)?,
            "without" => without = names(&option)?,
            "with" => option.parse_nested_meta(|operand| {
                with.push((operand.path.require_ident()?.clone(), names(&operand)?));
                Ok(())
            })?,
            other => return fault(&option.path, format!("unknown option `{other}`")),
        }
        Ok(())
    })?;
    let Some(of) = of else { return fault(options, "a state names its template with `of = ..`") };
    let Some(template) = templates.iter_mut().find(|template| of == template.generic.name) else {
        return fault(&of, format!("no template `{of}` comes before this state"));
    };
    if template.rules.inline {
        return fault(&of, "an `inline` template has no states");
    }
    let is_member = |name: &Ident| template.members.iter().any(|member| *name == member.name);
    if let Some(stranger) = only.iter().chain(&provable).find(|name| !is_member(name)) {
        return fault(stranger, format!("`{stranger}` is not in the family"));
    }

    let operand_index = |name: &Ident| match template.operands.iter().position(|operand| operand.name == *name) {
        Some(index) => Ok(index),
        None => fault(name, format!("`{of}` has no operand `{name}`")),
    };
    let kinds = |names: &[Ident]| names.iter().map(kind).collect::<syn::Result<Vec<_>>>();
    let mut filter = Filter { without: kinds(&without)?, with: Vec::new() };
    for (name, allowed) in &with {
        filter.with.push((operand_index(name)?, kinds(allowed)?));
    }

    let mut parameters = Vec::new();
    for (name, written) in inputs(function)? {
        let input = match implicit(&split(written).0) {
            Some(Input::Site) => return fault(written, "only a generic body can change the site"),
            Some(input) => input,
            None if name == "cache" && template.cache.is_some() => Input::Cache,
            None => Input::Operand(operand_index(name)?),
        };
        parameters.push(Parameter { name: name.clone(), input, written: Some(written.clone()) });
    }
    let (true, Some(returned)) = unwrap_return(function, "Option") else {
        return fault(&function.sig.ident, "a state returns an `Option`, with `None` for a miss");
    };
    let body = body(function, parameters, outcome(returned)?, true)?;

    let name = camel_case(&body.name);
    let only = only.iter().map(Ident::to_string).collect();
    let state = State { name, initial, proved: false, only, filter, each: None, body };
    if !provable.is_empty() {
        let (name, only) = ("Proved".to_owned(), provable.iter().map(Ident::to_string).collect());
        let mut twin = State { name, only, initial: false, proved: true, ..state.clone() };
        twin.filter.without.extend([Kind::Const, Kind::Ctx]);
        twin.body.doc = format!("`{}` without its tests, for operands that are proved to be int32s.", state.name);
        template.members.iter_mut().for_each(|member| member.provable |= twin.only.contains(&member.name));
        template.states.extend([state, twin]);
    } else if each.is_empty() {
        template.states.push(state);
    } else {
        let instance = |each| State { name: format!("{}{each}", state.name), each: Some(each), ..state.clone() };
        template.states.extend(each.into_iter().map(instance));
    }
    Ok(())
}

fn patterns(list: &syn::ItemConst, lengths: RangeInclusive<usize>, rule: &str) -> syn::Result<Patterns> {
    let patterns = match &*list.expr {
        Expr::Array(array) if lengths.contains(&array.elems.len()) => array.elems.iter().map(text).collect(),
        _ => None,
    };
    let Some(patterns) = patterns else { return fault(&list.ident, rule) };
    Ok(Patterns { doc: doc(&list.ident, &list.attrs)?, line: list.ident.span().start().line, patterns })
}

fn text(expression: &Expr) -> Option<String> {
    if let Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) = expression { Some(text.value()) } else { None }
}

fn doc(name: &Ident, attributes: &[Attribute]) -> syn::Result<String> {
    let mut lines = Vec::new();
    for attribute in attributes {
        match (&attribute.meta, attribute.path().to_token_stream().to_string().as_str()) {
            (Meta::NameValue(pair), "doc") => lines.extend(text(&pair.value).map(|line| line.trim().to_owned())),
            (_, "family" | "spec" | "state" | "arms") => {}
            (_, other) => return fault(attribute, format!("unknown attribute `{other}`")),
        }
    }
    if lines.is_empty() {
        return fault(name, format!("`{name}` needs a doc comment: the opcode reference is made from it"));
    }
    Ok(lines.join(" "))
}

fn body(function: &ItemFn, parameters: Vec<Parameter>, outcome: Outcome, fallible: bool) -> syn::Result<Body> {
    let (name, block) = (&function.sig.ident, (*function.block).clone());
    let (doc, line) = (doc(name, &function.attrs)?, name.span().start().line);
    Ok(Body { name: name.to_string(), doc, line, parameters, outcome, fallible, block })
}

fn inputs(function: &ItemFn) -> syn::Result<Vec<(&Ident, &Type)>> {
    let mut inputs = Vec::new();
    for input in &function.sig.inputs {
        let FnArg::Typed(typed) = input else { return fault(input, "a template has no `self`") };
        let Pat::Ident(pattern) = &*typed.pat else { return fault(input, "a parameter is a plain name") };
        inputs.push((&pattern.ident, &*typed.ty));
    }
    Ok(inputs)
}

/// `&mut Head<A, B>` as its head and its arguments. The head of `()` is empty.
fn split(written: &Type) -> (String, Vec<&GenericArgument>) {
    match written {
        Type::Reference(reference) => split(&reference.elem),
        Type::Path(path) => path.path.segments.last().map_or_else(Default::default, |last| match &last.arguments {
            PathArguments::AngleBracketed(list) => (last.ident.to_string(), list.args.iter().collect()),
            _ => (last.ident.to_string(), Vec::new()),
        }),
        _ => Default::default(),
    }
}

fn implicit(head: &str) -> Option<Input> {
    Some(match head {
        "Vm" => Input::Vm,
        "Frame" => Input::Frame,
        "Site" => Input::Site,
        "Resume" => Input::Resume,
        "Accumulator" => Input::Accumulator,
        _ => return None,
    })
}

fn operand(name: &Ident, written: &Type) -> syn::Result<Operand> {
    use Role::*;
    let (head, arguments) = split(written);
    let roles = [In, Num, Live, Flag, Name, Literal, Func, Target, Regs, RegsOut, RegsInOut, Args];
    let Some(role) = roles.into_iter().find(|role| format!("{role:?}") == head) else {
        return fault(written, format!("unknown operand type `{}`", written.to_token_stream()));
    };
    let mut kinds = Vec::new();
    for argument in arguments {
        let kind = kind(argument)?;
        let fits = match kind {
            Kind::Exactly(_) | Kind::Any => role == Num,
            Kind::Copied(_) | Kind::Placed => role == Args,
            _ => role == In,
        };
        if !fits || kinds.contains(&kind) {
            return fault(argument, format!("`{}` does not fit `{head}`, or is listed twice", kind.label()));
        }
        kinds.push(kind);
    }
    if kinds.is_empty() {
        kinds = match role {
            In => return fault(written, "`In` lists its kinds, as in `In<Reg, Acc>`"),
            Args => (0..=4).map(Kind::Copied).chain([Kind::Placed]).collect(),
            _ => vec![Kind::Any],
        };
    }
    Ok(Operand { name: name.clone(), role, kinds })
}

fn kind(written: &impl ToTokens) -> syn::Result<Kind> {
    use Kind::*;
    let label = written.to_token_stream().to_string();
    let named = [Reg, Acc, Imm, Const, Ctx, Undefined, Placed, Any].into_iter().chain((0..=4).map(Copied));
    match named.chain(label.parse().map(Exactly)).find(|kind| kind.label() == label) {
        Some(kind) => Ok(kind),
        None => fault(written.to_token_stream(), format!("unknown operand kind `{label}`")),
    }
}

/// Whether the return type is `wrapper<..>`, and the type with that taken off.
fn unwrap_return<'a>(function: &'a ItemFn, wrapper: &str) -> (bool, Option<&'a Type>) {
    let ReturnType::Type(_, returned) = &function.sig.output else { return (false, None) };
    match split(returned) {
        (head, arguments) if head == wrapper => match arguments[..] {
            [GenericArgument::Type(inner)] => (true, Some(inner)),
            _ => (false, Some(returned)),
        },
        _ => (false, Some(returned)),
    }
}

fn outcome(returned: &Type) -> syn::Result<Outcome> {
    Ok(match split(returned).0.as_str() {
        "" => Outcome::Unit,
        "Out" | "Value" => Outcome::Value,
        "Test" | "bool" => Outcome::Bool,
        "Stored" => Outcome::Stored,
        "Ip" => Outcome::Ip,
        "Transfer" => Outcome::Transfer,
        "Flow" => Outcome::Flow,
        "Halt" => Outcome::Halt,
        other => return fault(returned, format!("a handler cannot continue from `{other}`")),
    })
}

fn result_kinds(returned: &Type) -> syn::Result<Vec<ResultKind>> {
    use ResultKind::*;
    let (head, arguments) = split(returned);
    let allowed: &[_] =
        if head == "Test" { &[Reg, Acc, IfTrue, IfFalse, LoopIfTrue, LoopIfFalse] } else { &[Reg, Acc] };
    if arguments.is_empty() {
        return match head.as_str() {
            "Out" | "Test" | "Value" | "bool" => fault(returned, "a result lists its kinds, as in `Out<Reg, Acc>`"),
            _ => Ok(vec![None]),
        };
    }
    let find = |argument: &GenericArgument| {
        let label = argument.to_token_stream().to_string();
        match allowed.iter().find(|kind| format!("{kind:?}") == label) {
            Some(kind) => Ok(*kind),
            _ => fault(argument, format!("`{head}` cannot have the result kind `{label}`")),
        }
    };
    arguments.into_iter().map(find).collect()
}
