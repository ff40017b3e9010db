//! How much memory the machine, the container and the process allow.

use std::fs::read_to_string;
use std::path::Path;

/// A number of bytes, and what imposes it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub bytes: f64,
    pub source: &'static str,
}

const UNLIMITED: Allowance = Allowance { bytes: isize::MAX as f64, source: "the address space" };

impl Allowance {
    /// What could be had if nothing else ran. It is the same on every call, so plans made from it are too.
    pub(crate) fn capacity(threads: usize) -> Self {
        // The rest is left to the system and to the host.
        let machine = physical_memory().map(|bytes| 0.85 * bytes);
        let container = container(Path::new("/sys/fs/cgroup"), &own_groups()).map(|(limit, _)| 0.95 * limit);
        UNLIMITED
            .or_less(machine, "the machine's memory")
            .or_less(container, "the container's memory limit")
            .or_less(process_limit(threads, false), "the process's address-space limit")
    }

    /// What can be had now.
    pub(crate) fn available(threads: usize) -> Self {
        let machine = kilobytes("/proc/meminfo", "MemAvailable:");
        let container = container(Path::new("/sys/fs/cgroup"), &own_groups()).map(|(limit, used)| limit - used);
        UNLIMITED
            .or_less(machine, "the machine's free memory")
            .or_less(container, "what is left of the container's memory limit")
            .or_less(process_limit(threads, true), "what is left of the process's address-space limit")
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

fn kilobytes(path: &str, key: &str) -> Option<f64> {
    keyed_number(path, key).map(|count| count * 1024.0)
}

fn own_groups() -> String {
    read_to_string("/proc/self/cgroup").unwrap_or_default()
}

/// The limit and the unreclaimable use of the tightest control group around this process, version 1 or 2.
fn container(mount: &Path, groups: &str) -> Option<(f64, f64)> {
    let mut found = Vec::new();
    for line in groups.lines() {
        let mut fields = line.splitn(3, ':').skip(1);
        let (Some(controllers), Some(path)) = (fields.next(), fields.next()) else { continue };
        let (root, limit, used) = match controllers {
            "" => (mount.to_owned(), "memory.max", "anon "),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (mount.join("memory"), "memory.limit_in_bytes", "total_rss ")
            }
            _ => continue,
        };
        for group in Path::new(path.trim_start_matches('/')).ancestors().map(|group| root.join(group)) {
            if let Some(limit) = keyed_number(group.join(limit), "") {
                found.push((limit, keyed_number(group.join("memory.stat"), used).unwrap_or(0.0)));
            }
        }
    }
    found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))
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
    let reserve = (16 + if threads > 1 { 64 + 66 * threads } else { 0 }) as f64 * 1048576.0;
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

#[cfg(not(unix))]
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
        write("jobs/memory.stat", "anon 700\nfile 3000\n");
        write("jobs/one/memory.max", "max\n");
        write("memory/old/memory.limit_in_bytes", "2000\n");
        assert_eq!(container(mount.path(), "0::/jobs/one\n"), Some((4000.0, 700.0)));
        assert_eq!(container(mount.path(), "4:memory:/old\n1:cpu:/\n"), Some((2000.0, 0.0)));
        assert_eq!(container(mount.path(), "0::/\n"), None);
    }
}
