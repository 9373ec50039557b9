//! Running scripts that are not trusted, one after another in the same engine.

use std::time::Duration;

use stampede::{Engine, Error};

const SCRIPTS: [&str; 6] = [
    "try { for (;;); } finally { 'never reached' }",
    "const hoard = []; for (;;) hoard.push(new ArrayBuffer(1 << 20))",
    "hoard.length = 0; /^(a+)+$/.test('a'.repeat(60) + '!')",
    "(function deeper() { deeper() })()",
    "require('fs')",
    "`still working: ${6 * 7}`",
];

fn main() {
    let mut engine =
        Engine::builder().timeout(Duration::from_secs(2)).max_memory(32 << 20).max_instructions(5_000_000).build();
    for script in SCRIPTS {
        match engine.eval::<String>(script) {
            Ok(text) => println!("{text}"),
            Err(Error::Limit(limit)) => println!("stopped: {limit:?}"),
            Err(error) => println!("failed: {error}"),
        }
    }
}
