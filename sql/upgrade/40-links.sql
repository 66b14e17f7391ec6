ALTER TABLE wallet.links ADD li_prefix text NOT NULL DEFAULT '';
COMMENT ON COLUMN wallet.links.li_prefix IS 'For assignments: what goes before the text of the column with the username.';
ALTER TABLE wallet.scope_parents ADD sp_linked boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN wallet.scope_parents.sp_linked IS 'Whether the row of a linked table names this parent.';
ALTER TABLE wallet.assignments ADD ag_former_name text COLLATE "C";
COMMENT ON COLUMN wallet.assignments.ag_former_name IS 'The username that the linked row still has, if its user has been renamed.';

CREATE TABLE wallet.waiting_rows (
    wr_table     regclass NOT NULL,
    wr_link      integer REFERENCES wallet.links ON DELETE CASCADE,
    wr_state     text NOT NULL CHECK (wr_state IN ('required', 'new', 'waiting', 'held', 'orphaned')),
    wr_type      integer NOT NULL,
    wr_key       text COLLATE "C" NOT NULL,
    wr_child     integer REFERENCES wallet.scopes ON DELETE CASCADE,
    wr_source    text COLLATE "C",
    wr_username  text COLLATE "C",
    wr_user      integer REFERENCES wallet.users ON DELETE CASCADE,
    wr_role      integer REFERENCES wallet.roles ON DELETE CASCADE,
    wr_role_name text COLLATE "C"
);
ALTER TABLE wallet.waiting_rows REPLICA IDENTITY FULL;
-- A hash takes a key of any length.
CREATE INDEX ON wallet.waiting_rows USING hash (wr_key);
CREATE INDEX ON wallet.waiting_rows (wr_link, wr_source);
CREATE INDEX ON wallet.waiting_rows (wr_state);
CREATE INDEX ON wallet.waiting_rows (wr_child) WHERE wr_child IS NOT NULL;
CREATE INDEX ON wallet.waiting_rows (wr_username) WHERE wr_username IS NOT NULL;
CREATE INDEX ON wallet.waiting_rows (wr_user) WHERE wr_user IS NOT NULL;
CALL wallet.describe('wallet.waiting_rows', 'The roles and parents that linked rows name, and that the wallet has not given.',
    'wr_table', 'The linked table.',
    'wr_link', 'The link. NULL in what is remembered of an unlinked table.',
    'wr_state', 'waiting: given once what it names exists. held: given only by wallet_link_sync. orphaned: its user was deleted. The others end with their transaction.',
    'wr_type', 'The type of the scope or parent that the row names.',
    'wr_key', 'Its key.',
    'wr_child', 'For a parent: the row''s own scope.',
    'wr_source', 'For a role: a digest of the row''s values.',
    'wr_username', 'For a role: the username that the row has.',
    'wr_user', 'The user whom that name meant, if known.',
    'wr_role', 'The role, if known.',
    'wr_role_name', 'Otherwise, the role as the row spells it.');
CALL wallet.secure('wallet.waiting_rows', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);

CREATE FUNCTION @extschema@.wallet_link_roles(
    "table" regclass, username_column name, roles text[], type text, key_column text,
    role_column text DEFAULT NULL, prefix text DEFAULT '') RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_roles_prefixed_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_roles(regclass, name, text[], text, text, text, text) IS
    'The same, with a prefix that goes before the text of username_column.';

CREATE FUNCTION @extschema@.wallet_link_sync("table" regclass) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_sync_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_sync IS
    'For the table''s owner or ADMIN: makes the wallet match the table''s rows, and returns how many things it changed.';

CREATE FUNCTION wallet.adopt_links() RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'adopt_links_wrapper';
COMMENT ON FUNCTION wallet.adopt_links IS
    'Superuser: gives the tables that 0.1.0 linked their present triggers, and takes back what no row gives.';

GRANT EXECUTE ON FUNCTION @extschema@.wallet_link_sync, wallet.adopt_links,
    @extschema@.wallet_link_roles(regclass, name, text[], text, text, text, text) TO PUBLIC;

ALTER EXTENSION wallet_ext DROP EVENT TRIGGER wallet_follow_partitions;
DROP EVENT TRIGGER wallet_follow_partitions;
CREATE EVENT TRIGGER wallet_follow_partitions ON ddl_command_end EXECUTE FUNCTION wallet.follow_ddl();
COMMENT ON EVENT TRIGGER wallet_follow_partitions IS 'Follows the partitions, columns and triggers of linked and protected tables.';
ALTER EVENT TRIGGER wallet_follow_drops ENABLE ALWAYS;
ALTER EVENT TRIGGER wallet_follow_partitions ENABLE ALWAYS;

