//! Finding the paper's items, and playing its traces.

use super::driver::Window;
use crate::gui::state::message::Message;
use crate::scenario::{Request, bundled};
use crate::sim::Status;

/// Example 7, laid out as the paper's source has it.
const TWENTY_EIGHT: &str = r"t = &\tilde{\rho}^{3}_1\rho^{3}_1\kappa_1\lambda_1\mu_1\nu_1\tilde{\rho}^{3}_2\alpha_1\rho^3_2\kappa_2\lambda_2\mu_2\nu_2\\
&\tilde{\rho}^{3}_3\beta_1\rho^3_3\kappa_3\lambda_3\mu_3\alpha_2\tilde{\rho}^{3}_4\rho^3_4\gamma_1\kappa_4\lambda_4\\
&\tilde{\rho}^{4}_5\nu_3\rho^4_5";

#[test]
fn every_numbered_item_has_a_page() {
    for (kind, count) in [
        ("Figure", 9),
        ("Example", 8),
        ("Algorithm", 5),
        ("Theorem", 12),
        ("Lemma", 1),
        ("Definition", 8),
        ("Table", 1),
    ] {
        let numbers =
            bundled::items_of_the_paper(kind).into_iter().map(|(name, _)| name.split(':').next().unwrap().to_owned());
        assert_eq!(Vec::from_iter(numbers), Vec::from_iter((1..=count).map(|number| format!("{kind} {number}"))));
    }
    let mut window = Window::on("busy");
    window
        .click("Learn ▾")
        .click("The paper…")
        .click("Figure 5: Uncontrollable illegality")
        .shows("NW and N are both taken");
    assert_eq!(window.click("Gate 1").click("Step").click("Step").status(), Status::Breach);
    window.click("Contents").click("Algorithm 1: LLP Supervisor").shows("Next stage");
}

#[test]
fn a_pasted_trace_is_played_through_its_breach() {
    let mut window = Window::on("amended");
    assert_eq!(
        window.paste(TWENTY_EIGHT).shows("Event 28 of the trace").shows("collision at SW").status(),
        Status::Breach
    );
    window.send(Message::Seek(25)).click("Play");
    (0..6).for_each(|_| _ = window.wait(3.0));
    assert_eq!((window.app().session.cursor(), window.status()), (28, Status::Breach), "it stops at the breach");
    window.paste(&format!(r"{TWENTY_EIGHT}\eta_1\beta_2")).shows("the 2 events after it can't be played");

    let link = "#amended?window=5&trace=~rho1+rho1+~rho4+rho4+mu+nu";
    window.paste(link).shows("event 6 of the trace");
    assert_eq!(
        (window.status(), window.app().session.history().setup_at(0).supervision.depth()),
        (Status::Breach, Some(5))
    );
    assert!(Request::named(link).open().is_err(), "only the window shows a breach");
}

#[test]
fn the_page_of_example_7_has_its_trace_on_record() {
    let (_, link) = bundled::items_of_the_paper("Example").swap_remove(6);
    let mut window = Window::on(&link);
    assert_eq!((window.trace().as_str(), window.app().session.history().len()), ("", 28));
    assert_eq!(window.click("Step").click("Step").trace(), "~rho3 rho3");
    assert_eq!(window.click("Latest").status(), Status::Breach);
}
