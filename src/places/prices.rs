//! Each country's currency and income, by which England's costs are carried to it.

pub const SOURCE: &str = "the World Bank's World Development Indicators";
const FILE: &str = include_str!("prices.csv");
/// Below this share of the United Kingdom's GDP per head, which is about where the World Bank's high incomes start,
/// generic drugs are bought at poorer countries' prices. It is assumed.
const POORER: f64 = 0.26;

#[derive(Clone, Copy)]
pub struct Economy {
    pub currency: &'static str,
    pub price_year: &'static str,
    /// What a pound of 2019 and a US dollar of 2016 come to, at market exchange rates.
    pub pound: f64,
    pub dollar: f64,
    pub gdp_per_head: f64,
    /// Over the United Kingdom's.
    pub income: f64,
}

impl Economy {
    /// By its ISO code.
    pub fn of(country: &str) -> Option<Self> {
        let line = FILE.lines().find_map(|line| line.strip_prefix(country)?.strip_prefix(';'))?;
        let mut fields = line.split([';', ' ']);
        let (currency, price_year) = (fields.next()?, fields.next()?);
        let mut number = || fields.next()?.parse().ok();
        Some(Self {
            currency,
            price_year,
            pound: number()?,
            dollar: number()?,
            gdp_per_head: number()?,
            income: number()?,
        })
    }

    /// What an English pound's worth costs here, of something of which a share is traded and the rest is local labour.
    pub fn price(self, traded: f64) -> f64 {
        self.pound * (traded + (1.0 - traded) * self.income)
    }

    pub fn is_poorer(self) -> bool {
        self.income < POORER
    }
}
