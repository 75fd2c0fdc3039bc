//! `--junit`: the results as the XML that continuous-integration services read.

use super::report::{Case, FileReport, Status};

/// Text that stays text in an element or an attribute. What XML cannot hold at all is spelt as an escape.
fn escape(text: &str, in_attribute: bool) -> String {
    let mut xml = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => xml.push_str("&amp;"),
            '<' => xml.push_str("&lt;"),
            '>' => xml.push_str("&gt;"),
            '"' => xml.push_str("&quot;"),
            '\n' | '\t' if !in_attribute => xml.push(c),
            // A parser would turn these into spaces or line feeds.
            '\n' | '\t' | '\r' => xml.push_str(&format!("&#{};", c as u32)),
            '\u{fffe}' | '\u{ffff}' => xml.extend(c.escape_unicode()),
            _ if c.is_control() => xml.push_str(&format!("\\x{:02x}", c as u32)),
            _ => xml.push(c),
        }
    }
    xml
}

fn totals<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> String {
    let count = |status| cases.clone().filter(|case| case.status == status).count();
    let (failed, pending) = (count(Status::Failed), count(Status::Pending));
    let (tests, seconds) = cases.fold((0, 0.0), |(tests, seconds), case| (tests + 1, seconds + case.seconds));
    format!(r#"tests="{tests}" failures="{failed}" errors="0" skipped="{pending}" time="{seconds:.3}""#)
}

fn test_case(file: &str, case: &Case) -> String {
    let message = escape(case.detail.lines().next().unwrap_or_default(), true);
    let mut inside = match case.status {
        Status::Passed => String::new(),
        Status::Failed => format!("      <failure message=\"{message}\">{}</failure>\n", escape(&case.detail, false)),
        Status::Pending => format!("      <skipped message=\"{message}\"/>\n"),
    };
    for (element, text) in [("system-out", &case.printed), ("system-err", &case.logged)] {
        if !text.is_empty() {
            inside += &format!("      <{element}>{}</{element}>\n", escape(text, false));
        }
    }
    let (name, seconds) = (escape(&case.name, true), case.seconds);
    let opening = format!(r#"    <testcase name="{name}" classname="{file}" file="{file}" time="{seconds:.3}""#);
    if inside.is_empty() { format!("{opening}/>\n") } else { format!("{opening}>\n{inside}    </testcase>\n") }
}

pub fn document(files: &[FileReport]) -> String {
    let all = totals(files.iter().flat_map(|file| &file.cases));
    let mut xml = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {all}>\n");
    for file in files {
        let name = escape(&file.name, true);
        xml += &format!("  <testsuite name=\"{name}\" {}>\n", totals(file.cases.iter()));
        xml.extend(file.cases.iter().map(|case| test_case(&name, case)));
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}
