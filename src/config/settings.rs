//! What belongs to the machine: the `wallet.` settings of `postgresql.conf`.

use crate::pg::setting::{self, Number, Text, Unit};

macro_rules! settings {
    ($($name:ident: $kind:ident($($argument:expr),*);)*) => {
        $(pub static $name: $kind = $kind::new($($argument),*);)*

        pub fn define() {
            $($name.define();)*
            setting::reserve_prefix();
        }
    };
}

settings! {
    KEY_FILE: Text(c"wallet.key_file", None, c"File that holds the master key.");
    KEY_COMMAND: Text(c"wallet.key_command", None, c"Shell command that prints the master key, in place of a file.");
    PREVIOUS_KEY_FILE: Text(c"wallet.previous_key_file", None, c"File that holds the master key that is being replaced.");
    PREVIOUS_KEY_COMMAND: Text(c"wallet.previous_key_command", None, c"Shell command that prints the master key that is being replaced.");
    CACHE_SIZE: Number(c"wallet.cache_size", 65536, 64, Unit::Kilobytes, c"Memory that a connection may use for its caches.");
    LOGIN_QUOTA: Number(c"wallet.login_quota", 2048, 16, Unit::Kilobytes, c"Space for one login's refusals in a day, and for its unopened sessions.");
    LOCK_GRACE: Number(c"wallet.lock_grace", 2000, 1, Unit::Milliseconds, c"How long an administrator's change waits before it ends the sessions in its way.");

    // The server's log.
    LOG_REDACTION: Text(c"wallet.log_redaction", Some(c"on"), c"Whether secrets are kept out of the server's log and pg_stat_statements.");
    LOG_WRAPPERS: Text(c"wallet.log_wrappers", None, c"The site's own functions whose arguments are secrets, separated by commas.");

    // Every external system.
    REMOTE_TIMEOUT: Number(c"wallet.remote_timeout", 5000, 1, Unit::Milliseconds, c"Longest wait for an external system.");
    REMOTE_CACHE_TTL: Number(c"wallet.remote_cache_ttl", 0, 0, Unit::Milliseconds, c"How long an external system's answer is reused beyond its statement.");
    REALM: Text(c"wallet.realm", None, c"The local Kerberos realm.");
    CLIENT_KEYTAB: Text(c"wallet.client_keytab", None, c"Keytab with which verifiers authenticate to LDAP and remctl.");
    CLIENT_PRINCIPAL: Text(c"wallet.client_principal", None, c"Principal to use from wallet.client_keytab, if not its first.");
    SESSION_KEYTAB: Text(c"wallet.session_keytab", None, c"Keytab of the applications whose users' tickets open sessions.");

    // JWTs.
    JWT_CLOCK_SKEW: Number(c"wallet.jwt_clock_skew", 30_000, 0, Unit::Milliseconds, c"How long before its nbf a JWT is accepted.");
    JWKS_REFRESH: Number(c"wallet.jwks_refresh", 300_000, 1, Unit::Milliseconds, c"How long an issuer's fetched keys are used before they are fetched again.");
    JWKS_GRACE: Number(c"wallet.jwks_grace", 3_600_000, 0, Unit::Milliseconds, c"How much longer they are used while the issuer does not answer.");
    JWKS_RETRY: Number(c"wallet.jwks_retry", 10_000, 1, Unit::Milliseconds, c"Least time between fetches that fail, or that an unknown key causes.");
    JWKS_CA_FILE: Text(c"wallet.jwks_ca_file", None, c"Certificate authorities trusted for issuers' keys in place of the system's.");

    // The external scheme.
    EXTERNAL_COMMAND: Text(c"wallet.external_command", None, c"Program that decides entries of the external scheme.");

    // LDAP.
    LDAP_URL: Text(c"wallet.ldap_url", None, c"URLs of the LDAP servers, in the order to try them.");
    LDAP_BASE: Text(c"wallet.ldap_base", None, c"DN under which users' entries are found.");
    LDAP_FILTER_ATTR: Text(c"wallet.ldap_filter_attr", Some(c"krb5PrincipalName"), c"Attribute by which a user's entry is found.");
    LDAP_STRIP_REALM: Text(c"wallet.ldap_strip_realm", Some(c"off"), c"Whether entries name local users without their realm.");
    LDAP_MEMBER_ATTR: Text(c"wallet.ldap_member_attr", Some(c"member"), c"Attribute that lists a group's members.");
    LDAP_NESTED_GROUPS: Text(c"wallet.ldap_nested_groups", Some(c"off"), c"Whether a group's members include those of the groups in it.");
    LDAP_PRIMARY_GROUP: Text(c"wallet.ldap_primary_group", Some(c"off"), c"Whether an Active Directory account is a member of its primary group.");
    LDAP_IGNORE_CASE: Text(c"wallet.ldap_ignore_case", Some(c"off"), c"Whether an entry may spell a user's name in another case.");
    LDAP_BIND: Text(c"wallet.ldap_bind", Some(c"gssapi"), c"How to bind: gssapi, simple or anonymous.");
    LDAP_BIND_DN: Text(c"wallet.ldap_bind_dn", None, c"DN for a simple bind.");
    LDAP_PASSWORD_FILE: Text(c"wallet.ldap_password_file", None, c"File that holds the password for a simple bind.");
    LDAP_STARTTLS: Text(c"wallet.ldap_starttls", None, c"Whether ldap:// URLs use StartTLS. If unset, all binds but GSSAPI do.");
    LDAP_CA_FILE: Text(c"wallet.ldap_ca_file", None, c"Certificate authorities to trust for LDAP, in place of the system's.");
    LDAP_ALLOW_CLEAR_PASSWORD: Text(c"wallet.ldap_allow_clear_password", Some(c"off"), c"Whether a simple bind may go without TLS.");

    // NetDB.
    NETDB_HOST: Text(c"wallet.netdb_host", None, c"Host of NetDB's remctl server.");
    NETDB_PORT: Number(c"wallet.netdb_port", 4373, 1, Unit::None, c"Port of NetDB's remctl server.");
    NETDB_PRINCIPAL: Text(c"wallet.netdb_principal", None, c"Principal of NetDB's remctl server, if not its host principal.");

    // AFS.
    PTS_CELL: Text(c"wallet.pts_cell", None, c"AFS cell whose groups the pts scheme names.");
    PTS_AUTH: Text(c"wallet.pts_auth", Some(c"token"), c"How pts authenticates: token, localauth or none.");
    PTS_COMMAND: Text(c"wallet.pts_command", Some(c"pts"), c"OpenAFS's pts program.");
    PTS_CONFIG: Text(c"wallet.pts_config", None, c"Folder with the CellServDB that pts uses in place of its own.");

    // Keytab objects.
    KADMIN_PRINCIPAL: Text(c"wallet.kadmin_principal", None, c"Principal as which the wallet manages keytabs.");
    KADMIN_KEYTAB: Text(c"wallet.kadmin_keytab", None, c"Keytab of wallet.kadmin_principal.");
    KADMIN_SERVER: Text(c"wallet.kadmin_server", None, c"Host, or host:port, of kadmind if not the one in krb5.conf, or of a domain controller.");
    KADMIN_FLAVOR: Text(c"wallet.kadmin_flavor", Some(c"mit"), c"The kind of KDC: mit, heimdal or ad.");
    KADMIN_COMMAND: Text(c"wallet.kadmin_command", Some(c"kadmin"), c"The kadmin program.");
    KEYTAB_ALLOWED_NAMES: Text(c"wallet.keytab_allowed_names", None, c"Keytab names that are allowed though reserved or outside the pattern, separated by commas.");
    KEYTAB_PATTERN: Text(c"wallet.keytab_pattern", Some(c"[^/]+/[^/]+[.][^/]+|service/[^/]+"), c"Regular expression that the whole of a keytab's name must match.");
    KEYTAB_FLAGS: Text(c"wallet.keytab_flags", Some(c"-clearpolicy"), c"Options with which MIT's kadmin adds a principal.");
    KEYTAB_TMP: Text(c"wallet.keytab_tmp", None, c"Folder for temporary key files, if not the server's own temporary folder.");

    // Keytab objects in Active Directory.
    AD_BASE_DN: Text(c"wallet.ad_base_dn", None, c"DN of the Active Directory domain.");
    AD_COMPUTER_RDN: Text(c"wallet.ad_computer_rdn", None, c"Where under wallet.ad_base_dn the accounts of host keytabs are.");
    AD_USER_RDN: Text(c"wallet.ad_user_rdn", None, c"Where under wallet.ad_base_dn the accounts of other keytabs are.");
    AD_SERVICE_PREFIX: Text(c"wallet.ad_service_prefix", None, c"Start of the name of each new service account.");

    // Duo objects.
    DUO_KEY_FILE: Text(c"wallet.duo_key_file", None, c"JSON file with the credentials for Duo's Admin API.");
    DUO_USER_ACCESS: Text(c"wallet.duo_user_access", Some(c"all"), c"Which Duo users may log in through a new integration: all or none.");
    DUO_CA_FILE: Text(c"wallet.duo_ca_file", None, c"Certificate authorities trusted for Duo in place of the system's.");
}
