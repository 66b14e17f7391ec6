//! The Markdown table. Each row is printed as soon as it is measured.

use std::fmt;

use crate::measure::Samples;

#[derive(Clone, Copy)]
pub enum Unit {
    Seconds,
    PerSecond,
    Bytes,
}

#[derive(Clone, Copy)]
pub enum Target {
    /// At least so many times the peer's speed.
    Speed(f64),
    Faster,
    /// At most so many times the peer's time or memory.
    Cost(f64),
}

impl Target {
    fn ratio(self, unit: Unit, ours: f64, peer: f64) -> f64 {
        match (self, unit) {
            (Self::Speed(_) | Self::Faster, Unit::Seconds) => peer / ours,
            _ => ours / peer,
        }
    }

    fn is_met_by(self, ratio: f64) -> bool {
        match self {
            Self::Speed(least) => ratio >= least,
            Self::Faster => ratio > 1.0,
            Self::Cost(most) => ratio <= most,
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Speed(least) => write!(f, "≥ {least}× the speed"),
            Self::Faster => write!(f, "> 1× the speed"),
            Self::Cost(most) => write!(f, "≤ {most}× the cost"),
        }
    }
}

pub struct Row<'a> {
    pub work: &'a str,
    pub unit: Unit,
    pub ours: &'a Samples,
    pub peer: (&'a str, &'a Samples),
    pub target: Target,
}

#[derive(Default)]
pub struct Report {
    met: u32,
    missed: u32,
    not_compared: u32,
}

impl Report {
    pub fn begin() -> Self {
        println!("| Work | Ours | Peer | Ratio | Spread | Target | Result |");
        println!("|---|--:|---|--:|--:|---|---|");
        Self::default()
    }

    pub fn add(&mut self, row: Row) {
        self.add_requiring(row, None);
    }

    /// For a target with a second part, given as its name and whether it holds.
    pub fn add_requiring(&mut self, row: Row, also: Option<(&str, bool)>) {
        let Row { work, unit, ours, peer: (peer_name, peer), target } = row;
        let ratio = target.ratio(unit, ours.median(), peer.median());
        let rounds = ours.0.iter().zip(&peer.0).map(|(&a, &b)| target.ratio(unit, a, b));
        let (low, high) = Samples(rounds.collect()).range();
        let result = match also {
            Some((name, false)) => format!("**missed**: no {name}"),
            _ if target.is_met_by(ratio) => "met".to_owned(),
            _ => "**missed**".to_owned(),
        };
        *(if result == "met" { &mut self.met } else { &mut self.missed }) += 1;
        println!(
            "| {work} | {} | {peer_name}: {} | {}× | {}–{} | {target}{} | {result} |",
            figure(unit, ours),
            figure(unit, peer),
            rounded(ratio),
            rounded(low),
            rounded(high),
            also.map(|(name, _)| format!(", {name}")).unwrap_or_default(),
        );
    }

    pub fn add_without(
        &mut self,
        peer: &str,
        work: &str,
        unit: Unit,
        ours: &Samples,
        target: Target,
    ) {
        self.not_compared += 1;
        let ours = figure(unit, ours);
        println!("| {work} | {ours} | {peer} is not installed | | | {target} | not compared |");
    }

    pub fn end(self) {
        println!("\n{} met, {} missed, {} not compared.", self.met, self.missed, self.not_compared);
        println!("Figures are medians, ± half their range, and a ratio is that of the medians.");
        println!("The spread is the lowest and the highest ratio within a round.");
    }
}

fn figure(unit: Unit, samples: &Samples) -> String {
    let median = samples.median();
    let (value, suffix) = match unit {
        Unit::Seconds if median < 1e-3 => (median * 1e6, " µs"),
        Unit::Seconds if median < 1.0 => (median * 1e3, " ms"),
        Unit::Seconds => (median, " s"),
        Unit::PerSecond => (median, "/s"),
        Unit::Bytes => (median / f64::from(1 << 20), " MB"),
    };
    let (low, high) = samples.range();
    let spread =
        if high > low { format!(" ±{:.0}%", (high - low) / median * 50.0) } else { String::new() };
    format!("{}{suffix}{spread}", rounded(value))
}

fn rounded(value: f64) -> String {
    match value {
        ..10.0 => format!("{value:.2}"),
        10.0..100.0 => format!("{value:.1}"),
        _ => grouped(value.round() as u64),
    }
}

/// With commas between the thousands.
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
