//! A value that the page only passes from one worker to another, and so needs no code to read.

use std::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Sealed<T>(Vec<u8>, PhantomData<T>);

impl<T: Default + Serialize + DeserializeOwned> Sealed<T> {
    pub fn new(value: &T) -> Self {
        Self(postcard::to_allocvec(value).unwrap_or_default(), PhantomData)
    }

    pub fn open(&self) -> T {
        postcard::from_bytes(&self.0).unwrap_or_default()
    }
}
