CREATE FUNCTION @extschema@.wallet_link_scopes(
    "table" regclass, type text, key_column text, parent_type text DEFAULT NULL,
    parent_column text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_scopes_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_scopes IS
    'For the table''s owner, who must be ADMIN: the table''s rows become scopes of that type.';

CREATE FUNCTION @extschema@.wallet_link_roles(
    "table" regclass, username_column text, roles text[], type text, key_column text,
    role_column text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_roles_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_roles(regclass, text, text[], text, text, text) IS
    'For the table''s owner, who must be ADMIN: each row assigns those roles, or the one of them that role_column names.';

CREATE FUNCTION @extschema@.wallet_unlink("table" regclass) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_unlink_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_unlink IS
    'For the table''s owner or ADMIN: ends the table''s links, and takes back what they gave.';

-- Typing a column's name as name keeps a call without prefix from being ambiguous.
CREATE FUNCTION @extschema@.wallet_link_roles(
    "table" regclass, username_column name, roles text[], type text, key_column text,
    role_column text DEFAULT NULL, prefix text DEFAULT '', group_column text DEFAULT NULL,
    expires_column text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_roles_prefixed_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_roles(regclass, name, text[], text, text, text, text, text, text) IS
    'The same, for a user or a group, until the time in expires_column. The prefix goes before both names.';

CREATE FUNCTION @extschema@.wallet_link_sync("table" regclass) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_sync_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_sync IS
    'For the table''s owner or ADMIN: makes the wallet match the table''s rows, and returns how many things it changed.';

CREATE FUNCTION wallet.adopt_links() RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'adopt_links_wrapper';
COMMENT ON FUNCTION wallet.adopt_links IS
    'Superuser: gives the tables that 0.1.0 linked their present triggers, and takes back what no row gives.';

CREATE FUNCTION @extschema@.wallet_link_scopes(
    "table" regclass, type text, key_column name, parent_type text DEFAULT NULL,
    parent_column text DEFAULT NULL, creator_role text DEFAULT NULL) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_scopes_for_creators_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_scopes(regclass, text, name, text, text, text) IS
    'The same. Any user may then insert a row that has no parent, and gets creator_role in it.';

CREATE FUNCTION @extschema@.wallet_link_groups(
    "table" regclass, group_column text, username_column text, prefix text DEFAULT '') RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_link_groups_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_link_groups IS
    'For the table''s owner, who must be ADMIN: the rows become groups and memberships. The prefix goes before both names.';
