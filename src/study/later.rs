//! Keeps the later analyses out of the module that gives a visit its first answer.

use crate::problem::Problem;

/// In that module it has no values, so the compiler drops all code that would need one.
#[derive(Clone)]
enum Included {
    #[cfg(not(feature = "first"))]
    Yes,
}

/// Something of any analysis but Explain.
#[derive(Clone)]
pub struct Later<T>(Box<T>, Included);

impl<T> Later<T> {
    #[cfg(feature = "first")]
    pub fn new(_: impl FnOnce() -> T) -> Result<Self, Problem> {
        Err(Problem::new("this module only explains", "Ask the whole engine."))
    }

    #[cfg(not(feature = "first"))]
    pub fn new(make: impl FnOnce() -> T) -> Result<Self, Problem> {
        Ok(Self(make().into(), Included::Yes))
    }

    pub fn map<U>(&self, make: impl FnOnce(&T) -> U) -> Later<U> {
        Later(make(&self.0).into(), self.1.clone())
    }
}

impl<T> Later<Option<T>> {
    pub fn transpose(self) -> Option<Later<T>> {
        Some(Later((*self.0)?.into(), self.1))
    }
}

impl<T> std::ops::Deref for Later<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> std::ops::DerefMut for Later<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
