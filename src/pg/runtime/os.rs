//! Threads and child processes that leave the backend undisturbed.

use std::io;
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

static RUNNING_THREADS: AtomicUsize = AtomicUsize::new(0);

pub fn running_threads() -> usize {
    RUNNING_THREADS.load(Ordering::SeqCst)
}

/// Libraries' exit handlers would free what a thread that is still in one of them is using,
/// and a backend that crashes restarts the cluster. PostgreSQL has cleaned up by now.
extern "C" fn skip_exit_handlers_if_threads_run() {
    if running_threads() > 0 {
        // SAFETY: ends the process, which is exiting anyway.
        unsafe { libc::_exit(0) };
    }
}

/// Starts a thread that takes none of the backend's signals. `work` must not touch PostgreSQL.
pub fn spawn_thread(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    struct Counted;
    impl Drop for Counted {
        fn drop(&mut self) {
            RUNNING_THREADS.fetch_sub(1, Ordering::SeqCst);
        }
    }
    RUNNING_THREADS.fetch_add(1, Ordering::SeqCst);
    let counted = Counted;
    let (mut all, mut before) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each set is filled before it is read. A new thread inherits its creator's mask.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_BLOCK, all.as_ptr(), before.as_mut_ptr());
        let thread = std::thread::Builder::new().spawn(move || {
            let _counted = counted;
            work();
        });
        libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), std::ptr::null_mut());
        thread.map(drop)
    }
}

/// Call it on giving up on a thread. Handlers run newest first, so this one precedes those of
/// the libraries that the thread has started.
pub fn tolerate_threads_at_exit() {
    static REGISTERED: Once = Once::new();
    REGISTERED.call_once(|| {
        // SAFETY: the handler lives as long as the process.
        unsafe { libc::atexit(skip_exit_handlers_if_threads_run) };
    });
}

/// Gives the child its own process group, default signal handling, no descriptor but the
/// standard three, and no longer a life than this process.
pub fn isolate(command: &mut Command) {
    let prepare = || {
        // SAFETY: all are system calls that are safe between fork and exec.
        unsafe {
            for signal in 1..libc::SIGRTMIN() {
                libc::signal(signal, libc::SIG_DFL);
            }
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            // Marked, not closed, so that Rust's own pipe can still report a failed exec.
            if libc::syscall(libc::SYS_close_range, 3, u32::MAX, libc::CLOSE_RANGE_CLOEXEC) != 0 {
                for descriptor in 3..libc::sysconf(libc::_SC_OPEN_MAX).clamp(1024, 1 << 20) as i32 {
                    libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
                }
            }
        }
        Ok(())
    };
    // SAFETY: the closure allocates nothing and takes no lock.
    unsafe { command.process_group(0).pre_exec(prepare) };
}

/// Leaves the child unreaped, so that its id cannot be reused before `kill_group`.
pub fn has_exited(child: &Child) -> bool {
    let options = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
    // SAFETY: all zeros is a valid siginfo_t, and its pid stays zero if the child is running.
    unsafe {
        let mut state: libc::siginfo_t = std::mem::zeroed();
        libc::waitid(libc::P_PID, child.id(), &mut state, options) == 0 && state.si_pid() != 0
    }
}

/// Kills an isolated, unreaped child and all that it started.
pub fn kill_group(child: &Child) {
    // SAFETY: the group has the id of our own child, which no other process can have yet.
    unsafe { libc::killpg(child.id() as i32, libc::SIGKILL) };
}

/// The first of `sources` whose read would return at once, after waiting about `wait` for one.
pub fn first_readable(sources: &[BorrowedFd<'_>], wait: Duration) -> Option<usize> {
    let watch = |source: &BorrowedFd<'_>| libc::pollfd {
        fd: source.as_raw_fd(),
        events: libc::POLLIN,
        revents: 0,
    };
    let mut watched: Vec<_> = sources.iter().map(watch).collect();
    let wait = wait.as_millis().clamp(1, i32::MAX as u128) as i32;
    // SAFETY: the pointer and the length are those of a live vector.
    unsafe { libc::poll(watched.as_mut_ptr(), watched.len() as libc::nfds_t, wait) };
    watched.iter().position(|source| source.revents != 0)
}

/// Whether a read would return at once, after waiting at most `wait` for that.
pub fn is_readable(source: &impl AsRawFd, wait: Duration) -> bool {
    let mut watched = libc::pollfd { fd: source.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    // SAFETY: one live pollfd.
    unsafe { libc::poll(&mut watched, 1, wait.as_millis() as i32) > 0 }
}
