//! A verdict as a shape as well as a colour.

use egui::{Color32, Pos2, Rect, vec2};

use super::figure::{Figure, Pen};
use super::theme::Palette;
use crate::base::Attitude;
use crate::explain::fate::Fate;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// A tick in a circle.
    Enabled,
    /// A question mark in a diamond: disabled only for want of a proof.
    Unproved,
    /// A cross in a square.
    Disabled,
}

impl Signal {
    /// What `attitude` says of a string with this `fate`, if that is known.
    pub fn of(fate: Fate, attitude: Attitude) -> Option<Self> {
        match fate {
            _ if fate.is_kept_by(attitude) => Some(Self::Enabled),
            Fate::KeptByBoth | Fate::KeptOnTrust => Some(Self::Unproved),
            Fate::PrunedByBoth => Some(Self::Disabled),
            Fate::NotWorkedOut => None,
        }
    }

    pub fn enabled_if(is_enabled: bool) -> Self {
        if is_enabled { Self::Enabled } else { Self::Disabled }
    }

    pub fn colour(self, palette: &Palette) -> Color32 {
        match self {
            Self::Enabled => palette.good,
            Self::Unproved => palette.unsure,
            Self::Disabled => palette.bad,
        }
    }

    pub fn draw(self, figure: &mut Figure, centre: Pos2, radius: f32, palette: &Palette) {
        let at = |(x, y): (f32, f32)| centre + vec2(x, y) * radius;
        let (fill, pen) = (self.colour(palette), Pen::solid(radius * 0.26, palette.screen));
        match self {
            Self::Enabled => {
                figure.dot(centre, radius, fill);
                figure.path([(-0.5, 0.0), (-0.12, 0.4), (0.5, -0.38)].map(at), pen);
            }
            Self::Unproved => {
                figure.polygon([(0.0, -1.22), (1.22, 0.0), (0.0, 1.22), (-1.22, 0.0)].map(at), fill);
                let hook = [
                    (-0.3, -0.25),
                    (-0.2, -0.48),
                    (0.02, -0.55),
                    (0.25, -0.45),
                    (0.28, -0.2),
                    (0.0, 0.02),
                    (0.0, 0.24),
                ];
                figure.path(hook.map(at), Pen { width: radius * 0.2, ..pen });
                figure.dot(at((0.0, 0.54)), radius * 0.14, palette.screen);
            }
            Self::Disabled => {
                figure.rect(Rect::from_min_max(at((-0.92, -0.92)), at((0.92, 0.92))), radius * 0.2, fill, Pen::NONE);
                figure.path([(-0.45, -0.45), (0.45, 0.45)].map(at), pen);
                figure.path([(-0.45, 0.45), (0.45, -0.45)].map(at), pen);
            }
        }
    }
}
