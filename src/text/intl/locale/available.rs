//! The locales that there is data for. Every service of `Intl` has the same ones.

use icu_locale::{LanguageIdentifier, Locale, LocaleExpander};
use icu_provider::prelude::*;

use super::{CLDR, LanguageId};

/// A member of `[[AvailableLocales]]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AvailableLocale(&'static str);

impl AvailableLocale {
    /// The locale of an engine that was given none, or one that there is no data for.
    pub const FALLBACK: AvailableLocale = AvailableLocale("en-US");

    /// LookupMatchingLocaleByPrefix (ECMA-402, sec-lookupmatchinglocalebyprefix), for one locale.
    pub fn matching(id: &LanguageId) -> Option<AvailableLocale> {
        let text = id.to_string();
        let mut prefix = text.as_str();
        loop {
            if let Some((name, _)) = CLDR.entry(&["locale", prefix]) {
                return Some(AvailableLocale(name));
            }
            prefix = prefix.rsplit_once('-')?.0;
        }
    }

    pub fn name(self) -> &'static str {
        self.0
    }

    /// The name under which ICU4X finds the locale's data.
    pub fn id(self) -> LanguageIdentifier {
        let id = self.parsed();
        if id.script.is_none() || id.region.is_none() {
            return id;
        }
        // From sr-Cyrl-ME, where the script is the language's usual one but not the country's, ICU4X falls back to
        // the root, and so to English.
        let usual_script = |region| {
            let mut likely = LanguageIdentifier { region, ..id.language.into() };
            LocaleExpander::new_extended().maximize(&mut likely);
            likely.script
        };
        if id.script == usual_script(None) && id.script != usual_script(id.region) { id.language.into() } else { id }
    }

    pub(super) fn parsed(self) -> LanguageIdentifier {
        self.0.parse().unwrap_or(LanguageIdentifier::UNKNOWN)
    }

    /// The form from which each of ICU4X's `Preferences` is made, with `into`.
    pub fn to_icu(self) -> Locale {
        self.id().into()
    }

    /// The compiled data of one kind that one of ICU4X's `Baked` providers has for the locale.
    pub fn load<M: DataMarker>(
        self,
        provider: &impl DataProvider<M>,
        attributes: &str,
    ) -> Option<&'static <M::DataStruct as yoke::Yokeable<'static>>::Output> {
        let locale = M::make_locale((&self.id()).into());
        let attributes = DataMarkerAttributes::try_from_str(attributes).ok()?;
        let id = DataIdentifierBorrowed::for_marker_attributes_and_locale(attributes, &locale);
        provider.load(DataRequest { id, ..Default::default() }).ok()?.payload.get_static()
    }
}
