//! A whole report from decision diagrams. Each figure is found apart, so one that is over budget leaves the others.

use hashbrown::HashSet;

use super::engines::Effort;
use super::report::{Figure, Report};
use super::unproved;
use super::whole_plant::has_moves;
use super::wide::{WideCount, WideCounts, WideSize};
use super::windows::{LeastWindow, Witness};
use crate::base::{Attitude, Goal, Line, Plant};
use crate::plants::world::{State, World};
use crate::symbolic::{Events, Halt, Layers, Outcome, Set, Solution, System};

pub fn size(system: &System, set: &Set) -> Outcome<WideSize> {
    Ok(WideSize { states: WideCount(system.count(set)?), transitions: WideCount(system.count_transitions(set)?) })
}

pub fn report(world: &World, solution: &Solution, effort: &Effort) -> Outcome<Report> {
    let (system, supervised) = (&solution.system, solution.supervised()?);
    let mut counts = WideCounts {
        starts: match world.has_unlisted_starts() {
            true => WideCount(system.count(&system.starts)?),
            false => (HashSet::<State>::from_iter(world.initial_states()).len() as u64).into(),
        },
        safe_starts: WideCount(system.count(&system.diagrams().and(&system.starts, &supervised)?)?),
        supervisor: size(system, &supervised)?,
        legal: WideSize::default(),
    };
    let mut unsettled = Vec::new();
    let mut settle = |figure: Figure, work: &mut dyn FnMut() -> Outcome<()>| {
        effort.renew(system);
        let done = work();
        done.or_else(|halt| effort.excuse(halt).map(|cause| unsettled.push((figure, cause))))
    };
    let mut work = Work {
        world,
        solution,
        system,
        supervised: &supervised,
        report: Report::counting(counts.clone()),
        livelocks: None,
    };
    work.report.is_idle =
        has_moves(world) && !supervised.is_empty() && system.after(&supervised, Events::Moves, &supervised)?.is_empty();
    if world.goal() == Goal::Orbital && !supervised.is_empty() {
        work.report.most_events_to_rest = Some(solution.most_events_to_rest(&supervised)?);
    }
    settle(Figure::Window(Attitude::Optimistic), &mut || work.optimistic())?;
    settle(Figure::Window(Attitude::Conservative), &mut || work.conservative())?;
    settle(Figure::ErrorFreeWindow, &mut || work.error_free())?;
    settle(Figure::Legal, &mut || {
        let reach = || system.reached(&system.starts, Events::All, &system.legal);
        size(system, &solution.reachable.clone().map_or_else(reach, Ok)?).map(|size| counts.legal = size)
    })?;
    Ok(Report { legal: counts.legal.saturated(), wide: counts, unsettled, ..work.report })
}

struct Work<'a> {
    world: &'a World,
    solution: &'a Solution,
    system: &'a System,
    supervised: &'a Set,
    report: Report,
    /// Set once the optimistic attitude is known to let the plant into a livelock. It holds states that are lost.
    livelocks: Option<Set>,
}

/// The legal starts and the legal targets of moves that an attitude must get right.
struct Targets {
    starts: Set,
    moves: Set,
}

impl Targets {
    /// Those that lie just outside `inside`.
    fn leaving(system: &System, inside: &Set) -> Outcome<Self> {
        let (diagrams, outside) = (system.diagrams(), system.diagrams().minus(&system.legal, inside)?);
        Ok(Self {
            starts: diagrams.and(&system.starts, &outside)?,
            moves: system.after(inside, Events::Moves, &outside)?,
        })
    }

    fn all(&self, system: &System) -> Outcome<Set> {
        system.diagrams().or(&self.starts, &self.moves)
    }

    /// The least window at which `layers` settle them all.
    fn window(&self, system: &System, layers: &Layers) -> Outcome<Option<u32>> {
        let depths = layers.depth_of_all(system, &self.starts)?.zip(layers.depth_of_all(system, &self.moves)?);
        Ok(depths.map(|(starts, moves)| starts.max(moves + 1)))
    }

    /// The starts outside one set, and the targets outside another.
    fn outside(&self, system: &System, for_starts: &Set, for_moves: &Set) -> Outcome<Self> {
        let diagrams = system.diagrams();
        Ok(Self { starts: diagrams.minus(&self.starts, for_starts)?, moves: diagrams.minus(&self.moves, for_moves)? })
    }
}

type LineFrom<'a> = &'a dyn Fn(&State) -> Outcome<Option<Line>>;

impl Work<'_> {
    fn optimistic(&mut self) -> Outcome<()> {
        let Self { world, solution, system, .. } = *self;
        let exits = Targets::leaving(system, self.supervised)?;
        let all = exits.all(system)?;
        let losses = system.losses(&all, &solution.kept)?;
        let lost = losses.at(None).clone();
        if !system.diagrams().is_subset(&all, &lost)? {
            self.livelocks = Some(lost.clone());
            if self.supervised.is_empty() {
                self.report.why_empty = Some(solution.losing_line(world, &self.first_start())?);
            } else {
                let line = &|state: &State| solution.livelock(world, state).map(Some);
                self.report.optimistic = LeastWindow::Never(self.witness(&exits.outside(system, &lost, &lost)?, line)?);
            }
            return Ok(());
        }
        let line = &|state: &State| solution.forcing_line(world, state, &losses).map(Some);
        if self.supervised.is_empty() {
            self.report.why_empty = line(&self.first_start())?;
            self.report.optimistic_starting_error_from =
                losses.depth_of_all(system, &exits.starts)?.map(|depth| depth.max(1));
        } else {
            self.report.optimistic = self.least_window(&exits, &losses, line)?;
        }
        Ok(())
    }

    fn conservative(&mut self) -> Outcome<()> {
        let Self { world, system, supervised, .. } = *self;
        if supervised.is_empty() {
            return Ok(());
        }
        let diagrams = system.diagrams();
        let staying = Targets {
            starts: diagrams.and(&system.starts, supervised)?,
            moves: system.after(supervised, Events::Moves, supervised)?,
        };
        let with_a_move = system.before(supervised, Events::Moves, supervised)?;
        let proofs = system.proofs(supervised, &diagrams.or(&staying.all(system)?, &with_a_move)?)?;
        let depth_of = |state: &State| system.has(supervised, state).then(|| proofs.depth(system, state));
        self.report.conservative =
            self.least_window(&staying, &proofs, &|state| Ok(unproved::line(world, state, &depth_of)))?;
        self.report.conservative_starts_from = proofs.depth_of_any(system, &staying.starts)?;
        self.report.conservative_language_from = Targets { starts: with_a_move, ..staying }.window(system, &proofs)?;
        Ok(())
    }

    fn error_free(&mut self) -> Outcome<()> {
        let Self { solution, system, .. } = *self;
        let is_as_valid =
            self.report.optimistic.window().is_some() || self.report.optimistic_starting_error_from.is_some();
        if is_as_valid {
            self.report.least_error_free_window = self.report.optimistic.window();
            return Ok(());
        }
        let unlost = solution.unlost(self.livelocks.as_ref().unwrap_or(&Set::none()))?;
        if !unlost.is_empty() {
            let exits = Targets::leaving(system, &unlost)?;
            let all = exits.all(system)?;
            self.report.least_error_free_window = exits.window(system, &system.losses(&all, &unlost)?)?;
        }
        Ok(())
    }

    fn first_start(&self) -> State {
        self.world.starting_at(0).start()
    }

    fn least_window(&self, targets: &Targets, layers: &Layers, line: LineFrom) -> Outcome<LeastWindow> {
        let window = targets.window(self.system, layers)?;
        if window == Some(1) {
            return Ok(LeastWindow::From(1, None));
        }
        let less = |levels: u32| layers.at(window.map(|window| window - levels));
        let witness = self.witness(&targets.outside(self.system, less(1), less(2))?, line)?;
        Ok(match window {
            Some(window) => LeastWindow::From(window, Some(witness)),
            None => LeastWindow::Never(witness),
        })
    }

    /// The first of the `wrong` starts, or else the nearest of the wrong moves.
    fn witness(&self, wrong: &Targets, line: LineFrom) -> Outcome<Witness> {
        let Self { world, system, supervised, .. } = *self;
        let listed = world.initial_states();
        let (start, mut trace, end) = if wrong.starts.is_empty() {
            let (starts, sources) = (
                system.diagrams().and(&system.starts, supervised)?,
                system.before(&wrong.moves, Events::Moves, supervised)?,
            );
            let mut path = system.path(world, &starts, &sources, Events::All, supervised)?;
            path.extend(world, Events::Moves, &|state| system.has(&wrong.moves, state))?;
            (path.start, path.events, path.end)
        } else {
            let first = listed.iter().find(|state| world.is_legal(state) && system.has(&wrong.starts, state)).cloned();
            let start = first.or_else(|| system.first(&wrong.starts)).ok_or(Halt::Unsuited)?;
            (start.clone(), Vec::new(), start)
        };
        let (index, event) = (listed.iter().position(|own| *own == start), trace.pop());
        // A line is walked state by state, which fails where an event has too many outcomes to list.
        let line = line(&end)?.filter(|_| world.check().is_ok()).map(|line| line.after(event));
        Ok(Witness {
            start: index.unwrap_or(listed.len()),
            trace,
            event,
            line,
            unlisted_start: index.is_none().then_some(start),
        })
    }
}
