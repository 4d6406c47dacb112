//! The one palette, dark and light, and the fonts.

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Color32, FontData, FontFamily, FontId, RichText, Stroke, TextStyle, Theme};

use super::text::SMALL;
use crate::base::Cost;
use crate::base::text::counted;
use crate::supervisors::Reason;

/// The size of ordinary text, in points.
pub const BODY: f32 = 14.0;

/// Where a picture goes. On paper nothing can be clicked or zoomed, and colours may be printed as greys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Screen,
    Paper,
}

pub struct Palette {
    pub medium: Medium,
    /// The background of the window, and of whatever lies over a picture.
    pub panel: Color32,
    /// The background of the pictures.
    pub screen: Color32,
    /// The background of an airspace, and the lines of its map.
    pub scope: Color32,
    pub map: Color32,
    pub raised: Color32,
    pub line: Color32,
    pub text: Color32,
    pub faint: Color32,
    pub accent: Color32,
    /// A second accent, for what must be told from the first.
    pub violet: Color32,
    pub good: Color32,
    pub unsure: Color32,
    pub bad: Color32,
    fills: [Color32; 3],
    /// None of these is like a verdict's colour.
    aircraft: [Color32; 7],
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const DARK: Palette = Palette {
    medium: Medium::Screen,
    panel: rgb(0x151f29),
    screen: rgb(0x0a1118),
    scope: rgb(0x051311),
    map: rgb(0x6fc2a8),
    raised: rgb(0x22313f),
    line: rgb(0x3a5268),
    text: rgb(0xe8f0f6),
    faint: rgb(0x9db1c2),
    accent: rgb(0x58c7f3),
    violet: rgb(0xc9a2ff),
    good: rgb(0x4ce0a0),
    unsure: rgb(0xf7bd4f),
    bad: rgb(0xff7474),
    fills: [rgb(0x2fa572), rgb(0xb98a30), rgb(0xb9484e)],
    aircraft: [rgb(0x58c7f3), rgb(0xc9a2ff), rgb(0xf2f5f7), rgb(0xff9de2), rgb(0x8fa8ff), rgb(0x7df0ee), rgb(0xe6c9c0)],
};

const LIGHT: Palette = Palette {
    medium: Medium::Screen,
    panel: rgb(0xe9eff4),
    screen: rgb(0xffffff),
    scope: rgb(0xf3faf7),
    map: rgb(0x1d6654),
    raised: rgb(0xd7e2ec),
    line: rgb(0xa3b6c8),
    text: rgb(0x13212e),
    faint: rgb(0x485d70),
    accent: rgb(0x075f98),
    violet: rgb(0x6f30c0),
    good: rgb(0x0b6b40),
    unsure: rgb(0x855200),
    bad: rgb(0xb81c2c),
    fills: [rgb(0x4fc08d), rgb(0xf3c363), rgb(0xe5747a)],
    aircraft: [rgb(0x075f98), rgb(0x6f30c0), rgb(0x26323d), rgb(0xa31a80), rgb(0x2f45d0), rgb(0x00666e), rgb(0x6d4a55)],
};

impl Palette {
    pub fn of(ui: &egui::Ui) -> &'static Self {
        Self::for_theme(ui.ctx().theme())
    }

    pub fn for_theme(theme: Theme) -> &'static Self {
        if theme == Theme::Dark { &DARK } else { &LIGHT }
    }

    pub fn for_paper(theme: Theme) -> &'static Self {
        const PRINTED: [Palette; 2] =
            [Palette { medium: Medium::Paper, ..DARK }, Palette { medium: Medium::Paper, ..LIGHT }];
        if theme == Theme::Dark { &PRINTED[0] } else { &PRINTED[1] }
    }

    /// What a picture says of so many things that it has had no room to name.
    pub fn note_on_hidden(&self, count: usize, noun: &str) -> String {
        let more = counted(count, &format!("more {noun}"));
        if self.medium == Medium::Screen { format!("Zoom in for {more}") } else { format!("No room for {more}") }
    }

    pub fn cost(&self, cost: Cost) -> Color32 {
        match cost {
            Cost::Zero => self.good,
            Cost::Undecided => self.unsure,
            Cost::Infinite => self.bad,
        }
    }

    /// The colour of the aircraft with this number, wherever it is named.
    pub fn aircraft(&self, number: u32) -> Color32 {
        self.aircraft[number.wrapping_sub(1) as usize % self.aircraft.len()]
    }

    /// The fill of an area that stands for futures of this cost.
    pub fn fill(&self, cost: Cost) -> Color32 {
        self.fills[cost as usize]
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

    /// A tint that is faint enough for text of any colour to stand on it.
    pub fn wash(&self, colour: Color32) -> Color32 {
        self.tint(colour, 0.14)
    }

    /// The screen's colour, taken part of the way to `colour`.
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

/// The title of a pane.
pub fn title(text: impl Into<String>) -> RichText {
    bold(text).size(BODY + 2.0)
}

pub fn install(context: &egui::Context) {
    // egui's own text fonts are left out. They drop the tilde of ρ̃, and would add to the page's download.
    for (name, data, families) in [
        ("DejaVu Sans", dejavu::sans::regular(), &[FontFamily::Proportional, FontFamily::Monospace][..]),
        ("DejaVu Sans Bold", dejavu::sans::bold(), &[bold_family()]),
        ("egui's icons", epaint_default_fonts::EGUI_ICONS, &[FontFamily::Proportional]),
    ] {
        let last_in = |family: &FontFamily| InsertFontFamily { family: family.clone(), priority: FontPriority::Lowest };
        context.add_font(FontInsert::new(name, FontData::from_static(data), families.iter().map(last_in).collect()));
    }
    for theme in [Theme::Dark, Theme::Light] {
        let palette = Palette::for_theme(theme);
        context.style_mut_of(theme, |style| {
            for (kind, size) in [
                (TextStyle::Body, BODY),
                (TextStyle::Button, BODY),
                (TextStyle::Small, SMALL),
                (TextStyle::Heading, 18.0),
            ] {
                style.text_styles.insert(kind, FontId::proportional(size));
            }
            style.spacing.button_padding = egui::vec2(9.0, 3.0);
            style.spacing.item_spacing = egui::vec2(6.0, 4.0);
            style.spacing.icon_width = 16.0;
            style.spacing.icon_width_inner = 11.0;
            style.spacing.interact_size.y = 23.0;
            style.spacing.scroll = egui::style::ScrollStyle::solid();
            style.interaction.selectable_labels = false;
            style.interaction.tooltip_delay = 0.25;
            let visuals = &mut style.visuals;
            visuals.panel_fill = palette.panel;
            visuals.window_fill = palette.panel;
            visuals.extreme_bg_color = palette.screen;
            visuals.text_edit_bg_color = Some(palette.raised);
            visuals.faint_bg_color = palette.tint(palette.raised, 0.5);
            visuals.window_stroke = Stroke::new(1.0, palette.line);
            visuals.weak_text_color = Some(palette.faint);
            visuals.selection.bg_fill = palette.tint(palette.accent, 0.3);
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
                widget.corner_radius = 6.into();
            }
        });
    }
}

pub fn is_installed(context: &egui::Context) -> bool {
    context.fonts(|fonts| fonts.definitions().families.contains_key(&bold_family()))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The ratio of WCAG 2.
    fn contrast(one: Color32, other: Color32) -> f32 {
        let [one, other] =
            [one, other].map(egui::Rgba::from).map(|c| 0.2126 * c.r() + 0.7152 * c.g() + 0.0722 * c.b() + 0.05);
        one.max(other) / one.min(other)
    }

    #[test]
    fn every_ink_has_a_contrast_of_four_and_a_half_on_every_background() {
        assert!((contrast(Color32::BLACK, Color32::WHITE) - 21.0).abs() < 0.01);
        for own in [&DARK, &LIGHT] {
            let inks = [own.text, own.faint, own.map, own.accent, own.violet, own.good, own.unsure, own.bad];
            for ink in inks.into_iter().chain(own.aircraft) {
                let washes = [own.accent, own.unsure, own.bad].map(|colour| own.wash(colour));
                for background in [own.panel, own.screen, own.scope, own.raised].into_iter().chain(washes) {
                    assert!(contrast(ink, background) >= 4.5, "{ink:?} on {background:?}");
                }
                assert!(contrast(own.text, own.tint(ink, 0.3)) >= 4.5, "a button tinted {ink:?}");
            }
            assert!(contrast(own.text, own.line) >= 4.5, "a button under the pointer");
        }
    }
}
