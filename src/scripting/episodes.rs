//! Episodes for a script's learning agent.

use super::call::{Call, Refusal};
use super::opened::Opened;
use crate::base::Plant;
use crate::plants::world::State;
use crate::sim::episode::{Episode, Feedback, Shield};

/// One episode after another, on one problem.
pub struct Environment {
    episode: Episode,
    budget: Option<u64>,
}

/// One number of an observation.
pub struct Feature {
    /// What it stands for.
    pub name: String,
    /// Its greatest value, if it has one. Its least is 0.
    pub most: Option<u32>,
}

impl Environment {
    /// An environment whose first episode has yet to begin.
    pub fn new(opened: &Opened, shield: Shield, call: &Call) -> Result<Self, Refusal> {
        let (problem, budget) = (&opened.problem, opened.budget);
        Ok(Self { episode: Episode::new(&problem.setup, &problem.opening, shield, &call.limits(budget))?, budget })
    }

    /// The names of the agent's moves. One more action follows them, which is to wait.
    pub fn moves(&self) -> Vec<String> {
        self.episode.setup().world.alphabet().names(self.episode.moves())
    }

    /// What each number of an observation stands for. A plant given as code has none.
    pub fn features(&self) -> Vec<Feature> {
        let mut features = Vec::new();
        self.episode
            .setup()
            .world
            .features(self.state(), &mut |name, most, _| features.push(Feature { name: name(), most }));
        features
    }

    /// Begins an episode.
    pub fn begin(&mut self, seed: u64, call: &Call) -> Result<Feedback, Refusal> {
        Ok(self.episode.begin(seed, &call.limits(self.budget))?)
    }

    /// Takes the action with this index.
    pub fn act(&mut self, action: usize, call: &Call) -> Result<Feedback, Refusal> {
        Ok(self.episode.act(action, &call.limits(self.budget))?)
    }

    /// The state that the agent sees.
    pub fn state(&self) -> &State {
        self.episode.state()
    }

    /// The name of that state.
    pub fn state_name(&self) -> String {
        self.episode.setup().world.state_name(self.state())
    }

    /// The numbers of that state.
    pub fn observation(&self) -> Vec<u32> {
        let mut values = Vec::new();
        self.episode.setup().world.features(self.state(), &mut |_, _, value| values.push(value));
        values
    }

    /// For each action, whether it is allowed now.
    pub fn mask(&self) -> impl Iterator<Item = bool> {
        self.episode.mask()
    }
}
