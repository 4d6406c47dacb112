//! Reads the files that a request names into one document, giving each automaton its role.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::changes::Changes;
use super::supervisor_files;
use crate::base::diagnostic::{Diagnostic, Words, option};
use crate::base::text::excerpt;
use crate::formats::read::{Roles, import_cif};
use crate::formats::{Format, Import, Nondeterminism, Text};
use crate::plants::automata::model::{review, supervisors};
use crate::plants::automata::product::component::Choices;
use crate::plants::automata::{Automaton, MAX_COMPONENTS, Role};
use crate::plants::world::Model;
use crate::scenario::document::merge::{Part, merged};
use crate::scenario::document::{Description, Document, Events, Kind};
use crate::scenario::file::record::Record;
use crate::scenario::file::scenario::{Given, Scenario};
use crate::scenario::file::{comments, ron_text};
use crate::scenario::request::Request;
use crate::sim::Traffic;

/// What a request's files hold, with the request's changes made.
pub struct Loaded {
    pub scenario: Scenario,
    pub warnings: Vec<Diagnostic>,
    /// The files on disk that the request's own import.
    pub imported: Vec<PathBuf>,
    pub commented: Option<PathBuf>,
    /// Whether the document is one scenario, just as its file has it.
    pub is_one_scenario: bool,
    /// The supervisors that the document can't hold.
    pub supervisors: Vec<Arc<Automaton>>,
}

/// A file other than the problem's own scenario.
struct File {
    path: PathBuf,
    format: Format,
    scenario: Scenario,
    /// Its automata as another tool or a program gave them, which may disagree about an event's flags.
    flagged: Option<Vec<Arc<Automaton>>>,
}

pub struct Loader<'a> {
    request: &'a Request,
    /// The file that is blamed for a mistake that is in no one file.
    first_file: &'a Path,
    files: Vec<File>,
    /// The CIF files, which are read together at the end, since one may use what another declares.
    cif_files: Vec<(PathBuf, Text)>,
    /// The files of supervisors that are read by themselves, once the plant is known.
    supervisor_files: Vec<PathBuf>,
    warnings: Vec<Diagnostic>,
    imported: Vec<PathBuf>,
    commented: Option<PathBuf>,
    /// Whether a file's saved supervisor has been made a specification.
    has_taken_a_supervisor: bool,
}

impl<'a> Loader<'a> {
    pub fn new(request: &'a Request, first_file: &'a Path) -> Self {
        Self {
            request,
            first_file,
            files: Vec::new(),
            cif_files: Vec::new(),
            supervisor_files: Vec::new(),
            warnings: Vec::new(),
            imported: Vec::new(),
            commented: None,
            has_taken_a_supervisor: false,
        }
    }

    /// Gathers the scenario's own plant, then the problem's file if it is another tool's, then the plants and the
    /// specifications.
    pub fn load(mut self, main_file: Option<Text>) -> Result<Loaded, Diagnostic> {
        let (request, first_file) = (self.request, self.first_file);
        let record = match main_file {
            Some(file) if file.format == Format::Ron => Some(self.record(first_file, file)?),
            Some(file) => self.add(first_file, file, None).map(|()| None)?,
            None => None,
        };
        self.add_the_others()?;
        let is_one_scenario = record.is_some() && !request.changes_the_problem();
        let mut scenario = self.main_scenario(record).map_err(|cause| Diagnostic::new(cause).in_file(first_file))?;
        let has_cif = self.files.iter().any(|file| file.format == Format::Cif);
        let mut plants = Vec::from_iter(self.files.iter_mut().map(|file| &mut file.scenario.document.plant));
        plants.insert(0, &mut scenario.document.plant);
        request.set_sizes(&mut plants).map_err(|refusal| match has_cif {
            true => refusal.with_advice("a constant of a CIF model can't be set, so change it in the file"),
            false => refusal,
        })?;

        let document = &mut scenario.document;
        let mut overruling = document.plant.events.clone();
        let (as_read, lacking_alphabets) = self.merge_into(document)?;
        let supervisors = supervisor_files::add_to(
            &mut document.plant,
            first_file,
            &self.supervisor_files,
            request,
            &mut self.warnings,
        )?;
        self.take_supervisors(&mut document.plant);
        let mut changes = Changes { request, document, first_file, warnings: &mut self.warnings };
        changes.warn_of_idle_options(self.has_taken_a_supervisor);
        let flags = changes.make(&lacking_alphabets)?;

        let known = document.plant.event_names();
        let events = Events { sizes: &document.plant.sizes, known: &known };
        overruling.overlay(&flags, events);
        let overruling = overruling.expanded(events);
        self.warnings
            .extend(review::conflicts(&as_read, &|event| overruling.flags_of(event)).into_iter().map(Diagnostic::new));
        let Self { warnings, imported, commented, .. } = self;
        Ok(Loaded { scenario, warnings, imported, commented, is_one_scenario, supervisors })
    }

    fn add_the_others(&mut self) -> Result<(), Diagnostic> {
        let request = self.request;
        if let Some((name, model)) = &request.built {
            self.add_model(name, Format::Ron, Model::clone(model), None)?;
        }
        for (paths, role) in [(&request.plants, Role::Plant), (&request.specs, Role::Spec)] {
            paths.iter().try_for_each(|path| self.add(path, request.read(path)?, Some(role)))?;
        }
        for path in &request.supervisors {
            match request.read(path)? {
                file if file.format == Format::Cif && !self.cif_files.is_empty() => {
                    self.cif_files.push((path.clone(), file))
                }
                _ => self.supervisor_files.push(path.clone()),
            }
        }
        if let Some(first) = self.cif_files.first().map(|(path, _)| path.clone()) {
            let supervisors = &Vec::from_iter(
                request.supervisors.iter().filter(|&path| !self.supervisor_files.contains(path)).cloned(),
            );
            let given = Roles { specs: &request.specs, supervisors };
            let mut import = import_cif(std::mem::take(&mut self.cif_files), given, &request.contents)?;
            self.imported = std::mem::take(&mut import.imported);
            self.add_import(&first, Format::Cif, import, None)?;
        }
        Ok(())
    }

    /// The scenario that gives the settings and the lesson: the problem's own, or else the only file.
    fn main_scenario(&mut self, record: Option<Record>) -> Result<Scenario, String> {
        let net = self.files.iter().find_map(|file| match &file.scenario.document.plant.kind {
            Kind::Net(net, _) => Some(&**net),
            _ => None,
        });
        match (record, &self.files[..]) {
            (Some(record), files) => {
                let mut scenario =
                    record.scenario(if files.is_empty() { Given::Alone } else { Given::WithOthers(net) })?;
                self.take_supervisors(&mut scenario.document.plant);
                Ok(scenario)
            }
            (None, [File { flagged: None, .. }]) => Ok(self.files.remove(0).scenario),
            (None, _) => Ok(Scenario::default()),
        }
    }

    /// Adds the files' plants to the document's. Returns their automata with their own flags, and the indices in the
    /// model of those whose format has no alphabet.
    fn merge_into(&mut self, document: &mut Document) -> Result<(Vec<Arc<Automaton>>, Vec<usize>), Diagnostic> {
        let (mut parts, mut as_read, mut lacking_alphabets) = (Vec::new(), Vec::new(), Vec::new());
        let own = document.plant.component_names().len();
        for File { path, format, scenario, flagged } in std::mem::take(&mut self.files) {
            let placed = |cause: String| Diagnostic::new(cause).in_file(&path);
            let Document { plant, settings, trace, lesson, .. } = scenario.document;
            let automata = flagged.map_or_else(|| plant.model().map(|model| model.automata), Ok).map_err(placed)?;
            for automaton in automata.iter().filter(|automaton| format == Format::Ron && automaton.role.takes_part()) {
                automaton.check(Choices::Allowed).map_err(|cause| placed(cause.to_string()))?;
            }
            if matches!(format, Format::Fsm | Format::Ads) {
                lacking_alphabets.extend((0..automata.len()).map(|index| own + as_read.len() + index));
            }
            if !(settings.are_the_defaults() && trace.is_empty() && lesson.is_empty() && scenario.unfinished.is_none())
            {
                let warning =
                    "only its plant is used; for its settings, its trace and its lesson, name it as the problem";
                self.warnings.push(placed(warning.to_owned()));
            }
            as_read.extend(automata);
            parts.push(Part { file: path, plant });
        }
        if !parts.is_empty() {
            let main = Part { file: self.first_file.to_owned(), plant: std::mem::take(&mut document.plant) };
            document.plant = merged(main, parts, &as_read)?;
            ignore_probabilities(document, &as_read);
        }
        Ok((as_read, lacking_alphabets))
    }

    fn record(&mut self, path: &Path, file: Text) -> Result<Record, Diagnostic> {
        self.warnings.extend(file.warnings);
        if comments::are_in(&file.text) {
            self.commented.get_or_insert_with(|| path.to_owned());
        }
        Ok(ron_text::parse(&file.text).map_err(|error| error.in_file(path))?)
    }

    /// Reads a file. If there is a `role`, every automaton in it that takes part is given that.
    fn add(&mut self, path: &Path, file: Text, role: Option<Role>) -> Result<(), Diagnostic> {
        match file.format {
            Format::Cif => self.cif_files.push((path.to_owned(), file)),
            Format::Ron => {
                let scenario = self.record(path, file)?.scenario(Given::WithOthers(None));
                let mut scenario = scenario.map_err(|cause| Diagnostic::new(cause).in_file(path))?;
                self.take_supervisors(&mut scenario.document.plant);
                for component in scenario.document.plant.components_mut() {
                    self.give_role(path, Format::Ron, &mut component.automaton, role);
                }
                self.keep(File { path: path.to_owned(), format: Format::Ron, scenario, flagged: None }, role)?;
            }
            format => {
                let choice =
                    if self.request.determinise { Nondeterminism::Determinise } else { Nondeterminism::Choose };
                self.add_import(path, format, file.import(path, choice)?, role)?;
            }
        }
        Ok(())
    }

    fn add_import(
        &mut self,
        path: &Path,
        format: Format,
        mut import: Import,
        role: Option<Role>,
    ) -> Result<(), Diagnostic> {
        // A file that was given a role, and has nothing but supervisors, was given it for them.
        let has_nothing_else = role.is_some() && import.automata.iter().all(|automaton| !automaton.role.takes_part());
        for automaton in &mut import.automata {
            if has_nothing_else || (self.request.with_supervisors && automaton.role == Role::Supervisor) {
                automaton.role = role.unwrap_or(Role::Spec);
                self.has_taken_a_supervisor = true;
            }
        }
        if self.request.verifies || self.request.with_supervisors || !self.request.supervisors.is_empty() {
            import.left_out.retain(|(_, kind)| !kind.starts_with("supervisor"));
        }
        self.warnings.extend(import.take_warnings(path));
        let Import { automata, uncontrollable, data, net, .. } = import;
        self.add_model(
            path,
            format,
            Model { uncontrollable, data, net: net.map(Arc::new), ..Model::of_automata(automata) },
            role,
        )
    }

    fn add_model(
        &mut self,
        path: &Path,
        format: Format,
        mut model: Model,
        role: Option<Role>,
    ) -> Result<(), Diagnostic> {
        // One more than the limit is enough to be refused.
        model.automata.truncate(MAX_COMPONENTS + 1);
        model.automata.iter_mut().for_each(|automaton| self.give_role(path, format, automaton, role));
        let flagged = Some(model.automata.clone());
        let plant = Description::of_model(model).map_err(|cause| Diagnostic::new(cause).in_file(path))?;
        let scenario = Scenario { document: Document::of("", plant), ..Scenario::default() };
        self.keep(File { path: path.to_owned(), format, scenario, flagged }, role)
    }

    fn keep(&mut self, file: File, role: Option<Role>) -> Result<(), Diagnostic> {
        let plant = &file.scenario.document.plant;
        let refusal = match plant.kind {
            Kind::Net(..) if role == Some(Role::Spec) => Diagnostic::new("a net can't be a specification")
                .with_advice(option::FORBIDDEN + " says what is illegal"),
            Kind::Paper(_) | Kind::Airspace(_) | Kind::Automata(_) if plant.components().is_empty() => {
                Diagnostic::new("there is no automaton in it")
            }
            _ => {
                self.files.push(file);
                return Ok(());
            }
        };
        Err(refusal.in_file(&file.path))
    }

    /// Makes specifications of a scenario's saved supervisors, if the request asks for that.
    fn take_supervisors(&mut self, plant: &mut Description) {
        for component in plant.components_mut().iter_mut().filter(|_| self.request.with_supervisors) {
            if component.automaton.role == Role::Supervisor {
                component.edited().role = Role::Spec;
                self.has_taken_a_supervisor = true;
            }
        }
        if let Some(data) = plant.data_mut().ok().filter(|_| self.request.with_supervisors) {
            self.has_taken_a_supervisor |= supervisors::require_invariants(data);
        }
    }

    fn give_role(&mut self, path: &Path, format: Format, automaton: &mut Arc<Automaton>, role: Option<Role>) {
        let Some(role) = role.filter(|&role| automaton.role.takes_part() && automaton.role != role) else { return };
        Arc::make_mut(automaton).role = role;
        if matches!(format, Format::Ron | Format::Supremica | Format::Waters) {
            let (was, name, is) = match role {
                Role::Plant => ("specification", option::PLANTS, "plant"),
                _ => ("plant", option::SPECS, "spec"),
            };
            let lead = Words::from(format!("`{}` is a {was} there, and ", excerpt(&automaton.name)));
            self.warnings.push(Diagnostic::new(lead + name + " makes it a " + is).in_file(path));
        }
    }
}

/// Released seeds gave their runs without the probabilities in a plant's files, so those count only once a dispatcher
/// is named.
fn ignore_probabilities(document: &mut Document, from_files: &[Arc<Automaton>]) {
    if from_files.iter().any(|automaton| !automaton.chances.is_empty()) && !document.settings.gives("dispatcher") {
        let traffic = document.settings.traffic().unwrap_or_default();
        document.settings.state_traffic(Traffic { ignore_probabilities: true, ..traffic });
    }
}
