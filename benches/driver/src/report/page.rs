//! Fills in the two pages of figures.
//!
//! What stands between `<!-- begin NAME -->` and `<!-- end NAME -->` is replaced, and the prose
//! around it is kept. `NAME` is `machine`, `instructions`, `losses` or a section of rows.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::{charts, tables};
use crate::results::{Distance, NEAR_BELOW_NS, ONE_CORE_BELOW_NS, Results, RowResult};
use crate::stats::Spread;

/// Rewrites, under `docs`, every table in `measurements.md`, the charts in `charts/`, and the
/// summaries of the headline rows in `performance.md`.
pub fn write(results: &Results, docs: &Path) -> Result<()> {
    let instructions = results.instructions.as_deref().unwrap_or("Skipped: no valgrind.");
    let mut summaries = vec![("machine", machine(results)), ("instructions", instructions.into())];
    let mut everything = vec![("machine", machine(results)), ("losses", losses(results))];
    fs::create_dir_all(docs.join("charts"))?;
    for name in results.rows.iter().map(|row| row.section.as_str()).collect::<BTreeSet<_>>() {
        let rows: Vec<_> = results.rows.iter().filter(|row| row.section == name).collect();
        let mut blocks = section(name, &rows);
        if let Some(svg) = charts::draw(name, &rows, results)? {
            fs::write(docs.join(format!("charts/{name}.svg")), svg)?;
            blocks.insert(0, format!("![Chart of the tables below](charts/{name}.svg)"));
        }
        everything.push((name, blocks.join("\n\n")));
        if RowResult::HEADLINES.contains(&name) {
            summaries.push((name, tables::summary(&rows)));
        } else if name == RowResult::EFFECT {
            summaries.push((name, tables::trades(&rows)));
        }
    }
    for (file, parts) in [("measurements.md", everything), ("performance.md", summaries)] {
        let path = docs.join(file);
        rewrite(&path, &parts).with_context(|| format!("cannot rewrite {}", path.display()))?;
        eprintln!("wrote {}", path.display());
    }
    Ok(())
}

fn rewrite(path: &Path, parts: &[(&str, String)]) -> Result<()> {
    let mut page = fs::read_to_string(path)?;
    for (name, content) in parts {
        page = fill(&page, name, content)?;
    }
    Ok(fs::write(path, page)?)
}

fn fill(page: &str, name: &str, content: &str) -> Result<String> {
    let [begin, end] = ["begin", "end"].map(|word| format!("<!-- {word} {name} -->"));
    let missing = || format!("the page needs `{begin}` and then `{end}`");
    let (before, rest) = page.split_once(&begin).with_context(missing)?;
    let (_, after) = rest.split_once(&end).with_context(missing)?;
    Ok(format!("{before}{begin}\n\n{content}\n\n{end}{after}"))
}

fn machine(Results { machine, quick, rows, repeated, .. }: &Results) -> String {
    let trips = rows.iter().flat_map(|row| row.round_trips_ns.as_flattened()).copied();
    let seen = |distance| {
        let readings = trips.clone().count() as f64;
        let trips: Vec<_> = trips.clone().filter(|&trip| Distance::of(trip) == distance).collect();
        let share = 100.0 * trips.len() as f64 / readings;
        let typical = Spread::of(trips).map(|trip| tables::figure(trip.median));
        typical.map_or("never".into(), |ns| format!("{share:.0}% of the time, at {ns} ns"))
    };
    let rounds: BTreeSet<_> = rows.iter().map(|row| row.round_trips_ns.len()).collect();
    let rounds: Vec<_> = rounds.iter().map(usize::to_string).collect();
    let quick = if *quick { " --quick" } else { "" };
    let stolen = machine.stolen.map_or("unknown".into(), |share| format!("{:.0}%", 100.0 * share));
    let repeated = repeated.iter().map(|filter| format!("; then again for `{filter}`"));
    let repeated = repeated.collect::<Vec<_>>().concat();
    [
        format!("- Command: `cargo xtask bench --report{quick}`, on {}{repeated}", machine.date),
        format!("- Hardware: {}, {} cores", machine.processor, machine.cores),
        format!("- Software: {}, {}", machine.system, machine.compiler),
        format!("- Crates: {}", machine.crates.join(", ")),
        format!("- Rounds a row: {}", rounds.join(" or ")),
        format!(
            "- One physical core (a bare round trip under {ONE_CORE_BELOW_NS} ns): {}",
            seen(Distance::OneCore)
        ),
        format!("- Near cores (under {NEAR_BELOW_NS} ns): {}", seen(Distance::Near)),
        format!("- Far cores: {}", seen(Distance::Far)),
        format!("- Working time that the host gave to other machines: {stolen}"),
    ]
    .join("\n")
}

/// Every row with one figure in which a peer came out ahead, worst first.
fn losses(results: &Results) -> String {
    // In these two sections Ringway is held against itself.
    let has_peers = |row: &&RowResult| {
        !row.unrivalled && ![RowResult::EFFECT, "reclamation"].contains(&row.section.as_str())
    };
    let ranked = results.rows.iter().filter(has_peers).filter(|row| row.columns.len() == 1);
    let ranked: Vec<_> = ranked.filter_map(|row| Some((row.ratio()?, row))).collect();
    let mut lost: Vec<_> = ranked.iter().filter(|(ratio, _)| tables::is_loss(*ratio)).collect();
    lost.sort_by(|a, b| a.0.median.total_cmp(&b.0.median));
    let lost: Vec<_> = lost.into_iter().map(|&(_, row)| row).collect();
    let count = format!("A peer is ahead in {} of {} rows.", lost.len(), ranked.len());
    if lost.is_empty() { count } else { format!("{count}\n\n{}", tables::summary(&lost)) }
}

fn section(name: &str, rows: &[&RowResult]) -> Vec<String> {
    if RowResult::HEADLINES.contains(&name) {
        return vec![tables::summary(rows), tables::medians(rows)];
    }
    if name == RowResult::EFFECT {
        return vec![tables::effects(rows)];
    }
    let groups = tables::alike(rows).into_iter().flat_map(|group| match group[..] {
        [first, ..] if first.columns.len() <= 1 => vec![tables::by_row(&group)],
        [first, ..] if first.contenders.len() == 1 => vec![tables::by_figure(&group)],
        _ => group.into_iter().map(tables::by_contender).collect(),
    });
    groups.collect()
}

#[cfg(test)]
mod tests {
    use super::fill;

    #[test]
    fn filling_replaces_the_table_and_keeps_the_prose() {
        let page = "intro\n<!-- begin a -->\n\nold\n\n<!-- end a -->\noutro";
        assert_eq!(fill(page, "a", "new").unwrap(), page.replace("old", "new"));
    }

    #[test]
    fn a_missing_marker_is_named() {
        let error = fill("<!-- begin a -->", "a", "new").unwrap_err();
        assert!(error.to_string().contains("<!-- end a -->"));
    }
}
