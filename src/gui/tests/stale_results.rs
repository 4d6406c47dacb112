//! No result outlives what it depends on.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::driver::Window;
use crate::base::Limits;
use crate::gui::background::queries::Answerer;
use crate::gui::background::results::Report;
use crate::gui::state::dialog::Saving;
use crate::gui::state::message::Message;
use crate::gui::state::view_state::Tab;
use crate::sim::Status;

#[test]
fn a_problem_that_is_opened_over_itself_gets_a_new_supervisor() {
    for name in ["two-sites", "two-towers"] {
        let mut window = Window::on(name);
        window.send(Message::Step).send(Message::OpenBundled(name)).send(Message::Step);
        assert_eq!(window.status(), Status::Running, "{name}");
    }
}

#[test]
fn a_change_of_view_repeats_no_search_that_it_does_not_affect() {
    let searched_after = |message: Message| {
        let (mut window, names) = (Window::on("small-factory"), RefCell::new(BTreeSet::new()));
        let app = window.app_mut();
        app.apply(message);
        app.drop_stale_results();
        let note = |report| {
            names.borrow_mut().extend(match report {
                Report::Counts(_) => Some("counts"),
                Report::Rival(_) => Some("rival"),
                Report::Strips(_) => Some("strips"),
                Report::WholeTree(_) => Some("tree"),
                _ => None,
            })
        };
        Answerer::default().answer(&app.question(app.results.key.clone().unwrap()), &Limits::default(), &note);
        Vec::from_iter(names.into_inner())
    };
    assert_eq!(searched_after(Message::Tab(Tab::Compare)), ["rival"]);
    assert_eq!(searched_after(Message::CountExactly), ["counts", "tree"]);
    assert_eq!(searched_after(Message::Window(3)), ["counts", "strips", "tree"]);
}

#[test]
fn a_sweep_is_not_exported_for_the_next_problem() {
    let (mut window, folder) = (Window::on("small-factory"), tempfile::tempdir().unwrap());
    assert!(!window.view("Compare").swept().is_empty());
    window.app_mut().apply(Message::OpenBundled("power-grid"));
    window
        .send(Message::Save(Saving::PlotCsv, folder.path().join("plots.csv")))
        .shows("There is nothing to export yet");
}

#[test]
fn the_search_for_repairs_stays_with_its_page() {
    let mut window = Window::on("lesson-orbital");
    window.click("Next").click("What would make it work?").shows("There is no supervisor. What would make it work?");
    assert!(!window.click("Next").view("Analysis").has("There is no supervisor"));
}

#[test]
fn an_analysis_follows_the_supervisor_whose_facts_it_has() {
    let mut window = Window::on("two-sites");
    let topics = |window: &Window| window.app().jobs.analysis_of(window.app().session.world()).unwrap().findings.len();
    let with_sites = topics(window.view("Analysis"));
    assert!(topics(window.send(Message::SupervisorConfig(Default::default()))) < with_sites);
}

#[test]
fn a_supervisor_with_no_attitude_gives_its_own_name_to_its_curve() {
    let mut window = Window::on("two-sites");
    window.view("Compare").shows("Point decentralised");
    assert!(!window.has("Point optimistic"));
    window.send(Message::OpenBundled("small-factory")).view("Compare").shows("Point optimistic");
}
