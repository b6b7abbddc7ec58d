//! Markdown tables, which read as well in a terminal as on a page.

use std::collections::BTreeMap;

use comfy_table::{Table, presets::ASCII_MARKDOWN};

use crate::results::{ContenderResult, Distance, Role, RowResult};
use crate::stats::Spread;

/// The cell of something that was not measured.
const ABSENT: &str = "–";

/// A figure to about three significant digits.
pub fn figure(value: f64) -> String {
    let decimals = match value {
        0.0 | 99.95.. => 0,
        9.995.. => 1,
        _ => 2,
    };
    format!("{value:.decimals$}")
}

pub fn times(ratio: f64) -> String {
    format!("{}×", figure(ratio))
}

/// A median, followed by its range if it has one.
fn ranged(spread: Spread, unit: &str) -> String {
    let [min, median, max] = [spread.min, spread.median, spread.max].map(figure);
    if min == max { format!("{median}{unit}") } else { format!("{median}{unit} ({min}–{max})") }
}

fn markdown(header: Vec<String>, lines: impl IntoIterator<Item = Vec<String>>) -> String {
    Table::new().load_preset(ASCII_MARKDOWN).set_header(header).add_rows(lines).to_string()
}

/// A line for each row: its ratio to the best peer, and how that stands to its target.
pub fn summary(rows: &[&RowResult]) -> String {
    let header = ["Row", "Ratio (range)", "Near", "Far", "Target", "Best peer"];
    let lines = rows.iter().map(|row| {
        let verdict = match row.meets_target() {
            Some(true) => "met",
            None if row.only_at.is_some() => "skipped",
            _ => "**missed**",
        };
        let [near, far] = near_and_far(row);
        let cells = [
            Some(format!("`{}`", row.name)),
            ratio(row),
            Some(near),
            Some(far),
            row.target.map(|target| format!("{}× {verdict}", (target * 100.0).round() / 100.0)),
            row.best_peer().map(|peer| peer.name.clone()),
        ];
        cells.map(or_absent).into()
    });
    markdown(header.map(String::from).into(), lines)
}

/// A line for each row that holds a queue against itself without one optimisation.
pub fn effects(rows: &[&RowResult]) -> String {
    let header = ["Row", "Unit", "With", "Without", "Ratio (range)", "Near", "Far"];
    let lines = rows.iter().map(|row| {
        let mut cells = vec![format!("`{}`", row.name), unit(row)];
        cells.extend(row.contenders.iter().map(|each| cell(each, 0, |of| figure(of.median))));
        cells.push(or_absent(ratio(row)));
        cells.extend(near_and_far(row));
        cells
    });
    markdown(header.map(String::from).into(), lines)
}

/// A line for each optimisation, which ends the names of its rows: the best of them and the worst.
pub fn trades(rows: &[&RowResult]) -> String {
    let header = ["Optimisation", "Best case", "Near", "Far", "Worst case", "Near", "Far"];
    let mut cases = BTreeMap::<_, Vec<_>>::new();
    for row in rows {
        let name = row.name.split_once('/').and_then(|(_, name)| name.rsplit_once('/'));
        if let Some(((case, optimisation), ratio)) = name.zip(row.ratio()) {
            cases.entry(optimisation).or_default().push((ratio.median, case, row));
        }
    }
    let lines = cases.into_iter().map(|(optimisation, mut cases)| {
        cases.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut cells = vec![optimisation.to_owned()];
        for (ratio, case, row) in [cases[0], cases[cases.len() - 1]] {
            cells.push(format!("`{case}` {}", times(ratio)));
            cells.extend(near_and_far(row));
        }
        cells
    });
    markdown(header.map(String::from).into(), lines)
}

/// A line for each row, with every contender's median. The rows need have nothing in common.
pub fn medians(rows: &[&RowResult]) -> String {
    let lines = rows.iter().map(|row| {
        let median = |each| format!("{} {}", heading(each), cell(each, 0, |of| figure(of.median)));
        let medians: Vec<_> = row.contenders.iter().map(median).collect();
        vec![format!("`{}`", row.name), unit(row), medians.join(", ")]
    });
    markdown(["Row", "Unit", "Medians"].map(String::from).into(), lines)
}

/// One row in full: a line for each contender, and a column for each figure.
pub fn by_contender(row: &RowResult) -> String {
    let lines = row.contenders.iter().map(|each| figures(heading(each), row, each));
    markdown(labels(format!("`{}`", row.name), row), lines)
}

/// Rows with the same contenders and one figure: a line for each row, and a column for each
/// contender.
pub fn by_row(rows: &[&RowResult]) -> String {
    let Some(first) = rows.first() else { return String::new() };
    let mut header = vec![unit(first)];
    header.extend(first.contenders.iter().map(heading));
    header.push("Ratio (range)".into());
    let lines = rows.iter().map(|row| {
        let mut cells = vec![format!("`{}`", row.name)];
        cells.extend(row.contenders.iter().map(|each| cell(each, 0, |of| figure(of.median))));
        cells.push(or_absent(ratio(row)));
        cells
    });
    markdown(header, lines)
}

/// Rows with one contender and the same figures: a line for each row, and a column for each figure.
pub fn by_figure(rows: &[&RowResult]) -> String {
    let Some(first) = rows.first() else { return String::new() };
    let lines = rows.iter().flat_map(|row| {
        row.contenders.iter().map(|only| figures(format!("`{}`", row.name), row, only))
    });
    markdown(labels("Row".into(), first), lines)
}

/// Gathers the rows that can share a table: those with the same contenders and the same figures.
pub fn alike<'a>(rows: &[&'a RowResult]) -> Vec<Vec<&'a RowResult>> {
    let headings = |row: &RowResult| match &row.contenders[..] {
        [_] => Vec::new(),
        several => several.iter().map(heading).collect(),
    };
    let mut groups: Vec<Vec<&RowResult>> = Vec::new();
    for &row in rows {
        let fits =
            |other: &RowResult| other.columns == row.columns && headings(other) == headings(row);
        match groups.iter_mut().find(|group| fits(group[0])) {
            Some(group) => group.push(row),
            None => groups.push(vec![row]),
        }
    }
    groups
}

/// Whether a ratio, as it is printed, is under 1.
pub fn is_loss(ratio: Spread) -> bool {
    ratio.median < 0.995
}

fn unit(row: &RowResult) -> String {
    or_absent(row.columns.first().map(|column| column.label.clone()))
}

fn labels(corner: String, row: &RowResult) -> Vec<String> {
    [corner].into_iter().chain(row.columns.iter().map(|column| column.label.clone())).collect()
}

fn figures(title: String, row: &RowResult, contender: &ContenderResult) -> Vec<String> {
    let cell = |column| cell(contender, column, |spread| ranged(spread, ""));
    [title].into_iter().chain((0..row.columns.len()).map(cell)).collect()
}

/// A contender's name, in brackets if it is no part of the ratio.
pub fn heading(contender: &ContenderResult) -> String {
    match contender.role {
        Role::Subject | Role::Peer => contender.name.clone(),
        Role::Beside => format!("({})", contender.name),
    }
}

fn cell(contender: &ContenderResult, column: usize, show: fn(Spread) -> String) -> String {
    match (contender.spread(column), contender.rounded_capacity) {
        (Some(spread), Some(slots)) => format!("{} with {slots} slots", show(spread)),
        (Some(spread), None) => show(spread),
        (None, _) => "**failed**".into(),
    }
}

/// A row's ratio and its range, marked if it is a loss.
fn ratio(row: &RowResult) -> Option<String> {
    let ratio = row.ratio()?;
    Some(ranged(ratio, "×") + if is_loss(ratio) { " ▼" } else { "" })
}

fn near_and_far(row: &RowResult) -> [String; 2] {
    let at = |distance| row.ratio_at(distance).map(|ratio| times(ratio.median));
    [Distance::Near, Distance::Far].map(at).map(or_absent)
}

fn or_absent(cell: Option<String>) -> String {
    cell.unwrap_or_else(|| ABSENT.into())
}
