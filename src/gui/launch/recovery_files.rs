//! A desktop's copies of unsaved drawings: a file for each launch, so that two windows never touch each other's.
//!
//! A launch holds a lock beside its copy. A copy whose lock is free was left behind by a launch that has ended.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

const COPY: &str = "link";
const LOCK: &str = "lock";

pub struct Recovery {
    folder: Option<PathBuf>,
    own: Option<Held>,
    left_behind: Option<Held>,
}

/// A copy that no other launch will offer or delete.
struct Held {
    copy: PathBuf,
    _lock: File,
}

impl Held {
    fn take(copy: PathBuf) -> Option<Self> {
        let lock = File::create(copy.with_extension(LOCK)).ok()?;
        lock.try_lock().ok().map(|()| Self { copy, _lock: lock })
    }

    fn create_in(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, path) =
            tempfile::Builder::new().prefix("drawing-").suffix(&format!(".{LOCK}")).tempfile_in(folder)?.keep()?;
        lock.lock()?;
        Ok(Self { copy: path.with_extension(COPY), _lock: lock })
    }

    fn delete(self) {
        let Self { copy, _lock: lock } = self;
        _ = fs::remove_file(&copy);
        drop(lock);
        _ = fs::remove_file(copy.with_extension(LOCK));
    }
}

impl Recovery {
    pub fn of_this_user() -> Self {
        Self::in_folder(eframe::storage_dir("llp-tower").map(|folder| folder.join("unsaved")))
    }

    fn in_folder(folder: Option<PathBuf>) -> Self {
        Self { folder, own: None, left_behind: None }
    }

    /// The link in the newest copy that was left behind.
    pub fn left_behind(&mut self) -> Option<String> {
        let files = fs::read_dir(self.folder.as_ref()?).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
        let mut copies = Vec::from_iter(files.filter(|path| path.extension().is_some_and(|own| own == COPY)));
        copies.sort_unstable_by_key(|copy| copy.metadata().and_then(|found| found.modified()).ok());
        self.left_behind = copies.into_iter().rev().find_map(Held::take);
        fs::read_to_string(&self.left_behind.as_ref()?.copy).ok()
    }

    pub fn delete_the_one_left_behind(&mut self) {
        self.left_behind.take().into_iter().for_each(Held::delete);
    }

    /// Makes `link` this launch's copy, or deletes that if `link` is empty. Returns whether it could.
    pub fn store(&mut self, link: &str) -> bool {
        if link.is_empty() {
            self.own.take().into_iter().for_each(Held::delete);
            return true;
        }
        if self.own.is_none() {
            self.own = self.folder.as_ref().and_then(|folder| Held::create_in(folder).ok());
        }
        let write = |own: &Held| crate::formats::disk::write(&own.copy, |out| out.write_all(link.as_bytes()));
        self.own.as_ref().is_some_and(|own| write(own).is_ok())
    }
}

#[cfg(test)]
mod tests {
    use super::Recovery;

    #[test]
    fn two_windows_keep_a_copy_each_and_neither_is_offered_while_it_runs() {
        let folder = tempfile::tempdir().unwrap();
        let launch = || Recovery::in_folder(Some(folder.path().join("unsaved")));
        let (mut first, mut second) = (launch(), launch());
        assert!(first.store("#one") && second.store("#two"));
        assert_eq!(launch().left_behind(), None);

        second.store("");
        drop((first, second));
        assert_eq!(launch().left_behind().as_deref(), Some("#one"));
        let mut third = launch();
        assert_eq!(third.left_behind().as_deref(), Some("#one"));
        assert_eq!(launch().left_behind(), None);
        third.delete_the_one_left_behind();
        assert_eq!(std::fs::read_dir(folder.path().join("unsaved")).unwrap().count(), 0);
    }
}
