CREATE TABLE wallet.protections (
    pt_table           regclass NOT NULL,
    pt_number          integer NOT NULL,
    pt_by              text NOT NULL,
    pt_column          text,
    pt_write_column    text,
    pt_type            text,
    pt_read_privilege  text,
    pt_write_privilege text,
    pt_inherit         boolean,
    pt_writable        boolean,
    pt_prefix          text,
    PRIMARY KEY (pt_table, pt_number),
    CHECK (CASE pt_by
        WHEN 'acl' THEN num_nulls(pt_column, pt_write_column) = 0
        WHEN 'scope' THEN num_nulls(pt_type, pt_read_privilege, pt_inherit) = 0 AND (pt_type = 'global') = (pt_column IS NULL)
        WHEN 'user' THEN num_nulls(pt_column, pt_writable, pt_prefix) = 0
        WHEN 'parent' THEN pt_column IS NOT NULL
        ELSE false END)
);
CALL wallet.describe('wallet.protections', 'The ways in to each protected table and partition, from which its policies are written.',
    'pt_table', 'The table or partition.',
    'pt_number', 'The order in which its ways were added.',
    'pt_by', 'acl, scope, user or parent.',
    'pt_column', 'The column with the readers'' ACL, the scope''s key, the username or the foreign key.',
    'pt_write_column', 'By ACL: the column with the writers'' ACL.',
    'pt_type', 'By scope: the type of the scopes.',
    'pt_read_privilege', 'By scope: the privilege that shows a row.',
    'pt_write_privilege', 'By scope: the privilege that changes a row, if any does.',
    'pt_inherit', 'By scope: whether a privilege that is held above the scope counts.',
    'pt_writable', 'By user: whether people may change their own rows.',
    'pt_prefix', 'By user: what goes before the column''s text to make a principal.');

-- 0.1.0 keeps a table's one way in as a comment, which the owner can edit. No policy changes here, and
-- the rows are only ever acted on with the owner's rights. A comment that makes no sense stays a comment.
DO $$
DECLARE
    item record;
    way jsonb;
BEGIN
    FOR item IN
        SELECT polrelid::regclass AS tbl, obj_description(p.oid, 'pg_policy') AS comment
        FROM pg_policy p JOIN pg_class c ON c.oid = polrelid
        WHERE polname = 'wallet_select' AND relpersistence <> 't' ORDER BY polrelid
    LOOP
        BEGIN
            way := item.comment::jsonb;
            IF way ? 'type' THEN
                INSERT INTO wallet.protections
                    (pt_table, pt_number, pt_by, pt_column, pt_type, pt_read_privilege, pt_write_privilege, pt_inherit)
                VALUES (item.tbl, 1, 'scope', coalesce(way->>'column', ''), way->>'type',
                        way->>'read_privilege', way->>'write_privilege', true);
            ELSE
                INSERT INTO wallet.protections (pt_table, pt_number, pt_by, pt_column, pt_write_column)
                VALUES (item.tbl, 1, 'acl', way->>'read_column', way->>'write_column');
            END IF;
            EXECUTE format('COMMENT ON POLICY wallet_select ON %s IS NULL', item.tbl);
        EXCEPTION WHEN data_exception OR check_violation OR program_limit_exceeded THEN
            RAISE WARNING 'the wallet has no record of how % is protected, and its policies stay as they are', item.tbl
                USING HINT = 'Its owner should protect it again.';
        END;
    END LOOP;
END
$$;

CALL wallet.secure('wallet.protections', writers => NULL, readers => '(SELECT wallet.caller_is_auditor())
    OR EXISTS (SELECT FROM pg_class c WHERE c.oid = pt_table AND pg_has_role(relowner, ''USAGE''))');

-- A column's name has the type name in the longer overloads, so that a call without their further
-- arguments prefers the shorter ones, and is not ambiguous.

CREATE FUNCTION @extschema@.wallet_protect_by_acl(
    "table" regclass, read_column name, write_column text DEFAULT NULL, also boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_acl_also_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_acl(regclass, name, text, boolean) IS
    'For the table''s owner: protects it by ACL. With also, that is a way in beside those that the table has.';

CREATE FUNCTION @extschema@.wallet_protect_by_scope(
    "table" regclass, type text, "column" name DEFAULT NULL, read_privilege text DEFAULT NULL,
    write_privilege text DEFAULT NULL, inherit boolean DEFAULT true, also boolean DEFAULT false) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_protect_by_scope_also_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_protect_by_scope(regclass, text, name, text, text, boolean, boolean) IS
    'For the table''s owner: protects it by scope, or with no column by the global one. Without inherit, privileges held above the scope do not count. With also, that is a way in beside those that the table has.';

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

GRANT EXECUTE ON FUNCTION
    @extschema@.wallet_protect_by_acl(regclass, name, text, boolean),
    @extschema@.wallet_protect_by_scope(regclass, text, name, text, text, boolean, boolean),
    @extschema@.wallet_protect_by_user, @extschema@.wallet_protect_by_parent,
    wallet.direct_scope_keys, wallet.own_keys, wallet.keeps_parents, wallet.follows_parent,
    wallet.unlocked_support, wallet.unlocked TO PUBLIC;

