//! A bar for each row, from level with the best peer to the row's ratio.

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::{Area, BLUE, GRID, INK, VERMILION, label};
use crate::report::tables::{is_loss, times};
use crate::results::RowResult;

const LINE: u32 = 20;
const NAMES: u32 = 350;
const VERDICTS: u32 = 210;
const FOOT: u32 = 54;

pub fn height(rows: &[&RowResult]) -> u32 {
    LINE * rows.len() as u32 + FOOT
}

/// The axis counts doublings, so that half and twice are equally far from level.
pub fn draw(area: &Area<'_>, rows: &[&RowResult]) -> Result<()> {
    let marks = rows.iter().flat_map(|row| [row.ratio().map(|ratio| ratio.median), row.target]);
    let marks = marks.flatten().map(f64::log2);
    let (low, high) = marks.fold((-1.0, 1.0), |(low, high), x| (x.min(low), x.max(high)));
    let (low, high) = (low - 0.25, high + 0.25);
    let bottom = rows.len() as f64;
    let chart = ChartBuilder::on(area)
        .margin_left(NAMES)
        .margin_right(VERDICTS)
        .margin_bottom(FOOT)
        .build_cartesian_2d(low..high, bottom..0.0)?;
    let plot = chart.plotting_area();
    let stroke = |from, to, style: ShapeStyle| plot.draw(&PathElement::new([from, to], style));

    for doublings in low.ceil() as i32..=high.floor() as i32 {
        let (x, colour) = (f64::from(doublings), if doublings == 0 { INK } else { GRID });
        stroke((x, 0.0), (x, bottom), colour.into())?;
        label(plot, &format!("{}×", x.exp2()), (x, bottom), (0, 12), HPos::Center)?;
    }
    for (index, row) in rows.iter().enumerate() {
        let y = index as f64 + 0.5;
        let name = row.name.strip_prefix(&format!("{}/", row.section)).unwrap_or(&row.name);
        label(plot, name, (low, y), (-8, 0), HPos::Right)?;
        let Some((ratio, peer)) = row.ratio().zip(row.best_peer()) else {
            label(plot, "no figures", (high, y), (8, 0), HPos::Left)?;
            continue;
        };
        let [min, median, max] = [ratio.min, ratio.median, ratio.max].map(f64::log2);
        let colour = if is_loss(ratio) { VERMILION } else { BLUE };
        let corners = [(median.min(0.0), y - 0.35), (median.max(0.0), y + 0.35)];
        plot.draw(&Rectangle::new(corners, colour.mix(0.7).filled()))?;
        stroke((min.max(low), y), (max.min(high), y), INK.into())?;
        if let Some(x) = row.target.map(f64::log2) {
            stroke((x, y - 0.45), (x, y + 0.45), INK.stroke_width(3))?;
        }
        label(plot, &times(ratio.median), (high, y), (48, 0), HPos::Right)?;
        label(plot, &format!("vs {}", peer.name), (high, y), (58, 0), HPos::Left)?;
    }
    let has_targets = rows.iter().any(|row| row.target.is_some());
    let tick = if has_targets { " Thick tick: target." } else { "" };
    let key = format!("Bar: median of the rounds. Line: their range.{tick}");
    label(plot, &key, (low.midpoint(high), bottom), (0, 36), HPos::Center)
}
