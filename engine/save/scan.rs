//! The tokens of Lua literal text. An error is a cause; `line` says where it arose.

pub type Scanned<T> = Result<T, String>;

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    /// Lines must end in line feeds.
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn line(&self) -> usize {
        1 + self.text.as_bytes()[..self.at].iter().filter(|&&byte| byte == b'\n').count()
    }

    /// Skips white space and comments, and gives the next byte.
    pub fn peek(&mut self) -> Scanned<Option<u8>> {
        loop {
            self.take_while(usize::MAX, is_space);
            if !self.rest().starts_with(b"--") {
                return Ok(self.rest().first().copied());
            }
            self.at += 2;
            if self.long_bracket()?.is_none() {
                self.take_while(usize::MAX, |&byte| byte != b'\n');
            }
        }
    }

    pub fn eat(&mut self, token: &str) -> Scanned<bool> {
        self.peek()?;
        Ok(self.eat_here(token))
    }

    pub fn expect(&mut self, token: &str) -> Scanned<()> {
        if self.eat(token)? { Ok(()) } else { Err(self.expected(&format!("'{token}'"))) }
    }

    pub fn expected(&self, what: &str) -> String {
        let mut ahead = *self;
        let word = ahead.take_while(30, is_word);
        match self.text.get(self.at..).and_then(|rest| rest.chars().next()) {
            None => format!("expected {what}, but the file ends"),
            Some(c) if word.is_empty() => format!("expected {what}, found '{}'", c.escape_debug()),
            Some(_) => format!("expected {what}, found '{word}'"),
        }
    }

    /// An identifier or keyword, if one is next.
    pub fn word(&mut self) -> Scanned<Option<&'a str>> {
        let starts = self.peek()?.is_some_and(|byte| is_word(&byte) && !byte.is_ascii_digit());
        Ok(starts.then(|| self.take_while(usize::MAX, is_word)))
    }

    /// A decimal number or hexadecimal integer, without a sign.
    pub fn numeral(&mut self) -> Scanned<f64> {
        if !matches!(self.peek()?, Some(b'0'..=b'9' | b'.')) {
            return Err(self.expected("a number"));
        }
        let start = self.at;
        let digits = self.take_while(usize::MAX, |byte| is_word(byte) || *byte == b'.');
        let number = if let Some(hex) = digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
            u128::from_str_radix(hex, 16).ok().map(|integer| integer as f64)
        } else {
            if digits.ends_with(['e', 'E']) && (self.eat_here("-") || self.eat_here("+")) {
                self.take_while(usize::MAX, is_word);
            }
            self.text[start..self.at].parse().ok()
        };
        number.ok_or_else(|| format!("'{:.30}' is not a number", &self.text[start..self.at]))
    }

    /// A string in quotes or long brackets, if one is next.
    pub fn string(&mut self) -> Scanned<Option<Vec<u8>>> {
        let Some(quote @ (b'"' | b'\'')) = self.peek()? else {
            return Ok(self.long_bracket()?.map(|text| text.strip_prefix('\n').unwrap_or(text).into()));
        };
        self.at += 1;
        let mut bytes = Vec::new();
        loop {
            bytes.extend(self.take_while(usize::MAX, |byte| ![quote, b'\\', b'\n'].contains(byte)).bytes());
            if self.eat_here("\\") {
                self.escape(&mut bytes).ok_or("a string holds an unknown escape (write a backslash as \\\\)")?;
            } else if self.rest().first() == Some(&quote) {
                self.at += 1;
                return Ok(Some(bytes));
            } else {
                return Err("a string is not closed".into());
            }
        }
    }

    fn escape(&mut self, bytes: &mut Vec<u8>) -> Option<()> {
        let first = self.rest().first().copied().filter(u8::is_ascii)?;
        if first.is_ascii_digit() {
            bytes.push(self.take_while(3, u8::is_ascii_digit).parse().ok()?);
            return Some(());
        }
        self.at += 1;
        match first {
            b'z' => _ = self.take_while(usize::MAX, is_space),
            b'x' => {
                let digits = Some(self.take_while(2, u8::is_ascii_hexdigit)).filter(|digits| digits.len() == 2)?;
                bytes.push(u8::from_str_radix(digits, 16).ok()?);
            }
            b'u' if self.eat_here("{") => {
                let code = u32::from_str_radix(self.take_while(8, u8::is_ascii_hexdigit), 16).ok()?;
                let c = char::from_u32(code).filter(|_| self.eat_here("}"))?;
                bytes.extend(c.encode_utf8(&mut [0; 4]).bytes());
            }
            b'\\' | b'"' | b'\'' | b'\n' => bytes.push(first),
            _ => bytes.push(b"\x07\x08\x0c\n\r\t\x0b"[b"abfnrtv".iter().position(|&letter| letter == first)?]),
        }
        Some(())
    }

    /// The text between `[[` and `]]`, with any number of `=` inside the brackets, if that is next.
    fn long_bracket(&mut self) -> Scanned<Option<&'a str>> {
        let mut ahead = *self;
        if !ahead.eat_here("[") {
            return Ok(None);
        }
        let level = ahead.take_while(usize::MAX, |&byte| byte == b'=');
        if !ahead.eat_here("[") {
            return Ok(None);
        }
        let close = format!("]{level}]");
        let (inside, _) =
            self.text[ahead.at..].split_once(&close).ok_or_else(|| format!("'{close:.30}' is missing"))?;
        self.at = ahead.at + inside.len() + close.len();
        Ok(Some(inside))
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn eat_here(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token.as_bytes());
        self.at += if found { token.len() } else { 0 };
        found
    }

    /// `accept` must treat all bytes above ASCII alike, so that no character is split.
    fn take_while(&mut self, most: usize, accept: impl Fn(&u8) -> bool) -> &'a str {
        let start = self.at;
        self.at += self.rest().iter().take(most).take_while(|byte| accept(byte)).count();
        &self.text[start..self.at]
    }
}

fn is_space(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn is_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}
