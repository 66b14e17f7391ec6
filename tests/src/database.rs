//! A database that belongs to one test.

use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering};
use std::thread;

use crate::{Cluster, Conn, SUPERUSER, output};

/// A fresh database, without the extension.
pub struct Database {
    cluster: Cluster,
    name: String,
}

impl Database {
    /// On the shared cluster.
    #[expect(clippy::new_without_default, reason = "it creates a database")]
    #[track_caller]
    pub fn new() -> Self {
        Self::on(&Cluster::shared())
    }

    #[track_caller]
    pub fn on(cluster: &Cluster) -> Self {
        Self::with_options(cluster, "")
    }

    /// With options of `CREATE DATABASE`, such as `ENCODING 'LATIN1'`.
    #[track_caller]
    pub fn with_options(cluster: &Cluster, options: &str) -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        let name = format!("test_{}", NEXT.fetch_add(1, Ordering::Relaxed));
        let create = format!("CREATE DATABASE {name} TEMPLATE template0 {options}");
        cluster.superuser().run(&create);
        Self { cluster: cluster.clone(), name }
    }

    /// One that something else has created.
    pub fn existing(cluster: &Cluster, name: &str) -> Self {
        Self { cluster: cluster.clone(), name: name.to_owned() }
    }

    /// This database as a standby has it, once that has caught up.
    #[track_caller]
    pub fn on_standby(&self, standby: &Cluster) -> Self {
        standby.catch_up_with(&self.cluster);
        self.moved_to(standby)
    }

    /// The database of this name in a cluster that was made from this one.
    pub fn moved_to(&self, cluster: &Cluster) -> Self {
        Self { cluster: cluster.clone(), name: self.name.clone() }
    }

    pub fn cluster(&self) -> &Cluster {
        &self.cluster
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// A new connection of an unprivileged role, which is created if need be.
    ///
    /// Roles belong to the cluster: a test that alters one gives it a name of its own.
    #[track_caller]
    pub fn login(&self, role: &str) -> Conn {
        self.cluster.ensure_role(role);
        self.cluster.connect(&self.name, role)
    }

    /// Like `login`, but from 127.0.0.1 instead of through the socket.
    #[track_caller]
    pub fn login_tcp(&self, role: &str) -> Conn {
        self.cluster.ensure_role(role);
        self.cluster.connect_tcp(&self.name, role)
    }

    #[track_caller]
    pub fn superuser(&self) -> Conn {
        self.cluster.connect(&self.name, SUPERUSER)
    }

    /// [`Cluster::command`], set to connect to this database.
    pub fn command(&self, program: &str) -> Command {
        let mut command = self.cluster.command(program);
        command.env("PGDATABASE", &self.name);
        command
    }

    /// Runs psql as the superuser, stopping at the first error, and returns what it printed.
    #[track_caller]
    pub fn psql(&self, args: &[&str]) -> String {
        let options = ["--no-psqlrc", "--set=ON_ERROR_STOP=1"];
        output(self.command("psql").args(options).args(args))
    }

    #[track_caller]
    pub fn pg_dump(&self, args: &[&str]) -> String {
        output(self.command("pg_dump").args(args))
    }

    /// Restores into this database. Any error fails the test.
    #[track_caller]
    pub fn pg_restore(&self, args: &[&str]) -> String {
        let options = ["--dbname", &self.name];
        output(self.command("pg_restore").args(options).args(args))
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        if self.cluster.is_shared() && !thread::panicking() {
            let drop = format!("DROP DATABASE {} WITH (FORCE)", self.name);
            // This only saves space, so a database that is still in use may stay.
            let _ = self.cluster.superuser().try_run(&drop);
        }
    }
}
