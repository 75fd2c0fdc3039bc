//! What Linux says of a running game.

use std::fs;

/// Nanoseconds for which a process's game thread has run. The software rasteriser has threads of its own.
pub fn game_thread_time(process: u32) -> f64 {
    let tasks = fs::read_dir(format!("/proc/{process}/task")).unwrap().map(|task| task.unwrap().path());
    let named = tasks.filter(|task| fs::read_to_string(task.join("comm")).is_ok_and(|name| name == "game\n"));
    // Threads that it starts take its name, and are younger.
    let thread = named.min_by_key(|task| task.file_name().unwrap().to_string_lossy().parse::<u32>().unwrap()).unwrap();
    fs::read_to_string(thread.join("schedstat")).unwrap().split(' ').next().unwrap().parse().unwrap()
}

/// The most memory that a process has had resident.
pub fn peak_megabytes(process: u32) -> f64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    peak.trim().trim_end_matches(" kB").parse::<f64>().unwrap() / 1024.0
}
