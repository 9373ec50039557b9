//! `console.table`.

use std::mem;

use super::{Stream, log, write_line};
use crate::builtins::collection::Table;
use crate::builtins::collection::map::Map;
use crate::builtins::collection::set::Set;
use crate::host::inspect::{Options, inspect, width};
use crate::host::{enumerable_names, text};
use crate::runtime::prelude::*;

/// A column may have fewer cells than the table has rows.
#[derive(Default)]
struct Column {
    heading: String,
    cells: Vec<String>,
}

impl Column {
    fn new(heading: &str) -> Column {
        Column { heading: heading.to_owned(), cells: Vec::new() }
    }

    fn cell(&self, row: usize) -> &str {
        self.cells.get(row).map_or("", String::as_str)
    }

    /// The width of the widest cell, or of the heading.
    fn width(&self) -> usize {
        let widest_cell = self.cells.iter().map(|cell| width(cell)).max().unwrap_or(0);
        widest_cell.max(width(&self.heading))
    }

    /// Makes `value` the cell at `row`, and the last of the column.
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
    match drawing(vm, call)? {
        Some(drawing) => write_line(vm, Stream::Output, drawing),
        None => log(vm, Stream::Output, &[call.arg(0)]),
    }
}

/// The table for the arguments of `console.table`, unless the data is a primitive.
pub(super) fn drawing(vm: &mut Vm, call: Call) -> JsResult<Option<String>> {
    if !call.arg(1).is_undefined() && !call.arg(1).is_array(vm)? {
        return Err(vm.type_error(format!("The columns must be an array. Received {}", call.arg(1).describe(vm))));
    }
    let Some(data) = call.arg(0).as_object() else { return Ok(None) };
    let columns = if let Some(map) = Table::<Map>::of(data.into()) {
        Vec::from(entry_columns(vm, map.cursor(vm))?)
    } else if let Some(set) = Table::<Set>::of(data.into()) {
        let [index, _, values] = entry_columns(vm, set.cursor(vm))?;
        vec![index, values]
    } else {
        property_columns(vm, data, call.arg(1))?
    };
    let drawing = draw(vm, &columns)?;
    Ok(Some(drawing))
}

/// The columns for the entries of a map or a set: their indices, their keys and their values.
fn entry_columns(vm: &mut Vm, entries: impl Iterator<Item = (Value, Value)>) -> JsResult<[Column; 3]> {
    let mut indices = Column::new("(iteration index)");
    let mut keys = Column::new("Key");
    let mut values = Column::new("Values");
    for (row, (key, value)) in entries.enumerate() {
        indices.set(vm, row, row.into())?;
        keys.set(vm, row, key)?;
        values.set(vm, row, value)?;
    }
    Ok([indices, keys, values])
}

/// The columns that are named after properties.
struct NamedColumns {
    columns: Vec<Column>,
    /// An object that gives the index in `columns` for each name. The table's columns are in the order of its keys.
    indices: Object,
}

impl NamedColumns {
    /// The column for `key`, which is added if there is none yet.
    fn column(&mut self, vm: &mut Vm, key: Key) -> JsResult<&mut Column> {
        if let Some(index) = self.indices.get(vm, key)?.as_int() {
            return Ok(&mut self.columns[index as usize]);
        }
        let index = self.columns.len();
        self.columns.push(Column::new(&text(vm, key.to_value(vm))?));
        self.indices.create_data_property(vm, key, index.into())?;
        Ok(&mut self.columns[index])
    }

    /// Fills the cell for the property `key` of `item`. The column is added even if the item has no such property.
    fn set(&mut self, vm: &mut Vm, row: usize, item: Value, key: Key) -> JsResult<()> {
        let column = self.column(vm, key)?;
        if let Some(item) = item.as_object()
            && item.has_own_property(vm, key)?
        {
            let value = item.get(vm, key)?;
            column.set(vm, row, value)?;
        }
        Ok(())
    }

    fn into_ordered(mut self, vm: &mut Vm) -> JsResult<Vec<Column>> {
        let mut ordered = Vec::new();
        for key in self.indices.own_keys(vm)?.iter() {
            ordered.push(mem::take(self.column(vm, key)?));
        }
        Ok(ordered)
    }
}

/// A row for each property of `data`, and a column for each property of those: all of them, or the `chosen` ones.
fn property_columns(vm: &mut Vm, data: Object, chosen: Value) -> JsResult<Vec<Column>> {
    let chosen = if chosen.is_undefined() { None } else { Some(chosen.list_from_array_like(vm)?) };
    let mut index = Column::new("(index)");
    let mut named = NamedColumns { columns: Vec::new(), indices: vm.new_object_with_prototype(None) };
    let mut primitives = Column::new("Values");
    for (row, row_key) in enumerable_names(vm, data)?.iter().enumerate() {
        index.cells.push(text(vm, row_key.to_value(vm))?);
        let item = data.get(vm, row_key)?;
        if let Some(chosen) = chosen {
            for name in chosen.iter() {
                let key = name.to_key(vm)?;
                named.set(vm, row, item, key)?;
            }
        } else if let Some(object) = item.as_object() {
            for key in enumerable_names(vm, object)?.iter() {
                named.set(vm, row, item, key)?;
            }
        } else {
            primitives.set(vm, row, item)?;
        }
    }
    let mut columns = vec![index];
    columns.extend(named.into_ordered(vm)?);
    if !primitives.cells.is_empty() {
        columns.push(primitives);
    }
    Ok(columns)
}

fn draw(vm: &mut Vm, columns: &[Column]) -> JsResult<String> {
    let widths: Vec<_> = columns.iter().map(Column::width).collect();
    let mut drawing = format!("┌{}┐\n", rule(&widths, "┬"));
    drawing += &line(columns.iter().map(|column| column.heading.as_str()), &widths);
    drawing += &format!("├{}┤\n", rule(&widths, "┼"));
    let row_count = columns.first().map_or(0, |index| index.cells.len());
    for row in 0..row_count {
        vm.poll()?;
        drawing += &line(columns.iter().map(|column| column.cell(row)), &widths);
        vm.check_string_length(drawing.len())?;
    }
    drawing += &format!("└{}┘", rule(&widths, "┴"));
    Ok(drawing)
}

/// A horizontal rule, with `joint` where two columns meet.
fn rule(widths: &[usize], joint: &str) -> String {
    let segments: Vec<_> = widths.iter().map(|width| "─".repeat(width + 2)).collect();
    segments.join(joint)
}

fn line<'a>(cells: impl Iterator<Item = &'a str>, widths: &[usize]) -> String {
    let mut line = String::new();
    for (cell, column_width) in cells.zip(widths) {
        let padding = " ".repeat(column_width - width(cell));
        line += &format!("│ {cell}{padding} ");
    }
    line + "│\n"
}
