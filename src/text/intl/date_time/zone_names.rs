//! The names of time zones (UTS 35, Using Time Zone Names), from ICU4X's data. Its own formatter is not used, since it
//! lacks most numbering systems, and refuses offsets of over 18 hours.

use icu_datetime::provider::time_zones::{self as data, Locations, MetazoneGenericNames};
use icu_time::TimeZone;
use icu_time::provider::{Baked, MetazoneInfo, MetazoneMembershipKind};
use icu_time::zone::{IanaParser, TimeZoneVariant, ZoneNameTimestamp};
use writeable::Writeable;

use super::names::load;
use super::numerals::Numerals;
use super::pattern::{Field, Item, Pattern, Symbol};
use super::{Formatter, Moment};
use crate::text::intl::locale::AvailableLocale;

/// A zone at some time, as CLDR knows it.
struct Period {
    locale: AvailableLocale,
    is_long: bool,
    zone: TimeZone,
    /// The group of zones that share a name, such as Central European Time.
    metazone: Option<MetazoneInfo>,
    variant: TimeZoneVariant,
    has_daylight_time: bool,
}

impl Formatter {
    pub(super) fn zone_name(&self, symbol: Symbol, moment: &Moment) -> String {
        let is_long = symbol.width == 4;
        let period = || Period::new(self.settings.locale, is_long, moment);
        let name = match symbol.letter {
            'z' => period().and_then(|period| period.specific_name()),
            'v' => period().and_then(|period| period.generic_name()),
            _ => None,
        };
        name.or_else(|| self.offset_name(symbol, moment.offset)).unwrap_or_default()
    }

    /// Such as `GMT+2`, or `GMT+02:00` if it is long.
    fn offset_name(&self, symbol: Symbol, offset: i32) -> Option<String> {
        let essentials = load::<data::TimezoneNamesEssentialsV1>(self.settings.locale, "")?;
        let (ahead, behind) = self.matcher.words.get("offset")?.split_once(';')?;
        let hours = offset.abs() / 3600;
        let minutes = offset.abs() / 60 % 60;
        let seconds = offset.abs() % 60;
        let is_long = symbol.width == 4;
        let digits = Numerals::Digits(self.digits);
        let mut text = String::new();
        for item in Pattern::parse(if offset < 0 { behind } else { ahead }).0 {
            match item {
                Item::Literal(literal) => text.push_str(&literal),
                Item::Symbol(Symbol { field: Field::Hour, .. }) => {
                    digits.write(&mut text, hours, if is_long { 2 } else { 1 });
                    if !is_long && offset % 3600 == 0 {
                        break;
                    }
                }
                Item::Symbol(_) => {
                    digits.write(&mut text, minutes, 2);
                    if seconds != 0 {
                        text.push_str(&essentials.offset_separator);
                        digits.write(&mut text, seconds, 2);
                    }
                }
            }
        }
        Some(essentials.offset_pattern.interpolate([text]).write_to_string().into_owned())
    }
}

impl Period {
    /// `None` if the zone has no name, or if its offset is not one that the names are for.
    fn new(locale: AvailableLocale, is_long: bool, moment: &Moment) -> Option<Period> {
        let zone = IanaParser::new().parse(moment.zone?);
        let timestamp = ZoneNameTimestamp::from_epoch_seconds(moment.time.div_euclid(1000));
        let (offsets, metazone) = Baked::SINGLETON_TIMEZONE_PERIODS_V1.get(zone, timestamp)?;
        let variant = if offsets.daylight.is_some_and(|daylight| daylight.to_seconds() == moment.offset) {
            TimeZoneVariant::Daylight
        } else if offsets.standard.to_seconds() == moment.offset {
            TimeZoneVariant::Standard
        } else {
            return None;
        };
        Some(Period { locale, is_long, zone, metazone, variant, has_daylight_time: offsets.daylight.is_some() })
    }

    /// Such as `PDT` or `Pacific Daylight Time`.
    fn specific_name(&self) -> Option<String> {
        let names = match self.is_long {
            true => load::<data::TimezoneNamesSpecificLongV1>(self.locale, "")?,
            false => load::<data::TimezoneNamesSpecificShortV1>(self.locale, "")?,
        };
        if let Some(name) = names.overrides.get(&(self.zone, self.variant)) {
            return Some(name.to_owned());
        }
        let metazone = self.metazone?;
        let is_standard = self.variant == TimeZoneVariant::Standard;
        if !is_standard && metazone.kind == MetazoneMembershipKind::CustomVariants {
            return None;
        }
        // ICU4X leaves out each long name that is the same as another, or that can be made from the zone's place.
        if self.is_long && is_standard && names.use_standard.binary_search(&metazone.id).is_ok() {
            let name = self.standard_names()?.defaults.get(&metazone.id);
            return name.map(str::to_owned).or_else(|| self.name_by_place());
        }
        if let Some(name) = names.defaults.get(&(metazone.id, self.variant)) {
            return Some(name.to_owned());
        }
        let (patterns, place) = self.place().filter(|_| self.is_long)?;
        let pattern = if is_standard { &patterns.pattern_standard } else { &patterns.pattern_daylight };
        Some(pattern.interpolate([place]).write_to_string().into_owned())
    }

    /// Such as `PT` or `Pacific Time`. A zone that never changes its clocks goes by the name of its standard time.
    fn generic_name(&self) -> Option<String> {
        let generic = match self.is_long {
            true => load::<data::TimezoneNamesGenericLongV1>(self.locale, ""),
            false => load::<data::TimezoneNamesGenericShortV1>(self.locale, ""),
        };
        let lists = || generic.into_iter().chain(self.standard_names().filter(|_| self.is_long));
        if let Some(name) = generic.and_then(|names| names.overrides.get(&self.zone)) {
            return Some(name.to_owned());
        }
        let Some(metazone) = self.metazone else { return self.name_by_place() };
        if !self.has_daylight_time
            && let Some(name) = self.specific_name()
        {
            return Some(name);
        }
        match (lists().find_map(|names| names.defaults.get(&metazone.id)), metazone.kind) {
            (Some(name), MetazoneMembershipKind::BehavesLikeGolden | MetazoneMembershipKind::CustomTransitions) => {
                Some(name.to_owned())
            }
            _ => self.name_by_place(),
        }
    }

    fn standard_names(&self) -> Option<&'static MetazoneGenericNames<'static>> {
        load::<data::TimezoneNamesStandardLongV1>(self.locale, "")
    }

    /// Such as `Germany Time`.
    fn name_by_place(&self) -> Option<String> {
        let (patterns, place) = self.place()?;
        Some(patterns.pattern_generic.interpolate([place]).write_to_string().into_owned())
    }

    /// The locale's patterns for places, and the zone's country or city.
    fn place(&self) -> Option<(&'static Locations<'static>, &'static str)> {
        let own = load::<data::TimezoneNamesLocationsOverrideV1>(self.locale, "")?;
        let shared = load::<data::TimezoneNamesLocationsRootV1>(self.locale, "")?;
        Some((own, own.locations.get(&self.zone).or_else(|| shared.locations.get(&self.zone))?))
    }
}
