//! Reads the arguments of `Intl.NumberFormat`.

use super::output::require_data;
use super::{NumberFormat, digits};
use crate::builtins::intl::cache::Cache;
use crate::builtins::intl::instance::BoundFunction;
use crate::builtins::intl::negotiation::{RequestedLocales, ResolvedLocale};
use crate::builtins::intl::options::Options;
use crate::runtime::prelude::*;
use crate::text::intl::Named;
use crate::text::intl::locale::NumberingSystem;
use crate::text::intl::number::{
    CompactDisplay, Currency, CurrencyDisplay, CurrencySign, DigitRange, Formatter, Notation, Settings, SignDisplay,
    Style, Unit, UseGrouping, Width,
};

const SERVICE: &str = "Intl.NumberFormat";

static FORMATTERS: Cache<Settings, Formatter> = Cache::new();

#[derive(Clone, Copy, PartialEq)]
enum StyleName {
    Decimal,
    Percent,
    Currency,
    Unit,
}

impl Named for StyleName {
    const NAMES: &[(Self, &str)] =
        &[(Self::Decimal, "decimal"), (Self::Percent, "percent"), (Self::Currency, "currency"), (Self::Unit, "unit")];
}

/// The steps of `Intl.NumberFormat` (ECMA-402, sec-intl.numberformat) that fill the internal slots.
pub(super) fn initialize(vm: &mut Vm, locales: Value, options: Value) -> JsResult<NumberFormat> {
    let has_options = !options.is_undefined();
    let requested = RequestedLocales::read(vm, locales)?;
    let options = Options::coerce(vm, options, SERVICE)?;
    let (locale, numbering_system) = resolve_locale(vm, &requested, options)?;
    let mut settings = Settings::plain(locale.data(), numbering_system);
    if has_options {
        read_settings(vm, options, &mut settings)?;
    }
    let formatter = FORMATTERS.get(vm, &settings, || require_data(vm, Formatter::new(settings), SERVICE))?;
    Ok(NumberFormat { locale, formatter, bound_format: BoundFunction::new() })
}

/// The rest of ResolveOptions (ECMA-402, sec-resolveoptions), for a service whose only extension key is `nu`.
pub fn resolve_locale(
    vm: &mut Vm,
    requested: &RequestedLocales,
    options: Options,
) -> JsResult<(ResolvedLocale, NumberingSystem)> {
    options.locale_matcher(vm)?;
    let option = options.keyword(vm, "numberingSystem")?;
    let mut locale = requested.resolve(vm);
    let numbering_system = locale.resolve_numbering_system(option.as_deref());
    Ok((locale, numbering_system))
}

fn read_settings(vm: &mut Vm, options: Options, settings: &mut Settings) -> JsResult<()> {
    settings.style = read_style(vm, options)?;
    settings.notation = options.choice(vm, "notation")?.unwrap_or(Notation::Standard);
    let default_fraction = match settings.style {
        Style::Currency(currency, ..) if settings.notation == Notation::Standard => {
            let digits = currency.digits();
            DigitRange { minimum: digits, maximum: digits }
        }
        Style::Percent => DigitRange { minimum: 0, maximum: 0 },
        _ => DigitRange::PLAIN_FRACTION,
    };
    settings.digits = digits::read(vm, options, default_fraction, settings.notation)?;
    settings.compact_display = options.choice(vm, "compactDisplay")?.unwrap_or(CompactDisplay::Short);
    let default_grouping = if settings.notation == Notation::Compact { UseGrouping::Min2 } else { UseGrouping::Auto };
    settings.grouping = read_grouping(vm, options)?.unwrap_or(default_grouping);
    settings.sign_display = options.choice(vm, "signDisplay")?.unwrap_or(SignDisplay::Auto);
    Ok(())
}

/// SetNumberFormatUnitOptions (ECMA-402, sec-setnumberformatunitoptions)
fn read_style(vm: &mut Vm, options: Options) -> JsResult<Style> {
    let name = options.choice(vm, "style")?.unwrap_or(StyleName::Decimal);
    let currency = options.parsed(vm, "currency", Currency::parse)?;
    if name == StyleName::Currency && currency.is_none() {
        return Err(vm.type_error("Currency code is required with currency style."));
    }
    let currency_display = options.choice(vm, "currencyDisplay")?.unwrap_or(CurrencyDisplay::Symbol);
    let currency_sign = options.choice(vm, "currencySign")?.unwrap_or(CurrencySign::Standard);
    let unit = options.parsed(vm, "unit", Unit::parse)?;
    if name == StyleName::Unit && unit.is_none() {
        return Err(vm.type_error("Unit is required with unit style."));
    }
    let unit_display = options.choice(vm, "unitDisplay")?.unwrap_or(Width::Short);
    Ok(match (name, currency, unit) {
        (StyleName::Currency, Some(currency), _) => Style::Currency(currency, currency_display, currency_sign),
        (StyleName::Unit, _, Some(unit)) => Style::Unit(unit, unit_display),
        (StyleName::Percent, ..) => Style::Percent,
        _ => Style::Decimal,
    })
}

/// GetBooleanOrStringNumberFormatOption (ECMA-402, sec-getbooleanorstringnumberformatoption), for `useGrouping`.
fn read_grouping(vm: &mut Vm, options: Options) -> JsResult<Option<UseGrouping>> {
    let Some(value) = options.value(vm, "useGrouping")? else { return Ok(None) };
    if !value.to_boolean() {
        return Ok(Some(UseGrouping::Never));
    }
    if value.as_bool().is_some() {
        return Ok(Some(UseGrouping::Always));
    }
    let text = value.to_string(vm)?;
    let chars = text.chars(vm);
    // For historical reasons, these two strings ask for the default.
    if chars.eq_str("true") || chars.eq_str("false") {
        return Ok(None);
    }
    let grouping = UseGrouping::NAMES.iter().find(|(_, name)| chars.eq_str(name));
    grouping.map(|&(grouping, _)| Some(grouping)).ok_or_else(|| options.out_of_range(vm, "useGrouping", text.into()))
}
