//! The one palette, dark and light, and the fonts.

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Color32, FontData, FontFamily, FontId, RichText, Stroke, TextStyle, Theme};

use crate::base::Cost;
use crate::explain::whole_tree::Fate;
use crate::supervisors::Reason;

pub struct Palette {
    pub panel: Color32,
    /// The background of the plant and the tree.
    pub screen: Color32,
    pub raised: Color32,
    pub line: Color32,
    pub text: Color32,
    pub faint: Color32,
    pub accent: Color32,
    pub arrival: Color32,
    pub departure: Color32,
    pub good: Color32,
    pub unsure: Color32,
    pub bad: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const DARK: Palette = Palette {
    panel: rgb(0x131f2b),
    screen: rgb(0x0a121a),
    raised: rgb(0x1e2f40),
    line: rgb(0x36506a),
    text: rgb(0xe2ecf4),
    faint: rgb(0x93a9bc),
    accent: rgb(0x58c7f3),
    arrival: rgb(0x58c7f3),
    departure: rgb(0xc9a2ff),
    good: rgb(0x4cd694),
    unsure: rgb(0xf2b84b),
    bad: rgb(0xff6b6b),
};

const LIGHT: Palette = Palette {
    panel: rgb(0xeaf0f5),
    screen: rgb(0xffffff),
    raised: rgb(0xd7e2ec),
    line: rgb(0xa3b6c8),
    text: rgb(0x13212e),
    faint: rgb(0x4f6578),
    accent: rgb(0x0a6aa6),
    arrival: rgb(0x0a6aa6),
    departure: rgb(0x7436c4),
    good: rgb(0x11794a),
    unsure: rgb(0x9c6200),
    bad: rgb(0xc82333),
};

impl Palette {
    pub fn of(ui: &egui::Ui) -> &'static Self {
        Self::for_theme(ui.ctx().theme())
    }

    pub fn for_theme(theme: Theme) -> &'static Self {
        if theme == Theme::Dark { &DARK } else { &LIGHT }
    }

    pub fn cost(&self, cost: Cost) -> Color32 {
        match cost {
            Cost::Zero => self.good,
            Cost::Undecided => self.unsure,
            Cost::Infinite => self.bad,
        }
    }

    pub fn fate(&self, fate: Fate) -> Color32 {
        match fate {
            Fate::KeptByBoth => self.good,
            Fate::KeptOnTrust => self.unsure,
            Fate::PrunedByBoth => self.bad,
            Fate::NotWorkedOut => self.faint,
        }
    }

    pub fn reason(&self, reason: Reason) -> Color32 {
        match reason {
            Reason::ProvedSafe | Reason::AllowedOffline | Reason::SafeInEveryPossibleState => self.good,
            Reason::NotProvedSafe | Reason::NotProvedToLose | Reason::Holding | Reason::Gridlock => self.unsure,
            Reason::OwnRule => self.accent,
            Reason::ProvablyLoses
            | Reason::Blocks
            | Reason::UnsafeInAPossibleState
            | Reason::Outranked
            | Reason::PositionInError => self.bad,
        }
    }

    pub fn verdict(&self, accepted: bool) -> Color32 {
        if accepted { self.good } else { self.bad }
    }

    /// An opaque wash of `colour` over the screen.
    pub fn tint(&self, colour: Color32, strength: f32) -> Color32 {
        self.screen.lerp_to_gamma(colour, strength)
    }
}

pub fn bold_family() -> FontFamily {
    FontFamily::Name("bold".into())
}

pub fn bold(text: impl Into<String>) -> RichText {
    RichText::new(text).family(bold_family())
}

pub fn install(context: &egui::Context) {
    // The default fonts drop the tilde of ρ̃, which would turn a notification into an action.
    for (name, data, family) in [
        ("DejaVu Sans", dejavu::sans::regular(), FontFamily::Proportional),
        ("DejaVu Sans Bold", dejavu::sans::bold(), bold_family()),
    ] {
        let families = vec![InsertFontFamily { family, priority: FontPriority::Highest }];
        context.add_font(FontInsert::new(name, FontData::from_static(data), families));
    }
    for theme in [Theme::Dark, Theme::Light] {
        let palette = Palette::for_theme(theme);
        context.style_mut_of(theme, |style| {
            for (kind, size) in [
                (TextStyle::Body, 13.0),
                (TextStyle::Button, 13.0),
                (TextStyle::Small, 11.0),
                (TextStyle::Heading, 16.0),
            ] {
                style.text_styles.insert(kind, FontId::proportional(size));
            }
            style.spacing.button_padding = egui::vec2(7.0, 3.0);
            style.spacing.item_spacing = egui::vec2(6.0, 4.0);
            style.spacing.icon_width = 16.0;
            style.spacing.icon_width_inner = 11.0;
            style.spacing.interact_size.y = 21.0;
            style.spacing.scroll = egui::style::ScrollStyle::solid();
            style.interaction.selectable_labels = false;
            style.interaction.tooltip_delay = 0.25;
            let visuals = &mut style.visuals;
            visuals.panel_fill = palette.panel;
            visuals.window_fill = palette.panel;
            visuals.extreme_bg_color = palette.screen;
            visuals.faint_bg_color = palette.tint(palette.raised, 0.5);
            visuals.window_stroke = Stroke::new(1.0, palette.line);
            visuals.weak_text_color = Some(palette.faint);
            visuals.selection.bg_fill = palette.tint(palette.accent, 0.35);
            visuals.selection.stroke = Stroke::new(1.0, palette.text);
            visuals.slider_trailing_fill = true;
            let widgets = &mut visuals.widgets;
            widgets.noninteractive.bg_stroke.color = palette.raised;
            widgets.noninteractive.fg_stroke.color = palette.text;
            for (widget, fill) in [
                (&mut widgets.inactive, palette.raised),
                (&mut widgets.hovered, palette.line),
                (&mut widgets.active, palette.line),
                (&mut widgets.open, palette.line),
            ] {
                widget.bg_fill = fill;
                widget.weak_bg_fill = fill;
                widget.fg_stroke.color = palette.text;
                widget.corner_radius = 4.into();
            }
        });
    }
}

pub fn is_installed(context: &egui::Context) -> bool {
    context.fonts(|fonts| fonts.definitions().families.contains_key(&bold_family()))
}
