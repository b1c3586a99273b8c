//! The faults of files that are needed, but were not named: each once, under the file's own path.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use b3dump_io::{Folders, paths};

use super::user::User;
use crate::record::{FindingRecord, Record};

pub(super) struct Blame {
    current_folder: PathBuf,
    /// By the bytes of the path as it is shown, which is the order of the output.
    records: Mutex<BTreeMap<Vec<u8>, Record>>,
}

impl Blame {
    pub(super) fn new(folders: &Folders) -> Self {
        Self {
            current_folder: folders.absolute(Path::new("")),
            records: Mutex::default(),
        }
    }

    /// The one spelling of a needed file's path, whichever file needs it and however that names it.
    pub(super) fn shown(&self, path: &Path) -> PathBuf {
        let absolute = paths::normalized(&self.current_folder.join(path));
        match absolute.strip_prefix(&self.current_folder) {
            Ok(inner) => inner.to_owned(),
            Err(_) => absolute,
        }
    }

    /// Adds `findings` to those of the file at `path`, which `user` loads. `format` is its kind,
    /// such as `image`, `shader` or `pk3`.
    pub(super) fn add_findings(
        &self,
        path: &Path,
        format: &'static str,
        findings: Vec<FindingRecord>,
        user: User<'_>,
    ) {
        if !findings.is_empty() {
            self.add_for(Record::of_needed(&self.shown(path), format, findings), user);
        }
    }

    /// Like [`Self::add`], for one user.
    pub(super) fn add_for(&self, mut record: Record, user: User<'_>) {
        if !user.is_loaded {
            record.mark_not_loaded();
        }
        self.add(record, [user.path]);
    }

    /// Adds `record`, whose path is as [shown](Self::shown), as that of a file which `users` load.
    pub(super) fn add<'path>(
        &self,
        mut record: Record,
        users: impl IntoIterator<Item = &'path Path>,
    ) {
        for user in users {
            let user = self.shown(user).to_string_lossy().into_owned();
            record.needed_by.insert(user);
        }
        let key = paths::bytes(&record.exact_path()).to_vec();
        let mut records = self.records.lock().unwrap_or_else(PoisonError::into_inner);
        match records.get_mut(&key) {
            Some(known) => known.merge(record),
            None => {
                record.put_in_order();
                records.insert(key, record);
            }
        }
    }

    pub(super) fn take(&self) -> Vec<Record> {
        let mut records = self.records.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::take(&mut *records).into_values().collect()
    }
}
