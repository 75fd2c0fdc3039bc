//! How `moonlet inspect` reaches a game: one line of JSON each way, over a local socket.
//!
//! Each game has a file `PID.ID` in a folder that only its user can open. On Unix that file is the socket; elsewhere it
//! stands for a named pipe.

mod client;
mod server;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

pub use client::{Running, running};
use interprocess::local_socket::Name;
use interprocess::local_socket::prelude::*;
pub use server::Server;

/// A game's id as a socket's name has it. The whole path of a socket can have only about 100 bytes.
pub fn short_id(id: &str) -> String {
    let plain: String = id.chars().map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect();
    plain[..plain.floor_char_boundary(24)].to_lowercase()
}

#[cfg(unix)]
fn folder() -> Result<PathBuf, String> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};

    // SAFETY: the call has no preconditions, and cannot fail.
    let user = unsafe { libc::geteuid() };
    let own = env::var_os("XDG_RUNTIME_DIR").map(PathBuf::from).filter(|folder| folder.is_dir());
    let folder = own.map_or_else(|| env::temp_dir().join(format!("moonlet-{user}")), |own| own.join("moonlet"));
    let failed = |error: io::Error| format!("{}: {error}", folder.display());
    match fs::DirBuilder::new().mode(0o700).create(&folder) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(failed(error)),
        _ => {}
    }
    let found = fs::symlink_metadata(&folder).map_err(failed)?;
    if !found.is_dir() || found.uid() != user || found.mode() & 0o077 != 0 {
        return Err(format!("{}: this should be a folder that only you can open; remove it", folder.display()));
    }
    Ok(folder)
}

#[cfg(not(unix))]
fn folder() -> Result<PathBuf, String> {
    let folder = env::temp_dir().join("moonlet-inspect");
    fs::create_dir_all(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    Ok(folder)
}

#[cfg(unix)]
fn name_of(file: &Path) -> io::Result<Name<'_>> {
    file.to_fs_name::<interprocess::local_socket::GenericFilePath>()
}

#[cfg(not(unix))]
fn name_of(file: &Path) -> io::Result<Name<'_>> {
    let name = format!("moonlet-{}", file.file_name().unwrap_or_default().to_string_lossy());
    name.to_ns_name::<interprocess::local_socket::GenericNamespaced>()
}

/// Makes the file of a socket that has just been opened.
#[cfg(unix)]
fn publish(file: &Path) -> io::Result<()> {
    fs::set_permissions(file, std::os::unix::fs::PermissionsExt::from_mode(0o600))
}

#[cfg(not(unix))]
fn publish(file: &Path) -> io::Result<()> {
    fs::write(file, "")
}

/// Whether the process that made a file may still be running.
#[cfg(unix)]
fn is_alive(process: u32, _: &Path) -> bool {
    // SAFETY: signal 0 is not sent; the call only tells whether there is such a process of this user's.
    i32::try_from(process).is_ok_and(|process| process > 0 && unsafe { libc::kill(process, 0) } == 0)
}

#[cfg(not(unix))]
fn is_alive(_: u32, file: &Path) -> bool {
    name_of(file).and_then(LocalSocketStream::connect).is_ok()
}
