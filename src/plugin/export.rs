//! The traits behind C tables: what `export_plugin!` expands to. Nothing here is public but for the macro's sake.

use std::ffi::{CStr, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice::{from_raw_parts, from_raw_parts_mut};

pub use super::abi::motjvie_plugin_table as Entry;
use super::abi::*;
use crate::error::{Result, error, panic_message, require};
use crate::{Element, Excitation, Filter, Integrator};

/// Makes a `cdylib` a plugin. Give its name, then for each kind that it offers a function from the parameter string
/// to an instance. A panic in the plugin becomes an error in its host.
///
/// ```
/// use motjvie::{Error, ErrorKind, Fir, Result};
///
/// fn smoothing(parameters: &str) -> Result<Fir> {
///     let delta = parameters.parse().map_err(|_| Error::new(ErrorKind::InvalidArgument, "give delta"))?;
///     Fir::new(&[0.25, -0.5, 0.25], delta)
/// }
///
/// motjvie::export_plugin! { name: "smoothing", filter: smoothing }
/// ```
///
/// The kinds are `excitation`, `filter` and `integrator`. All are declared thread-safe, as `Send + Sync` promises,
/// whatever their `is_thread_safe` says.
#[macro_export]
macro_rules! export_plugin {
    (name: $name:literal $(, $kind:ident: $create:expr)+ $(,)?) => {
        /// The symbol that motjvie looks for.
        #[unsafe(no_mangle)]
        pub extern "C" fn motjvie_plugin_entry() -> *const $crate::plugin::export::Entry {
            use $crate::plugin::export;
            const ENTRY: export::Entry = {
                let mut entry = export::entry(concat!($name, "\0"));
                $(entry.$kind = {
                    struct Maker;
                    impl export::Make<export::$kind::Instance> for Maker {
                        fn make(parameters: &str) -> $crate::Result<export::$kind::Instance> {
                            Ok(Box::new($create(parameters)?))
                        }
                    }
                    &const { export::$kind::table::<Maker>() }
                };)+
                entry
            };
            &ENTRY
        }
    };
}

pub const fn entry(name: &'static str) -> Entry {
    use std::ptr::null;
    Entry {
        abi_version: MOTJVIE_PLUGIN_ABI_VERSION,
        size: size_of::<Entry>() as u32,
        name: name.as_ptr().cast(),
        excitation: null(),
        filter: null(),
        integrator: null(),
    }
}

pub trait Make<T> {
    fn make(parameters: &str) -> Result<T>;
}

/// Runs the plugin's own code, and turns an error or a panic into a status and a message.
///
/// # Safety
/// `error` has room for `len` bytes.
unsafe fn guarded(error: *mut c_char, len: usize, work: impl FnOnce() -> Result<()>) -> i32 {
    let outcome = catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|panic| Err(error!(Plugin, "it panicked: {}", panic_message(&*panic))));
    let Err(cause) = outcome else { return 0 };
    // SAFETY: the caller's promise.
    crate::error::copy_text(&cause.to_string(), unsafe { from_raw_parts_mut(error.cast(), len) });
    1
}

unsafe extern "C" fn create<T, M: Make<T>>(
    _: *mut c_void,
    parameters: *const c_char,
    state: *mut *mut c_void,
    error: *mut c_char,
    len: usize,
) -> i32 {
    // SAFETY: the library passes what the header promises.
    unsafe {
        guarded(error, len, || {
            *state = Box::into_raw(Box::new(M::make(&CStr::from_ptr(parameters).to_string_lossy())?)).cast();
            Ok(())
        })
    }
}

unsafe extern "C" fn destroy<T>(state: *mut c_void) {
    // SAFETY: `create` made this box, and the library destroys it once. A panic here has no one left to tell.
    drop(catch_unwind(|| drop(unsafe { Box::from_raw(state.cast::<T>()) })));
}

pub mod excitation {
    use super::*;

    pub type Instance = Box<dyn Excitation>;

    pub const fn table<M: Make<Instance>>() -> motjvie_excitation_table {
        let size = size_of::<motjvie_excitation_table>() as u32;
        motjvie_excitation_table {
            size,
            flags: MOTJVIE_THREAD_SAFE,
            create: Some(create::<Instance, M>),
            destroy: Some(destroy::<Instance>),
            field: Some(field),
            end_time: Some(end_time),
        }
    }

    unsafe extern "C" fn field(
        state: *mut c_void,
        time: f64,
        wave_speed: f64,
        points: *const f64,
        count: usize,
        out: *mut f64,
        error: *mut c_char,
        len: usize,
    ) -> i32 {
        // SAFETY: the library passes what the header promises.
        unsafe {
            guarded(error, len, || {
                (*state.cast::<Instance>()).field(
                    time,
                    wave_speed,
                    from_raw_parts(points.cast(), count),
                    from_raw_parts_mut(out.cast(), count),
                )
            })
        }
    }

    unsafe extern "C" fn end_time(state: *mut c_void) -> f64 {
        // SAFETY: the library passes a live instance. It refuses the NaN that stands for a panic.
        catch_unwind(|| unsafe { (*state.cast::<Instance>()).end_time() }).map_or(f64::NAN, |end| end.unwrap_or(0.0))
    }
}

pub mod filter {
    use super::*;

    pub type Instance = Box<dyn Filter>;

    pub const fn table<M: Make<Instance>>() -> motjvie_filter_table {
        let size = size_of::<motjvie_filter_table>() as u32;
        motjvie_filter_table {
            size,
            flags: MOTJVIE_THREAD_SAFE,
            create: Some(create::<Instance, M>),
            destroy: Some(destroy::<Instance>),
            taps: Some(taps),
        }
    }

    unsafe extern "C" fn taps(
        state: *mut c_void,
        shape: *const i64,
        voxel_size: *const f64,
        time_step: f64,
        out: *mut f64,
        capacity: usize,
        count: *mut usize,
        error: *mut c_char,
        len: usize,
    ) -> i32 {
        // SAFETY: the library passes what the header promises.
        unsafe {
            guarded(error, len, || {
                let taps = (*state.cast::<Instance>()).taps(
                    (*shape.cast::<[i64; 3]>()).map(|n| n as usize),
                    *voxel_size.cast(),
                    time_step,
                )?;
                require!(taps.len() <= capacity, "it has {} taps; the most is {capacity}", taps.len());
                from_raw_parts_mut(out, taps.len()).copy_from_slice(&taps);
                *count = taps.len();
                Ok(())
            })
        }
    }
}

pub mod integrator {
    use super::*;

    pub type Instance = Box<dyn Integrator>;

    pub const fn table<M: Make<Instance>>() -> motjvie_integrator_table {
        let size = size_of::<motjvie_integrator_table>() as u32;
        motjvie_integrator_table {
            size,
            flags: MOTJVIE_THREAD_SAFE,
            create: Some(create::<Instance, M>),
            destroy: Some(destroy::<Instance>),
            elements: Some(elements),
        }
    }

    unsafe extern "C" fn elements(
        state: *mut c_void,
        voxel: *const f64,
        offsets: *const i64,
        count: usize,
        delays: usize,
        first_delays: *mut i64,
        out: *mut f64,
        error: *mut c_char,
        len: usize,
    ) -> i32 {
        // SAFETY: the library passes what the header promises.
        unsafe {
            guarded(error, len, || {
                let offsets: Vec<_> = from_raw_parts(offsets.cast::<[i64; 3]>(), count)
                    .iter()
                    .map(|offset| offset.map(|d| d as usize))
                    .collect();
                let mut elements = vec![Element::default(); count];
                (*state.cast::<Instance>()).elements(*voxel.cast(), &offsets, &mut elements)?;
                let rows = from_raw_parts_mut(out.cast::<[f64; 6]>(), count * delays).chunks_mut(delays);
                for (((element, offset), first), row) in
                    elements.iter().zip(&offsets).zip(from_raw_parts(first_delays, count)).zip(rows)
                {
                    for (index, tensor) in element.values.iter().enumerate() {
                        let delay = element.first_delay.saturating_add(index);
                        match row.get_mut(delay.wrapping_sub(*first as usize)) {
                            Some(place) => *place = *tensor,
                            None => crate::integrator::check_silent(*offset, delay, tensor)?,
                        }
                    }
                }
                Ok(())
            })
        }
    }
}
