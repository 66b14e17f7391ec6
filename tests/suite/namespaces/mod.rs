//! Namespaces, and the managers who run their users.

mod authority;
mod disabled;
mod managers;

use wallet_tests::Wallet;

pub const WEB: &str = "web";
pub const GET: &str = "SELECT wallet_object_get_text('file', 'plan')";
const NONE: [&str; 0] = [];

/// `WEB` manages `app:`, whose group `app:team` has `app:ann` and owns a secret. Sam is in `staff`,
/// outside any namespace, and `other:` has a user and a group too.
pub fn hosted(wallet: Wallet) -> Wallet {
    wallet.cluster().ensure_role(WEB);
    wallet.admin().run(
        "SELECT wallet_acl_create('web'), wallet_acl_add('web', 'krb5', 'web');
         SELECT wallet_namespace_create('app:', 'web'), wallet_namespace_create('other:');
         SELECT wallet_user_create(name) FROM unnest('{sam,app:ann,other:olga}'::text[]) name;
         SELECT wallet_group_create(name) FROM unnest('{staff,app:team,other:team}'::text[]) name;
         SELECT wallet_group_add_user('staff', 'sam'), wallet_group_add_user('app:team', 'app:ann');
         SELECT wallet_acl_create('team'), wallet_acl_add('team', 'group', 'app:team');
         SELECT wallet_object_create('file', 'plan', 'team'), wallet_object_store('file', 'plan', 'grow');
         SELECT wallet_privilege_create('read'), wallet_role_create('viewer'), wallet_role_add_privilege('viewer', 'read')",
    );
    wallet
}

/// One transaction, as `app:ann`.
pub fn as_ann(sql: &str) -> String {
    format!("SELECT wallet_act_as('app:ann'); {sql}")
}
