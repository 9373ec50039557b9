//! `Intl.Locale` (ECMA-402, locale-objects)

use super::negotiation::parse_tag;
use super::options::Options;
use super::record::{Record, array, string_array};
use crate::runtime::prelude::*;
use crate::text::intl::Named;
use crate::text::intl::locale::{
    AvailableLocale, HourCycle, LanguageId, NumberingSystem, Tag, WEEKDAYS, is_keyword_value, zones_of,
};

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Locale", 1, construct, &PROTOTYPE);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("toString", 0, |vm, call| text(vm, call, "toString", |tag| Some(tag.to_string()))),
    Member::method("maximize", 0, |vm, call| transformed(vm, call, "maximize", LanguageId::maximize)),
    Member::method("minimize", 0, |vm, call| transformed(vm, call, "minimize", LanguageId::minimize)),
    Member::getter("language", |vm, call| text(vm, call, "language", |tag| Some(tag.id.language))),
    Member::getter("script", |vm, call| text(vm, call, "script", |tag| Some(tag.id.script?.to_string()))),
    Member::getter("region", |vm, call| text(vm, call, "region", |tag| Some(tag.id.region?.to_string()))),
    Member::getter("variants", |vm, call| text(vm, call, "variants", variants)),
    Member::getter("baseName", |vm, call| text(vm, call, "baseName", |tag| Some(tag.id.to_string()))),
    Member::getter("calendar", |vm, call| keyword(vm, call, "calendar", "ca")),
    Member::getter("caseFirst", |vm, call| keyword(vm, call, "caseFirst", "kf")),
    Member::getter("collation", |vm, call| keyword(vm, call, "collation", "co")),
    Member::getter("firstDayOfWeek", |vm, call| keyword(vm, call, "firstDayOfWeek", "fw")),
    Member::getter("hourCycle", |vm, call| keyword(vm, call, "hourCycle", "hc")),
    Member::getter("numeric", |vm, call| Ok((this_tag(vm, call, "numeric")?.keyword("kn") == Some("")).into())),
    Member::getter("numberingSystem", |vm, call| keyword(vm, call, "numberingSystem", "nu")),
    Member::method("getCalendars", 0, get_calendars),
    Member::method("getCollations", 0, get_collations),
    Member::method("getHourCycles", 0, get_hour_cycles),
    Member::method("getNumberingSystems", 0, get_numbering_systems),
    Member::method("getTextInfo", 0, get_text_info),
    Member::method("getTimeZones", 0, get_time_zones),
    Member::method("getWeekInfo", 0, get_week_info),
    Member::tag("Intl.Locale"),
]);

/// `[[Locale]]`, from which the other slots are read.
pub struct LocaleSlots(JsStr);
trace_fields!(LocaleSlots { 0 });
impl Payload for LocaleSlots {}

impl LocaleSlots {
    pub fn text(&self) -> JsStr {
        self.0
    }
}

/// `Intl.Locale` (ECMA-402, sec-Intl.Locale)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "Intl.Locale")?.prototype_for_instance(vm, &PROTOTYPE)?;
    let given = call.arg(0);
    let text = match given.with_payload::<LocaleSlots>() {
        Some((_, locale)) => locale.text(),
        None if given.is_string() || given.is_object() => given.to_string(vm)?,
        None => {
            return Err(vm.type_error(format!("A locale must be a string or an object, not {}", given.describe(vm))));
        }
    };
    let options = Options::coerce(vm, call.arg(1), "Intl.Locale")?;
    let mut tag = parse_tag(vm, text)?;
    update_language_id(vm, &mut tag.id, options)?;
    update_keywords(vm, &mut tag, options)?;
    create(vm, prototype, &tag)
}

fn create(vm: &Vm, prototype: Object, tag: &Tag) -> JsResult<Value> {
    let text = tag.to_string();
    if text.len() > Tag::MAX_LENGTH {
        return Err(vm.range_error(format!("A language tag may have at most {} characters", Tag::MAX_LENGTH)));
    }
    Ok(Object::with_payload(vm, Some(prototype), LocaleSlots(vm.string(&text))).into())
}

/// UpdateLanguageId (ECMA-402, sec-updatelanguageid)
fn update_language_id(vm: &mut Vm, id: &mut LanguageId, options: Options) -> JsResult<()> {
    let parse_language = |text: &str| LanguageId::is_language(text).then(|| text.to_ascii_lowercase());
    if let Some(language) = options.parsed(vm, "language", parse_language)? {
        id.language = language;
    }
    id.script = options.parsed(vm, "script", |text| text.parse().ok())?.or(id.script);
    id.region = options.parsed(vm, "region", |text| text.parse().ok())?.or(id.region);
    if let Some(variants) = options.parsed(vm, "variants", LanguageId::parse_variants)? {
        id.variants = variants;
    }
    id.canonicalize();
    Ok(())
}

fn update_keywords(vm: &mut Vm, tag: &mut Tag, options: Options) -> JsResult<()> {
    let parse_case_first = |text: &str| matches!(text, "upper" | "lower" | "false").then(|| text.to_owned());
    let keywords = [
        ("ca", options.keyword(vm, "calendar")?),
        ("co", options.keyword(vm, "collation")?),
        ("fw", options.parsed(vm, "firstDayOfWeek", parse_first_day)?),
        ("hc", options.choice::<HourCycle>(vm, "hourCycle")?.map(|cycle| cycle.name().to_owned())),
        ("kf", options.parsed(vm, "caseFirst", parse_case_first)?),
        ("kn", options.boolean(vm, "numeric")?.map(|is_numeric| is_numeric.to_string())),
        ("nu", options.keyword(vm, "numberingSystem")?),
    ];
    for (key, value) in keywords {
        if let Some(value) = value {
            tag.set_keyword(key, &value);
        }
    }
    Ok(())
}

/// WeekdayToUValue (ECMA-402, sec-weekdaytouvalue), for which both 0 and 7 are Sunday.
fn parse_first_day(text: &str) -> Option<String> {
    match text.as_bytes() {
        [digit @ b'0'..=b'7'] => Some(WEEKDAYS[usize::from(digit - b'0' + 6) % 7].to_owned()),
        _ => is_keyword_value(text).then(|| text.to_owned()),
    }
}

fn this_tag(vm: &Vm, call: Call, member: &str) -> JsResult<Tag> {
    match call.this().with_payload::<LocaleSlots>() {
        Some((_, locale)) => parse_tag(vm, locale.text()),
        None => Err(call.incompatible(vm, &format!("Intl.Locale.prototype.{member}"))),
    }
}

/// A member that gives a string, or else `undefined`.
fn text(vm: &Vm, call: Call, member: &str, read: impl FnOnce(Tag) -> Option<String>) -> JsResult<Value> {
    Ok(read(this_tag(vm, call, member)?).map_or(Value::UNDEFINED, |text| vm.string(&text).into()))
}

fn keyword(vm: &Vm, call: Call, member: &str, key: &str) -> JsResult<Value> {
    text(vm, call, member, |tag| tag.keyword(key).map(str::to_owned))
}

fn variants(tag: Tag) -> Option<String> {
    let variants: Vec<&str> = tag.id.variants.iter().map(|variant| variant.as_str()).collect();
    (!variants.is_empty()).then(|| variants.join("-"))
}

/// `Intl.Locale.prototype.maximize` (ECMA-402, sec-Intl.Locale.prototype.maximize) and `minimize`
fn transformed(vm: &Vm, call: Call, member: &str, transform: fn(&mut LanguageId)) -> JsResult<Value> {
    let mut tag = this_tag(vm, call, member)?;
    transform(&mut tag.id);
    create(vm, vm.intrinsic(&PROTOTYPE), &tag)
}

/// An array of the keyword's value if the tag has one, or else of the locale's own.
fn chosen_or(vm: &Vm, tag: &Tag, key: &str, customary: impl IntoIterator<Item = &'static str>) -> Value {
    tag.keyword(key).map_or_else(|| string_array(vm, customary), |chosen| string_array(vm, [chosen]))
}

/// `Intl.Locale.prototype.getCalendars` (ECMA-402, sec-Intl.Locale.prototype.getCalendars)
fn get_calendars(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let tag = this_tag(vm, call, "getCalendars")?;
    Ok(chosen_or(vm, &tag, "ca", tag.calendars().map(Named::name)))
}

/// `Intl.Locale.prototype.getCollations` (ECMA-402, sec-Intl.Locale.prototype.getCollations)
fn get_collations(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let tag = this_tag(vm, call, "getCollations")?;
    Ok(chosen_or(vm, &tag, "co", tag.id.collations()))
}

/// `Intl.Locale.prototype.getHourCycles` (ECMA-402, sec-Intl.Locale.prototype.getHourCycles)
fn get_hour_cycles(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let tag = this_tag(vm, call, "getHourCycles")?;
    Ok(chosen_or(vm, &tag, "hc", tag.hour_cycles().next().map(Named::name)))
}

/// `Intl.Locale.prototype.getNumberingSystems` (ECMA-402, sec-Intl.Locale.prototype.getNumberingSystems)
fn get_numbering_systems(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let tag = this_tag(vm, call, "getNumberingSystems")?;
    let system = AvailableLocale::matching(&tag.id).map_or(NumberingSystem::LATIN, NumberingSystem::default_for);
    Ok(chosen_or(vm, &tag, "nu", [system.name()]))
}

/// `Intl.Locale.prototype.getTextInfo` (ECMA-402, sec-Intl.Locale.prototype.getTextInfo)
fn get_text_info(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let direction = this_tag(vm, call, "getTextInfo")?.id.direction();
    Ok(Record::new(vm).value("direction", direction.map_or(Value::UNDEFINED, |name| vm.string(name).into())).finish())
}

/// `Intl.Locale.prototype.getTimeZones` (ECMA-402, sec-Intl.Locale.prototype.getTimeZones)
fn get_time_zones(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let region = this_tag(vm, call, "getTimeZones")?.id.region;
    Ok(region.map_or(Value::UNDEFINED, |region| string_array(vm, zones_of(region))))
}

/// `Intl.Locale.prototype.getWeekInfo` (ECMA-402, sec-Intl.Locale.prototype.getWeekInfo)
fn get_week_info(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let week = this_tag(vm, call, "getWeekInfo")?.week();
    let weekend = array(vm, week.weekend.iter().map(|&day| Value::int(day.into())));
    Ok(Record::new(vm).value("firstDay", Value::int(week.first_day.into())).value("weekend", weekend).finish())
}
