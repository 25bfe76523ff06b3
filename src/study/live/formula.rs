//! A spreadsheet's formula, with the value that it has now.

use std::ops::{Add, Div, Mul, Sub};

/// A cell, counted from 0.
#[derive(Clone, Copy, PartialEq)]
pub struct CellName {
    pub sheet: &'static str,
    pub row: usize,
    pub column: usize,
}

impl CellName {
    fn within_sheet(self) -> String {
        let numbers = std::iter::successors(Some(self.column), |number| (number / 26).checked_sub(1));
        let letters: Vec<_> = numbers.map(|number| char::from(b'A' + (number % 26) as u8)).collect();
        format!("{}{}", String::from_iter(letters.iter().rev()), self.row + 1)
    }

    /// Whether it is so many cells below another, or to its right.
    fn follows(self, first: Self, (down, across): (usize, usize)) -> bool {
        self == Self { row: first.row + down, column: first.column + across, ..first }
    }
}

/// What a formula is as a whole, which settles where it needs brackets.
#[derive(Clone, Copy, PartialEq)]
enum Outermost {
    Sum,
    Product,
    Call,
    Number,
    Cell(CellName),
}

#[derive(Clone)]
pub struct Formula {
    pub text: String,
    pub value: f64,
    /// What it shows if its value is no number.
    pub words: &'static str,
    outermost: Outermost,
}

impl From<f64> for Formula {
    fn from(value: f64) -> Self {
        Self {
            text: if value < 0.0 { format!("({value})") } else { value.to_string() },
            value,
            words: "",
            outermost: Outermost::Number,
        }
    }
}

impl From<&Self> for Formula {
    fn from(formula: &Self) -> Self {
        formula.clone()
    }
}

impl Formula {
    pub fn cell(address: CellName, value: f64) -> Self {
        Self {
            text: format!("'{}'!{}", address.sheet, address.within_sheet()),
            value,
            words: "",
            outermost: Outermost::Cell(address),
        }
    }

    pub fn call(function: &str, arguments: &[&Self], value: f64) -> Self {
        let arguments: Vec<_> = arguments.iter().map(|own| own.text.as_str()).collect();
        Self {
            text: format!("{function}({})", arguments.join(",")),
            value,
            words: "",
            outermost: Outermost::Call,
        }
    }

    /// What an IF gives where there is no number.
    pub fn words(words: &'static str) -> Self {
        Self { text: format!("\"{words}\""), value: f64::NAN, outermost: Outermost::Call, words }
    }

    pub fn is_a_number(&self) -> bool {
        self.outermost == Outermost::Number
    }

    pub fn is(&self, number: f64) -> bool {
        self.is_a_number() && self.value == number
    }

    /// The cells as one range, if they are several in a line.
    pub fn range(cells: &[Self]) -> Option<Self> {
        let (count, first, last) = (Self::run_length(cells), cells.first()?, cells.last()?);
        let Outermost::Cell(last) = last.outermost else { return None };
        let text = format!("{}:{}", first.text, last.within_sheet());
        (count == cells.len() && count > 1).then_some(Self {
            text,
            value: f64::NAN,
            words: "",
            outermost: Outermost::Call,
        })
    }

    /// How many of the first terms are cells in a line.
    fn run_length(terms: &[Self]) -> usize {
        let Some(Outermost::Cell(first)) = terms.first().map(|own| own.outermost) else { return 1 };
        let along = |(down, across): (usize, usize)| {
            let is_next = |(step, term): &(usize, &Self)| matches!(term.outermost, Outermost::Cell(own) if own.follows(first, (down * step, across * step)));
            terms.iter().enumerate().take_while(is_next).count()
        };
        along((1, 0)).max(along((0, 1)))
    }

    pub fn sum<T: Into<Self>>(terms: impl IntoIterator<Item = T>) -> Self {
        let terms: Vec<Self> = terms.into_iter().map(Into::into).collect();
        let (mut total, mut rest) = (Self::from(0.0), &terms[..]);
        while !rest.is_empty() {
            let run;
            (run, rest) = rest.split_at(Self::run_length(rest));
            let whole = Self::range(run)
                .map(|range| Self::call("SUM", &[&range], run.iter().map(|own| own.value).sum()));
            total = total + whole.as_ref().unwrap_or(&run[0]);
        }
        total
    }

    pub fn product(terms: impl IntoIterator<Item = Self>) -> Self {
        terms.into_iter().fold(1.0.into(), Mul::mul)
    }

    pub fn sum_of_products(weights: &[Self], amounts: &[Self]) -> Self {
        let products = weights.iter().zip(amounts);
        match Self::range(weights).zip(Self::range(amounts)) {
            Some((weights, amounts)) => Self::call(
                "SUMPRODUCT",
                &[&weights, &amounts],
                products.map(|(a, b)| a.value * b.value).sum(),
            ),
            None => Self::sum(products.map(|(weight, amount)| weight * amount)),
        }
    }

    /// 1 less it.
    /// Term by term, which keeps digits that the difference of two large sums would lose.
    pub fn sum_of_differences(these: &[Self], those: &[Self]) -> Self {
        let by_term = Self::sum(these.iter().zip(those).map(|(this, that)| this - that));
        match Self::range(these).zip(Self::range(those)) {
            Some((these, those)) => Self::call(
                "SUMPRODUCT",
                &[&Self { text: format!("{}-{}", these.text, those.text), ..these }],
                by_term.value,
            ),
            None => by_term,
        }
    }

    pub fn complement(&self) -> Self {
        Self::from(1.0) - self
    }

    pub fn exp(&self) -> Self {
        Self::call("EXP", &[self], self.value.exp())
    }

    pub fn ln(&self) -> Self {
        Self::call("LN", &[self], self.value.ln())
    }

    pub fn abs(&self) -> Self {
        Self::call("ABS", &[self], self.value.abs())
    }

    pub fn power(&self, exponent: impl Into<Self>) -> Self {
        let exponent = exponent.into();
        Self::call("POWER", &[self, &exponent], self.value.powf(exponent.value))
    }

    pub fn at_most(&self, most: impl Into<Self>) -> Self {
        let most = most.into();
        Self::call("MIN", &[self, &most], self.value.min(most.value))
    }

    pub fn at_least(&self, least: impl Into<Self>) -> Self {
        let least = least.into();
        Self::call("MAX", &[self, &least], self.value.max(least.value))
    }

    fn compare(&self, sign: char, other: &Self, holds: bool, [yes, no]: [Self; 2]) -> Self {
        let (test, chosen) = (
            Self { text: format!("{}{sign}{}", self.text, other.text), ..f64::from(holds).into() },
            if holds { &yes } else { &no },
        );
        if self.is_a_number() && other.is_a_number() {
            chosen.clone()
        } else {
            Self { words: chosen.words, ..Self::call("IF", &[&test, &yes, &no], chosen.value) }
        }
    }

    pub fn if_above(&self, other: impl Into<Self>, yes: impl Into<Self>, no: impl Into<Self>) -> Self {
        let other = other.into();
        self.compare('>', &other, self.value > other.value, [yes.into(), no.into()])
    }

    pub fn if_equal(&self, other: f64, yes: impl Into<Self>, no: impl Into<Self>) -> Self {
        self.compare('=', &other.into(), self.value == other, [yes.into(), no.into()])
    }

    /// A ratio that adjusts other figures. With nothing to adjust, it is 1.
    pub fn over_or_one(&self, denominator: &Self) -> Self {
        denominator.if_equal(0.0, 1.0, self / denominator)
    }

    /// Adding 0 and multiplying by 1 are left out, as are the inputs that no row gives.
    fn joined(&self, sign: char, other: Self, value: f64) -> Self {
        let bracketed =
            |own: &Self, is_needed| if is_needed { format!("({})", own.text) } else { own.text.clone() };
        let is_sum = matches!(sign, '+' | '-');
        let (left, right) = (
            bracketed(self, !is_sum && self.outermost == Outermost::Sum),
            bracketed(
                &other,
                (sign != '+' && other.outermost == Outermost::Sum)
                    || (sign == '/' && other.outermost == Outermost::Product),
            ),
        );
        match sign {
            _ if self.is_a_number() && other.is_a_number() && value.is_finite() => value.into(),
            '*' if self.is(0.0) || other.is(0.0) => 0.0.into(),
            _ if other.is(f64::from(!is_sum)) => self.clone(),
            '+' | '*' if self.is(f64::from(!is_sum)) => other,
            _ => Self {
                text: format!("{left}{sign}{right}"),
                value,
                words: "",
                outermost: if is_sum { Outermost::Sum } else { Outermost::Product },
            },
        }
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $sign:literal)*) => {$(
        impl<T: Into<Formula>> $operator<T> for &Formula {
            type Output = Formula;

            fn $method(self, other: T) -> Formula {
                let other = other.into();
                let value = self.value.$method(other.value);
                self.joined($sign, other, value)
            }
        }

        impl<T: Into<Formula>> $operator<T> for Formula {
            type Output = Formula;

            fn $method(self, other: T) -> Formula {
                (&self).$method(other)
            }
        }
    )*};
}
operators!(Add add '+' Sub sub '-' Mul mul '*' Div div '/');
