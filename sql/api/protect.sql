CREATE FUNCTION @extschema@.wallet_protect_by_acl(
    "table" regclass, read_column text, write_column text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_acl_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_acl IS
    'For the table''s owner: shows and lets change each row only to the ACLs whose ids its columns hold. write_column defaults to read_column.';

CREATE FUNCTION @extschema@.wallet_protect_by_scope(
    "table" regclass, type text, "column" text, read_privilege text,
    write_privilege text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_scope_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_scope IS
    'For the table''s owner: shows and lets change each row only to holders of the privileges in the scope whose key the column holds. A NULL write_privilege means no writes.';

CREATE FUNCTION @extschema@.wallet_unprotect("table" regclass) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_unprotect_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_unprotect IS
    'For the table''s owner: drops the wallet''s policies, and turns row-level security off if no others are left.';

CREATE FUNCTION @extschema@.wallet_on_acl(acl text) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_on_acl_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_on_acl(text) IS
    'For policies: whether the ACL grants to the caller.';

CREATE FUNCTION @extschema@.wallet_on_acl(acl integer) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_on_acl_id_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_on_acl(integer) IS
    'For policies: whether the ACL with that id grants to the caller. An unknown id grants to nobody.';

CREATE FUNCTION @extschema@.wallet_my_acls() RETURNS integer[]
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_my_acls_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_my_acls IS
    'For policies: the ids of all ACLs that grant to the caller, in order.';

CREATE FUNCTION @extschema@.wallet_my_scopes(privilege text, type text) RETURNS text[]
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_my_scopes_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_my_scopes IS
    'For policies: the keys of all scopes of that type in which the caller holds the privilege, directly or from above.';
