//! A MariaDB server on loopback, with the database `wallet` and a login that can only read it.

use wallet_tests::{Daemon, ServerDir, Unpacked, feed, free_port, output};

pub const PASSWORD: &str = "p@ss:w/rd";

pub struct MariaDb {
    _daemon: Daemon,
    dir: ServerDir,
    package: Unpacked,
    port: u16,
}

impl MariaDb {
    pub fn start() -> Self {
        let (dir, package, port) = (ServerDir::new(), Unpacked::get("mariadb"), free_port());
        let options = [
            "--no-defaults".to_owned(),
            format!("--basedir={}", package.path("usr").display()),
            format!("--datadir={}", dir.join("data").display()),
            format!("--tmpdir={}", dir.path().display()),
            "--innodb-log-file-size=4M".to_owned(),
            "--innodb-flush-method=nosync".to_owned(),
        ];
        let mut install = package.command("mariadb-install-db", &dir);
        install.args(&options).args(["--auth-root-authentication-method=normal", "--skip-test-db"]);
        output(install.args(["--skip-name-resolve", "--force"]));
        let mut command = package.command("mariadbd", &dir);
        command.args(&options).args(["--bind-address=127.0.0.1", "--skip-name-resolve"]);
        let plugins = package.path("usr/lib/mysql/plugin");
        command.arg(format!("--plugin-dir={}", plugins.display()));
        command.arg(format!("--port={port}")).arg("--default-time-zone=-07:00");
        command.arg(format!("--socket={}", dir.join("socket").display()));
        let socket = dir.join("socket");
        let is_ready = move || std::os::unix::net::UnixStream::connect(&socket).is_ok();
        let server = Self { _daemon: Daemon::new(command, is_ready), dir, package, port };
        server.send(&format!(
            "CREATE DATABASE wallet CHARACTER SET latin1;
             CREATE USER mover@'127.0.0.1' IDENTIFIED BY '{PASSWORD}';
             GRANT SELECT ON wallet.* TO mover@'127.0.0.1'"
        ));
        server
    }

    pub fn run(&self, sql: &str) {
        self.send(&format!("USE wallet; SET sql_mode = 'NO_BACKSLASH_ESCAPES';\n{sql}"));
    }

    fn send(&self, sql: &str) {
        let mut client = self.package.command("mariadb", &self.dir);
        client.args(["--no-defaults", "--user=root", "--binary-mode"]);
        client.arg(format!("--socket={}", self.dir.join("socket").display()));
        let ended = feed(&mut client, sql.as_bytes());
        assert!(ended.status.success(), "{}", String::from_utf8_lossy(&ended.stderr));
    }

    pub fn url(&self) -> String {
        format!("mysql://mover@127.0.0.1:{}/wallet", self.port)
    }
}
