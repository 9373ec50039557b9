//! `console.table`.

use super::{Stream, log, write_line};
use crate::builtins::collection::Table;
use crate::builtins::collection::map::Map;
use crate::builtins::collection::set::Set;
use crate::host::inspect::{Options, inspect, width};
use crate::host::{enumerable_names, text};
use crate::runtime::prelude::*;

/// A column may have fewer cells than the table has rows.
struct Column {
    heading: String,
    cells: Vec<String>,
}

impl Column {
    fn new(heading: &str) -> Column {
        Column { heading: heading.to_owned(), cells: Vec::new() }
    }

    fn set(&mut self, vm: &mut Vm, row: usize, value: Value) -> JsResult<()> {
        let is_large = match value.as_object() {
            Some(object) if value.as_array().is_none() => enumerable_names(vm, object)?.len() > 2,
            _ => false,
        };
        let depth = if is_large { -1.0 } else { 0.0 };
        let options = Options { depth, max_items: 3, line_width: f64::INFINITY, ..Stream::Output.options(vm) };
        self.cells.resize(row, String::new());
        self.cells.push(inspect(vm, value, options)?);
        Ok(())
    }
}

pub(super) fn table(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if !call.arg(1).is_undefined() && !call.arg(1).is_array(vm)? {
        return Err(vm.type_error(format!("The columns must be an array. Received {}", call.arg(1).describe(vm))));
    }
    let Some(data) = call.arg(0).as_object() else { return log(vm, Stream::Output, &[call.arg(0)]) };
    let columns = if let Some(map) = Table::<Map>::of(data.into()) {
        Vec::from(entry_columns(vm, map.cursor(vm))?)
    } else if let Some(set) = Table::<Set>::of(data.into()) {
        let [index, _, values] = entry_columns(vm, set.cursor(vm))?;
        vec![index, values]
    } else {
        property_columns(vm, data, call.arg(1))?
    };
    let drawing = draw(vm, &columns)?;
    write_line(vm, Stream::Output, drawing)
}

fn entry_columns(vm: &mut Vm, entries: impl Iterator<Item = (Value, Value)>) -> JsResult<[Column; 3]> {
    let mut columns = ["(iteration index)", "Key", "Values"].map(Column::new);
    for (row, (key, value)) in entries.enumerate() {
        for (column, value) in columns.iter_mut().zip([row.into(), key, value]) {
            column.set(vm, row, value)?;
        }
    }
    Ok(columns)
}

/// A row for each property of `data`, and a column for each property of those: all of them, or the `chosen` ones.
fn property_columns(vm: &mut Vm, data: Object, chosen: Value) -> JsResult<Vec<Column>> {
    let (mut index, mut values) = (Column::new("(index)"), Column::new("Values"));
    // As the keys of an object, the headings are in the order that the keys of any object have.
    let (places, mut columns) = (vm.new_object_with_prototype(None), Vec::new());
    let chosen = chosen.defined().map(|chosen| chosen.list_from_array_like(vm)).transpose()?;
    for (row, key) in enumerable_names(vm, data)?.iter().enumerate() {
        index.cells.push(text(vm, key.to_value(vm))?);
        let item = data.get(vm, key)?;
        let names = match (chosen, item.as_object()) {
            (Some(chosen), _) => chosen,
            (None, None) => {
                values.set(vm, row, item)?;
                continue;
            }
            (None, Some(item)) => {
                let names = enumerable_names(vm, item)?;
                List::from_iter(vm, names.iter().map(|key| key.to_value(vm)))
            }
        };
        for name in names.iter() {
            let key = name.to_key(vm)?;
            let place = places.get(vm, key)?.as_int().map_or(columns.len(), |place| place as usize);
            if place == columns.len() {
                places.create_data_property(vm, key, place.into())?;
                columns.push(Some(Column::new(&text(vm, name)?)));
            }
            if let Some(Some(column)) = columns.get_mut(place)
                && let Some(item) = item.as_object()
                && item.has_own_property(vm, key)?
            {
                let value = item.get(vm, key)?;
                column.set(vm, row, value)?;
            }
        }
    }
    let order = places.own_keys(vm)?.iter().filter_map(|key| places.peek(vm, key)?.as_int());
    let named = order.filter_map(|place| columns.get_mut(place as usize)?.take());
    Ok([index].into_iter().chain(named).chain(Some(values).filter(|values| !values.cells.is_empty())).collect())
}

fn draw(vm: &mut Vm, columns: &[Column]) -> JsResult<String> {
    let widest = |column: &Column| column.cells.iter().map(|cell| width(cell)).fold(width(&column.heading), usize::max);
    let widths: Vec<_> = columns.iter().map(widest).collect();
    let rule = |joint: &str| widths.iter().map(|width| "─".repeat(width + 2)).collect::<Vec<_>>().join(joint);
    let line = |row: Option<usize>| {
        let cell = |(column, room): (&Column, &usize)| {
            let cell = row.map_or(Some(&column.heading), |row| column.cells.get(row)).map_or("", String::as_str);
            format!("│ {cell}{} ", " ".repeat(room - width(cell)))
        };
        columns.iter().zip(&widths).map(cell).collect::<String>() + "│\n"
    };
    let mut drawing = format!("┌{}┐\n{}├{}┤\n", rule("┬"), line(None), rule("┼"));
    for row in 0..columns.first().map_or(0, |index| index.cells.len()) {
        vm.poll()?;
        drawing += &line(Some(row));
        vm.check_string_length(drawing.len())?;
    }
    Ok(format!("{drawing}└{}┘", rule("┴")))
}
