//! Reads a state: a function with `#[state(..)]`, which is a fast path of a template.

use syn::{Attribute, Ident, ItemFn};

use super::super::model::{Filter, Input, Kind, KindsOfOperand, Parameter, State, Template, camel_case};
use super::attributes::{self, SeenOptions, listed_names, option_name, to_strings};
use super::signature::{self, TypeParts};
use super::{body, fault};

/// The contents of `#[state(..)]`, as they are written.
#[derive(Default)]
struct Options {
    of: Option<Ident>,
    initial: bool,
    only: Vec<Ident>,
    provable: Vec<Ident>,
    each: Vec<Ident>,
    without: Vec<Ident>,
    /// The names of operands, each with the kinds that it may have.
    with: Vec<(Ident, Vec<Ident>)>,
}

/// Adds the states that `function` declares to their template, which is one of `templates`.
pub fn add_to_template(function: &ItemFn, attribute: &Attribute, templates: &mut [Template]) -> syn::Result<()> {
    attributes::allow_only(&function.attrs, &["state"], "a state")?;
    let options = options(attribute)?;
    let Some(of) = &options.of else { return fault(attribute, "a state names its template with `of = ..`") };
    let Some(template) = templates.iter_mut().find(|template| *of == template.generic.name) else {
        return fault(of, format!("no template `{of}` comes before this state"));
    };
    if template.rules.inline {
        return fault(of, "an `inline` template has no states");
    }
    check_members(&options, template)?;

    let filter = filter(&options, template)?;
    let parameters = parameters(function, template)?;
    let Some(returned) = signature::wrapped_return_type(function, "Option") else {
        return fault(&function.sig.ident, "a state returns an `Option`, with `None` for a miss");
    };
    let body = body(function, parameters, signature::outcome(returned)?, true)?;
    let state = State {
        name: camel_case(&body.name),
        initial: options.initial,
        proved: false,
        only: to_strings(&options.only),
        filter,
        each: None,
        body,
    };

    if !options.each.is_empty() {
        for each in options.each {
            template.states.push(State { name: format!("{}{each}", state.name), each: Some(each), ..state.clone() });
        }
    } else if !options.provable.is_empty() {
        let proved = proved_twin(&state, &options.provable);
        for member in &mut template.members {
            member.provable |= proved.only.contains(&member.name);
        }
        template.states.extend([state, proved]);
    } else {
        template.states.push(state);
    }
    Ok(())
}

fn options(attribute: &Attribute) -> syn::Result<Options> {
    let mut options = Options::default();
    let mut seen = SeenOptions::default();
    attribute.parse_nested_meta(|option| {
        seen.add(&option)?;
        match option_name(&option).as_str() {
            "of" => options.of = Some(option.value()?.parse()?),
            "initial" => options.initial = true,
            "only" => options.only = listed_names(&option)?,
            "provable" => options.provable = listed_names(&option)?,
            "each" => options.each = listed_names(&option)?,
            "without" => options.without = listed_names(&option)?,
            "with" => option.parse_nested_meta(|operand| {
                options.with.push((operand.path.require_ident()?.clone(), listed_names(&operand)?));
                Ok(())
            })?,
            other => return fault(&option.path, format!("unknown option `{other}`")),
        }
        Ok(())
    })?;
    if !options.each.is_empty() && !options.provable.is_empty() {
        return fault(attribute, "a state cannot have both `each` and `provable`");
    }
    Ok(options)
}

/// Checks the members of the family that `only` and `provable` name.
fn check_members(options: &Options, template: &Template) -> syn::Result<()> {
    for name in options.only.iter().chain(&options.provable) {
        if !template.members.iter().any(|member| *name == member.name) {
            return fault(name, format!("`{name}` is not in the family"));
        }
    }
    for name in &options.provable {
        if !options.only.is_empty() && !options.only.contains(name) {
            return fault(name, format!("`{name}` is `provable`, but `only` leaves it out"));
        }
    }
    Ok(())
}

/// Reads `without(..)` and `with(..)`.
fn filter(options: &Options, template: &Template) -> syn::Result<Filter> {
    let mut filter = Filter::default();
    for name in &options.without {
        let kind = signature::kind(name)?;
        if !template.operands.iter().any(|operand| operand.kinds.contains(&kind)) {
            return fault(name, format!("no operand of `{}` has the kind `{name}`", template.generic.name));
        }
        filter.without.push(kind);
    }
    for (operand_name, kind_names) in &options.with {
        let operand = operand_index(template, operand_name)?;
        let mut kinds = Vec::new();
        for name in kind_names {
            let kind = signature::kind(name)?;
            if !template.operands[operand].kinds.contains(&kind) {
                return fault(name, format!("the operand `{operand_name}` does not have the kind `{name}`"));
            }
            kinds.push(kind);
        }
        filter.with.push(KindsOfOperand { operand, kinds });
    }
    Ok(filter)
}

fn parameters(function: &ItemFn, template: &Template) -> syn::Result<Vec<Parameter>> {
    let mut parameters = Vec::new();
    for (name, written) in signature::parameters(function)? {
        let input = match signature::implicit_input(&TypeParts::of(written).name) {
            Some(Input::Site) => return fault(written, "only a generic body can change the site"),
            Some(input) => input,
            None if name == "cache" && template.cache.is_some() => Input::Cache,
            None => Input::Operand(operand_index(template, name)?),
        };
        parameters.push(Parameter { name: name.clone(), input, written: Some(written.clone()) });
    }
    Ok(parameters)
}

fn operand_index(template: &Template, name: &Ident) -> syn::Result<usize> {
    match template.operands.iter().position(|operand| operand.name == *name) {
        Some(index) => Ok(index),
        None => fault(name, format!("`{}` has no operand `{name}`", template.generic.name)),
    }
}

/// The state `Proved` of `members`. It has the same body as `state`, but its handlers assume int32 operands.
fn proved_twin(state: &State, members: &[Ident]) -> State {
    let mut twin =
        State { name: "Proved".to_owned(), only: to_strings(members), initial: false, proved: true, ..state.clone() };
    // The optimiser never proves that a pooled constant or a context's slot is an int32.
    twin.filter.without.extend([Kind::Const, Kind::Ctx]);
    twin.body.doc = format!("`{}` without its tests, for operands that are proved to be int32s.", state.name);
    twin
}
