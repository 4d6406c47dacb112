//! The mean of a sample, and its 95% confidence interval by Student's t.

use std::f64::consts::FRAC_PI_2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    /// Half the width of the interval. A sample of one has none.
    pub margin: Option<f64>,
}

impl Estimate {
    pub fn of(sample: &[f64]) -> Self {
        let count = sample.len() as f64;
        let mean = sample.iter().sum::<f64>() / count;
        let margin = (sample.len() > 1).then(|| {
            let variance = sample.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
            critical_t(sample.len() - 1) * (variance / count).sqrt()
        });
        Self { mean, margin }
    }

    pub fn interval(self) -> Option<[f64; 2]> {
        self.margin.map(|margin| [self.mean - margin, self.mean + margin])
    }

    /// Such as `12.4 ± 1.2`: two digits of the margin, and the mean to the same place.
    pub fn in_words(self) -> String {
        match self.margin {
            Some(margin) if margin > 1e-6 => {
                let decimals = (1.0 - margin.log10().floor()).clamp(0.0, 6.0) as usize;
                format!("{:.decimals$} ± {margin:.decimals$}", self.mean)
            }
            Some(_) => format!("{} ± 0", rounded(self.mean, 4)),
            None => rounded(self.mean, 4).to_string(),
        }
    }
}

/// `number` to so many decimals, and never minus zero.
pub fn rounded(number: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (number * scale).round() / scale + 0.0
}

/// The t that leaves 2.5% in each tail, with so many degrees of freedom.
pub(super) fn critical_t(freedom: usize) -> f64 {
    const NORMAL: f64 = 1.959_963_984_540_054;
    let nu = freedom as f64;
    // The exact sum has a term for every two degrees. From here on, Fisher's expansion in 1/ν is within 1e-8 of it.
    if freedom > 1000 {
        let z = |power| NORMAL.powi(power);
        return NORMAL + (z(3) + z(1)) / (4.0 * nu) + (5.0 * z(5) + 16.0 * z(3) + 3.0 * z(1)) / (96.0 * nu * nu);
    }
    let (mut low, mut high) = (0.0_f64, FRAC_PI_2);
    for _ in 0..48 {
        let angle = low.midpoint(high);
        *(if chance_within(angle, freedom) < 0.95 { &mut low } else { &mut high }) = angle;
    }
    nu.sqrt() * low.tan()
}

/// The chance that |T| is below √ν tan(`angle`), by Abramowitz and Stegun's 26.7.3 and 26.7.4.
fn chance_within(angle: f64, freedom: usize) -> f64 {
    let ((sin, cos), is_odd) = (angle.sin_cos(), freedom % 2 == 1);
    let (mut sum, mut term) = (0.0, if is_odd { cos } else { 1.0 });
    for power in (usize::from(is_odd)..freedom - 1).step_by(2) {
        sum += term;
        term *= cos * cos * (power + 1) as f64 / (power + 2) as f64;
    }
    if is_odd { (angle + sin * sum) / FRAC_PI_2 } else { sin * sum }
}
