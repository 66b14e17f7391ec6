//! Keytabs and the LDAP schemes, against Samba as a domain controller.

mod groups;
mod guards;
mod keytabs;
mod site;

use std::env;
use std::process::Command;

use wallet_tests::{assert_contains, output, repo_path};

use self::site::Site;

/// A controller's ports are fixed, so this runs itself again in a network namespace, PostgreSQL and
/// all. It is one test because a domain takes some seconds to provision.
#[test]
fn the_wallet_works_with_a_real_domain() {
    const INSIDE: &str = "WALLET_IN_SAMBA_NAMESPACE";
    if env::var_os(INSIDE).is_none() {
        let mut again = Command::new(repo_path("scripts/samba-namespace.sh"));
        again.env(INSIDE, "1").arg(env::current_exe().unwrap());
        again.args(["--exact", "active_directory::the_wallet_works_with_a_real_domain"]);
        return assert_contains(&output(&mut again), " 1 passed");
    }
    let site = Site::as_the_manual_says();

    keytabs::each_get_replaces_the_keys(&site);
    keytabs::enctypes_choose_the_keys(&site);
    keytabs::long_and_similar_names_get_accounts_of_their_own(&site);
    keytabs::accounts_go_with_a_destroy_or_a_rollback(&site);
    keytabs::wrong_settings_and_rights_are_reported(&site);

    guards::other_accounts_and_controllers_are_out_of_reach(&site);
    guards::an_existing_account_is_only_adopted(&site);
    guards::an_account_that_gains_power_is_left_alone(&site);
    guards::no_keytab_logs_in_under_a_chosen_name(&site);

    groups::any_dn_can_be_a_member(&site);
    groups::settings_count_nested_and_primary_groups(&site);
    groups::a_setting_ignores_case(&site);
    groups::a_disabled_or_expired_account_gets_nothing(&site);
    groups::an_account_whose_status_is_hidden_gets_nothing(&site);
    groups::a_setting_picks_the_principal(&site);
}
