//! The subject's words, explained on hover.

use egui::{Response, RichText, Ui};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Supervisor,
    Dispatcher,
    Traffic,
    Window,
    Optimistic,
    Conservative,
    Cost,
    Nodes,
    Trace,
    RunTimeError,
    StartingError,
    Holding,
    Gridlock,
    Breach,
    Supremal,
    Valid,
    Manual,
    Adversarial,
    Horizon,
    Fan,
    Safe,
    Nonblocking,
    Orbital,
}

#[rustfmt::skip]
pub const ALL: [(Term, &str, &str); 23] = [
    (Term::Supervisor, "Supervisor", "Enables and disables the controllable events, afresh after every event. It never chooses among them."),
    (Term::Dispatcher, "Dispatcher", "Takes one of the moves that the supervisor has enabled."),
    (Term::Traffic, "Traffic", "Sends the uncontrollable events, which nobody can prevent: in the airspace, the neighbours' notifications."),
    (Term::Window, "Window", "N, the number of events that the supervisor looks ahead."),
    (Term::Optimistic, "Optimistic", "Enables a move unless it provably loses within the window. It never forbids too much, but can walk into an error."),
    (Term::Conservative, "Conservative", "Enables a move only if it is proved safe within the window. Once started it never errs, but it can forbid too much."),
    (Term::Cost, "Cost", "0: proved safe. ∞: provably loses. U: the window is too short to tell. The optimist accepts 0 and U, the conservative only 0."),
    (Term::Nodes, "Nodes", "A node is a string of events. It is marked if the plant may rest there, illegal if it breaks a rule, and pending if it is legal at the edge of the window. Controllable events can be disabled; uncontrollable ones can't."),
    (Term::Trace, "Trace", "The events so far. In the airspace a tilde marks a notification, a superscript a gate, and a subscript an aircraft."),
    (Term::RunTimeError, "Run-time error", "The supervisor can't accept the present position, so it enables no move at all."),
    (Term::StartingError, "Starting error", "A run-time error before anything has happened."),
    (Term::Holding, "Holding", "Every move is disabled, with no error, until an uncontrollable event comes."),
    (Term::Gridlock, "Gridlock", "Every move is disabled, with no error, and no uncontrollable event can come."),
    (Term::Breach, "Breach", "A rule has actually been broken."),
    (Term::Supremal, "K↑", "The supremal controllable sublanguage: all that the offline supervisor, which sees without limit, allows."),
    (Term::Valid, "Valid", "Allowing exactly what the offline supervisor allows, with no starting error."),
    (Term::Manual, "Manual", "You are the dispatcher: click a move to make it, even one that the supervisor has disabled."),
    (Term::Adversarial, "Adversarial", "Traffic that looks deeper than the supervisor, and sends whatever forces a breach."),
    (Term::Horizon, "Horizon", "The line at depth N. The supervisor sees nothing past it; what is drawn there is for you."),
    (Term::Fan, "Fan", "The futures that are not drawn one by one, with their number past the horizon. Illegal: it ends in a breach or a dead end. Safe: it is legal, and passes a marked state in which the plant can be stopped. Pending: it reaches the horizon with neither. ≈ marks an estimate. Click a fan to open it."),
    (Term::Safe, "Safe", "No rule need be broken before a marked state in which no uncontrollable event can come. It does not promise that all work is done there."),
    (Term::Nonblocking, "Nonblocking", "The paper's goal: a marked state can always be reached. It counts on an active uncontrollable event coming in the end."),
    (Term::Orbital, "Orbital", "A stronger goal: every part can be brought to rest again and again, even if the optional events, such as notifications, never come."),
];

impl Term {
    pub fn named(name: &str) -> Option<Self> {
        ALL.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(name)).map(|&(term, ..)| term)
    }
}

pub fn meaning(term: Term) -> &'static str {
    ALL[term as usize].2
}

/// A label that explains `term` on hover.
pub fn term_ui(ui: &mut Ui, text: impl Into<RichText>, term: Term) -> Response {
    ui.label(text.into()).on_hover_cursor(egui::CursorIcon::Help).on_hover_text(meaning(term))
}
