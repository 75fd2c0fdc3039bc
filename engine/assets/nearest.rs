//! The name that a mistyped one was meant to be.

/// Edit distance is quadratic, and nobody mistypes a name longer than this.
const LONGEST: usize = 256;

/// The likely intended name, or `None` when nothing is close. The order of `names` does not matter.
pub fn nearest<'a>(wrong: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    names.into_iter().filter_map(|name| Some((remoteness(wrong, name)?, name))).min().map(|(_, name)| name)
}

/// Lower is closer: a slip of the keys, then an abbreviation, then one name inside the other.
pub(super) fn remoteness(wrong: &str, name: &str) -> Option<(u8, usize)> {
    if wrong.is_empty() || name.is_empty() || wrong.len().max(name.len()) > LONGEST {
        return None;
    }
    let (wrong, name) = (wrong.to_lowercase(), name.to_lowercase());
    let (typed, meant) = (wrong.chars().count(), name.chars().count());
    let distance = strsim::osa_distance(&wrong, &name);
    let longer = typed.max(meant);
    if distance <= (longer / 3).max(1) && distance < longer {
        Some((0, distance))
    } else if name.starts_with(&wrong) {
        Some((1, distance))
    } else if typed.min(meant) >= 3 && (name.contains(&wrong) || wrong.contains(&name)) {
        Some((2, distance))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_was_meant() {
        let names = ["x", "y", "width", "height", "color", "left"];
        let cases = [("vx", "x"), ("colour", "color"), ("widht", "width"), ("Left", "left"), ("w", "width")];
        for (wrong, meant) in cases.into_iter().chain([("text_color", "color"), ("X", "x")]) {
            assert_eq!(nearest(wrong, names), Some(meant), "{wrong}");
        }
        for wrong in ["z", "", "banana"] {
            assert_eq!(nearest(wrong, names), None, "{wrong}");
        }
    }

    #[test]
    fn ties_do_not_depend_on_order() {
        assert_eq!(nearest("xy", ["x", "y"]), nearest("xy", ["y", "x"]));
    }
}
