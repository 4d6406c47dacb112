//! Results as CSV.

use super::sweep::Point;

/// A sweep as CSV. It holds numbers and the program's own names, and none of the user's text.
pub fn sweep_csv(points: &[Point], out: &mut dyn std::io::Write) -> std::io::Result<()> {
    let mut text = csv::Writer::from_writer(Vec::new());
    points.iter().try_for_each(|point| text.serialize(point))?;
    out.write_all(&text.into_inner().map_err(|error| error.into_error())?)
}
