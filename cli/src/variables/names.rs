//! Which secrets can be variables, and which variables a folder's writer may set unasked.

/// Names that make a loader, shell, interpreter or common tool run code, or choose where it finds
/// code, configuration or trust. `*` stands for any beginning or ending. Case is ignored, since zsh
/// ties `path` to `PATH`, and npm and curl read either.
const RISKY: &str = "
    LD_* DYLD_* _RLD_* LDR_* GLIBC_TUNABLES MALLOC_* HOSTALIASES LOCALDOMAIN RES_OPTIONS TZDIR
    PATH GCONV_PATH LOCPATH NLSPATH LIBPATH SHLIB_PATH HOME TMPDIR TMP TEMP XDG_* TERMINFO* TERMCAP

    ENV BASH* SHELL SHELLOPTS IFS CDPATH FPATH MANPATH MAILPATH MODULE_PATH ZDOTDIR INPUTRC
    PS0 PS1 PS2 PS3 PS4 PROMPT PROMPT2 PROMPT3 PROMPT4 PROMPT_COMMAND PROMPT_EOL_MARK RPROMPT*
    RPS1 RPS2 SPROMPT NULLCMD READNULLCMD PRECMD_FUNCTIONS PREEXEC_FUNCTIONS CHPWD_FUNCTIONS
    PWD OLDPWD GLOBIGNORE EXECIGNORE POSIXLY_CORRECT FCEDIT HISTFILE HISTCMD HISTSIZE SAVEHIST
    RANDOM SRANDOM SECONDS LINENO OPTIND MAILCHECK TMOUT SHLVL COLUMNS LINES FUNCNEST KEYTIMEOUT
    LISTMAX UID EUID GID EGID PPID

    *EDITOR VISUAL *PAGER BROWSER *ASKPASS LESS LESSOPEN LESSCLOSE LESSKEY* MANOPT VIMINIT EXINIT
    VIMRUNTIME GIT_* SSH_AUTH_SOCK SSH_SK_* RSYNC_RSH RSYNC_CONNECT_PROG TAR_OPTIONS ZIPOPT
    CURL_HOME WGETRC GNUPGHOME AWKPATH AWKLIBPATH MAKEFLAGS GNUMAKEFLAGS MAKEFILES CC CXX CPP LD AR
    CFLAGS CXXFLAGS CPPFLAGS LDFLAGS CPATH *_INCLUDE_PATH LIBRARY_PATH COMPILER_PATH
    GCC_EXEC_PREFIX PKG_CONFIG* DOCKER_HOST DOCKER_CONFIG KUBECONFIG AWS_CONFIG_FILE
    AWS_SHARED_CREDENTIALS_FILE CLOUDSDK_PYTHON* TF_CLI_* ANSIBLE_CONFIG *_PLUGINS *_PLUGIN_PATH
    GTK_MODULES GTK_PATH GIO_* SASL_PATH KRB5_CONFIG KRB5_KDC_PROFILE KRB5_TRACE GSS_MECH_CONFIG
    PSQLRC PGSERVICEFILE PGSYSCONFDIR

    PYTHON* PIP_* UV_* VIRTUAL_ENV CONDA_* PYTEST_ADDOPTS DJANGO_SETTINGS_MODULE FLASK_APP
    GUNICORN_CMD_ARGS UWSGI_* PERL* RUBY* GEM_HOME GEM_PATH BUNDLE_GEMFILE BUNDLE_PATH
    BUNDLE_APP_CONFIG NODE_OPTIONS NODE_PATH NODE_REPL_* NPM_CONFIG_* YARN_* COREPACK_* BUN_OPTIONS
    ELECTRON_RUN_AS_NODE *JAVA_OPTIONS JAVA_TOOL_OPTIONS *_OPTS JAVA_HOME *CLASSPATH DOTNET_STARTUP_HOOKS
    DOTNET_ADDITIONAL_DEPS DOTNET_ROOT* ASPNETCORE_HOSTINGSTARTUPASSEMBLIES CORECLR_* COR_* MONO_*
    PSMODULEPATH PHPRC PHP_INI_SCAN_DIR LUA_* TCLLIBPATH TCL_LIBRARY R_PROFILE* R_ENVIRON* R_LIBS* R_HOME
    JULIA_* ERL_* ELIXIR_ERL_OPTIONS GOFLAGS GOROOT GOPATH GOENV GOPROXY GOTOOLCHAIN CGO_* RUSTC*
    RUSTDOC* RUSTFLAGS RUSTUP_* CARGO_HOME CARGO_BUILD_* CARGO_TARGET_* CARGO_ENCODED_*

    OPENSSL_* SSL_CERT_FILE SSL_CERT_DIR SSLKEYLOGFILE *_CA_BUNDLE NODE_EXTRA_CA_CERTS
    NODE_TLS_REJECT_UNAUTHORIZED HTTP_PROXY HTTPS_PROXY FTP_PROXY ALL_PROXY WALLET_TOKEN*";

#[derive(clap::Args)]
pub struct Allowed {
    /// Let the folder set a variable that can run code, such as PATH or LD_PRELOAD; repeat for more
    #[arg(long = "allow", value_name = "NAME", value_delimiter = ',')]
    names: Vec<String>,
}

impl Allowed {
    /// Why a secret may not be set in somebody's environment.
    pub fn objection(&self, name: &str, value: &[u8]) -> Option<String> {
        let is_refused = is_risky(name) && !self.names.iter().any(|allowed| allowed == name);
        objection(name, value).or_else(|| {
            is_refused.then(|| {
                format!("{name} can make programs run other code (--allow {name} sets it)")
            })
        })
    }
}

/// Why a secret cannot be a variable at all.
fn objection(name: &str, value: &[u8]) -> Option<String> {
    if let Some((folder, _)) = name.rsplit_once('/') {
        return Some(format!("it is in the subfolder {folder}/, so add that to the prefix"));
    }
    if !is_variable(name) {
        return Some("a variable's name has only letters, digits and _, and no digit first".into());
    }
    value.contains(&0).then(|| "a variable cannot hold a NUL byte".into())
}

pub fn is_variable(name: &str) -> bool {
    name.bytes().next().is_some_and(|first| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn is_risky(name: &str) -> bool {
    let name = name.to_ascii_uppercase();
    RISKY.split_whitespace().any(|pattern| match pattern.split_once('*') {
        Some((start, end)) => name.starts_with(start) && name.ends_with(end),
        None => name == pattern,
    })
}
