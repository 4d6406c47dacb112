//! Clicks, keys and waiting.

use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use crate::experiment::records::{Detail, Record};
use crate::gui::background::results::Remedies;
use crate::gui::state::message::Message;
use crate::gui::state::preferences::Preferences;
use crate::gui::state::view_state::Tab;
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
            ui.ctx().options_mut(|options| options.warn_on_id_clash = true);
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

    /// Tries `is_there` again and again, and fails the test if it is still false after minutes.
    #[track_caller]
    pub fn until(&mut self, what: &str, mut is_there: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let began = Instant::now();
        while !is_there(self) {
            assert!(began.elapsed() < Duration::from_secs(300), "it was never so that {what}");
            // Each try draws frames, which would take a core from the work that is awaited.
            std::thread::sleep((began.elapsed() / 3).clamp(Duration::from_millis(2), Duration::from_millis(50)));
        }
        self
    }

    pub fn send(&mut self, message: Message) -> &mut Self {
        self.app_mut().apply(message);
        self.settle()
    }

    /// Opens a scenario, and pauses it.
    pub fn open_text(&mut self, text: &str) -> &mut Self {
        self.send(Message::Open(Box::new(Request::named("mine.ron").with_content("mine.ron", text))));
        self.app_mut().playback.is_playing = false;
        self
    }

    /// Runs frames until the other threads have nothing more to say.
    pub fn settle(&mut self) -> &mut Self {
        self.until("the window settled", |window| {
            window.0.run_steps(2);
            let app = window.app();
            app.results.is_complete
                && !app.worker.needs_asking()
                && app.playback.steps_owed == 0
                && !app.files.are_busy()
                && !app.jobs.are_running()
        });
        self.0.run_steps(2);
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

    /// Chooses an entry of the menu More.
    pub fn more(&mut self, entry: &str) -> &mut Self {
        self.click("More ▾").click(entry)
    }

    /// Chooses an entry of the menu Views.
    pub fn view(&mut self, entry: &str) -> &mut Self {
        self.click("Views ▾");
        self.0.get_all_by_label(entry).next_back().unwrap().click();
        self.settle()
    }

    /// Clicks an option under Settings, and leaves them.
    pub fn set(&mut self, option: &str) -> &mut Self {
        self.more("Settings").click(option);
        if self.app().view.tab == Tab::Settings { self.click("Back to the tree") } else { self }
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

    /// The rows of the Compare view's sweep.
    pub fn swept(&self) -> Vec<Record> {
        let (sweep, rows) = self.app().jobs.sweeps.found().unwrap();
        rows.iter().flat_map(|row| sweep.records(row, Detail::default())).collect()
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
        self.until("the banner came", |window| {
            window.0.step();
            window.app().results.remedies.fresh().is_some()
        });
        self.app().results.remedies.fresh().unwrap()
    }
}
