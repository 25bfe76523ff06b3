//! The steps that a model takes, written down as it takes them. The working shows these.

/// A kind of step. Each has its own numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Overlaps,
    Treatment,
    RiskFactor,
    /// What if: one treatment, or without one a group's pool.
    HigherUptake,
    LowerRisk,
}

impl Stage {
    pub fn headings(self) -> &'static [&'static str] {
        match self {
            Self::Overlaps => &["Patients", "Share kept", "Deducted", "Result"],
            Self::Treatment => &[
                "Patients",
                "Case fatality",
                "Start uptake",
                "End uptake",
                "Compliance",
                "Risk reduction",
                "Adjustment",
                "Share counted",
                "Result",
            ],
            Self::RiskFactor => &[
                "Expected deaths",
                "Start",
                "End",
                "Beta or RR",
                "Gradient",
                "Share",
                "Medication overlap",
                "Adjustment",
                "Result",
            ],
            Self::HigherUptake => &[
                "Deaths, any cause",
                "Coronary deaths",
                "Uptake today",
                "Target",
                "Compliance",
                "Risk reduction",
                "Standard method",
                "Impact fraction",
            ],
            Self::LowerRisk => &["Deaths", "Today", "Target", "Beta or RR", "Share", "Result"],
        }
    }
}

pub struct Trace {
    pub stage: Stage,
    /// The position of the patient group or risk factor.
    pub item: usize,
    pub treatment: Option<usize>,
    /// One for each of the stage's headings.
    pub numbers: Vec<f64>,
}

pub trait Recorder {
    fn record(&mut self, step: impl FnOnce() -> Trace);
}

/// A draw records nothing, and the compiler leaves the steps out.
impl Recorder for () {
    #[inline(always)]
    fn record(&mut self, _: impl FnOnce() -> Trace) {}
}

impl Recorder for Vec<Trace> {
    fn record(&mut self, step: impl FnOnce() -> Trace) {
        self.push(step());
    }
}
