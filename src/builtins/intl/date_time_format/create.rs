//! Reads the locales and options of a format of dates, and settles which fields it shows.

use super::super::cache::{Cache, Shared};
use super::super::negotiation::{RequestedLocales, ResolvedLocale};
use super::super::options::Options;
use super::zone;
use crate::builtins::date::local_zone;
use crate::runtime::prelude::*;
use crate::text::date::ZoneIdentity;
use crate::text::intl::Named;
use crate::text::intl::date_time::{Calendar, Components, Field, FieldSet, Formatter, Layout, Settings, Styles, Width};
use crate::text::intl::locale::HourCycle;

static FORMATTERS: Cache<Settings, Formatter> = Cache::new();

/// The options for components, in the order in which they are read.
pub const COMPONENTS: [(&str, Field); 11] = [
    ("weekday", Field::Weekday),
    ("era", Field::Era),
    ("year", Field::Year),
    ("month", Field::Month),
    ("day", Field::Day),
    ("dayPeriod", Field::DayPeriod),
    ("hour", Field::Hour),
    ("minute", Field::Minute),
    ("second", Field::Second),
    ("fractionalSecondDigits", Field::Fraction),
    ("timeZoneName", Field::Zone),
];

/// The `required` and `defaults` of CreateDateTimeFormat.
#[derive(Clone, Copy, PartialEq)]
pub struct Needs {
    pub required: FieldSet,
    /// What is shown if the options have none of the required fields.
    pub defaults: FieldSet,
}

impl Needs {
    pub const DATE: Needs = Needs {
        required: FieldSet::of(&[Field::Weekday, Field::Year, Field::Month, Field::Day]),
        defaults: FieldSet::of(&[Field::Year, Field::Month, Field::Day]),
    };
    pub const TIME: Needs = Needs {
        required: FieldSet::of(&[Field::DayPeriod, Field::Hour, Field::Minute, Field::Second, Field::Fraction]),
        defaults: FieldSet::of(&[Field::Hour, Field::Minute, Field::Second]),
    };
    pub const DATE_AND_TIME: Needs = Needs {
        required: Needs::DATE.required.union(Needs::TIME.required),
        defaults: Needs::DATE.defaults.union(Needs::TIME.defaults),
    };
    /// Those of the constructor.
    pub const ANY: Needs = Needs { defaults: Needs::DATE.defaults, ..Needs::DATE_AND_TIME };

    /// GetDateTimeFormat (Temporal, sec-getdatetimeformat), where all the options are inherited.
    pub fn complete(self, layout: Layout) -> Layout {
        let Layout::Components(mut components) = layout else { return layout };
        if !components.has_any(self.required) {
            for (_, field) in COMPONENTS {
                if self.defaults.contains(field) && components.width(field).is_none() {
                    components.set_width(field, Some(if field == Field::Zone { Width::Short } else { Width::Numeric }));
                }
            }
        }
        Layout::Components(components)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum FormatMatcher {
    Basic,
    BestFit,
}

impl Named for FormatMatcher {
    const NAMES: &[(Self, &str)] = &[(Self::Basic, "basic"), (Self::BestFit, "best fit")];
}

/// What was asked of a format. Its layout has no defaults yet, since those depend on what is formatted.
pub struct Configuration {
    pub locale: ResolvedLocale,
    pub settings: Settings,
    pub zone: ZoneIdentity,
}
trace_fields!(Configuration { locale });

impl Configuration {
    /// CreateDateTimeFormat (ECMA-402, sec-createdatetimeformat). `own_zone` is that of a `Temporal.ZonedDateTime`.
    pub fn read(
        vm: &mut Vm,
        locales: Value,
        options: Value,
        needs: Needs,
        own_zone: Option<ZoneIdentity>,
    ) -> JsResult<Configuration> {
        let requested = RequestedLocales::read(vm, locales)?;
        let options = Options::coerce(vm, options, "Intl.DateTimeFormat")?;
        options.locale_matcher(vm)?;
        let calendar = options.keyword(vm, "calendar")?;
        let numbering_system = options.keyword(vm, "numberingSystem")?;
        let hour12 = options.boolean(vm, "hour12")?;
        let hour_cycle = options.choice::<HourCycle>(vm, "hourCycle")?;

        let mut locale = requested.resolve(vm);
        let customs = locale.customs();
        let calendar =
            locale.resolve_keyword("ca", calendar.as_deref(), Calendar::for_keyword).unwrap_or(customs.calendar);
        let numbering_system = locale.resolve_numbering_system(numbering_system.as_deref());
        let hour_cycle = match hour12 {
            Some(true) => customs.twelve_hour_cycle,
            Some(false) => HourCycle::H23,
            None => {
                let chosen = locale.resolve_keyword("hc", hour_cycle.map(Named::name), HourCycle::from_name);
                chosen.unwrap_or(customs.hour_cycle)
            }
        };

        let zone = read_zone(vm, options, own_zone)?;
        let layout = read_layout(vm, options, needs)?;
        let settings = Settings { locale: locale.data(), calendar, numbering_system, hour_cycle, layout };
        Ok(Configuration { locale, settings, zone })
    }

    pub fn formatter(&self, vm: &Vm, layout: Layout) -> JsResult<Shared<Formatter>> {
        let settings = Settings { layout, ..self.settings };
        FORMATTERS.get(vm, &settings, || Ok(Formatter::new(&settings)))
    }
}

fn read_zone(vm: &mut Vm, options: Options, own_zone: Option<ZoneIdentity>) -> JsResult<ZoneIdentity> {
    let Some(value) = options.value(vm, "timeZone")? else { return Ok(own_zone.unwrap_or_else(|| local_zone(vm))) };
    if own_zone.is_some() {
        return Err(vm.type_error("A Temporal.ZonedDateTime has its own zone, and takes no timeZone option"));
    }
    let text = value.to_string(vm)?;
    let zone = if text.len() <= 100 { zone::parse(&text.to_rust(vm)) } else { None };
    zone.ok_or_else(|| {
        let shown = text.substring(vm, 0, text.len().min(100)).to_rust(vm);
        vm.range_error(format!("Invalid time zone specified: {shown}"))
    })
}

fn read_layout(vm: &mut Vm, options: Options, needs: Needs) -> JsResult<Layout> {
    let mut components = Components::default();
    for (name, field) in COMPONENTS {
        if field == Field::Fraction {
            components.set_fraction_digits(options.number(vm, name, 1..=3)?.map(|digits| digits as u8));
        } else {
            components.set_width(field, options.choice_where(vm, name, |width: Width| width.is_allowed_for(field))?);
        }
    }
    // Both matchers give the best fit, as they do in V8.
    options.choice::<FormatMatcher>(vm, "formatMatcher")?;
    let styles = Styles { date: options.choice(vm, "dateStyle")?, time: options.choice(vm, "timeStyle")? };
    if styles.date.is_none() && styles.time.is_none() {
        return Ok(Layout::Components(components));
    }
    if let Some((name, _)) = COMPONENTS.iter().find(|(_, field)| components.width(*field).is_some()) {
        let style = if styles.date.is_some() { "dateStyle" } else { "timeStyle" };
        return Err(vm.type_error(format!("Can't set option {name} when {style} is used")));
    }
    match needs {
        Needs::DATE if styles.time.is_some() => Err(vm.type_error("Invalid option : timeStyle")),
        Needs::TIME if styles.date.is_some() => Err(vm.type_error("Invalid option : dateStyle")),
        _ => Ok(Layout::Styles(styles, FieldSet::ALL)),
    }
}
