//! Clicks, keys and waiting.

use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use crate::gui::background::results::Remedies;
use crate::gui::state::preferences::Preferences;
use crate::gui::update::app::App;
use crate::scenario::Request;
use crate::sim::Status;

pub const TOP_LEFT: &str = "~rho4 rho4 mu nu alpha ~delta3 delta";

pub struct Window(pub Harness<'static, Option<App>>);

impl Window {
    /// Paused, as soon as it has opened.
    pub fn on(problem: &str) -> Self {
        let mut window = Self::untouched(problem);
        window.app_mut().playback.is_playing = false;
        window.settle();
        window
    }

    pub fn untouched(problem: &str) -> Self {
        let mut opened = Some(Request::named(problem).open().unwrap());
        // The clock hardly moves, so that nothing happens unless a test asks for it.
        let builder = Harness::builder().with_size([1440.0, 900.0]).with_step_dt(1e-5);
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            app.get_or_insert_with(|| App::new(ui.ctx(), opened.take().unwrap(), Preferences::default())).frame(ui);
        };
        Self(builder.build_ui_state(frame, None))
    }

    pub fn app(&self) -> &App {
        self.0.state().as_ref().unwrap()
    }

    pub fn app_mut(&mut self) -> &mut App {
        self.0.state_mut().as_mut().unwrap()
    }

    /// Runs frames until the other threads have nothing more to say.
    pub fn settle(&mut self) -> &mut Self {
        let deadline = Instant::now() + Duration::from_secs(300);
        loop {
            self.0.run_steps(2);
            let app = self.app();
            if app.results.is_complete
                && !app.worker.needs_asking
                && app.playback.steps_owed == 0
                && !app.files.are_busy()
                && !app.jobs.are_running()
            {
                self.0.run_steps(2);
                break;
            }
            assert!(Instant::now() < deadline, "the window never settled");
            std::thread::sleep(Duration::from_millis(2));
        }
        let is_clash = |shape: &egui::epaint::ClippedShape| matches!(&shape.shape, egui::Shape::Text(text) if text.galley.text().contains("use of"));
        assert!(!self.0.output().shapes.iter().any(is_clash), "two widgets share an id");
        self
    }

    pub fn click(&mut self, label: &str) -> &mut Self {
        self.0.get_all_by_label(label).next().unwrap().click();
        self.settle()
    }

    pub fn click_containing(&mut self, label: &str) -> &mut Self {
        self.0.get_all_by_label_contains(label).next().unwrap().click();
        self.settle()
    }

    /// Clicks an option under Settings.
    pub fn set(&mut self, option: &str) -> &mut Self {
        self.click("Settings").click(option).click("Settings")
    }

    pub fn press(&mut self, key: Key) -> &mut Self {
        self.0.key_press(key);
        self.settle()
    }

    pub fn paste(&mut self, trace: &str) -> &mut Self {
        self.0.event(egui::Event::Paste(trace.to_owned()));
        self.settle()
    }

    pub fn slide_to(&mut self, window: f64) -> &mut Self {
        self.0.get_by_role_and_label(Role::Slider, "N").set_value_accesskit(window);
        self.settle()
    }

    pub fn type_path(&mut self, path: &std::path::Path) -> &mut Self {
        self.0.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.0.event(egui::Event::Text(path.display().to_string()));
        self.settle().press(Key::Enter)
    }

    pub fn has(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.has(text), "the window does not show `{text}`");
        self
    }

    pub fn trace(&self) -> String {
        let session = &self.app().session;
        session.world().write_names(&session.history().trace_at(session.cursor()))
    }

    /// Lets `seconds` pass on the window's clock.
    pub fn wait(&mut self, seconds: f64) -> &mut Self {
        self.0.input_mut().time = Some(self.app().now + seconds);
        self.settle()
    }

    pub fn status(&self) -> Status {
        self.app().results.outlook().unwrap().status
    }

    /// Waits only for the banner.
    pub fn until_remedies(&mut self) -> &Remedies {
        self.app_mut().playback.is_playing = false;
        self.0.run_steps(2);
        while self.app().results.remedies.fresh().is_none() {
            std::thread::sleep(Duration::from_millis(1));
            self.0.step();
        }
        self.app().results.remedies.fresh().unwrap()
    }
}
