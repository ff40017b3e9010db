//! Workers heed the host's thread counts, leave its binding behind, and have room for its callbacks.

use crate::build::{Folder, cc, run_quietly};
use crate::host::link_arguments;

#[test]
fn workers_follow_the_hosts_environment() {
    let folder = Folder::new("threads");
    let mut compiler = cc("tests/hosts/c/threads.c");
    let program = folder.compile(compiler.args(link_arguments()).args(["-fopenmp", "-pthread", "-ldl"]), "threads");
    // The solver's threads, the cores of a worker, and those of the host's thread.
    let run = |variables: &[(&str, &str)]| -> Vec<usize> {
        let printed = run_quietly(folder.command(&program).env_clear().envs(variables.iter().copied()));
        printed.split_whitespace().map(|count| count.parse().unwrap()).collect()
    };
    let free = run(&[]);
    assert_eq!(run(&[("OMP_PROC_BIND", "true")]), [free[0], free[1], 1]);
    assert_eq!(run(&[("SLURM_CPUS_PER_TASK", "1")])[0], 1);
    assert_eq!(run(&[("SLURM_CPUS_PER_TASK", "1"), ("OMP_NUM_THREADS", "3,1")])[..2], [3, free[2]]);
    assert_eq!(run(&[("RAYON_NUM_THREADS", "2"), ("OMP_NUM_THREADS", "3")])[0], 2);
    assert_eq!(run(&[("RAYON_NUM_THREADS", "0"), ("SLURM_CPUS_PER_TASK", "many")]), free);
}
