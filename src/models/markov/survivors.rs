//! What those who are alive at the horizon are credited with. Every policy stops there, but quitters stay quitters.

use super::counts::add_scaled;
use super::exposure::{Exposed, History};
use super::inputs::CellInputs;
use super::kernel::Kernel;
use super::layout::Chain;
use super::names::Risk;
use super::outlook::{Outlook, Worth};
use super::regime::Regime;
use super::smoking::risk_left;
use super::stack::{Moment, Stack};
use super::trend::Trends;

/// For the sex and stratum in hand, by band.
#[derive(Clone)]
pub struct Futures<const N: usize> {
    usual: Vec<Outlook<N>>,
    /// If every smoker had quit: lately, and long ago. These are empty if nobody is made to quit for good.
    quitters: Vec<[Outlook<N>; 2]>,
    regimes: Vec<[Regime; 2]>,
}

impl<const N: usize> Futures<N> {
    pub fn new(bands: usize, has_lasting_quitters: bool) -> Self {
        let of_quitters = if has_lasting_quitters { bands } else { 0 };
        Self {
            usual: vec![Outlook::none(); bands],
            quitters: vec![[Outlook::none(), Outlook::none()]; of_quitters],
            regimes: vec![Default::default(); of_quitters],
        }
    }

    /// Those who have lately quit pass to having quit long ago by the longest half-life. Until then they carry the share of
    /// each other excess risk that makes its total over the years right.
    pub fn set(&mut self, kernel: &Kernel, chain: &Chain, worth: &impl Worth<N>) {
        Outlook::work_back(chain, &kernel.baseline, worth, |band, mean, _| self.usual[band].clone_from(mean));
        for (band, (regimes, &index)) in self.regimes.iter_mut().zip(&chain.cells).enumerate() {
            let (cell, fitted) = (&kernel.cells[index], &kernel.fitted[index]);
            let (half_lives, smokers) = (cell.rates.half_lives, fitted.exposure.smokers());
            for (regime, carried) in regimes.iter_mut().zip([smokers, 0.0]) {
                let mut exposure = fitted.exposure;
                exposure.profile.set_smokers(0.0);
                exposure.lingering =
                    half_lives.map(|own| carried * own / half_lives[slowest(cell)].max(f64::MIN_POSITIVE));
                regime.set_changed(&kernel.baseline[band], cell, fitted, &Exposed::alike(exposure));
                regime.set_trends(cell, Trends::NONE);
            }
        }
        let passing = |band: usize| {
            let cell = &kernel.cells[chain.cells[band]];
            1.0 - risk_left(cell.rates.half_lives[slowest(cell)], 1.0)
        };
        if !self.regimes.is_empty() {
            Outlook::work_back_passing(chain, &self.regimes, worth, passing, &mut self.quitters);
        }
    }

    /// Of a band, once the kernel has followed a stack to the horizon.
    pub fn of(
        &self,
        kernel: &Kernel,
        values: &[f64],
        stack: Stack,
        (band, cell): (usize, usize),
    ) -> [f64; N] {
        let (healthy, prior) = kernel.population.band(band).survivors();
        let (mut total, smokers) =
            (self.usual[band].of(&healthy, &prior), kernel.fitted[cell].exposure.smokers());
        if !stack.has_lasting_quitters(kernel) || smokers == 0.0 {
            return total;
        }
        let exposed = stack.exposed(kernel, values, cell, Moment::Afterwards);
        for history in History::BOTH {
            let after = exposed.of(history);
            let (quit, lately) =
                ((smokers - after.smokers()).max(0.0), after.lingering[slowest(&kernel.cells[cell])]);
            let of_them = |outlook: &Outlook<N>| match history {
                History::Healthy => outlook.of_healthy(&healthy),
                History::Ill => outlook.of_prior(&prior),
            };
            add_scaled(&mut total, -quit / smokers, &of_them(&self.usual[band]));
            for (outlook, share) in self.quitters[band].iter().zip([lately, quit - lately]) {
                add_scaled(&mut total, share / smokers, &of_them(outlook));
            }
        }
        total
    }
}

fn slowest(cell: &CellInputs) -> Risk {
    let half_lives = cell.rates.half_lives;
    if half_lives[Risk::OtherDeath] >= half_lives[Risk::Chd] { Risk::OtherDeath } else { Risk::Chd }
}
