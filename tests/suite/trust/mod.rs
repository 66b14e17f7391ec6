//! What the wallet trusts: its own objects, a superuser's settings, and its own version.

mod lesser_roles;
mod loading;
mod next_user;
mod outdated;
mod owner;
mod settings;

use wallet_tests::{ALICE, Wallet};

use crate::acls::create_acl;

pub const GET: &str = "SELECT wallet_object_get_text('file', 'db')";

/// Alice owns a stored object, and every role may create in schema `play`.
pub fn populate(wallet: Wallet) -> Wallet {
    let admin = wallet.admin();
    create_acl(&admin, "web", &[("krb5", ALICE)]);
    admin.run("SELECT wallet_object_create('file', 'db', 'web'); SELECT wallet_object_store('file', 'db', 'secret')");
    wallet.superuser().run("CREATE SCHEMA play; GRANT ALL ON SCHEMA play TO PUBLIC");
    wallet
}
