//! The game's end. Clients are served by threads of their own, so the game never waits for one.

use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};
use std::{fs, process, thread};

use interprocess::local_socket::ListenerOptions;
use interprocess::local_socket::prelude::*;
use serde_json::json;

use super::{folder, name_of, publish, short_id};
use crate::terminal;

const MAX_CLIENTS: usize = 32;
const MAX_REQUEST_BYTES: usize = 4096;
/// How long a client may take to send its request, and to take each part of the answer.
const CLIENT_PATIENCE: Duration = Duration::from_secs(2);
/// How long a request waits for the game to be between ticks. The client has usually given up by then.
const GAME_PATIENCE: Duration = Duration::from_secs(60);

pub struct Request {
    /// What is asked, and then its arguments.
    pub words: Vec<String>,
    answer: Sender<String>,
}

impl Request {
    /// `json` is an object on one line, with either a `result` or an `error`.
    pub fn answer(self, json: String) {
        let _ = self.answer.send(json);
    }
}

pub struct Server {
    file: PathBuf,
    requests: Receiver<Request>,
    /// The listening thread ends once this is gone.
    _alive: Arc<()>,
}

impl Server {
    pub fn open(game_id: &str) -> Result<Self, String> {
        let file = folder()?.join(format!("{}.{}", process::id(), short_id(game_id)));
        let failed = |error: io::Error| format!("{}: {error}", file.display());
        // One that is there already was left by an earlier process with this number.
        let _ = fs::remove_file(&file);
        let options = ListenerOptions::new().name(name_of(&file).map_err(failed)?).reclaim_name(false);
        let listener = options.create_sync().map_err(failed)?;
        publish(&file).map_err(failed)?;
        let ((sender, requests), alive) = (mpsc::channel(), Arc::new(()));
        let server = Arc::downgrade(&alive);
        thread::Builder::new().spawn(move || listen(&listener, &sender, &server)).map_err(failed)?;
        Ok(Self { file, requests, _alive: alive })
    }

    pub fn next_request(&self) -> Option<Request> {
        self.requests.try_recv().ok()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.file);
    }
}

fn listen(listener: &LocalSocketListener, requests: &Sender<Request>, server: &Weak<()>) {
    let (clients, mut warned) = (Arc::new(()), false);
    while server.strong_count() > 0 {
        match listener.accept() {
            Ok(mut stream) if Arc::strong_count(&clients) > MAX_CLIENTS => {
                let _ = writeln!(stream, "{}", json!({ "error": "the game has too many inspectors at once" }));
            }
            Ok(stream) => {
                let (requests, counted) = (requests.clone(), clients.clone());
                let _ = thread::Builder::new().spawn(move || {
                    serve(stream, &requests);
                    drop(counted);
                });
            }
            Err(error) => {
                if !std::mem::replace(&mut warned, true) {
                    terminal::warn(&format!("the inspector could not take a connection: {error}"));
                }
                thread::sleep(Duration::from_millis(100));
            }
        }
    }
}

fn serve(mut stream: LocalSocketStream, requests: &Sender<Request>) {
    // Named pipes have no time limits.
    let _ = (stream.set_recv_timeout(Some(CLIENT_PATIENCE)), stream.set_send_timeout(Some(CLIENT_PATIENCE)));
    let answer = read_request(&mut stream).and_then(|words| {
        let (answer, answered) = mpsc::channel();
        let _ = requests.send(Request { words, answer });
        answered.recv_timeout(GAME_PATIENCE).map_err(|_| "the game has ended, or is stuck")
    });
    let line = answer.unwrap_or_else(|error| json!({ "error": error }).to_string()) + "\n";
    let _ = stream.write_all(line.as_bytes());
}

fn read_request(stream: &mut impl Read) -> Result<Vec<String>, &'static str> {
    let (mut bytes, mut length, began) = ([0; MAX_REQUEST_BYTES], 0, Instant::now());
    while !bytes[..length].contains(&b'\n') {
        if length == MAX_REQUEST_BYTES {
            return Err("the request is too long");
        }
        match stream.read(&mut bytes[length..]) {
            Ok(0) => break,
            Ok(count) if began.elapsed() < CLIENT_PATIENCE => length += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => return Err("the request took too long to arrive"),
        }
    }
    serde_json::from_slice(&bytes[..length]).map_err(|_| "a request is a JSON list of strings, on one line")
}
