//! The words that bear on nesting, or on how the next token is read.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keyword {
    /// `if`, `for` and `switch`, which have a head in parentheses and then a body.
    Head,
    /// `with` and `catch`, which have a head too, but may go on with the statement before them.
    LaterHead,
    While,
    Do,
    Else,
    /// A reserved word that holds the operand after it, such as `typeof`.
    Prefix,
    /// `await`, `yield` and `void`, which are prefixes in some places and names or types in others.
    PrefixOrName,
    /// A reserved word that starts something, such as `return`.
    Leading,
    /// A word that may join what is before it to what is after it, such as `in`.
    Infix,
    Extends,
    /// `as`, `satisfies` and `implements`, which types follow. The parser reads those in JavaScript too.
    BeforeType,
    /// A name that the parser may take for a keyword that another word follows, such as `async`.
    Contextual,
}

impl Keyword {
    #[inline(always)]
    pub(super) fn of(word: &[u8]) -> Option<Keyword> {
        // Most names fail this quick test.
        match word {
            [b'a'..=b'z', b'a'..=b'z', ..] if word.len() <= "instanceof".len() => Keyword::look_up(word),
            _ => None,
        }
    }

    fn look_up(word: &[u8]) -> Option<Keyword> {
        Some(match word {
            b"if" | b"for" | b"switch" => Keyword::Head,
            b"with" | b"catch" => Keyword::LaterHead,
            b"while" => Keyword::While,
            b"do" => Keyword::Do,
            b"else" => Keyword::Else,
            b"new" | b"typeof" | b"delete" => Keyword::Prefix,
            b"await" | b"yield" | b"void" => Keyword::PrefixOrName,
            b"return" | b"throw" | b"case" | b"default" | b"var" | b"const" | b"function" | b"class" | b"import"
            | b"export" | b"enum" | b"try" | b"break" | b"continue" | b"debugger" => Keyword::Leading,
            b"in" | b"instanceof" | b"of" | b"is" | b"from" | b"assert" | b"finally" => Keyword::Infix,
            b"extends" => Keyword::Extends,
            b"as" | b"satisfies" | b"implements" => Keyword::BeforeType,
            b"async" | b"let" | b"using" | b"get" | b"set" | b"static" | b"accessor" | b"source" | b"defer"
            | b"abstract" | b"asserts" | b"declare" | b"global" | b"infer" | b"interface" | b"keyof" | b"module"
            | b"namespace" | b"out" | b"override" | b"private" | b"protected" | b"public" | b"readonly" | b"type"
            | b"unique" => Keyword::Contextual,
            _ => return None,
        })
    }
}
