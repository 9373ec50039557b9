//! What the lines that have been typed amount to: a script, a module, or not enough yet.

use std::thread;

use oxc_allocator::Allocator;
use oxc_ast::ast::{BindingIdentifier, Statement};
use oxc_parser::Parser;
use oxc_span::SourceType;
use stampede::{Error, Goal, Script};

pub const NAME: &str = "<repl>";
/// The variable in which a module keeps the value of its last statement.
const RESULT: &str = "$result$";
/// The parser recurses with no guard, and this is more stack than a byte of source can make it use.
const STACK_PER_BYTE: usize = 8 << 10;

pub enum Input {
    Script(Script),
    /// Input with `await` or `import`. Its default export is an array of its result and then the values of the variables
    /// that it has `declared`.
    Module {
        script: Script,
        declared: Vec<String>,
    },
}

impl Input {
    /// `None` if `text`, which ends with a newline, stops in the middle of something.
    pub fn compile(text: &str) -> Result<Option<Input>, Error> {
        let compile = |text: &str, goal| Script::compile(NAME, text, goal);
        // `{ a: 1 }` is more likely to be meant as an object than as a block.
        let enclosed = format!("({text})");
        let is_object = text.trim_start().starts_with('{') && compile(&enclosed, Goal::Detect).is_ok();
        let text = if is_object { &enclosed } else { text };
        let as_module = || {
            let (text, declared) = exporting(text).ok_or_else(|| Error::new("The input is too long"))?;
            Ok(Some(Input::Module { script: compile(&text, Goal::Module)?, declared }))
        };
        match (compile(text, Goal::Script), compile(text, Goal::Module)) {
            // A script would take `await (x)` for a call.
            (Ok(_), Ok(_)) if text.contains("await") && has_top_level_await(text) => as_module(),
            (Ok(script), _) => Ok(Some(Input::Script(script))),
            (Err(_), Ok(_)) => as_module(),
            (Err(first), Err(second)) if is_cut_short(&first, text) || is_cut_short(&second, text) => Ok(None),
            (Err(first), Err(_)) => Err(compile(text, Goal::Detect).err().unwrap_or(first)),
        }
    }
}

fn is_cut_short(error: &Error, text: &str) -> bool {
    let Error::Syntax(fault) = error else { return false };
    let is_open_template = || {
        ["`", "}`"].iter().any(|end| {
            let closed = Script::compile(NAME, format!("{text}{end}"), Goal::Detect);
            closed.err().is_none_or(|error| !error.to_string().contains("Unterminated"))
        })
    };
    fault.location.as_ref().is_some_and(|at| at.line as usize > text.lines().count())
        || fault.message.contains("Unterminated multiline comment")
        || fault.message.contains("Unterminated") && is_open_template()
}

/// Looks at the tree of a text that is a valid module.
fn with_tree<T: Send>(text: &str, look: impl FnOnce(&oxc_parser::ParserReturn) -> T + Send) -> Option<T> {
    let builder = thread::Builder::new().stack_size((1 << 20) + text.len() * STACK_PER_BYTE);
    let parse = || look(&Parser::new(&Allocator::default(), text, SourceType::mjs()).parse());
    thread::scope(|scope| builder.spawn_scoped(scope, parse).ok()?.join().ok())
}

/// In a class's static block `await` is not allowed, though it is in any async function inside.
fn has_top_level_await(text: &str) -> bool {
    Script::compile(NAME, format!("class C {{ static {{ {text} }} }}"), Goal::Script).is_err()
}

/// The text with its default export added, and the names that it declares.
fn exporting(text: &str) -> Option<(String, Vec<String>)> {
    with_tree(text, |parsed| {
        let declared: Vec<_> = parsed.program.body.iter().flat_map(bindings).map(|it| it.name.to_string()).collect();
        let last = match parsed.program.body.last() {
            Some(Statement::ExpressionStatement(last)) => text.split_at_checked(last.span.start as usize),
            _ => None,
        };
        let body = last.map_or_else(|| text.to_owned(), |(before, last)| format!("{before};{RESULT} = {last}"));
        (format!("{body}\nvar {RESULT}; export default [{RESULT}, {}];", declared.join(", ")), declared)
    })
}

fn bindings<'s, 'a>(statement: &'s Statement<'a>) -> Vec<&'s BindingIdentifier<'a>> {
    match statement {
        Statement::VariableDeclaration(it) => {
            it.declarations.iter().flat_map(|declarator| declarator.id.get_binding_identifiers()).collect()
        }
        Statement::FunctionDeclaration(function) => function.id.iter().collect(),
        Statement::ClassDeclaration(class) => class.id.iter().collect(),
        Statement::ImportDeclaration(import) => import.specifiers.iter().flatten().map(|it| it.local()).collect(),
        _ => Vec::new(),
    }
}
