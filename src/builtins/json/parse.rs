//! The JSON parser (ECMA-404), for either width of text.

use std::ops::Range;

use super::habits::{self, HABITS, Habits, MAX_RECORD};
use super::quote::plain_prefix;
use crate::builtins::array;
use crate::runtime::prelude::*;
use crate::runtime::shape::Shape;
use crate::text::{CodeUnit, digit_value, number};
use crate::vm::modules;

/// A JSON Parse Record for each value of a document, in the order in which they start.
pub struct Snapshot {
    pub values: List,
    /// The key of each value that is a member of an object.
    pub keys: List<Key>,
    pub extents: Vec<Extent>,
}

pub struct Extent {
    pub text: Range<usize>,
    /// The number of the first record that is not inside this one.
    pub after: usize,
}

/// ParseJSON (ECMA-262, sec-ParseJSON)
pub fn parse_text(vm: &mut Vm, text: JsStr) -> JsResult<Value> {
    parse_recording(vm, text, None)
}

/// [`parse_text`], for the content of the file `name`. An error names the file, and has the fault as its stack trace.
pub fn parse_file(vm: &mut Vm, name: &str, text: JsStr) -> JsResult<Value> {
    fn parse<U: CodeUnit>(vm: &mut Vm, name: &str, units: &[U]) -> JsResult<Value> {
        let mut parser = Parser::new(vm, units, None);
        let result = parser.document(vm);
        vm.completion(result)?.map_err(|error| {
            let message = error.as_object().and_then(|error| error.peek(vm, keys::MESSAGE)?.as_string());
            let message = format!("{name}: {}", message.map(|message| message.to_rust(vm)).unwrap_or_default());
            let (line, column) = parser.line_and_column();
            modules::syntax_error_in(vm, vm.realm(), &format!("{name}:{line}:{column}"), &message)
        })
    }
    match text.chars(vm) {
        Chars::Latin1(units) => parse(vm, name, units),
        Chars::Utf16(units) => parse(vm, name, units),
    }
}

pub fn parse_recording(vm: &mut Vm, text: JsStr, snapshot: Option<&mut Snapshot>) -> JsResult<Value> {
    match text.chars(vm) {
        Chars::Latin1(units) => Parser::new(vm, units, snapshot).document(vm),
        Chars::Utf16(units) => Parser::new(vm, units, snapshot).document(vm),
    }
}

struct Parser<'a, U> {
    text: &'a [U],
    position: usize,
    /// The members of the objects and arrays that are still open.
    keys: List<Key>,
    values: List,
    habits: Gc<Habits>,
    /// The last string that had an escape.
    unescaped: StringBuilder,
    snapshot: Option<&'a mut Snapshot>,
}

impl<'a, U: CodeUnit> Parser<'a, U> {
    fn new(vm: &Vm, text: &'a [U], snapshot: Option<&'a mut Snapshot>) -> Parser<'a, U> {
        let keys = List::new(vm);
        let values = List::new(vm);
        Parser { text, position: 0, keys, values, habits: HABITS.get(vm), unescaped: StringBuilder::new(), snapshot }
    }

    fn document(&mut self, vm: &mut Vm) -> JsResult<Value> {
        let value = self.value(vm, Key::index(0))?;
        self.skip_space();
        if self.position < self.text.len() {
            return Err(vm.syntax_error(format!("Unexpected non-whitespace character after JSON at {}", self.place())));
        }
        Ok(value)
    }

    /// The next unit, or for one that is not Latin-1 or for the end, a byte that means nothing in JSON.
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.text.get(self.position).map_or(0xff, |&unit| u8::try_from(Into::<u16>::into(unit)).unwrap_or(0xff))
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.position += usize::from(found);
        found
    }

    #[inline(always)]
    fn skip_space(&mut self) {
        while matches!(self.peek(), b' ' | b'\n' | b'\t' | b'\r') {
            self.position += 1;
        }
    }

    #[inline(always)]
    fn eat_token(&mut self, byte: u8) -> bool {
        self.eat(byte) || {
            self.skip_space();
            self.eat(byte)
        }
    }

    /// A value, which is the member `name` of an object, or in an array that is.
    #[inline(always)]
    fn value(&mut self, vm: &mut Vm, name: Key) -> JsResult<Value> {
        self.skip_space();
        if self.snapshot.is_some() { self.recorded_value(vm, name) } else { self.bare_value(vm, name) }
    }

    #[inline(never)]
    fn recorded_value(&mut self, vm: &mut Vm, name: Key) -> JsResult<Value> {
        let start = self.position;
        let record = self.snapshot.as_mut().map_or(0, |snapshot| {
            snapshot.values.push(vm, Value::UNDEFINED);
            snapshot.keys.push(vm, name);
            snapshot.extents.push(Extent { text: start..start, after: 0 });
            snapshot.extents.len() - 1
        });
        let value = self.bare_value(vm, name)?;
        if let Some(snapshot) = &mut self.snapshot {
            snapshot.values.set(record, value);
            snapshot.extents[record] = Extent { text: start..self.position, after: snapshot.extents.len() };
        }
        Ok(value)
    }

    fn bare_value(&mut self, vm: &mut Vm, name: Key) -> JsResult<Value> {
        match self.peek() {
            b'"' => self.string(vm).map(|chars| vm.string_from(chars).into()),
            b'{' => self.object(vm, name).map(Value::from),
            b'[' => self.array(vm, name).map(Value::from),
            b'-' | b'0'..=b'9' => self.number(vm),
            b't' => self.literal(vm, b"true", Value::TRUE),
            b'f' => self.literal(vm, b"false", Value::FALSE),
            b'n' => self.literal(vm, b"null", Value::NULL),
            _ => Err(self.unexpected(vm)),
        }
    }

    #[inline(always)]
    fn literal(&mut self, vm: &Vm, word: &[u8], value: Value) -> JsResult<Value> {
        if word.iter().all(|&byte| self.eat(byte)) { Ok(value) } else { Err(self.unexpected(vm)) }
    }

    /// Reads digits, appending them to `so_far` while that is exact, and tells how many there were.
    #[inline(always)]
    fn digits(&mut self, so_far: &mut u64) -> usize {
        let start = self.position;
        while let digit @ b'0'..=b'9' = self.peek() {
            *so_far = so_far.wrapping_mul(10).wrapping_add((digit - b'0').into());
            self.position += 1;
        }
        self.position - start
    }

    #[inline]
    fn number(&mut self, vm: &Vm) -> JsResult<Value> {
        /// So few digits make an exact double, and so does such a power of ten: their quotient is rounded once.
        const EXACT_DIGITS: usize = 15;
        const POWERS: [f64; EXACT_DIGITS] =
            [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
        let start = self.position;
        let is_negative = self.eat(b'-');
        let mut significand = 0;
        let whole = if self.eat(b'0') { 1 } else { self.digits(&mut significand) };
        if (1..10).contains(&whole) && !is_negative && !matches!(self.peek(), b'.' | b'e' | b'E') {
            return Ok(Value::int(significand as i32));
        }
        if whole == 0 {
            return Err(self.error(vm, "No number after minus sign"));
        }
        let fraction = self.eat(b'.').then(|| self.digits(&mut significand));
        if fraction == Some(0) {
            return Err(self.error(vm, "Unterminated fractional number"));
        }
        if self.eat(b'e') || self.eat(b'E') {
            self.position += usize::from(matches!(self.peek(), b'+' | b'-'));
            if self.digits(&mut 0) == 0 {
                return Err(self.error(vm, "Exponent part is missing a number"));
            }
        } else if whole + fraction.unwrap_or(0) <= EXACT_DIGITS {
            let number = if is_negative { -1.0 } else { 1.0 } * significand as i64 as f64;
            return Ok(fraction.map_or(number, |digits| number / POWERS[digits]).into());
        }
        Ok(number::decimal_value(U::chars(&self.text[start..self.position])).into())
    }

    /// Reads a string from its opening quote.
    #[inline(always)]
    fn string(&mut self, vm: &mut Vm) -> JsResult<Chars<'_>> {
        self.position += 1;
        let run = self.plain_run();
        if self.eat(b'"') { Ok(run) } else { self.escaped_string(vm, run) }
    }

    #[inline(always)]
    fn plain_run(&mut self) -> Chars<'a> {
        let rest = &self.text[self.position..];
        let length = plain_prefix(rest);
        self.position += length;
        U::chars(&rest[..length])
    }

    #[inline(never)]
    fn escaped_string(&mut self, vm: &mut Vm, first_run: Chars) -> JsResult<Chars<'_>> {
        self.unescaped.clear();
        self.unescaped.push_chars(first_run);
        while self.eat(b'\\') {
            let unit = self.escape(vm)?;
            self.unescaped.push(unit);
            if self.peek() != b'\\' {
                let run = self.plain_run();
                self.unescaped.push_chars(run);
            }
        }
        match self.eat(b'"') {
            true => self.unescaped.check(vm).map(|()| self.unescaped.chars()),
            false if self.position == self.text.len() => Err(self.error(vm, "Unterminated string")),
            false => Err(self.error(vm, "Bad control character in string literal")),
        }
    }

    /// The unit that the escape after a backslash stands for.
    #[inline(always)]
    fn escape(&mut self, vm: &Vm) -> JsResult<u16> {
        if self.eat(b'u') {
            return (0..4).try_fold(0, |unit, _| {
                let digit = digit_value(self.peek().into(), 16).ok_or_else(|| self.error(vm, "Bad Unicode escape"))?;
                self.position += 1;
                Ok(unit << 4 | digit as u16)
            });
        }
        let unit = match self.peek() {
            same @ (b'"' | b'\\' | b'/') => same,
            b'b' => 8,
            b'f' => 12,
            b'n' => b'\n',
            b'r' => b'\r',
            b't' => b'\t',
            _ => return Err(self.error(vm, "Bad escaped character")),
        };
        self.position += 1;
        Ok(unit.into())
    }

    /// Reads `key` in its quotes, if that comes next. It must be one of the habits'.
    #[inline(always)]
    fn eat_key(&mut self, key: Key) -> bool {
        let is_quote = |unit: &U| Into::<u16>::into(*unit) == u16::from(b'"');
        if let Some(atom) = key.as_atom()
            && let Some(expected) = atom.flat_chars()
            && let Some([open, written @ .., close]) = self.text.get(self.position..self.position + expected.len() + 2)
            && is_quote(open)
            && is_quote(close)
            && U::chars(written) == expected
        {
            self.position += expected.len() + 2;
            return true;
        }
        false
    }

    /// Reads a key and its colon. `history` stands for what came before it, and `expected` is for an error.
    #[inline(always)]
    fn key(&mut self, vm: &mut Vm, history: u64, expected: &str) -> JsResult<Key> {
        self.skip_space();
        let key = match self.habits.key_after(history) {
            Some(key) if self.eat_key(key) => key,
            _ => self.unforeseen_key(vm, history, expected)?,
        };
        if self.eat_token(b':') { Ok(key) } else { Err(self.error(vm, "Expected ':' after property name")) }
    }

    fn unforeseen_key(&mut self, vm: &mut Vm, history: u64, expected: &str) -> JsResult<Key> {
        if self.peek() != b'"' {
            return Err(self.error(vm, &format!("Expected {expected}")));
        }
        let key = self.string(vm)?.key(vm);
        self.habits.note_key_after(vm, history, key);
        Ok(key)
    }

    fn array(&mut self, vm: &mut Vm, name: Key) -> JsResult<Dense> {
        vm.check_stack()?;
        self.position += 1;
        let base = self.values.len();
        let mut is_open = !self.eat_token(b']');
        while is_open {
            vm.poll()?;
            let element = self.value(vm, name)?;
            self.values.push(vm, element);
            is_open = self.continues(vm, b']', "Expected ',' or ']' after array element")?;
        }
        let array = array::from_slice(vm, &self.values.as_slice(vm)[base..])?;
        self.values.truncate(base);
        Ok(array)
    }

    fn object(&mut self, vm: &mut Vm, name: Key) -> JsResult<Object> {
        vm.check_stack()?;
        self.position += 1;
        if self.eat_token(b'}') {
            return Ok(vm.new_object());
        }
        vm.poll()?;
        let first = self.key(vm, !name.bits(), "property name or '}'")?;
        let Some(shape) = self.habits.likely_shape(name, first) else {
            let value = self.value(vm, first)?;
            self.keys.push(vm, first);
            self.values.push(vm, value);
            return self.other_members(vm, name, 1);
        };
        let object = Object::with_values(vm, shape, &[Value::UNDEFINED; MAX_RECORD][..shape.count() as usize]);
        let read = self.likely_members(vm, object, shape)?;
        if read == shape.count() as usize && self.eat_token(b'}') {
            return Ok(object);
        }
        for (slot, key, _) in shape.properties().take(read) {
            self.keys.push(vm, key);
            self.values.push(vm, object.slot_value(slot));
        }
        self.other_members(vm, name, read)
    }

    /// Reads members into `object`, from the value of the first, for as long as their keys are those of its `shape`.
    /// It tells how many there were.
    #[inline(always)]
    fn likely_members(&mut self, vm: &mut Vm, object: Object, shape: Gc<Shape>) -> JsResult<usize> {
        for (slot, key, _) in shape.properties() {
            let before = self.position;
            if slot > 0 && !self.eat_next_key(key) {
                self.position = before;
                return Ok(slot as usize);
            }
            let value = self.value(vm, key)?;
            object.set_slot_value(slot, value);
        }
        Ok(shape.count() as usize)
    }

    /// Reads a comma, `key` and a colon, or some of them.
    #[inline(always)]
    fn eat_next_key(&mut self, key: Key) -> bool {
        if !self.eat_token(b',') {
            return false;
        }
        self.skip_space();
        self.eat_key(key) && self.eat_token(b':')
    }

    /// Reads the rest of an object whose first `read` members are at the ends of the lists.
    #[inline(never)]
    fn other_members(&mut self, vm: &mut Vm, name: Key, read: usize) -> JsResult<Object> {
        let key_base = self.keys.len() - read;
        let value_base = self.values.len() - read;
        let mut history = self.keys.as_slice(vm)[key_base..].iter().copied().fold(0, habits::extend);
        while self.continues(vm, b'}', "Expected ',' or '}' after property value")? {
            vm.poll()?;
            let key = self.key(vm, history, "double-quoted property name")?;
            let value = self.value(vm, key)?;
            self.keys.push(vm, key);
            self.values.push(vm, value);
            history = habits::extend(history, key);
        }
        let keys = &self.keys.as_slice(vm)[key_base..];
        let object = self.habits.build(vm, name, history, keys, &self.values.as_slice(vm)[value_base..]);
        self.keys.truncate(key_base);
        self.values.truncate(value_base);
        Ok(object)
    }

    /// Reads a comma, or else the closing bracket.
    #[inline(always)]
    fn continues(&mut self, vm: &Vm, closer: u8, complaint: &str) -> JsResult<bool> {
        match self.eat_token(b',') {
            false if !self.eat(closer) => Err(self.error(vm, complaint)),
            has_more => Ok(has_more),
        }
    }

    #[cold]
    fn error(&self, vm: &Vm, complaint: &str) -> Thrown {
        vm.syntax_error(format!("{complaint} in JSON at {}", self.place()))
    }

    #[cold]
    fn place(&self) -> String {
        let (line, column) = self.line_and_column();
        format!("position {} (line {line} column {column})", self.position)
    }

    /// Both count from 1.
    fn line_and_column(&self) -> (usize, usize) {
        let mut line = 1;
        let mut column = 1;
        let mut previous = 0;
        for &unit in self.text.iter().take(self.position) {
            let unit: u16 = unit.into();
            match (previous, unit) {
                (0x0D, 0x0A) => {}
                (_, 0x0A | 0x0D) => {
                    line += 1;
                    column = 1;
                }
                _ => column += 1,
            }
            previous = unit;
        }
        (line, column)
    }

    #[cold]
    fn unexpected(&self, vm: &Vm) -> Thrown {
        /// How much text is quoted on either side.
        const CONTEXT: usize = 10;
        let (text, position) = (U::chars(self.text), self.position);
        if position == text.len() {
            return vm.syntax_error("Unexpected end of JSON input");
        }
        let quoted = match text.len() <= 4 * CONTEXT {
            true => 0..text.len(),
            false => position.saturating_sub(CONTEXT)..text.len().min(position + CONTEXT),
        };
        let (before, after) =
            (if quoted.start > 0 { "..." } else { "" }, if quoted.end < text.len() { "..." } else { "" });
        let (token, quoted) =
            (text.slice(position..position + 1).to_string_lossy(), text.slice(quoted).to_string_lossy());
        vm.syntax_error(format!("Unexpected token '{token}', {before}\"{quoted}\"{after} is not valid JSON"))
    }
}
