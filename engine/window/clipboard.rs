//! The system's clipboard, opened when it is first used. Where there is none, the game's own serves alone.

#[derive(Default)]
pub struct Clipboard(Option<arboard::Clipboard>);

impl Clipboard {
    fn open(&mut self) -> Option<&mut arboard::Clipboard> {
        self.0 = self.0.take().or_else(|| arboard::Clipboard::new().ok());
        self.0.as_mut()
    }

    pub fn get(&mut self) -> Option<String> {
        self.open()?.get_text().ok()
    }

    pub fn set(&mut self, text: String) {
        if let Some(clipboard) = self.open() {
            let _ = clipboard.set_text(text);
        }
    }
}
