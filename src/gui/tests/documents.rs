//! Whatever has been done to a problem, saving it, linking to it and recovering it each give the same document.

use std::sync::Arc;

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use crate::base::{Limits, Plant};
use crate::gui::files::content::Content;
use crate::gui::state::dialog::Saving;
use crate::gui::state::editor::Editing;
use crate::gui::state::exercise::Practising;
use crate::gui::state::message::Message;
use crate::gui::state::preferences::Preferences;
use crate::gui::state::session::Session;
use crate::gui::update::app::App;
use crate::plants::world::World;
use crate::scenario::document::Document;
use crate::scenario::drawing::tests::random_edit;
use crate::scenario::{Problem, Request, catalogue, link};
use crate::sim::{History, Rate, Setup, Traffic};
use crate::testing::dice;

const SAMPLES: [&str; 9] = [
    "airlock.cif",
    "kettle.fsm",
    "kettle.gen",
    "kettle-xml.gen",
    "kettle.wmod",
    "kettle.xmd",
    "kettle.xml",
    "store.pnml",
    "run-v1.ron",
];
const ADS: &str = "kettle\nState size (State set will be (0,1....,size-1)):\n2\nMarker states:\n0\nVocal states:\nTransitions:\n0 1 1\n1 2 0\n";

fn requests() -> Vec<Request> {
    let samples = SAMPLES.map(|name| Request::named(format!("{}/tests/samples/{name}", env!("CARGO_MANIFEST_DIR"))));
    let ads = Request::named("kettle.ads").with_content("kettle.ads", ADS);
    catalogue::all().map(|(name, _)| Request::named(name)).chain(samples).chain([ads]).collect()
}

/// The document with what the controls have changed.
fn document(session: &Session) -> Arc<Document> {
    let mut problem = session.problem().clone();
    problem.absorb_changes();
    problem.document
}

fn saved(app: &App, saving: Saving) -> Request {
    let content = Content::of(saving, saving.usual_name().as_ref(), &app.shown(), &app.jobs).unwrap();
    Request::named("saved.ron").with_content("saved.ron", content.bytes(Limits::default()).unwrap().0)
}

/// Whether two setups have the same settings, events and start. A file does not say which automaton stated a flag.
fn is_alike(one: &Setup, other: &Setup) -> bool {
    let outline =
        |world: &World| (world.alphabet().clone(), world.goal(), world.model().rules, world.state_name(&world.start()));
    Setup { world: other.world.clone(), ..one.clone() } == *other && outline(&one.world) == outline(&other.world)
}

fn check_that_it_opens_again(app: &App, case: &str) {
    let session = &app.session;
    let link = |make: fn(&Problem, &History) -> Result<String, String>| {
        Request::named(make(&session.bookmarked(), session.history()).unwrap())
    };
    let ways = [saved(app, Saving::Drawing), saved(app, Saving::Run), link(link::to_share), link(link::to_keep)];
    for (way, request) in ways.into_iter().enumerate() {
        let problem = request.open_with_all_starts().unwrap_or_else(|error| panic!("{case}, way {way}: {error}"));
        if way == 0 {
            assert_eq!(problem.document, document(session), "{case}");
        } else {
            let again = Session::new(problem);
            assert_eq!(document(&again), document(session), "{case}, way {way}");
            assert!(is_alike(again.setup(), session.setup()), "{case}, way {way}");
            assert_eq!(
                (again.history().entries(), again.problem().page),
                (session.history().entries(), session.problem().page),
                "{case}"
            );
        }
    }
    let position = Session::new(saved(app, Saving::Scenario).open_with_all_starts().unwrap());
    assert!(is_alike(position.setup(), session.setup()), "{case}");
    let state = |session: &Session| session.world().state_name(session.situation().state());
    if session.world().is_legal(session.situation().state()) {
        assert_eq!(state(&position), state(session), "{case}");
    }
    let (kept, written) = (&position.problem().lesson, session.problem().as_it_will_open().lesson);
    assert_eq!(kept.len(), written.len(), "{case}");
    assert!(kept.iter().zip(&written).all(|(a, b)| is_alike(&a.setup, &b.setup) && a.opening == b.opening), "{case}");
}

/// A change of a setting, or a legal event.
fn random_use(session: &Session, dice: &mut ChaCha8Rng) -> Option<Message> {
    let (world, setup) = (session.world(), session.setup());
    let steps = world.listed_steps(session.situation().state());
    let (event, _) = *steps.choose(dice).filter(|(_, target)| world.is_legal(target))?;
    let mut rewards = setup.rewards.clone();
    rewards.by_event.insert(world.alphabet().name(event).to_owned(), dice.random_range(1..9).into());
    Some(match dice.random_range(0..6) {
        0 => Message::Window(dice.random_range(4..9)),
        1 => Message::Rewards(rewards),
        2 => Message::Traffic(Traffic { arrivals: Rate::new(0.25)?, ..setup.traffic }),
        _ => Message::Fire(event),
    })
}

#[test]
fn saving_linking_recovering_and_undoing_each_give_the_same_document() {
    let (context, mut whole, mut half_made) = (egui::Context::default(), 0, 0);
    for (seed, request) in (0..).zip(requests()) {
        let mut dice = dice(seed);
        let mut app = App::new(&context, request.open().unwrap(), Preferences::default());
        let pages = app.session.lesson().len();
        app.apply(Message::Page(dice.random_range(0..pages.max(1))));
        let case = |step| format!("{:?}, step {step}", request.problem);
        check_that_it_opens_again(&app, &case(0));
        app.apply(Message::Practising(Practising::Leave));
        app.apply(Message::Editing(Editing::Begin));
        for step in 1..=14 {
            random_use(&app.session, &mut dice).into_iter().for_each(|message| app.apply(message));
            let before = document(&app.session);
            let edit = random_edit(app.session.draft.as_ref().unwrap(), &mut dice);
            edit.into_iter().for_each(|edit| app.apply(Message::Editing(Editing::Edit(edit))));
            let after = document(&app.session);
            if after != before {
                app.apply(Message::Editing(Editing::Undo));
                assert_eq!(document(&app.session), before, "{}", case(step));
                app.apply(Message::Editing(Editing::Redo));
                assert_eq!(document(&app.session), after, "{}", case(step));
                *(if app.session.problem().is_unfinished() { &mut half_made } else { &mut whole }) += 1;
            }
            check_that_it_opens_again(&app, &case(step));
        }
        while app.session.draft.as_ref().unwrap().can_undo() {
            app.apply(Message::Editing(Editing::Undo));
        }
        assert!(!app.session.has_unsaved_work(), "{}", case(99));
    }
    assert!(whole > 100 && half_made > 100, "{whole} and {half_made}");
}
