//! Names, for formats that can't hold every one.

/// `names` as `respelled` has them, and still all different.
pub fn spelled_with<'a>(names: impl Iterator<Item = &'a str> + Clone, respelled: fn(&str) -> String) -> Vec<String> {
    let is_fine = |name: &str| !name.is_empty() && respelled(name) == name;
    if names.clone().all(is_fine) {
        return names.map(str::to_owned).collect();
    }
    let mut taken: hashbrown::HashSet<String> = names.clone().filter(|name| is_fine(name)).map(str::to_owned).collect();
    let mut respell = |(index, name): (usize, &str)| {
        if is_fine(name) {
            return name.to_owned();
        }
        let mut spelling = respelled(name);
        while spelling.is_empty() || !taken.insert(spelling.clone()) {
            spelling += &format!("_{index}");
        }
        spelling
    };
    names.enumerate().map(&mut respell).collect()
}

/// `name` trimmed, with `_` for each character that is not allowed.
pub fn with_only(name: &str, is_allowed: fn(char) -> bool) -> String {
    name.trim().chars().map(|c| if is_allowed(c) { c } else { '_' }).collect()
}
