//! The postmaster of a cluster. It is this process's own child, so a killed one is reaped here
//! and cannot block the next start as a zombie.

use std::ffi::OsString;
use std::fs::{self, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::net::TcpListener;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU16, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{env, thread};

use crate::process::{kill_with_children, live_parent, signal, wait_until};
use crate::scratch::Scratch;

/// A free loopback port, below the range that the kernel hands to outgoing connections.
pub fn free_port() -> u16 {
    (0..1000)
        .map(|attempt| 15_000 + (RandomState::new().hash_one(attempt) % 17_000) as u16)
        .find(|&port| TcpListener::bind(("127.0.0.1", port)).is_ok())
        .expect("no loopback port is free")
}

pub(super) struct Server {
    pub(super) dir: PathBuf,
    pub(super) bin_dir: PathBuf,
    port: AtomicU16,
    env: Vec<(OsString, OsString)>,
    postmaster: Mutex<Option<Child>>,
}

impl Server {
    pub(super) fn new(bin_dir: PathBuf, env: Vec<(OsString, OsString)>) -> Self {
        Self {
            dir: Scratch::get().new_dir(),
            bin_dir,
            port: free_port().into(),
            env,
            postmaster: Mutex::new(None),
        }
    }

    pub(super) fn data_dir(&self) -> PathBuf {
        self.dir.join("data")
    }

    pub(super) fn port(&self) -> u16 {
        self.port.load(Ordering::Relaxed)
    }

    pub(super) fn log(&self) -> String {
        String::from_utf8_lossy(&fs::read(self.dir.join("log")).unwrap_or_default()).into_owned()
    }

    /// The environment is cleared so that the developer's own `PG*` settings and locale stay out.
    pub(super) fn command(&self, program: &str) -> Command {
        let scratch = Scratch::get();
        let mut command = Command::new(self.bin_dir.join(program));
        command
            .current_dir(&self.dir)
            .stdin(Stdio::null())
            .env_clear()
            .envs(env::vars_os().filter(|(name, _)| name == "PATH" || name == "LD_LIBRARY_PATH"))
            .env("HOME", &self.dir)
            .envs(self.env.iter().cloned());
        scratch.run_as_server(&mut command);
        command
    }

    pub(super) fn start(&self) -> Result<(), String> {
        assert!(self.postmaster().is_none(), "the server is running");
        let earlier = self.log().len();
        if self.launch() {
            return Ok(());
        }
        // Another process may have taken the port since it was chosen.
        if self.log()[earlier..].contains("could not bind") {
            self.port.store(free_port(), Ordering::Relaxed);
            if self.launch() {
                return Ok(());
            }
        }
        Err(self.log().split_off(earlier))
    }

    /// Returns whether the server came up.
    fn launch(&self) -> bool {
        let log = OpenOptions::new()
            .create(true)
            .append(true)
            .open(self.dir.join("log"))
            .expect("cannot open the server's log");
        let mut postgres = self.command("postgres");
        postgres.arg("-D").arg(self.data_dir());
        postgres.arg("-k").arg(&self.dir);
        postgres.arg("-p").arg(self.port().to_string());
        postgres.stdout(Stdio::null()).stderr(log);

        let mut slot = self.postmaster();
        let child = slot.insert(postgres.spawn().expect("cannot run postgres"));
        let mut exited = false;
        wait_until("the server starts", || {
            exited = child.try_wait().is_ok_and(|status| status.is_some());
            exited || self.is_ready(child.id())
        });
        if exited {
            *slot = None;
        }
        !exited
    }

    /// A killed server leaves its own "ready" behind, hence the check of the process id.
    fn is_ready(&self, pid: u32) -> bool {
        let file = fs::read_to_string(self.data_dir().join("postmaster.pid")).unwrap_or_default();
        file.starts_with(&format!("{pid}\n")) && file.trim_end().ends_with("\nready")
    }

    pub(super) fn reload(&self) {
        let pid = self.postmaster().as_ref().map(Child::id);
        signal("HUP", &[pid.expect("the server is not running")]);
    }

    pub(super) fn stop(&self) {
        self.shut_down("INT");
    }

    pub(super) fn kill(&self) {
        kill_with_children(self.postmaster().take().expect("the server is not running"));
    }

    pub(super) fn kill_child(&self, pid: u32) {
        let postmaster = self.postmaster().as_ref().map(Child::id);
        assert!(
            postmaster.is_some() && live_parent(pid) == postmaster,
            "{pid} is not this server's"
        );
        signal("KILL", &[pid]);
    }

    fn shut_down(&self, signal_name: &str) {
        if let Some(mut child) = self.postmaster().take() {
            signal(signal_name, &[child.id()]);
            child.wait().expect("cannot wait for the server");
        }
    }

    fn postmaster(&self) -> MutexGuard<'_, Option<Child>> {
        self.postmaster.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl super::Cluster {
    /// Lets one of this cluster's backends grow by only so many bytes, as `ulimit -v` would.
    #[track_caller]
    pub fn limit_memory(&self, pid: u32, bytes: u64) {
        let postmaster = self.server.postmaster().as_ref().map(Child::id);
        assert!(
            postmaster.is_some() && live_parent(pid) == postmaster,
            "{pid} is not this server's"
        );
        let status =
            fs::read_to_string(format!("/proc/{pid}/status")).expect("the backend is gone");
        let size = status.lines().find_map(|line| line.strip_prefix("VmSize:")?.strip_suffix("kB"));
        let kilobytes: u64 = size.and_then(|size| size.trim().parse().ok()).expect("it has a size");
        let mut prlimit = Command::new("prlimit");
        // Only the soft limit, so that it can be raised again.
        prlimit.arg(format!("--pid={pid}")).arg(format!("--as={}:", kilobytes * 1024 + bytes));
        Scratch::get().run_as_server(&mut prlimit);
        crate::output(&mut prlimit);
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if thread::panicking() {
            let log = self.log();
            let lines: Vec<&str> = log.lines().collect();
            let tail = &lines[lines.len().saturating_sub(20)..];
            eprintln!("the end of the server's log:\n{}", tail.join("\n"));
        }
        self.shut_down("QUIT");
        // Whatever is left goes with the scratch folder.
        let _ = fs::remove_dir_all(&self.dir);
    }
}
