//! The random stream of each row. Rows that state one piece of evidence share a stream, because
//! drawn apart their errors would cancel.

use std::collections::HashMap;

use super::{Key, Layer, Name, Parameter, Period, Row, Scope};

/// FNV-1a of the keys as text. Saved links depend on it for their intervals, so it must not change.
pub fn of_keys(key: &Key, scope: &Scope) -> u64 {
    let [sex, age, _] = scope.fields();
    let [item, treatment, other] = key.names().map(Name::folded);
    let period = key.period.map_or("", Period::name);
    let parts = [key.parameter.name(), item, treatment, other, period, &sex, &age, scope.stratum.folded()];
    hashed(&parts)
}

/// The stream of the evidence that a row names, if it names any.
pub fn of_evidence(row: &Row) -> Option<u64> {
    (!row.evidence.is_blank()).then(|| hashed(&["evidence", row.evidence.folded()]))
}

/// A source without its case, spacing and punctuation, none of which makes it another.
pub fn source_words(source: &str) -> String {
    let words = source.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").to_lowercase()
}

pub fn hashed(parts: &[&str]) -> u64 {
    let bytes = parts.iter().flat_map(|part| part.bytes().chain([0]));
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

/// Something that two rows have in common only if they state the same evidence.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Likeness {
    /// The same effect of the same treatment or risk factor, with the same uncertainty.
    Numbers(Parameter, Name, [Option<u64>; 4]),
    /// One standard error, written for several ages or sexes.
    Error(Key, u64),
    /// One source for several ages or sexes.
    Source(Key, String),
    /// A source that is cited for nothing but one treatment's effect, and so names its trial.
    Trial(String),
}

/// Whether a row's uncertainty is that of outside evidence or of a judgement, and not of a local sample.
fn is_evidence(row: &Row) -> bool {
    use Parameter::*;
    let has_limits = row.spread.limits.is_some();
    match row.key.parameter {
        Rrr | Beta | RelativeRisk | ChdBeta | StrokeBeta | DeathBeta | BmiEffect | PassiveSmokeRr
        | SesChdRr | Effect | RelativeEffect | OtherCareCost => has_limits || row.spread.se.is_some(),
        CaseFatality | Compliance | CoronaryShare => {
            has_limits && row.spread.se.is_none() && row.spread.n.is_none()
        }
        _ => false,
    }
}

fn likenesses(row: &Row, source: &str, names_one_trial: bool) -> Vec<Likeness> {
    let Row { key, spread, .. } = row;
    let (low, high) = spread.limits.unzip();
    let subject = match key.parameter {
        Parameter::Rrr => &key.treatment,
        Parameter::Compliance | Parameter::CoronaryShare => &Name::BLANK,
        _ => &key.item,
    };
    let numbers = [Some(row.value), low, high, spread.se].map(|number| number.map(f64::to_bits));
    let mut likenesses = vec![Likeness::Numbers(key.parameter, subject.clone(), numbers)];
    likenesses.extend(spread.se.map(|se| Likeness::Error(key.clone(), se.to_bits())));
    if !source.is_empty() {
        likenesses.push(Likeness::Source(key.clone(), source.to_string()));
        likenesses.extend(names_one_trial.then(|| Likeness::Trial(source.to_string())));
    }
    likenesses
}

/// Each source's treatment, if every row that cites it is an effect of that one treatment.
fn sole_treatments<'a>(
    layer: &'a Layer,
    words: &'a HashMap<&str, String>,
) -> HashMap<&'a str, Option<&'a Name>> {
    let mut sole = HashMap::new();
    for row in &layer.rows {
        let treatment = (row.key.parameter == Parameter::Rrr).then_some(&row.key.treatment);
        let known = sole.entry(&*words[&*row.source]).or_insert(treatment);
        *known = known.filter(|_| *known == treatment);
    }
    sole
}

/// The evidence of the layers so far.
#[derive(Default)]
pub struct Streams(HashMap<Likeness, u64>);

impl Streams {
    /// The stream of each row of the next layer. Where no evidence is named, alike rows take the stream of an earlier layer's, or
    /// else the least of their own, so that neither row order nor a later edit moves their draws.
    pub fn of_layer(&mut self, layer: &Layer) -> Vec<u64> {
        let mut words = HashMap::new();
        for row in &layer.rows {
            words.entry(&*row.source).or_insert_with(|| source_words(&row.source));
        }
        let sole = sole_treatments(layer, &words);
        let of_row = |row: &Row| {
            let source = &*words[&*row.source];
            if is_evidence(row) { likenesses(row, source, sole[source].is_some()) } else { Vec::new() }
        };
        let unnamed = |row: &Row| if row.evidence.is_blank() { of_row(row) } else { Vec::new() };
        let likenesses: Vec<_> = layer.rows.iter().map(unnamed).collect();
        // Another way to run a policy has the draws of the first.
        let rivals = layer.rows.iter().filter(|row| row.key.parameter == Parameter::InsteadOf);
        let firsts: HashMap<_, _> = rivals.map(|row| (&row.key.treatment, &row.key.other)).collect();
        let of_own_keys = |Row { key, scope, .. }: &Row| match firsts.get(&key.treatment) {
            Some(first) => of_keys(&key.clone().treatment(first), scope),
            None => of_keys(key, scope),
        };
        // An earlier stream sorts first.
        let mut streams: Vec<_> = layer
            .rows
            .iter()
            .map(|row| (true, of_evidence(row).unwrap_or_else(|| of_own_keys(row))))
            .collect();
        let mut least: HashMap<&Likeness, (bool, u64)> = HashMap::new();
        for likeness in likenesses.iter().flatten() {
            least.extend(self.0.get(likeness).map(|&earlier| (likeness, (false, earlier))));
        }
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for (stream, likenesses) in streams.iter_mut().zip(&likenesses) {
                for likeness in likenesses {
                    let shared = least.entry(likeness).or_insert(*stream);
                    is_settled &= shared == stream;
                    *shared = (*shared).min(*stream);
                    *stream = *shared;
                }
            }
        }
        for (likeness, (_, stream)) in least {
            self.0.entry(likeness.clone()).or_insert(stream);
        }
        for (row, stream) in layer.rows.iter().filter_map(|row| Some((row, of_evidence(row)?))) {
            of_row(row).into_iter().for_each(|likeness| _ = self.0.entry(likeness).or_insert(stream));
        }
        streams.into_iter().map(|(_, stream)| stream).collect()
    }
}
