//! Reserved names that a superuser allows.

use super::site::{Flavor, KADMIN_PRINCIPAL, Site, call};

#[test]
fn only_a_superuser_allows_a_name_and_never_this_servers_own() {
    let site = Site::new(Flavor::Mit);
    let (own, client) = ("postgres/db.example.com", "wallet/db.example.com");
    site.cluster()
        .configure(&format!("krb_server_keyfile = '{}'", site.mit().keytab(own).display()));
    site.cluster().restart();
    site.set("client_keytab", &site.mit().keytab(client).to_string_lossy());
    let never = [
        own,
        "POSTGRES/db.example.com.",
        client,
        KADMIN_PRINCIPAL,
        "krbtgt/EXAMPLE.COM",
        "kadmin/db.example.com",
    ];
    let setting = format!("host/root,{}", never.join(","));
    let admin = site.admin();
    site.refuses(&admin, &call("create", "host/root"), "22023", "invalid keytab name");
    admin.fails(
        &format!("SET wallet.keytab_allowed_names = '{setting}'"),
        "42501",
        "permission denied",
    );

    site.set("keytab_allowed_names", &setting);
    let admin = site.admin();
    for name in never {
        site.refuses(&admin, &call("create", name), "22023", "it is reserved for");
    }
    for name in ["host/ROOT", "host/root.", "host/admin"] {
        site.refuses(&admin, &call("create", name), "22023", "invalid keytab name");
    }
    admin.run(&call("create", "host/root"));
    site.mit().kinit_with("host/root", &admin.bytes(&call("get", "host/root"))).unwrap();
    admin.run(&call("destroy", "host/root"));
    site.settle();
    assert!(!site.has_principal("host/root"));
}
