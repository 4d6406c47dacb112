//! Names, for formats that can't hold every character.

/// `names`, with whatever `is_allowed` refuses changed to `_`, and still all different.
pub fn spelled_with<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    is_allowed: impl Fn(char) -> bool,
) -> Vec<String> {
    let is_fine = |name: &str| !name.is_empty() && name.trim() == name && name.chars().all(&is_allowed);
    if names.clone().all(is_fine) {
        return names.map(str::to_owned).collect();
    }
    let mut taken: hashbrown::HashSet<String> = names.clone().filter(|name| is_fine(name)).map(str::to_owned).collect();
    let mut respell = |(place, name): (usize, &str)| {
        if is_fine(name) {
            return name.to_owned();
        }
        let mut spelling: String = name.trim().chars().map(|c| if is_allowed(c) { c } else { '_' }).collect();
        while spelling.is_empty() || !taken.insert(spelling.clone()) {
            spelling += &format!("_{place}");
        }
        spelling
    };
    names.enumerate().map(&mut respell).collect()
}
