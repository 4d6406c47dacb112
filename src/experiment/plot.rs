//! A plot as plain data, which the window, SVG, PNG and pgfplots all draw.

use indexmap::{IndexMap, IndexSet};

use super::measure::Measure;
use super::sweep::{Case, Row, Sweep};
use crate::base::Attitude;

/// The most lines that can be told apart by colour, marker and dashes.
const MOST_LINES: usize = 24;

pub struct Plot {
    /// The title of the horizontal axis, and its ends.
    pub along: String,
    pub range: [f64; 2],
    pub lines: Vec<Line>,
    pub panels: Vec<Panel>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Line {
    pub name: String,
    /// Lines with one style have one colour and one marker.
    pub style: usize,
    pub is_dashed: bool,
}

pub struct Panel {
    pub title: String,
    /// The points of each of the plot's lines, from left to right.
    pub points: Vec<Vec<Point>>,
}

#[derive(Clone, Copy)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub interval: Option<[f64; 2]>,
    /// The index of the sweep's case that it stands for. A point with none has no marker.
    pub case: Option<usize>,
}

impl Plot {
    /// One panel of plain lines against the tick.
    pub fn against_the_tick(range: [f64; 2], lines: impl IntoIterator<Item = (Line, Vec<[f64; 2]>)>) -> Self {
        let plain =
            |spots: Vec<[f64; 2]>| spots.into_iter().map(|[x, y]| Point { x, y, interval: None, case: None }).collect();
        let (lines, points) = lines.into_iter().map(|(line, spots)| (line, plain(spots))).unzip();
        Self { along: "tick".to_owned(), range, lines, panels: vec![Panel { title: String::new(), points }] }
    }
}

impl Panel {
    /// The ends of the vertical axis, which takes in zero. An interval is cut off at zero unless some point is below it.
    pub fn range(&self) -> [f64; 2] {
        let points = || self.points.iter().flatten();
        let ends = || points().flat_map(|point| point.interval.unwrap_or([point.y; 2]));
        let low = if points().any(|point| point.y < 0.0) { ends().fold(0.0, f64::min) } else { 0.0 };
        let high = ends().fold(0.0, f64::max);
        [low, if high > low { high + (high - low) * 0.06 } else { 1.0 }]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Along {
    Window,
    Horizon,
    /// The first of the varied names.
    Varied,
    Nothing,
}

impl Sweep {
    /// N, unless only H is swept or the supervisor has no window.
    fn along(&self) -> Along {
        let has_windows = self.cases.iter().all(|case| case.setup.supervision.depth().is_some());
        let has_horizons = self.plan.horizons.len() > 1 && self.plan.dispatchers.iter().any(|own| own.has_a_horizon());
        let is_numeric = |values: &[String]| values.iter().all(|value| value.parse().is_ok_and(f64::is_finite));
        match self.plan.grid.variations().first() {
            _ if has_horizons && !(has_windows && self.plan.windows.len() > 1) => Along::Horizon,
            _ if has_windows => Along::Window,
            Some(first) if is_numeric(&first.values) => Along::Varied,
            _ => Along::Nothing,
        }
    }

    /// Where a case stands along the plot. One with no such place is a level line.
    fn place(&self, case: &Case, along: Along) -> Option<f64> {
        match along {
            Along::Window => case.setup.supervision.depth().map(f64::from),
            Along::Horizon => case.setup.dispatching.heeded_horizon().map(f64::from),
            Along::Varied => self.variants[case.variant].values[0].1.parse().ok(),
            Along::Nothing => None,
        }
    }

    /// The line of each case.
    fn lines(&self, along: Along) -> Vec<Line> {
        let (plan, mut styles) = (&self.plan, IndexSet::new());
        let line = |Case { variant, setup }: &Case| {
            let (attitude, dispatching) = (setup.supervision.attitude(), setup.dispatching);
            let varied = self.variants[*variant].values.iter().skip(usize::from(along == Along::Varied));
            let mut parts = Vec::from_iter(varied.map(|(name, value)| format!("{name} = {value}")));
            parts.extend(
                (plan.dispatchers.len() > 1 || along == Along::Horizon)
                    .then(|| dispatching.dispatcher.name().to_owned()),
            );
            let horizon = dispatching.heeded_horizon().filter(|_| plan.horizons.len() > 1 && along != Along::Horizon);
            parts.extend(horizon.map(|horizon| format!("H = {horizon}")));
            let is_alone = parts.is_empty();
            let attitude_in_words =
                attitude.filter(|_| is_alone || plan.attitudes.len() > 1).map(|own| own.to_string());
            let style =
                styles.insert_full(if is_alone { Vec::from_iter(attitude_in_words.clone()) } else { parts.clone() }).0;
            parts.splice(..0, attitude_in_words);
            let name = if parts.is_empty() { setup.supervision.kind().name() } else { parts.join(", ") };
            Line { name, style, is_dashed: attitude == Some(Attitude::Conservative) && plan.attitudes.len() > 1 }
        };
        self.cases.iter().map(line).collect()
    }

    /// A panel for each of the `measures`, with the mean and the interval of each of `rows`.
    pub fn plot(&self, rows: &[Row], measures: &[Measure]) -> Result<Plot, String> {
        let along = self.along();
        let of_case = self.lines(along);
        let lines = IndexSet::<Line>::from_iter(of_case.iter().cloned());
        if lines.len() > MOST_LINES {
            return Err(format!("it would have {} lines, and the limit is {MOST_LINES}", lines.len()));
        }
        let places = || self.cases.iter().filter_map(|case| self.place(case, along));
        let range = match places().reduce(f64::min).zip(places().reduce(f64::max)) {
            Some((low, high)) if low < high => [low, high],
            Some((only, _)) => [only - 1.0, only + 1.0],
            None => [0.0, 1.0],
        };
        let panel = |&measure: &Measure| {
            let mut points = IndexMap::<&Line, Vec<Point>>::from_iter(lines.iter().map(|line| (line, Vec::new())));
            for row in rows.iter().filter(|row| row.runs.iter().all(|run| measure.applies_to(run, self.output()))) {
                let estimate = self.estimate(row, measure);
                let point = |x| Point { x, y: estimate.mean, interval: estimate.interval(), case: Some(row.case) };
                let own = &mut points[&of_case[row.case]];
                for x in self.place(&self.cases[row.case], along).map_or(range.to_vec(), |x| vec![x]) {
                    own.insert(own.partition_point(|other| other.x < x), point(x));
                }
            }
            Panel { title: measure.title_for(self.output(), self.plan.ticks), points: points.into_values().collect() }
        };
        let panels = measures.iter().map(panel).collect();
        let along = match along {
            Along::Window => "window N",
            Along::Horizon => "horizon H",
            Along::Varied => &self.plan.grid.variations()[0].name,
            Along::Nothing => "",
        };
        Ok(Plot { along: along.to_owned(), range, lines: lines.into_iter().collect(), panels })
    }
}

/// A few round numbers within `range`, which are whole if its ends are.
pub fn ticks([low, high]: [f64; 2], most: f64) -> Vec<f64> {
    let least_step = ((high - low) / most).max(if low.fract() == 0.0 && high.fract() == 0.0 { 1.0 } else { 1e-6 });
    let decade = 10_f64.powf(least_step.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * decade)
        .find(|&step| step >= least_step)
        .unwrap_or(10.0 * decade);
    let counts = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
    counts.map(|count| super::interval::rounded(count as f64 * step, 6)).collect()
}
