//! C tables behind the traits, whether they come from a shared library or from the host itself.

use std::ffi::{CString, c_char, c_void};
use std::mem::{MaybeUninit, offset_of};
use std::sync::{Mutex, PoisonError};

use super::abi::*;
use crate::error::{Result, error, require};
use crate::filter::MOST_TAPS;
use crate::integrator::causal_delays;
use crate::{Element, Excitation, Filter, Integrator};

/// Copies a table of `size` bytes. What an older one lacks is zero, and what a newer one adds is left.
///
/// # Safety
/// `size` bytes can be read, and all-zero bytes are a valid value of each field of `T`.
pub(super) unsafe fn read_table<T>(table: *const T, size: u32, least: usize, owner: &str) -> Result<T> {
    let size = size as usize;
    let is_plausible = (least..=4096).contains(&size) && size.is_multiple_of(size_of::<usize>());
    require!(
        is_plausible,
        Plugin: "{owner} has a table whose size is {size}; set it to the table's sizeof, which is at least {least}"
    );
    let mut copy = MaybeUninit::<T>::zeroed();
    // SAFETY: the caller's promise.
    unsafe {
        std::ptr::copy_nonoverlapping(table.cast::<u8>(), copy.as_mut_ptr().cast(), size.min(size_of::<T>()));
        Ok(copy.assume_init())
    }
}

/// What the three kinds of table have in common.
pub(crate) trait Table: Copy {
    const KIND: &str;
    const CALLBACK: &str;
    /// The end of the main callback, before which no table may stop.
    const LEAST: usize;

    /// The flags, the two ends of an instance's life, and whether the main callback is there.
    fn common(&self) -> (u32, motjvie_create_callback, motjvie_destroy_callback, bool);

    /// # Safety
    /// `state` is a live instance's.
    unsafe fn end_time(&self, _state: *mut c_void) -> Option<f64> {
        None
    }

    /// # Safety
    /// `table` is NULL, or starts with its own size and is that long.
    unsafe fn read(table: *const Self, owner: &str) -> Result<Option<Self>> {
        if table.is_null() {
            return Ok(None);
        }
        // SAFETY: the caller's promise; tables hold integers and optional pointers only.
        let table = unsafe { read_table(table, table.cast::<u32>().read_unaligned(), Self::LEAST, owner)? };
        require!(
            table.common().3,
            Plugin: "{owner} has a NULL `{}` callback in its {} table; that one is required",
            Self::CALLBACK,
            Self::KIND
        );
        Ok(Some(table))
    }
}

macro_rules! table {
    ($table:ty, $kind:literal, $callback:ident $(, $more:item)?) => {
        impl Table for $table {
            const KIND: &str = $kind;
            const CALLBACK: &str = stringify!($callback);
            const LEAST: usize = offset_of!($table, $callback) + size_of::<usize>();

            fn common(&self) -> (u32, motjvie_create_callback, motjvie_destroy_callback, bool) {
                (self.flags, self.create, self.destroy, self.$callback.is_some())
            }

            $($more)?
        }
    };
}

table!(motjvie_filter_table, "filter", taps);
table!(motjvie_integrator_table, "integrator", elements);
table!(
    motjvie_excitation_table,
    "excitation",
    field,
    unsafe fn end_time(&self, state: *mut c_void) -> Option<f64> {
        // SAFETY: the caller's promise.
        self.end_time.map(|end_time| unsafe { end_time(state) })
    }
);

/// One instance of a table.
pub(crate) struct Foreign<T: Table> {
    table: T,
    state: *mut c_void,
    /// What messages call it.
    name: String,
    end_time: Option<f64>,
    /// For callbacks that are not thread-safe, since solvers on two threads may share the instance.
    turn: Option<Mutex<()>>,
}

// SAFETY: the header says that an instance follows its scenarios and solvers between threads.
unsafe impl<T: Table> Send for Foreign<T> {}
// SAFETY: `call` lets one thread in at a time, unless the table declares itself thread-safe.
unsafe impl<T: Table> Sync for Foreign<T> {}

/// Runs a callback with a buffer for its message.
fn checked(name: &str, callback: impl FnOnce(*mut c_char, usize) -> i32) -> Result<()> {
    let mut buffer = [0u8; 1024];
    let status = callback(buffer.as_mut_ptr().cast(), buffer.len());
    let message = || String::from_utf8_lossy(buffer.split(|byte| *byte == 0).next().unwrap_or_default());
    require!(
        status == 0,
        Plugin: "{name} failed with status {status}: {}",
        if buffer[0] == 0 { "it gave no message".into() } else { message() }
    );
    Ok(())
}

impl<T: Table> Foreign<T> {
    /// # Safety
    /// The table's callbacks keep the header's contract.
    pub(crate) unsafe fn new(table: T, user: *mut c_void, parameters: &str, name: String) -> Result<Self> {
        let parameters = CString::new(parameters)
            .map_err(|_| error!(InvalidArgument, "the parameters of {name} hold a NUL character; remove it"))?;
        let ((flags, create, ..), mut state) = (table.common(), user);
        if let Some(create) = create {
            // SAFETY: the caller's promise.
            checked(&name, |error, len| unsafe { create(user, parameters.as_ptr(), &mut state, error, len) })?;
        }
        // SAFETY: the instance has just been made.
        let end_time = unsafe { table.end_time(state) };
        Ok(Self { table, state, name, end_time, turn: (flags & MOTJVIE_THREAD_SAFE == 0).then(Mutex::default) })
    }

    fn call(&self, callback: impl FnOnce(*mut c_char, usize) -> i32) -> Result<()> {
        let _turn = self.turn.as_ref().map(|turn| turn.lock().unwrap_or_else(PoisonError::into_inner));
        checked(&self.name, callback)
    }
}

impl<T: Table> Drop for Foreign<T> {
    fn drop(&mut self) {
        if let Some(destroy) = self.table.common().2 {
            // SAFETY: this is the instance's last use.
            unsafe { destroy(self.state) };
        }
    }
}

impl Excitation for Foreign<motjvie_excitation_table> {
    fn field(&self, time: f64, wave_speed: f64, points: &[[f64; 3]], out: &mut [[f64; 3]]) -> Result<()> {
        require!(points.len() == out.len(), "there are {} points but room for {} fields", points.len(), out.len());
        // Not when the instance is made: a call that adds a table and fails has promised not to destroy it.
        require!(!self.end_time.is_some_and(f64::is_nan), Plugin: "{} failed: its end time is NaN", self.name);
        let field = self.table.field.expect("checked when read");
        // SAFETY: both arrays hold `count` vectors.
        self.call(|error, len| unsafe {
            field(
                self.state,
                time,
                wave_speed,
                points.as_ptr().cast(),
                points.len(),
                out.as_mut_ptr().cast(),
                error,
                len,
            )
        })
    }

    fn is_thread_safe(&self) -> bool {
        self.turn.is_none()
    }

    fn end_time(&self) -> Option<f64> {
        self.end_time
    }
}

impl Filter for Foreign<motjvie_filter_table> {
    fn taps(&self, shape: [usize; 3], voxel_size: [f64; 3], time_step: f64) -> Result<Vec<f64>> {
        let (taps, shape) = (self.table.taps.expect("checked when read"), shape.map(|n| n as i64));
        let (mut out, mut count) = (vec![0.0; MOST_TAPS], 0);
        // SAFETY: the arrays have the lengths that the header promises.
        self.call(|error, len| unsafe {
            taps(
                self.state,
                shape.as_ptr(),
                voxel_size.as_ptr(),
                time_step,
                out.as_mut_ptr(),
                MOST_TAPS,
                &mut count,
                error,
                len,
            )
        })?;
        require!(count <= MOST_TAPS, Plugin: "{} claims {count} taps; the most is {MOST_TAPS}", self.name);
        out.truncate(count);
        Ok(out)
    }
}

impl Integrator for Foreign<motjvie_integrator_table> {
    fn elements(&self, voxel: [f64; 3], offsets: &[[usize; 3]], out: &mut [Element]) -> Result<()> {
        let elements = self.table.elements.expect("checked when read");
        let windows: Vec<_> = offsets.iter().map(|offset| causal_delays(voxel, *offset)).collect();
        let delays = windows.iter().map(|window| window.len()).max().unwrap_or(1);
        let mut firsts: Vec<i64> = windows.iter().map(|window| window.start as i64).collect();
        let (signed, mut values): (Vec<_>, _) =
            (offsets.iter().map(|offset| offset.map(|d| d as i64)).collect(), vec![[0.0; 6]; offsets.len() * delays]);
        // SAFETY: the arrays have the lengths that the header promises.
        self.call(|error, len| unsafe {
            elements(
                self.state,
                voxel.as_ptr(),
                signed.as_ptr().cast(),
                offsets.len(),
                delays,
                firsts.as_mut_ptr(),
                values.as_mut_ptr().cast(),
                error,
                len,
            )
        })?;
        for (((out, first), values), offset) in out.iter_mut().zip(firsts).zip(values.chunks(delays)).zip(offsets) {
            require!(
                first >= 0,
                Plugin: "{} gave the delay {first} at offset {offset:?}, which is not causal",
                self.name
            );
            *out = Element { first_delay: first as usize, values: values.to_vec() };
        }
        Ok(())
    }

    fn is_thread_safe(&self) -> bool {
        self.turn.is_none()
    }
}
