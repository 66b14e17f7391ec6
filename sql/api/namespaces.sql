CREATE FUNCTION @extschema@.wallet_namespace_create(prefix text, managers text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_namespace_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_namespace_create IS
    'ADMIN: makes a namespace, whose users and groups the members of that ACL manage.';

CREATE FUNCTION @extschema@.wallet_namespace_set_managers(prefix text, managers text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_namespace_set_managers_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_namespace_set_managers IS
    'ADMIN: replaces the ACL of a namespace''s managers. NULL or an empty name leaves it with none.';

CREATE FUNCTION @extschema@.wallet_namespace_delete(prefix text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_namespace_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_namespace_delete IS
    'ADMIN: deletes a namespace that has no users, groups, ACL entries or issuer.';
