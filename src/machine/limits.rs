//! How much memory the machine, the container and the process allow.

use std::fs::read_to_string;
use std::path::Path;

/// A number of bytes, and what imposes it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub bytes: f64,
    pub source: &'static str,
}

pub(crate) const UNLIMITED: Allowance = Allowance { bytes: isize::MAX as f64, source: "the address space" };

impl Allowance {
    /// What could be had if nothing else ran. It is the same on every call, so plans made from it are too.
    /// So many ranks share the machine.
    pub(crate) fn capacity(threads: usize, ranks: usize) -> Self {
        // The rest is left to the system and to the host.
        let machine = physical_memory().map(|bytes| 0.85 * bytes);
        let container = container(Path::new("/sys/fs/cgroup"), &own_groups()).map(|[limit, _]| 0.95 * limit);
        UNLIMITED
            .or_less(machine, "the machine's memory")
            .or_less(container, "the container's memory limit")
            .among(ranks)
            .or_less(process_limit(threads, false), "the process's address-space limit")
    }

    /// What can be had now.
    pub(crate) fn available(threads: usize, ranks: usize) -> Self {
        let machine = free_memory();
        let container = container(Path::new("/sys/fs/cgroup"), &own_groups()).map(|[_, headroom]| headroom);
        UNLIMITED
            .or_less(machine, "the machine's free memory")
            .or_less(container, "what is left of the container's memory limit")
            .among(ranks)
            .or_less(process_limit(threads, true), "what is left of the process's address-space limit")
    }

    fn among(self, ranks: usize) -> Self {
        self.or_less(Some(self.bytes / ranks as f64), "a rank's share of its machine's memory")
    }

    pub(crate) fn or_less(self, bytes: Option<f64>, source: &'static str) -> Self {
        match bytes {
            Some(bytes) if bytes < self.bytes => Self { bytes: bytes.max(0.0), source },
            _ => self,
        }
    }
}

pub(crate) fn format_bytes(bytes: f64) -> String {
    let units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB"];
    let power = (bytes.max(1.0).log2() as usize / 10).min(units.len() - 1);
    format!("{:.*} {}", power.min(1), bytes / 1024f64.powi(power as i32), units[power])
}

fn keyed_number(path: impl AsRef<Path>, key: &str) -> Option<f64> {
    read_to_string(path).ok()?.lines().find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse().ok())
}

#[cfg(not(windows))]
fn kilobytes(path: &str, key: &str) -> Option<f64> {
    keyed_number(path, key).map(|count| count * 1024.0)
}

fn own_groups() -> String {
    read_to_string("/proc/self/cgroup").unwrap_or_default()
}

/// The least limit and the least headroom of the control groups around this process, version 1 or 2.
///
/// Above `memory.high` a group is throttled to a crawl. Shared memory counts as file cache, but cannot be dropped.
fn container(mount: &Path, groups: &str) -> Option<[f64; 2]> {
    let mut found = Vec::new();
    for line in groups.lines() {
        let mut fields = line.splitn(3, ':').skip(1);
        let (Some(controllers), Some(path)) = (fields.next(), fields.next()) else { continue };
        let (root, limits, uses): (_, &[_], _) = match controllers {
            "" => (mount.to_owned(), &["memory.max", "memory.high"], ["anon ", "shmem "]),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (mount.join("memory"), &["memory.limit_in_bytes"], ["total_rss ", "total_shmem "])
            }
            _ => continue,
        };
        for group in Path::new(path.trim_start_matches('/')).ancestors().map(|group| root.join(group)) {
            for limit in limits.iter().filter_map(|name| keyed_number(group.join(name), "")) {
                let used: f64 = uses.iter().filter_map(|key| keyed_number(group.join("memory.stat"), key)).sum();
                found.push([limit, limit - used]);
            }
        }
    }
    found.into_iter().reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1])])
}

#[cfg(not(any(windows, target_os = "macos")))]
fn free_memory() -> Option<f64> {
    kilobytes("/proc/meminfo", "MemAvailable:")
}

/// From the percentage that the kernel could give without swapping, which `memory_pressure` prints.
#[cfg(target_os = "macos")]
fn free_memory() -> Option<f64> {
    let (mut percent, mut size, name) = (0_u32, size_of::<u32>(), c"kern.memorystatus_level");
    // SAFETY: the name ends in a NUL, `size` is that of `percent`, and nothing is set.
    let status =
        unsafe { libc::sysctlbyname(name.as_ptr(), (&raw mut percent).cast(), &mut size, std::ptr::null_mut(), 0) };
    physical_memory()
        .filter(|_| status == 0 && (1..=100).contains(&percent))
        .map(|all| all * f64::from(percent) / 100.0)
}

/// Windows's `MEMORYSTATUSEX`. Each pair is a total, and the part of it that is free.
#[cfg(windows)]
#[derive(Default)]
#[repr(C)]
struct MemoryStatus {
    length: u32,
    load: u32,
    physical: [u64; 2],
    committed: [u64; 2],
    address_space: [u64; 2],
    reserved: u64,
}

#[cfg(windows)]
fn memory_status() -> Option<MemoryStatus> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GlobalMemoryStatusEx(status: *mut MemoryStatus) -> i32;
    }
    let mut status = MemoryStatus { length: size_of::<MemoryStatus>() as u32, ..MemoryStatus::default() };
    // SAFETY: `status` has the system's layout, and states its own length.
    (unsafe { GlobalMemoryStatusEx(&mut status) } != 0).then_some(status)
}

#[cfg(windows)]
fn physical_memory() -> Option<f64> {
    memory_status().map(|status| status.physical[0] as f64)
}

#[cfg(windows)]
fn free_memory() -> Option<f64> {
    memory_status().map(|status| status.physical[1].min(status.committed[1]).min(status.address_space[1]) as f64)
}

#[cfg(unix)]
fn physical_memory() -> Option<f64> {
    // SAFETY: `sysconf` only reads system constants.
    let (pages, size) = unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    (pages > 0 && size > 0).then_some(pages as f64 * size as f64)
}

#[cfg(unix)]
fn process_limit(threads: usize, less_used: bool) -> Option<f64> {
    // A worker maps a stack, and glibc maps twice an arena's 64 MiB to align it.
    let each = super::threads::stack_bytes() as f64 + 64.0 * 1048576.0;
    let reserve = 16.0 * 1048576.0 + if threads > 1 { 64.0 * 1048576.0 + each * threads as f64 } else { 0.0 };
    [(libc::RLIMIT_AS, "VmSize:"), (libc::RLIMIT_DATA, "VmData:")]
        .into_iter()
        .filter_map(|(resource, key)| {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            // SAFETY: `limit` is a valid place for the result.
            let known = unsafe { libc::getrlimit(resource, &mut limit) } == 0;
            let used = kilobytes("/proc/self/status", key).filter(|_| less_used).unwrap_or(0.0);
            (known && limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as f64 - used - reserve)
        })
        .min_by(f64::total_cmp)
}

#[cfg(not(any(unix, windows)))]
fn physical_memory() -> Option<f64> {
    None
}

#[cfg(not(unix))]
fn process_limit(_: usize, _: bool) -> Option<f64> {
    None
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn the_tightest_enclosing_control_group_counts() {
        let mount = tempfile::tempdir().unwrap();
        let write = |path: &str, text: &str| {
            let path = mount.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        };
        write("jobs/memory.max", "4000\n");
        write("jobs/memory.stat", "anon 2700\nfile 1200\nshmem 800\nshmem_thp 0\n");
        write("jobs/one/memory.max", "max\n");
        write("jobs/two/memory.max", "3000\n");
        write("jobs/two/memory.high", "2000\n");
        write("jobs/two/memory.stat", "anon 100\n");
        write("memory/old/memory.limit_in_bytes", "2000\n");
        write("memory/old/memory.stat", "total_rss 100\ntotal_rss_huge 0\ntotal_shmem 50\n");
        assert_eq!(container(mount.path(), "0::/jobs/one\n"), Some([4000.0, 500.0]));
        assert_eq!(container(mount.path(), "0::/jobs/two\n"), Some([2000.0, 500.0]));
        assert_eq!(container(mount.path(), "4:memory:/old\n1:cpu:/\n"), Some([2000.0, 1850.0]));
        assert_eq!(container(mount.path(), "0::/\n"), None);
    }
}
