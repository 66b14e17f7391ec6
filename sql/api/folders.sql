CREATE FUNCTION @extschema@.wallet_folder_by_acl(
    prefix text, readers text, writers text DEFAULT NULL, managers text DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_folder_by_acl_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_folder_by_acl IS
    'ADMIN: lets those ACLs decide for the objects below the prefix that have no owner. It replaces what the folder had.';

CREATE FUNCTION @extschema@.wallet_folder_by_scope(
    prefix text, type text, read_privilege text, write_privilege text DEFAULT NULL,
    manage_privilege text DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_folder_by_scope_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_folder_by_scope IS
    'ADMIN: lets privileges in the scope type:KEY decide for the objects below the prefix and KEY/. It replaces what the folder had.';

CREATE FUNCTION @extschema@.wallet_folder_delete(prefix text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_folder_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_folder_delete IS
    'ADMIN: removes a folder. Its objects stay, and the next shorter prefix decides for them.';
