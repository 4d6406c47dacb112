use egui::Rect;

use super::{NoFigure, Order};
use crate::base::Limits;
use crate::gui::draw::figure::Mark;
use crate::gui::draw::page::{POINTS_PER_UNIT, Page};
use crate::gui::state::subject::Subject;
use crate::scenario::{Problem, bundled, catalogue};

fn texts(page: &Page) -> Vec<(&str, f32, Rect)> {
    let texts = page.figure.marks.iter().filter_map(|mark| match mark {
        Mark::Text { text, size, .. } if !text.is_empty() => Some((text.as_str(), *size, mark.bounds())),
        _ => None,
    });
    texts.collect()
}

fn words(problem: Problem, subject: Subject) -> String {
    let page = Order::of(problem, subject).draw(&Limits::default()).unwrap();
    Vec::from_iter(texts(&page).into_iter().map(|(text, ..)| text)).join(" ")
}

#[test]
fn every_figure_of_every_scenario_fits_a_page_in_eight_points() {
    const CM: f32 = 72.0 / 2.54;
    let mut drawn = 0;
    for (name, _) in catalogue::all() {
        for subject in [Subject::Plant, Subject::Tree, Subject::Stages] {
            let mut problem = bundled::scenario(name);
            if subject == Subject::Stages {
                _ = problem.set("window", "2");
            }
            let page = match Order::of(problem, subject).draw(&Limits::default()) {
                Err(NoFigure::Unfit(_)) if subject == Subject::Stages => continue,
                other => other.unwrap(),
            };
            let size = page.figure.bounds.size() * POINTS_PER_UNIT;
            assert!(size.x <= 16.0 * CM && size.y <= 23.0 * CM, "{name} {subject:?}: {size:?}");
            for (text, size, place) in texts(&page) {
                assert!(size * POINTS_PER_UNIT >= 8.0, "{name} {subject:?}: {text}");
                assert!(page.figure.bounds.expand(1.0).contains_rect(place), "{name} {subject:?}: {text}");
                assert!(!text.starts_with("+ ") && !text.to_lowercase().contains("zoom"), "{name}: {text}");
            }
            drawn += 1;
        }
    }
    assert!(drawn > catalogue::all().count() * 5 / 2);
}

#[test]
fn a_figure_has_a_key_and_the_deciding_line() {
    let mut problem = bundled::scenario("modified");
    problem.set("window", "4").unwrap();
    problem.set_trace("~rho4 rho4 mu nu alpha ~delta3 delta").unwrap();
    for (subject, key) in [(Subject::Plant, "cleared held"), (Subject::Tree, "kept unproved lost")] {
        let words = words(problem.clone(), subject);
        assert!(words.contains(key) && words.contains("Deciding line: ν₂ ρ̃¹₃ β₁ ρ¹₃  ⇒ breach"), "{words}");
    }
}

#[test]
fn a_plant_has_its_values_and_its_whole_guards() {
    let guard = Vec::from_iter((10..50).map(|value| format!("count < {value}"))).join(" & ");
    let text = format!(
        "controllable up; plant M: disc int[0..60] count = 7; location A: initial; marked; edge up when {} do count := count + 1; end",
        guard.replace('&', "and")
    );
    let words = words(Problem::from_text("long.cif", &text).unwrap(), Subject::Plant);
    assert!(words.contains("M.count = 7"), "{words}");
    assert!((10..50).all(|value| words.contains(&format!("M.count < {value}"))), "{words}");
}
