//! The generated source through which an ECMAScript module imports one that is built in, or is CommonJS.

use super::REQUIRE;
use super::sources::WHOLE_EXPORT;
use crate::bytecode::GENERATED;

/// A module that exports what `require(name)` gives, and each of `names` from that.
pub(super) fn facade<'a>(name: &str, names: impl Iterator<Item = &'a str>) -> String {
    let key = literal(REQUIRE);
    let name = literal(name);
    let mut text = format!("{GENERATED}const all = globalThis[Symbol.for({key})]({name}); export default all;\n");
    for (index, name) in names.filter(|&name| name != "default").enumerate() {
        let value = if name == WHOLE_EXPORT { "all".to_owned() } else { format!("all?.[{}]", literal(name)) };
        text += &format!("const _{index} = {value}; export {{ _{index} as {} }};\n", literal(name));
    }
    text
}

/// A string literal. The escapes that Rust's `escape_default` writes are all JavaScript's too.
fn literal(text: &str) -> String {
    format!("\"{}\"", text.escape_default())
}
