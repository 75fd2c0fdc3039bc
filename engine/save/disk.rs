//! File operations that survive a crash at any moment and another running copy of the game.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::replace::{Access, TEMPORARY, folder_of, replace};

const LOCK_FILE: &str = "save.lock";
const LOCK_WAIT: Duration = Duration::from_secs(2);

/// The right to change a save folder. The system releases it when the process dies.
pub struct Lock {
    _file: File,
}

impl Lock {
    /// Creates the folder if need be.
    pub fn take(folder: &Path) -> io::Result<Self> {
        create_folder(folder)?;
        let file = File::options().create(true).truncate(false).read(true).write(true).open(folder.join(LOCK_FILE))?;
        let deadline = Instant::now() + LOCK_WAIT;
        // On a disk with no locks, writes are still atomic; that is better than not saving.
        while let Err(TryLockError::WouldBlock) = file.try_lock() {
            if Instant::now() > deadline {
                return Err(io::Error::other("another copy of the game holds the lock"));
            }
            std::thread::sleep(Duration::from_millis(3));
        }
        Ok(Self { _file: file })
    }

    /// Afterwards, even across a power cut, the file holds either its old content or all of the new.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let folder = folder_of(path);
        create_folder(folder)?;
        // Nobody else is writing, so these were left by a process that died.
        for name in names(folder).filter(|name| name.starts_with(TEMPORARY)) {
            let _ = fs::remove_file(folder.join(name));
        }
        replace(path, Access::Private, |file| file.write_all(bytes))?;
        sync_folder(folder)
    }

    /// Writes `bytes` beside `path` as `<name>.<label>`, numbered if that holds something else.
    pub fn keep_copy(&self, path: &Path, label: &str, bytes: &[u8]) -> io::Result<PathBuf> {
        let (mut copy, mut number) = (path.with_added_extension(label), 1);
        while let Ok(metadata) = fs::symlink_metadata(&copy) {
            if metadata.is_file() && metadata.len() == bytes.len() as u64 && fs::read(&copy)? == bytes {
                return Ok(copy);
            }
            number += 1;
            copy = path.with_added_extension(format!("{label}-{number}"));
        }
        self.write(&copy, bytes).map(|()| copy)
    }

    pub fn remove(&self, path: &Path) -> io::Result<()> {
        match fs::remove_file(path) {
            Ok(()) => sync_folder(folder_of(path)),
            Err(error) if is_absent(&error) => Ok(()),
            Err(error) => Err(error),
        }
    }
}

/// `None` when there is no such file.
pub fn read(path: &Path, most: usize) -> io::Result<Option<Vec<u8>>> {
    let read = fs::metadata(path).and_then(|metadata| match metadata {
        _ if !metadata.is_file() => Err(io::Error::other("it is not a regular file")),
        _ if metadata.len() > most as u64 => Err(io::Error::other(format!("it is over {} MiB", most >> 20))),
        _ => fs::read(path),
    });
    match read {
        Err(error) if is_absent(&error) => Ok(None),
        other => other.map(Some),
    }
}

/// The names in a folder; none if it cannot be listed.
pub fn names(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().map_while(Result::ok);
    entries.filter_map(|entry| entry.file_name().into_string().ok())
}

fn is_absent(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

fn create_folder(folder: &Path) -> io::Result<()> {
    let missing: Vec<_> = folder.ancestors().take_while(|folder| !folder.is_dir()).collect();
    fs::create_dir_all(folder)?;
    missing.into_iter().try_for_each(|folder| sync_folder(folder_of(folder)))
}

/// Makes new names last. Windows and some file systems have no way to ask for that.
fn sync_folder(folder: &Path) -> io::Result<()> {
    if !cfg!(unix) {
        return Ok(());
    }
    File::open(folder).and_then(|folder| folder.sync_all()).or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied => Ok(()),
        _ => Err(error),
    })
}
