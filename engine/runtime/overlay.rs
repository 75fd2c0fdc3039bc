//! Errors and notices, laid over the game in its window.

use std::time::{Duration, Instant};

use crate::draw::{Color, DrawList, Placement};
use crate::script::{Host, Problem, Severity};
use crate::terminal::printable;
use crate::text::{Style, Typesetter};

const PANEL: Color = Color(0x1618_22f2);
const RED: Color = Color(0xff6b_6bff);
const AMBER: Color = Color(0xffc8_57ff);
const GREEN: Color = Color(0x7ee7_a8ff);
const GREY: Color = Color(0xa9b1_c6ff);
const NOTICE_TIME: Duration = Duration::from_secs(2);
const PLAYER_ERROR_TIME: Duration = Duration::from_secs(10);
/// A longer notice stays this much longer for each byte.
const READING_TIME: Duration = Duration::from_millis(30);
/// Errors leave at least this share of the game in view, unless one alone needs more.
const FREE_SHARE: f32 = 0.45;
/// In a tiny window a unit of the layout is still this many pixels.
const LEAST_PIXELS: f32 = 0.7;

#[derive(Default)]
pub struct Overlay {
    notice: Option<(String, Instant)>,
    /// The problems on show, and when each first was.
    seen: Vec<(Problem, Instant)>,
}

/// Lays out in units of 1/800 of the game's width, so that it is as readable over a small game as over a large one.
struct Pen<'a> {
    typesetter: &'a mut Typesetter,
    list: &'a mut DrawList,
    unit: f32,
}

impl Overlay {
    /// A player of a packed game cannot fix a problem, so it leaves the screen unless it keeps the game from starting.
    fn shows(&mut self, host: &Host, problem: &Problem) -> bool {
        if host.development.get() || problem.severity == Severity::Load {
            return true;
        }
        let since = self.seen.iter().find(|(known, _)| known == problem).map(|(_, since)| since.elapsed());
        self.seen.extend(since.is_none().then(|| (problem.clone(), Instant::now())));
        since.unwrap_or_default() < PLAYER_ERROR_TIME
    }

    pub fn draw(&mut self, host: &Host, list: &mut DrawList) {
        let [width, height] = list.size.map(|side| side as f32);
        let pixel = Some(host.controls.scale.get() as f32).filter(|&scale| scale > 0.0).map_or(0.0, f32::recip);
        let unit = (width / 800.0).min(height / 450.0).max(LEAST_PIXELS * pixel);
        let mut pen = Pen { typesetter: &mut host.typesetter.borrow_mut(), list, unit };

        let problems = host.problems.borrow();
        self.seen.retain(|(problem, _)| problems.contains(problem));
        let mut ordered: Vec<&Problem> = problems.iter().filter(|problem| self.shows(host, problem)).collect();
        ordered.sort_by_key(|problem| problem.severity as u8);
        let mut top = 0.0;
        for (index, problem) in ordered.iter().enumerate() {
            if top > height * FREE_SHARE {
                let more = format!("and {} more; the log has them all", ordered.len() - index);
                top += pen.card(top, width, GREY, &[(&more, GREY, 12.0, false)]);
                break;
            }
            let accent = if problem.severity == Severity::Stale { AMBER } else { RED };
            let lines = [
                (&*problem.message, Color::WHITE, 15.0, false),
                (&problem.detail, GREY, 12.0, true),
                (&problem.title, accent, 12.0, false),
            ];
            top += pen.card(top, width, accent, &lines);
        }

        host.controls.covered.set(top.into());

        if let Some(text) = host.notice.take() {
            let until = Instant::now() + NOTICE_TIME + READING_TIME * text.len().min(300) as u32;
            self.notice = Some((text, until));
        }
        // The notice of an earlier save would contradict a failed one.
        if host.problems.borrow().iter().any(|problem| problem.severity == Severity::Load) {
            self.notice = None;
        }
        if let Some((text, _)) = self.notice.as_ref().filter(|(_, until)| Instant::now() < *until) {
            // The debug overlay's last panel is the bar along the bottom.
            let bar = host.debugging.borrow().router.panels.last().copied().filter(|_| host.controls.open.get());
            pen.toast(text, [width, bar.map_or(height, |[_, top, ..]| top as f32)]);
        }
    }
}

/// The first lines of a text, short enough to shape at once and to leave room on the screen.
fn excerpt(text: &str) -> String {
    let lines: Vec<&str> = text.lines().take(7).collect();
    printable(&lines.join("\n")).replace('\t', "  ").chars().take(600).collect()
}

impl Pen<'_> {
    /// Draws paragraphs, each with its colour, size and whether it is code. Returns the height taken.
    fn card(&mut self, top: f32, width: f32, accent: Color, paragraphs: &[(&str, Color, f32, bool)]) -> f32 {
        let (margin, padding, gap) = (8.0 * self.unit, 12.0 * self.unit, 5.0 * self.unit);
        let wrap = Some(width - 2.0 * (margin + padding));
        let shaped: Vec<_> = (paragraphs.iter().filter(|(text, ..)| !text.is_empty()))
            .map(|&(text, color, size, mono)| {
                let style = Style { size: size * self.unit, mono, wrap, ..Style::default() };
                (self.typesetter.shape(&excerpt(text), &style), color)
            })
            .collect();
        let height = shaped.iter().map(|(text, _)| text.height + gap).sum::<f32>() + 2.0 * padding - 2.0 * gap;
        self.list.rect(Placement::rect(margin, top + margin, width - 2.0 * margin, height), PANEL);
        self.list.rect(Placement::rect(margin, top + margin, 3.0 * self.unit, height), accent);
        let mut y = top + margin + padding - gap / 2.0;
        for (text, color) in &shaped {
            self.list.text(text, margin + padding + self.unit * 2.0, y, *color);
            y += text.height + gap;
        }
        margin + height
    }

    fn toast(&mut self, text: &str, [width, height]: [f32; 2]) {
        let (margin, padding) = (8.0 * self.unit, 7.0 * self.unit);
        let mut style = Style { size: 13.0 * self.unit, ..Style::default() };
        let room = width - 2.0 * margin - 3.0 * padding;
        style.wrap = (self.typesetter.shape(&excerpt(text), &style).width > room).then_some(room);
        let shaped = self.typesetter.shape(&excerpt(text), &style);
        let size = [shaped.width + 3.0 * padding, shaped.height + 2.0 * padding];
        let [x, y] = [width - margin - size[0], height - margin - size[1]];
        self.list.rect(Placement::rect(x, y, size[0], size[1]), PANEL);
        self.list.text(&shaped, x + 1.5 * padding, y + padding, GREEN);
    }
}
