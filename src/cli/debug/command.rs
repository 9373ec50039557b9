//! The debugger's commands, which are named as in gdb.

use stampede::Resume;

pub const HELP: &str = "\
break [FILE:]LINE [if CONDITION]  (b)   Pauses there
break FUNCTION [if CONDITION]           Pauses in each function of that name
delete [NUMBER]                   (d)   Removes a breakpoint, or all of them
catch throw, catch off                  Pauses wherever a value is thrown, or no longer
continue                          (c)   Goes on until something pauses the script; so does `run`
step                              (s)   Goes to the next line, into any call
next                              (n)   Goes to the next line of this function
finish                                  Goes on until this function returns
bt                                      Lists the calls in progress
frame [NUMBER], up, down          (f)   Chooses the frame that the commands below look at
print EXPRESSION                  (p)   Evaluates in the frame, and may assign
info locals                             Lists the frame's variables, and those that it closes over
info globals                            Lists the variables at the top level of its file
info breakpoints                        Lists the breakpoints
list [LINE]                       (l)   Shows the source
quit                              (q)   Stops the script
An empty line repeats a step. When piped input ends, the script runs on to its end.
";

pub enum Command<'a> {
    Resume(Resume),
    Break { file: Option<&'a str>, line: Option<u32>, condition: Option<&'a str> },
    BreakIn { function: &'a str, condition: Option<&'a str> },
    Delete(Option<&'a str>),
    CatchThrow(bool),
    Backtrace,
    Frame(Option<usize>),
    Up,
    Down,
    Print(&'a str),
    Locals,
    Globals,
    Breakpoints,
    List(Option<u32>),
    Help,
}

/// A number, unless `text` is empty.
fn number<T: std::str::FromStr>(text: &str) -> Result<Option<T>, String> {
    (!text.is_empty()).then(|| text.parse().map_err(|_| format!("Expected a number, and got \"{text}\"."))).transpose()
}

impl Command<'_> {
    pub fn parse(input: &str) -> Result<Command<'_>, String> {
        let (word, rest) =
            input.split_once(char::is_whitespace).map_or((input, ""), |(word, rest)| (word, rest.trim()));
        Ok(match (word, rest) {
            ("continue" | "c" | "run" | "r", "") => Command::Resume(Resume::Continue),
            ("step" | "s", "") => Command::Resume(Resume::StepIn),
            ("next" | "n", "") => Command::Resume(Resume::StepOver),
            ("finish" | "fin", "") => Command::Resume(Resume::StepOut),
            ("quit" | "q", "") => Command::Resume(Resume::Stop),
            ("break" | "b", _) => {
                let guarded = rest.strip_prefix("if ").map(|condition| ("", condition)).or(rest.split_once(" if "));
                let (place, condition) =
                    guarded.map_or((rest, None), |(place, test)| (place.trim(), Some(test.trim())));
                let is_name_part = |it: char| it.is_alphanumeric() || "_$#.".contains(it);
                if place.chars().all(is_name_part) && place.starts_with(|it: char| !it.is_numeric()) {
                    return Ok(Command::BreakIn { function: place, condition });
                }
                let (file, line) = place.rsplit_once(':').map_or((None, place), |(file, line)| (Some(file), line));
                Command::Break { file, line: number(line)?, condition }
            }
            ("delete" | "d", _) => Command::Delete(Some(rest).filter(|number| !number.is_empty())),
            ("catch", "throw" | "off") => Command::CatchThrow(rest == "throw"),
            ("bt" | "backtrace" | "where", "") => Command::Backtrace,
            ("frame" | "f", _) => Command::Frame(number(rest)?),
            ("up", "") => Command::Up,
            ("down", "") => Command::Down,
            ("print" | "p", _) if !rest.is_empty() => Command::Print(rest),
            ("info" | "i", "locals") | ("locals", "") => Command::Locals,
            ("info" | "i", "globals") => Command::Globals,
            ("info" | "i", "breakpoints" | "break" | "b") => Command::Breakpoints,
            ("list" | "l", _) => Command::List(number(rest)?),
            ("help" | "h", _) => Command::Help,
            _ => return Err(format!("Unknown command \"{input}\". Try \"help\".")),
        })
    }
}
