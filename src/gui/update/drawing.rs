//! What the editor does to the window, and what keeps a drawing from being lost.

use super::app::App;
use crate::base::Attitude;
use crate::base::text::capitalised;
use crate::explain::advice::Remedy;
use crate::gui::background::results::Fix;
use crate::gui::state::dialog::Dialog;
use crate::gui::state::editor::{Editing, EditorView};
use crate::gui::state::message::Message;
use crate::gui::state::view_state::Tab;
use crate::plants::automata::model::data::Clause;
use crate::scenario::document::Description;
use crate::scenario::drawing::{AutomataEdit, ComponentEdit, Draft, Edge, Edit, Spot};
use crate::scenario::{Request, link};

impl App {
    pub fn edit(&mut self, editing: Editing) {
        match editing {
            Editing::Begin => self.begin_editing(),
            Editing::End => {
                self.view.editor = None;
                self.links.note_a_change(self.now);
                if self.session.draft.as_ref().is_some_and(|draft| !draft.faults().is_empty()) {
                    self.inform(
                        "The drawing is unfinished, so this is the last plant that worked. Draw goes on with it."
                            .to_owned(),
                    );
                }
            }
            Editing::Edit(edit) => self.make(edit),
            Editing::Undo => self.turn_to_version(Draft::undo),
            Editing::Redo => self.turn_to_version(Draft::redo),
            Editing::Piece(piece) => self.view.editor.iter_mut().for_each(|editor| editor.piece = piece),
            Editing::Select(spot) => self.select(spot, false),
            Editing::Discard => self.go_on(),
            Editing::Recover => {
                let link = self.links.recover();
                link.into_iter().for_each(|link| self.files.open(&self.context, Request::named(link)));
            }
            Editing::DiscardRecovered => {
                self.links.discard_recovered();
                self.show_dialog(None);
            }
        }
    }

    pub fn begin_editing(&mut self) {
        self.session.begin_drawing();
        self.view.editor = Some(EditorView::default());
        self.view.preview = None;
        self.view.tab = Tab::Tree;
        self.playback.is_playing = false;
        self.links.note_a_change(self.now);
    }

    /// Makes an edit from outside the editor. Once there is a drawing, that is one more version of it.
    pub fn change_plant(&mut self, edit: Edit) {
        if self.session.problem().is_unfinished() {
            return self
                .report_failure("The drawing is unfinished. Finish it under Draw first, or undo it.".to_owned());
        }
        match self.session.after(edit.clone()) {
            Ok(_) if self.session.draft.is_some() => self.make(edit),
            Ok(revised) => self.revise(revised),
            Err(cause) => self.report_failure(capitalised(&format!("{cause}."))),
        }
    }

    fn make(&mut self, edit: Edit) {
        self.session.absorb_changes();
        let Some(draft) = &mut self.session.draft else { return };
        let before = draft.document().clone();
        match draft.apply(edit.clone()) {
            Ok(true) => {
                if let Some((spot, is_new)) = subject_of(&edit, &before.plant, draft.plant()) {
                    self.select(spot, is_new);
                }
                self.drawing_changed();
                if let (Edit::New(_), Some(editor)) = (edit, &mut self.view.editor) {
                    *editor = EditorView::default();
                }
            }
            Ok(false) => {}
            Err(cause) => self.inform(capitalised(&format!("{cause}."))),
        }
    }

    fn select(&mut self, spot: Spot, is_naming: bool) {
        if let Some(editor) = &mut self.view.editor {
            *editor = EditorView {
                selected: spot,
                is_naming,
                component: spot.component().unwrap_or(editor.component),
                ..*editor
            };
        }
    }

    fn turn_to_version(&mut self, turn: fn(&mut Draft) -> bool) {
        self.session.absorb_changes();
        if self.session.draft.as_mut().is_some_and(turn) {
            self.select(Spot::Whole, false);
            self.drawing_changed();
        }
    }

    fn drawing_changed(&mut self) {
        self.links.note_an_edit(self.now);
        // A notice was about the version before, and the editor lists what is wrong with this one.
        self.notice = None;
        let Some(drawn) = self.session.as_drawn() else { return };
        let analysed = self.jobs.analysis_of(self.session.world()).filter(|_| !drawn.is_unfinished());
        if let (Some(editor), Some(analysed)) = (&mut self.view.editor, analysed) {
            editor.earlier_window = analysed.report.least_window(Attitude::Optimistic).window();
        }
        self.revise(drawn);
    }

    /// Holds `message` back and asks first, if it would take an unsaved drawing away. Otherwise it returns it.
    pub fn unless_it_loses_work(&mut self, message: Message) -> Option<Message> {
        let replaces_the_plant = match &message {
            Message::EnterTrace(text) => link::is_one(text),
            Message::Fix(fix) => matches!(fix, Fix::Advised(Remedy::Open { .. })),
            other => matches!(
                other,
                Message::Open(_)
                    | Message::OpenBundled(_)
                    | Message::OpenTypicalRun(_)
                    | Message::Page(_)
                    | Message::Restore
                    | Message::Quit
            ),
        };
        if !(replaces_the_plant && self.session.has_unsaved_work()) {
            return Some(message);
        }
        self.show_dialog(Some(Dialog::Unsaved));
        self.held_back = Some(message);
        None
    }

    /// Does what was held back for an unsaved drawing, if anything was.
    pub fn go_on(&mut self) {
        let message = self.held_back.take();
        self.show_dialog(None);
        message.into_iter().for_each(|message| self.carry_out(message));
    }

    pub fn ask_before_closing(&mut self) {
        let is_unsaved = self.session.has_unsaved_work() && !self.is_quitting;
        crate::platform::ask_before_leaving(is_unsaved);
        if is_unsaved && self.context.input(|input| input.viewport().close_requested()) {
            self.context.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            // A window that is closed from the task bar may be minimised, where nobody would see the question.
            self.context.send_viewport_cmd(egui::ViewportCommand::Minimized(false));
            self.context.send_viewport_cmd(egui::ViewportCommand::Focus);
            self.apply(Message::Quit);
        }
    }
}

/// What should be selected after an edit of automata, if that changes, and whether it is new and wants a name.
fn subject_of(edit: &Edit, before: &Description, after: &Description) -> Option<(Spot, bool)> {
    let (component, edit) = match edit {
        Edit::Automata(AutomataEdit::AddComponent) => {
            return Some((Spot::Component(after.components().len() - 1), true));
        }
        Edit::Automata(AutomataEdit::RemoveComponent(index)) => {
            return Some((Spot::Component(index.saturating_sub(1)), false));
        }
        Edit::Automata(AutomataEdit::Component(component, edit)) => (*component, edit),
        _ => return None,
    };
    let automaton = &after.components()[component].automaton;
    let (states, edges) = (automaton.states.len(), Edge::all_of(automaton));
    match edit {
        ComponentEdit::Arrange(_) if states > before.components()[component].automaton.states.len() => {
            Some((Spot::State { component, state: states - 1 }, true))
        }
        ComponentEdit::Connect(..) => Some((Spot::Edge { component, edge: edges.len() - 1 }, true)),
        ComponentEdit::ChangeEdge(_, changed) => {
            let clause = Clause { quote: None, ..changed.clause.clone() };
            let changed = Edge { event: changed.event.trim().to_owned(), clause, ..changed.clone() };
            let edge = edges.iter().position(|edge| *edge == changed)?;
            Some((Spot::Edge { component, edge }, false))
        }
        ComponentEdit::DetachEdge(_) => {
            let earlier = &before.components()[component].automaton.events;
            Some((
                Spot::Edge { component, edge: edges.iter().position(|edge| !earlier.contains_key(&edge.event))? },
                true,
            ))
        }
        ComponentEdit::RemoveState(_) | ComponentEdit::RemoveEdge(_) => Some((Spot::Component(component), false)),
        _ => None,
    }
}
