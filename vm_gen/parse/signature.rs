//! Reads the types in the signature of a template or a state.

use quote::ToTokens;
use syn::{FnArg, GenericArgument, Ident, ItemFn, Pat, PathArguments, ReturnType, Type};

use super::super::model::{Input, Kind, MAX_COPIED_ARGUMENTS, Operand, Outcome, ResultKind, Role};
use super::fault;

/// A type such as `&mut Name<A, B>`, taken apart. A type that is not a path, such as `()`, has an empty name.
#[derive(Default)]
pub struct TypeParts<'a> {
    pub name: String,
    pub arguments: Vec<&'a GenericArgument>,
}

impl TypeParts<'_> {
    pub fn of(written: &Type) -> TypeParts<'_> {
        let last_segment = match written {
            Type::Reference(reference) => return TypeParts::of(&reference.elem),
            Type::Path(path) => path.path.segments.last(),
            _ => None,
        };
        let Some(segment) = last_segment else { return TypeParts::default() };
        let arguments = match &segment.arguments {
            PathArguments::AngleBracketed(list) => list.args.iter().collect(),
            _ => Vec::new(),
        };
        TypeParts { name: segment.ident.to_string(), arguments }
    }
}

/// The name and the type of each parameter.
pub fn parameters(function: &ItemFn) -> syn::Result<Vec<(&Ident, &Type)>> {
    // The generator writes the signature anew, so a qualifier or a generic parameter would be lost.
    let has_qualifier = !function.sig.to_token_stream().to_string().starts_with("fn ");
    if has_qualifier || !function.sig.generics.params.is_empty() {
        return fault(&function.sig.ident, "a template or a state is a plain `fn`, with no qualifiers or generics");
    }
    let mut parameters = Vec::new();
    for input in &function.sig.inputs {
        let FnArg::Typed(typed) = input else { return fault(input, "a template has no `self`") };
        let Pat::Ident(pattern) = &*typed.pat else { return fault(input, "a parameter is a plain name") };
        parameters.push((&pattern.ident, &*typed.ty));
    }
    Ok(parameters)
}

/// What a handler passes for a parameter of this type, if that is part of the machine's state and not an operand.
pub fn implicit_input(type_name: &str) -> Option<Input> {
    Some(match type_name {
        "Vm" => Input::Vm,
        "Frame" => Input::Frame,
        "Site" => Input::Site,
        "Resume" => Input::Resume,
        "Accumulator" => Input::Accumulator,
        _ => return None,
    })
}

/// The operand that a template's parameter declares.
pub fn operand(name: &Ident, written: &Type) -> syn::Result<Operand> {
    use Role::*;
    let parts = TypeParts::of(written);
    let roles = [In, Num, Live, Flag, Name, Literal, Func, Target, Regs, RegsOut, RegsInOut, Args];
    let Some(role) = roles.into_iter().find(|role| format!("{role:?}") == parts.name) else {
        return fault(written, format!("unknown operand type `{}`", written.to_token_stream()));
    };
    let mut kinds = Vec::new();
    for argument in parts.arguments {
        let kind = kind(argument)?;
        let role_of_kind = match kind {
            Kind::Exactly(_) | Kind::Any => Num,
            Kind::Copied(_) | Kind::Placed => Args,
            _ => In,
        };
        if role_of_kind != role || kinds.contains(&kind) {
            return fault(argument, format!("`{}` does not fit `{}`, or is listed twice", kind.label(), parts.name));
        }
        kinds.push(kind);
    }
    if kinds.is_empty() {
        kinds = match role {
            In => return fault(written, "`In` lists its kinds, as in `In<Reg, Acc>`"),
            Args => argument_kinds(),
            _ => vec![Kind::Any],
        };
    }
    Ok(Operand { name: name.clone(), role, kinds })
}

/// Every way in which a call can receive its arguments.
fn argument_kinds() -> Vec<Kind> {
    let mut kinds: Vec<_> = (0..=MAX_COPIED_ARGUMENTS).map(Kind::Copied).collect();
    kinds.push(Kind::Placed);
    kinds
}

/// The kind whose [`Kind::label`] is `written`.
pub fn kind(written: &impl ToTokens) -> syn::Result<Kind> {
    use Kind::*;
    let label = written.to_token_stream().to_string();
    let mut candidates = vec![Reg, Acc, Imm, Const, Ctx, Undefined, Any];
    candidates.extend(argument_kinds());
    if let Ok(number) = label.parse() {
        candidates.push(Exactly(number));
    }
    match candidates.into_iter().find(|kind| kind.label() == label) {
        Some(kind) => Ok(kind),
        None => fault(written.to_token_stream(), format!("unknown operand kind `{label}`")),
    }
}

pub fn return_type(function: &ItemFn) -> Option<&Type> {
    match &function.sig.output {
        ReturnType::Type(_, returned) => Some(returned),
        ReturnType::Default => None,
    }
}

/// The `T`, if the function returns `wrapper<T>`.
pub fn wrapped_return_type<'a>(function: &'a ItemFn, wrapper: &str) -> Option<&'a Type> {
    let parts = TypeParts::of(return_type(function)?);
    match parts.arguments[..] {
        [GenericArgument::Type(inner)] if parts.name == wrapper => Some(inner),
        _ => None,
    }
}

pub fn outcome(returned: &Type) -> syn::Result<Outcome> {
    Ok(match TypeParts::of(returned).name.as_str() {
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

/// The result kinds that a template's return type lists, as in `Out<Reg, Acc>`.
pub fn result_kinds(returned: &Type) -> syn::Result<Vec<ResultKind>> {
    use ResultKind::*;
    let TypeParts { name, arguments } = TypeParts::of(returned);
    if arguments.is_empty() {
        return match name.as_str() {
            "Out" | "Test" | "Value" | "bool" => fault(returned, "a result lists its kinds, as in `Out<Reg, Acc>`"),
            _ => Ok(vec![None]),
        };
    }
    let allowed: &[_] = match name.as_str() {
        "Test" => &[Reg, Acc, IfTrue, IfFalse, LoopIfTrue, LoopIfFalse],
        "Out" | "Flow" => &[Reg, Acc],
        _ => &[],
    };
    let mut kinds = Vec::new();
    for argument in arguments {
        let label = argument.to_token_stream().to_string();
        let Some(&kind) = allowed.iter().find(|kind| format!("{kind:?}") == label) else {
            return fault(argument, format!("`{name}` cannot have the result kind `{label}`"));
        };
        if kinds.contains(&kind) {
            return fault(argument, format!("the result kind `{label}` is listed twice"));
        }
        kinds.push(kind);
    }
    Ok(kinds)
}
