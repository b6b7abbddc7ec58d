//! The results as they are printed.

use super::tables;
use crate::results::{Results, RowResult};

/// Prints each row in full, then a summary of the headline rows and those with a single figure.
pub fn print(results: &Results) {
    for row in &results.rows {
        println!("\n{}\n{}", tables::by_contender(row), rounds(row));
        for contender in &row.contenders {
            if let Some(failure) = &contender.failure {
                println!("FAILED {}: {failure}", contender.name);
            }
        }
    }
    let mut ranked: Vec<_> =
        results.rows.iter().filter(|row| row.is_headline() || row.columns.len() <= 1).collect();
    // The headline rows come last, where they stay on the screen.
    ranked.sort_by_key(|row| (row.is_headline(), &row.section));
    if !ranked.is_empty() {
        println!("\n{}", tables::summary(&ranked));
    }
}

/// Each round's ratio, with the bare round trip before and after it.
fn rounds(row: &RowResult) -> String {
    let rounds = row.round_trips_ns.iter().enumerate().map(|(round, [before, after])| {
        let ratio = row.ratio_in(round).map(|ratio| tables::times(ratio) + " ");
        format!("{}@{before:.0}/{after:.0}", ratio.unwrap_or_default())
    });
    format!("rounds (ratio @ bare round trip, ns): {}", rounds.collect::<Vec<_>>().join(", "))
}
