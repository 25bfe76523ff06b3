//! What Decide adds up for an option. QALYs and costs are discounted to the year in which policies start, and
//! spending is not.

#[derive(Clone, Copy, PartialEq)]
pub enum Total {
    /// These four are of the years within the horizon.
    Qalys,
    LifeYears,
    CardiovascularCare,
    OtherCare,
    QalysAfter,
    LifeYearsAfter,
    CardiovascularCareAfter,
    OtherCareAfter,
    SocialCare,
    LostWork,
    /// What being on treatment has taken from the QALYs.
    LostToTreatment,
    Programme,
    /// Its part of the programme's cost.
    Industry,
    Mi,
    Stroke,
    ChdDeaths,
    StrokeDeaths,
    AllDeaths,
    /// In the first year.
    Eligible,
    Offered,
    Started,
    On,
    ProgrammeSpending,
    IndustrySpending,
    CareSpending,
    OfferSpending,
    StarterSpending,
    PersonSpending,
}

impl Total {
    const COUNT: usize = Self::PersonSpending as usize + 1;
    /// Those that are kept for each year too.
    const YEARLY: [Self; 13] = [
        Self::Qalys,
        Self::LifeYears,
        Self::Mi,
        Self::Stroke,
        Self::ChdDeaths,
        Self::StrokeDeaths,
        Self::AllDeaths,
        Self::Offered,
        Self::Started,
        Self::On,
        Self::ProgrammeSpending,
        Self::IndustrySpending,
        Self::CareSpending,
    ];

    const YEARLY_PLACES: [Option<usize>; Self::COUNT] = {
        let (mut places, mut place) = ([None; Self::COUNT], 0);
        while place < Self::YEARLY.len() {
            places[Self::YEARLY[place] as usize] = Some(place);
            place += 1;
        }
        places
    };

    /// The length of an account: an option's totals, and then those of each year.
    pub fn account_width(years: usize) -> usize {
        Self::COUNT + years * Self::YEARLY.len()
    }

    /// Its place in an account, if it is kept for that year.
    #[inline(always)]
    pub fn place(self, year: Option<usize>) -> Option<usize> {
        let Some(year) = year else { return Some(self as usize) };
        Self::YEARLY_PLACES[self as usize].map(|place| Self::account_width(year) + place)
    }

    /// `None` is for what falls in no year.
    #[inline(always)]
    pub(super) fn enter<const N: usize>(account: &mut [f64], year: Option<usize>, amounts: [(Self, f64); N]) {
        for (total, amount) in amounts {
            account[total as usize] += amount;
            if let Some(place) = year.and_then(|_| total.place(year)) {
                account[place] += amount;
            }
        }
    }
}
