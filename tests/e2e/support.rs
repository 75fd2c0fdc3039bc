use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Every file under a folder whose name ends in `suffix`, sorted.
pub fn files_under(folder: &Path, suffix: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files_under(&path, suffix));
        } else if path.to_string_lossy().ends_with(suffix) {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// A scratch folder in which the binary runs with no display and a data folder of its own.
pub struct Desk(tempfile::TempDir);

pub struct Finished {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Finished {
    #[track_caller]
    pub fn expect(self, code: i32, texts: &[&str]) -> Self {
        let all = format!("{}{}", self.out, self.err);
        assert_eq!(self.code, Some(code), "{all}");
        assert!(!all.contains("panicked") && !all.contains("[moon."), "engine internals in: {all}");
        for text in texts {
            assert!(all.contains(text), "no {text:?} in: {all}");
        }
        self
    }
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with_game(main: &str) -> Self {
        let desk = Self::new();
        desk.write("game/main.lua", main);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "{name} has no {old:?}");
        self.write(name, text.replacen(old, new, 1));
    }

    pub fn copy_from(&self, folder: &Path, name: &str) {
        for file in files_under(folder, "") {
            self.write(&format!("{name}/{}", file.strip_prefix(folder).unwrap().display()), fs::read(&file).unwrap());
        }
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_moonlet"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env("XDG_DATA_HOME", self.path("data"));
        command
    }

    pub fn run(&self, arguments: &str) -> Finished {
        Running::start(&mut self.command(arguments)).finish()
    }

    pub fn start(&self, arguments: &str) -> Running {
        Running::start(&mut self.command(arguments))
    }
}

/// A process whose lines can be waited for. It is killed when dropped.
pub struct Running {
    child: Child,
    lines: Receiver<(bool, String)>,
    out: String,
    err: String,
}

fn forward(stream: impl Read + Send + 'static, is_error: bool, lines: Sender<(bool, String)>) {
    std::thread::spawn(move || {
        for line in BufReader::new(stream).split(b'\n').map_while(Result::ok) {
            let _ = lines.send((is_error, String::from_utf8_lossy(&line).into_owned()));
        }
    });
}

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = child.unwrap_or_else(|error| panic!("{command:?}: {error}; `make test` installs the tools"));
        let (sender, lines) = mpsc::channel();
        forward(child.stdout.take().unwrap(), false, sender.clone());
        forward(child.stderr.take().unwrap(), true, sender);
        Self { child, lines, out: String::new(), err: String::new() }
    }

    fn next_line(&mut self, deadline: Instant) -> Option<String> {
        let (is_error, line) = self.lines.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()?;
        let all = if is_error { &mut self.err } else { &mut self.out };
        *all += &line;
        all.push('\n');
        Some(line)
    }

    /// The next line, on either stream, that contains `text`.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> String {
        let deadline = Instant::now() + PATIENCE;
        let found = std::iter::from_fn(|| self.next_line(deadline)).find(|line| line.contains(text));
        found.unwrap_or_else(|| {
            panic!("never saw {text:?}; the last line was {:?}\n{}", self.out.lines().last(), self.err)
        })
    }

    /// Whether `text` has been printed so far.
    pub fn has_said(&mut self, text: &str) -> bool {
        while self.next_line(Instant::now()).is_some() {}
        self.out.contains(text)
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    #[cfg(unix)]
    pub fn signal(&self, signal: i32) {
        // SAFETY: the process is our own child, and has not been waited for.
        assert_eq!(unsafe { libc::kill(self.id() as i32, signal) }, 0);
    }

    #[track_caller]
    pub fn finish(mut self) -> Finished {
        let deadline = Instant::now() + 5 * PATIENCE;
        while self.next_line(deadline).is_some() {}
        assert!(Instant::now() < deadline, "the process never ended: {}", self.err);
        let code = self.child.wait().unwrap().code();
        Finished { code, out: std::mem::take(&mut self.out), err: std::mem::take(&mut self.err) }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Tries until `attempt` gives something.
#[track_caller]
pub fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(Instant::now() < deadline, "never happened: {what}");
        std::thread::sleep(Duration::from_millis(30));
    }
}

pub fn png(color: [u8; 4], side: u32) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image::RgbaImage::from_pixel(side, side, color.into()).write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}
