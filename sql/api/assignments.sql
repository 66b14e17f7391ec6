CREATE FUNCTION @extschema@.wallet_role_assign(
    username text, role text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_assign_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_assign(text, text, text, text) IS
    'ADMIN: gives a user a role in a scope.';

CREATE FUNCTION @extschema@.wallet_role_unassign(
    username text, role text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_unassign_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_unassign IS
    'ADMIN: undoes wallet_role_assign.';

CREATE FUNCTION @extschema@.wallet_has_privilege(
    privilege text, type text DEFAULT 'global', key text DEFAULT NULL,
    inherit boolean DEFAULT true) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_has_privilege_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_has_privilege IS
    'Whether the caller holds the privilege in that scope or, with inherit, in any above it.';

CREATE FUNCTION @extschema@.wallet_my_privileges()
    RETURNS TABLE (privilege text, type text, key text)
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_my_privileges_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_my_privileges IS
    'The caller''s privileges, each with the scopes in which it is assigned or promoted.';

CREATE FUNCTION @extschema@.wallet_privilege_explain(
    username text, privilege text, type text DEFAULT 'global', key text DEFAULT NULL)
    RETURNS TABLE (role text, assigned_type text, assigned_key text, through text, how text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_privilege_explain_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_privilege_explain IS
    'A row for each assignment that gives the user the privilege there. Asking about someone else needs ADMIN or audit.';

-- The type of its username keeps a call without expires from being ambiguous.
CREATE FUNCTION @extschema@.wallet_role_assign(
    username wallet.fallback_text, role text, type text DEFAULT 'global', key text DEFAULT NULL,
    expires timestamptz DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_assign_until_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_assign(wallet.fallback_text, text, text, text, timestamptz) IS
    'ADMIN: gives a user a role in a scope until that time, or changes the time.';

CREATE FUNCTION @extschema@.wallet_role_assign_group(
    "group" text, role text, type text DEFAULT 'global', key text DEFAULT NULL,
    expires timestamptz DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_assign_group_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_assign_group IS
    'ADMIN: gives a role to the members of a group, and of the groups in it.';

CREATE FUNCTION @extschema@.wallet_role_unassign_group(
    "group" text, role text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_unassign_group_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_unassign_group IS
    'ADMIN or manager: undoes wallet_role_assign_group.';

CREATE FUNCTION @extschema@.wallet_role_assign_everyone(
    role text, type text DEFAULT 'global', key text DEFAULT NULL, expires timestamptz DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_assign_everyone_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_assign_everyone IS
    'ADMIN: gives a role to every user who is not disabled.';

CREATE FUNCTION @extschema@.wallet_role_unassign_everyone(
    role text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_unassign_everyone_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_unassign_everyone IS
    'ADMIN: undoes wallet_role_assign_everyone.';

CREATE FUNCTION @extschema@.wallet_user_has_privilege(
    username text, privilege text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_has_privilege_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_has_privilege IS
    'Whether the user holds the privilege in that scope or above it. Asking about someone else needs ADMIN, audit or manager.';

CREATE FUNCTION @extschema@.wallet_user_scopes(username text, privilege text, type text) RETURNS text[]
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_scopes_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_scopes IS
    'The keys of the scopes of that type in which the user holds the privilege. Asking about someone else needs ADMIN, audit or manager.';

CREATE FUNCTION @extschema@.wallet_privilege_holders(
    privilege text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS SETOF text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_privilege_holders_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_privilege_holders IS
    'ADMIN or audit: who holds the privilege in that scope or above it. A manager gets the namespace''s own users.';
