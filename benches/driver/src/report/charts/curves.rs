//! Small charts in two columns, with a curve for each contender.

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::{Area, BLUE, GRID, OTHERS, label, text};
use crate::report::tables::heading;
use crate::results::{ContenderResult, RowResult};

const PANEL_HEIGHT: u32 = 310;
const KEY_HEIGHT: u32 = 70;

/// One small chart.
pub struct Panel {
    title: String,
    /// The labels along the bottom.
    steps: Vec<String>,
    /// Each contender's name and its median at each step, the subject's first.
    curves: Vec<(String, Vec<Option<f64>>)>,
}

/// A panel for each run of rows whose names differ only in their last part.
pub fn across_rows(rows: &[&RowResult]) -> Vec<Panel> {
    let panel = |rows: &[&RowResult]| {
        let curve = |(index, contender)| {
            (
                heading(contender),
                rows.iter().map(|row| median(row.contenders.get(index)?, 0)).collect(),
            )
        };
        Panel {
            title: name_parts(rows[0]).0.into(),
            steps: rows.iter().map(|row| name_parts(row).1.into()).collect(),
            curves: rows[0].contenders.iter().enumerate().map(curve).collect(),
        }
    };
    rows.chunk_by(|a, b| name_parts(a).0 == name_parts(b).0).map(panel).collect()
}

/// A panel for each row, with its figures along the bottom.
pub fn across_figures(rows: &[&RowResult]) -> Vec<Panel> {
    let panel = |row: &&RowResult| {
        let curve = |contender| {
            (heading(contender), (0..row.columns.len()).map(|at| median(contender, at)).collect())
        };
        Panel {
            title: <[&str; 2]>::from(name_parts(row)).join(", "),
            steps: row.columns.iter().map(|column| column.label.clone()).collect(),
            curves: row.contenders.iter().map(curve).collect(),
        }
    };
    rows.iter().map(panel).collect()
}

fn median(contender: &ContenderResult, column: usize) -> Option<f64> {
    contender.spread(column).map(|spread| spread.median).filter(|&median| median > 0.0)
}

/// The queue and the case in a name such as `capacity/mpsc/try/16`.
fn name_parts(row: &RowResult) -> (&str, &str) {
    let name = row.name.split_once('/').map_or("", |(_section, name)| name);
    name.rsplit_once('/').unwrap_or((name, ""))
}

pub fn height(panels: &[Panel]) -> u32 {
    PANEL_HEIGHT * panels.len().div_ceil(2) as u32
}

pub fn draw(area: &Area<'_>, panels: &[Panel]) -> Result<()> {
    let cells = area.split_evenly((panels.len().div_ceil(2), 2));
    panels.iter().zip(cells).try_for_each(|(panel, cell)| {
        let (plot, key) = cell.split_vertically(PANEL_HEIGHT - KEY_HEIGHT);
        panel.draw_curves(&plot)?;
        panel.draw_key(&key)
    })
}

impl Panel {
    fn draw_curves(&self, area: &Area<'_>) -> Result<()> {
        let values = || self.curves.iter().flat_map(|(_, values)| values).flatten().copied();
        let Some((low, high)) = values().reduce(f64::min).zip(values().reduce(f64::max)) else {
            return Ok(());
        };
        let (low, high) = (low / 1.5, high * 1.5);
        let (left, right) = (-0.4, self.steps.len() as f64 - 0.6);
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, text(18))
            .margin_top(6)
            .margin_left(70)
            .margin_right(16)
            .margin_bottom(24)
            .build_cartesian_2d(left..right, (low..high).log_scale())?;
        let plot = chart.plotting_area();
        for level in levels(low, high) {
            plot.draw(&PathElement::new([(left, level), (right, level)], GRID))?;
            label(plot, &level.to_string(), (left, level), (-6, 0), HPos::Right)?;
        }
        for (step, words) in self.steps.iter().enumerate() {
            label(plot, words, (step as f64, low), (0, 12), HPos::Center)?;
        }
        // In reverse, which leaves the subject on top.
        for (index, (_, values)) in self.curves.iter().enumerate().rev() {
            let points = values.iter().enumerate();
            let points = points.filter_map(|(step, value)| Some((step as f64, (*value)?)));
            chart.draw_series(LineSeries::new(points, pen(index)).point_size(2))?;
        }
        Ok(())
    }

    fn draw_key(&self, area: &Area<'_>) -> Result<()> {
        for (index, (name, _)) in self.curves.iter().enumerate() {
            let (x, y) = (30 + 200 * (index as i32 % 2), 6 + 15 * (index as i32 / 2));
            area.draw(&PathElement::new([(x, y), (x + 18, y)], pen(index)))?;
            label(area, name, (x, y), (24, 0), HPos::Left)?;
        }
        Ok(())
    }
}

/// Round numbers between `low` and `high`: powers of ten, and more if there are few of those.
fn levels(low: f64, high: f64) -> impl Iterator<Item = f64> {
    let digits: &[u64] = if high / low > 300.0 { &[1] } else { &[1, 2, 5] };
    let hundredths =
        (0..12).flat_map(move |power| digits.iter().map(move |d| d * 10_u64.pow(power)));
    hundredths.map(|count| count as f64 / 100.0).filter(move |level| (low..high).contains(level))
}

fn pen(index: usize) -> ShapeStyle {
    match index.checked_sub(1) {
        None => BLUE.filled().stroke_width(3),
        Some(other) => OTHERS[other % OTHERS.len()].filled().stroke_width(1),
    }
}
