//! The names that a locale has for languages, regions, scripts, currencies, calendars and the fields of a date.

mod cldr;

use icu_experimental::dimension::provider::currency::displayname::CurrencyDisplaynameV1;
use icu_experimental::displaynames::provider::{
    LanguageDisplayNamesV1, LocaleDisplayNamesV1, RegionDisplayNamesV1, ScriptDisplayNamesV1, VariantDisplayNamesV1,
};
use icu_experimental::provider::Baked;
use icu_locale::subtags::{Region, Script, Variant};
use tinystr::TinyAsciiStr;

use super::Named;
use super::locale::{AvailableLocale, LanguageId, Tag, canonical_keyword_value, is_keyword_value};
use super::number::Width;

/// What a code stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum CodeType {
    Language,
    Region,
    Script,
    Currency,
    Calendar,
    DateTimeField,
}

impl Named for CodeType {
    const NAMES: &[(Self, &str)] = &[
        (Self::Language, "language"),
        (Self::Region, "region"),
        (Self::Script, "script"),
        (Self::Currency, "currency"),
        (Self::Calendar, "calendar"),
        (Self::DateTimeField, "dateTimeField"),
    ];
}

/// Whether `en-GB` is "British English" or "English (United Kingdom)".
#[derive(Clone, Copy, PartialEq)]
pub enum LanguageDisplay {
    Dialect,
    Standard,
}

impl Named for LanguageDisplay {
    const NAMES: &[(Self, &str)] = &[(Self::Dialect, "dialect"), (Self::Standard, "standard")];
}

#[derive(Clone, Copy)]
pub struct DisplayNames {
    pub locale: AvailableLocale,
    pub width: Width,
    pub code_type: CodeType,
    pub language_display: LanguageDisplay,
}

/// A name, in which the code stands for whatever the locale has no name for.
pub struct Name {
    pub text: String,
    pub is_complete: bool,
}

impl Name {
    fn or_code(name: Option<&str>, code: &str) -> Name {
        Name { text: name.unwrap_or(code).to_owned(), is_complete: name.is_some() }
    }
}

impl DisplayNames {
    /// The name for a code, or `None` if `CanonicalCodeForDisplayNames` refuses it (ECMA-402,
    /// sec-canonicalcodefordisplaynames).
    pub fn of(&self, code: &str) -> Option<Name> {
        match self.code_type {
            CodeType::Language => {
                let has_extension = code.split('-').any(|subtag| subtag.len() == 1);
                Tag::parse(code).filter(|_| !has_extension).map(|tag| self.language_id(&tag.id))
            }
            CodeType::Region => code.parse().ok().map(|region| self.region(region)),
            CodeType::Script => code.parse().ok().map(|script| self.script(script)),
            CodeType::Currency => {
                let is_well_formed = code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_alphabetic());
                is_well_formed.then(|| self.currency(&code.to_ascii_uppercase()))
            }
            CodeType::Calendar => is_keyword_value(code).then(|| self.calendar(code)),
            CodeType::DateTimeField => self.field(code),
        }
    }

    /// Chooses between the names that the data has. It has no narrow ones.
    fn fitting(&self, long: Option<&'static str>, short: Option<&'static str>) -> Option<&'static str> {
        if self.width == Width::Long { long } else { short.or(long) }
    }

    fn region(&self, region: Region) -> Name {
        let data = self.locale.load::<RegionDisplayNamesV1>(&Baked, "");
        let key = region.to_tinystr().to_unvalidated();
        // ICU4X leaves out a short name that is the same as the code, such as "US".
        let mut own_codes = cldr::name(self.locale, "codes", 0).unwrap_or_default().split(' ');
        let own_code = own_codes.find(|&code| code == region.as_str());
        let name = data.and_then(|data| self.fitting(data.names.get(&key), data.short_names.get(&key).or(own_code)));
        Name::or_code(name, region.as_str())
    }

    fn script(&self, script: Script) -> Name {
        let data = self.locale.load::<ScriptDisplayNamesV1>(&Baked, "");
        let key = script.to_tinystr().to_unvalidated();
        let name = data.and_then(|data| self.fitting(data.names.get(&key), data.short_names.get(&key)));
        Name::or_code(name, script.as_str())
    }

    fn variant(&self, variant: Variant) -> Name {
        let data = self.locale.load::<VariantDisplayNamesV1>(&Baked, "");
        let name = data.and_then(|data| data.names.get(&variant.to_tinystr().to_unvalidated()));
        Name::or_code(name, variant.as_str())
    }

    fn language(&self, language: &str) -> Option<&'static str> {
        let data = self.locale.load::<LanguageDisplayNamesV1>(&Baked, "")?;
        let key = TinyAsciiStr::try_from_str(language).ok()?.to_unvalidated();
        self.fitting(data.names.get(&key), data.short_names.get(&key))
    }

    /// The name that a language has together with a script or a region, such as "Flemish".
    fn dialect(&self, language: &str, subtag: &str) -> Option<&'static str> {
        let data = self.locale.load::<LocaleDisplayNamesV1>(&Baked, "")?;
        let key = format!("{language}-{subtag}");
        let name = self.fitting(data.names.get(key.as_str().into()), data.short_names.get(key.as_str().into()));
        name.filter(|_| self.language_display == LanguageDisplay::Dialect)
    }

    /// The Locale Display Name Algorithm of UTS 35.
    fn language_id(&self, id: &LanguageId) -> Name {
        let dialect = match (&id.script, &id.region) {
            (Some(script), None) => self.dialect(&id.language, script.as_str()),
            (None, Some(region)) => self.dialect(&id.language, region.as_str()),
            _ => None,
        };
        let script = id.script.filter(|_| dialect.is_none());
        let region = id.region.filter(|_| dialect.is_none());
        let base = Name::or_code(dialect.or_else(|| self.language(&id.language)), &id.language);
        let mut qualifiers = Vec::new();
        qualifiers.extend(script.map(|script| self.script(script)));
        qualifiers.extend(region.map(|region| self.region(region)));
        qualifiers.extend(id.variants.iter().map(|&variant| self.variant(variant)));
        self.qualified(base, &qualifiers)
    }

    fn qualified(&self, base: Name, qualifiers: &[Name]) -> Name {
        let apply = |index, first: &str, second: &str| {
            let pattern = cldr::name(self.locale, "pattern", index).unwrap_or_default();
            pattern.replacen("{1}", second, 1).replacen("{0}", first, 1)
        };
        let texts = qualifiers.iter().map(|name| name.text.chars().map(to_square_bracket).collect::<String>());
        let Some(list) = texts.reduce(|list, text| apply(1, &list, &text)) else { return base };
        let is_complete = base.is_complete && qualifiers.iter().all(|name| name.is_complete);
        Name { text: apply(0, &base.text, &list), is_complete }
    }

    fn currency(&self, code: &str) -> Name {
        let data = self.locale.load::<CurrencyDisplaynameV1>(&Baked, code);
        Name::or_code(data.map(|data| &*data.display_name), code)
    }

    fn calendar(&self, code: &str) -> Name {
        let canonical = canonical_keyword_value("ca", code);
        let index = cldr::CALENDARS.iter().position(|&known| known == canonical);
        Name::or_code(index.and_then(|index| cldr::name(self.locale, "calendars", index)), &code.to_ascii_lowercase())
    }

    fn field(&self, code: &str) -> Option<Name> {
        let index = cldr::FIELDS.iter().position(|&known| known == code)?;
        let groups: &[&str] = match self.width {
            Width::Long => &["long"],
            Width::Short => &["short", "long"],
            Width::Narrow => &["narrow", "short", "long"],
        };
        Some(Name::or_code(groups.iter().find_map(|group| cldr::name(self.locale, group, index)), code))
    }
}

/// Parentheses within parentheses become square brackets.
fn to_square_bracket(character: char) -> char {
    match character {
        '(' => '[',
        ')' => ']',
        '（' => '［',
        '）' => '］',
        other => other,
    }
}
