//! Array and object literals that hold only data, which are read without the parser and kept as JSON.
//!
//! The reader knows the common spellings of primitives and keys, and no more. Whatever it accepts is a valid literal in
//! strict and in sloppy code, with the value that its JSON has. The parser gets the rest.

use std::fmt::Write;

use super::skim::lexical;

/// A deeper literal is not taken for data. That bounds the recursion of all that reads or copies one.
const MAX_DEPTH: u32 = 32;

/// Appends to `json` the literal that opens at `start`, and gives its end. Gives `None` if it is not all data.
pub fn read_as_json(text: &str, start: usize, json: &mut String) -> Option<usize> {
    let mut reader = Reader { text, at: start, json };
    reader.value(0)?;
    Some(reader.at)
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    json: &'a mut String,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Passes over white space and comments, and gives the byte after them.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        let source = self.text.as_bytes();
        loop {
            self.at = match *self.rest() {
                [b' ' | b'\t' | b'\n' | b'\r', ..] => self.at + 1,
                [b'/', b'/', ..] => lexical::line_end(source, self.at),
                [b'/', b'*', ..] => lexical::block_comment_end(source, self.at + 2),
                [byte, ..] => return Some(byte),
                [] => return None,
            };
        }
    }

    fn copy_byte(&mut self, byte: u8) {
        self.json.push(byte.into());
        self.at += 1;
    }

    fn word(&mut self) -> &'a str {
        let start = self.at;
        self.at = lexical::ascii_word_end(self.text.as_bytes(), start);
        &self.text[start..self.at]
    }

    fn value(&mut self, depth: u32) -> Option<()> {
        match self.peek()? {
            b'[' | b'{' if depth == MAX_DEPTH => None,
            b'[' => self.list(*b"[]", |this| this.value(depth + 1)),
            b'{' => self.list(*b"{}", |this| this.property(depth + 1)),
            quote @ (b'"' | b'\'') => self.string(quote),
            b'0'..=b'9' | b'.' => self.number(),
            b'-' => {
                self.copy_byte(b'-');
                self.number()
            }
            b'!' => {
                self.at += 1;
                let word = self.word();
                let (_, truth) = [("0", "true"), ("1", "false")].into_iter().find(|&(digit, _)| digit == word)?;
                self.json.push_str(truth);
                Some(())
            }
            _ => {
                let word = self.word();
                matches!(word, "true" | "false" | "null").then(|| self.json.push_str(word))
            }
        }
    }

    /// Items between brackets. A comma may follow the last.
    fn list(&mut self, [opener, closer]: [u8; 2], item: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        self.copy_byte(opener);
        while self.peek()? != closer {
            item(self)?;
            if self.peek()? == closer {
                break;
            }
            self.at += self.rest().starts_with(b",").then_some(1)?;
            if self.peek()? != closer {
                self.json.push(',');
            }
        }
        self.copy_byte(closer);
        Some(())
    }

    fn property(&mut self, depth: u32) -> Option<()> {
        let start = self.json.len();
        match self.peek()? {
            quote @ (b'"' | b'\'') => self.string(quote)?,
            _ => self.bare_key()?,
        }
        // In a literal `__proto__` sets the prototype, and escapes could spell it.
        let key = &self.json[start + 1..];
        let may_set_prototype = key.starts_with(['_', '\\']) && (key == "__proto__\"" || key.contains("\\u00"));
        if may_set_prototype || self.peek()? != b':' {
            return None;
        }
        self.copy_byte(b':');
        self.value(depth)
    }

    /// A name, or an integer that is spelled as its key is.
    fn bare_key(&mut self) -> Option<()> {
        const MOST_EXACT_DIGITS: usize = 15;
        let word = self.word();
        let is_plain = match word.as_bytes() {
            [] | [b'0', _, ..] => false,
            digits @ [b'0'..=b'9', ..] => digits.len() <= MOST_EXACT_DIGITS && digits.iter().all(u8::is_ascii_digit),
            _ => true,
        };
        is_plain.then(|| self.json.extend(["\"", word, "\""]))
    }

    fn digits(&mut self) -> &'a str {
        let start = self.at;
        self.at += self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        &self.text[start..self.at]
    }

    fn copy_digits(&mut self) -> Option<()> {
        let digits = self.digits();
        (!digits.is_empty()).then(|| self.json.push_str(digits))
    }

    /// What follows a number, such as the `n` of a BigInt, is refused by the list that it is in.
    fn number(&mut self) -> Option<()> {
        match *self.rest() {
            [b'0', b'x' | b'X', ..] => {
                let integer = u64::from_str_radix(&self.word()[2..], 16).ok()?;
                return write!(self.json, "{integer}").ok();
            }
            [b'0', b'0'..=b'9', ..] => return None,
            [b'.', ..] => self.json.push('0'),
            _ => self.copy_digits()?,
        }
        if let [b'.', ..] = self.rest() {
            self.copy_byte(b'.');
            self.copy_digits()?;
        }
        if let [b'e' | b'E', ..] = self.rest() {
            self.copy_byte(b'e');
            if let [sign @ (b'+' | b'-'), ..] = *self.rest() {
                self.copy_byte(sign);
            }
            self.copy_digits()?;
        }
        Some(())
    }

    fn string(&mut self, quote: u8) -> Option<()> {
        self.copy_byte(b'"');
        loop {
            let rest = self.rest();
            let length = rest.iter().position(|byte| matches!(byte, b'"' | b'\'' | b'\\' | ..b' '))?;
            self.json.push_str(&self.text[self.at..self.at + length]);
            self.at += length + 1;
            match rest[length] {
                byte if byte == quote => break,
                b'\'' => self.json.push('\''),
                b'"' => self.json.push_str("\\\""),
                b'\t' => self.json.push_str("\\t"),
                b'\\' => self.escape()?,
                _ => return None,
            }
        }
        self.json.push('"');
        Some(())
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Option<()> {
        let letter = *self.rest().first()?;
        self.at += 1;
        let (prefix, length) = match letter {
            b'u' => ("\\u", 4),
            b'x' => ("\\u00", 2),
            b'\'' => ("'", 0),
            b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => (&self.text[self.at - 2..self.at], 0),
            _ => return None,
        };
        let digits = self.text.get(self.at..self.at + length)?;
        self.at += length;
        digits.bytes().all(|digit| digit.is_ascii_hexdigit()).then(|| self.json.extend([prefix, digits]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn json_of(text: &str) -> Option<String> {
        let mut json = String::new();
        (read_as_json(text, 0, &mut json)? == text.len()).then_some(json)
    }

    #[test]
    fn data_becomes_json() {
        let cases = [
            ("[ 1, -0, .5, 1E+3, 0xFF, -0x10, !0, !1, null, ]", "[1,-0,0.5,1e+3,255,-16,true,false,null]"),
            ("{ a: {}, /* b */ 'c': [], // d\n 10: 0, class: true }", r#"{"a":{},"c":[],"10":0,"class":true}"#),
            (r#"['"\'', "'\x41\u0042\n\/", 'é']"#, r#"["\"'","'\u0041\u0042\n\/","é"]"#),
        ];
        for (text, json) in cases {
            assert_eq!(json_of(text).as_deref(), Some(json));
        }
    }

    #[test]
    fn all_else_is_left_to_the_parser() {
        let values =
            "undefined , 1n 010 08 1. 1_0 1.5.5 --1 -a !2 !0.5 0x 1e `a` '\\0' '\\v' '\\u{1}' '\\xé' 'a nullé 1+1";
        for value in values.split(' ').chain(["'\n'", "1 2", "1 /*"]) {
            assert_eq!(json_of(&format!("[{value}]")), None, "{value}");
        }
        for key in ["__proto__", "'__proto__'", r"'__prot\x6f__'", "01", "1e3", "1.5", "9007199254740993", "[1]", "é"]
        {
            assert_eq!(json_of(&format!("{{{key}: 1}}")), None, "{key}");
        }
        let nested = |depth: u32| json_of(&("[".repeat(depth as usize) + &"]".repeat(depth as usize)));
        assert!(nested(MAX_DEPTH).is_some());
        assert!(nested(MAX_DEPTH + 1).is_none());
    }
}
