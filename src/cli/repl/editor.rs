//! The line editor's thread, with its history and its completion of names.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::{env, thread};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor, Helper};

pub enum Prompt {
    First,
    /// The input so far is not complete.
    More,
}

pub enum Event {
    Line(String),
    /// Asks for the names that can follow a path and a dot.
    Complete(String, Sender<Vec<String>>),
    /// Ctrl-C.
    Cancel,
    End,
}

/// Starts a thread that reads one line for each of `prompts`.
pub fn start(prompts: Receiver<Prompt>) -> rustyline::Result<Receiver<Event>> {
    let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List);
    let mut editor = Editor::<Names, FileHistory>::with_config(config.max_history_size(1000)?.build())?;
    let ((events, received), history) = (mpsc::channel(), history_file());
    editor.set_helper(Some(Names(events.clone())));
    // The REPL works without its history, so a file that cannot be read or written is passed over.
    history.as_ref().map(|path| editor.load_history(path));
    thread::Builder::new().spawn(move || {
        for prompt in prompts {
            let event = match editor.readline(if matches!(prompt, Prompt::First) { "> " } else { "... " }) {
                Ok(line) => Event::Line(line),
                Err(ReadlineError::Interrupted) => Event::Cancel,
                Err(_) => Event::End,
            };
            history.as_ref().map(|path| editor.append_history(path));
            events.send(event).ok();
        }
    })?;
    Ok(received)
}

fn history_file() -> Option<PathBuf> {
    let chosen = env::var_os("STAMPEDE_HISTORY").map(PathBuf::from);
    let path = chosen.or_else(|| Some(env::home_dir()?.join(".stampede_history")))?;
    (io::stdin().is_terminal() && !path.as_os_str().is_empty()).then_some(path)
}

struct Names(Sender<Event>);

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

impl Completer for Names {
    type Candidate = String;

    /// Only a path of plain names is looked into, so that no call is made.
    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line.get(..cursor).unwrap_or(line);
        let word = typed.rsplit(|character| !is_name_part(character) && character != '.').next().unwrap_or_default();
        let word = word.strip_prefix("...").unwrap_or(word);
        let (path, start) = word.rsplit_once('.').unwrap_or(("", word));
        let (reply, answer) = mpsc::channel();
        if !word.is_empty() && !word.starts_with('.') {
            self.0.send(Event::Complete(path.to_owned(), reply)).ok();
        } else {
            drop(reply);
        }
        let mut names = answer.recv().unwrap_or_default();
        names.retain(|name| {
            name.starts_with(start) && name.chars().all(is_name_part) && !name.starts_with(char::is_numeric)
        });
        names.sort();
        names.dedup();
        Ok((typed.len() - start.len(), names))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}
impl Validator for Names {}
impl Helper for Names {}
