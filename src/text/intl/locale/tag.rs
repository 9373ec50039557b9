//! Language tags: their syntax and their canonical form (UTS 35, Unicode Locale Identifier).
//!
//! ICU4X's `Locale` cannot hold every tag that ECMA-402 accepts, such as one whose language has eight letters, and it
//! lacks the aliases of keywords. So only its replacement of aliases in the language id is used.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};
use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::str::Split;

use icu_locale::subtags::{Language, Region, Script, Variant, Variants};
use icu_locale::{LanguageIdentifier, Locale, LocaleCanonicalizer};

use super::{AvailableLocale, CLDR};

type Subtags<'a> = Peekable<Split<'a, char>>;

/// A `unicode_language_id`.
#[derive(Clone, Debug, PartialEq)]
pub struct LanguageId {
    pub language: String,
    pub script: Option<Script>,
    pub region: Option<Region>,
    pub variants: BTreeSet<Variant>,
}

/// A `unicode_locale_id`.
#[derive(Clone, Debug, PartialEq)]
pub struct Tag {
    pub id: LanguageId,
    attributes: BTreeSet<String>,
    /// The keywords of the `u` extension. The value `true` is kept as an empty string.
    keywords: BTreeMap<String, String>,
    /// The text of each extension but `u` and `x`, by its singleton.
    extensions: BTreeMap<char, String>,
    private_use: Option<String>,
}

fn is_alphanumeric(subtag: &str, lengths: RangeInclusive<usize>) -> bool {
    lengths.contains(&subtag.len()) && subtag.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// Whether the text matches the `type` of UTS 35, as the value of a `calendar` or `numberingSystem` option must.
pub fn is_keyword_value(text: &str) -> bool {
    text.split('-').all(|subtag| is_alphanumeric(subtag, 3..=8))
}

/// CanonicalizeUValue (ECMA-402, sec-canonicalizeuvalue)
pub fn canonical_keyword_value(key: &str, value: &str) -> String {
    let value = value.to_ascii_lowercase();
    if matches!(key, "rg" | "sd") {
        return canonical_subdivision(&value).unwrap_or(value);
    }
    let canonical = CLDR.get(&["alias", key, &value]).unwrap_or(&value);
    if canonical == "true" { String::new() } else { canonical.to_owned() }
}

fn canonical_subdivision(value: &str) -> Option<String> {
    let mut locale: Locale = format!("und-u-sd-{value}").parse().ok()?;
    LocaleCanonicalizer::new_extended().canonicalize(&mut locale);
    locale.extensions.unicode.keywords.iter().next().map(|(_, value)| value.to_string())
}

/// Takes the subtags that come next and have one of these lengths.
fn take_run(subtags: &mut Subtags, lengths: RangeInclusive<usize>) -> String {
    let mut run = Vec::new();
    while let Some(subtag) = subtags.next_if(|subtag| lengths.contains(&subtag.len())) {
        run.push(subtag);
    }
    run.join("-")
}

fn take_parsed<T: std::str::FromStr>(subtags: &mut Subtags) -> Option<T> {
    let parsed = subtags.peek()?.parse().ok()?;
    subtags.next();
    Some(parsed)
}

impl LanguageId {
    /// Whether the text matches `unicode_language_subtag`.
    pub fn is_language(text: &str) -> bool {
        matches!(text.len(), 2..=3 | 5..=8) && text.bytes().all(|byte| byte.is_ascii_alphabetic())
    }

    /// Reads a list of distinct variants.
    pub fn parse_variants(text: &str) -> Option<BTreeSet<Variant>> {
        let variants: BTreeSet<Variant> = text.split('-').map(|subtag| subtag.parse().ok()).collect::<Option<_>>()?;
        (variants.len() == text.split('-').count()).then_some(variants)
    }

    fn take(subtags: &mut Subtags) -> Option<LanguageId> {
        let language = subtags.next_if(|subtag| LanguageId::is_language(subtag))?.to_owned();
        let script = take_parsed(subtags);
        let region = take_parsed(subtags);
        let mut variants = BTreeSet::new();
        while let Some(variant) = take_parsed(subtags) {
            if !variants.insert(variant) {
                return None;
            }
        }
        Some(LanguageId { language, script, region, variants })
    }

    /// The same in ICU4X's type, if that can hold the language.
    pub fn to_icu(&self) -> Option<LanguageIdentifier> {
        let language: Language = self.language.parse().ok()?;
        let variants = Variants::from_vec_unchecked(self.variants.iter().copied().collect());
        Some(LanguageIdentifier { language, script: self.script, region: self.region, variants })
    }

    /// Applies one of ICU4X's transformations. None of them knows a language that its type cannot hold.
    pub fn transform(&mut self, transformation: impl FnOnce(&mut Locale)) {
        let Some(id) = self.to_icu() else { return };
        let mut locale = Locale::from(id);
        transformation(&mut locale);
        self.language = locale.id.language.as_str().to_owned();
        self.script = locale.id.script;
        self.region = locale.id.region;
        self.variants = locale.id.variants.iter().copied().collect();
    }

    /// Replaces deprecated subtags.
    pub fn canonicalize(&mut self) {
        // A language for private use stands in for one that ICU4X cannot hold.
        let long = (self.language.len() > 3).then(|| std::mem::replace(&mut self.language, "qaa".to_owned()));
        self.transform(|locale| _ = LocaleCanonicalizer::new_extended().canonicalize(locale));
        if let Some(language) = long {
            self.language = language;
        }
    }
}

impl Display for LanguageId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.language)?;
        let script = self.script.iter().map(Script::as_str);
        let region = self.region.iter().map(Region::as_str);
        for subtag in script.chain(region).chain(self.variants.iter().map(Variant::as_str)) {
            write!(out, "-{subtag}")?;
        }
        Ok(())
    }
}

impl Tag {
    /// The syntax sets no bound, and a script must not be able to make a tag cost what it likes.
    pub const MAX_LENGTH: usize = 2048;

    /// IsStructurallyValidLanguageTag and CanonicalizeUnicodeLocaleId (ECMA-402, sec-language-tags)
    pub fn parse(text: &str) -> Option<Tag> {
        let mut tag = Tag::parse_with_aliases(text)?;
        tag.id.canonicalize();
        Some(tag)
    }

    /// Checks the syntax, and leaves deprecated subtags as they are. For a plain tag that reads no data.
    pub fn parse_with_aliases(text: &str) -> Option<Tag> {
        if text.len() > Tag::MAX_LENGTH || !text.split('-').all(|subtag| is_alphanumeric(subtag, 1..=8)) {
            return None;
        }
        let text = text.to_ascii_lowercase();
        let mut subtags = text.split('-').peekable();
        let mut tag = Tag::from(LanguageId::take(&mut subtags)?);
        let mut singletons = BTreeSet::new();
        while let Some(subtag) = subtags.next() {
            let singleton: char = subtag.parse().ok()?;
            let has_content = subtags.peek().is_some_and(|next| next.len() > 1 || singleton == 'x');
            if !has_content || !singletons.insert(singleton) {
                return None;
            }
            match singleton {
                'u' => tag.take_unicode_extension(&mut subtags)?,
                'x' => tag.private_use = Some(take_run(&mut subtags, 1..=8)),
                't' => _ = tag.extensions.insert('t', take_transformed_extension(&mut subtags)?),
                _ => _ = tag.extensions.insert(singleton, take_run(&mut subtags, 2..=8)),
            }
        }
        Some(tag)
    }

    fn take_unicode_extension(&mut self, subtags: &mut Subtags) -> Option<()> {
        while let Some(attribute) = subtags.next_if(|subtag| subtag.len() > 2) {
            self.attributes.insert(attribute.to_owned());
        }
        while let Some(key) = subtags.next_if(|subtag| subtag.len() == 2) {
            if !key.ends_with(|last: char| last.is_ascii_alphabetic()) {
                return None;
            }
            let value = take_run(subtags, 3..=8);
            if self.keyword(key).is_none() {
                self.set_keyword(key, &value);
            }
        }
        Some(())
    }

    /// The value of a keyword of the `u` extension, in which `true` is empty.
    pub fn keyword(&self, key: &str) -> Option<&str> {
        self.keywords.get(key).map(String::as_str)
    }

    pub fn set_keyword(&mut self, key: &str, value: &str) {
        self.keywords.insert(key.to_owned(), canonical_keyword_value(key, value));
    }

    fn write_unicode_extension(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.attributes.is_empty() && self.keywords.is_empty() {
            return Ok(());
        }
        out.write_str("-u")?;
        let keywords = self.keywords.iter().flat_map(|(key, value)| [key, value]);
        for subtag in self.attributes.iter().chain(keywords).filter(|subtag| !subtag.is_empty()) {
            write!(out, "-{subtag}")?;
        }
        Ok(())
    }
}

/// The canonical text of a `t` extension.
fn take_transformed_extension(subtags: &mut Subtags) -> Option<String> {
    let mut pieces = Vec::new();
    if LanguageId::is_language(subtags.peek()?) {
        let mut source = LanguageId::take(subtags)?;
        source.canonicalize();
        pieces.push(source.to_string().to_ascii_lowercase());
    }
    let mut fields = BTreeMap::new();
    while let Some(key) = subtags.next_if(|subtag| matches!(subtag.as_bytes(), [b'a'..=b'z', b'0'..=b'9'])) {
        let value = take_run(subtags, 3..=8);
        if value.is_empty() {
            return None;
        }
        fields.entry(key).or_insert(value);
    }
    for (key, value) in fields {
        pieces.push(format!("{key}-{}", CLDR.get(&["alias", key, &value]).unwrap_or(&value)));
    }
    Some(pieces.join("-"))
}

impl From<LanguageId> for Tag {
    fn from(id: LanguageId) -> Tag {
        Tag {
            id,
            attributes: BTreeSet::new(),
            keywords: BTreeMap::new(),
            extensions: BTreeMap::new(),
            private_use: None,
        }
    }
}

impl From<AvailableLocale> for Tag {
    fn from(locale: AvailableLocale) -> Tag {
        let id = locale.parsed();
        let variants = id.variants.iter().copied().collect();
        Tag::from(LanguageId { language: id.language.to_string(), script: id.script, region: id.region, variants })
    }
}

impl Display for Tag {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.id.fmt(out)?;
        for (singleton, text) in self.extensions.range(..'u') {
            write!(out, "-{singleton}-{text}")?;
        }
        self.write_unicode_extension(out)?;
        for (singleton, text) in self.extensions.range('u'..) {
            write!(out, "-{singleton}-{text}")?;
        }
        if let Some(text) = &self.private_use {
            write!(out, "-x-{text}")?;
        }
        Ok(())
    }
}
