//! What each lesson's captions claim does happen.

use std::sync::Arc;

use super::bundled;
use super::lesson::Page;
use crate::analysis::analyze;
use crate::base::{Attitude, Ending, Event, Limits, Plant};
use crate::explain::why::Explanation;
use crate::plants::airspace::paper::geometry::Cell;
use crate::plants::airspace::{Airspace, Rules};
use crate::plants::world::{Situation, Stream, World};
use crate::sim::{Channel, Dispatcher, Status, Tally};
use crate::supervisors::{Decision, Reason, Subject, SupervisorSettings};
use crate::testing::{record, simulator_after};

fn pages<const N: usize>(lesson: &str) -> [Page; N] {
    bundled::scenario(lesson).lesson.try_into().unwrap()
}

impl Page {
    fn at(&self, window: u16) -> Self {
        let mut page = self.clone();
        page.setup.supervision = self.setup.supervision.at_window(window);
        page
    }

    fn being(&self, attitude: Attitude) -> Self {
        let mut page = self.clone();
        page.setup.supervision = self.setup.supervision.with(&SupervisorSettings::default().with_attitude(attitude));
        page
    }

    fn event(&self, name: &str) -> Event {
        self.setup.world.find_event(name).unwrap()
    }

    fn then(&self, name: &str) -> Self {
        Self { opening: [&self.opening[..], &[self.event(name)]].concat(), ..self.clone() }
    }

    fn situation(&self) -> Situation {
        Situation::start(&self.setup.world).along(&self.setup.world, &self.opening).pop().unwrap()
    }

    fn who_is_in(&self, cell: Cell) -> String {
        self.situation()
            .identities
            .aircraft()
            .at(crate::plants::airspace::chart::Place::Cell(cell as usize))
            .unwrap()
            .to_string()
    }

    fn decision(&self) -> Decision {
        simulator_after(&self.setup, &self.opening).decide(&Limits::default()).unwrap().clone()
    }

    fn status(&self) -> Status {
        Status::of(&self.setup.world, self.situation().state(), &self.decision())
    }

    fn enabled_moves(&self) -> String {
        let world = &self.setup.world;
        world.write_names(
            &self.decision().enabled.into_iter().filter(|&event| world.is_controllable(event)).collect::<Vec<_>>(),
        )
    }

    fn why(&self, event: Option<Event>) -> Explanation {
        let (mut simulator, limits) = (simulator_after(&self.setup, &self.opening), Limits::default());
        let mut explainer = simulator.explainer(&limits).unwrap();
        match event {
            Some(event) => explainer.of(Subject::Event(event)).unwrap(),
            None => explainer.of_stoppage().unwrap().unwrap(),
        }
    }

    fn status_after(&self, ticks: usize) -> Option<Status> {
        record(&self.setup, &self.opening, ticks + 1).0.entries().last().unwrap().status
    }

    fn tally(&self, ticks: usize) -> Tally {
        record(&self.setup, &self.opening, ticks).1
    }

    fn best(&self) -> String {
        let appraisal = simulator_after(&self.setup, &self.opening).appraise(&Limits::default()).unwrap();
        self.setup.world.write_names(&appraisal.best)
    }

    fn least_windows(&self) -> [Option<u32>; 2] {
        let analysis = analyze(&Airspace::new(self.setup.world.model().rules.unwrap()), &Limits::default()).unwrap();
        Attitude::BOTH.map(|attitude| analysis.report().least_window(attitude).window())
    }
}

#[test]
fn why_original_has_no_supervisor() {
    let [first, short, long, cured] = pages("lesson-1");
    assert_eq!(first.then("~rho2").status_after(3), Some(Status::Running));
    assert!(first.then("~rho2").then("rho2").then("~rho2").decision().disabled.contains(&first.event("rho2")));
    assert_eq!(long.setup.world.model().rules.unwrap(), Rules::ORIGINAL);
    assert_eq!(
        [short.status(), short.at(9).status(), long.status()],
        [Status::Running, Status::StartingError, Status::StartingError]
    );
    let line = long.why(None).line.unwrap().events;
    let last = long.situation().along(&long.setup.world, &line).swap_remove(line.len() - 1);
    assert!(long.setup.world.breach(&last, line[line.len() - 1]).unwrap().clause.contains("collision"));
    assert_eq!([cured.status(), cured.at(64).status()], [Status::Running; 2]);
    assert_eq!(cured.then("~rho1").enabled_moves(), "rho1");
    assert!(cured.then("~rho1").then("rho1").situation().after(&cured.setup.world, cured.event("~rho1")).is_none());
}

#[test]
fn two_aircraft_at_the_top_left() {
    let [short, long, too_late] = pages("lesson-2");
    assert_eq!([Cell::N, Cell::W].map(|cell| short.who_is_in(cell)), ["A1", "D2"]);
    assert_eq!([&short, &short.at(4), &long].map(Page::enabled_moves), ["beta nu", "beta", "beta"]);
    assert!(
        long.why(long.focus)
            .sentence
            .ends_with("an arrival at gate 1 needs NW cleared in one action, but A1 blocks N.")
    );
    assert_eq!([long.at(64).status(), too_late.status()], [Status::Running, Status::RunTimeError]);
    assert_eq!(too_late.then("~rho1").status_after(2), Some(Status::Breach));
    assert_eq!(too_late.status_after(1), Some(Status::Running));
}

#[test]
fn the_cross_pattern_at_4_and_5() {
    let [four, five] = pages("lesson-3");
    assert_eq!([Cell::E, Cell::N, Cell::W, Cell::S].map(|cell| four.who_is_in(cell)), ["A1", "A2", "A3", "A4"]);
    assert_eq!([&four, &five].map(Page::enabled_moves), ["beta lambda nu eta", "eta"]);
    for name in ["beta", "lambda", "nu"] {
        assert!(five.why(Some(five.event(name))).sentence.contains("cleared in one action"));
    }
}

#[test]
fn the_over_cautious_conservative() {
    let [eleven, twelve] = pages("lesson-4");
    assert_eq!(eleven.setup.world.label(&eleven.situation(), eleven.focus.unwrap()).words, "A2 lands");
    assert_eq!(
        [&eleven, &eleven.being(Attitude::Optimistic), &twelve].map(Page::enabled_moves),
        ["mu", "mu eta", "mu eta"]
    );
    assert_eq!([&eleven, &twelve].map(|page| page.why(page.focus).reason), [Reason::NotProvedSafe, Reason::ProvedSafe]);
    assert_ne!(twelve.at(11).enabled_moves(), twelve.at(11).being(Attitude::Optimistic).enabled_moves());
}

#[test]
fn the_attitudes_converge_in_modified() {
    let [both, optimist, conservative] = pages("lesson-5");
    let agree = |n| both.at(n).decision().enabled == both.at(n).being(Attitude::Conservative).decision().enabled;
    assert_eq!([6, 11, 12, 64].map(agree), [false, false, true, true]);
    let reasons = |page: &Page, n| [page.clone(), page.at(n)].map(|page| page.why(page.focus).reason);
    assert_eq!(reasons(&optimist, 14), [Reason::NotProvedToLose, Reason::ProvablyLoses]);
    assert_eq!(reasons(&conservative, 16), [Reason::NotProvedSafe, Reason::ProvedSafe]);
    assert_eq!([&optimist, &conservative].map(|page| page.who_is_in(Cell::W)), ["D3", "D3"]);
    assert_eq!(both.least_windows(), [Some(14), Some(16)]);
}

#[test]
fn thirty_seven_against_thirty_eight_in_amended() {
    let [short, long] = pages("lesson-6");
    assert_eq!([&short, &long].map(Page::enabled_moves), ["beta rho4", "rho4"]);
    let line = long.why(long.focus).line.unwrap();
    assert_eq!((line.events.len(), line.ending), (1 + 37, Ending::Illegal));
    assert_eq!(long.least_windows(), [Some(38), None]);
}

#[test]
fn holding_and_gridlock() {
    let [holding, mut gridlock] = pages("lesson-7");
    assert_eq!((holding.status(), holding.situation().identities.aircraft().aircraft.len()), (Status::Holding, 1));
    assert_eq!([holding.at(20).status(), holding.then("~rho4").status()], [Status::Running; 2]);
    assert_eq!((gridlock.status(), gridlock.situation().identities.aircraft().aircraft.len()), (Status::Gridlock, 5));
    assert!(gridlock.setup.world.is_marked(gridlock.situation().state()));
    let history = crate::sim::history::History::opening_with(gridlock.setup.clone(), &gridlock.opening);
    for (tick, event) in history.events_until(history.len()) {
        assert!(Page { opening: history.trace_at(tick), ..gridlock.clone() }.decision().enabled.contains(&event));
    }
    gridlock.setup.world = Arc::new(World::from(Airspace::new(Rules::AMENDED)));
    assert_eq!(gridlock.status(), Status::RunTimeError);
}

#[test]
fn what_a_supervisor_does() {
    let [alone, calling, blocked, _] = pages("lesson-supervisor");
    assert_eq!(record(&alone.setup, &alone.opening, 4).1.flights, 1);
    assert_eq!(calling.then("~rho2").then("mu").enabled_moves(), "rho2");
    assert_eq!([Cell::N, Cell::NW].map(|cell| blocked.who_is_in(cell)), ["A1", "A2"]);
    assert!(blocked.why(blocked.focus).sentence.contains("a collision at N") && blocked.status() == Status::Running);
    assert_eq!(blocked.enabled_moves(), "beta");
}

#[test]
fn the_tree_and_its_horizon() {
    let ([_, two, four, waiting], [three, _, cross]) = (pages("lesson-tree"), pages("lesson-window"));
    assert!(!two.setup.world.is_legal(two.then("nu").then("alpha").situation().state()), "a red square at depth 2");
    assert_eq!([&four, &three, &three.at(4)].map(Page::enabled_moves), ["beta", "beta nu", "beta"]);
    assert_eq!([&waiting.at(1), &waiting].map(Page::enabled_moves), ["gamma nu rho1", "gamma rho1"]);
    assert_eq!([&cross, &cross.at(5), &cross.at(38)].map(Page::enabled_moves), ["beta lambda nu eta", "eta", "eta"]);
}

#[test]
fn the_two_attitudes() {
    let [both, cautious, agreed] = pages("lesson-attitudes");
    assert_ne!(both.enabled_moves(), both.being(Attitude::Conservative).enabled_moves());
    assert_eq!([cautious.status(), cautious.at(12).status()], [Status::RunTimeError, Status::Running]);
    assert_eq!(agreed.enabled_moves(), agreed.being(Attitude::Conservative).enabled_moves());
    assert_eq!(agreed.least_windows(), [Some(9), Some(12)]);
}

#[test]
fn an_error_that_passes_or_does_not() {
    let [caught, lucky, cured, ..] = pages::<5>("lesson-errors");
    assert_eq!((caught.status(), lucky.status_after(1)), (Status::RunTimeError, Some(Status::Running)));
    assert_eq!(lucky.then("~rho1").status_after(2), Some(Status::Breach));
    assert_eq!(cured.at(4).enabled_moves(), "beta");
}

#[test]
fn every_aircraft_finishes() {
    let [held, four, three, fair] = pages("lesson-orbital");
    assert_eq!(held.tally(50).ticks_holding, 50);
    assert_eq!([four.at(21).status(), four.status()], [Status::Running, Status::StartingError]);
    assert_eq!((three.tally(50).flights, three.tally(50).ticks_holding), (1, 0));
    let report = analyze(&*three.setup.world, &Limits::default()).unwrap().report().clone();
    assert_eq!((report.least_window(Attitude::Optimistic).window(), report.most_events_to_rest), (Some(12), Some(11)));
    assert!(fair.setup.dispatching.dispatcher == Dispatcher::Fair && fair.tally(2000).longest_wait < 20);
}

#[test]
fn allowed_against_best() {
    let [thumb, mut planned] = pages("lesson-best");
    assert_eq!([thumb.enabled_moves(), thumb.best(), planned.best()], ["beta rho1", "rho1", "beta"]);
    let (frozen, flowing) = (thumb.tally(60), planned.tally(60));
    assert_eq!([frozen.gridlocks, frozen.flights, flowing.gridlocks], [1, 0, 0]);
    assert!(flowing.flights >= 5);
    planned.setup.dispatching.horizon = 1;
    assert_eq!(planned.best(), "rho1");
}

#[test]
fn a_horizon_too_short_and_too_long() {
    let [mut short, right, long] = pages("lesson-horizon");
    assert_eq!([&short, &right, &long].map(Page::best), ["small", "medium", "large"]);
    let [little, most, less] = [&short, &right, &long].map(|page| page.tally(5000).reward);
    assert!(most > 1.5 * little && most > 1.05 * less, "{little}, {most}, {less}");
    short.setup.dispatching.horizon = 3;
    assert_eq!(short.best(), "medium");
}

#[test]
fn the_learning_rate() {
    let [usual, fast, slow] = pages("lesson-learning").map(|page| {
        let history = page.history();
        assert_eq!(history.len(), 600);
        let arrivals =
            history.readings(450..=600).iter().filter(|(_, r)| r.channel == Channel::Stream(Stream::Arrivals));
        let estimates: Vec<f64> = arrivals.map(|(_, reading)| reading.estimate).collect();
        (estimates.iter().copied().fold(1.0, f64::min), estimates.iter().copied().fold(0.0, f64::max))
    });
    assert!(usual.0 > 0.2 && usual.1 < 0.4, "{usual:?}");
    assert!(fast.1 - fast.0 > 0.3, "{fast:?}");
    assert!(slow.1 < 0.15 && slow.1 - slow.0 < 0.04, "{slow:?}");
}

fn item(kind: &str, number: usize) -> Page {
    let problem = super::Request::named(&bundled::items_of_the_paper(kind)[number - 1].1).open().unwrap();
    problem.lesson[problem.page.unwrap()].clone()
}

#[test]
fn the_papers_examples() {
    let [empty, post, corner, held, forced, long, longer] = [1, 2, 4, 5, 6, 7, 8].map(|number| item("Example", number));
    assert_eq!((empty.decision().enabled.len(), empty.enabled_moves().as_str()), (6, ""));
    assert_eq!((post.who_is_in(Cell::E), post.opening[0]), ("D1".to_owned(), post.event("~delta3")));
    assert_eq!((corner.status(), corner.then("~rho1").status_after(2)), (Status::Running, Some(Status::Breach)));
    let clears = |page: Page| page.enabled_moves().contains("delta");
    assert_eq!([held.clone(), held.at(9), held.being(Attitude::Optimistic).at(16)].map(clears), [false, true, true]);
    assert_eq!([&forced, &long, &longer].map(|page| page.then.len()), [6, 28, 32]);
    assert_eq!(Page { opening: forced.then.clone(), ..forced }.status_after(2), Some(Status::Breach));
    let is_legal = |page: &Page| {
        page.setup.world.is_legal(Page { opening: page.then.clone(), ..page.clone() }.situation().state())
    };
    assert_eq!([&long, &longer].map(is_legal), [false, true]);
}

#[test]
fn the_papers_definitions_and_theorems() {
    let [caught, lost] = [4, 5].map(|number| item("Definition", number));
    assert_eq!(
        [caught.status(), lost.status(), lost.at(8).status()],
        [Status::RunTimeError, Status::StartingError, Status::Running]
    );
    assert_eq!(item("Definition", 8).at(1).status(), Status::RunTimeError);
    let [more, valid, less, starting, one_step] = [1, 3, 4, 6, 7].map(|number| item("Theorem", number));
    assert_eq!([&more, &more.at(4), &less, &less.at(64)].map(Page::enabled_moves), ["beta nu", "beta", "beta", "beta"]);
    assert_eq!(valid.least_windows()[0], Some(6));
    assert_eq!([starting.status(), starting.at(10).status()], [Status::Running, Status::StartingError]);
    assert_eq!([&one_step, &one_step.being(Attitude::Optimistic)].map(Page::enabled_moves), ["mu", "mu eta"]);
    let figure = item("Figure", 7);
    assert_eq!([&figure, &figure.at(4)].map(Page::enabled_moves), ["c1 c2", "c2"]);
}
