//! The compiler and the matcher, tested together through the module's public surface.

use super::*;

fn utf16(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

fn compile(pattern: &str, flags: &str) -> Result<Regex, String> {
    Regex::compile(Chars::Utf16(&utf16(pattern)), Flags::parse(Chars::Latin1(flags.as_bytes())).unwrap())
}

fn exec(regex: &Regex, subject: Chars) -> Option<String> {
    let mut scratch = Scratch::default();
    let start = regex.first_start(subject, 0, false)?;
    regex.exec(subject, start, &mut scratch, &Automaton::default(), &|_| false).unwrap().then(|| {
        let text = |group| scratch.capture(group).map_or("-".into(), |range| subject.slice(range).to_string_lossy());
        (0..regex.capture_count()).map(text).collect::<Vec<_>>().join(",")
    })
}

/// Checks the captures, joined by commas with `-` for an unset one, at each width that can hold the subject.
#[track_caller]
fn check(pattern: &str, flags: &str, subject: &str, expected: Option<&str>) {
    let regex = compile(pattern, flags).unwrap();
    assert_eq!(exec(&regex, Chars::Utf16(&utf16(subject))).as_deref(), expected);
    if let Ok(bytes) = subject.chars().map(u8::try_from).collect::<Result<Vec<_>, _>>() {
        assert_eq!(exec(&regex, Chars::Latin1(&bytes)).as_deref(), expected);
    }
}

#[test]
fn runs_give_back_and_take_more() {
    check("(.*)#(.*)", "", "a#b#c", Some("a#b#c,a#b,c"));
    check("<(.+?)>!", "", "<a><b>!", Some("<a><b>!,a><b"));
    check("a{2,3}?b", "", "aaaab", Some("aaab"));
    check(r#""(?:[^"\\]|\\.)*""#, "", r#"="a\"b";"#, Some(r#""a\"b""#));
}

#[test]
fn an_escape_that_starts_with_zero_is_never_a_reference() {
    check(r"(a)\01", "", "aa a\x01", Some("a\x01,a"));
    check(r"\04294967296[\08]\099", "", "\"949672968\099", Some("\"949672968\099"));
    assert!(compile(r"(a)\01", "u").is_err());
}

#[test]
fn control_letters_work_in_a_class() {
    for flags in ["", "u", "v"] {
        check(r"[\cA-\cz]+\cj", flags, "cA\\\x01\x1a\n", Some("\x01\x1a\n"));
    }
    check(r"[\c1\c_\c*]+\c1", "", "1\x11\x1f\\c*\\c1", Some("\x11\x1f\\c*\\c1"));
    assert!(compile(r"[\c1]", "u").is_err());
}

#[test]
fn iterations_forget_captures_and_may_not_be_empty() {
    check("(?:(p)|(q))+", "", "pq", Some("pq,-,q"));
    check("(a*)*", "", "b", Some(",-"));
    check("(a*)+", "", "b", Some(","));
}

#[test]
fn lookbehind_matches_leftwards() {
    check(r"(?<=(\d+)(\d+))$", "", "1053", Some(",1,053"));
    check(r"(?<=\1(a))b", "", "ab aab", Some("b,a"));
    check(r"(?<!(a)b)c", "", "abc", None);
}

#[test]
fn case_folding_depends_on_the_mode() {
    check("k", "i", "\u{212A}", None);
    check("k", "iu", "\u{212A}", Some("\u{212A}"));
    check("\u{178}", "i", "ÿ", Some("ÿ"));
    check(r"\P{Ll}", "iu", "a", Some("a"));
    check(r"\P{Ll}", "iv", "a", None);
}

#[test]
fn modifiers_are_scoped_and_are_not_captures() {
    check("(?i:a)b", "", "AB Ab", Some("Ab"));
    check(r"(?i:a)\1", "", "A\x01", Some("A\x01"));
    assert!(compile(r"(?i:a)\1", "u").is_err());
}

#[test]
fn a_name_may_repeat_only_across_alternatives() {
    check(r"(?:(?<n>a)|(?<\u006E>b))\k<n>", "", "abb", Some("bb,-,b"));
    assert!(compile("(?:(?<n>a)|b)(?:c|(?<n>d))", "").is_err());
}

#[test]
fn classes_hold_strings_under_the_v_flag() {
    check(r"[\q{ab|abc|}--\q{abc}]", "v", "abc", Some("ab"));
    check(r"[\p{L}&&\p{ASCII}]+", "v", "éab", Some("ab"));
    check(r"^\p{RGI_Emoji}$", "v", "🇧🇪", Some("🇧🇪"));
}

#[test]
fn unicode_modes_never_split_a_pair() {
    let trail = |flags| Regex::compile(Chars::Utf16(&[0xDE00]), flags).unwrap();
    assert!(exec(&trail(Flags::empty()), Chars::Utf16(&utf16("😀"))).is_some());
    assert!(exec(&trail(Flags::UNICODE), Chars::Utf16(&utf16("😀"))).is_none());
    check("(.+)(.)", "u", "😀😀", Some("😀😀,😀,😀"));
}

#[test]
fn large_patterns_work_and_absurd_ones_are_refused() {
    let nested = |depth| format!("{}a{}", "(?:b|".repeat(depth), ")+".repeat(depth));
    check(&nested(4000), "", "a", Some("a"));
    check(&format!("{}a{}", "[".repeat(4000), "]".repeat(4000)), "v", "a", Some("a"));
    assert!(compile(&nested(100_000), "").is_err());
    check(&(0..100_000).map(|n| format!("<{n}>")).collect::<Vec<_>>().join("|"), "", "<99999>", Some("<99999>"));
    check(&"a?b".repeat(50_000), "", "b", None);
}

#[test]
fn a_search_can_be_interrupted_and_bounded() {
    let (subject, mut scratch) = (Chars::Latin1(&[b'a'; 1000]), Scratch::default());
    let regex = compile(r"(a+)+\d", "").unwrap();
    assert_eq!(
        regex.exec(
            subject,
            regex.first_start(subject, 0, false).unwrap(),
            &mut scratch,
            &Automaton::default(),
            &|_| true
        ),
        Err(MatchError::Interrupted)
    );
    scratch.set_stack_limit(1024);
    let regex = compile("(a)*", "").unwrap();
    assert_eq!(
        regex.exec(
            subject,
            regex.first_start(subject, 0, false).unwrap(),
            &mut scratch,
            &Automaton::default(),
            &|_| false
        ),
        Err(MatchError::StackLimit)
    );
}

#[test]
fn an_error_quotes_the_pattern() {
    assert_eq!(compile("(a", "g").err().unwrap(), "Invalid regular expression: /(a/g: Unterminated group");
    assert!(validate(Chars::Latin1(br"\p{letter}"), Flags::UNICODE).is_err());
}

#[test]
fn a_regex_can_be_shared_between_threads() {
    let regex = compile("a", "").unwrap();
    std::thread::scope(|scope| _ = scope.spawn(|| assert!(exec(&regex, Chars::Latin1(b"a")).is_some())));
}
