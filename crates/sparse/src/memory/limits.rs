//! How much more memory the process may use. Only Linux tells.

use std::path::Path;

/// The least that free memory, the control groups and the resource limits leave, in bytes.
pub fn available() -> Option<usize> {
    under(Path::new("/"))
}

fn under(root: &Path) -> Option<usize> {
    let read = |path: &str| std::fs::read_to_string(root.join(path)).unwrap_or_default();
    let (info, status, limits) =
        (read("proc/meminfo"), read("proc/self/status"), read("proc/self/limits"));
    let kibibytes = |text, key| Some(number(text, key)?.saturating_mul(1024));
    let free = kibibytes(&info, "MemAvailable:")
        .map(|free| free.saturating_add(kibibytes(&info, "SwapFree:").unwrap_or(0)));
    let by_rlimit =
        [("Max address space", "VmSize:"), ("Max data size", "VmData:")].map(|(limit, used)| {
            Some(number(&limits, limit)?.saturating_sub(kibibytes(&status, used)?))
        });

    let mut by_group = Vec::new();
    for line in read("proc/self/cgroup").lines() {
        // Cached files count against a limit but give way, so only anonymous memory is in use.
        let (mount, limits, used, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            // Past `memory.high` a process is not ended, but throttled until it hardly moves.
            [_, "", group] => ("sys/fs/cgroup", &["memory.max", "memory.high"][..], "anon ", group),
            [_, controllers, group] if controllers.split(',').any(|name| name == "memory") => {
                ("sys/fs/cgroup/memory", &["memory.limit_in_bytes"][..], "total_rss ", group)
            }
            _ => continue,
        };
        // Slurm and systemd set the limit on a group above that of the process.
        for group in Path::new(group).ancestors() {
            let read = |file| read(&format!("{mount}{}/{file}", group.display()));
            let used = || number(&read("memory.stat"), used).unwrap_or(0);
            let limit = limits.iter().filter_map(|file| number(&read(file), "")).min();
            by_group.push(limit.map(|limit| limit.saturating_sub(used())));
        }
    }
    let least = by_group.into_iter().chain(by_rlimit).chain([free]).flatten().min()?;
    Some(usize::try_from(least).unwrap_or(usize::MAX))
}

/// The word after `key` at the start of a line, unless it is one such as `max` or `unlimited`.
fn number(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_files(files: &[(&str, &str)]) -> Option<usize> {
        let root = tempfile::tempdir().unwrap();
        let free = ("proc/meminfo", "MemTotal: 99 kB\nMemAvailable:  8 kB\nSwapFree: 2 kB\n");
        for (path, content) in files.iter().chain([&free]) {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, content).unwrap();
        }
        under(root.path())
    }

    #[test]
    fn the_tightest_limit_holds() {
        assert_eq!(with_files(&[]), Some(10_240));
        let limits =
            "Max data size   unlimited  unlimited  bytes\nMax address space 5000 9000 bytes";
        let status = "VmSize:\t 3 kB\nVmData:\t 1 kB\n";
        assert_eq!(
            with_files(&[("proc/self/limits", limits), ("proc/self/status", status)]),
            Some(5000 - 3072)
        );
        let unified = [
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "4000\n"),
            ("sys/fs/cgroup/job/memory.stat", "anon 1000\nfile 2900\nanon_thp 7\n"),
        ];
        assert_eq!(with_files(&unified), Some(3000));
        let high = |bytes| [&unified[..], &[("sys/fs/cgroup/job/memory.high", bytes)]].concat();
        assert_eq!(with_files(&high("2500\n")), Some(1500));
        assert_eq!(with_files(&high("max\n")), Some(3000));
        let in_a_container = [
            ("proc/self/cgroup", "5:cpu:/other\n4:memory:/not/mounted\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "2000\n"),
            ("sys/fs/cgroup/memory/memory.stat", "rss 1\ntotal_rss 500\n"),
        ];
        assert_eq!(with_files(&in_a_container), Some(1500));
    }
}
