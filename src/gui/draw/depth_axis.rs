//! Where each depth goes across a picture of the tree.

use egui::Rangef;

/// The scale of depth. The first levels get the most room, since only there can nodes be told apart.
#[derive(Clone, Copy, Debug)]
pub struct DepthAxis {
    pub x: Rangef,
    /// The depth at the left end. It is not a whole number while the tree is moving.
    pub root: f32,
    /// N, which is not a whole number while the slider's change is being animated.
    pub window: f32,
}

impl DepthAxis {
    /// The depth at the right end, some way past the horizon.
    pub fn end(&self) -> f32 {
        self.window + 1.6 + (self.window - self.root).max(0.0) * 0.45
    }

    pub fn x_of(&self, depth: f32) -> f32 {
        let squeezed = |levels: f32| if levels < 0.0 { levels / 5.0 } else { (levels / 5.0).ln_1p() };
        self.x.min + self.x.span() * squeezed(depth - self.root) / squeezed(self.end() - self.root)
    }

    pub fn depth_at(&self, x: f32) -> f32 {
        self.root + 5.0 * ((x - self.x.min) / self.x.span() * ((self.end() - self.root) / 5.0).ln_1p()).exp_m1()
    }

    /// Round depths that are at least `gap` apart, and clear of N.
    pub fn ticks(&self, gap: f32) -> Vec<u16> {
        let (mut ticks, mut last) = (Vec::new(), f32::NEG_INFINITY);
        let is_round = |depth: &u16| {
            let room = self.x_of(f32::from(*depth) + 1.0) - self.x_of(f32::from(*depth));
            [1, 2, 5, 10, 100].into_iter().any(|step| depth.is_multiple_of(step) && room * f32::from(step) >= gap / 1.6)
        };
        for depth in (self.root.ceil() as u16..=self.end() as u16).filter(is_round) {
            let x = self.x_of(depth.into());
            if x - last >= gap && (x - self.x_of(self.window)).abs() >= 1.7 * gap {
                ticks.push(depth);
                last = x;
            }
        }
        ticks
    }
}
