CREATE FUNCTION @extschema@.wallet_user_create(
    username text, password text DEFAULT NULL, db_role regrole DEFAULT NULL,
    attributes jsonb DEFAULT '{}') RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_create IS
    'ADMIN or manager: makes a user and returns its id. Logins of db_role are then that user.';

CREATE FUNCTION @extschema@.wallet_user_get(username text)
    RETURNS TABLE (id integer, username text, db_role text, attributes jsonb, groups text[], has_password boolean)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_get_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_get IS
    'A user, or no row. Asking about someone else needs ADMIN, audit or manager.';

CREATE FUNCTION @extschema@.wallet_user_search(
    pattern text DEFAULT '%', attributes jsonb DEFAULT '{}')
    RETURNS TABLE (id integer, username text, db_role text, attributes jsonb, groups text[], has_password boolean)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_search_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_search IS
    'ADMIN, audit or manager: the users whose name is LIKE the pattern and whose attributes contain those given.';

CREATE FUNCTION @extschema@.wallet_user_update(
    username text, new_username text DEFAULT NULL, db_role regrole DEFAULT NULL,
    attributes jsonb DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_update_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_update IS
    'ADMIN or manager: replaces what is given. A db_role of ''-'' unlinks the role.';

CREATE FUNCTION @extschema@.wallet_user_delete(username text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_delete IS
    'ADMIN or manager: deletes a user with their memberships, rules and assignments.';

CREATE FUNCTION @extschema@.wallet_user_set_password(
    username text, password text, old_password text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_set_password_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_set_password IS
    'Sets a password: anyone''s for ADMIN or their manager, who may also clear it with NULL, or the caller''s own, given the old one.';

CREATE FUNCTION @extschema@.wallet_user_set_password_hash(username text, hash text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_set_password_hash_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_set_password_hash IS
    'ADMIN or manager: loads a hash that Django, PHP, node or the like has made.';

CREATE FUNCTION @extschema@.wallet_user_check_password(username text, password text)
    RETURNS boolean
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_check_password_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_check_password IS
    'Whether that is the user''s password. Asking about someone else needs ADMIN or manager.';

CREATE FUNCTION @extschema@.wallet_group_create(name text, attributes jsonb DEFAULT '{}')
    RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_create IS
    'ADMIN or manager: makes a group and returns its id.';

CREATE FUNCTION @extschema@.wallet_group_get(name text)
    RETURNS TABLE (id integer, name text, attributes jsonb, members text[])
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_get_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_get IS
    'ADMIN, audit or manager: a group, or no row.';

CREATE FUNCTION @extschema@.wallet_group_search(
    pattern text DEFAULT '%', attributes jsonb DEFAULT '{}')
    RETURNS TABLE (id integer, name text, attributes jsonb, members text[])
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_search_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_search IS
    'ADMIN, audit or manager: the groups whose name is LIKE the pattern and whose attributes contain those given.';

CREATE FUNCTION @extschema@.wallet_group_update(
    name text, new_name text DEFAULT NULL, attributes jsonb DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_update_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_update IS
    'ADMIN or manager: replaces what is given. ACL entries follow a rename.';

CREATE FUNCTION @extschema@.wallet_group_delete(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_delete IS
    'ADMIN or manager: deletes a group that no ACL names, with its memberships and rules.';

CREATE FUNCTION @extschema@.wallet_group_add_user("group" text, username text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_add_user_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_add_user IS
    'ADMIN or manager: adds a user to a group.';

CREATE FUNCTION @extschema@.wallet_group_remove_user("group" text, username text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_remove_user_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_remove_user IS
    'ADMIN or manager: removes a user from a group.';

CREATE FUNCTION @extschema@.wallet_grant(kind text, who text, target text, privilege text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_grant_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_grant IS
    'ADMIN: sets an allow rule. The kind is user, group, or default with who NULL.';

CREATE FUNCTION @extschema@.wallet_deny(kind text, who text, target text, privilege text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_deny_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_deny IS
    'ADMIN: sets a deny rule. The kind is user, group, or default with who NULL.';

CREATE FUNCTION @extschema@.wallet_revoke(kind text, who text, target text, privilege text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_revoke_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_revoke IS
    'ADMIN: removes a rule, whether it allows or denies.';

CREATE FUNCTION @extschema@.wallet_allowed(username text, target text, privilege text)
    RETURNS boolean
    STABLE LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_allowed_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_allowed IS
    'The user''s rule; else their groups'' rules, if they agree; else the default; else false. Asking about someone else needs ADMIN or audit.';

CREATE FUNCTION @extschema@.wallet_user_disable(username text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_disable_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_disable IS
    'ADMIN or manager: the user keeps their grants, and nothing grants to them.';

CREATE FUNCTION @extschema@.wallet_user_enable(username text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_user_enable_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_user_enable IS
    'ADMIN or manager: undoes wallet_user_disable.';

CREATE FUNCTION @extschema@.wallet_group_add_group("group" text, member text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_add_group_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_add_group IS
    'ADMIN or manager: nests the group member in another group.';

CREATE FUNCTION @extschema@.wallet_group_remove_group("group" text, member text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_group_remove_group_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_group_remove_group IS
    'ADMIN or manager: undoes wallet_group_add_group.';
