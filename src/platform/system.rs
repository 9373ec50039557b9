//! Facts about the machine, the user and this process.

use std::ffi::{CStr, c_char};
use std::{fs, io, mem, ptr};

use super::checked;

pub fn parent_id() -> u32 {
    std::os::unix::process::parent_id()
}

pub struct Identity {
    pub user: u32,
    pub effective_user: u32,
    pub group: u32,
    pub effective_group: u32,
}

pub fn identity() -> Identity {
    // SAFETY: the calls take nothing, and cannot fail.
    unsafe {
        Identity {
            user: libc::getuid(),
            effective_user: libc::geteuid(),
            group: libc::getgid(),
            effective_group: libc::getegid(),
        }
    }
}

/// The groups of this process, its effective one included.
pub fn groups() -> Vec<u32> {
    // SAFETY: with a count of zero, nothing is written.
    let count = unsafe { libc::getgroups(0, ptr::null_mut()) }.max(0);
    let mut groups = vec![0; count as usize];
    // SAFETY: there is room for `count` groups.
    let count = unsafe { libc::getgroups(count, groups.as_mut_ptr()) }.max(0);
    groups.truncate(count as usize);
    let effective = identity().effective_group;
    if !groups.contains(&effective) {
        groups.push(effective);
    }
    groups
}

/// Gives the mask of permissions that new files do not get, and sets it if there is a new one.
pub fn umask(new: Option<u32>) -> u32 {
    // SAFETY: the call takes only a number.
    let old = unsafe { libc::umask(new.unwrap_or(0o077) as libc::mode_t) };
    if new.is_none() {
        // SAFETY: as above.
        unsafe { libc::umask(old) };
    }
    u64::from(old) as u32
}

pub struct Account {
    pub name: String,
    pub group: u32,
    pub home: String,
    pub shell: String,
}

/// The record of the effective user.
pub fn account() -> io::Result<Account> {
    // SAFETY: the record is made of integers and raw pointers.
    let mut entry: libc::passwd = unsafe { mem::zeroed() };
    let mut storage = vec![0; 16 << 10];
    let mut found = ptr::null_mut();
    let user = identity().effective_user;
    // SAFETY: the length is that of the storage, and all three places outlive the call.
    let status = unsafe { libc::getpwuid_r(user, &mut entry, storage.as_mut_ptr(), storage.len(), &mut found) };
    if found.is_null() {
        return Err(io::Error::from_raw_os_error(if status == 0 { libc::ENOENT } else { status }));
    }
    let text = |field: *mut c_char| {
        if field.is_null() {
            return String::new();
        }
        // SAFETY: the field points to text in the storage, which ends with a zero.
        unsafe { CStr::from_ptr(field) }.to_string_lossy().into_owned()
    };
    Ok(Account {
        name: text(entry.pw_name),
        group: entry.pw_gid,
        home: text(entry.pw_dir),
        shell: text(entry.pw_shell),
    })
}

/// What `uname` tells, by the names of node's functions.
pub fn names() -> [(&'static str, String); 5] {
    // SAFETY: the record is made of arrays of characters.
    let mut names: libc::utsname = unsafe { mem::zeroed() };
    // SAFETY: the record outlives the call. If that fails, the names stay empty.
    unsafe { libc::uname(&mut names) };
    let text = |field: &[c_char]| {
        let bytes: Vec<u8> =
            field.iter().map(|character| character.to_ne_bytes()[0]).take_while(|&byte| byte != 0).collect();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    [
        ("type", text(&names.sysname)),
        ("hostname", text(&names.nodename)),
        ("release", text(&names.release)),
        ("version", text(&names.version)),
        ("machine", text(&names.machine)),
    ]
}

pub fn load_averages() -> [f64; 3] {
    let mut averages = [0.0; 3];
    // SAFETY: there is room for three.
    unsafe { libc::getloadavg(averages.as_mut_ptr(), 3) };
    averages
}

/// The seconds since the machine started.
pub fn uptime() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the record outlives the call.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time) };
    time.tv_sec as f64 + (time.tv_nsec / 10_000_000) as f64 / 100.0
}

fn setting(name: i32) -> u64 {
    // SAFETY: the call takes only a number.
    unsafe { libc::sysconf(name) }.try_into().unwrap_or(0)
}

/// The values of the lines `name: value` in one of Linux's files of figures. Other systems have none.
fn reported(file: &str, name: &str) -> Vec<String> {
    let text = fs::read_to_string(file).unwrap_or_default();
    let pairs = text.lines().filter_map(|line| line.split_once(':'));
    pairs.filter(|(key, _)| key.trim() == name).map(|(_, value)| value.trim().to_owned()).collect()
}

fn reported_bytes(file: &str, name: &str) -> Option<u64> {
    Some(reported(file, name).first()?.strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
}

pub fn total_memory() -> u64 {
    setting(libc::_SC_PHYS_PAGES) * setting(libc::_SC_PAGESIZE)
}

/// Where the system does not say, this is all that this process is not using.
pub fn free_memory() -> u64 {
    reported_bytes("/proc/meminfo", "MemAvailable").unwrap_or_else(|| total_memory().saturating_sub(resident_bytes()))
}

/// Where the system does not say, this is the most that has been resident.
pub fn resident_bytes() -> u64 {
    reported_bytes("/proc/self/status", "VmRSS").unwrap_or_else(|| peak_kilobytes(&usage()) as u64 * 1024)
}

pub struct Processor {
    pub model: String,
    pub megahertz: f64,
    /// The time spent in user code, in user code of low priority, in the system, idle, and on interrupts.
    pub milliseconds: [f64; 5],
}

/// Each processor that is online. What the system does not say of one is zero.
pub fn processors() -> Vec<Processor> {
    let models = reported("/proc/cpuinfo", "model name");
    let speeds = reported("/proc/cpuinfo", "cpu MHz");
    let statistics = fs::read_to_string("/proc/stat").unwrap_or_default();
    // The first such line has the sums.
    let lines: Vec<_> = statistics.lines().filter(|line| line.starts_with("cpu")).skip(1).collect();
    let tick = 1000.0 / setting(libc::_SC_CLK_TCK).max(1) as f64;
    let describe = |index: usize| {
        let ticks = |column: usize| lines.get(index)?.split_whitespace().nth(column)?.parse::<f64>().ok();
        Processor {
            model: models.get(index).map_or("unknown", String::as_str).to_owned(),
            megahertz: speeds.get(index).and_then(|speed| speed.parse().ok()).map_or(0.0, f64::trunc),
            milliseconds: [1, 2, 3, 4, 6].map(|column| ticks(column).unwrap_or(0.0) * tick),
        }
    };
    (0..setting(libc::_SC_NPROCESSORS_ONLN) as usize).map(describe).collect()
}

fn usage() -> libc::rusage {
    // SAFETY: the record is made of integers.
    let mut usage: libc::rusage = unsafe { mem::zeroed() };
    // SAFETY: the record outlives the call.
    unsafe { libc::getrusage(libc::RUSAGE_SELF, &mut usage) };
    usage
}

fn peak_kilobytes(usage: &libc::rusage) -> i64 {
    if cfg!(target_os = "macos") { usage.ru_maxrss / 1024 } else { usage.ru_maxrss }
}

/// What this process has used, by node's names. The times are in microseconds.
pub fn resource_usage() -> [(&'static str, i64); 16] {
    let usage = usage();
    let microseconds = |time: libc::timeval| time.tv_sec * 1_000_000 + i128::from(time.tv_usec) as i64;
    [
        ("userCPUTime", microseconds(usage.ru_utime)),
        ("systemCPUTime", microseconds(usage.ru_stime)),
        ("maxRSS", peak_kilobytes(&usage)),
        ("sharedMemorySize", usage.ru_ixrss),
        ("unsharedDataSize", usage.ru_idrss),
        ("unsharedStackSize", usage.ru_isrss),
        ("minorPageFault", usage.ru_minflt),
        ("majorPageFault", usage.ru_majflt),
        ("swappedOut", usage.ru_nswap),
        ("fsRead", usage.ru_inblock),
        ("fsWrite", usage.ru_oublock),
        ("ipcSent", usage.ru_msgsnd),
        ("ipcReceived", usage.ru_msgrcv),
        ("signalsCount", usage.ru_nsignals),
        ("voluntaryContextSwitches", usage.ru_nvcsw),
        ("involuntaryContextSwitches", usage.ru_nivcsw),
    ]
}

/// The niceness of a process, or of this one for 0.
pub fn priority(process: u32) -> io::Result<i32> {
    // SAFETY: the call takes only numbers.
    let priority = unsafe { libc::getpriority(libc::PRIO_PROCESS, process) };
    // It gives -1 for a failure too, but the only one is that there is no such process.
    if priority == -1
        && let Err(error) = super::signals::send(process as i32, 0)
        && error.raw_os_error() == Some(libc::ESRCH)
    {
        return Err(error);
    }
    Ok(priority)
}

pub fn set_priority(process: u32, priority: i32) -> io::Result<()> {
    // SAFETY: the call takes only numbers.
    checked(unsafe { libc::setpriority(libc::PRIO_PROCESS, process, priority) }).map(drop)
}
