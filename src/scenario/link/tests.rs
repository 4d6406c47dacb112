use std::io::Write;

use super::packing;
use super::sharing::{to_keep, to_share};
use crate::base::{Attitude, Goal, Limits, Plant};
use crate::scenario::problem::Problem;
use crate::scenario::request::Request;
use crate::scenario::{bundled, catalogue};
use crate::sim::History;

fn open(link: &str) -> Problem {
    Request::named(link).open().unwrap()
}

fn refusal(link: &str) -> String {
    Request::named(link).open().unwrap_err().to_string()
}

fn played(problem: &Problem, ticks: usize) -> History {
    let mut run = problem.record(&Limits::default()).unwrap();
    (0..ticks).for_each(|_| _ = run.tick().unwrap());
    run.recording.unwrap()
}

#[test]
fn a_short_link_sets_what_it_names() {
    for start in ["#", "#v1/", "https://example.org/a%20course/index.html?x=1#", " <http://example.org/#v1/"] {
        let problem = open(&format!("{start}amended?window=12&attitude=conservative&seed=5&trace=~rho1+rho1%20alpha"));
        assert_eq!(problem.setup.supervision.depth(), Some(12));
        assert_eq!(problem.setup.supervision.attitude(), Some(Attitude::Conservative));
        assert_eq!((problem.setup.seed, &*problem.plant().write_names(&problem.opening)), (5, "~rho1 rho1 alpha"));
        assert!(problem.files().is_empty() && !problem.bookmark.is_presenting);
    }
    let problem = open("#amended?present&set=max_aircraft%3D2&goal=orbital");
    assert_eq!(problem.plant().model().rules.unwrap().max_aircraft, Some(2));
    assert_eq!((problem.plant().goal(), problem.bookmark.is_presenting), (Goal::Orbital, true));
    let lesson = open("#lesson-window?page=2&window=33");
    assert_eq!((lesson.page, lesson.setup.supervision.depth()), (Some(1), Some(33)));
    assert_ne!(lesson.lesson[0].setup.supervision.depth(), Some(33));
}

#[test]
fn a_link_opens_the_run_that_it_was_made_from() {
    for (name, _) in catalogue::all() {
        let problem = bundled::scenario(name);
        let history = played(&problem, 6);
        let opened = open(&to_share(&problem, &history).unwrap());
        assert_eq!(opened.history.as_ref().map(History::entries), Some(history.entries()), "{name}");
        assert_eq!(opened.setup.supervision, problem.setup.supervision, "{name}");
        assert_eq!(opened.document, problem.document, "{name}");
    }
}

#[test]
fn an_untouched_scenario_gets_a_short_link() {
    let mut problem = bundled::scenario("amended");
    problem.set("window", "17").unwrap();
    let link = |problem: &Problem| to_share(problem, &played(problem, 0)).unwrap();
    assert_eq!(link(&problem), "#v1/amended?attitude=optimistic&window=17");
    problem.set_seed(99);
    assert_eq!(open(&link(&problem)).setup.seed, 99);
}

#[test]
fn a_link_of_version_1_opens_for_ever() {
    let problem = open(include_str!("../../../tests/samples/link-v1.txt"));
    let history = problem.history.as_ref().unwrap();
    assert_eq!(problem.plant().write_names(&history.trace_at(2)), "~rho2 rho2");
    assert_eq!((history.setup_at(2).supervision.depth(), problem.bookmark.is_presenting), (Some(7), true));
}

#[test]
fn a_link_that_is_cut_anywhere_is_refused() {
    let problem = bundled::scenario("small-factory");
    let link = to_keep(&problem, &played(&problem, 5)).unwrap();
    for length in 1..link.len() {
        assert!(refusal(&link[..length]).starts_with("The link can't be opened: "), "{length}");
    }
    assert!(refusal(&link[..link.len() - 9]).contains("cut short"));
    let (head, tail) = link.split_at(60);
    assert_eq!(open(&format!("{head}\r\n {tail}")).document.title, problem.document.title);
}

#[test]
fn a_bad_link_is_refused_with_its_cause() {
    let blanks = vec![b' '; 33 << 20];
    assert!(packing::pack(|out| out.write_all(&blanks)).unwrap_err().to_string().contains("limit of 32 MiB"));
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&blanks).unwrap();
    let bomb = base64::Engine::encode(&base64::engine::general_purpose::URL_SAFE_NO_PAD, encoder.finish().unwrap());
    for (link, cause) in [
        ("#v2/amended", "version 2"),
        ("#amendd", "`amended`"),
        ("#Cargo.toml", "not a built-in scenario"),
        ("https://example.org/", "no part after"),
        ("#amended?windw=3", "no setting `windw`"),
        ("#amended?window=many", "many"),
        ("#amended?page=2", "no page 2"),
        ("#amended?tick=2", "tick 2"),
        ("#amended?trace=alpha", "alpha"),
        (&format!("#?run={bomb}"), "limit of 32 MiB"),
        (&format!("#?run={}", "A".repeat(5_000_000)), "limit of 5,000,000 characters"),
    ] {
        assert!(refusal(link).contains(cause), "{cause}: {}", refusal(link));
    }
}

#[test]
fn no_link_is_made_that_firefox_would_refuse() {
    use rand::{RngExt, SeedableRng};

    // Random letters keep about 0.6 of their length in gzip, and base64 adds a third.
    let with_letters = |count: usize| {
        let (mut problem, mut dice) = (bundled::scenario("small-factory"), rand_chacha::ChaCha8Rng::seed_from_u64(1));
        std::sync::Arc::make_mut(&mut problem.document).about =
            (0..count).map(|_| dice.random_range('a'..='z')).collect();
        to_share(&problem, &played(&problem, 1))
    };
    assert!(with_letters(1_000_000).unwrap().len() < 1_048_576);
    assert!(with_letters(1_400_000).is_err());
}
