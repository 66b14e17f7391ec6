CREATE FUNCTION @extschema@.wallet_init(admin text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_init_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_init IS
    'Superuser, once: makes the keys, and the ACL ADMIN with that principal (by default the caller).';

CREATE FUNCTION @extschema@.wallet_whoami() RETURNS text
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_whoami_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_whoami IS
    'The caller''s principal.';

CREATE FUNCTION @extschema@.wallet_act_as(principal text, host text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_act_as_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_act_as IS
    'For the delegate ACL: acts as that principal until the transaction ends. History names both.';

CREATE FUNCTION @extschema@.wallet_policy_set(name text, value text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_policy_set_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_policy_set IS
    'Superuser: changes a row of wallet.policies.';

CREATE FUNCTION @extschema@.wallet_hook_set(name text, fn regprocedure) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_hook_set_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_hook_set IS
    'Superuser: sets the hook default_owner, verify_name, verify_acl_name, is_for_host or ldap_map_principal. NULL clears it.';

CREATE FUNCTION @extschema@.wallet_scheme_register(name text, fn regprocedure) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scheme_register_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scheme_register IS
    'Superuser: adds an ACL scheme, or replaces its verifier fn(principal, identifier, type, name), which returns boolean.';

CREATE FUNCTION @extschema@.wallet_type_register(name text, generator regprocedure DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_type_register_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_type_register IS
    'Superuser: adds an object type, stored like file or, given generator(type, name), generated like password.';

CREATE FUNCTION @extschema@.wallet_type_register_duo(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_type_register_duo_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_type_register_duo IS
    'Superuser: adds the object type duo-APPLICATION, whose objects are Duo integrations of that type.';

CREATE FUNCTION @extschema@.wallet_global_acl_set(capability text, acl text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_global_acl_set_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_global_acl_set IS
    'ADMIN: gives the capability audit or delegate to an ACL. NULL or an empty name takes it away.';

CREATE FUNCTION @extschema@.wallet_doctor()
    RETURNS TABLE ("check" text, status text, detail text, hint text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_doctor_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_doctor IS
    'ADMIN or audit: tries the key, each configured external service and the risky settings. The status is ok, warning or error.';

CREATE FUNCTION @extschema@.wallet_verify()
    RETURNS TABLE ("check" text, status text, detail text, hint text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_verify_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_verify IS
    'ADMIN or audit: checks that every reference resolves, every kept version decrypts and every link matches its table.';

CREATE FUNCTION @extschema@.wallet_cleanup() RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_cleanup_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_cleanup IS
    'ADMIN: tries again the deletions in wallet.pending_deletions, and returns how many it carried out.';
