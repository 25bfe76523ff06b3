//! Each measure's formula in words.

use crate::scenario::Combination;
use crate::study::Analysis;
use crate::study::Measure::{self, *};

pub fn of(measure: Measure, analysis: Analysis, combination: Combination) -> &'static str {
    match measure {
        RiskFactorDpp if analysis == Analysis::Explain && combination == Combination::Multiplicative => {
            "Deaths prevented or postponed = expected deaths × share × adjustment − medication overlap. Share = −ln r, where r = exp(beta × (end − start)) for a mean, \
and (1 + end × (RR − 1)) ÷ (1 + start × (RR − 1)) for a prevalence, at the cell's own levels. Adjustment = (1 − the product of every r) ÷ the sum of the shares."
        }
        ExpectedDeaths => {
            "Expected deaths = start deaths ÷ start population × end population, unless a row gives them."
        }
        ObservedDeaths => "Observed deaths are the sum of the end year's deaths.",
        Fall => "Fall = expected deaths − observed deaths. Below zero, deaths rose.",
        TreatmentDpp => {
            "Deaths prevented or postponed = patients after overlaps × case fatality × (end uptake − start uptake) × compliance × relative risk reduction × polypharmacy adjustment × the share of deaths counted."
        }
        TreatmentDppAnyCause => {
            "The deaths prevented or postponed by treatment, before each group's coronary share is taken."
        }
        RiskFactorDpp if analysis == Analysis::Explain => {
            "Deaths prevented or postponed = (expected deaths × share − medication overlap) × cumulative adjustment. For a mean, share = 1 − exp(beta × (end − start) × gradient). \
             For a prevalence p, share = gradient × the fall in p(RR − 1) ÷ (1 + p(RR − 1))."
        }
        RiskFactorDpp => {
            "Deaths prevented or postponed = deaths × share. For a mean, share = 1 − exp(beta × (target − today)). For a prevalence, share = (today − target)(RR − 1) ÷ (1 + today × (RR − 1))."
        }
        Explained => "Explained = treatments + risk factors.",
        Unexplained => "Unexplained = expected deaths − observed deaths − treatments − risk factors.",
        Fit => "Share explained = (treatments + risk factors) ÷ (expected deaths − observed deaths).",
        NetPatients => {
            "Patients after overlaps = patients × the shares kept − the shares of other groups that are deducted, and never below zero."
        }
        CrudeRateStart | CrudeRateEnd => "Crude rate = deaths ÷ population × 100,000.",
        StandardisedRateStart | StandardisedRateEnd => {
            "Age-standardised rate = the mean of each age band's deaths per 100,000, weighted by the standard population."
        }
        AnnualFall => "Annual fall = 1 − (end rate ÷ start rate)^(1 ÷ years), of the age-standardised rates.",
        SiiBefore | SiiAfter | RiiBefore | RiiAfter => {
            "A line is fitted to the strata's age-standardised death rates against their rank in the population, weighted by population. \
             The slope index is its most deprived end less its least deprived end; the relative index is the one over the other."
        }
        SiiChange | RiiChange => {
            "The index of inequality once these deaths are prevented, and no others, less the index before."
        }
        DppAdditive => {
            "Additive method = deaths × (target − today) × compliance × relative risk reduction, summed over treatments."
        }
        DppStandard => {
            "Standard method = deaths × (risk today − risk at the target). A treatment's risk is 1 − uptake × compliance × relative risk reduction; a group's is the mean over all combinations of its treatments."
        }
        DppPif => {
            "Impact fraction = coronary deaths in the group × (risk today − risk at the target) ÷ risk today. A treatment's risk is 1 − uptake × compliance × relative risk reduction; a group's is the mean over all combinations of its treatments."
        }
        DppCombined | ScenarioDpp => {
            "All together = deaths × (1 − the product of (1 − share)), over the treatments' share of deaths, by the impact fraction, and each risk factor's."
        }
        MortalityReduction => {
            "Share of deaths avoided = deaths prevented or postponed by all together ÷ deaths."
        }
        ScenarioDifference => {
            "The first scenario's deaths prevented or postponed less the second's, within each draw."
        }
        ScenarioBest => "The share of draws in which the scenario prevents the most deaths. A tie is shared.",
        Mi | Stroke | ChdDeaths | StrokeDeaths | AllDeaths | FirstChd | Procedures | Population => {
            "Each year, people without disease face logistic risks set by their risk factors, and people with disease face their state's rates. Events are summed over cells, and averaged over the years."
        }
        CvdPrevalence => "People living with cardiovascular disease ÷ everyone, at the start of the year.",
        MiRate | ChdDeathRate => {
            "Rate = events ÷ person-years × 10,000 in each age band, weighted by the standard population. The excess is low less higher SES; \
             its traditional part is what remains once the independent gap is closed."
        }
        CumulativeChd => {
            "First coronary events in the youngest cohort so far ÷ its members who started free of coronary disease."
        }
        PrematureRisk => {
            "1 − exp(−the sum of the coronary and stroke death rates at each age from 35 to 69), with no other cause of death. Without a year, it is that of the target's year, or else of the last."
        }
        PrematureFall | TargetShortfall | ChanceOfTarget => {
            "Fall = 1 − the risk of early death in the target's year ÷ that in the year which it is set against. Shortfall = the target − the fall. The chance is the share of draws with no shortfall."
        }
        MiTraditionalShare | ChdDeathTraditionalShare => {
            "The excess rate that remains once the independent gap is closed ÷ the whole excess."
        }
        MiPrevented | StrokePrevented | ChdDeathsPrevented | DeathsPrevented => {
            "Events without the intervention less events with it, over all the years."
        }
        LifeYearsGained => {
            "Life-years within the horizon, plus the life expectancy of those who outlive it or the oldest age, with the intervention less without it, undiscounted. A year has only those lived in it."
        }
        PersonYears => {
            "Each year, the mean of the people in a state at its start and at its end, summed over the years."
        }
        QalysGained => {
            "QALYs = person-years × quality of life at that age − person-years with disease or diabetes × its loss − a loss for each event and each year on treatment, discounted, with the policy less without it."
        }
        ProgrammeCost | ProgrammeSpending | OfferSpending | StarterSpending | PersonSpending => {
            "The cost to start + each year's running cost + people offered, people starting and person-years on it, each × its cost. A cost is discounted, and spending is not."
        }
        QalysLostToTreatment => {
            "Years on treatment × the quality of life that it takes, discounted. The QALYs gained are already net of it."
        }
        BudgetCost | BudgetSpending | IndustryCost => {
            "Industry pays its share of each part's cost, and the health budget pays the rest. A cost is discounted, and spending is not."
        }
        PeopleEligible | PeopleOffered | PeopleStarted | PeopleOn => {
            "Each year: offered = the eligible who are not on it × the share offered. Starting = offered × take-up. On it = last year's × (1 − dropout) + starting × adherence."
        }
        RunningTotal => "Care saved − the programme's spending, undiscounted, over the years so far.",
        PaybackYear | ChanceOfPayback => {
            "The first year from which the care saved so far exceeds the programme's spending so far, undiscounted, and stays above it to the horizon."
        }
        ReturnOnSpending => "Care saved within the horizon ÷ programme cost, both discounted.",
        SocialCareCost | LostWorkCost => {
            "Person-years with disease × their yearly cost, and for lost earnings each event's too, discounted, with the policy less without it. Below zero is a saving."
        }
        QalysAfterHorizon | LifeYearsAfterHorizon | CareCostAfterHorizon => {
            "What is still to come for those who outlive the horizon or the oldest age, with the policy less without it. Policies stop there, but those whom a service has made to quit stay quitters."
        }
        FundedShare => {
            "The share of a service's spending on people that the best mix pays for. Any other policy is whole or not at all."
        }
        CareCost | CareSpending => {
            "Events, procedures and coronary deaths × their costs + person-years with disease or diabetes × their yearly cost, with the policy less without it. Below zero is a saving. Totals are discounted, and yearly spending is not."
        }
        OtherCareCost => {
            "Person-years × the yearly cost of care for other things, discounted, with the policy less without it."
        }
        NetCost => {
            "Net cost = programme cost + the change in the cost of care. From society's perspective, social care and lost earnings are added."
        }
        StratumQalys | NetHealthBenefit => {
            "Net health benefit = QALYs gained − the share of the displaced health that is borne here × the whole net cost ÷ threshold."
        }
        EquityWeightedBenefit | EquityEffect => {
            "Each stratum's net health benefit is weighted by (its healthy life expectancy ÷ the equally distributed equivalent) to the power of −aversion. \
             The effect on equity is their weighted sum less their plain sum."
        }
        NetBenefit => "Net benefit = threshold × QALYs gained − net cost.",
        MeanQalysGained | MeanProgrammeCost | MeanNetCost | MeanNetBenefit => {
            "The mean over the draws, which is what a decision rests on. The rows below are of the best estimates."
        }
        ChanceWorthwhile => "The share of draws in which the option's net benefit is above zero.",
        OnFrontier => "1 if the option, taken alone, has the greatest mean net benefit at some threshold.",
        Icer => {
            "The extra net cost ÷ the extra QALYs, against the option before it on the frontier. With draws, both are means."
        }
        EvpiMix | EvppiMix => {
            "The mean over the draws of the best affordable set's net benefit − the best set's mean net benefit. For some inputs, each policy's outcome is as a regression on them predicts it."
        }
        ChanceBest => "The share of draws in which the option has the greatest net benefit.",
        Evpi => {
            "The mean over the draws of the best net benefit − the best of the options' mean net benefits."
        }
        Evppi => {
            "The value of perfect information, on each option's net benefit as a regression on the group's inputs predicts it."
        }
        InBestMix => {
            "1 if the policy is in the set that best meets the objective, of those that fit the budget. The likeliest sets are run through the model."
        }
        LifeYearsWithinHorizon => {
            "Person-years with the intervention less those without it, within the model's ages and years, undiscounted."
        }
    }
}
