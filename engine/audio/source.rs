//! Where a voice's frames come from: a decoded clip, or a stream that another thread feeds.

use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender, TryRecvError, TrySendError};

use crate::sound::{Decoder, Frame, Sound};

/// The least that a piece of a stream holds, the last apart.
const PIECES_A_SECOND: u32 = 10;
/// Bounds one turn's work on a file whose packets hold next to nothing.
const PACKETS_A_TURN: usize = 2048;

pub enum Pulled {
    Frame(Frame),
    /// The decoder has fallen behind.
    Late,
    End,
}

enum Supply {
    /// Where a loop begins again.
    Clip(Option<usize>),
    /// The feeder watches the count of the `Arc` to learn that the voice is gone.
    Stream { pieces: Receiver<Arc<[Frame]>>, _listening: Arc<()> },
}

pub struct Source {
    frames: Arc<[Frame]>,
    left: Range<usize>,
    supply: Supply,
}

impl Source {
    pub fn clip(frames: Arc<[Frame]>, left: Range<usize>, again: Option<usize>) -> Self {
        Self { frames, left, supply: Supply::Clip(again) }
    }

    pub fn stream(sound: &Arc<Sound>, first: u64, looping: bool) -> (Self, Feeder) {
        let ((sender, pieces), listener) = (mpsc::sync_channel(Feeder::DEPTH), Arc::new(()));
        let source =
            Self { frames: Arc::new([]), left: 0..0, supply: Supply::Stream { pieces, _listening: listener.clone() } };
        let decoder = Decoder::new(sound, first..sound.span(looping).end);
        (source, Feeder { sound: sound.clone(), looping, decoder, waiting: None, sender: Some(sender), listener })
    }

    /// Never waits.
    pub fn pull(&mut self) -> Pulled {
        if self.left.is_empty() {
            match &self.supply {
                Supply::Clip(again) => self.left.start = again.unwrap_or(self.left.end),
                Supply::Stream { pieces, .. } => match pieces.try_recv() {
                    Ok(piece) => (self.left, self.frames) = (0..piece.len(), piece),
                    Err(TryRecvError::Empty) => return Pulled::Late,
                    Err(TryRecvError::Disconnected) => {}
                },
            }
        }
        self.left.next().map_or(Pulled::End, |index| Pulled::Frame(self.frames[index]))
    }

    /// Whether `pull` would give something other than `Late`.
    pub fn is_ready(&mut self) -> bool {
        match self.pull() {
            Pulled::Frame(_) => self.left.start -= 1,
            Pulled::Late => return false,
            Pulled::End => {}
        }
        true
    }
}

/// The decoding end of a stream.
pub struct Feeder {
    sound: Arc<Sound>,
    looping: bool,
    decoder: Decoder,
    waiting: Option<Arc<[Frame]>>,
    sender: Option<SyncSender<Arc<[Frame]>>>,
    listener: Arc<()>,
}

impl Feeder {
    /// How many pieces are decoded ahead.
    pub const DEPTH: usize = 8;

    pub fn is_wanted(&self) -> bool {
        self.sender.is_some() && Arc::strong_count(&self.listener) > 1
    }

    /// Sends one piece. Returns whether there may be room for another.
    pub fn feed(&mut self) -> bool {
        let Some(piece) = self.waiting.take().or_else(|| self.decode()) else {
            self.sender = None;
            return false;
        };
        match self.sender.as_ref().filter(|_| !piece.is_empty()).map(|sender| sender.try_send(piece)) {
            Some(Ok(())) => return true,
            Some(Err(TrySendError::Full(piece))) => self.waiting = Some(piece),
            Some(Err(TrySendError::Disconnected(_))) | None => {}
        }
        false
    }

    /// `None` at the end.
    fn decode(&mut self) -> Option<Arc<[Frame]>> {
        let mut frames = Vec::new();
        for _ in 0..PACKETS_A_TURN {
            if frames.len() >= (self.sound.rate / PIECES_A_SECOND) as usize {
                break;
            } else if self.decoder.read(&mut frames) {
                continue;
            } else if !self.looping {
                return (!frames.is_empty()).then(|| frames.into());
            }
            self.decoder = Decoder::new(&self.sound, self.sound.span(true));
        }
        Some(frames.into())
    }
}
