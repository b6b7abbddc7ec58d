//! Every figure of a run, as it is saved, and the ratios that follow from them.

use ringway_bench_harness::Metric;
use serde::{Deserialize, Serialize};

use crate::machine::Machine;
use crate::stats::Spread;

/// A bare round trip under this many nanoseconds means that the two cores share a cache.
pub const NEAR_BELOW_NS: f64 = 200.0;
/// One under this many means that they are the two hardware threads of one physical core.
pub const ONE_CORE_BELOW_NS: f64 = 80.0;

#[derive(Serialize, Deserialize)]
pub struct Results {
    pub machine: Machine,
    pub quick: bool,
    pub rows: Vec<RowResult>,
    /// A report's table of instruction counts, if there was a valgrind to make it.
    #[serde(default)]
    pub instructions: Option<String>,
    /// The filters of the rows that were measured again after the others.
    #[serde(default)]
    pub repeated: Vec<String>,
}

impl Results {
    /// Replaces rows with those of the same names in a later run, made with `filter`.
    pub fn update(&mut self, filter: &str, later: Self) {
        for row in later.rows {
            match self.rows.iter_mut().find(|earlier| earlier.name == row.name) {
                Some(earlier) => *earlier = row,
                None => self.rows.push(row),
            }
        }
        self.instructions = later.instructions;
        self.repeated.push(filter.to_owned());
    }
}

/// The part that a contender plays in a row.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// The queue that the row is about.
    Subject,
    /// One of those whose best figure the subject is held against.
    Peer,
    /// Shown for scale, and no part of the ratio.
    Beside,
}

/// How far apart the two pinned cores are. A virtual machine's can move at any time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Distance {
    /// They are the two hardware threads of one physical core.
    OneCore,
    /// They share a cache.
    Near,
    /// They do not.
    Far,
}

impl Distance {
    pub(crate) fn of(round_trip_ns: f64) -> Self {
        match round_trip_ns {
            ..ONE_CORE_BELOW_NS => Self::OneCore,
            ONE_CORE_BELOW_NS..NEAR_BELOW_NS => Self::Near,
            _ => Self::Far,
        }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub label: String,
    pub higher_is_better: bool,
}

impl From<Metric> for Column {
    fn from(metric: Metric) -> Self {
        Self { label: metric.label.to_owned(), higher_is_better: metric.higher_is_better }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct ContenderResult {
    pub name: String,
    pub role: Role,
    /// The capacity that it really had, if not the one asked for.
    pub rounded_capacity: Option<usize>,
    /// Why it has no figures.
    pub failure: Option<String>,
    /// For each round, a figure for each of the row's columns.
    pub rounds: Vec<Vec<f64>>,
}

impl ContenderResult {
    pub fn new(name: &str, role: Role) -> Self {
        Self { name: name.into(), role, rounded_capacity: None, failure: None, rounds: Vec::new() }
    }

    pub fn spread(&self, column: usize) -> Option<Spread> {
        Spread::of(self.rounds.iter().filter_map(|figures| figures.get(column).copied()))
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct RowResult {
    pub name: String,
    pub section: String,
    pub target: Option<f64>,
    /// Whether the subject is held against itself or a limit, rather than another library.
    #[serde(default)]
    pub unrivalled: bool,
    /// The one distance at which its rounds count, if not all do.
    #[serde(default)]
    pub only_at: Option<Distance>,
    /// What was measured. Ratios are of the first column.
    pub columns: Vec<Column>,
    /// For each round, the bare round trip just before it and just after.
    pub round_trips_ns: Vec<[f64; 2]>,
    pub contenders: Vec<ContenderResult>,
}

impl RowResult {
    /// The section of the headline rows for streams.
    pub const TARGETS: &str = "targets";
    /// The section of the headline rows for ordinary use.
    pub const ORDINARY: &str = "ordinary";
    /// The section of the rows that hold a queue against itself without one optimisation.
    pub const EFFECT: &str = "effect";
    /// The sections whose rows have targets.
    pub const HEADLINES: [&str; 2] = [Self::ORDINARY, Self::TARGETS];

    pub fn is_headline(&self) -> bool {
        Self::HEADLINES.contains(&self.section.as_str())
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &ContenderResult> {
        self.contenders.iter().filter(move |contender| contender.role == role)
    }

    /// How many times better the subject did than the best peer of the same round.
    pub fn ratio_in(&self, round: usize) -> Option<f64> {
        let best = |role| {
            let figures = self.with_role(role).filter_map(|each| each.rounds.get(round)?.first());
            figures.map(|&figure| self.merit(figure)).reduce(f64::max)
        };
        Some(best(Role::Subject)? / best(Role::Peer)?)
    }

    /// The ratios of all rounds that count.
    pub fn ratio(&self) -> Option<Spread> {
        if let Some(distance) = self.only_at {
            return self.ratio_at(distance);
        }
        Spread::of((0..self.round_trips_ns.len()).filter_map(|round| self.ratio_in(round)))
    }

    /// The ratios of the rounds that both began and ended with the cores at `distance`.
    pub fn ratio_at(&self, distance: Distance) -> Option<Spread> {
        let rounds = self.round_trips_ns.iter().enumerate();
        let steady = rounds.filter(|(_, trips)| trips.map(Distance::of) == [distance; 2]);
        Spread::of(steady.filter_map(|(round, _)| self.ratio_in(round)))
    }

    /// Whether the median ratio reaches the target, if there are both.
    pub fn meets_target(&self) -> Option<bool> {
        Some(self.ratio()?.median >= self.target?)
    }

    /// The peer with the best median.
    pub fn best_peer(&self) -> Option<&ContenderResult> {
        self.with_role(Role::Peer)
            .filter_map(|peer| Some((peer, self.merit(peer.spread(0)?.median))))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(peer, _)| peer)
    }

    /// A figure of the first column, turned so that more is better.
    fn merit(&self, figure: f64) -> f64 {
        let is_gain = self.columns.first().is_some_and(|column| column.higher_is_better);
        if is_gain { figure } else { figure.recip() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Three rounds: with near cores, with far cores, and while they moved.
    fn row(higher_is_better: bool) -> RowResult {
        let contender = |name, role, figures: [f64; 3]| ContenderResult {
            rounds: figures.map(|figure| vec![figure]).into(),
            ..ContenderResult::new(name, role)
        };
        RowResult {
            target: Some(1.5),
            columns: vec![Column { label: "figure".into(), higher_is_better }],
            round_trips_ns: vec![[100.0, 110.0], [400.0, 410.0], [400.0, 100.0]],
            contenders: vec![
                contender("subject", Role::Subject, [64.0, 8.0, 32.0]),
                contender("swift", Role::Peer, [16.0, 4.0, 16.0]),
                contender("steady", Role::Peer, [8.0, 16.0, 8.0]),
                contender("bystander", Role::Beside, [512.0, 1.0, 512.0]),
            ],
            ..RowResult::default()
        }
    }

    #[test]
    fn each_round_is_held_against_its_own_best_peer() {
        let row = row(true);
        assert_eq!(row.ratio(), Some(Spread { min: 0.5, median: 2.0, max: 4.0 }));
        assert_eq!(row.best_peer().map(|peer| peer.name.as_str()), Some("swift"));
        assert_eq!(row.meets_target(), Some(true));
    }

    #[test]
    fn the_best_peer_at_a_cost_is_the_lowest() {
        let row = row(false);
        assert_eq!(row.ratio(), Some(Spread { min: 0.125, median: 0.25, max: 0.5 }));
        assert_eq!(row.meets_target(), Some(false));
    }

    #[test]
    fn a_round_in_which_the_cores_moved_is_neither_near_nor_far() {
        assert_eq!(row(true).ratio_at(Distance::Near), Spread::of([4.0]));
        assert_eq!(row(true).ratio_at(Distance::Far), Spread::of([0.5]));
    }

    #[test]
    fn a_row_for_one_distance_is_judged_only_there() {
        let only_at = |distance| RowResult { only_at: Some(distance), ..row(true) }.meets_target();
        assert_eq!(only_at(Distance::Far), Some(false));
        assert_eq!(only_at(Distance::OneCore), None);
    }

    #[test]
    fn a_subject_without_figures_meets_no_target() {
        let mut row = row(true);
        row.contenders[0].rounds.clear();
        assert_eq!(row.meets_target(), None);
    }
}
