//! The end of `moonlet inspect`.

use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

use interprocess::local_socket::prelude::*;
use serde_json::{Value, json};

use super::{folder, is_alive, name_of};

/// How long a look at whether a game listens may take. One that takes longer has been suspended.
const PROBE_PATIENCE: Duration = Duration::from_millis(500);

/// A game that answers `moonlet inspect`.
pub struct Running {
    pub process: u32,
    /// As `short_id` gives it.
    pub id: String,
    file: PathBuf,
}

/// This user's games, by process. What those that were killed have left behind is removed.
pub fn running() -> Result<Vec<Running>, String> {
    let folder = folder()?;
    let mut games = Vec::new();
    for entry in fs::read_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?.flatten() {
        let (name, file) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        let Some((Ok(process), id)) = name.split_once('.').map(|(number, id)| (number.parse(), id)) else { continue };
        let probed = file.clone();
        if within(PROBE_PATIENCE, move || connect(&probed).map(drop)).is_none_or(|result| result.is_ok()) {
            games.push(Running { process, id: id.into(), file });
        } else if !is_alive(process, &file) {
            // A live process may be between making its socket and listening to it.
            let _ = fs::remove_file(&file);
        }
    }
    games.sort_by_key(|game| game.process);
    Ok(games)
}

fn connect(file: &Path) -> io::Result<LocalSocketStream> {
    LocalSocketStream::connect(name_of(file)?)
}

/// Not every kind of socket has time limits of its own, so the work is left to a thread.
fn within<T: Send + 'static>(patience: Duration, work: impl FnOnce() -> T + Send + 'static) -> Option<T> {
    let (sender, result) = mpsc::channel();
    thread::spawn(move || sender.send(work()).is_ok());
    result.recv_timeout(patience).ok()
}

impl Running {
    /// Gives the result, and any note that goes with it.
    pub fn ask(&self, words: &[String], patience: Duration) -> Result<(Value, Option<String>), String> {
        let (file, request) = (self.file.clone(), format!("{}\n", json!(words)));
        let exchange = move || -> io::Result<String> {
            let (mut stream, mut line) = (connect(&file)?, String::new());
            // A game that refuses the request hangs up early, having said why.
            let sent = stream.write_all(request.as_bytes());
            let received = BufReader::new(stream).read_line(&mut line);
            if line.is_empty() { sent.and(received).map(|_| line) } else { Ok(line) }
        };
        let game = format!("{} (process {})", self.id, self.process);
        let seconds = patience.as_secs_f64();
        let line = within(patience, exchange)
            .ok_or(format!("{game} did not answer within {seconds} s: it is suspended, or a script is in a long loop"))?
            .map_err(|error| format!("{game}: {error}"))?;
        let mut answer: Value = serde_json::from_str(&line).map_err(|_| format!("{game} ended without an answer"))?;
        if let Some(error) = answer["error"].as_str() {
            return Err(error.into());
        }
        let note = answer["note"].as_str().map(String::from);
        Ok((answer.get_mut("result").map(Value::take).unwrap_or_default(), note))
    }
}
