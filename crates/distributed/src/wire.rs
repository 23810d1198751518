//! Values as bytes, and the exchanges that carry them.

use semigraph_sparse::semiring::Element;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Communicator, Error, Result};

/// An element that can travel between ranks: any that serde can write and read in a format that
/// does not describe itself, so without `untagged`, `flatten` or `skip_serializing_if`.
pub trait Portable: Element + Serialize + DeserializeOwned + 'static {}

impl<T: Element + Serialize + DeserializeOwned + 'static> Portable for T {}

/// Appends to a message.
pub(crate) fn put(message: &mut Vec<u8>, value: &impl Serialize) -> Result<()> {
    *message = postcard::to_extend(value, std::mem::take(message)).map_err(unfit)?;
    Ok(())
}

/// Takes the first value off a message.
pub(crate) fn take<T: DeserializeOwned>(message: &mut &[u8]) -> Result<T> {
    let value;
    (value, *message) = postcard::take_from_bytes(message).map_err(unfit)?;
    Ok(value)
}

/// The values of a message, in the order in which they were [`put`].
pub(crate) fn values<T: DeserializeOwned>(mut message: &[u8]) -> impl Iterator<Item = Result<T>> {
    std::iter::from_fn(move || (!message.is_empty()).then(|| take(&mut message)))
}

fn unfit(error: postcard::Error) -> Error {
    crate::invalid("element", format!("cannot be sent between ranks: {error}"))
}

/// Sends each partner the message made for it, and returns theirs in the order of `partners`, which
/// is ascending. A rank must be a partner of each of its partners.
pub(crate) fn exchange(
    ranks: &dyn Communicator,
    partners: &[usize],
    mut message_for: impl FnMut(usize) -> Vec<u8>,
) -> Result<Vec<Vec<u8>>> {
    // Starting from the next rank up keeps them from all calling on the same one.
    let (below, above) = partners.split_at(partners.partition_point(|&rank| rank <= ranks.rank()));
    above.iter().chain(below).try_for_each(|&to| ranks.send(to, &message_for(to)))?;
    partners.iter().map(|&from| ranks.receive(from)).collect()
}

/// Delivers a message to each rank, and returns one from each.
pub(crate) fn all_to_all(ranks: &dyn Communicator, mut mail: Vec<Vec<u8>>) -> Result<Vec<Vec<u8>>> {
    let everyone: Vec<usize> = (0..ranks.size()).collect();
    exchange(ranks, &everyone, |to| std::mem::take(&mut mail[to]))
}

/// Gives every rank the `value` of each, in the order of the ranks.
///
/// # Errors
/// If a rank has failed, or the value cannot be serialised.
pub fn all_gather<T: Portable>(ranks: &dyn Communicator, value: &T) -> Result<Vec<T>> {
    let mut message = Vec::new();
    put(&mut message, value)?;
    let all = ranks.all_reduce(message, &|left, right| Ok([left, right].concat()))?;
    let mut rest = &all[..];
    (0..ranks.size()).map(|_| take(&mut rest)).collect()
}
