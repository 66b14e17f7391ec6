-- What the tables' triggers and policies call. None of it is part of the API.

CREATE TYPE wallet.acl_signal AS ();
COMMENT ON TYPE wallet.acl_signal IS 'Internal. Invalidating it empties every connection''s ACL cache.';
CREATE TYPE wallet.entry_signal AS ();
COMMENT ON TYPE wallet.entry_signal IS 'Internal. Invalidating it empties every connection''s ACL cache.';
CREATE TYPE wallet.config_signal AS ();
COMMENT ON TYPE wallet.config_signal IS 'Internal. Invalidating it makes every connection reload policies, hooks, types and schemes.';
CREATE TYPE wallet.user_signal AS ();
COMMENT ON TYPE wallet.user_signal IS 'Internal. Invalidating it empties every connection''s cache of users, groups and rules.';
CREATE TYPE wallet.role_signal AS ();
COMMENT ON TYPE wallet.role_signal IS 'Internal. Invalidating it empties every connection''s cache of roles and privileges.';
CREATE TYPE wallet.scope_signal AS ();
COMMENT ON TYPE wallet.scope_signal IS 'Internal. Invalidating it empties every connection''s cache of scopes and assignments.';

CREATE FUNCTION wallet.guard_statement() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'guard_statement_wrapper';
COMMENT ON FUNCTION wallet.guard_statement IS 'Internal. Refuses statements that no row check could make safe, enters load mode, and empties caches.';

CREATE FUNCTION wallet.check_row() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'check_row_wrapper';
COMMENT ON FUNCTION wallet.check_row IS 'Internal. Authorizes and validates a change to a row, and fills in its trace columns.';

CREATE FUNCTION wallet.record_row() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'record_row_wrapper';
COMMENT ON FUNCTION wallet.record_row IS 'Internal. Writes the history of a change to a row.';

CREATE FUNCTION wallet.caller_is_admin() RETURNS boolean
    STABLE LANGUAGE c AS 'MODULE_PATHNAME', 'caller_is_admin_wrapper';
COMMENT ON FUNCTION wallet.caller_is_admin IS 'Internal. Whether the caller may do what ADMIN may.';

CREATE FUNCTION wallet.caller_is_auditor() RETURNS boolean
    STABLE LANGUAGE c AS 'MODULE_PATHNAME', 'caller_is_auditor_wrapper';
COMMENT ON FUNCTION wallet.caller_is_auditor IS 'Internal. Whether the caller may read all metadata and history.';

CREATE FUNCTION wallet.caller_sees_object(id bigint) RETURNS boolean
    STABLE COST 100 LANGUAGE c AS 'MODULE_PATHNAME', 'caller_sees_object_wrapper';
COMMENT ON FUNCTION wallet.caller_sees_object IS 'Internal. Whether an object''s ACLs let the caller show it.';

CREATE FUNCTION wallet.caller_sees_acl(id integer) RETURNS boolean
    STABLE COST 100 LANGUAGE c AS 'MODULE_PATHNAME', 'caller_sees_acl_wrapper';
COMMENT ON FUNCTION wallet.caller_sees_acl IS 'Internal. Whether an object that the caller may show uses this ACL.';

CREATE FUNCTION wallet.caller_itself() RETURNS text
    STABLE LANGUAGE c AS 'MODULE_PATHNAME', 'caller_itself_wrapper';
COMMENT ON FUNCTION wallet.caller_itself IS
    'Internal. The principal whose own rows the caller may see, or NULL.';

CREATE FUNCTION wallet.follow_link() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'follow_link_wrapper';
COMMENT ON FUNCTION wallet.follow_link IS
    'Internal. Keeps scopes and assignments in step with the rows of a linked table.';

CREATE FUNCTION wallet.follow_ddl() RETURNS event_trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'follow_ddl_wrapper';
COMMENT ON FUNCTION wallet.follow_ddl IS
    'Internal. Keeps links in step with tables and partitions that come and go.';

CREATE FUNCTION wallet.scope_keys(privilege text, type text, sample anyelement) RETURNS anyarray
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'scope_keys_wrapper';
COMMENT ON FUNCTION wallet.scope_keys IS
    'Internal. For policies: wallet_my_scopes, as values of the sample''s type.';

CREATE FUNCTION wallet.acl_keys() RETURNS integer[]
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_my_acls_wrapper';
COMMENT ON FUNCTION wallet.acl_keys IS 'Internal. For policies: wallet_my_acls.';

CREATE FUNCTION wallet.holds_globally(privilege text) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'holds_globally_wrapper';
COMMENT ON FUNCTION wallet.holds_globally IS
    'Internal. For policies: whether the caller holds the privilege in the global scope.';

CREATE FUNCTION wallet.has_parent(
    type text, key text, parent_type text, parent_key text, privilege text) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'has_parent_wrapper';
COMMENT ON FUNCTION wallet.has_parent IS
    'Internal. For policies: whether the caller holds the privilege in the scope, and that is its parent.';

CREATE FUNCTION wallet.in_set_support(internal) RETURNS internal
    LANGUAGE c AS 'MODULE_PATHNAME', 'in_set_support_wrapper';
COMMENT ON FUNCTION wallet.in_set_support IS
    'Internal. Lets the planner use an index for wallet.in_set.';

CREATE FUNCTION wallet.in_set(value anyelement, members anyarray) RETURNS boolean
    IMMUTABLE PARALLEL SAFE SUPPORT wallet.in_set_support LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_in_set';
COMMENT ON FUNCTION wallet.in_set IS
    'Internal. For policies: a quick = ANY, for an array that stays the same throughout a query.';

CREATE FUNCTION wallet.managed_prefixes() RETURNS text[]
    STABLE LANGUAGE c AS 'MODULE_PATHNAME', 'managed_prefixes_wrapper';
COMMENT ON FUNCTION wallet.managed_prefixes IS
    'Internal. The prefixes of the namespaces that the caller manages.';

CREATE FUNCTION wallet.caller_is_user() RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'caller_is_user_wrapper';
COMMENT ON FUNCTION wallet.caller_is_user IS
    'Internal. For policies: whether the caller is a user, or a principal in a namespace.';

CREATE DOMAIN wallet.fallback_text AS text;
COMMENT ON DOMAIN wallet.fallback_text IS
    'Text, in an overload that is chosen only when no other fits the call.';
