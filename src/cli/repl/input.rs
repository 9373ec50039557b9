//! What the lines that have been typed amount to: a script, a module, or not enough yet.

use std::thread;

use oxc_allocator::Allocator;
use oxc_ast::ast::{BindingIdentifier, ImportDeclarationSpecifier, Statement, VariableDeclaration};
use oxc_parser::Parser;
use oxc_span::{GetSpan, SourceType, Span};
use stampede::{Engine, Error, Goal, Script, Value};

const NAME: &str = "<repl>";
/// The name under which an input is translated from TypeScript.
const TYPESCRIPT_NAME: &str = "<repl>.ts";
/// The variable in which a module keeps the value of its last statement.
const RESULT: &str = "$result$";
/// The parser recurses with no guard, and this is more stack than a byte of source can make it use.
const STACK_PER_BYTE: usize = 8 << 10;

pub enum Input {
    Script(Script),
    /// Input with `await` or `import`. It assigns what it has `declared` to global variables, and its default export is
    /// its result.
    Module {
        script: Script,
        declared: Vec<String>,
    },
}

impl Input {
    /// `None` if `text`, which ends with a newline, stops in the middle of something. What is not valid as JavaScript is
    /// tried as TypeScript.
    pub fn compile(text: &str) -> Result<Option<Input>, Error> {
        Input::compile_as(NAME, text).or_else(|error| Input::compile_as(TYPESCRIPT_NAME, text).map_err(|_| error))
    }

    fn compile_as(name: &str, text: &str) -> Result<Option<Input>, Error> {
        let compile = |text: &str, goal| Script::compile(name, text, goal);
        // `{ a: 1 }` is more likely to be meant as an object than as a block.
        let enclosed = format!("({text})");
        let is_object = text.trim_start().starts_with('{') && compile(&enclosed, Goal::Detect).is_ok();
        let text = if is_object { &enclosed } else { text };
        match (compile(text, Goal::Script), compile(text, Goal::Module)) {
            (Ok(_), Ok(_)) if has_top_level_await(name, text) => Input::module(name, text).map(Some),
            (Ok(script), _) => Ok(Some(Input::Script(script))),
            (Err(_), Ok(_)) => Input::module(name, text).map(Some),
            (Err(first), Err(second)) if is_cut_short(&first, text) || is_cut_short(&second, text) => Ok(None),
            (Err(first), Err(_)) => Err(compile(text, Goal::Detect).err().unwrap_or(first)),
        }
    }

    /// The input for `text`, if that makes sense only as a module.
    pub fn of_module(name: &str, text: &str) -> Option<Input> {
        let is_script = Script::compile(name, text, Goal::Script).is_ok() && !has_top_level_await(name, text);
        if is_script || Script::compile(name, text, Goal::Module).is_err() {
            return None;
        }
        Input::module(name, text).ok()
    }

    fn module(name: &str, text: &str) -> Result<Input, Error> {
        let language = if name == TYPESCRIPT_NAME { SourceType::ts().with_module(true) } else { SourceType::mjs() };
        let Rewriter { text, declared, .. } =
            rewrite(text, language).ok_or_else(|| Error::new("The input is too long"))?;
        Ok(Input::Module { script: Script::compile(name, text, Goal::Module)?, declared })
    }

    pub fn evaluate(self, engine: &mut Engine) -> Result<Value, Error> {
        match self {
            Input::Script(script) => engine.run(&script),
            Input::Module { script, declared } => {
                if !declared.is_empty() {
                    engine.run(&Script::compile(NAME, format!("var {}", declared.join(", ")), Goal::Script)?)?;
                }
                let exports = engine.run(&script)?;
                engine.with(|cx| cx.get(&exports, "default"))
            }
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

/// A script would take `await (x)` for a call. In a class's static block `await` is not allowed, though it is in any
/// async function inside.
fn has_top_level_await(name: &str, text: &str) -> bool {
    text.contains("await")
        && Script::compile(name, format!("class C {{ static {{ {text}\n}} }}"), Goal::Script).is_err()
}

/// Turns the top-level declarations of a module into assignments to globals, so that its functions and later inputs
/// share the variables.
struct Rewriter<'t> {
    written: &'t str,
    /// How much of `written` has been dealt with.
    done: usize,
    text: String,
    declared: Vec<String>,
    /// The statements that copy to globals what is hoisted.
    prologue: String,
}

/// `text` must be a valid module.
fn rewrite(text: &str, language: SourceType) -> Option<Rewriter<'_>> {
    let work = || {
        let arena = Allocator::default();
        let program = Parser::new(&arena, text, language).parse().program;
        let mut rewriter =
            Rewriter { written: text, done: 0, text: String::new(), declared: Vec::new(), prologue: String::new() };
        for statement in &program.body {
            rewriter.statement(statement);
        }
        if let Some(Statement::ExpressionStatement(last)) = program.body.last() {
            rewriter.insert(last.span.start, &format!(";{RESULT} = "));
        }
        rewriter.insert(text.len() as u32, &format!("\nvar {RESULT}; export {{ {RESULT} as default }};"));
        rewriter.text.insert_str(0, &rewriter.prologue);
        rewriter
    };
    let builder = thread::Builder::new().stack_size((1 << 20) + text.len() * STACK_PER_BYTE);
    thread::scope(|scope| builder.spawn_scoped(scope, work).ok()?.join().ok())
}

impl Rewriter<'_> {
    fn replace(&mut self, span: Span, replacement: &str) {
        self.text += self.written.get(self.done..span.start as usize).unwrap_or_default();
        self.text += replacement;
        self.done = span.end as usize;
    }

    fn insert(&mut self, position: u32, addition: &str) {
        self.replace(Span::empty(position), addition);
    }

    /// Declares a global, and gives the statement that copies the module's own variable to it.
    fn copy(&mut self, binding: &BindingIdentifier) -> String {
        self.declared.push(binding.name.to_string());
        format!(";globalThis.{0} = {0};", binding.name)
    }

    fn hoist(&mut self, binding: &BindingIdentifier) {
        let copy = self.copy(binding);
        self.prologue += &copy;
    }

    fn statement(&mut self, statement: &Statement) {
        let (binding, span) = match statement {
            Statement::VariableDeclaration(it) if !it.declare && !it.kind.is_using() => return self.variables(it),
            Statement::FunctionDeclaration(function) => {
                if let Some(name) = function.id.as_ref().filter(|_| function.body.is_some()) {
                    self.hoist(name);
                }
                return;
            }
            Statement::ImportDeclaration(import) if import.import_kind.is_value() => {
                for specifier in import.specifiers.iter().flatten() {
                    if !matches!(specifier, ImportDeclarationSpecifier::ImportSpecifier(it) if it.import_kind.is_type())
                    {
                        self.hoist(specifier.local());
                    }
                }
                return;
            }
            Statement::ClassDeclaration(class) if !class.declare => (class.id.as_ref(), class.span),
            Statement::TSEnumDeclaration(it) if !it.declare && !it.r#const => (Some(&it.id), it.span),
            _ => return,
        };
        if let Some(binding) = binding {
            let copy = self.copy(binding);
            self.insert(span.end, &copy);
        }
    }

    /// `let a = 1, { b } = c` becomes `;(a = 1), ({ b } = c);`.
    fn variables(&mut self, declaration: &VariableDeclaration) {
        let Some(first) = declaration.declarations.first() else { return };
        self.replace(Span::new(declaration.span.start, first.span.start), ";");
        for declarator in &declaration.declarations {
            self.declared.extend(declarator.id.get_binding_identifiers().iter().map(|it| it.name.to_string()));
            let end = declarator.type_annotation.as_ref().map_or(declarator.id.span().end, |it| it.span.start);
            let target = self.written.get(declarator.span.start as usize..end as usize).unwrap_or_default();
            let target = target.trim_end().trim_end_matches('!');
            match &declarator.init {
                Some(value) => {
                    self.replace(Span::new(declarator.span.start, value.span().start), &format!("({target} = "));
                    self.insert(declarator.span.end, ")");
                }
                None if declaration.kind.is_var() => self.replace(declarator.span, target),
                None => self.replace(declarator.span, &format!("({target} = undefined)")),
            }
        }
        self.insert(declaration.span.end, ";");
    }
}
