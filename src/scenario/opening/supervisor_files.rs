//! Reads the files that a request gives as supervisors.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, Words, option};
use crate::formats::read::{Roles, import_cif};
use crate::formats::{Format, Nondeterminism};
use crate::plants::automata::model::condition::ConditionKind;
use crate::plants::automata::model::data::Data;
use crate::plants::automata::{Automaton, Role};
use crate::plants::world::Model;
use crate::scenario::document::Description;
use crate::scenario::document::merge::{Part, merged};
use crate::scenario::file::record::Record;
use crate::scenario::file::ron_text;
use crate::scenario::file::scenario::Given;
use crate::scenario::request::Request;

/// Makes the supervisors in `files` part of `plant`, which is from `own_file`. Only automata can hold them, so for any other
/// kind of plant they are returned.
pub fn add_to(
    plant: &mut Description,
    own_file: &Path,
    files: &[PathBuf],
    request: &Request,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Arc<Automaton>>, Diagnostic> {
    let mut apart = Vec::new();
    for path in files {
        let placed = |cause: String| Diagnostic::new(cause).in_file(path);
        let model = only_the_supervisors(read(path, request, warnings)?, path, warnings)?;
        if plant.automata().is_some() {
            let part = Part { file: path.clone(), plant: Description::of_model(model).map_err(placed)? };
            *plant = merged(Part { file: own_file.to_owned(), plant: std::mem::take(plant) }, vec![part], &[])?;
        } else if model.data.is_plain() && !request.with_supervisors {
            apart.extend(model.automata);
        } else {
            let kind = plant.kind.in_words();
            return Err(placed(format!("a supervisor of {kind} must be a plain automaton, and can only be checked")));
        }
    }
    Ok(apart)
}

fn read(path: &Path, request: &Request, warnings: &mut Vec<Diagnostic>) -> Result<Model, Diagnostic> {
    let file = request.read(path)?;
    let mut import = match file.format {
        Format::Ron => {
            warnings.extend(file.warnings);
            let record: Record = ron_text::parse(&file.text).map_err(|error| error.in_file(path))?;
            let model = record.scenario(Given::WithOthers(None)).and_then(|own| own.document.plant.model());
            return model.map_err(|cause| Diagnostic::new(cause).in_file(path));
        }
        Format::Cif => {
            let given = Roles { specs: &[], supervisors: &[path.to_owned()] };
            import_cif(vec![(path.to_owned(), file)], given, &request.contents)?
        }
        _ => file.import(path, Nondeterminism::Choose)?,
    };
    import.left_out.retain(|(_, kind)| !kind.starts_with("supervisor"));
    warnings.extend(import.take_warnings(path));
    Ok(Model { data: import.data, ..Model::of_automata(import.automata) })
}

/// The automata that a file calls supervisors. If it calls none so, they all are.
fn only_the_supervisors(model: Model, path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Model, Diagnostic> {
    let (own, others): (Vec<_>, Vec<_>) =
        (model.automata.into_iter().filter(|automaton| automaton.role != Role::Ignored))
            .partition(|automaton| automaton.role == Role::Supervisor);
    let (mut automata, mut data) = match (own.is_empty(), others.is_empty()) {
        (true, true) => return Err(Diagnostic::new("there is no automaton in it").in_file(path)),
        (true, false) => (others, model.data),
        (false, true) => (own, model.data),
        (false, false) => {
            let warning = Words::from("it has plants or specifications too, and ")
                + option::SUPERVISORS
                + " takes only its supervisors";
            warnings.push(Diagnostic::new(warning).in_file(path));
            (own, Data::default())
        }
    };
    automata.iter_mut().for_each(|automaton| Arc::make_mut(automaton).role = Role::Supervisor);
    for condition in
        data.conditions.iter_mut().filter(|own| matches!(own.kind, ConditionKind::Requirement | ConditionKind::Plant))
    {
        condition.kind = ConditionKind::Supervisor;
    }
    Ok(Model { automata, data, ..Model::default() })
}
