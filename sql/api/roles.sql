CREATE FUNCTION @extschema@.wallet_scope_type_create(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_type_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_type_create IS
    'ADMIN: makes a type of scope.';

CREATE FUNCTION @extschema@.wallet_scope_type_delete(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_type_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_type_delete IS
    'ADMIN: deletes a type of scope that nothing uses.';

CREATE FUNCTION @extschema@.wallet_scope_create(
    type text, key text, parent_type text DEFAULT NULL, parent_key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_create IS
    'ADMIN: makes a scope, below a parent if one is given.';

CREATE FUNCTION @extschema@.wallet_scope_delete(type text, key text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_delete IS
    'ADMIN: deletes a scope that has none below it, with the assignments, mappings, aliases and ACL entries that name it.';

CREATE FUNCTION @extschema@.wallet_scope_add_parent(
    type text, key text, parent_type text, parent_key text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_add_parent_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_add_parent IS
    'ADMIN: puts a scope below another. A circle is refused.';

CREATE FUNCTION @extschema@.wallet_scope_remove_parent(
    type text, key text, parent_type text, parent_key text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_scope_remove_parent_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_scope_remove_parent IS
    'ADMIN: takes a scope out from below another.';

CREATE FUNCTION @extschema@.wallet_privilege_create(name text, promote_to text DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_privilege_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_privilege_create IS
    'ADMIN: makes a privilege. Held in a lower scope, it also applies in the enclosing scope of the type promote_to.';

CREATE FUNCTION @extschema@.wallet_privilege_delete(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_privilege_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_privilege_delete IS
    'ADMIN: deletes a privilege, and takes it from every role.';

CREATE FUNCTION @extschema@.wallet_role_type_create(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_type_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_type_create IS
    'ADMIN: makes a type of role.';

CREATE FUNCTION @extschema@.wallet_role_type_delete(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_type_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_type_delete IS
    'ADMIN: deletes a type that no role has.';

CREATE FUNCTION @extschema@.wallet_role_create(
    name text, role_type text DEFAULT 'default', implicit boolean DEFAULT false,
    immutable boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_create IS
    'ADMIN: makes a role. Everyone holds an implicit role in their personal scope. An immutable role takes no other roles.';

CREATE FUNCTION @extschema@.wallet_role_delete(name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_delete_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_delete IS
    'ADMIN: deletes a role that no ACL or link names, with its assignments.';

CREATE FUNCTION @extschema@.wallet_role_add_privilege(role text, privilege text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_add_privilege_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_add_privilege IS
    'ADMIN: gives a role a privilege.';

CREATE FUNCTION @extschema@.wallet_role_remove_privilege(role text, privilege text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_remove_privilege_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_remove_privilege IS
    'ADMIN: takes a privilege from a role.';

CREATE FUNCTION @extschema@.wallet_role_add_role(
    role text, included text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_add_role_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_add_role IS
    'ADMIN: makes a role include another, in that mapping context.';

CREATE FUNCTION @extschema@.wallet_role_remove_role(
    role text, included text, type text DEFAULT 'global', key text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_remove_role_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_remove_role IS
    'ADMIN: undoes wallet_role_add_role.';

CREATE FUNCTION @extschema@.wallet_role_alias(role text, name text, type text, key text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_alias_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_alias IS
    'ADMIN: gives a role another name, for assignments in and below that scope.';

CREATE FUNCTION @extschema@.wallet_role_unalias(role text, type text, key text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_role_unalias_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_role_unalias IS
    'ADMIN: undoes wallet_role_alias.';
