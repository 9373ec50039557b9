//! What node cannot judge of buffers, URLs, `crypto` and `zlib`: the URL Standard's own tests, the limits, and what is
//! not provided.

use libtest_mimic::Trial;

use super::Folder;

trials! {
    a_decompression_bomb_meets_the_memory_limit,
    a_stream_expands_no_faster_than_it_is_read,
    a_long_derivation_meets_the_timeout,
    an_absent_algorithm_says_so,
}

/// It needs the folder `url/resources` of the web platform's tests, named by `URL_TESTS_DIR`.
pub fn url_standard() -> Vec<Trial> {
    let data = std::env::var("URL_TESTS_DIR").unwrap_or_default();
    let is_missing = data.is_empty();
    let trial = Trial::test("command/urls_follow_the_standard", move || {
        let folder = Folder::new("urls_follow_the_standard");
        folder.write("check.mjs", include_str!("url-standard.mjs"));
        let data = std::path::absolute(data).unwrap();
        assert_eq!(folder.output(&["check.mjs", data.to_str().unwrap()]), "done\n");
        Ok(())
    });
    vec![trial.with_ignored_flag(is_missing)]
}

/// Two gigabytes of zeros, as many gzip members.
const BOMB: &str = "import zlib from 'node:zlib';
    const bomb = Buffer.concat(Array(2000).fill(zlib.gzipSync(Buffer.alloc(1 << 20))));";

fn a_decompression_bomb_meets_the_memory_limit(folder: &Folder) {
    folder.write("a.mjs", format!("{BOMB} zlib.gunzipSync(bomb);"));
    folder.fails(&["--max-memory=32M", "a.mjs"], 3, &["memory"]);
}

fn a_stream_expands_no_faster_than_it_is_read(folder: &Folder) {
    let reader = "const stream = zlib.createGunzip().end(bomb);
        setTimeout(() => console.log(stream.readableLength < 1 << 20));";
    folder.write("a.mjs", format!("{BOMB} {reader}"));
    assert_eq!(folder.output(&["--max-memory=32M", "a.mjs"]), "true\n");
}

fn a_long_derivation_meets_the_timeout(folder: &Folder) {
    folder.write("a.mjs", "import { pbkdf2Sync } from 'node:crypto'; pbkdf2Sync('a', 'b', 2 ** 31 - 1, 99, 'sha1');");
    folder.fails(&["--timeout=200ms", "a.mjs"], 3, &["time"]);
}

fn an_absent_algorithm_says_so(folder: &Folder) {
    for (module, call) in [("zlib", "brotliCompressSync"), ("crypto", "createCipheriv")] {
        folder.write("a.mjs", format!("import {{ {call} }} from 'node:{module}'; {call}();"));
        folder.fails(&["a.mjs"], 1, &[&format!("{module}.{call} is not provided")]);
    }
}
