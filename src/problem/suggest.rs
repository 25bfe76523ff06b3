//! Names for messages: the one that was probably meant, and a list that is never too long.

/// A remedy for an unknown name: the nearest known one, else the choices.
pub(crate) fn suggest<S: AsRef<str>>(unknown: &str, known: impl IntoIterator<Item = S>) -> String {
    let known: Vec<String> = known.into_iter().map(|name| name.as_ref().to_owned()).collect();
    match nearest(unknown, &known) {
        Some(name) => format!("Did you mean {name}?"),
        None if known.is_empty() => "This model has none.".to_owned(),
        None => format!("Choose from {}.", list(&known)),
    }
}

/// The known name that `unknown` is most likely a slip for.
pub(crate) fn nearest<'a>(unknown: &str, known: &'a [String]) -> Option<&'a str> {
    let unknown: String = unknown.to_lowercase().chars().take(80).collect();
    let likeness = |name: &String| {
        let name = name.to_lowercase();
        let contained =
            unknown.len() > 2 && name.len() > 2 && (name.contains(&unknown) || unknown.contains(&name));
        strsim::normalized_damerau_levenshtein(&unknown, &name).max(if contained { 0.6 } else { 0.0 })
    };
    let scored = known.iter().rev().map(|name| (likeness(name), name.as_str()));
    scored.filter(|(score, _)| *score >= 0.5).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

/// Names joined by commas, cut short after a dozen.
pub(crate) fn list<S: ToString>(names: impl IntoIterator<Item = S>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(12).map(|name| name.to_string()).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
