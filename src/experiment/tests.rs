use super::interval::{Estimate, critical_t};
use super::plot::ticks;

#[test]
fn students_t_is_that_of_the_printed_tables() {
    let table = [(1, 12.7062), (2, 4.3027), (3, 3.1824), (4, 2.7764), (7, 2.3646), (10, 2.2281), (30, 2.0423)];
    for (freedom, t) in table.into_iter().chain([(100, 1.9840), (1000, 1.9623), (1001, 1.9623), (10_000, 1.9602)]) {
        assert!((critical_t(freedom) - t).abs() < 6e-5, "{freedom}: {}", critical_t(freedom));
    }
}

#[test]
fn an_interval_is_the_one_worked_by_hand() {
    // The mean is 5 and the squares add up to 32, so the margin is 2.364624 × √(32 / 7 / 8).
    let estimate = Estimate::of(&[2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0]);
    let [low, high] = estimate.interval().unwrap();
    assert!((low - 3.212_512).abs() < 1e-6 && (high - 6.787_488).abs() < 1e-6, "{low} {high}");
    assert_eq!(estimate.in_words(), "5.0 ± 1.8");
    assert_eq!(Estimate::of(&[10.0, 12.0]).in_words(), "11 ± 13");
    assert_eq!(Estimate::of(&[3.0, 3.0]).in_words(), "3 ± 0");
    assert_eq!(Estimate::of(&[3.5]), Estimate { mean: 3.5, margin: None });
}

#[test]
fn an_axis_of_whole_numbers_has_no_marks_between_them() {
    assert_eq!(ticks([1.0, 3.0], 8.0), [1.0, 2.0, 3.0]);
    assert_eq!(ticks([1.0, 20.0], 5.0), [5.0, 10.0, 15.0, 20.0]);
    assert_eq!(ticks([-0.15, 0.21], 4.0), [-0.1, 0.0, 0.1, 0.2]);
}
