//! OpenBao on loopback, with Raft storage and a file audit device, if `bao` is on the path.

use std::env;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::thread;
use std::time::{Duration, Instant};

use wallet_tests::{Daemon, ServerDir, free_port, wait_until};

struct Client(BufReader<TcpStream>);

impl Client {
    fn new(port: u16) -> Self {
        let stream = TcpStream::connect(("127.0.0.1", port)).expect("cannot reach OpenBao");
        stream.set_nodelay(true).expect("cannot set TCP_NODELAY");
        Self(BufReader::new(stream))
    }

    /// The body of a reply that says it succeeded.
    fn try_call(
        &mut self,
        method: &str,
        path: &str,
        token: &str,
        body: &str,
    ) -> Result<String, String> {
        let request = format!(
            "{method} /v1/{path} HTTP/1.1\r\nHost: localhost\r\nX-Vault-Token: {token}\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        );
        self.0.get_mut().write_all(request.as_bytes()).expect("cannot write to OpenBao");
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            assert!(
                self.0.read_line(&mut head).expect("cannot read from OpenBao") > 0,
                "OpenBao hung up"
            );
        }
        let length = head
            .split("Content-Length: ")
            .nth(1)
            .and_then(|rest| rest.lines().next()?.parse().ok());
        let mut body = vec![0; length.unwrap_or(0)];
        self.0.read_exact(&mut body).expect("cannot read from OpenBao");
        let body = String::from_utf8(body).expect("OpenBao's reply is not UTF-8");
        if head.starts_with("HTTP/1.1 20") { Ok(body) } else { Err(head + &body) }
    }

    #[track_caller]
    fn call(&mut self, method: &str, path: &str, token: &str, body: &str) -> String {
        self.try_call(method, path, token, body).unwrap_or_else(|reply| panic!("{path}: {reply}"))
    }
}

/// The first string in a JSON reply after that key.
fn field(json: &str, key: &str) -> String {
    let value = json.split(&format!("\"{key}\":")).nth(1).and_then(|rest| rest.split('"').nth(1));
    value.unwrap_or_else(|| panic!("no {key} in {json}")).to_owned()
}

pub struct OpenBao {
    _server: Daemon,
    folder: ServerDir,
    port: u16,
    /// Its policy lets it read the secrets, and nothing else.
    token: String,
    secrets: u64,
}

impl OpenBao {
    /// With that many secrets of 1 KiB.
    pub fn start(secrets: u64) -> Option<Self> {
        let program = env::split_paths(&env::var_os("PATH")?)
            .map(|folder| folder.join("bao"))
            .find(|file| file.is_file())?;
        let (folder, port, cluster_port) = (ServerDir::new(), free_port(), free_port());
        let path = folder.path().display();
        let config = format!(
            r#"storage "raft" {{ path = "{path}" }}
               listener "tcp" {{
                   address = "127.0.0.1:{port}"
                   cluster_address = "127.0.0.1:{cluster_port}"
                   tls_disable = true
               }}
               audit "file" "log" {{
                   options {{ file_path = "{path}/audit.log" }}
               }}
               api_addr = "http://127.0.0.1:{port}"
               cluster_addr = "https://127.0.0.1:{cluster_port}""#
        );
        let mut command = folder.command(program);
        command.args(["server", "-config"]).arg(folder.write("bao.hcl", config));
        let server = Daemon::on_port(command, port);

        let mut client = Client::new(port);
        let keys =
            client.call("PUT", "sys/init", "", r#"{"secret_shares": 1, "secret_threshold": 1}"#);
        let root = field(&keys, "root_token");
        client.call("PUT", "sys/unseal", "", &format!(r#"{{"key": "{}"}}"#, field(&keys, "keys")));
        wait_until("OpenBao is the leader", || {
            client.try_call("POST", "sys/mounts/kv", &root, r#"{"type": "kv"}"#).is_ok()
        });
        client.call(
            "PUT",
            "sys/policies/acl/reader",
            &root,
            r#"{"policy": "path \"kv/*\" { capabilities = [\"read\"] }"}"#,
        );
        let token = field(
            &client.call("POST", "auth/token/create", &root, r#"{"policies": ["reader"]}"#),
            "client_token",
        );
        for number in 0..secrets {
            client.call(
                "POST",
                &format!("kv/secret{number}"),
                &root,
                &format!(r#"{{"data": "{number:01024}"}}"#),
            );
        }
        Some(Self { _server: server, folder, port, token, secrets })
    }

    fn audit_bytes(&self) -> u64 {
        self.folder.join("audit.log").metadata().expect("OpenBao has no audit log").len()
    }

    /// Reads a second, over one second of which the first quarter is warm-up.
    pub fn rate(&self, clients: u32) -> f64 {
        let (started, audited) = (Instant::now(), self.audit_bytes());
        let (from, until) = (Duration::from_millis(250), Duration::from_secs(1));
        let (port, token, secrets) = (self.port, &self.token, self.secrets);
        let read = |first: u64| {
            let (mut client, mut counted) = (Client::new(port), 0);
            for number in
                (first..).map(|turn| turn * 7 % secrets).take_while(|_| started.elapsed() < until)
            {
                let reply = client.call("GET", &format!("kv/secret{number}"), token, "");
                assert!(reply.len() > 1024, "OpenBao gave no secret: {reply}");
                counted += u32::from(started.elapsed() > from);
            }
            counted
        };
        let reads: u32 = thread::scope(|scope| {
            let readers: Vec<_> = (0..clients)
                .map(|client| scope.spawn(move || read(100 * u64::from(client))))
                .collect();
            readers.into_iter().map(|reader| reader.join().expect("a reader failed")).sum()
        });
        assert!(self.audit_bytes() > audited, "OpenBao recorded nothing");
        f64::from(reads) / (until - from).as_secs_f64()
    }
}
