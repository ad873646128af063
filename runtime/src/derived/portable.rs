//! serde for fields that hold CAN identifiers or long arrays, by way of types that have its traits.

use embedded_can::{ExtendedId, Id, StandardId};
use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{BitSet, MacAddress};

/// A type that has a stand-in which serde can handle.
pub trait Portable: Sized {
    /// The stand-in.
    type Form: Serialize + DeserializeOwned;
    /// Its stand-in.
    fn to_form(&self) -> Self::Form;
    /// The value that `form` stands for, if any.
    fn from_form(form: Self::Form) -> Option<Self>;
}

/// A type that is its own stand-in.
pub trait Plain: Serialize + DeserializeOwned + Clone {}

/// For `#[serde(with)]`.
pub fn serialize<T: Portable, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    value.to_form().serialize(serializer)
}

/// For `#[serde(with)]`.
pub fn deserialize<'de, T: Portable, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::from_form(Deserialize::deserialize(deserializer)?)
        .ok_or_else(|| Error::custom("too few items, or too great a CAN identifier"))
}

impl<T: Plain> Portable for T {
    type Form = Self;

    fn to_form(&self) -> Self {
        self.clone()
    }

    fn from_form(form: Self) -> Option<Self> {
        Some(form)
    }
}

macro_rules! plain {
    ($($ty:ty),*) => { $(impl Plain for $ty {})* };
}

plain!(bool, u8, u16, u32, u64, i8, i16, i32, i64, f32, f64, core::net::Ipv4Addr, BitSet, MacAddress);
impl<const N: usize> Plain for heapless::String<N> {}

/// The stand-in of a struct that has no fields.
#[derive(Debug, Serialize, Deserialize)]
pub struct NoFields {}

/// The stand-in of an [`Id`].
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum IdForm {
    /// 11 bits.
    Standard(u16),
    /// 29 bits.
    Extended(u32),
}

macro_rules! portable {
    ($(impl[$($generics:tt)*] $ty:ty as $form:ty { $to:expr, $from:expr })*) => {$(
        impl<$($generics)*> Portable for $ty {
            type Form = $form;

            fn to_form(&self) -> Self::Form {
                let convert: fn(&Self) -> Self::Form = $to;
                convert(self)
            }

            fn from_form(form: Self::Form) -> Option<Self> {
                let convert: fn(Self::Form) -> Option<Self> = $from;
                convert(form)
            }
        }
    )*};
}

portable! {
    impl[] StandardId as u16 { StandardId::as_raw, StandardId::new }
    impl[] ExtendedId as u32 { ExtendedId::as_raw, ExtendedId::new }
    impl[] Id as IdForm {
        |id| match id {
            Id::Standard(id) => IdForm::Standard(id.as_raw()),
            Id::Extended(id) => IdForm::Extended(id.as_raw()),
        },
        |form| match form {
            IdForm::Standard(raw) => StandardId::new(raw).map(Id::from),
            IdForm::Extended(raw) => ExtendedId::new(raw).map(Id::from),
        }
    }
    impl[T: Portable] Option<T> as Option<T::Form> {
        |value| value.as_ref().map(T::to_form),
        |form| form.map_or(Some(None), |form| T::from_form(form).map(Some))
    }
    impl[T: Portable, const N: usize] heapless::Vec<T, N> as heapless::Vec<T::Form, N> {
        |items| items.iter().map(T::to_form).collect(),
        |forms| forms.into_iter().map(T::from_form).collect()
    }
    impl[T: Portable, const N: usize] [T; N] as heapless::Vec<T::Form, N> {
        |items| items.iter().map(T::to_form).collect(),
        |forms| heapless::Vec::<T, N>::from_form(forms)?.into_array().ok()
    }
}
