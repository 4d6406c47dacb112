//! Reads the files that a request names into one model, giving each automaton its role.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexSet;

use super::file::data::Predicate;
use super::file::ron_text;
use super::file::scenario::RawScenario;
use super::request::{Request, SpecAlphabet};
use crate::base::text::{counted, excerpt, listed};
use crate::formats::read::import_cif;
use crate::formats::{FileError, Format, Nondeterminism, ParseError, Text};
use crate::plants::automata::product::component::Choices;
use crate::plants::automata::{Automaton, MAX_COMPONENTS, Role};
use crate::plants::world::Model;

pub struct Loader<'a> {
    request: &'a Request,
    /// The file that is blamed for a mistake that is in no one file.
    first_file: &'a Path,
    pub model: Model,
    pub warnings: Vec<String>,
    /// The files on disk that the request's own import.
    pub imported: Vec<PathBuf>,
    /// The CIF files, which are read together at the end, since one may use what another declares.
    cif_files: Vec<(PathBuf, Text)>,
    /// The indices of the automata whose format has no alphabet.
    without_an_alphabet: Vec<usize>,
    /// Whether a file's saved supervisor has been made a specification.
    has_taken_a_supervisor: bool,
}

impl<'a> Loader<'a> {
    pub fn new(request: &'a Request, first_file: &'a Path) -> Self {
        Self {
            request,
            first_file,
            model: Model::default(),
            warnings: Vec::new(),
            imported: Vec::new(),
            cif_files: Vec::new(),
            without_an_alphabet: Vec::new(),
            has_taken_a_supervisor: false,
        }
    }

    pub fn parse_scenario(&mut self, file: Text) -> Result<RawScenario, FileError> {
        self.warnings.extend(file.warnings);
        ron_text::parse(&file.text).map_err(|error| error.in_file(self.first_file))
    }

    /// Gathers the scenario's own plant, then the problem's file if it is another tool's, then the plants and the specifications.
    pub fn read_files(&mut self, raw: &mut RawScenario, foreign_file: Option<Text>) -> Result<(), FileError> {
        let (request, first_file) = (self.request, self.first_file);
        let in_problem = |cause: String| ParseError::new(cause).in_file(first_file);
        self.model = raw.own_model().map_err(in_problem)?;
        let in_the_scenario = self.model.automata.len();
        if let Some(file) = foreign_file {
            self.add(first_file, file, None)?;
        }
        if let Some((name, model)) = &request.built {
            self.take_in(name, Model::clone(model), Format::Ron, None)?;
        }
        for (paths, role) in [(&request.plants, Role::Plant), (&request.specs, Role::Spec)] {
            paths.iter().try_for_each(|path| self.add(path, request.read(path)?, Some(role)))?;
        }
        if let Some((first, _)) = self.cif_files.first() {
            let first = first.clone();
            let import = import_cif(std::mem::take(&mut self.cif_files), &request.contents)?;
            self.warnings.extend(import.warnings);
            self.imported = import.imported;
            self.take_in(
                &first,
                Model { data: import.data, ..Model::of_automata(import.automata) },
                Format::Cif,
                None,
            )?;
        }
        self.warn_of_idle_options();
        self.determinise().map_err(in_problem)?;
        self.settle_spec_alphabets();

        let has_automata = self.model.automata.iter().any(|automaton| automaton.role != Role::Ignored);
        let has_another_kind =
            raw.rules.is_some() || raw.airspace.is_some() || self.model.net.is_some() || self.model.code.is_some();
        if !has_automata && !has_another_kind {
            return Err(in_problem("there is no plant or specification in it".to_owned()));
        }
        // Released seeds gave their runs without a file's probabilities, so those count only once a dispatcher is named.
        let from_files = &self.model.automata[in_the_scenario..];
        let has_probabilities = from_files.iter().any(|automaton| !automaton.chances.is_empty());
        raw.traffic.ignore_probabilities |= has_probabilities && raw.dispatcher.is_none();
        Ok(())
    }

    /// Adds what `file` holds to the model. If there is a `role`, every automaton that takes part is given it.
    fn add(&mut self, path: &Path, file: Text, role: Option<Role>) -> Result<(), FileError> {
        let format = file.format;
        if format == Format::Cif {
            self.cif_files.push((path.to_owned(), file));
            return Ok(());
        }
        let found = if format == Format::Ron {
            self.read_ron(file).map_err(|error| error.in_file(path))?
        } else {
            self.import(path, file, role)?
        };
        self.take_in(path, found, format, role)
    }

    /// Adds what was `found` at `path` to the model.
    fn take_in(&mut self, path: &Path, found: Model, format: Format, role: Option<Role>) -> Result<(), FileError> {
        let refusal = |cause: &str| ParseError::new(cause).in_file(path);
        match (&found.net, &self.model.net, role) {
            (None, ..) if found.automata.is_empty() && found.code.is_none() => {
                return Err(refusal("there is no automaton in it"));
            }
            (Some(_), _, Some(Role::Spec)) => {
                return Err(refusal("a net can't be a specification; the option `forbidden` says what is illegal"));
            }
            (Some(_), Some(_), _) => return Err(refusal("a problem can have only one net")),
            _ => self.model.net = self.model.net.take().or(found.net),
        }
        self.model.code = self.model.code.take().or(found.code);
        self.model.uncontrollable.extend(found.uncontrollable);
        self.model.data.constants.extend(found.data.constants);
        self.model.data.variables.extend(found.data.variables);
        self.model.data.cost = self.model.data.cost.take().or(found.data.cost);
        self.model.data.marked.extend(found.data.marked);
        self.model.data.narrow_start(found.data.start);
        self.model.data.forbidden.extend(found.data.forbidden);
        self.model.data.conditions.extend(found.data.conditions);
        let has_roles = matches!(format, Format::Ron | Format::Supremica | Format::Waters);
        for mut automaton in found.automata.into_iter().take(MAX_COMPONENTS + 1).map(Arc::unwrap_or_clone) {
            let (own, automata) = (automaton.role, &mut self.model.automata);
            automaton.role = role.filter(|_| own != Role::Ignored).unwrap_or(own);
            if has_roles && automaton.role != own {
                let (flag, was) = if own == Role::Spec { ("plant", "specification") } else { ("spec", "plant") };
                let name = excerpt(&automaton.name);
                self.warnings.push(format!(
                    "{}: `{name}` is a {was} there, and the option `{flag}s` makes it a {flag}",
                    path.display()
                ));
            }
            while automata.iter().any(|other| other.name == automaton.name) {
                automaton.name = format!("{} ({})", automaton.name, automata.len() + 1);
            }
            if matches!(format, Format::Fsm | Format::Ads) {
                self.without_an_alphabet.push(automata.len());
            }
            automata.push(Arc::new(automaton));
        }
        Ok(())
    }

    fn read_ron(&mut self, file: Text) -> Result<Model, ParseError> {
        let raw: RawScenario = ron_text::parse(&file.text)?;
        let mut model = raw.own_model().map_err(ParseError::new)?;
        raw.flag(&mut model).map_err(ParseError::new)?;
        let texts = |predicates: &[Predicate]| {
            predicates.iter().map(|each| each.text(raw.net.as_ref())).collect::<Result<Vec<_>, _>>()
        };
        model.data.marked = texts(&raw.marked).map_err(ParseError::new)?;
        model.data.forbidden = texts(&raw.forbidden).map_err(ParseError::new)?;
        if model.net.is_some() && !(raw.uncontrollable.is_empty() && raw.unobservable.is_empty()) {
            return Err(ParseError::new(
                "its net has flags, so name it as the problem, and not with the option `plants`",
            ));
        }
        let mut taking_part = model.automata.iter().filter(|automaton| automaton.role != Role::Ignored);
        taking_part.try_for_each(|automaton| automaton.check(Choices::Allowed)).map_err(ParseError::new)?;
        self.warnings.extend(file.warnings);
        Ok(model)
    }

    fn import(&mut self, path: &Path, file: Text, role: Option<Role>) -> Result<Model, FileError> {
        let nondeterminism =
            if self.request.determinise { Nondeterminism::Determinise } else { Nondeterminism::Choose };
        let mut import = file.import(path, nondeterminism)?;
        // A file that was given a role, and has nothing but supervisors, was given it for them.
        let has_nothing_else =
            role.is_some() && import.automata.iter().all(|automaton| automaton.role == Role::Ignored);
        let is_wanted = |automaton: &&mut Automaton| {
            has_nothing_else || (self.request.with_supervisors && import.supervisors.contains(&automaton.name))
        };
        for automaton in import.automata.iter_mut().filter(is_wanted) {
            automaton.role = role.unwrap_or(Role::Spec);
            self.has_taken_a_supervisor = true;
            let about_it = format!("`{}` is a ", excerpt(&automaton.name));
            import.warnings.retain(|warning| !(warning.contains(&about_it) && warning.ends_with("is left out")));
        }
        self.warnings.extend(import.warnings);
        Ok(Model {
            uncontrollable: import.uncontrollable,
            data: import.data,
            net: import.net.map(Arc::new),
            ..Model::of_automata(import.automata)
        })
    }

    /// Warns of the request's options that find nothing in the files to apply to.
    fn warn_of_idle_options(&mut self) {
        let (request, automata) = (self.request, &self.model.automata);
        let has_a_choice = automata.iter().any(|automaton| automaton.is_nondeterministic());
        let has_a_spec = automata.iter().any(|automaton| automaton.role == Role::Spec);
        let idle = [
            (request.determinise && !has_a_choice, "determinise", "no automaton is nondeterministic"),
            (
                request.with_supervisors && !self.has_taken_a_supervisor,
                "with_supervisors",
                "no file has a saved supervisor",
            ),
            (
                request.spec_alphabet == SpecAlphabet::Plant && !has_a_spec,
                "spec_alphabet: plant",
                "there is no specification",
            ),
        ];
        for (_, option, cause) in idle.into_iter().filter(|&(is_idle, ..)| is_idle) {
            self.warnings.push(format!("the option `{option}` is ignored: {cause}"));
        }
    }

    /// Applies the subset construction to each nondeterministic automaton, if the request asks for that.
    fn determinise(&mut self) -> Result<(), String> {
        let has_variables = !self.model.data.variables.is_empty();
        let is_plain = |automaton: &Automaton| !has_variables && automaton.clauses.is_empty();
        for automaton in self.model.automata.iter_mut().filter(|_| self.request.determinise) {
            if is_plain(automaton) && automaton.is_nondeterministic() {
                let before = counted(automaton.states.len(), "state");
                let name = excerpt(&automaton.name);
                let lost = if automaton.chances.is_empty() { "" } else { ", without its probabilities" };
                *automaton = Arc::new(automaton.determinised()?);
                self.warnings
                    .push(format!("`{name}` is determinised, from {before} to {}{lost}", automaton.states.len()));
            } else if !automaton.silent.is_empty() {
                return Err(format!(
                    "`{}` has empty-string moves, which can't go with variables",
                    excerpt(&automaton.name)
                ));
            } else if automaton.is_nondeterministic() {
                let name = excerpt(&automaton.name);
                self.warnings.push(format!(
                    "`{name}` can't be determinised beside variables or guards, so its outcomes are seen"
                ));
            }
        }
        Ok(())
    }

    fn settle_spec_alphabets(&mut self) {
        let automata = &mut self.model.automata;
        let plants = automata.iter().filter(|automaton| automaton.role == Role::Plant);
        let plant_events: IndexSet<String> = plants.flat_map(|plant| plant.events.keys().cloned()).collect();
        for (index, spec) in automata.iter_mut().enumerate().filter(|(_, automaton)| automaton.role == Role::Spec) {
            let lacking: Vec<&String> = plant_events.iter().filter(|&event| !spec.events.contains_key(event)).collect();
            if self.request.spec_alphabet == SpecAlphabet::Plant {
                lacking.into_iter().for_each(|event| _ = Arc::make_mut(spec).event_index(event));
            } else if self.without_an_alphabet.contains(&index) && !lacking.is_empty() {
                self.warnings.push(format!(
                    "the specification `{}` never mentions {}, so it leaves that free; its file has no alphabet, and if it is \
                     meant to forbid what it lacks, use the option `spec_alphabet: plant`",
                    spec.name,
                    listed(lacking, "or"),
                ));
            }
        }
    }
}
