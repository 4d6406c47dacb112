//! The changes that a request's options make to the plant of its document.

use std::path::Path;
use std::sync::Arc;

use crate::base::Goal;
use crate::base::diagnostic::{Diagnostic, OptionName, Words, option};
use crate::base::text::{counted, excerpt, listed, suggestion};
use crate::plants::automata::model::condition::ConditionKind;
use crate::plants::automata::model::names;
use crate::plants::automata::{Automaton, Role};
use crate::plants::expression::Expression;
use crate::plants::world::model::ONE_START;
use crate::plants::world::requirements::Requirement;
use crate::scenario::document::resolve::expanded;
use crate::scenario::document::to_model::no_such_event;
use crate::scenario::document::{Description, Document, EventLists, Events, Kind, Names};
use crate::scenario::request::{Request, SpecAlphabet};

impl Request {
    /// Changes each rule, constant and size that the request names, in each of the `plants` that has it.
    pub(super) fn set_sizes(&self, plants: &mut [&mut Description]) -> Result<(), Diagnostic> {
        for setting in &self.settings {
            let refusal = |cause: String| Diagnostic::new(option::SETTINGS + format!(" {}: {cause}", excerpt(setting)));
            let (name, value) = setting.split_once('=').ok_or_else(|| refusal("write it as RULE=VALUE".to_owned()))?;
            let mut is_known = false;
            for plant in plants.iter_mut() {
                is_known |= plant.set(name.trim(), value.trim()).map_err(refusal)?;
            }
            if !is_known {
                return Err(refusal(Description::no_such_size(plants.iter().map(|plant| &**plant))));
            }
        }
        Ok(())
    }
}

pub struct Changes<'a> {
    pub request: &'a Request,
    pub document: &'a mut Document,
    pub first_file: &'a Path,
    pub warnings: &'a mut Vec<Diagnostic>,
}

impl Changes<'_> {
    /// Makes the changes, and returns the flags among them. `lacking_alphabets` has the indices in the model of the
    /// automata whose format has no alphabet.
    pub fn make(&mut self, lacking_alphabets: &[usize]) -> Result<EventLists, Diagnostic> {
        let changed = self.determinise().and_then(|()| self.settle_spec_alphabets(lacking_alphabets));
        changed.map_err(|cause| Diagnostic::new(cause).in_file(self.first_file))?;
        let flags = self.set_flags()?;
        self.set_predicates().map_err(|cause| Diagnostic::new(cause).in_file(self.first_file))?;
        self.request.without.iter().try_for_each(|name| self.leave_out(name))?;
        let plant = &mut self.document.plant;
        plant.goal = self.request.goal.unwrap_or(plant.goal);
        if !self.request.optional.is_empty() && plant.goal == Goal::Nonblocking {
            self.warnings.push((option::OPTIONAL + " changes no decision without " + option::ORBITAL).into());
        }
        Ok(flags)
    }

    fn leave_out(&mut self, name: &str) -> Result<(), Diagnostic> {
        let plant = &mut self.document.plant;
        let all = plant.model().map_err(|cause| Diagnostic::new(cause).in_file(self.first_file))?.requirements();
        let is_what_it_says = |own: &&Requirement| own.text == name || own.name.strip_prefix("never ") == Some(name);
        if let Some(own) = all.iter().find(|own| own.name == name).or_else(|| all.iter().find(is_what_it_says)) {
            plant.without.retain(|other| *other != own.name);
            plant.without.push(own.name.clone());
            return Ok(());
        }
        // An airspace's other rules bind its neighbours, and are gone at these values.
        let unlimited = if name == "max_aircraft" { "none" } else { "0" };
        if plant.layout().is_some()
            && (name == "max_aircraft" || name.ends_with("gap"))
            && plant.set(name, unlimited).is_ok()
        {
            return Ok(());
        }
        let near = suggestion(name, all.iter().map(|own| own.name.as_str()));
        let known = match &all[..] {
            [] => "this problem has none".to_owned(),
            few if few.len() <= 12 => format!(
                "there {} {}",
                if few.len() == 1 { "is" } else { "are" },
                listed(few.iter().map(|own| format!("`{}`", excerpt(&own.name))), "and")
            ),
            _ => "an analysis of the requirements lists them".to_owned(),
        };
        Err((option::WITHOUT + format!(": `{}` is not a requirement{near}; {known}", excerpt(name))).into())
    }

    fn automata(&self) -> impl Iterator<Item = &Automaton> {
        self.document.plant.components().iter().map(|component| &*component.automaton)
    }

    /// Warns of the request's options that find nothing in the files to apply to.
    pub fn warn_of_idle_options(&mut self, has_taken_a_supervisor: bool) {
        let request = self.request;
        let lacks_a_choice = request.determinise && !self.automata().any(Automaton::is_nondeterministic);
        let has_a_spec = self.automata().any(|automaton| automaton.role == Role::Spec);
        let idle = [
            (lacks_a_choice, option::DETERMINISE, "no automaton is nondeterministic"),
            (
                request.with_supervisors && !has_taken_a_supervisor,
                option::WITH_SUPERVISORS,
                "no file has a saved supervisor",
            ),
            (
                request.spec_alphabet == SpecAlphabet::Plant && !has_a_spec,
                option::PLANT_ALPHABET,
                "there is no specification",
            ),
        ];
        for (_, name, cause) in idle.into_iter().filter(|&(is_idle, ..)| is_idle) {
            self.warnings.push((name + " is ignored: " + cause).into());
        }
    }

    /// Makes a component of each copy, for a change that may differ from one copy to the next.
    fn write_out(&mut self) -> Result<(), String> {
        let (sizes, known) = (self.document.plant.sizes.clone(), self.document.plant.event_names());
        if !sizes.0.is_empty() {
            self.document.all_settings().for_each(|own| *own = expanded(own, &sizes, &|name| known.contains(name)));
            self.document.plant = self.document.plant.written_out()?;
        }
        Ok(())
    }

    /// Applies the subset construction to each nondeterministic automaton, if the request asks for that.
    fn determinise(&mut self) -> Result<(), String> {
        if !(self.request.determinise && self.automata().any(Automaton::is_nondeterministic)) {
            return Ok(());
        }
        self.write_out()?;
        let has_variables = self.document.plant.data().is_some_and(|data| !data.variables.is_empty());
        for automaton in self.document.plant.components_mut().iter_mut().map(|component| &mut component.automaton) {
            let name = excerpt(&automaton.name);
            if !has_variables && automaton.clauses.is_empty() && automaton.is_nondeterministic() {
                let before = counted(automaton.states.len(), "state");
                let lost = if automaton.chances.is_empty() { "" } else { ", without its probabilities" };
                *automaton = Arc::new(automaton.determinised()?);
                let after = automaton.states.len();
                self.warnings.push(format!("`{name}` is determinised, from {before} to {after}{lost}").into());
            } else if !automaton.silent.is_empty() {
                return Err(format!("`{name}` has empty-string moves, which can't go with variables"));
            } else if automaton.is_nondeterministic() {
                let warning =
                    format!("`{name}` can't be determinised beside variables or guards, so its outcomes are seen");
                self.warnings.push(warning.into());
            }
        }
        Ok(())
    }

    fn settle_spec_alphabets(&mut self, lacking_alphabets: &[usize]) -> Result<(), String> {
        let has_a_spec = self.automata().any(|automaton| automaton.role == Role::Spec);
        let forbids = self.request.spec_alphabet == SpecAlphabet::Plant;
        if !has_a_spec || (!forbids && lacking_alphabets.is_empty()) {
            return Ok(());
        }
        let automata = self.document.plant.model()?.automata;
        let plants = automata.iter().filter(|automaton| automaton.role == Role::Plant);
        let plant_events: Names = plants.flat_map(|plant| plant.events.keys().cloned()).collect();
        for (index, spec) in automata.iter().enumerate().filter(|(_, automaton)| automaton.role == Role::Spec) {
            let lacking = Vec::from_iter(plant_events.iter().filter(|&event| !spec.events.contains_key(event)));
            if forbids && !lacking.is_empty() {
                self.write_out()?;
                let spec = self.document.plant.components_mut()[index].edited();
                lacking.into_iter().for_each(|event| _ = spec.event_index(event));
            } else if lacking_alphabets.contains(&index) && !lacking.is_empty() {
                let (name, lacking) = (&spec.name, listed(lacking, "or"));
                let warning = format!("the specification `{name}` never mentions {lacking}, so it leaves that free");
                let advice = Words::from("its file has no alphabet, and if it is meant to forbid what it lacks, use ");
                self.warnings.push(Diagnostic::new(warning).with_advice(advice + option::PLANT_ALPHABET));
            }
        }
        Ok(())
    }

    fn set_flags(&mut self) -> Result<EventLists, Diagnostic> {
        let (request, plant) = (self.request, &mut self.document.plant);
        let known = plant.event_names();
        let in_full = |name: String| {
            let own = known.get(&name).or_else(|| known.iter().find(|full| names::readable(full) == name));
            own.cloned().unwrap_or(name)
        };
        let split = |lists: &[String]| -> Names {
            lists.iter().flat_map(|list| names::split(list, known.iter().map(String::as_str))).map(in_full).collect()
        };
        // Other kinds of plant have other names for their events too, so they check the names themselves.
        let checked = |name: OptionName, lists: &[String]| {
            let events = split(lists);
            match events.iter().find(|event| plant.automata().is_some() && !known.contains(*event)) {
                Some(unknown) => Err(Diagnostic::new(name + ": " + no_such_event(unknown, &known))),
                None => Ok(events),
            }
        };
        let flags = EventLists {
            controllable: checked(option::CONTROLLABLE, &request.controllable)?,
            uncontrollable: checked(option::UNCONTROLLABLE, &request.uncontrollable)?,
            unobservable: checked(option::UNOBSERVABLE, &request.unobservable)?,
            optional: split(&request.optional),
        };
        if let Some(both) = flags.controllable.intersection(&flags.uncontrollable).next() {
            return Err(format!("`{}` is given as both controllable and uncontrollable", excerpt(both)).into());
        }
        plant.events.overlay(&flags, Events { sizes: &plant.sizes, known: &known });
        Ok(flags)
    }

    fn set_predicates(&mut self) -> Result<(), String> {
        let (request, plant) = (self.request, &mut self.document.plant);
        let expressions = |texts: &[String]| Vec::from_iter(texts.iter().map(|text| Expression::from(text.as_str())));
        if request.mark_all {
            for component in plant.components_mut() {
                component.edited().states.values_mut().for_each(|state| state.marked = true);
            }
            let is_a_net = plant.automata().is_none();
            let data = plant.data_mut()?;
            data.variables.iter_mut().for_each(|variable| variable.marked = None);
            data.conditions.retain(|condition| condition.kind != ConditionKind::Marked);
            data.marked = Vec::from_iter(is_a_net.then(|| "true".into()));
        }
        if !request.marked.is_empty() {
            plant.data_mut()?.marked = expressions(&request.marked);
        }
        if !request.forbidden.is_empty() {
            plant.data_mut()?.forbidden.extend(expressions(&request.forbidden));
        }
        if let Some(start) = &request.start {
            let Kind::Automata(automata) = &mut plant.kind else { return Err(ONE_START.to_owned()) };
            automata.data.narrow_start(Some(start.as_str().into()));
            automata.chosen_start = None;
        }
        Ok(())
    }
}
