//! Counts the instructions of single calls, beside the peers'. `cargo xtask bench --instructions`
//! runs it, with a regular expression on row names if only some are wanted.

#![cfg_attr(not(feature = "families"), allow(unused, reason = "no one family has every round"))]

mod callgrind;
mod calls;
#[cfg(feature = "tasks")]
mod polls;
mod rows;

use std::env;

use anyhow::{Result, ensure};
use comfy_table::{Table, presets::ASCII_MARKDOWN};
use regex_lite::Regex;

use crate::rows::Row;

fn main() -> Result<()> {
    ensure!(!cfg!(debug_assertions), "this build is not optimised: use `cargo xtask bench`");
    let filter = env::args().nth(1).unwrap_or_default();
    let wanted = Regex::new(&filter)?;
    let (rows, others): (Vec<_>, Vec<_>) =
        rows::all().into_iter().partition(|row| wanted.is_match(&row.name));
    let others: Vec<_> = others.iter().map(|row| row.name.as_str()).collect();
    ensure!(!rows.is_empty(), "`{filter}` matches none of {}", others.join(", "));
    if callgrind::is_watching() {
        return callgrind::perform(&rows);
    }

    let mut table = Table::new();
    table.load_preset(ASCII_MARKDOWN).set_header(["Round", "Ringway", "Peers", "Ratio", "Target"]);
    for (row, counts) in rows.iter().zip(callgrind::count(&rows)?) {
        table.add_row(line(row, &counts));
    }
    println!("{table}");
    Ok(())
}

/// Ringway's count, its peers' from the leanest up, and how the first two stand to the target.
fn line(row: &Row, counts: &[f64]) -> [String; 5] {
    let ours = counts[0];
    let mut peers: Vec<_> = row.entries.iter().zip(counts).skip(1).collect();
    peers.sort_by(|a, b| a.1.total_cmp(b.1));
    let ratio = ours / peers[0].1;
    let peers: Vec<_> =
        peers.iter().map(|(peer, count)| format!("{} {count:.0}", peer.name)).collect();
    let verdict = if ratio <= row.target { "met" } else { "**missed**" };
    [
        format!("`{}`", row.name),
        format!("{ours:.0}"),
        peers.join(", "),
        format!("{ratio:.2}×"),
        format!("{}× {verdict}", row.target),
    ]
}
