//! What a policy can act on.

use super::Name;

/// How a lever is measured, which settles the changes that make sense.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gauge {
    /// In its own unit.
    Mean,
    /// Of people.
    Share,
    /// Of an event. It can only be scaled.
    Risk,
}

macro_rules! levers {
    ($($variant:ident $name:literal $gauge:ident;)*) => {
        /// A part's effects act in this order.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Lever { $($variant,)* }

        impl Lever {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
            pub const NAMES: &[&str] = &[$($name,)*];

            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub fn gauge(self) -> Gauge {
                match self { $(Self::$variant => Gauge::$gauge,)* }
            }
        }
    };
}

levers! {
    Smoking "smoking" Share;
    PassiveSmoke "passive_smoke" Share;
    Sbp "sbp" Mean;
    Hdl "hdl" Mean;
    Ldl "ldl" Mean;
    Bmi "bmi" Mean;
    Diabetes "diabetes" Share;
    ChdRisk "chd_risk" Risk;
    StrokeRisk "stroke_risk" Risk;
}

impl Lever {
    pub fn named(name: &Name) -> Option<Self> {
        Self::ALL.iter().copied().find(|lever| lever.as_str() == name.folded())
    }

    pub fn name(self) -> Name {
        Name::new(self.as_str())
    }

    pub fn label(self) -> String {
        self.name().label()
    }

    /// What an addition to it is counted in.
    pub fn unit(self) -> &'static str {
        self.name().unit().unwrap_or("percentage points")
    }

    /// Most of what tobacco kills is not coronary, so its results lead with deaths from any cause.
    pub fn is_tobacco(self) -> bool {
        matches!(self, Self::Smoking | Self::PassiveSmoke)
    }
}
