//! Whether a RON text has comments. A document does not keep them, so the user is told before they go.

pub fn are_in(text: &str) -> bool {
    let mut rest = text;
    while let Some(at) = rest.find(['/', '"']) {
        let (before, after) = (&rest[..at], &rest[at + 1..]);
        // Outside a string, only a comment has a slash.
        if rest[at..].starts_with('/') {
            return true;
        }
        let stem = before.trim_end_matches('#');
        rest = match stem.ends_with('r') {
            true => after.split_once(&format!("\"{}", &before[stem.len()..])).map_or("", |(_, rest)| rest),
            false => after_the_string(after),
        };
    }
    false
}

/// What follows the closing quote, for a `text` that begins inside a string with escapes.
fn after_the_string(text: &str) -> &str {
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => break,
            '\\' => _ = characters.next(),
            _ => {}
        }
    }
    characters.as_str()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_slash_in_a_string_is_no_comment() {
        for (text, has_one) in [
            ("(seed: 1) // why", true),
            ("(/* none */ title: \"a\")", true),
            (r#"(title: "https://a \" // b")"#, false),
            (r##"(title: r#"a " // b"#)"##, false),
            (r#"(title: r"a\") // b"#, true),
        ] {
            assert_eq!(super::are_in(text), has_one, "{text}");
        }
    }
}
