-- A column's name has the type name in the longer overloads, so that a call without their further
-- arguments prefers the shorter ones, and is not ambiguous.

CREATE FUNCTION @extschema@.wallet_protect_by_acl(
    "table" regclass, read_column name, write_column text DEFAULT NULL, also boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_acl_also_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_acl(regclass, name, text, boolean) IS
    'For the table''s owner: protects it by ACL. With also, that is a protection beside those that the table has.';

CREATE FUNCTION @extschema@.wallet_protect_by_scope(
    "table" regclass, type text, "column" name DEFAULT NULL, read_privilege text DEFAULT NULL,
    write_privilege text DEFAULT NULL, inherit boolean DEFAULT true, also boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_scope_also_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_scope(regclass, text, name, text, text, boolean, boolean) IS
    'For the table''s owner: protects it by scope, or with no column by the global one. Without inherit, privileges held above the scope do not count. With also, that is a protection beside those that the table has.';

CREATE FUNCTION @extschema@.wallet_protect_by_user(
    "table" regclass, "column" text, writable boolean DEFAULT true, prefix text DEFAULT '',
    also boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_user_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_user IS
    'For the table''s owner: shows each row only to the principal that is the prefix followed by the column''s text.';

CREATE FUNCTION @extschema@.wallet_protect_by_parent(
    "table" regclass, "column" text, also boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_parent_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_parent IS
    'For the table''s owner: each row is read and written like the protected row that the column''s foreign key names.';

CREATE FUNCTION wallet.direct_scope_keys(privilege text, type text, sample anyelement) RETURNS anyarray
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'direct_scope_keys_wrapper';
COMMENT ON FUNCTION wallet.direct_scope_keys IS
    'Internal. For policies: wallet.scope_keys, without what is held from above.';

CREATE FUNCTION wallet.own_keys(prefix text, sample anyelement) RETURNS anyarray
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'own_keys_wrapper';
COMMENT ON FUNCTION wallet.own_keys IS
    'Internal. For policies: the value of the sample''s type, if any, whose text after the prefix is the caller''s principal.';

CREATE FUNCTION wallet.keeps_parents(
    type text, key text, parent_types text[], parent_keys text[], privilege text) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'keeps_parents_wrapper';
COMMENT ON FUNCTION wallet.keeps_parents IS
    'Internal. For policies: whether the caller holds the privilege in the scope, and those are its parents.';

CREATE FUNCTION wallet.follows_parent(child regclass, "column" text, parent regclass) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'follows_parent_wrapper';
COMMENT ON FUNCTION wallet.follows_parent IS
    'Internal. For policies: whether the parent is protected, and the column has its foreign key to it.';

CREATE FUNCTION wallet.unlocked_support(internal) RETURNS internal
    LANGUAGE c AS 'MODULE_PATHNAME', 'unlocked_support_wrapper';
COMMENT ON FUNCTION wallet.unlocked_support IS
    'Internal. Has the planner take the locking clause off the subquery in wallet.unlocked.';

CREATE FUNCTION wallet.unlocked(found boolean) RETURNS boolean
    IMMUTABLE PARALLEL SAFE SUPPORT wallet.unlocked_support LANGUAGE c AS 'MODULE_PATHNAME', 'unlocked_wrapper';
COMMENT ON FUNCTION wallet.unlocked IS
    'Internal. For policies: an EXISTS with a locking clause, which finds only rows that the caller may update, and locks none.';
