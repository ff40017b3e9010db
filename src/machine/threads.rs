//! How many threads the host's environment calls for, where they may run, and how large their stacks are.

use std::env;
use std::num::NonZero;
use std::thread::available_parallelism;

const MIB: usize = 1 << 20;

/// The count in a variable. OpenMP lists one for each level of nesting.
fn count_in(name: &str) -> Option<usize> {
    let count: NonZero<usize> = env::var(name).ok()?.split(',').next()?.trim().parse().ok()?;
    Some(count.get().min(4096))
}

/// The cores on which this process may run, in the system's words.
pub(super) fn affinity() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().filter(|line| line.starts_with("Cpus_allowed:")).collect()
}

/// The threads to use when the user has named no number, and so many ranks run on the same cores.
pub(crate) fn default_threads(ranks: usize) -> usize {
    count_in("RAYON_NUM_THREADS").or_else(|| count_in("OMP_NUM_THREADS")).unwrap_or_else(|| {
        // The count heeds both the asking thread's cores and the container's quota, so a thread on a worker's cores asks.
        let on_cores = |cores: Cores| {
            let ask = move || {
                cores.adopt();
                available_parallelism().ok()
            };
            std::thread::Builder::new().spawn(ask).ok()?.join().ok()?
        };
        let available =
            Cores::of_bound_host().and_then(on_cores).or(available_parallelism().ok()).map_or(1, usize::from);
        let available = (available / ranks).max(1);
        count_in("SLURM_CPUS_PER_TASK").map_or(available, |granted| granted.min(available))
    })
}

/// OpenMP's form: a number of KiB, or a number with the unit B, K, M or G.
fn parse_size(text: &str) -> Option<usize> {
    let text = text.trim().to_ascii_uppercase();
    let units = [("B", 0), ("K", 10), ("M", 20), ("G", 30), ("", 10)];
    units
        .into_iter()
        .find_map(|(unit, bits)| Some(text.strip_suffix(unit)?.trim().parse::<usize>().ok()?.saturating_mul(1 << bits)))
}

/// The stack of a worker, which a host's callback runs on. It holds all that the main thread's or an OpenMP thread's
/// would, since Fortran keeps large arrays there. Only the part in use takes memory.
pub(super) fn stack_bytes() -> usize {
    let openmp = env::var("OMP_STACKSIZE").ok().and_then(|text| parse_size(&text)).unwrap_or(0);
    main_stack().clamp(14 * MIB, 256 * MIB).max(openmp.min(2048 * MIB)) + 2 * MIB
}

#[cfg(unix)]
fn main_stack() -> usize {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: `limit` is a valid place for the result, and stays zero on failure.
    unsafe { libc::getrlimit(libc::RLIMIT_STACK, &mut limit) };
    usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
}

#[cfg(not(unix))]
fn main_stack() -> usize {
    0
}

pub(super) use cores::Cores;

#[cfg(target_os = "linux")]
mod cores {
    use std::env;
    use std::ffi::c_int;

    use libloading::os::unix::Library;

    /// The cores on which workers may run.
    #[derive(Clone, Copy)]
    pub(in crate::machine) struct Cores(libc::cpu_set_t);

    const CORES: std::ops::Range<usize> = 0..libc::CPU_SETSIZE as usize;

    /// The cores of all OpenMP's places, which are those that the process was started with.
    fn openmp_places(runtime: &Library) -> Option<Vec<usize>> {
        // SAFETY: these are the signatures in the OpenMP standard, and each list has the length that it asks for.
        unsafe {
            let places = runtime.get::<unsafe extern "C" fn() -> c_int>("omp_get_num_places").ok()?;
            let size = runtime.get::<unsafe extern "C" fn(c_int) -> c_int>("omp_get_place_num_procs").ok()?;
            let list = runtime.get::<unsafe extern "C" fn(c_int, *mut c_int)>("omp_get_place_proc_ids").ok()?;
            let cores = (0..places()).flat_map(|place| {
                let mut cores = vec![0; usize::try_from(size(place)).unwrap_or(0)];
                list(place, cores.as_mut_ptr());
                cores
            });
            Some(cores.filter_map(|core| usize::try_from(core).ok()).collect())
        }
    }

    /// The program, and the OpenMP libraries that it has loaded, under whatever name a package gave them.
    fn runtimes() -> impl Iterator<Item = Library> {
        let maps = std::fs::read_to_string("/proc/self/maps").unwrap_or_default();
        let paths = maps.lines().filter_map(|line| Some(&line[line.find('/')?..]));
        let mut paths: Vec<_> =
            paths.filter(|path| ["/libgomp", "/libomp", "/libiomp"].iter().any(|name| path.contains(name))).collect();
        paths.dedup();
        // SAFETY: with `RTLD_NOLOAD` nothing is loaded, so no initialiser runs.
        let loaded = |path| unsafe { Library::open(Some(path), libc::RTLD_NOW | libc::RTLD_NOLOAD) }.ok();
        std::iter::once(Library::this()).chain(paths.into_iter().filter_map(loaded).collect::<Vec<_>>())
    }

    impl Cores {
        /// An OpenMP host binds each of its threads to one place, which new threads inherit. This finds the cores of
        /// the whole process. It is `None` where nothing is bound.
        pub(in crate::machine) fn of_bound_host() -> Option<Self> {
            let names = ["OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"];
            names.into_iter().find_map(env::var_os)?;
            let places = runtimes().filter_map(|runtime| openmp_places(&runtime)).flatten();
            let cores: Vec<usize> = places.filter(|core| CORES.contains(core)).collect();
            // SAFETY: zeros are the empty set, and the cores are within its size.
            (!cores.is_empty()).then(|| unsafe {
                let mut set = std::mem::zeroed();
                cores.into_iter().for_each(|core| libc::CPU_SET(core, &mut set));
                Self(set)
            })
        }

        /// Lets the calling thread run on these cores. If the system refuses, it stays where it is.
        pub(in crate::machine) fn adopt(&self) {
            // SAFETY: the set has the size that is passed.
            unsafe { libc::sched_setaffinity(0, size_of_val(&self.0), &self.0) };
        }
    }
}

/// Elsewhere a new thread does not inherit its parent's binding.
#[cfg(not(target_os = "linux"))]
mod cores {
    #[derive(Clone, Copy)]
    pub(in crate::machine) enum Cores {}

    impl Cores {
        pub(in crate::machine) fn of_bound_host() -> Option<Self> {
            None
        }

        pub(in crate::machine) fn adopt(&self) {}
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn stack_sizes_are_read_as_openmp_reads_them() {
        let found = ["2000500B", " 3000 k ", "10M", "1g", "20000", "much", ""].map(super::parse_size);
        assert_eq!(
            found,
            [Some(2_000_500), Some(3000 << 10), Some(10 << 20), Some(1 << 30), Some(20000 << 10), None, None]
        );
    }
}
