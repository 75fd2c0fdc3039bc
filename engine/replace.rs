//! Replaces a file in one step.

use std::fs::File;
use std::io;
use std::path::Path;

/// What the name of a file begins with until it is whole.
pub const TEMPORARY: &str = ".moonlet-writing-";

/// Who may do what with the new file, where the system has such modes.
#[derive(Clone, Copy)]
pub enum Access {
    Private = 0o600,
    Usual = 0o666,
    Executable = 0o777,
}

/// Afterwards, even across a power cut, the file is either as it was or all that `fill` wrote. Its folder must exist.
pub fn replace(path: &Path, access: Access, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, access as u32);
    #[cfg(not(unix))]
    let _ = access;
    let create = |temporary: &Path| options.write(true).create_new(true).open(temporary);
    let mut file = tempfile::Builder::new().prefix(TEMPORARY).make_in(folder_of(path), create)?;
    fill(file.as_file_mut())?;
    file.as_file().sync_all()?;
    Ok(file.persist(path)?)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
