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
use crate::text::date::ZoneIdentity;
use crate::text::intl::locale::AvailableLocale;

/// A zone at some time, as CLDR knows it.
struct Period {
    locale: AvailableLocale,
    is_long: bool,
    zone: TimeZone,
    /// The group of zones that share a name, such as Central European Time.
    metazone: Option<MetazoneInfo>,
    /// `None` if the offset is not one that the names are for.
    variant: Option<TimeZoneVariant>,
}

impl Formatter {
    pub(super) fn zone_name(&self, symbol: Symbol, moment: &Moment) -> String {
        let is_long = symbol.width == 4;
        let period = || Period::new(self.settings.locale, is_long, moment);
        let name = match symbol.letter {
            'z' => period().and_then(|period| period.specific_name()),
            'v' => period().and_then(|period| period.generic_name(moment)),
            _ => None,
        };
        name.or_else(|| self.offset_name(symbol, moment.offset)).unwrap_or_default()
    }

    /// Such as `GMT+2`, or `GMT+02:00` if it is long.
    fn offset_name(&self, symbol: Symbol, offset: i32) -> Option<String> {
        let essentials = load::<data::TimezoneNamesEssentialsV1>(self.settings.locale, "")?;
        let (ahead, behind) = self.words.get("offset")?.split_once(';')?;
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
    fn new(locale: AvailableLocale, is_long: bool, moment: &Moment) -> Option<Period> {
        let zone = IanaParser::new().parse(match moment.zone {
            ZoneIdentity::Named(zone) => zone.primary_identifier(),
            ZoneIdentity::Offset(0) => "Etc/GMT",
            ZoneIdentity::Offset(_) => return None,
        });
        let timestamp = ZoneNameTimestamp::from_epoch_seconds(moment.time.div_euclid(1000));
        let (offsets, metazone) = Baked::SINGLETON_TIMEZONE_PERIODS_V1.get(zone, timestamp)?;
        let variant = if offsets.daylight.is_some_and(|daylight| daylight.to_seconds() == moment.offset) {
            Some(TimeZoneVariant::Daylight)
        } else {
            (offsets.standard.to_seconds() == moment.offset).then_some(TimeZoneVariant::Standard)
        };
        // CLDR's groups go back only to 1970.
        let metazone = metazone.filter(|_| variant.is_some() && moment.time >= 0);
        Some(Period { locale, is_long, zone, metazone, variant })
    }

    /// Such as `PDT` or `Pacific Daylight Time`.
    fn specific_name(&self) -> Option<String> {
        let variant = self.variant?;
        let names = match self.is_long {
            true => load::<data::TimezoneNamesSpecificLongV1>(self.locale, "")?,
            false => load::<data::TimezoneNamesSpecificShortV1>(self.locale, "")?,
        };
        if let Some(name) = names.overrides.get(&(self.zone, variant)) {
            return Some(name.to_owned());
        }
        let metazone = self.metazone?;
        let is_standard = variant == TimeZoneVariant::Standard;
        if !is_standard && metazone.kind == MetazoneMembershipKind::CustomVariants {
            return None;
        }
        // ICU4X leaves out each long name that is the same as another, or that can be made from the zone's place.
        if self.is_long && is_standard && names.use_standard.binary_search(&metazone.id).is_ok() {
            let name = self.standard_names()?.defaults.get(&metazone.id);
            return name.map(str::to_owned).or_else(|| self.name_by_place());
        }
        if let Some(name) = names.defaults.get(&(metazone.id, variant)) {
            return Some(name.to_owned());
        }
        let (patterns, place) = self.place().filter(|_| self.is_long)?;
        let pattern = if is_standard { &patterns.pattern_standard } else { &patterns.pattern_daylight };
        Some(pattern.interpolate([place]).write_to_string().into_owned())
    }

    /// Such as `PT` or `Pacific Time`. A zone that keeps its clocks as they are goes by the name of its standard time.
    fn generic_name(&self, moment: &Moment) -> Option<String> {
        let generic = match self.is_long {
            true => load::<data::TimezoneNamesGenericLongV1>(self.locale, ""),
            false => load::<data::TimezoneNamesGenericShortV1>(self.locale, ""),
        };
        let lists = || generic.into_iter().chain(self.standard_names().filter(|_| self.is_long));
        if let Some(name) = generic.and_then(|names| names.overrides.get(&self.zone)) {
            return Some(name.to_owned());
        }
        let Some(metazone) = self.metazone else { return self.name_by_place() };
        if !clocks_change_near(moment)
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

/// Whether the zone's offset changes within half a year of the moment.
fn clocks_change_near(moment: &Moment) -> bool {
    const HALF_A_YEAR: i64 = 184 * 86_400;
    let ZoneIdentity::Named(zone) = moment.zone else { return false };
    let second = moment.time.div_euclid(1000);
    zone.next_transition(second - HALF_A_YEAR).is_some_and(|change| change < second + HALF_A_YEAR)
}
