//! The list of the kinds of plant, behind one type.

use super::automata::Automata;
use super::domain::Domain;
use super::kind_info::KindInfo;
use super::state::{OwnState, State};
use crate::base::plant::Shift;
use crate::base::{Alphabet, Event, Goal, Plant, Projections, Revision, SearchError};
use crate::plants::airspace::{Airspace, Drawn};
use crate::plants::automata::Modular;
use crate::plants::code::CodePlant;
use crate::plants::petri::Net;

/// A problem's plant, of whatever kind: an airspace, automata, a net, or a [`Plant`] given as code.
#[derive(Clone, Debug)]
pub struct World(pub(crate) AnyPlant);

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one to a problem, and every search step goes through it")]
pub enum AnyPlant {
    Airspace(Airspace),
    Drawn(Drawn),
    Automata(Automata),
    Net(Net),
    Code(CodePlant),
}

/// Evaluates `$body` with `$domain` bound to the world's own [`Domain`].
macro_rules! with_domain {
    ($world:expr, $domain:ident => $body:expr) => {
        match &$world.0 {
            $crate::plants::world::any_plant::AnyPlant::Airspace($domain) => $body,
            $crate::plants::world::any_plant::AnyPlant::Drawn($domain) => $body,
            $crate::plants::world::any_plant::AnyPlant::Automata($domain) => $body,
            $crate::plants::world::any_plant::AnyPlant::Net($domain) => $body,
            $crate::plants::world::any_plant::AnyPlant::Code($domain) => $body,
        }
    };
}
pub(crate) use with_domain;

/// Evaluates `$body` with `$plant` bound to the world's own plant, whose states are smaller than [`State`].
macro_rules! with_plant {
    ($world:expr, $plant:ident => $body:expr) => {
        $crate::plants::world::any_plant::with_domain!($world, domain => {
            let $plant = $crate::plants::world::domain::Domain::plant(domain);
            $body
        })
    };
}
pub(crate) use with_plant;

impl From<Airspace> for World {
    fn from(airspace: Airspace) -> Self {
        Self(AnyPlant::Airspace(airspace))
    }
}

impl From<Drawn> for World {
    fn from(airspace: Drawn) -> Self {
        Self(AnyPlant::Drawn(airspace))
    }
}

impl From<Automata> for World {
    fn from(automata: Automata) -> Self {
        Self(AnyPlant::Automata(automata))
    }
}

impl From<Net> for World {
    fn from(net: Net) -> Self {
        Self(AnyPlant::Net(net))
    }
}

impl From<CodePlant> for World {
    fn from(plant: CodePlant) -> Self {
        Self(AnyPlant::Code(plant))
    }
}

impl From<Modular> for World {
    fn from(plant: Modular) -> Self {
        Automata::new(plant).into()
    }
}

impl World {
    pub(crate) fn info(&self) -> &'static KindInfo {
        fn of<D: Domain>(_: &D) -> &'static KindInfo {
            D::INFO
        }
        with_domain!(self, domain => of(domain))
    }
}

impl PartialEq for World {
    fn eq(&self, other: &Self) -> bool {
        let model = |world: &Self| with_domain!(world, domain => domain.model());
        self.revision() == other.revision() || (self.alphabet() == other.alphabet() && model(self) == model(other))
    }
}

impl Plant for World {
    type State = State;

    #[inline]
    fn alphabet(&self) -> &Alphabet {
        with_plant!(self, plant => plant.alphabet())
    }

    fn start(&self) -> State {
        with_plant!(self, plant => plant.start().wrapped())
    }

    fn initial_states(&self) -> Vec<State> {
        with_plant!(self, plant => plant.initial_states().into_iter().map(OwnState::wrapped).collect())
    }

    fn has_unlisted_starts(&self) -> bool {
        with_plant!(self, plant => plant.has_unlisted_starts())
    }

    #[inline]
    fn successors(&self, state: &State, mut visit: impl FnMut(Event, State)) {
        with_plant!(self, plant => plant.successors(OwnState::of(state), |event, next| visit(event, next.wrapped())))
    }

    #[inline]
    fn is_legal(&self, state: &State) -> bool {
        with_plant!(self, plant => plant.is_legal(OwnState::of(state)))
    }

    #[inline]
    fn is_marked(&self, state: &State) -> bool {
        with_plant!(self, plant => plant.is_marked(OwnState::of(state)))
    }

    #[inline]
    fn goal(&self) -> Goal {
        with_plant!(self, plant => plant.goal())
    }

    fn parts(&self) -> usize {
        with_plant!(self, plant => plant.parts())
    }

    #[inline]
    fn is_at_rest(&self, state: &State, part: usize) -> bool {
        with_plant!(self, plant => plant.is_at_rest(OwnState::of(state), part))
    }

    fn shift(&self, event: Event) -> Option<Shift> {
        with_plant!(self, plant => plant.shift(event))
    }

    fn after_change(&self, state: &State, event: Event) -> Option<State> {
        with_plant!(self, plant => plant.after_change(OwnState::of(state), event).map(OwnState::wrapped))
    }

    #[inline]
    fn deciding_successors(&self, state: &State, mut visit: impl FnMut(Event, State)) {
        with_plant!(self, plant => plant.deciding_successors(OwnState::of(state), |event, next| visit(event, next.wrapped())))
    }

    #[inline]
    fn projections(&self, state: &State) -> Projections {
        with_plant!(self, plant => plant.projections(OwnState::of(state)))
    }

    fn project(&self, index: usize, state: &State) -> State {
        with_plant!(self, plant => plant.project(index, OwnState::of(state)).wrapped())
    }

    fn projected_successors(&self, index: usize, state: &State, mut visit: impl FnMut(Event, Option<State>)) {
        with_plant!(self, plant => {
            plant.projected_successors(index, OwnState::of(state), |event, next| visit(event, next.map(OwnState::wrapped)))
        })
    }

    fn fewest_unavoidable_states(&self, state: &State) -> u64 {
        with_plant!(self, plant => plant.fewest_unavoidable_states(OwnState::of(state)))
    }

    fn keep_earliest(&self, state: &State, uncontrollable: &mut Vec<Event>) {
        with_plant!(self, plant => plant.keep_earliest(OwnState::of(state), uncontrollable))
    }

    fn representative(&self, state: &State) -> State {
        with_plant!(self, plant => plant.representative(OwnState::of(state)).wrapped())
    }

    fn represented(&self, state: &State) -> u64 {
        with_plant!(self, plant => plant.represented(OwnState::of(state)))
    }

    fn is_doomed(&self, state: &State) -> bool {
        with_plant!(self, plant => plant.is_doomed(OwnState::of(state)))
    }

    fn distance_to_marked(&self, state: &State) -> Option<u32> {
        with_plant!(self, plant => plant.distance_to_marked(OwnState::of(state)))
    }

    fn distance_to_danger(&self, state: &State) -> Option<u32> {
        with_plant!(self, plant => plant.distance_to_danger(OwnState::of(state)))
    }

    fn running_cost(&self, state: &State) -> f64 {
        with_domain!(self, domain => domain.cost(OwnState::of(state)))
    }

    fn check(&self) -> Result<(), SearchError> {
        with_plant!(self, plant => plant.check())
    }

    fn describe_state(&self, state: &State) -> Option<String> {
        Some(with_domain!(self, domain => domain.state_name(OwnState::of(state))))
    }

    fn revision(&self) -> Revision {
        with_plant!(self, plant => plant.revision())
    }

    fn heap_bytes(&self, state: &State) -> usize {
        with_plant!(self, plant => plant.heap_bytes(OwnState::of(state)))
    }

    fn heap_bytes_per_state(&self) -> usize {
        with_plant!(self, plant => plant.heap_bytes_per_state())
    }
}
