//! A value that is worked out when it is first needed.

use std::sync::OnceLock;

/// As [`OnceLock::get_or_init`], but `cell` is not locked while `compute` runs. On a page, work may be suspended in
/// there, and other work would then find a lock that it can't wait for.
#[inline]
pub fn get_or_compute<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}
