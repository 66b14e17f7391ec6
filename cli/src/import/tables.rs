//! The tables of Wallet's schema 0.10. `schema` knows what the earlier ones lack.

pub struct Table {
    pub name: &'static str,
    /// As a `SELECT` lists them.
    pub columns: &'static str,
}

pub const TABLES: [Table; 13] = [
    Table { name: "types", columns: "ty_name, ty_class" },
    Table { name: "acl_schemes", columns: "as_name, as_class" },
    Table { name: "enctypes", columns: "en_name" },
    Table { name: "sync_targets", columns: "st_name" },
    Table { name: "acls", columns: "ac_id, ac_name" },
    Table { name: "acl_entries", columns: "ae_id, ae_scheme, ae_identifier" },
    Table {
        name: "acl_history",
        columns: "ah_id, ah_acl, ah_name, ah_action, ah_scheme, ah_identifier, ah_by, ah_from, ah_on",
    },
    Table {
        name: "objects",
        columns: "ob_type, ob_name, ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy, \
                  ob_acl_flags, ob_expires, ob_created_by, ob_created_from, ob_created_on, \
                  ob_stored_by, ob_stored_from, ob_stored_on, \
                  ob_downloaded_by, ob_downloaded_from, ob_downloaded_on, ob_comment",
    },
    Table { name: "flags", columns: "fl_type, fl_name, fl_flag" },
    Table { name: "keytab_enctypes", columns: "ke_name, ke_enctype" },
    Table { name: "keytab_sync", columns: "ks_name, ks_target" },
    Table { name: "duo", columns: "du_name, du_type, du_key" },
    Table {
        name: "object_history",
        columns: "oh_id, oh_type, oh_name, oh_action, oh_field, oh_type_field, oh_old, oh_new, \
                  oh_by, oh_from, oh_on",
    },
];
