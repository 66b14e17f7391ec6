-- Here and in roles.sql, ids below 100 are built in: the install script makes them, so dumps leave them out.

CREATE TABLE wallet.scope_types (
    sy_id      integer PRIMARY KEY,
    sy_name    text COLLATE "C" NOT NULL UNIQUE,
    sy_comment text
);
CREATE SEQUENCE wallet.scope_type_ids AS integer START 100 OWNED BY wallet.scope_types.sy_id;
COMMENT ON SEQUENCE wallet.scope_type_ids IS 'Ids of scope types.';
INSERT INTO wallet.scope_types VALUES
    (1, 'global', 'The one scope that is above all others.'),
    (2, 'personal', 'A scope for each user, keyed by principal.');
CALL wallet.describe('wallet.scope_types', 'The kinds of thing in which a role can be held, such as organisation or project.',
    'sy_id', 'Permanent id, assigned by the wallet.',
    'sy_name', 'The type''s name, which cannot change.',
    'sy_comment', 'What it is for.');
CALL wallet.secure_for_admins('wallet.scope_types', 'role_signal', 'WHERE sy_id >= 100');

CREATE TABLE wallet.links (
    li_id            integer PRIMARY KEY,
    li_table         regclass NOT NULL,
    li_part          regclass NOT NULL,
    li_type          integer NOT NULL REFERENCES wallet.scope_types,
    li_key_column    text,
    li_parent_type   integer REFERENCES wallet.scope_types,
    li_parent_column text,
    li_user_column   text,
    li_roles         integer[],
    li_role_column   text,
    li_prefix        text NOT NULL DEFAULT '',
    li_group_column  text,
    li_expires_column text,
    li_creator_role  integer
);
CREATE INDEX ON wallet.links (li_part);
CREATE SEQUENCE wallet.link_ids AS integer OWNED BY wallet.links.li_id;
COMMENT ON SEQUENCE wallet.link_ids IS 'Ids of links.';
CALL wallet.describe('wallet.links', 'Application tables whose rows become scopes or role assignments. A partitioned table has a row for itself and one for each partition.',
    'li_id', 'Permanent id, assigned by the wallet.',
    'li_table', 'The table that was linked.',
    'li_part', 'That table, or one of its partitions.',
    'li_type', 'The type of the scopes that the rows are, or in which they assign.',
    'li_key_column', 'The column with the scope''s key.',
    'li_parent_type', 'For scopes: the type of their parents.',
    'li_parent_column', 'For scopes: the column with the parent''s key.',
    'li_user_column', 'For assignments: the column with the username.',
    'li_roles', 'For assignments: the only roles that the table can give.',
    'li_role_column', 'For assignments: the column that chooses among those roles.',
    'li_prefix', 'What goes before the text of the columns with usernames and groups.',
    'li_group_column', 'The column with the name of the group that holds the role or, if there are no roles, that the user is in.',
    'li_expires_column', 'For assignments: the column with the time at which each ends.',
    'li_creator_role', 'For scopes: the role that whoever inserts a row with no parent gets in it.');
CALL wallet.secure('wallet.links', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);
CREATE TRIGGER record_row AFTER INSERT OR UPDATE OR DELETE ON wallet.links
    FOR EACH ROW EXECUTE FUNCTION wallet.record_row();

CREATE TABLE wallet.scopes (
    sc_id   integer PRIMARY KEY,
    sc_type integer NOT NULL REFERENCES wallet.scope_types,
    sc_key  text COLLATE "C" NOT NULL,
    sc_user integer UNIQUE REFERENCES wallet.users ON DELETE CASCADE,
    sc_link integer REFERENCES wallet.links ON DELETE CASCADE,
    UNIQUE (sc_type, sc_key),
    CHECK ((sc_type = 1) = (sc_id = 1) AND (sc_type = 2) = (sc_user IS NOT NULL))
);
CREATE INDEX ON wallet.scopes (sc_link) WHERE sc_link IS NOT NULL;
CREATE SEQUENCE wallet.scope_ids AS integer START 100 OWNED BY wallet.scopes.sc_id;
COMMENT ON SEQUENCE wallet.scope_ids IS 'Ids of scopes.';
INSERT INTO wallet.scopes VALUES (1, 1, '');
CALL wallet.describe('wallet.scopes', 'The things in which a role can be held.',
    'sc_id', 'Permanent id, assigned by the wallet.',
    'sc_type', 'The scope''s type.',
    'sc_key', 'Its key within that type, as text. The global scope''s is empty.',
    'sc_user', 'The user whose personal scope this is.',
    'sc_link', 'The link that made it.');
CALL wallet.secure_for_admins('wallet.scopes', 'scope_signal', 'WHERE sc_id >= 100');

CREATE TABLE wallet.scope_parents (
    sp_scope  integer NOT NULL REFERENCES wallet.scopes ON DELETE CASCADE,
    sp_parent integer NOT NULL REFERENCES wallet.scopes ON DELETE CASCADE,
    sp_linked boolean NOT NULL DEFAULT false,
    PRIMARY KEY (sp_scope, sp_parent)
);
CREATE INDEX ON wallet.scope_parents (sp_parent, sp_scope);
CALL wallet.describe('wallet.scope_parents', 'Which scopes enclose which, with no circles. The global scope encloses all without a row.',
    'sp_scope', 'The inner scope.',
    'sp_parent', 'A scope directly above it.',
    'sp_linked', 'Whether the row of a linked table names this parent.');
CALL wallet.secure_for_admins('wallet.scope_parents', 'scope_signal');
