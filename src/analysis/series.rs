//! The checks common to every function that takes a time series.

use crate::error::{Result, require};

/// Checks a series whose channel runs fastest, and returns its number of samples.
pub(super) fn count_samples(series: &[f64], channels: usize, time_step: f64) -> Result<usize> {
    require!(channels > 0, "channels is 0; give the number of values in each sample");
    require!(!series.is_empty(), "series is empty; record some samples first");
    require!(
        series.len().is_multiple_of(channels),
        "series has {} values, which is no multiple of channels = {channels}; pass whole samples",
        series.len()
    );
    require!(time_step.is_normal() && time_step > 0.0, "time_step is {time_step:?}; give a positive time in seconds");
    for (index, value) in series.iter().enumerate() {
        require!(
            value.is_finite(),
            "series holds {value} in sample {} of channel {}; pass only the finite part of the record",
            index / channels,
            index % channels
        );
    }
    Ok(series.len() / channels)
}
